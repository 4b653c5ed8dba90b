"""Runs the service as a user does, on a free port of the loopback address."""

import os
import random
import subprocess
import sys
from contextlib import contextmanager
from itertools import combinations, product

import httpx2
import networkx as nx
import psutil
from index_support import is_gone, wait_until

TOKEN = "correct-horse-battery"
SCRIPT = "<script>alert(1)</script>"
IMAGE = "'><img src=x onerror=alert(2)>"
STOCK = f"""smiles,name,melting point
CCO,ethanol,-114
OCC,alcohol,-117
C(C)O,spirit,
C[C@H](N)C(=O)O,L-alanine,297
C[C@@H](N)C(=O)O,D-alanine,291
C[C@H](N)C(=O)[O-].[Na+],sodium L-alaninate,
c1ccccc1,{SCRIPT},{IMAGE}
"""


@contextmanager
def served(folder, *options, token="", write_token=""):
    """A client of a server that must end cleanly, with its workers, and log nothing amiss."""
    inherited = {name: value for name, value in os.environ.items() if name != "GRAPHINDEX_DB"}
    with subprocess.Popen(
        [sys.executable, "-m", "graphindex", "serve", "--port", "0", *options],
        cwd=folder,
        env=inherited | {"GRAPHINDEX_TOKEN": token, "GRAPHINDEX_WRITE_TOKEN": write_token},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as server:
        try:
            line = server.stdout.readline()
            assert line.startswith("serving on http://127.0.0.1:"), server.stderr.read()
            with httpx2.Client(base_url=line.split()[-1], timeout=120, trust_env=False) as client:
                yield client
            workers = psutil.Process(server.pid).children()
        finally:
            server.terminate()
        log = line + "".join(server.communicate())
    assert server.returncode == 0 and "Traceback" not in log, log
    assert not any(secret in log for secret in (token, write_token) if secret)
    wait_until(lambda: all(map(is_gone, workers)))


def names(answer):
    """Those of the records in the answer to a lookup."""
    return [record["name"] for record in answer["records"]]


def hard_graph():
    """The graph of a random Latin square: strongly regular, and without symmetry to prune by."""
    size, chance = 32, random.Random(0)
    free = list(product(range(size), range(size, 2 * size)))
    cells = []
    for row in range(size):
        chance.shuffle(free)
        symbols = nx.bipartite.maximum_matching(nx.Graph(free), range(size))
        cells += [(row, column, symbols[column]) for column in range(size)]
        free = [(column, symbol) for column, symbol in free if symbols[column] != symbol]
    graph = nx.Graph()
    for axis in range(3):
        for value in {cell[axis] for cell in cells}:
            graph.add_edges_from(combinations([cell for cell in cells if cell[axis] == value], 2))
    return nx.to_sparse6_bytes(nx.convert_node_labels_to_integers(graph)).decode()
