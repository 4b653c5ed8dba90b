"""Many small graphs in a few flat arrays: what a compiled reader hands the compiled canonizer."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from graphindex.arrays import Ints, frozen_ints
from graphindex.graph import Graph
from graphindex.molecule import ATOM_WIDTH, MARK_WIDTH


@dataclass(frozen=True, eq=False)
class PackedGraphs:
    """Simple undirected graphs: either all molecules, or all without labels.

    Graph ``i`` owns the rows ``starts[i]`` to ``starts[i + 1]`` of each array, whose contents are
    those of the Graph fields of the same names, in positions that count from 0 in each graph.
    A record that the reader left to its general parser has ``present[i] == 0`` and no rows.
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
