"""Adjacency lists: on each line a vertex, perhaps a colon or an arrow, and its neighbours."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from functools import partial

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Records, Scan
from graphindex.formats.format import Copying, Evidence, Format, Recognition
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed
from graphindex.formats.graphs.fields import vertex_ids
from graphindex.formats.tables.rows import SPACES, cells, stated_delimiter
from graphindex.formats.text import Text
from graphindex.model.graph import Graph

_COMMENT = re.compile(r"(?m)^[ \t]*(?:[#%]|(?i:sep=)).*|[ \t]#(?:[ \t].*)?$")
_POINTER = re.compile(r"\s*+(?:(\d++):(?!.*:)|([^\s:]++)[ \t]*+(?::|->)(?!\S))(.*)")
_NUMBERS = re.compile(r"[\d\s,;]*+")
_EMPTY_END = re.compile(rb'(?m)^(?:""|\w++[,;])?[,;]\w')  # a fault in a list of edges
_SAMPLE_BYTES = 1 << 14


def _rows(text: bytes, delimiter: str | None) -> tuple[list[list[str]], bool]:
    """The words of each line, and whether every line has a colon or an arrow."""
    lines = _COMMENT.sub("", text.decode(errors="replace")).split("\n")
    lines = [line for line in lines if line.strip()]
    pointers = [found for line in lines if (found := _POINTER.match(line))]
    has_pointers = len(pointers) == len(lines)
    if has_pointers:
        lines = [found[3].strip(" \t[]") for found in pointers]
    body = "\n".join(lines)

    def split(words: Callable[[str], list[str]]) -> list[list[str]]:
        rows = [list(filter(None, words(line))) for line in lines]
        if has_pointers:
            rows = [[one[1] or one[2], *row] for one, row in zip(pointers, rows, strict=True)]
        return list(filter(None, rows))

    if delimiter is None and _NUMBERS.fullmatch(body):
        return split(re.compile(r"\d+").findall), has_pointers
    mark = delimiter or next((mark for mark in "\t,;" if _parts(mark, body)), SPACES)
    rows = split(partial(cells, delimiter=mark))
    if delimiter is None and mark in ",;" and not _is_closed(rows):
        spaced = split(partial(cells, delimiter=SPACES))  # the comma may be part of an id
        if _is_closed(spaced) and any(row[1:] for row in spaced):
            return spaced, has_pointers
    return rows, has_pointers


def _is_closed(rows: list[list[str]]) -> bool:
    """Whether every neighbour has a line of its own."""
    return {row[0] for row in rows}.issuperset(word for row in rows for word in row)


def _graphs(text: bytes, delimiter: str | None) -> Records | None:
    """The paragraphs, if each is a graph of its own: they start with the same vertex."""
    parts = attributes.paragraphs(text)
    if len(parts.texts) < 2:
        return None
    starts = [_rows(part[:_SAMPLE_BYTES], delimiter)[0][:1] for part in parts.texts]
    kept = [index for index, start in enumerate(starts) if start]  # the others are comments
    if len(kept) < 2 or len({starts[index][0][0] for index in kept}) > 1:
        return None
    return Records([parts.texts[index] for index in kept], [parts.lines[index] for index in kept])


def _parts(mark: str, body: str) -> bool:
    return mark in re.sub(r'"[^"\n]*"', "", body)


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    delimiter = layout.settings["given_delimiter"]
    if several := _graphs(text, delimiter):  # only in a record that an earlier release stored
        raise attributes.several_graphs(len(several.texts))
    rows = _rows(text, delimiter)[0]
    ids = vertex_ids(word for row in rows for word in row)
    if not ids:
        raise InputError("there are no vertices")
    if any(word.startswith("{") for word in ids):
        raise InputError("NetworkX's multiline adjacency lists are not read; write an edge list")
    if any(word.count("(") != word.count(")") for word in ids):
        raise InputError("the vertex ids have spaces; separate them with tabs (--delimiter tab)")
    limits.check("edges", sum(map(len, rows)) // 2 - len(rows), "the graph has {} edges or more")
    if layout.settings.get("bipartite"):
        tails = dict.fromkeys(ids[row[0]] for row in rows)
        pairs = [(("row", ids[row[0]]), ("column", ids[word])) for row in rows for word in row[1:]]
        sides = attributes.sided_ids(tails, dict.fromkeys(head for _, (_, head) in pairs))
        return attributes.bipartite(sides, len(tails), Graph.from_edges(pairs, sides).ends, {})
    arcs = Counter((ids[row[0]], ids[word]) for row in rows for word in row[1:])
    if not layout.settings["directed"]:  # an edge may be listed at one of its ends, or at both
        edges: Counter[tuple[int | str, int | str]] = Counter()
        for (tail, head), count in arcs.items():
            pair = (head, tail) if (head, tail) in edges else (tail, head)
            edges[pair] = max(edges[pair], count)
        arcs = edges
    return Attributed(Graph.from_edges(list(arcs.elements()), list(ids.values())))


def _evidence(text: Text, options: ReadOptions) -> Evidence:
    """No vertex opens two lines, the lines differ in length, and each neighbour is known."""
    delimiter = stated_delimiter(text, options)
    sample = text.head[: text.head.find(b"\n", _SAMPLE_BYTES) + 1 or None]
    if _EMPTY_END.search(sample):
        return Evidence.NONE
    several = _graphs(sample, delimiter)
    rows, has_pointers = _rows(several.texts[0] if several else sample, delimiter)
    if len({row[0] for row in rows}) < len(rows) or len(rows) < 2:
        return Evidence.NONE
    is_numbers = all(word.isdecimal() for row in rows for word in row)
    # The first line may be a title or a count, as in an edge list.
    widths = {len(row) for row in rows[1:]} | ({len(rows[0])} if len(rows[0]) > 2 else set())
    if not has_pointers and (
        len(widths) < 2 or (len(rows[0]) == len(rows[1]) == 1 and widths == {1, 2})
    ):
        return Evidence.NONE
    if has_pointers and is_numbers:
        return Evidence.WELL_FORMED
    if not is_numbers and not {row[0] for row in rows} & {w for row in rows for w in row[1:]}:
        return Evidence.NONE  # spares reading all of a file that is something else
    rows = rows if several else _rows(text.read_ahead(), delimiter)[0]
    owners = {row[0] for row in rows}
    if len(owners) < len(rows):
        return Evidence.NONE
    if _is_closed(rows):
        return Evidence.LIKELY if widths - {2, 3} or has_pointers else Evidence.POSSIBLE
    known = owners.union(row[1] for row in rows if row[1:])
    is_weight_like = not known.issuperset(word for row in rows for word in row)
    return Evidence.NONE if is_weight_like or 1 in widths else Evidence.POSSIBLE


def _scan(text: Text, options: ReadOptions) -> Scan:
    delimiter = stated_delimiter(text, options)
    whole = text.whole()
    several = _graphs(whole, delimiter)
    layout = attributes.layout_for(
        "adjlist", options, whole_file=not several, given_delimiter=delimiter
    )
    records = iter([several]) if several else attributes.whole_file(whole)
    return attributes.scan_with_notice(_read, layout, records, options, kind="an adjacency list")


FORMAT = Format(
    _scan,
    attributes.parse_with(_read),
    recognition=Recognition(evidence=_evidence, in_tables=True),
    copying=Copying(between=b"\n\n", kin=("csv", "tsv")),
    has_rows_and_columns=True,
    was_misread=lambda text: b"," in text or b";" in text or bool(_graphs(text, None)),
)
