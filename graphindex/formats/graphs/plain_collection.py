"""The usual graphs of a TU or OGB collection, parsed a chunk at a time on arrays.

They are undirected, their vertices are numbered without gaps, and their labels are the default
ones or none. ``collection.py`` reads the others one by one, and would give the same for these.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout
from graphindex.formats.graphs._lists import read_lists
from graphindex.formats.graphs.fields import typed
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph
from graphindex.model.labels import LabelColumn
from graphindex.model.packs import Pack

_PARTS = [
    f"{item}_{part}" for item in ("node", "edge", "graph") for part in ("labels", "attributes")
]
_MOST_CELLS = 2**22  # in the table of which graph has which label
_KEYS = {key.encode(): number for number, key in enumerate(["nodes", "A", *_PARTS])}


@lru_cache(maxsize=1024)
def line_value(line: str) -> Any:
    """The label that a line of a part stands for: one value, or the tuple of several."""
    words = [typed(word.strip()) for word in line.split(",")]
    return words[0] if len(words) == 1 else tuple(words)


class _Chunk:
    """The lists of some records, each kind joined end to end."""

    def __init__(self, texts: list[bytes]) -> None:
        self._items, self._kinds, self._counts, self.strings = read_lists(texts, _KEYS)
        self.is_plain = self._counts[:, 0] > 0
        np.maximum(self._counts, 0, out=self._counts)

    def counts(self, key: str) -> Any:
        return self._counts[:, _KEYS[key.encode()]]

    def items(self, key: str) -> Any:
        return self._items[self._kinds == _KEYS[key.encode()]]

    def labels(self, key: str, chosen: list[str] | None) -> LabelColumn | None:
        """The labels under a key, if the user has not chosen none."""
        if chosen == [] or not self.counts(key).any():
            return None
        codes = ~self.items(key)
        is_used = np.bincount(codes, minlength=len(self.strings)) > 0
        words = (self.strings[at].decode(errors="replace") for at in np.flatnonzero(is_used))
        column = LabelColumn.of(map(line_value, words))
        return column and LabelColumn(column.table, column.codes[np.cumsum(is_used)[codes] - 1])


def parse(layout: Layout, texts: list[bytes]) -> Pack:
    """A pack with those of the graphs that are plain, and every one's place for properties."""
    pack = Pack([""] * len(texts), properties=[{} for _ in texts])
    chosen = [layout.settings.get(f"{item}_label") for item in ("vertex", "edge")]
    if layout.settings["directed"] or any(chosen):
        return pack
    chunk = _Chunk(texts)
    if not _is_regular(chunk):
        return pack
    try:
        vertex_labels, edge_labels = map(chunk.labels, ("node_labels", "edge_labels"), chosen)
    except InputError:  # such as NaN, which must reject only its own graph
        return pack
    if any(c and len(c.table) * len(texts) > _MOST_CELLS for c in (vertex_labels, edge_labels)):
        return pack
    sizes, nodes = chunk.counts("nodes"), chunk.items("nodes")
    starts = np.cumsum(sizes) - sizes
    owners = np.repeat(np.arange(len(texts), dtype=np.int32), sizes)
    shifts = np.append(nodes, 0)[starts] - starts  # from a vertex's place in the chunk to its id
    chunk.is_plain[owners[nodes != np.arange(len(nodes)) + shifts[owners]]] = False
    arc_owners = np.repeat(np.arange(len(texts), dtype=np.int32), chunk.counts("A") // 2)
    first_ids = (shifts + starts).astype(np.int32)
    tails, heads = (end - first_ids.take(arc_owners) for end in chunk.items("A").reshape(-1, 2).T)
    low, high = np.minimum(tails, heads), np.maximum(tails, heads)
    if np.any(low < 0) or np.any(high >= sizes.take(arc_owners)):
        return pack
    pairs = (starts.take(arc_owners) + low) * int(sizes.max(initial=0)) + high
    if layout.format == "ogb":
        kept, doubtful = np.arange(len(pairs)), _repeated(pairs, low == high)
    else:
        # Labels that the user does not want still keep two rows apart.
        codes = chunk.items("edge_labels")
        kept, doubtful = _paired(pairs, tails - heads, codes, chunk.counts("edge_attributes").any())
    chunk.is_plain[arc_owners[doubtful]] = False
    ends = frozen_ints(np.column_stack([tails.take(kept), heads.take(kept)]), 2)
    edge_owners = arc_owners.take(kept)
    bounds = pairwise(np.searchsorted(edge_owners, np.arange(len(texts) + 1)).tolist())
    edge_labels = edge_labels and LabelColumn(edge_labels.table, edge_labels.codes[kept])
    graphs = zip(
        first_ids.tolist(),
        sizes.tolist(),
        bounds,
        _by_graph(vertex_labels, owners, len(texts)),
        _by_graph(edge_labels, edge_owners, len(texts)),
        chunk.is_plain.tolist(),
        strict=True,
    )
    for index, (first, size, (start, stop), vertex, edge, is_plain) in enumerate(graphs):
        if is_plain:
            pack.graphs[index] = Graph(
                range(first, first + size), ends[start:stop], False, vertex, edge
            )
    for key, name in (("graph_labels", "label"), ("graph_attributes", "attributes")):
        for properties, code in zip(pack.properties or (), chunk.items(key).tolist(), strict=False):
            properties[name] = chunk.strings[~code].decode(errors="replace")
    return pack


def _is_regular(chunk: _Chunk) -> bool:
    """Whether each part is absent from all records, or has a string for each of their items."""
    arcs, is_odd = np.divmod(chunk.counts("A"), 2)
    expected = {"node": chunk.counts("nodes"), "edge": arcs, "graph": 1}
    present = [key for key in _PARTS if chunk.counts(key).any()]
    return not is_odd.any() and all(
        np.all(chunk.counts(key) == expected[key.partition("_")[0]]) for key in present
    )


def _repeated(pairs: Any, is_loop: Any) -> Any:
    """The arcs that are loops, or join the same two vertices as another."""
    order = np.argsort(pairs, kind="stable")
    return np.concatenate([order[1:][np.diff(pairs[order]) == 0], np.flatnonzero(is_loop)])


def _paired(pairs: Any, directions: Any, labels: Any, has_attributes: bool) -> tuple[Any, Any]:
    """One arc for each edge, in the order of their ends, and the arcs that make no plain edge."""
    order = np.argsort(pairs, kind="stable")
    is_new = np.diff(pairs.take(order), prepend=-1) != 0
    firsts, groups = np.flatnonzero(is_new), np.cumsum(is_new) - 1
    is_forward = directions.take(order) < 0
    forward = np.bincount(groups[is_forward], minlength=len(firsts))
    rows = np.diff(firsts, append=len(order))
    is_doubtful = (forward == 0) | (forward == rows) | ((rows > 2) & has_attributes)
    doubtful = [order[firsts[is_doubtful]]]
    if len(labels):
        doubtful.append(order[1:][(np.diff(labels.take(order)) != 0) & ~is_new[1:]])
    is_kept = np.diff(groups[is_forward], prepend=-1) != 0
    return order[is_forward][is_kept], np.concatenate(doubtful)


def _by_graph(column: LabelColumn | None, owners: Any, count: int) -> list[LabelColumn | None]:
    """A column for each graph, whose table has only the labels of that graph."""
    if column is None:
        return [None] * count
    is_used = np.zeros((count, len(column.table)), bool)
    is_used[owners, column.codes] = True
    codes = frozen_ints(np.cumsum(is_used, axis=1, dtype=np.int32)[owners, column.codes] - 1)
    used = [column.table[code] for code in np.nonzero(is_used)[1].tolist()]
    tables = pairwise([0, *np.cumsum(is_used.sum(axis=1)).tolist()])
    bounds = pairwise(np.searchsorted(owners, np.arange(count + 1)).tolist())
    return [
        LabelColumn(tuple(used[first:last]), codes[start:stop]) if start < stop else None
        for (first, last), (start, stop) in zip(tables, bounds, strict=True)
    ]
