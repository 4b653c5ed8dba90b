"""Many small graphs as one, so that a few array operations check them all."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from graphindex.model._columns import FIRST_SLOT, GROUP
from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph
from graphindex.model.packs import FlatGraphs, Pack

Mask = NDArray[np.bool_]


def unitable(pack: Pack) -> Mask:
    """Which records can be part of a union: the flat ones, unless they have groups of marks."""
    flat = pack.flat
    if flat is None:
        return np.zeros(len(pack), dtype=np.bool_)
    chosen = flat.present.astype(np.bool_)
    chosen[[*pack.errors, *pack.graphs]] = False
    if flat.marks is not None and flat.mark_starts is not None:
        grouped = np.flatnonzero(flat.marks[: flat.mark_starts[-1], GROUP])
        chosen[_owners(np.diff(flat.mark_starts))[grouped]] = False
    return chosen


def disjoint_union(flat: FlatGraphs, chosen: Mask) -> Graph:
    """The chosen graphs, one after another. Their vertices' ids are ``union_ids``."""
    sizes = np.diff(flat.vertex_starts) * chosen
    firsts = np.cumsum(sizes, dtype=np.int32) - sizes

    def rows(array: Ints, starts: Ints) -> tuple[Ints, Ints]:
        """The chosen graphs' rows, and beside each the first vertex of its graph."""
        counts = np.diff(starts)
        kept = array[: starts[-1]].compress(np.repeat(chosen, counts), axis=0)
        return kept, np.repeat(firsts, counts * chosen)[:, np.newaxis]

    ends, shifts = rows(flat.ends, flat.edge_starts)
    ends += shifts
    if flat.atoms is None or flat.ids is None or flat.marks is None or flat.mark_starts is None:
        return Graph(union_ids(np.arange(sizes.sum()) - np.repeat(firsts, sizes), sizes), ends)
    marks, shifts = rows(flat.marks, flat.mark_starts)
    marks[:, FIRST_SLOT:] += shifts * (marks[:, FIRST_SLOT:] >= 0)
    ids, atoms = (rows(array, flat.vertex_starts)[0] for array in (flat.ids, flat.atoms))
    return Graph(union_ids(ids, sizes), ends, atoms=atoms, marks=marks)


def only(pack: Pack, indices: Sequence[int]) -> Pack:
    """A pack in which the other records' structures are absent, so that no work goes into them."""
    chosen, flat = np.zeros(len(pack), dtype=np.bool_), pack.flat
    chosen[indices] = True
    if flat is not None and flat.atoms is not None and (flat.present > chosen).any():
        flat = FlatGraphs.of_union(disjoint_union(flat, chosen & (flat.present > 0)), len(flat))
    graphs = {index: graph for index, graph in pack.graphs.items() if chosen[index]}
    return replace(pack, flat=flat, graphs=graphs)


def side_by_side(graphs: Sequence[Graph]) -> Graph:
    """Some graphs with atoms as one. Their ids and their groups' numbers stay as they are."""
    ends, marks, first = [], [], 0
    for graph in graphs:
        ends.append(graph.ends + first)
        marks.append(graph.marks.copy())
        marks[-1][:, FIRST_SLOT:] += first * (graph.marks[:, FIRST_SLOT:] >= 0)
        first += len(graph.ids)
    ids = np.concatenate([np.asarray(graph.ids) for graph in graphs])
    atoms = np.concatenate([graph.atoms for graph in graphs if graph.atoms is not None])
    return Graph(ids, np.concatenate(ends), atoms=atoms, marks=np.concatenate(marks))


def union_ids(ids: NDArray[np.integer], sizes: Ints) -> NDArray[np.int64]:
    """The ids of graphs of these sizes, made distinct. One too large for a flat graph stays so."""
    distinct: NDArray[np.int64] = _owners(sizes) << 32 | np.minimum(ids, 1 << 31, dtype=np.int64)
    return distinct


def _owners(counts: Ints) -> NDArray[np.int64]:
    """For each row, the index of its graph."""
    return np.repeat(np.arange(len(counts)), counts)
