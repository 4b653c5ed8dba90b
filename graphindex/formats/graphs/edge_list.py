"""Edge lists: two vertices on each line and perhaps a weight, under any comments or header."""

from __future__ import annotations

import ast
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import (
    Layout,
    Limits,
    ReadOptions,
    Records,
    Scan,
    UnknownFormatError,
    shown,
)
from graphindex.formats.format import Evidence, Format, Recognition, Trust
from graphindex.formats.graphs import attributes, edge_table, first_row, lookalikes
from graphindex.formats.graphs.attributes import Attributed, Values
from graphindex.formats.graphs.edge_table import Shape
from graphindex.formats.graphs.fields import MISSING, Fields, folded, typed, vertex_id
from graphindex.formats.graphs.first_row import GRAPH_ID
from graphindex.formats.molecules.columns import distinct_names, is_number
from graphindex.formats.tables.rows import COPYING, SPACES, cells
from graphindex.formats.text import Text
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph

# As NumPy and pandas write integers. "1.000" may be a thousand, and "2E5" a name.
_AS_REAL = re.compile(r"-?[0-9]+(?:\.(?!000$)0+|(?:\.[0-9]+)?[eE][-+][0-9]+)")
_BIP = re.compile(rb"(?i)\s*+% *bip\b")
_MOST_UNNAMED = 4  # columns: the ends, a weight and a time, as KONECT and SNAP have them


def _stated_direction(shape: Shape, comments: bytes, text: bytes) -> dict[str, Any]:
    """Settings, from a comment as SNAP and KONECT have it, or from Gephi's column ``Type``."""
    if stated := re.search(rb"(?m)^[#%].*?\b(undirected|directed|asym|sym)\b", comments):
        return {"stated_directed": stated[1] in (b"directed", b"asym")}
    column = next((at for at, name in enumerate(shape.header) if name.lower() == "type"), None)
    fields = None if column is None else edge_table.readable_fields(shape, text)
    if column is None or not fields or column >= fields.width:
        return {"stated_directed": False}
    kinds = set(fields.values(column, str.lower).table)
    is_as_gephi = shape.header[column] == "Type" and any("Directed" in row for row in shape.rows)
    if not is_as_gephi and not kinds <= {"directed", "undirected", ""}:
        return {"stated_directed": False}  # a relation, as between a person and a film
    mixed = {"mixed": column} if kinds >= {"directed", "undirected"} else {}
    return {"stated_directed": "directed" in kinds, **mixed}


def _evidence(text: Text, options: ReadOptions) -> Evidence:
    shape = edge_table.survey(text, options)
    if shape.is_named or _BIP.match(text.head):
        return Evidence.HEADED
    is_table = options.bipartite and shape.rows and all(row[1:] for row in shape.rows)
    return Evidence.POSSIBLE if is_table or _are_edges(shape) else Evidence.NONE


def _check_guess(text: Text, options: ReadOptions) -> None:
    shape = edge_table.survey(text, options)
    is_declared = shape.is_named or options.bipartite or _BIP.match(text.head)
    if not is_declared and (kind := lookalikes.seems_to_be(text, shape)):
        raise UnknownFormatError(
            f"this seems to be {kind}; if it is one list of edges, pass --format edgelist"
        )


def _are_edges(shape: Shape) -> bool:
    """Whether the first rows are pairs of numbers, bare word pairs, or edges that share ends."""
    if (counts := first_row.counts_in(shape.rows)) and len(shape.rows[0]) == 1:
        shape = shape.without(counts.rows)
    pairs = [[row[end] for end in shape.ends] for row in shape.rows if len(row) > shape.ends[1]]
    if shape.has_twins and pairs and not any(is_number(end) for pair in pairs for end in pair):
        return True
    if not pairs or 2 * len(pairs) <= len(shape.rows):
        return False
    if 2 * sum(None not in map(_integer, pair) for pair in pairs) > len(pairs):
        return True
    widths = {2 if row[2:] and row[2].startswith("{") else len(row) for row in shape.rows}
    if (shape.delimiter == SPACES or shape.or_spaces) and widths <= {2, 3}:
        extras = [row[2] for row in shape.rows if len(row) == 3]
        if all(is_number(extra) or extra.startswith("{") for extra in extras):
            return True
    return len(widths) == 1 and not {a for a, _ in pairs}.isdisjoint(b for _, b in pairs)


