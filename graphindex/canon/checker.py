"""A small check that a map is an isomorphism. It shares no code with the search for one."""

from __future__ import annotations

from collections import Counter
from typing import Any

import numpy as np

from graphindex.model._columns import GROUP, KIND
from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph
from graphindex.model.labels import LabelColumn
from graphindex.model.molecule import GEOMETRIES, mirrored, renumbered_marks, slots_of


def is_isomorphism(a: Graph, b: Graph, a_to_b: Ints) -> bool:
    """Whether position ``v`` of ``a`` to position ``a_to_b[v]`` of ``b`` keeps all that counts."""
    identity = np.arange(len(a.ids), dtype=np.int32)
    a_to_b = np.asarray(a_to_b)
    return (
        _outline(a) == _outline(b)
        and np.array_equal(np.sort(a_to_b), identity)
        and np.array_equal(_vertex_labels(a), _vertex_labels(b)[a_to_b])
        and np.array_equal(_edges(a, a_to_b), _edges(b, identity))
        and _marks(a, a_to_b) == _marks(b, identity)
    )


def _outline(graph: Graph) -> tuple[Any, ...]:
    tables = [column and column.table for column in (graph.vertex_column, graph.edge_column)]
    return len(graph.ids), len(graph.ends), graph.directed, graph.is_molecule, tables


def _codes(column: LabelColumn | None, count: int) -> Ints:
    return column.codes if column else np.zeros(count, dtype=np.int32)


def _vertex_labels(graph: Graph) -> Ints:
    return _codes(graph.vertex_column, len(graph.ids)) if graph.atoms is None else graph.atoms


def _edges(graph: Graph, images: Ints) -> Any:
    tails, heads = images[graph.ends].T.astype(np.int64)
    if not graph.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    places = tails * len(images) + heads
    if graph.edge_column is None:
        return np.sort(places)
    order = np.lexsort([graph.edge_column.codes, places])
    return places[order], graph.edge_column.codes[order]


def _marks(graph: Graph, images: Ints) -> Counter[Any]:
    """Each group as its sign and the set of its one or two readings."""
    groups: dict[int, list[list[int]]] = {}
    if len(graph.marks):
        for row in renumbered_marks(graph.marks, images).tolist():
            groups.setdefault(row[GROUP], []).append(row)

    def reading(rows: Any) -> frozenset[Any]:
        return frozenset(
            (row[KIND], GEOMETRIES[row[KIND]].least_rotation(slots_of(row))) for row in rows
        )

    return Counter(
        (
            np.sign(group),
            frozenset([reading(rows), reading(map(mirrored, rows) if group else rows)]),
        )
        for group, rows in groups.items()
    )
