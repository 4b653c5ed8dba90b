"""Graphs made from a graph and its symmetry: the quotient, and a k-symmetric extension."""

from __future__ import annotations

from collections.abc import Hashable
from itertools import count, islice
from typing import Any

import numpy as np

from graphindex.dvicl.tree import AutoTree
from graphindex.errors import InputError
from graphindex.kinds import GRAPH, kind_of
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph, simplified
from graphindex.model.labels import LabelColumn
from graphindex.symmetry.segments import Array, distinct, offsets, ranges

MAX_ANONYMIZED = 200_000_000  # vertices and edges together: about 10 GB while it is built


def quotient(graph: Graph, least: Array, ids: list[Hashable]) -> Graph:
    """The graph whose vertices, named ``ids``, are the orbits of the canonical ``graph``."""
    firsts, orbit = np.unique(least, return_inverse=True)
    ends = orbit[graph.ends] if graph.directed else np.sort(orbit[graph.ends], axis=1)
    pairs = np.unique(ends[:, 0] * len(ids) + ends[:, 1], return_inverse=True)[1]
    if graph.edge_column:
        pairs = pairs * len(graph.edge_column.table) + graph.edge_column.codes
    kept = np.unique(pairs, return_index=True)[1]
    labels = graph.vertex_column and graph.vertex_column.take(firsts)
    if graph.atoms is not None:
        labels = LabelColumn.of(graph.atoms[firsts].tolist())
    edge_labels = graph.edge_column and graph.edge_column.take(kept)
    return Graph(tuple(ids), frozen_ints(ends[kept], 2), graph.directed, labels, edge_labels)


def anonymized(graph: Graph, tree: AutoTree, least: Array, ids: list[Any], k: int) -> Graph:
    """The canonical ``graph``, named ``ids``, with enough copies of the root's children."""
    _check_simple(graph)
    if not ids:
        return graph
    children = np.flatnonzero(tree.depth == min(1, tree.depth.max()))  # a leaf root is its own
    start, size = tree.start[children].astype(np.int64), tree.size[children].astype(np.int64)
    child = np.repeat(np.arange(len(children)), size)
    inner = child[graph.ends[:, 0]] == child[graph.ends[:, 1]]
    inner_ends = graph.ends[inner][np.argsort(graph.ends[inner, 0], kind="stable")]
    inner_count = np.bincount(child[inner_ends[:, 0]], minlength=len(children))

    # The orbits of a run lie in its first member, and each member adds the same to them.
    smallest = np.minimum.reduceat(np.bincount(least)[least], start)
    members = np.bincount(child[least[start]], minlength=len(children))
    needed = -(-min(k, 2 * MAX_ANONYMIZED) * members // smallest)
    copies = np.maximum(needed - members, 0)
    _check_size(k, (copies + 1.0) @ (size + inner_count))

    models = np.append(np.arange(len(children)), np.repeat(np.arange(len(children)), copies))
    new_to_old = ranges(start[models], size[models])
    shifts = np.repeat(offsets(size[models]) - start[models], inner_count[models])
    within = inner_ends[ranges(offsets(inner_count)[models], inner_count[models])] + shifts[:, None]
    pairs = distinct(np.sort(least[graph.ends[~inner]], axis=1) @ [len(ids), 1])
    joined = np.array(np.divmod(pairs, len(ids)))
    new_child = np.repeat(np.arange(len(models)), size[models])
    between = _complete_joins(joined, least[new_to_old], new_child, k)
    return Graph(
        (*ids, *_fresh_ids(ids, len(new_to_old) - len(ids))),
        frozen_ints(np.vstack([within, between]), 2),
        vertex_column=graph.vertex_column and graph.vertex_column.take(new_to_old),
    )


def _complete_joins(joined: Array, orbit: Array, child: Array, k: int) -> Array:
    """For each column of ``joined``, two orbits, every edge between them that leaves its child."""
    sizes, by_orbit = np.bincount(orbit), np.argsort(orbit, kind="stable")
    (tail_first, head_first), (tail_count, head_count) = offsets(sizes)[joined], sizes[joined]
    _check_size(k, tail_count.astype(float) @ head_count)
    degrees = np.repeat(head_count, tail_count)
    tails = np.repeat(ranges(tail_first, tail_count), degrees)
    heads = ranges(np.repeat(head_first, tail_count), degrees)
    once = tails < heads
    tails, heads = by_orbit[tails[once]], by_orbit[heads[once]]
    edges: Array = np.column_stack([tails, heads])[child[tails] != child[heads]]
    return edges


def _check_simple(graph: Graph) -> None:
    faults = {
        f"is a {kind_of(graph).name}": kind_of(graph) is not GRAPH,
        "is directed": graph.directed,
        "has edge labels": graph.edge_column is not None,
        "has loops or repeated edges": len(simplified(graph).ends) < len(graph.ends),
    }
    for fault, present in faults.items():
        if present:
            raise InputError(f"only a simple undirected graph can be anonymized; this one {fault}")


def _check_size(k: int, items: float) -> None:
    if items > MAX_ANONYMIZED:
        raise InputError(f"k = {k} would take more than {MAX_ANONYMIZED:,} vertices and edges")


def _fresh_ids(ids: list[Any], needed: int) -> list[Hashable]:
    if all(isinstance(vertex, int | np.integer) for vertex in ids):
        return list(islice(count(int(max(ids)) + 1), needed))
    taken = set(ids)
    return list(islice((name for n in count(1) if (name := f"copy{n}") not in taken), needed))
