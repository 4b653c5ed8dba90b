"""What ten times the size costs."""

import os
import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

import graphindex as gi
from benchmarks.graphs import key_of
from benchmarks.measure import Bench, Row, best, duration, faster, race, slower
from benchmarks.molecules import smiles_file

EDGES = 1_000_000
_LINKS = (
    *("C(F)", "C(=O)", "N(C)", "C(OC)", "C(C#N)", "S(=O)(=O)", "N"),
    *("c1ccc(cc1)", "C1CCN(CC1)", "c1nc(sc1)"),
)
_SHUFFLE = 6_180_339  # shares no factor with ten million


def _path(edges: int) -> Any:
    return np.column_stack([np.arange(edges), np.arange(edges) + 1])


def _star(edges: int) -> Any:
    return _path(edges) * [0, 1]


def _binary_tree(edges: int) -> Any:
    return _path(edges) // [2, 1]


def _hexagons(edges: int) -> Any:
    vertices = np.arange(edges - edges % 6)
    return np.column_stack([vertices, vertices - vertices % 6 + (vertices + 1) % 6])


def _threshold_graph(edges: int) -> Any:
    """Every other vertex is joined to all before it."""
    pairs = np.column_stack(np.triu_indices(int(2 * edges**0.5), 1))
    return pairs[pairs[:, 1] % 2 == 1]


FAMILIES: dict[str, Callable[[int], Any]] = {
    "path": _path,
    "star": _star,
    "binary tree": _binary_tree,
    "union of hexagons": _hexagons,
    "threshold graph": _threshold_graph,
}


def families(bench: Bench) -> Iterator[Row]:
    for name, edges_of in FAMILIES.items():
        graphs = [gi.Graph.from_edges(edges_of(edges)) for edges in (EDGES // 10, EDGES)]
        times = race(*(partial(key_of, graph) for graph in graphs))
        small, large = (took / len(graph.ends) for took, graph in zip(times, graphs, strict=True))
        yield slower(f"{name} of {EDGES:,} edges, an edge", large, "a tenth", small, "1.5x")


def _memory(large: float, small: float) -> Row:
    beside, ratio = f"a tenth: {small:.0f} MB", f"{large / small:.2f}x"
    return Row("its peak memory", f"{large:.0f} MB", beside, ratio, "1.3x")


def generated_file(bench: Bench, size: int) -> Path:
    """Distinct compounds: seven links, one for each digit of a number, between two unlike ends."""
    heads, tails = (["".join(some) for some in product(_LINKS, repeat=n)] for n in (3, 4))
    numbers = (divmod(row * _SHUFFLE % 10**7, 10**4) for row in range(size))
    path = bench.folder / f"generated-{size}.smi"
    with path.open("w") as file:
        for row, (head, tail) in enumerate(numbers):
            file.write(f"BrC{heads[head]}{tails[tail]}CI GEN{row:08}\n")
    return path


def _load(bench: Bench, size: int) -> tuple[float, float]:
    """The seconds a record and the peak megabytes of an ingest into a new ``fresh.db``."""
    path = generated_file(bench, size)
    bench.clear()
    os.sync()
    start = time.perf_counter()
    peak = bench.peak_bytes("graphindex", "ingest", path, "--db", "fresh.db", all_cores=True)
    seconds = time.perf_counter() - start
    path.unlink()
    with gi.Repository(bench.folder / "fresh.db") as repo:
        assert repo.stats().entries == size
    return seconds / size, peak / 1e6


def ten_million(bench: Bench, size: int = 10**7) -> Iterator[Row]:
    """Needs 4 GB of disk."""
    (small, small_peak), (large, peak) = _load(bench, size // 10), _load(bench, size)
    work = f"`ingest` of {size:,} distinct compounds into SQLite, all cores, a record"
    yield slower(work, large, "a tenth", small, "1.5x")
    yield _memory(peak, small_peak)
    stored = (bench.folder / "fresh.db").stat().st_size
    yield Row("its index", f"{stored / 1e9:.2f} GB", f"{stored / size:.0f} bytes a record", "", "")
    for repeats in size // 100, size // 1000, 20:  # so that there are groups to rank
        path = generated_file(bench, repeats)
        bench.run("graphindex", "ingest", path, "--db", "fresh.db", all_cores=True)
    for shown, *arguments in [
        ("`lookup` of one SMILES", "lookup", path.read_text().split()[0]),
        ("`stats`", "stats"),
        ("`duplicates --top 10`", "duplicates", "--top", "10"),
    ]:
        seconds = best(partial(bench.run, "graphindex", *arguments, "--db", "fresh.db"), runs=3)
        yield Row(f"{shown} in it", duration(seconds), "", "", "interactive")
    bench.clear()


def postgres_jobs(bench: Bench, copies: int = 5) -> Iterator[Row]:
    """The server runs on the same cores."""
    import psycopg
    from private_postgres import PrivatePostgres

    one_core = os.sched_getaffinity(0)
    os.sched_setaffinity(0, bench.cores)
    server = PrivatePostgres()
    os.sched_setaffinity(0, one_core)

    def empty() -> None:
        with psycopg.connect(server.address(), autocommit=True) as connection:
            connection.execute("DROP SCHEMA public CASCADE; CREATE SCHEMA public; CHECKPOINT")

    command = "graphindex", "ingest", smiles_file(bench, copies), "--db", server.address(), "--jobs"
    try:
        works = (partial(bench.run, *command, jobs, all_cores=True) for jobs in (1, 2))
        one, two = race(*works, runs=2, before=empty)
    finally:
        server.discard()
    yield faster("`ingest --jobs 2` of SMILES into Postgres", two, "`--jobs 1`", one, "1.7x")


SECTIONS = [families, postgres_jobs, ten_million]