def scan(text: Text, options: ReadOptions) -> Scan:
    """Settle the delimiter, the first row and the columns. The file is one record."""
    shape = edge_table.survey(text, options)
    if _BIP.match(text.head):  # KONECT's files have nothing but comments above their edges
        options = replace(options, bipartite=True, header=False)
    head, whole = text.head, text.whole()
    shape = edge_table.confirmed(shape, whole, options.header)
    top = b"\n".join(head.split(b"\n", shape.lines_before)[:-1]).lower()
    sample = b"\n".join(head.split(b"\n", shape.lines_before + 200)[:-1])
    # An index knows a file by its layout, so these settings are there only when they matter.
    is_stated = text.is_format_stated and options.format and options.edge_label is None
    rare: dict[str, Any] = {
        "vertices": shape.vertices,
        "repeats_header": shape.is_repeated,
        "any_width": bool(is_stated) and not shape.header and _is_like_a_matrix(shape.rows),
    }
    layout = attributes.layout_for(
        "edgelist",
        options,
        whole_file=True,
        delimiter=shape.delimiter,
        columns=list(shape.header),
        ends=list(shape.ends),
        lines_before=shape.lines_before,
        **_stated_direction(shape, top, whole),
        **{name: value for name, value in rare.items() if value},
    )
    first = f"the header is on line {shape.lines_before}" if shape.header else "no header"
    if shape.counts:
        first = f"of {shape.counts}; line {shape.lines_before} is taken for counts"
    if shape.counts or shape.header:
        first += " (--no-header)"
    if several := _by_graph(shape, whole):
        column, records = several
        settings = {**layout.settings, "whole_file": False, "lines_before": 0, "graph": column}
        header = b"".join(line + b"\n" for line in whole.split(b"\n", shape.lines_before)[:-1])
        layout = replace(layout, settings=settings, header=header.decode())
        kind = f"an edge list for each value of {shown(shape.header[column])}"
        return attributes.scan_with_notice(_read, layout, iter([records]), options, kind=kind)
    found = attributes.scan_with_notice(
        _read, layout, attributes.whole_file(whole), options, sample, f"an edge list, {first}"
    )
    return replace(found, notices=[*found.notices, *_warnings(shape, sample[len(top) :], whole)])


def _by_graph(shape: Shape, text: bytes) -> tuple[int, Records] | None:
    """The column that says which graph an edge is in, and a record for each, if it has several."""
    column = next((at for at, name in enumerate(shape.header) if GRAPH_ID.fullmatch(name)), None)
    if column is None or column in shape.ends:
        return None
    graphs: dict[tuple[str, ...], tuple[int, list[bytes]]] = {}
    for number, line in edge_table.edge_lines(text, shape.lines_before, shape.delimiter):
        row = tuple(cells(line.decode(), shape.delimiter))
        if row != shape.header:
            graphs.setdefault(row[column : column + 1], (number, []))[1].append(line)
    texts = [b"\n".join(lines) for _, lines in graphs.values()]
    return (column, Records(texts, [first for first, _ in graphs.values()])) if texts[1:] else None


def _warnings(shape: Shape, sample: bytes, whole: bytes) -> list[str]:
    """Notices of what is read as written, but may not have been meant."""
    notices = []
    for number, column in enumerate(zip(*shape.rows, strict=False), 1):
        words = [cell for cell in column if cell and not is_number(cell)]
        if words and any(map(is_number, column)):
            notices.append(f"column {number} has numbers, and text such as {shown(words[0])}")
    if not shape.header and shape.delimiter == "," and len(shape.rows) > 3:
        first, *rest = shape.rows
        if first[2:] and first_row.is_numbering([row[0] for row in shape.rows]):
            notices.append(
                "column 1 counts the rows, as a pandas index does, but is read as an end"
            )
        elif first in (["0", "1"], ["0", "1", "2"]) and any(row[:2] == first[:2] for row in rest):
            notices.append("the first edge is repeated, and may be pandas' header (--header)")
    if shape.header and shape.delimiter != SPACES:
        row = rb"(?m)^[#%%][^\s#%%].*%b.*" % re.escape(shape.delimiter.encode())
        if skipped := re.search(row, sample):
            notices.append(f"rows such as {shown(skipped[0])} are skipped as comments")
    if not all(is_number(row[end]) for row in shape.rows for end in shape.ends if row[end:]):
        notices += _similar_ids(shape, whole)
    return notices


