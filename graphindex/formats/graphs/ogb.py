"""The ``raw`` folder of an Open Graph Benchmark data set: ``edge.csv.gz`` and others.

Two lists say how many nodes and edges each graph has, and each graph numbers its vertices from 0.
"""

from __future__ import annotations

import gzip
import json
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import IO, Any

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits
from graphindex.formats.format import Copying
from graphindex.formats.graphs import collection
from graphindex.formats.graphs.collection import Rows
from graphindex.formats.graphs.fields import Fields
from graphindex.formats.graphs.plain_collection import starts_of

_PART = re.compile(
    r"(?:(.*)[/\\])?((?:num-)?(?:node|edge|graph)[\w-]*)\.csv(?:\.(?:gz|bz2|xz|zst))?"
)
_STRUCTURE = ("edge", "num-node-list", "num-edge-list")
_LABELS = {"node-feat": "node_labels", "edge-feat": "edge_labels", "graph-label": "graph_labels"}


def collections(names: Iterable[str]) -> dict[str, dict[str, str]]:
    """For each collection among these files, its folder and the file of each of its parts."""
    found: dict[str, dict[str, str]] = {}
    for match in filter(None, map(_PART.fullmatch, names)):
        found.setdefault(match[1] or ".", {})[match[2]] = match[0]
    return {name: parts for name, parts in found.items() if "num-edge-list" in parts}


def write_records(limits: Limits, parts: Mapping[str, bytes], stream: IO[bytes]) -> None:
    """Write a line for each graph, from the text of each part."""
    for part in _STRUCTURE:
        if part not in parts:
            raise InputError(f"the OGB folder has no {part}.csv; heterogeneous graphs are not read")
    arcs, sizes, counts = (_numbers(parts, part) for part in _STRUCTURE)
    if len(sizes) != len(counts):
        raise InputError(f"{len(sizes):,} graphs have a number of nodes, {len(counts):,} of edges")
    if counts.sum() != len(arcs):
        raise InputError(f"edge.csv has {len(arcs):,} lines, not {counts.sum():,}")
    limits.check_graph(int(sizes.sum()), len(arcs))
    rows = {
        item: Rows(np.arange(numbers.sum()), starts_of(numbers))
        for item, numbers in (("node", sizes), ("edge", counts))
    }
    ids = rows["node"].order - np.repeat(rows["node"].starts[:-1], sizes.ravel())
    # Other parts, such as node_year, are kept for copies.
    others = {
        _LABELS.get(part, f"{re.split('[-_]', part)[0]}_of_{part}"): (f"{part}.csv", text)
        for part, text in parts.items()
        if part not in _STRUCTURE and re.match(r"(?:node|edge|graph)[-_]", part)
    }
    collection.write_records(ids, arcs, rows, others, stream)


def _numbers(parts: Mapping[str, bytes], part: str) -> Any:
    width, expected = (2, "two vertices") if part == "edge" else (1, "a count")
    try:
        fields = Fields.read(parts[part], expected, width, delimiter=",")
    except InputError as error:
        raise InputError(f"{part}.csv: {error}") from None
    if fields.width > width or fields.codes.min(initial=0) < 0:
        raise InputError(f"{part}.csv: each line must be {expected}, in plain numbers")
    return fields.codes


def _write_parts(layout: Layout, texts: Iterable[bytes], path: Path) -> None:
    """Write the folder of a collection of these records."""
    files = {key: part for part, key in _LABELS.items()}
    lines: dict[str, list[str]] = {}
    for record in map(json.loads, texts):
        arcs = [f"{tail},{head}" for tail, head in record.pop("A")]
        sizes = [str(len(record.pop("nodes")))], [str(len(arcs))]
        parts = dict(zip(_STRUCTURE, (arcs, *sizes), strict=True))
        parts |= {files.get(key, key.partition("_of_")[2]): rows for key, rows in record.items()}
        for part, rows in parts.items():
            lines.setdefault(part, []).extend(rows)
    for part, rows in lines.items():
        path.mkdir(exist_ok=True)
        text = "".join(f"{row}\n" for row in rows)
        (path / f"{part}.csv.gz").write_bytes(gzip.compress(text.encode(), mtime=0))


FORMAT = collection.collection_format(
    "ogb", "num-edge-list.csv", Copying(write=_write_parts, is_folder=True)
)
