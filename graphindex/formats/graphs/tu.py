"""TU Dortmund collections: files ``NAME_A.txt``, ``NAME_graph_indicator.txt`` and others."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, Any

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout
from graphindex.formats.format import Copying
from graphindex.formats.graphs import collection
from graphindex.formats.graphs.collection import Rows
from graphindex.formats.graphs.fields import Fields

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
    rows = {"node": Rows.of(owners, count), "edge": Rows.of(owners[arcs[:, 0]], count)}
    others = {
        part: (f"_{part}.txt", parts[part]) for part in parts.keys() - {"A", "graph_indicator"}
    }
    collection.write_records(np.arange(1, len(owners) + 1), arcs + 1, rows, others, stream)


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


FORMAT = collection.collection_format(
    "tu", "NAME_graph_indicator.txt", Copying(write=_write_parts, is_folder=True)
)
