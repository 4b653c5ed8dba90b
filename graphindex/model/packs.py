"""A pack: some records' graphs, as every reader hands them to a Scheme."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from graphindex.errors import InputError
from graphindex.model._columns import FIRST_SLOT, MARK_WIDTH
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph, Origin


@dataclass(frozen=True, eq=False)
class FlatGraphs:
    """Simple undirected graphs in a few flat arrays: molecules, reactions, or all without labels.

    Graph ``i`` owns the rows ``starts[i]`` to ``starts[i + 1]`` of each array, whose contents are
    those of the Graph fields of the same names, in positions that count from 0 in each graph.
    A record that the compiled reader left to a slower one has ``present[i] == 0`` and no rows.
    """

    present: NDArray[np.uint8]
    vertex_starts: Ints
    edge_starts: Ints
    ends: Ints
    # The rest is for molecules and reactions only.
    atoms: Ints | None = None
    ids: Ints | None = None
    mark_starts: Ints | None = None
    marks: Ints | None = None

    @staticmethod
    def of_molecules(graphs: Sequence[Graph]) -> FlatGraphs:
        """Molecules that are already in memory. Their ids become their positions."""
        sizes = [[0, 0, 0], *([len(g.ids), len(g.ends), len(g.marks)] for g in graphs)]
        vertex_starts, edge_starts, mark_starts = map(frozen_ints, np.cumsum(sizes, axis=0).T)
        return FlatGraphs(
            np.ones(len(graphs), dtype=np.uint8),
            vertex_starts,
            edge_starts,
            np.concatenate([graph.ends for graph in graphs]),
            np.concatenate([graph.atoms for graph in graphs if graph.atoms is not None]),
            np.concatenate([np.arange(len(graph.ids), dtype=np.int32) for graph in graphs]),
            mark_starts,
            np.concatenate([graph.marks for graph in graphs]),
        )

    @staticmethod
    def of_matrices(matrices: NDArray[Any]) -> FlatGraphs:
        """Those of some (N, n, n) adjacency matrices that are symmetric, 0 or 1, and loopless."""
        count, size, _ = matrices.shape
        ones = matrices == 1
        is_odd = (
            (ones != ones.transpose(0, 2, 1)) | (ones != matrices) | ones & np.eye(size, dtype=bool)
        )
        present = ~is_odd.any(axis=(1, 2))
        pairs = frozen_ints(np.transpose(np.triu_indices(size, 1)), 2)
        is_edge = ones[:, pairs[:, 0], pairs[:, 1]] & present[:, np.newaxis]
        starts = np.zeros((2, count + 1), dtype=np.int32)
        np.cumsum([present * size, is_edge.sum(axis=1)], axis=1, out=starts[:, 1:])
        ends = pairs.take(is_edge.nonzero()[1], axis=0)
        return FlatGraphs(present.view(np.uint8), starts[0], starts[1], ends)

    @staticmethod
    def of_union(union: Graph, count: int = 0) -> FlatGraphs:
        """The molecules of a union (``unions.py``), each at its index, of at least ``count``."""
        owners = owners_of(union)
        sizes, ids = np.bincount(owners, minlength=count), np.asarray(union.ids).astype(np.int32)
        present = (sizes > 0).view(np.uint8)
        if len(sizes) == 1:  # nothing needs to be sorted or shifted
            arrays = ids, union.ends, union.marks
            vertices, edges, marks = (frozen_ints([0, len(rows)]) for rows in arrays)
            return FlatGraphs(
                present, vertices, edges, union.ends, union.atoms, ids, marks, union.marks
            )

        def starts(counts: NDArray[np.integer]) -> Ints:
            return frozen_ints(np.concatenate([[0], np.cumsum(counts)]))

        def grouped(rows: Ints, column: int) -> tuple[Ints, Ints]:
            """The rows by molecule, with the vertices from ``column`` on counted within it."""
            of_row = owners.take(rows[:, column])
            counts = np.bincount(of_row, minlength=len(sizes))
            rows = rows.take(np.argsort(of_row, kind="stable"), axis=0)
            shifts = np.repeat(vertex_starts[:-1], counts)[:, np.newaxis]
            rows[:, column:] -= shifts * (rows[:, column:] >= 0)
            return rows, starts(counts)

        vertex_starts = starts(sizes)
        ends, edge_starts = grouped(union.ends, 0)
        marks, mark_starts = grouped(union.marks, FIRST_SLOT)
        return FlatGraphs(
            present, vertex_starts, edge_starts, ends, union.atoms, ids, mark_starts, marks
        )

    def __len__(self) -> int:
        return len(self.present)

    def graph(self, index: int) -> Graph:
        """One of the graphs, on its own."""
        first, last = self.vertex_starts[index : index + 2].tolist()
        ends = frozen_ints(self.ends[self.edge_starts[index] : self.edge_starts[index + 1]], 2)
        if self.atoms is None or self.ids is None or self.mark_starts is None or self.marks is None:
            return Graph(range(last - first), ends)
        marks = self.marks[self.mark_starts[index] : self.mark_starts[index + 1]]
        return Graph(
            frozen_ints(self.ids[first:last]),
            ends,
            atoms=frozen_ints(self.atoms[first:last], self.atoms.shape[1]),
            marks=frozen_ints(marks, MARK_WIDTH),
        )


def owners_of(union: Graph) -> NDArray[np.int64]:
    """For each vertex of a union, the index of its graph."""
    return np.asarray(union.ids, dtype=np.int64) >> 32


@dataclass
class Pack:
    """For each record, by its index: a graph in ``flat``, one in ``graphs``, or an error."""

    names: list[str]  # "" where the record has none
    flat: FlatGraphs | None = None
    graphs: dict[int, Graph] = field(default_factory=dict)
    errors: dict[int, str] = field(default_factory=dict)  # the cause, on one line
    properties: Sequence[dict[str, Any]] | None = None  # None if no record has any
    smiles: list[str] | None = None  # what ``flat`` was made from, if it has atoms
    notation: str = "smiles"  # of those texts

    @staticmethod
    def of(graphs: Sequence[Graph]) -> Pack:
        """A pack of graphs that are already in memory."""
        return Pack([""] * len(graphs), graphs=dict(enumerate(graphs)))

    def __len__(self) -> int:
        return len(self.names)

    def completed(self, read: Callable[[int], Graph]) -> Self:
        """The pack, once the slower reader ``read`` has had each record that ``flat`` lacks."""
        if self.flat is None:
            left: Sequence[int] = range(len(self))
        else:
            left = np.flatnonzero(self.flat.present == 0).tolist()
        for index in left:
            self.attempt(index, read, index)
        return self

    def attempt(self, index: int, make: Callable[..., Graph], *arguments: Any) -> None:
        """Keep the graph that ``make`` returns for this record, or the cause of its failure."""
        try:
            self.graphs[index] = make(*arguments)
        except InputError as error:
            self.errors[index] = " ".join(str(error).split())
        except RecursionError:
            self.errors[index] = "the text is nested too deeply to be read"

    def graph(self, index: int) -> Graph:
        """One record's graph. Raises that record's error."""
        if index in self.errors:
            raise InputError(self.errors[index])
        if index in self.graphs or self.flat is None:
            return self.graphs[index]
        graph = self.flat.graph(index)
        if self.smiles is None:
            return graph
        return replace(graph, origin=Origin(self.notation, self.smiles[index]))
