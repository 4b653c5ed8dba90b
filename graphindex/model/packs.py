"""A pack: some records' graphs, as every reader hands them to a Scheme."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from graphindex.errors import InputError
from graphindex.model._columns import ATOM_WIDTH, MARK_WIDTH
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph, Origin


@dataclass(frozen=True, eq=False)
class FlatGraphs:
    """Simple undirected graphs in a few flat arrays: all molecules, or all without labels.

    Graph ``i`` owns the rows ``starts[i]`` to ``starts[i + 1]`` of each array, whose contents are
    those of the Graph fields of the same names, in positions that count from 0 in each graph.
    A record that the compiled reader left to a slower one has ``present[i] == 0`` and no rows.
    """

    present: NDArray[np.uint8]
    vertex_starts: Ints
    edge_starts: Ints
    ends: Ints
    # The rest is for molecules only.
    atoms: Ints | None = None
    ids: Ints | None = None
    mark_starts: Ints | None = None
    marks: Ints | None = None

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
            atoms=frozen_ints(self.atoms[first:last], ATOM_WIDTH),
            marks=frozen_ints(marks, MARK_WIDTH),
        )


@dataclass
class Pack:
    """For each record, by its index: a graph in ``flat``, one in ``graphs``, or an error."""

    names: list[str]  # "" where the record has none
    flat: FlatGraphs | None = None
    graphs: dict[int, Graph] = field(default_factory=dict)
    errors: dict[int, str] = field(default_factory=dict)  # the cause, on one line
    properties: list[dict[str, Any]] | None = None  # None if no record has any
    smiles: list[str] | None = None  # what ``flat`` was made from, if it holds molecules

    @staticmethod
    def of(graphs: Sequence[Graph]) -> Pack:
        """A pack of graphs that are at hand."""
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
        return replace(graph, origin=Origin("smiles", self.smiles[index]))
