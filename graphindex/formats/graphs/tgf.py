"""The Trivial Graph Format of yEd: lines of vertices, a line ``#``, then lines of arcs."""

from __future__ import annotations

import re
from dataclasses import replace

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, shown
from graphindex.formats.format import Evidence, Recognition
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Edge
from graphindex.formats.graphs.fields import typed, vertex_ids
from graphindex.formats.text import Text

_SEPARATOR = re.compile(rb"(?m)^[ \t]*+#[ \t]*+$")


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    above, *below = (part.decode(errors="replace") for part in _SEPARATOR.split(text, 1))
    rows = [line.split(None, 1) for line in map(str.strip, above.split("\n")) if line]
    ids = vertex_ids(row[0] for row in rows)
    if not ids:
        raise InputError("there are no vertices")
    if not below and any(row[1:] and row[1] != row[0] and row[1] in ids for row in rows):
        raise InputError("there is no line '#' between the vertices and the edges")
    vertices = [(ids[vertex], _labelled(rest)) for vertex, *rest in rows]
    edges: list[Edge] = []
    for number, line in enumerate("".join(below).split("\n"), above.count("\n") + 1):
        if words := line.strip().split(None, 2):
            if len(words) < 2 or words[0] not in ids or words[1] not in ids:
                raise InputError(f"line {number} is {shown(line)}, not an edge of listed vertices")
            edges.append((ids[words[0]], ids[words[1]], True, _labelled(words[2:])))
    record = attributes.assemble(vertices, edges, True, layout)
    return replace(record, labels_are_names=attributes.are_names(vertices))


def _labelled(rest: list[str]) -> dict[str, object]:
    return {"label": typed(rest[0])} if rest else {}


def _evidence(text: Text, options: ReadOptions) -> Evidence:
    """Whether the lines after a lone ``#`` join the vertices that are listed before it."""
    parts = _SEPARATOR.split(text.head, 2)
    if len(parts) != 2:
        return Evidence.NONE
    above, below = ([line.split() for line in p.split(b"\n") if line.strip()] for p in parts)
    ids = {row[0] for row in above}
    is_joined = below and all(len(row) > 1 and ids.issuperset(row[:2]) for row in below)
    if not is_joined or len(ids) < len(above):
        return Evidence.NONE
    may_be_edges = all(row[1:] and row[1] != row[0] and row[1] in ids for row in above)
    return Evidence.POSSIBLE if may_be_edges else Evidence.WELL_FORMED


FORMAT = replace(
    attributes.whole_file_format("tgf", _read, "a TGF file"),
    recognition=Recognition(evidence=_evidence),
)
