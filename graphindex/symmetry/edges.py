"""The orbits of the edges."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from graphindex.model.graph import Graph
from graphindex.symmetry.generators import Batch
from graphindex.symmetry.names import Names, taken
from graphindex.symmetry.segments import Array, least_linked


def least_edges(graph: Graph, batches: Iterable[Batch]) -> Array:
    """For each edge of the canonical ``graph``, a number that is equal within one orbit."""
    size = len(graph.ids)

    def pairs_of(tails: Array, heads: Array) -> Array:
        if not graph.directed:
            tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
        numbers: Array = tails.astype(np.int64) * size + heads
        return numbers

    pairs, pair_of = np.unique(pairs_of(*graph.ends.T), return_inverse=True)
    ends, least = np.array(np.divmod(pairs, max(size, 1))), np.arange(len(pairs))
    for sources, targets, lengths in batches:
        image, mover = np.arange(size), np.full(size, -1)
        image[sources], mover[sources] = targets, np.repeat(np.arange(len(lengths)), lengths)
        movers = mover[ends]
        for end in movers:  # each generator on its own, though two may move the ends of one edge
            moved = np.flatnonzero(end >= 0)
            images = np.where(movers[:, moved] == end[moved], image[ends[:, moved]], ends[:, moved])
            reached = np.searchsorted(pairs, pairs_of(*images))
            least = least_linked(len(pairs), least[moved], least[reached])[least]
    orbits: Array = least[pair_of]
    if column := graph.edge_column:
        return np.unique(orbits * len(column.table) + column.codes, return_inverse=True)[1]
    return orbits


def edges_at(graph: Graph, names: Names, labels: list[Any] | None, indices: Array) -> list[Any]:
    """Some edges as pairs of ids, each followed by its label if the edges have any."""
    columns = [names.at(end) for end in graph.ends[indices].T]
    return list(zip(*columns, *([taken(labels, indices)] if labels else []), strict=True))
