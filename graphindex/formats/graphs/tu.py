"""TU Dortmund collections: files ``NAME_A.txt``, ``NAME_graph_indicator.txt`` and others.

A graph's rows are spread over those files, so they are first gathered into a line of JSON, which is
the record's text: ``nodes``, the arcs ``A``, and each other file's lines as they were written.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from pathlib import Path
from typing import IO, Any

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Scan
from graphindex.formats.format import Copying, Format
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed
from graphindex.formats.graphs.fields import Fields, typed
from graphindex.formats.graphs.node_link import load_json
from graphindex.formats.text import Text
from graphindex.model.graph import Graph

_ATTRIBUTES = {"labels": "label", "attributes": "attributes"}
_PART = re.compile(
    r"(.*)_(A|graph_indicator|(?:node|edge|graph)_(?:labels|attributes))\.txt(?:\.(?:gz|bz2|xz|zst))?"
)


def collections(names: Iterable[str]) -> dict[str, dict[str, str]]:
    """For each collection among these files, its name and the file of each of its parts."""
    found: dict[str, dict[str, str]] = {}
    for match in filter(None, map(_PART.fullmatch, names)):
        found.setdefault(match[1], {})[match[2]] = match[0]
    return {name: parts for name, parts in found.items() if "graph_indicator" in parts}


def write_records(parts: Mapping[str, bytes], stream: IO[bytes]) -> None:
    """Write a line for each graph, from the text of each part."""
    if "A" not in parts:
        raise InputError("the TU collection has no _A.txt file")
    owners = _numbers(parts, "graph_indicator", 1, len(parts["graph_indicator"])).ravel()
    arcs = _numbers(parts, "A", 2, len(owners))
    count = int(owners.max(initial=-1)) + 1
    rows = {
        "node": _rows_by_graph(owners, count),
        "edge": _rows_by_graph(owners[arcs[:, 0]], count),
        "graph": _rows_by_graph(np.arange(count), count),
    }
    lines = {}
    for part in sorted(parts.keys() - {"A", "graph_indicator"}):
        lines[part] = [line for line in map(str.strip, parts[part].decode().split("\n")) if line]
        expected = sum(map(len, rows[part.partition("_")[0]]))
        if len(lines[part]) != expected:
            raise InputError(f"_{part}.txt has {len(lines[part]):,} lines, not {expected:,}")
    for graph in range(count):
        record: dict[str, Any] = {
            "nodes": (rows["node"][graph] + 1).tolist(),
            "A": (arcs[rows["edge"][graph]] + 1).tolist(),
        }
        for part, written in lines.items():
            record[part] = [written[row] for row in rows[part.partition("_")[0]][graph].tolist()]
        stream.write(json.dumps(record, separators=(",", ":")).encode() + b"\n")


def _write_parts(layout: Layout, texts: Iterable[bytes], path: Path) -> None:
    """Write each part of a collection of these records, numbered anew."""
    lines: dict[str, list[str]] = {"A": [], "graph_indicator": []}
    for number, record in enumerate(map(json.loads, texts), 1):
        first = len(lines["graph_indicator"]) + 1
        old_to_new = {node: new for new, node in enumerate(record.pop("nodes"), first)}
        lines["graph_indicator"] += [str(number)] * len(old_to_new)
        lines["A"] += [f"{old_to_new[tail]}, {old_to_new[head]}" for tail, head in record.pop("A")]
        for part, written in record.items():
            lines.setdefault(part, []).extend(written)
    for part, rows in lines.items() if lines["graph_indicator"] else ():
        text = "".join(f"{row}\n" for row in rows)
        path.with_name(f"{path.name}_{part}.txt").write_bytes(text.encode())


def _numbers(parts: Mapping[str, bytes], part: str, width: int, most: int) -> Any:
    delimiter = "," if b"," in parts[part][:100] else " "
    try:
        fields = Fields.read(parts[part], "a row of numbers", width, delimiter=delimiter)
        return fields.positions(width, most)
    except InputError as error:
        raise InputError(f"_{part}.txt: {error}") from None


def _rows_by_graph(owners: Any, count: int) -> list[Any]:
    order = np.argsort(owners, kind="stable")
    return np.split(order, np.searchsorted(owners[order], np.arange(1, count)))


def _scan(text: Text, options: ReadOptions) -> Scan:
    if not text.head.startswith(b'{"nodes"'):
        raise InputError("a TU collection is a folder or archive with a NAME_graph_indicator.txt")
    layout = attributes.layout_for("tu", options)
    return attributes.scan_with_notice(_read, layout, text.lines(), options)


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    record = load_json(text, limits)
    try:
        return _attributed(record, layout)
    except (AttributeError, IndexError, KeyError, TypeError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError("the text is not a graph of a TU collection") from None


def _attributed(record: dict[str, Any], layout: Layout) -> Attributed:
    def data(item: str, count: int) -> list[dict[str, Any]]:
        items: list[dict[str, Any]] = [{} for _ in range(count)]
        for part, name in _ATTRIBUTES.items():
            if (lines := record.get(f"{item}_{part}")) is not None:
                for values, line in zip(items, lines, strict=True):
                    values[name] = _value(line)
        return items

    # The rows are a matrix's entries, so one that is listed twice, as in IMDB, is still one arc.
    rows = zip(record["A"], data("edge", len(record["A"])), strict=True)
    entries = {(tail, head, *values.values()): values for (tail, head), values in rows}
    arcs, arc_data = [(entry[0], entry[1]) for entry in entries], list(entries.values())
    is_symmetric = Counter(arcs) == Counter(arc[::-1] for arc in arcs)
    if is_symmetric and layout.settings["directed"] is None:
        # Opposite arcs with different labels are no edge: that would forget which way each runs.
        names = layout.settings.get("edge_label", ["label"])
        labels = [tuple(map(values.get, names)) for values in arc_data]
        opposites = (arc[::-1] for arc in arcs)
        is_symmetric = Counter(zip(arcs, labels, strict=True)) == Counter(
            zip(opposites, labels, strict=True)
        )
    if is_symmetric and not layout.settings["directed"]:
        arcs, arc_data = _paired(arcs, arc_data)
    return Attributed(
        Graph.from_edges(arcs, record["nodes"], directed=not is_symmetric),
        attributes.by_attribute(data("node", len(record["nodes"]))),
        attributes.by_attribute(arc_data),
        properties={
            name: record[f"graph_{part}"][0]
            for part, name in _ATTRIBUTES.items()
            if f"graph_{part}" in record
        },
    )


@lru_cache(maxsize=1024)
def _value(line: str) -> Any:
    words = [typed(word.strip()) for word in line.split(",")]
    return words[0] if len(words) == 1 else tuple(words)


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


FORMAT = Format(
    _scan, attributes.parse_with(_read), copying=Copying(write=_write_parts, is_folder=True)
)