def _similar_ids(shape: Shape, text: bytes) -> list[str]:
    if not (fields := edge_table.readable_fields(shape, text)):
        return []
    seen: dict[str, str] = {}
    for name in map(fields.word, np.unique(fields.codes[:, list(shape.ends)])[::-1].tolist()):
        other = seen.setdefault(folded(name), name)
        if other != name:
            pair = f"{shown(other)} and {shown(name)}"
            return [f"{pair} differ only in case or Unicode normalization, but are two vertices"]
    return []


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    settings = layout.settings
    tail, head = settings["ends"]
    fields = edge_table.fields_of(
        text, settings["lines_before"], settings["delimiter"], (tail, head)
    )

    def refuse(rows: Any, fault: str) -> None:
        if rows.any():
            before, delimiter = settings["lines_before"], settings["delimiter"]
            lines = edge_table.edge_lines(text, before, delimiter)
            number, line = next(islice(lines, int(rows.argmax()), None), (before + 1, b""))
            place = f"line {number}, {shown(line)}," if layout.is_whole_file else shown(line)
            raise InputError(f"{place} {fault}")

    if len(fields.codes) and fields.codes.min() < 0:
        is_empty = (fields.codes[:, [tail, head]] == MISSING).any(axis=1)
        refuse(is_empty, "has an empty cell for one of its ends")
    if not settings["columns"] and len(fields.codes):
        _check_unnamed_columns(fields, settings, refuse)
    if settings.get("repeats_header"):
        repeats = edge_table.header_rows(fields, settings["columns"], (tail, head)).all(axis=1)
        fields = replace(fields, codes=fields.codes[~repeats])
    if not len(fields.codes):
        raise InputError("there are no edges")
    if "mixed" in settings and settings["directed"] is not False and not settings.get("bipartite"):
        fields = _with_opposites(fields, settings["mixed"], tail, head)
    limits.check_graph(0, len(fields.codes))
    codes = fields.codes[:, :2] if (tail, head) == (0, 1) else fields.codes[:, [tail, head]]
    has_name = settings.get("graph", fields.width) < fields.width
    name = fields.word(int(fields.codes[0, settings["graph"]])) if has_name else ""
    if settings.get("bipartite"):
        # As graphs of loops, the two columns are numbered like any other ends.
        rows, columns = (_numbered(codes[:, [at, at]], fields, text) for at in (0, 1))
        ends = np.column_stack([rows.ends[:, 0], columns.ends[:, 0] + len(rows.ids)])
        ids = attributes.sided_ids(rows.vertices, columns.vertices)
        record = attributes.bipartite(ids, len(rows.ids), ends, _attributes(fields, settings))
        return replace(record, name=name)
    graph = replace(_numbered(codes, fields, text), directed=settings["stated_directed"])
    if size := settings.get("vertices"):
        limits.check_graph(size, len(graph.ends))
        taken = graph.vertices
        isolated = islice(attributes.unused_ids(set(taken), 1), max(size - len(taken), 0))
        graph = replace(graph, ids=(*taken, *isolated))
    return Attributed(graph, edge=_attributes(fields, settings), name=name)


def _with_opposites(fields: Fields, column: int, tail: int, head: int) -> Fields:
    """Among arcs, an edge that ``column`` calls undirected is two opposite ones."""
    kinds, codes = fields.values(column, str.lower)
    is_undirected = np.array([kind == "undirected" for kind in kinds])[codes]
    opposites = fields.codes[is_undirected & (fields.codes[:, tail] != fields.codes[:, head])]
    opposites[:, [tail, head]] = opposites[:, [head, tail]]
    return replace(fields, codes=np.concatenate([fields.codes, opposites]))


def _numbered(codes: Ints, fields: Fields, text: bytes) -> Graph:
    """The graph whose ends have these codes."""
    graph = Graph.from_edges(codes)
    if codes.min() >= 0:
        return graph
    words = [fields.word(code) for code in graph.vertices]
    _check_ids(words, text)
    return _with_own_ids(graph, words)


