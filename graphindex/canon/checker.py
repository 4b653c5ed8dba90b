"""A small check that a map is an isomorphism. It shares no code with the search for one."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np

from graphindex.kinds import kind_of
from graphindex.model._columns import FIRST_SLOT, GROUP, KIND
from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph
from graphindex.model.labels import LabelColumn
from graphindex.model.molecule import GEOMETRIES, mirrored, renumbered_marks


def is_isomorphism(a: Graph, b: Graph, a_to_b: Ints) -> bool:
    """Whether position ``v`` of ``a`` to position ``a_to_b[v]`` of ``b`` keeps all that counts."""
    identity = np.arange(len(a.ids), dtype=np.int32)
    a_to_b = np.asarray(a_to_b)
    return (
        _outline(a) == _outline(b)
        and np.array_equal(np.sort(a_to_b), identity)
        and np.array_equal(_vertex_labels(a), _vertex_labels(b).take(a_to_b, axis=0))
        and np.array_equal(_edges(a, a_to_b), _edges(b, identity))
        and _marks(a, a_to_b) == _marks(b, identity)
    )


def is_automorphism(graph: Graph, images: Ints) -> bool:
    """``is_isomorphism`` of a graph with itself. It skips the edges and marks that stay put."""
    if len(images) != len(graph.ids):
        return False
    moves = images != np.arange(len(images))
    moved = np.flatnonzero(moves)
    at_ends = moves.take(graph.ends)
    edges = np.flatnonzero(at_ends[:, 0] | at_ends[:, 1])
    slots = graph.marks[:, FIRST_SLOT:]
    marks = (moves.take(slots, mode="clip") & (slots >= 0)).any(axis=1) | (
        graph.marks[:, GROUP] != 0
    )
    part = replace(
        graph,
        ends=graph.ends[edges],
        edge_column=graph.edge_column and graph.edge_column.take(edges),
        marks=graph.marks[marks],
    )
    identity, labels = np.arange(len(images), dtype=np.int32), _vertex_labels(graph)
    return (
        np.array_equal(np.sort(images[moved]), moved)
        and np.array_equal(labels[images[moved]], labels[moved])
        and np.array_equal(_edges(part, images), _edges(part, identity))
        and _marks(part, images) == _marks(part, identity)
    )


def _outline(graph: Graph) -> tuple[Any, ...]:
    tables = [column and column.table for column in (graph.vertex_column, graph.edge_column)]
    return len(graph.ids), len(graph.ends), graph.directed, kind_of(graph), tables


def _codes(column: LabelColumn | None, count: int) -> Ints:
    return column.codes if column else np.zeros(count, dtype=np.int32)


def _vertex_labels(graph: Graph) -> Ints:
    return _codes(graph.vertex_column, len(graph.ids)) if graph.atoms is None else graph.atoms


def _edges(graph: Graph, images: Ints) -> Any:
    tails, heads = images.take(graph.ends).T.astype(np.int64)
    if not graph.directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    places = tails * len(images) + heads
    if graph.edge_column is None:
        return np.sort(places)
    order = np.lexsort([graph.edge_column.codes, places])
    return places[order], graph.edge_column.codes[order]


def _marks(graph: Graph, images: Ints) -> tuple[bytes, Counter[Any]]:
    """The absolute marks, and each group as its sign and the set of its one or two readings."""
    if not len(graph.marks):
        return b"", Counter()
    marks = renumbered_marks(graph.marks, images)
    absolute = marks[:, GROUP] == 0
    groups: dict[int, list[list[int]]] = {}
    for row in marks[~absolute].tolist():
        groups.setdefault(row[GROUP], []).append(row)
    return _reading(marks[absolute]), Counter(
        (np.sign(group), frozenset([_reading(rows), _reading(list(map(mirrored, rows)))]))
        for group, rows in groups.items()
    )


def _reading(marks: Any) -> bytes:
    """The same for the same marks in any order and rotation, whatever their group."""
    rows = np.array(marks, dtype=np.int32)
    rows[:, GROUP] = 0
    for kind in set(rows[:, KIND].tolist()):
        geometry, chosen = GEOMETRIES[kind], rows[:, KIND] == kind
        slots = rows[chosen, FIRST_SLOT:][:, geometry.rotations]
        least = np.lexsort(slots.transpose(2, 0, 1))[:, 0]
        rows[chosen, FIRST_SLOT : FIRST_SLOT + geometry.length] = slots[range(len(slots)), least]
    return rows[np.lexsort(rows.T)].tobytes()
