"""METIS and Chaco: the counts of vertices and edges, then a line of neighbours for each vertex."""

from __future__ import annotations

import re

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Scan, shown
from graphindex.formats.format import Evidence, Format, Recognition, Trust
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Values
from graphindex.formats.text import Text
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph

# Vertices, edges, three flags (vertex sizes, vertex weights, edge weights), weights to a vertex.
_HEADER = re.compile(
    rb"(?>\s|%.*)*+(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+([01]{1,3})(?:[ \t]+(\d{1,4}))?)?[ \t]*$\n?",
    re.MULTILINE,
)
_COMMENT = re.compile(rb"(?m)^[ \t]*%.*\n?")
_NOT_A_NUMBER = re.compile(rb"\S*?[^\d\s]\S*|\d{19,}")


def _lines(text: bytes, start: int) -> list[bytes]:
    """A blank line is a vertex without neighbours; those at the end may have been trimmed."""
    body = _COMMENT.sub(b"", text[start:]).rstrip()
    return body.split(b"\n") if body else []


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    header = _HEADER.match(text)
    if not header:
        raise InputError("the file does not open with the counts of vertices and edges")
    size, count = int(header[1]), int(header[2])
    limits.check_graph(size, count)
    has_sizes, has_weights, has_edge_weights = (f == ord("1") for f in (header[3] or b"").zfill(3))
    lead = has_sizes + (int(header[4] or 0) or 1) * has_weights  # numbers before the neighbours
    step = 1 + has_edge_weights
    lines = _lines(text, header.end())
    if len(lines) > size or (lead and len(lines) < size):
        raise InputError(f"the first line declares {size:,} vertices, but {len(lines):,} follow")
    body = b" ".join(lines)
    if body.translate(None, b"0123456789 \t") or re.search(rb"\d{19}", body):
        raise InputError(
            f"{shown(next(filter(_NOT_A_NUMBER.match, body.split()), body))} is no count"
        )
    numbers = np.fromstring(body, np.int64, sep=" ") if body else np.zeros(0, np.int64)
    widths = np.array([len(line.split()) for line in lines], np.int64)
    if len(odd := np.flatnonzero((widths < lead) | ((widths - lead) % step > 0))):
        raise InputError(f"the line of vertex {odd[0] + 1} lacks a weight")
    leading = (np.cumsum(widths) - widths)[:, None] + np.arange(lead)
    entries = np.delete(numbers, leading.ravel()).reshape(-1, step)
    tails = np.repeat(np.arange(1, len(lines) + 1), (widths - lead) // step)
    edges = _edges(np.column_stack([tails, entries]), size)
    if len(edges) != count:
        raise InputError(f"the first line declares {count:,} edges, but {len(edges):,} follow")
    vertex = {"size": _values(numbers[leading[:, :1]])} if has_sizes else {}
    if has_weights:
        vertex["weight"] = _values(numbers[leading[:, has_sizes:]])
    graph = Graph(range(1, size + 1), frozen_ints(edges[:, :2] - 1, 2))
    return Attributed(graph, vertex, {"weight": _values(edges[:, 2:])} if step > 1 else {})


def _edges(arcs: np.ndarray, size: int) -> np.ndarray:
    """One of each two opposite arcs. An arc is a row: its tail, its head and perhaps a weight."""
    tails, heads = arcs[:, 0], arcs[:, 1]
    if len(wrong := arcs[(heads < 1) | (heads > size) | (heads == tails)]):
        raise InputError(f"vertex {wrong[0, 0]} lists {wrong[0, 1]}, which is no other vertex")
    forward, backward = arcs[tails < heads], arcs[tails > heads]
    backward[:, :2] = backward[:, 1::-1].copy()
    forward, backward = (half[np.lexsort(half.T[::-1])] for half in (forward, backward))
    if not np.array_equal(forward, backward):
        shared = min(len(forward), len(backward))
        at = np.append((forward[:shared] != backward[:shared]).any(axis=1), True).argmax()
        tail, head, *_ = min(forward[at : at + 1].tolist() + backward[at : at + 1].tolist())
        raise InputError(f"the edge between {tail} and {head} is not listed alike at both ends")
    return forward


def _values(rows: np.ndarray) -> Values:
    distinct, codes = np.unique(rows, axis=0, return_inverse=True)
    return Values([r[0] if len(r) == 1 else tuple(r) for r in distinct.tolist()], codes.ravel())


def _layout(options: ReadOptions) -> Layout:
    defaults = {"vertex_defaults": ["weight"]} if options.vertex_label is None else {}
    return attributes.layout_for("metis", options, "", whole_file=True, **defaults)


def _evidence(text: Text, options: ReadOptions) -> Evidence:
    header = _HEADER.match(text.head)
    if text.suffix == ".metis":  # whereas .graph is used for much else
        return Evidence.COMPLETE
    if not header or options.header is False:
        return Evidence.NONE
    size, count = int(header[1]), int(header[2])
    lines = _lines(text.head, header.end())
    words = [line.split() for line in lines[:1000]]
    if not 0 < len(lines) <= size or not all(w.isdigit() and len(w) < 19 for r in words for w in r):
        return Evidence.NONE
    listed = [int(word) for row in words for word in row]
    if not int(header[3] or 0) and (
        len(listed) > 2 * count or not 1 <= min(listed) <= max(listed) <= size
    ):
        return Evidence.NONE
    try:
        _read(text.read_ahead(), _layout(options), options.limits)
    except InputError:  # lines of many lengths are a damaged file of ours as likely as edges
        return Evidence.POSSIBLE if len({*map(len, words)} - {0}) > 1 else Evidence.NONE
    return Evidence.COMPLETE


def _scan(text: Text, options: ReadOptions) -> Scan:
    return attributes.scan_whole_file(
        _read, _layout(options), text.whole(), options, "a METIS file"
    )


FORMAT = Format(
    _scan, attributes.parse_with(_read), recognition=Recognition(Trust.UNLESS_EVIDENCE, _evidence)
)
