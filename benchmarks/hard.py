"""The scheme dvicl-traces-1: on hard graphs beside Traces alone, elsewhere beside dvicl-1."""

import re
import subprocess
import time
from collections.abc import Iterator
from functools import partial
from itertools import combinations, product

import networkx as nx
import numpy as np
from scipy.linalg import hadamard

import graphindex as gi
from benchmarks.measure import Bench, Row, duration, race, slower
from graphindex.dvicl.solvers import dreadnaut

SCHEME = "dvicl-traces-1"
MOST_GRAPHS_OF_A_FILE = 1000


def random_cubic(size: int) -> gi.Graph:
    return gi.Graph.from_edges(list(nx.random_regular_graph(3, size, seed=0).edges))


def latin_square(order: int) -> gi.Graph:
    """The cells of a cyclic square, joined where they share a row, a column or a symbol."""
    row, column = np.divmod(np.arange(order**2), order)
    pairs = np.array(list(combinations(range(order), 2)))
    kinds = row, column, (row + column) % order
    lines = np.vstack([np.argsort(kind).reshape(order, order) for kind in kinds])
    return gi.Graph.from_edges(lines[:, pairs].reshape(-1, 2))


def hadamard_graph(order: int) -> gi.Graph:
    """Each row and column of Sylvester's matrix with both signs, joined where the entry is 1."""
    return gi.Graph.from_edges(
        np.argwhere(np.kron([[1, -1], [-1, 1]], hadamard(order)) > 0) + np.array([0, 2 * order])
    )


def cfi(size: int) -> gi.Graph:
    """Cai, Fürer and Immerman's gadgets on a random cubic graph, ten vertices each."""
    base, edges = nx.random_regular_graph(3, size, seed=0), []
    for v, bits in product(base, [(0, 0, 0), (0, 1, 1), (1, 0, 1), (1, 1, 0)]):
        edges += [((v, bits), (v, w, bit)) for w, bit in zip(base[v], bits, strict=True)]
    edges += [((v, w, bit), (w, v, bit)) for v, w in base.edges for bit in (0, 1)]
    return gi.Graph.from_networkx(nx.convert_node_labels_to_integers(nx.Graph(edges)))


GENERATED = {
    "random cubic": partial(random_cubic, 40_000),
    "Latin square": partial(latin_square, 60),
    "Hadamard": partial(hadamard_graph, 512),
    "CFI": partial(cfi, 1000),
}


def _traces_alone(graphs: list[gi.Graph]) -> float:
    """The mean of the seconds that Traces reports, without reading, in two runs of each graph."""
    script = "At V=0 -a -m c l=0 M=2\n"
    for graph in graphs:
        edges = " ".join(f"{a}:{b}" for a, b in graph.ends.tolist())
        script += f"n={len(graph.ids)} g {edges}. x\n"
    report = subprocess.check_output([dreadnaut.program()], input=script, text=True)
    return float(np.mean(list(map(float, re.findall(r"cpu time = ([\d.]+)", report)))))


def _ingest(bench: Bench, graphs: list[gi.Graph]) -> float:
    bench.clear()
    with gi.Repository(bench.folder / "fresh.db", scheme=SCHEME) as repo:
        repo.ingest([latin_square(3)], jobs=1)  # makes the tables
        start = time.perf_counter()
        summary = repo.ingest(graphs, jobs=1)
        assert not summary.rejected
        return time.perf_counter() - start


def _beside_traces(bench: Bench, name: str, graphs: list[gi.Graph]) -> Iterator[Row]:
    theirs = _traces_alone(graphs)
    runs, limit = 3 if theirs < 0.5 and len(graphs) == 1 else 1, 1.5 * theirs + 0.02
    [keying] = race(lambda: [gi.canonize(graph, scheme=SCHEME) for graph in graphs], runs=runs)
    ingesting = min(_ingest(bench, graphs) for _ in range(runs))
    each = f", each of {len(graphs):,}" if len(graphs) > 1 else ""
    work = f"canonize {name} ({len(graphs[0].ids):,} vertices{each})"
    yield slower(work, keying / len(graphs), "Traces", theirs, duration(limit))
    yield slower("ingest the same", ingesting / len(graphs), "Traces", theirs, duration(2 * limit))


def traces(bench: Bench) -> Iterator[Row]:
    _ingest(bench, [latin_square(9)])  # imports and probes
    for path in sorted(bench.data.glob("hard/*")):
        graphs = [item.graph for item in gi.read(path)]
        step = -(-len(graphs) // MOST_GRAPHS_OF_A_FILE)
        yield from _beside_traces(bench, path.name.split(".")[0], graphs[::step])
    for name, make in GENERATED.items():
        yield from _beside_traces(bench, name, [make()])


def schemes(bench: Bench) -> Iterator[Row]:
    for file in "networks/soc-Epinions1.txt", "networks/web-NotreDame.txt", "molecules/HIV.csv":
        path = bench.data / f"{file}.gz"
        for verb, *options in ["key"], ["ingest", "--db", "fresh.db"]:
            command = ["graphindex", verb, path, "--simple", "--jobs", 1, *options]
            ours, theirs = bench.race([*command, "--scheme", SCHEME], command)
            yield slower(f"`{verb}` {path.stem} under {SCHEME}", ours, "dvicl-1", theirs, "1x")


SECTIONS = [traces, schemes]
