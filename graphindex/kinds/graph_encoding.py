"""Direction, loops, repeated edges and edge labels, encoded into a coloured simple graph.

All the edges between two vertices form a *bundle*: the multiset of their labels and directions,
as seen from one end. Loops go into their vertex's colour. Between two colours the commonest bundle
becomes a plain edge, and any other a path through auxiliary vertices coloured by the bundle.

Invariant: the result has the automorphisms of the graph, only the identity fixes every real vertex,
and nothing depends on the numbering.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph

Array = np.ndarray[Any, Any]


def encode(graph: Graph) -> tuple[Ints, Ints]:
    """Colours and edges. The graph's vertices keep their positions; auxiliary ones follow."""
    size = len(graph.ids)
    tails, heads = graph.ends.T.astype(np.int64)
    codes = graph.edge_column.codes.astype(np.int64) if graph.edge_column else np.zeros_like(tails)
    loops = tails == heads
    colours = _ranks(
        graph.vertex_column.codes if graph.vertex_column else np.zeros(size, dtype=np.int32),
        _multisets(tails[loops], codes[loops], size),
        np.bincount(tails, minlength=size) if graph.directed else np.zeros(size, dtype=np.int32),
    )

    tails, heads, codes = tails[~loops], heads[~loops], codes[~loops]
    # A pair is seen from its end of lower colour; between equal colours, either will do.
    turned = (colours[tails] - colours[heads]) * size + tails - heads > 0
    keys = np.where(turned, heads * size + tails, tails * size + heads)
    pairs, pair_of = np.unique(keys, return_inverse=True)
    near, far = np.divmod(pairs, max(size, 1))
    forward, backward = _multisets(
        np.concatenate([pair_of, pair_of + len(pairs)]),
        np.concatenate([2 * codes + (side & graph.directed) for side in (turned, ~turned)]),
        2 * len(pairs),
    ).reshape(2, -1)

    # Between equal colours, only a second auxiliary vertex can say which end is which.
    lopsided = (colours[near] == colours[far]) & (forward != backward)
    plain = _commonest(_ranks(colours[near], colours[far]), forward, ~lopsided)
    first = size + np.arange(np.count_nonzero(~plain))
    second = size + len(first) + np.arange(np.count_nonzero(lopsided))
    last = first.copy()
    last[lopsided[~plain]] = second
    ends = np.concatenate(
        [
            np.column_stack(pair)
            for pair in [
                (near[plain], far[plain]),
                (near[~plain], first),
                (first[lopsided[~plain]], second),
                (last, far[~plain]),
            ]
        ]
    )
    all_colours = np.concatenate([colours, size + forward[~plain], size + backward[lopsided]])
    return frozen_ints(all_colours), frozen_ints(ends, 2)


def _ranks(*columns: Array) -> Array:
    """Each row's rank among the distinct rows of these non-negative columns."""
    ranks = columns[0].astype(np.int64)
    for column in columns[1:]:
        ranks = np.unique(ranks * (int(column.max(initial=0)) + 1) + column, return_inverse=True)[1]
    return ranks


def _multisets(owners: Array, values: Array, count: int) -> Array:
    """A number for each of ``count`` owners, equal exactly for equal multisets of values."""
    numbers = np.zeros(count, dtype=np.int64)
    if not len(owners):
        return numbers
    base = int(values.max()) + 1
    keys, repeats = np.unique(owners * base + values, return_counts=True)
    owners, values = np.divmod(keys, base)
    terms = _ranks(values, repeats)
    # Fold in each owner's first term, then the second of those that have one, and so on.
    at = np.flatnonzero(np.diff(owners, prepend=-1))
    owners = np.append(owners, -1)
    unused = 1
    while len(at):
        folded = _ranks(numbers[owners[at]], terms[at])
        numbers[owners[at]] = unused + folded
        unused += int(folded.max()) + 1
        at = at[owners[at + 1] == owners[at]] + 1
    return numbers


def _commonest(classes: Array, values: Array, eligible: Array) -> Array:
    """Whether each item has the value commonest among its class's eligible items; ties go low."""
    kinds = _ranks(classes, values)
    votes = np.bincount(kinds[eligible], minlength=len(kinds))[kinds]
    scores = np.where(eligible, votes * len(kinds) - kinds, -1)
    best = np.zeros(len(kinds), dtype=np.int64)
    np.maximum.at(best, classes, scores)
    chosen: Array = scores == best[classes]
    return chosen
