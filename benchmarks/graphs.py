"""Small graphs, networks and hard graphs, beside nauty, SciPy, bliss and Traces."""

import gzip
import random
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

import graphindex as gi
from benchmarks.measure import Bench, Row, best, duration, faster, peer, race, slower

NETWORKS = {"wiki-Vote": 15, "soc-Epinions1": 15, "email-Enron": 15, "web-NotreDame": 10}
TIME_LIMIT = 30  # seconds, for bliss and Traces on a network


def key_of(graph: gi.Graph) -> str:
    return gi.canonize(graph).key


def network(bench: Bench, name: str) -> gi.Graph:
    return next(gi.read(bench.data / f"networks/{name}.txt.gz", simple=True)).graph


def small(bench: Bench) -> Iterator[Row]:
    bench.run("nauty-geng", "-q", 9, "once.g6")
    bench.run("nauty-ranlabg", "-q", "-m2", "-S1", "once.g6", "twice.g6")
    ours, theirs = bench.race(
        ["graphindex", "dedup", "twice.g6", "-o", "ours.g6"],
        ["nauty-shortg", "twice.g6", "theirs.g6"],
        runs=9,
    )
    sizes = {(bench.folder / f"{name}.g6").stat().st_size for name in ("once", "ours", "theirs")}
    assert len(sizes) == 1
    yield slower("`dedup`, all graphs on 9 vertices twice", ours, "shortg", theirs, "1x")


def collections(bench: Bench) -> Iterator[Row]:
    """Trees with three more edges, as many and as large as the graphs of NCI1."""
    rng, folder = np.random.default_rng(0), bench.folder / "TOY"
    sizes = rng.integers(10, 50, 4110)
    edges = []
    for first, size in zip(np.cumsum(sizes) - sizes + 1, sizes, strict=True):
        tree = [(rng.integers(max(vertex - 4, 0), vertex), vertex) for vertex in range(1, size)]
        edges.append(np.array([*tree, (0, 5), (2, 8), (1, 9)]) + first)
    ends = np.concatenate(edges)
    parts = {
        "A": np.hstack([ends, ends[:, ::-1]]).reshape(-1, 2),
        "graph_indicator": np.repeat(np.arange(len(sizes)) + 1, sizes),
        "node_labels": rng.geometric(0.5, sizes.sum()),
        "graph_labels": rng.integers(2, size=len(sizes)),
    }
    folder.mkdir()
    for part, rows in parts.items():
        np.savetxt(folder / f"TOY_{part}.txt", rows, "%d", ", ")
    ours, theirs = race(
        lambda: list(gi.read(folder)),
        lambda: [np.loadtxt(path, int, delimiter=",") for path in folder.iterdir()],
        runs=9,
    )
    yield slower("`read` a TU collection of NCI1's size", ours, "NumPy's loadtxt", theirs, "2x")


def networks(bench: Bench) -> Iterator[Row]:
    from scipy import sparse
    from scipy.sparse.csgraph import connected_components

    for name, passes in NETWORKS.items():
        graph = network(bench, name)
        size = len(graph.ids)
        matrix = sparse.csr_array((np.ones(len(graph.ends)), graph.ends.T), shape=(size, size))
        one_pass = partial(connected_components, matrix, directed=False)
        ours, scipy = race(partial(key_of, graph), one_pass, runs=5)
        yield slower(f"canonize {name}", ours, "a SciPy pass", scipy, f"{passes}x")
        yield _against("bliss", partial(_bliss, bench, graph), ours, "1x")
        yield _against("Traces", partial(_traces, graph), ours, "")


def _against(name: str, seconds: Callable[[], float], ours: float, target: str) -> Row:
    try:
        return faster("", ours, name, seconds(), target)._replace(ours="")
    except subprocess.TimeoutExpired:
        ratio = f"over {TIME_LIMIT / ours:.0f}x as fast"
        return Row("", "", f"{name}: over {TIME_LIMIT} s", ratio, target)


def _bliss(bench: Bench, graph: gi.Graph) -> float:
    header = f"p edge {len(graph.ids)} {len(graph.ends)}"
    np.savetxt(
        bench.folder / "network.dimacs", graph.ends + 1, "e %d %d", header=header, comments=""
    )
    return float(bench.run(*peer("bliss", "network.dimacs"), timeout=TIME_LIMIT))


