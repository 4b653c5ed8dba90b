"""Cytoscape's SIF: on each line a vertex, a relation and its targets, or a vertex alone."""

from __future__ import annotations

import re
from dataclasses import replace

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, shown
from graphindex.formats.format import Evidence, Recognition, Trust
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed
from graphindex.formats.graphs.fields import typed, vertex_ids
from graphindex.formats.tables.rows import SPACES, cells
from graphindex.formats.text import SAMPLE_BYTES, Text

_USUAL_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}  # from Cytoscape's manual


def _rows(text: bytes) -> dict[int, list[str]]:
    """The words of each line, by its number. In a file with tabs, names may have spaces."""
    delimiter = "\t" if re.search(rb"\t *\S", text) else SPACES
    lines = enumerate(text.decode(errors="replace").split("\n"), 1)
    rows = {number: list(filter(None, cells(line, delimiter))) for number, line in lines}
    return {number: row for number, row in rows.items() if row and not row[0].startswith("#")}


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    rows = _rows(text)
    for number, row in rows.items():
        if len(row) == 2:
            raise InputError(f"line {number} is {shown(' '.join(row))}: a relation has no target")
        if row[0] == "PARTICIPANT_A":
            raise InputError("this is extended SIF, which is not read; keep its first 3 columns")
    if not rows:
        raise InputError("there are no vertices")
    ids = vertex_ids(word for row in rows.values() for word in (row[0], *row[2:]))
    # The format ignores an entry that is repeated.
    arcs = dict.fromkeys((row[0], head, row[1]) for row in rows.values() for head in row[2:])
    edges = [(ids[tail], ids[head], True, {"label": typed(kind)}) for tail, head, kind in arcs]
    return attributes.assemble([(vertex, {}) for vertex in ids.values()], edges, True, layout)


def _evidence(text: Text, options: ReadOptions) -> Evidence:
    if text.suffix == ".sif":  # only a header that names the columns is better evidence
        return Evidence.COMPLETE
    rows = list(_rows(text.head[:SAMPLE_BYTES].rpartition(b"\n")[0]).values())
    relations = {row[1] for row in rows if row[1:]}
    is_sif = relations and relations <= _USUAL_RELATIONS and all(len(row) != 2 for row in rows)
    is_sif = is_sif and relations.isdisjoint(row[0] for row in rows)
    return Evidence.WELL_FORMED if is_sif else Evidence.NONE


FORMAT = replace(
    attributes.whole_file_format("sif", _read, "a SIF file"),
    recognition=Recognition(Trust.UNLESS_EVIDENCE, _evidence),
)
