"""What ten times the size costs."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

import graphindex as gi
from benchmarks.graphs import key_of
from benchmarks.measure import Bench, Row, race, slower
from benchmarks.molecules import smiles_file

EDGES = 1_000_000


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
        small, large = (time / len(graph.ends) for time, graph in zip(times, graphs, strict=True))
        yield slower(f"{name} of {EDGES:,} edges, an edge", large, "a tenth", small, "1.5x")


def growth(bench: Bench) -> Iterator[Row]:
    commands = [
        ("graphindex", "ingest", smiles_file(bench, copies), "--db", "fresh.db")
        for copies in (1, 10)
    ]
    rows = len(smiles_file(bench).read_text().splitlines())
    small, large = (time / rows for time in bench.race(*commands, runs=2))
    yield slower(
        f"`ingest` of {10 * rows:,} SMILES, a record", large / 10, "a tenth", small, "1.5x"
    )
    small, large = (bench.peak_bytes(*command, all_cores=True) / 1e6 for command in commands)
    yield Row(
        "its peak memory",
        f"{large:.0f} MB",
        f"a tenth: {small:.0f} MB",
        f"{large / small:.2f}x",
        "1.3x",
    )


SECTIONS = [families, growth]
