"""The records of TU and OGB collections, where a graph's rows are spread over several files.

The rows of each graph are gathered into a line of JSON, which is the record's text: ``nodes``, the
arcs ``A``, and the lines of each other part as they were written. A part's name starts with
``node_``, ``edge_`` or ``graph_``, which says what it has a line for.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from typing import IO, Any, NamedTuple

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Scan
from graphindex.formats.format import Copying, Format
from graphindex.formats.graphs import attributes, plain_collection
from graphindex.formats.graphs._lists import number_lists, string_lists
from graphindex.formats.graphs.attributes import Attributed
from graphindex.formats.graphs.node_link import load_json
from graphindex.formats.graphs.plain_collection import line_value, starts_of
from graphindex.formats.text import Text
from graphindex.model import adapters
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph
from graphindex.model.packs import Pack

_ATTRIBUTES = {"labels": "label", "attributes": "attributes"}
_PLAIN = bytes(set(range(32, 127)) - set(b'"\\')) + b"\n"  # these need no escape in JSON


class Rows(NamedTuple):
    """Graph ``i`` has the rows ``order[starts[i] : starts[i + 1]]`` of a file."""

    order: Any
    starts: Any

    @staticmethod
    def of(owners: Any, count: int) -> Rows:
        """From the graph of each row."""
        starts = starts_of(np.bincount(owners, minlength=count))
        return Rows(np.argsort(owners, kind="stable"), starts)


def write_records(
    ids: Any,
    arcs: Any,
    rows: Mapping[str, Rows],
    parts: Mapping[str, tuple[str, bytes]],
    stream: IO[bytes],
) -> None:
    """Write a line for each graph.

    Args:
        ids: The id of each vertex.
        arcs: Pairs of those ids.
        rows: Each graph's rows among the ``node`` and the ``edge`` rows.
        parts: For each other part, its file's name and its text.
        stream: Where the lines go.
    """
    count = len(rows["node"].starts) - 1
    rows = {**rows, "graph": Rows(np.arange(count), np.arange(count + 1))}
    lists = {
        key: number_lists(frozen_ints(numbers.take(order, axis=0), width), starts)
        for key, numbers, width, (order, starts) in (
            ("nodes", ids, 1, rows["node"]),
            ("A", arcs, 2, rows["edge"]),
        )
    }
    for part, (name, written) in sorted(parts.items()):
        order, starts = rows[part.partition("_")[0]]
        text, firsts, lasts = _lines(written)
        if len(firsts) != len(order):
            raise InputError(f"{name} has {len(firsts):,} lines, not {len(order):,}")
        lists[part] = string_lists(text, firsts[order], lasts[order], starts)
    template = b"{%b}\n" % b",".join(b'"%b":[%%b]' % key.encode() for key in lists)
    stream.writelines(template % record for record in zip(*lists.values(), strict=True))


def _lines(text: bytes) -> tuple[bytes, Any, Any]:
    """A text fit for JSON strings, and where its lines that are not blank start and end."""
    if text.translate(None, _PLAIN) or b" \n" in text + b"\n" or b"\n " in b"\n" + text:
        lines = map(str.strip, text.decode().split("\n"))
        text = "\n".join(json.dumps(line)[1:-1] for line in lines).encode()
    lasts = np.flatnonzero(np.frombuffer(text + b"\n", np.uint8) == ord("\n"))
    firsts = np.concatenate([[0], lasts[:-1] + 1])
    return text, firsts[firsts < lasts], lasts[firsts < lasts]


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    record = load_json(text, limits)
    try:
        return _attributed(record, layout)
    except (AttributeError, IndexError, KeyError, TypeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"the text is no graph of a collection ({layout.format})") from None


def _attributed(record: dict[str, Any], layout: Layout) -> Attributed:
    def data(item: str, count: int) -> list[dict[str, Any]]:
        items: list[dict[str, Any]] = [{} for _ in range(count)]
        for part, name in _ATTRIBUTES.items():
            if (lines := record.get(f"{item}_{part}")) is not None:
                for values, line in zip(items, lines, strict=True):
                    values[name] = line_value(line)
        return items

    arcs, arc_data = [(tail, head) for tail, head in record["A"]], data("edge", len(record["A"]))
    if layout.format == "tu":
        # The rows are a matrix's entries, so one that is listed twice, as in IMDB, is one arc.
        entries = {(*arc, *one.values()): one for arc, one in zip(arcs, arc_data, strict=True)}
        arcs, arc_data = [(entry[0], entry[1]) for entry in entries], list(entries.values())
    # Opposite arcs with different labels are no edge: that would forget which way each runs.
    names = layout.settings.get("edge_label", ["label"]) * (layout.settings["directed"] is None)
    is_symmetric = adapters.is_symmetric(
        [(*arc, tuple(map(one.get, names))) for arc, one in zip(arcs, arc_data, strict=True)]
    )
    is_directed = not is_symmetric
    if layout.format == "ogb":  # it lists an undirected edge once
        is_directed &= not set(arcs).isdisjoint((b, a) for a, b in arcs if a != b)
    if is_symmetric and not layout.settings["directed"]:
        arcs, arc_data = _paired(arcs, arc_data)
    return Attributed(
        Graph.from_edges(arcs, record["nodes"], is_directed),
        attributes.by_attribute(data("node", len(record["nodes"]))),
        attributes.by_attribute(arc_data),
        properties={
            name: record[f"graph_{part}"][0]
            for part, name in _ATTRIBUTES.items()
            if f"graph_{part}" in record
        },
    )


def _paired(
    arcs: list[tuple[int, int]], data: list[dict[str, Any]]
) -> tuple[list[tuple[int, int]], list[dict[str, Any]]]:
    """An edge for each two opposite arcs. Where they disagree, it has the set of their values."""
    entries = sorted(zip(arcs, data, strict=True), key=lambda e: (sorted(e[0]), repr(e[1])))
    forward = [entry for entry in entries if entry[0][0] <= entry[0][1]]
    backward = [entry for entry in entries if entry[0][0] >= entry[0][1]]
    merged = [
        one if one == other else {k: v if v == other[k] else {v, other[k]} for k, v in one.items()}
        for (_, one), (_, other) in zip(forward, backward, strict=True)
    ]
    return [arc for arc, _ in forward], merged


parse_each = attributes.parse_with(_read)


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    pack = plain_collection.parse(layout, texts)
    others = [index for index in range(len(texts)) if index not in pack.graphs]
    rest = parse_each(layout, [texts[index] for index in others], limits)
    properties = list(pack.properties or ())
    for place, index in enumerate(others):
        pack.attempt(index, rest.graph, place)
        properties[index] = rest.properties[place] if rest.properties else {}
    pack.properties = properties if any(properties) else None
    return pack


def collection_format(name: str, needs: str, copying: Copying) -> Format:
    """The format of such records. ``needs`` is the file by which its folders are known."""

    def scan(text: Text, options: ReadOptions) -> Scan:
        if not text.head.startswith(b'{"nodes"'):
            raise InputError(
                f"a collection in the format {name} is a folder or archive with {needs}"
            )
        layout = attributes.layout_for(name, options)
        return attributes.scan_with_notice(_read, layout, text.lines(rb""), options)

    return Format(scan, _parse, copying=copying)
