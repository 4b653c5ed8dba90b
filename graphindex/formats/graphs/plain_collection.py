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
from graphindex.formats.graphs._lists import own_tables, plain_edges, read_lists
from graphindex.formats.graphs.fields import typed
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph
from graphindex.model.labels import LabelColumn
from graphindex.model.packs import Pack

_PARTS = [
    f"{item}_{part}" for item in ("node", "edge", "graph") for part in ("labels", "attributes")
]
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
        return column and LabelColumn(
            column.table, column.codes[np.cumsum(is_used) - 1].take(codes)
        )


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
    nodes, arcs = chunk.items("nodes"), chunk.items("A").reshape(-1, 2)
    node_starts, arc_starts = starts_of(chunk.counts("nodes")), starts_of(chunk.counts("A") // 2)
    # Labels that the user does not want still keep two rows apart, and so do attributes.
    written = chunk.items("edge_labels")
    written = written if len(written) else np.zeros(len(arcs), np.int32)
    are_paired = layout.format == "tu"
    may_repeat = are_paired and not chunk.counts("edge_attributes").any()
    is_plain, ends, kept, edge_starts = plain_edges(
        nodes, arcs, written, node_starts, arc_starts, are_paired, may_repeat
    )
    ends = frozen_ints(ends, 2)
    edge_labels = edge_labels and LabelColumn(edge_labels.table, edge_labels.codes[kept])
    graphs = zip(
        is_plain.tolist(),
        np.append(nodes, 0)[node_starts[:-1]].tolist(),
        chunk.counts("nodes").tolist(),
        pairwise(edge_starts.tolist()),
        _by_graph(vertex_labels, node_starts),
        _by_graph(edge_labels, edge_starts),
        strict=True,
    )
    pack.graphs = {
        index: Graph(range(first, first + size), ends[start:stop], False, vertex, edge)
        for index, (plain, first, size, (start, stop), vertex, edge) in enumerate(graphs)
        if plain
    }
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


def starts_of(counts: Any) -> Any:
    """Where runs of these lengths start, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(counts)])


def _by_graph(column: LabelColumn | None, starts: Any) -> list[LabelColumn | None]:
    """A column for each graph, whose table has only the labels of that graph."""
    if column is None:
        return [None] * (len(starts) - 1)
    tables, codes = own_tables(column.table, column.codes, starts)
    codes = frozen_ints(codes)
    return [
        LabelColumn(table, codes[start:stop]) if table else None
        for table, (start, stop) in zip(tables, pairwise(starts.tolist()), strict=True)
    ]
