"""Writes a release's frozen indexes: ``python tests/frozen/freeze.py``.

They go to a folder named after the version. Once that is released, the folder never changes.
"""

import json
import os
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

import networkx as nx
from rdkit import Chem

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from index_support import Touchy, new_postgres_database, postgres_server

from graphindex import __version__, canon
from graphindex.formats import Item
from graphindex.graph import Graph
from graphindex.repository import Repository

LOOSE = ("stereo", "salts,stereo", "direction")
MOLFILE = Chem.MolToMolBlock(Chem.MolFromSmiles("C[C@H](N)C(=O)O"))
FILES = {
    "amines.smi": "C[C@@H](N)C(=O)O D-alanine\nCl.NC(C)C(=O)O salt\nC1C broken\nc1ccccc1\n",
    "table.csv": 'name;smiles;lot\n"a; b";OCC;007\nethanol;CCO;\U0001f9ea\n',
    "vendor.sdf": f"L-alanine{MOLFILE}> <price>\n1.50\n\n$$$$\n",
    "named.inchi": "InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3 from-inchi\n",
    "small.g6": "IheA@GUAo\nBw\n",
    "small.s6": ":Fa@x^\n",
    "small.d6": "&DI?AO?\n",
    "ring.edges": "".join(f"v{v} v{(v + 1) % 70}\n" for v in range(70)),
    "coloured.dimacs": "p edge 3 2\nn 1 5\ne 1 2\ne 2 3\n",
    "matrix.mtx": "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 0.5\n",
    "path.graphml": "\n".join(nx.generate_graphml(nx.path_graph(3))),
    "star.gml": "\n".join(nx.generate_gml(nx.star_graph(3))),
    "arcs.net": '*Vertices 2\n1 "a"\n2 "b"\n*Arcs\n1 2\n',
    "links.jsonl": '{"nodes": [{"id": "x"}, {"id": 2}], "links": [{"source": "x", "target": 2}]}\n',
    "mined.gspan": "t # 0\nv 0 1\nv 1 2\ne 0 1 3\n",
    "pair/PAIR_A.txt": "1, 2\n2, 1\n",
    "pair/PAIR_graph_indicator.txt": "1\n1\n",
}


def fill(location):
    """An index with every kind of row. Returns what it must go on holding."""
    with Repository(location) as repo:
        repo.ingest(sorted({name.partition("/")[0] for name in FILES}))
        labelled = Graph.from_edges(
            [("a", (1, 2)), ("a", "a"), ("a", (1, 2))], None, True, {"a": 1.5}, ["x", None, b"y"]
        )
        repo.add(labelled, "nul\0 and 'quotes'", {"nan": float("nan"), "list": [1, None]})
        repo.add(Graph.from_rdkit(Chem.MolFromSmiles("F/C=C/F")), "from RDKit")
        repo.ingest([Item("allene", Graph.from_smiles("FC=[C@]=CF"), {}), "N", "C(", None])
        repo.remove(repo.add("O"))
    canon.SCHEMES["dvicl-1"], real = Touchy(), canon.scheme_named()
    with Repository(location) as repo:
        repo.ingest(["C" * 11], source="slow", timeout=0.5)
    canon.SCHEMES["dvicl-1"] = real
    with Repository(location) as repo:
        return {
            "scheme": real.name,
            "files": FILES,
            "records": [
                asdict(record)
                | {"text": repo.text(record), "order": str(repo.symmetry(record).order)}
                for record in repo.records()
            ],
            "rejects": list(map(asdict, repo.rejects())),
            "duplicates": {
                words: [[record.id for record in group.records] for group in repo.duplicates(words)]
                for words in ("", *LOOSE)
            },
        }


def postgres_dump(address):
    command = [postgres_server().bin_path / "pg_dump", "--inserts", "--no-owner", address]
    lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout.split("\n")
    return [line for line in lines if line and not line.startswith(("--", "\\", "SET "))]


def main():
    folder = Path(__file__).resolve().with_name(__version__)
    folder.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name, content in FILES.items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(content, encoding="utf-8")
        address = new_postgres_database()
        expected = json.dumps(fill("index.db"), indent=1)
        assert json.dumps(fill(address), indent=1) == expected
        with closing(sqlite3.connect("index.db")) as connection:
            dumps = {"sqlite": list(connection.iterdump()), "postgres": postgres_dump(address)}
        os.chdir(folder)
    for engine, lines in dumps.items():
        Path(f"{engine}.sql").write_text("\n".join(lines) + "\n", encoding="utf-8")
    Path("expected.json").write_text(expected + "\n")


if __name__ == "__main__":
    main()
