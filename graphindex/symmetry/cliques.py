"""A graph's triangles and largest cliques, and the list that holds millions of them."""

from __future__ import annotations

from typing import Any

import numpy as np

from graphindex.model.graph import Graph, simplified
from graphindex.symmetry._sets import list_triangles
from graphindex.symmetry.names import Names
from graphindex.symmetry.partition import LazyList
from graphindex.symmetry.segments import Array, bounds_of


class VertexSets(LazyList[tuple[Any, ...]]):
    """A read-only list of vertex sets of one size. Each becomes a tuple when it is asked for."""

    def __init__(self, positions: Array, names: Names) -> None:
        self._positions, self._names = positions, names

    def __len__(self) -> int:
        return len(self._positions)

    def _items(self, first: int, count: int) -> list[tuple[Any, ...]]:
        return self._at(slice(first, first + count))

    def _at(self, indices: Array | slice) -> list[tuple[Any, ...]]:
        rows = self._positions[indices]
        return list(zip(*map(self._names.at, rows.T), strict=True)) or [()] * len(rows)


def triangles(graph: Graph) -> Array:
    """A row of positions for each."""
    size, ends = len(graph.ids), simplified(graph).ends
    # With each edge pointing to the higher degree, no vertex has more than sqrt(2m) arcs.
    rank = np.bincount(ends.ravel(), minlength=size) * size + np.arange(size)
    tails, heads = np.where(rank[ends[:, 0]] < rank[ends[:, 1]], ends.T, ends.T[::-1])
    by_tail = np.sort(tails.astype(np.int64) << 32 | heads).astype(np.int32)
    return list_triangles(bounds_of(np.bincount(tails, minlength=size)), by_tail)


def largest(graph: Graph) -> Array:
    """A row of positions for each clique of the greatest size."""
    import igraph

    found = igraph.Graph(len(graph.ids), simplified(graph).ends.tolist()).largest_cliques()
    return np.array(found, dtype=np.int32, ndmin=2)[: len(found)]
