"""One graph, as it is, to its canonical numbering and certificate."""

from __future__ import annotations

from dataclasses import replace

from graphindex.canon._canonizer import Canonizer
from graphindex.canon._view import GraphView
from graphindex.canon.certificate import write_graph
from graphindex.kinds import kind_of
from graphindex.model._columns import GROUP, KIND, MARK_WIDTH
from graphindex.model.arrays import Ints, frozen_ints, inverse
from graphindex.model.graph import Graph
from graphindex.model.molecule import GEOMETRIES, mirrored, renumbered_marks, slots_of


def canonical_labeling(workspace: Canonizer, graph: Graph) -> tuple[Ints, bytes]:
    """The canonical ``new_to_old`` and the certificate. The workspace keeps the AutoTree."""
    size = len(graph.ids)
    new_to_old = None
    if not graph.directed and graph.edge_column is None:
        new_to_old = workspace.label(GraphView.of_graph(graph), size)
    if new_to_old is None:
        colours, ends = kind_of(graph).encode(graph)
        new_to_old = workspace.label(GraphView.of_coloured(len(colours), colours, ends), size)
        assert new_to_old is not None
    if len(graph.marks) and graph.marks[:, GROUP].any():
        graph = replace(graph, marks=_with_canonical_groups(graph.marks, new_to_old))
    return new_to_old, write_graph(workspace, graph, new_to_old)


def _with_canonical_groups(marks: Ints, new_to_old: Ints) -> Ints:
    """A group equals its mirror image and its number means nothing, so settle both."""
    old_to_new = inverse(new_to_old)

    def spelling(rows: list[list[int]]) -> list[tuple[tuple[int, ...], int]]:
        renumbered = renumbered_marks(frozen_ints(rows, MARK_WIDTH), old_to_new).tolist()
        return sorted(
            (GEOMETRIES[row[KIND]].least_rotation(slots_of(row)), row[KIND]) for row in renumbered
        )

    groups: dict[int, list[list[int]]] = {}
    for row in marks.tolist():
        groups.setdefault(row[GROUP], []).append(row)
    result = groups.pop(0, [])
    settled = (min(rows, list(map(mirrored, rows)), key=spelling) for rows in groups.values())
    for number, rows in enumerate(sorted(settled, key=spelling), 1):
        result += ([kind, number if group > 0 else -number, *slots] for kind, group, *slots in rows)
    return frozen_ints(result, MARK_WIDTH)