def _traces(graph: gi.Graph) -> float:
    """The seconds that Traces reports, without reading. It repeats a quick run for a second."""
    edges = "\n".join(f"{a}:{b}" for a, b in graph.ends.tolist())
    script = f"At V=0 -a -m c l=0 M=0/1 n={len(graph.ids)} g {edges}.\nx q\n"
    done = subprocess.run(
        ["dreadnaut"], input=script, capture_output=True, text=True, timeout=TIME_LIMIT, check=True
    )
    return float(re.findall(r"cpu time = ([\d.]+)", done.stdout)[0])


def hard(bench: Bench) -> Iterator[Row]:
    for packed in sorted(bench.data.glob("hard/*.dimacs.gz")):
        path = bench.folder / packed.stem
        path.write_bytes(gzip.decompress(packed.read_bytes()))
        ours, theirs = bench.race(["graphindex", "key", path], peer("bliss", path), runs=7)
        yield slower(f"`key` {path.stem}", ours, "bliss from igraph", theirs, "1.5x")
        ours = best(partial(key_of, next(gi.read(path)).graph))
        theirs = min(float(bench.run(*peer("bliss", path))) for _ in range(5))
        yield slower("the same, graph already built", ours, "the bliss call", theirs, "")


def memory(bench: Bench) -> Iterator[Row]:
    """A network with heavy-tailed degrees, ten edges a vertex."""
    edges, rng = 30_000_000, np.random.default_rng(0)
    size = edges // 10
    ends = (size * rng.random((edges + edges // 50, 2)) ** 2).astype(np.int64)
    ends.sort(axis=1)
    pairs = np.sort((ends[:, 0] * size + ends[:, 1])[ends[:, 0] != ends[:, 1]])
    pairs = rng.permutation(pairs[np.diff(pairs, prepend=-1) != 0])[:edges]
    np.save(bench.folder / "edges.npy", np.column_stack(np.divmod(pairs, size)).astype(np.int32))
    code = "import graphindex as g, numpy; g.canonize(g.Graph.from_edges(numpy.load('edges.npy')))"
    peak = bench.peak_bytes(sys.executable, "-c", code)
    yield Row(
        f"peak memory, canonizing {len(pairs):,} edges",
        f"{peak / len(pairs):.0f} bytes an edge",
        "the DviCL paper: 88",
        "",
        "30",
    )


def symmetry(bench: Bench) -> Iterator[Row]:
    import igraph

    name = "soc-Epinions1"
    graph, index = network(bench, name), Path(bench.folder, "network.db")
    with gi.Repository(index) as repo:
        repo.add(graph, name)
    with gi.Repository(index) as repo:
        stored = best(lambda: repo.symmetry(name).orbits(), 50)
        again = best(lambda: gi.canonize(graph).symmetry.orbits(), 50)
        yield faster(f"orbits of {name}, stored", stored, "canonizing again", again, "10x")
        vertices = random.Random(0).sample(graph.vertices, 100)
        counting = best(lambda: repo.symmetry(name).count_matches(vertices))
        yield Row(
            "counting the matches of 100 vertices", duration(counting), "", "", "milliseconds"
        )
        positions = igraph.Graph(len(graph.ids), graph.ends).list_triangles()
        triangles = np.array(graph.vertices)[np.array(positions)]
        clustering = best(lambda: repo.symmetry(name).cluster(triangles), 2)
        yield Row(
            f"clustering {len(triangles):,} triangles", duration(clustering), "", "", "seconds"
        )


def triangles(bench: Bench) -> Iterator[Row]:
    name, index = "web-NotreDame", ["--db", "fresh.db"]
    ingest = ["graphindex", "ingest", bench.data / f"networks/{name}.txt.gz", "--simple", *index]
    (ingesting,) = bench.race(ingest)
    ours = best(partial(bench.run, "graphindex", "cluster", name, "--triangles", *index), 2)
    yield slower(f"`cluster --triangles` of {name}", ours, "its `ingest`", ingesting, "3x")


SECTIONS = [small, collections, networks, hard, memory, symmetry, triangles]