def _check_ids(words: list[str], text: bytes) -> None:
    """Refuse ids such as hashtags, if some of their edges may have been taken for comments."""
    if any(word == "{}" or (word.startswith("{'") and "':" in word) for word in words):
        raise InputError("NetworkX's multiline adjacency lists are not read; write an edge list")
    for mark in edge_table.COMMENTS:
        word = next((word for word in words if word.startswith(mark)), None)
        if word and re.search(rb"(?m)^[ \t]*%b[^\s#%%]" % mark.encode(), text):
            raise InputError(
                f"the vertex {shown(word)} opens with {mark!r}, and so do lines that would be "
                "skipped as comments; put such ids in double quotes"
            )


def _check_unnamed_columns(
    fields: Fields, settings: dict[str, Any], refuse: Callable[[Any, str], None]
) -> None:
    """Refuse other kinds of table, whose first columns would be misread as a smaller graph."""
    width = fields.width
    # NetworkX writes ids bare, a tuple too, and then the edge's dictionary.
    first = fields.word(int(fields.codes[0, 0]))
    has_dictionary = settings["delimiter"] == SPACES and any(w[:1] == b"{" for w in fields.words)
    if (width > 2 and first.startswith("(") and ")" not in first) or (width > 3 and has_dictionary):
        raise InputError("the vertex ids have spaces; separate the columns with tabs")
    if width > 3:
        is_short = fields.codes[:, -1] == MISSING
        refuse(
            is_short if 2 * is_short.sum() <= len(is_short) else ~is_short,
            "shows that the lines differ in length; for an adjacency list, pass --format adjlist",
        )
    sample = [list(map(fields.word, row)) for row in fields.codes[: width + 1].tolist()]
    if _is_like_a_matrix(sample) and not settings.keys() & {"edge_label", "any_width"}:
        raise InputError(
            f"there are {width} columns and no header, as in an adjacency matrix; pass --format "
            "matrix if it is one, or --format edgelist if each line is an edge"
        )


def _is_like_a_matrix(rows: list[list[str]]) -> bool:
    width = max(map(len, rows), default=0)
    if len(rows) == width == 3:
        return all(typed(cell) in (0, 1) for row in rows for cell in row)
    has_dictionary = any(cell.startswith("{") for row in rows for cell in row)
    return (len(rows) == width > 3 or width > _MOST_UNNAMED) and not has_dictionary


def _with_own_ids(graph: Graph, words: list[str]) -> Graph:
    """``graph`` with these ids: integers if all are, also where they were written as reals."""
    numbers = [number for number in map(_integer, words) if number is not None]
    if len(numbers) < len(words):
        return replace(graph, ids=tuple(words))
    positions = {number: place for place, number in enumerate(sorted(set(numbers)))}
    old_to_new = frozen_ints([positions[number] for number in numbers])
    return replace(graph, ids=tuple(positions), ends=frozen_ints(old_to_new[graph.ends], 2))


def _integer(word: str) -> int | None:
    if isinstance(plain := vertex_id(word), int):
        return plain
    if _AS_REAL.fullmatch(word) and float(word).is_integer() and abs(float(word)) < 2**53:
        return int(float(word))
    return None


def _attributes(fields: Fields, settings: dict[str, Any]) -> dict[str, Values]:
    header = settings["columns"]
    if fields.width == 3 and any(word.startswith(b"{") for word in fields.words):
        table, codes = fields.values(2, _dictionary)
        found = attributes.by_attribute(list(table))
        return {name: Values(values.table, codes) for name, values in found.items()}
    names = [*header, *["", "", "weight"][len(header) :], *[""] * fields.width][: fields.width]
    convert = partial(edge_table.cell_value, delimiter=settings["delimiter"])
    return {
        name: fields.values(column, convert)
        for column, name in enumerate(distinct_names(names))
        if column not in settings["ends"]
    }


def _dictionary(word: str) -> dict[str, Any]:
    """An edge's attributes as NetworkX writes them."""
    word = re.sub(r"\bnp\.\w+\(([^()]*)\)", r"\1", word)
    try:
        found = ast.literal_eval(word or "{}") if len(word) < 10_000 else None
    except (ValueError, SyntaxError, TypeError, MemoryError):
        found = None
    if not isinstance(found, dict):
        raise InputError(f"{shown(word)} is not a dictionary of attributes")
    return {str(name): value for name, value in found.items()}


FORMAT = Format(
    scan,
    attributes.parse_with(_read),
    recognition=Recognition(
        Trust.UNLESS_OPENING, _evidence, in_tables=True, was_fallback=True, check_guess=_check_guess
    ),
    has_rows_and_columns=True,
    copying=COPYING,
    was_misread=lambda text: True,
)
