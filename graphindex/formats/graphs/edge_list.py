"""Edge lists: two vertices on each line and perhaps a weight, under any comments or header."""

from __future__ import annotations

import ast
import re
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Scan, shown
from graphindex.formats.format import Evidence, Format, Recognition, Trust
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Values
from graphindex.formats.graphs.fields import MISSING, Fields, typed, vertex_id
from graphindex.formats.molecules.columns import distinct_names, is_number
from graphindex.formats.tables.rows import COPYING, SPACES, sample_rows, stated_delimiter
from graphindex.formats.text import Text
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph

_TAIL = re.compile(r"(?:source|src|from|tail|start)(?:node)?(?:id)?|(?:node|vertex|id)[1a]|u")
_HEAD = re.compile(
    r"(?:target|tgt|dst|dest|destination|to|head|end)(?:node)?(?:id)?|(?:node|vertex|id)[2b]|v"
)
_OTHER_DELIMITER = re.compile(r"[\t,;]| \d+$")
# As NumPy and pandas write integers. "1.000" may be a thousand, and "2E5" a name.
_AS_REAL = re.compile(r"-?[0-9]+(?:\.(?!000$)0+|(?:\.[0-9]+)?[eE][-+][0-9]+)")
_SPACED_CELL = re.compile(rb"(?m)^(?=.*\t)[^#%\n]*?(?:[^\s\d#%] ++[^\s#]|\d ++[^\s\d#])")
_COMMENTS = "#%"
_MOST_UNNAMED = 4  # columns: the ends, a weight and a time, as KONECT and SNAP have them


class _Shape(NamedTuple):
    delimiter: str
    header: list[str]  # empty if there is none
    ends: tuple[int, int]  # the columns of tail and head
    lines_before: int
    rows: list[list[str]]  # a sample
    is_named: bool  # whether the header has known words for the ends
    or_spaces: bool  # whether the sample has tabs, but splits the same way at spaces


def _shape(text: Text, options: ReadOptions) -> _Shape:
    stated = stated_delimiter(text, options)
    samples = {mark: sample_rows(text, mark, _COMMENTS) for mark in stated or "\t;, |"}

    def merit(mark: str) -> tuple[int, int]:
        """How many rows split in two at least, and how many of those show no other delimiter."""
        rows = [
            row.cells for row in samples[mark] if any(row.cells[1:]) and "{" not in row.cells[0]
        ]
        return len(rows), sum(not any(map(_OTHER_DELIMITER.search, row[:2])) for row in rows)

    delimiter = max(samples, key=merit)
    or_spaces = delimiter == "\t" and samples.get(SPACES) == samples["\t"]
    lines = [row.first_line for row in samples[delimiter]]
    rows = [row.cells for row in samples[delimiter]]
    for index, row in enumerate(rows[:10]):
        above, below = rows[:index], rows[index + 1 :]
        if any(len(other) == len(row) > 1 and all(other[:2]) for other in above):
            break  # that was an edge, not a title
        ends = _named_ends(row, below)
        if ends or (len(row) > 1 and all(row[:2]) and _heads_numbers(row, below)):
            return _Shape(
                delimiter, row, ends or (0, 1), lines[index], below, bool(ends), or_spaces
            )
    start = next((index for index, row in enumerate(rows) if not _is_title(row)), 0)
    if not all(is_number(row[0]) for row in rows[start:]):
        start = 0  # among named vertices, a lone word may be a broken edge
    lines_before = lines[start] - 1 if lines else 0
    return _Shape(delimiter, [], (0, 1), lines_before, rows[start:], False, or_spaces)


def _is_title(row: list[str]) -> bool:
    return not any(row[1:]) and not re.search(r"^[\d\W]", row[0])


def _named_ends(row: list[str], below: list[list[str]]) -> tuple[int, int] | None:
    words = [re.sub(r"[\W_]", "", cell.lower()) for cell in row]
    tails = [column for column, word in enumerate(words) if _TAIL.fullmatch(word)]
    heads = [column for column, word in enumerate(words) if _HEAD.fullmatch(word)]
    if not tails or not heads or any(map(is_number, row)):
        return None
    tail, head = tails[0], heads[0]
    # Among vertices such as "node7" or "w", these words are vertices too.
    shapes = {_shape_of(cell) for other in below for cell in other[tail : head + 1]}
    return None if shapes & {_shape_of(row[tail]), _shape_of(row[head])} else (tail, head)


def _shape_of(word: str) -> str:
    """A word without the number or lone letter that ends it."""
    return re.sub(r"(?<=\D)\d+$|(?<![a-z])[a-z]$|(?<![A-Z])[A-Z]$", "?", word)


def _heads_numbers(row: list[str], below: list[list[str]]) -> bool:
    """Whether a row of words stands above a column of numbers."""
    if len(below) < 2 or any(map(is_number, row)):
        return False
    columns = list(zip(*below, strict=False))[: len(row)]
    return any(all(map(is_number, column)) for column in columns)


def _is_stated_directed(shape: _Shape, comments: bytes) -> bool:
    """As SNAP and KONECT say it in a comment, or Gephi in a column."""
    if stated := re.search(rb"(?m)^[#%].*?\b(undirected|directed|asym|sym)\b", comments):
        return stated[1] in (b"directed", b"asym")
    if "Type" not in shape.header:
        return False
    column = shape.header.index("Type")
    return any(row[column : column + 1] == ["Directed"] for row in shape.rows)


def _evidence(text: Text, options: ReadOptions) -> Evidence:
    shape = _shape(text, options)
    if shape.is_named:
        return Evidence.HEADED
    return Evidence.POSSIBLE if _are_edges(shape) else Evidence.NONE


def _are_edges(shape: _Shape) -> bool:
    """Whether the first rows are pairs of numbers, bare pairs of words, or words that chain."""
    pairs = [row[:2] for row in shape.rows if len(row) > 1]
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


def _scan(text: Text, options: ReadOptions) -> Scan:
    shape = _shape(text, options)
    top = b"\n".join(text.head.split(b"\n", shape.lines_before)[:-1]).lower()
    if re.match(rb"% *bip\b", top):
        raise InputError("KONECT's bipartite lists number each side from 1; give them distinct ids")
    sample = b"\n".join(text.head.split(b"\n", shape.lines_before + 200)[:-1])
    whole = text.whole()
    if shape.or_spaces and not _has_spaced_cell(whole, len(top)):
        shape = shape._replace(delimiter=SPACES)  # so that a line may have a space for the tab
    layout = attributes.layout_for(
        "edgelist",
        options,
        whole_file=True,
        delimiter=shape.delimiter,
        columns=shape.header,
        ends=list(shape.ends),
        lines_before=shape.lines_before,
        stated_directed=_is_stated_directed(shape, top),
    )
    scan = attributes.scan_with_notice(_read, layout, attributes.whole_file(whole), options, sample)
    header = f"the header is on line {shape.lines_before}" if shape.header else "no header"
    notices = [f"an edge list, {header}; {notice}" for notice in scan.notices]
    for number, column in enumerate(zip(*shape.rows, strict=False), 1):
        words = [cell for cell in column if cell and not is_number(cell)]
        if words and any(map(is_number, column)):
            notices.append(f"column {number} has numbers, and text such as {shown(words[0])}")
    if shape.header and shape.delimiter != SPACES:
        row = rb"(?m)^[#%%][^\s#%%].*%b.*" % re.escape(shape.delimiter.encode())
        if skipped := re.search(row, sample[len(top) :]):
            notices.append(f"rows such as {shown(skipped[0])} are skipped as comments")
    return replace(scan, notices=notices)


def _has_spaced_cell(text: bytes, start: int) -> bool:
    """Whether a line with tabs has a cell such as ``New York``. Most files have no space at all."""
    space = text.find(b" ", start)
    return space >= 0 and bool(_SPACED_CELL.search(text, text.rfind(b"\n", 0, space) + 1))


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    settings = layout.settings
    tail, head = settings["ends"]
    start = 0
    for _ in range(settings["lines_before"]):
        start = text.find(b"\n", start) + 1 or len(text)
    fields = Fields.read(
        text, "an edge", max(tail, head) + 1, start, settings["delimiter"], _COMMENTS.encode()
    )
    if not len(fields.codes):
        raise InputError("there are no edges")
    limits.check_graph(0, len(fields.codes))
    codes = fields.codes[:, :2] if (tail, head) == (0, 1) else fields.codes[:, [tail, head]]
    graph = Graph.from_edges(codes, directed=settings["stated_directed"])
    if codes.min() < 0:
        words = [fields.word(code) for code in graph.vertices]
        _check_ids(words, text)
        graph = _with_own_ids(graph, words)
    if not settings["columns"]:
        _check_unnamed_columns(fields, settings)
    return Attributed(graph, edge=_attributes(fields, settings))


def _check_ids(words: list[str], text: bytes) -> None:
    """Refuse ids such as hashtags, if some of their edges may have been taken for comments."""
    for mark in _COMMENTS:
        word = next((word for word in words if word.startswith(mark)), None)
        if word and re.search(rb"(?m)^[ \t]*%b[^\s#%%]" % mark.encode(), text):
            raise InputError(
                f"the vertex {shown(word)} opens with {mark!r}, and so do lines that would be "
                "skipped as comments; put such ids in double quotes"
            )


def _check_unnamed_columns(fields: Fields, settings: dict[str, Any]) -> None:
    """Refuse other kinds of table, whose first columns would pass for a smaller graph."""
    rows, width = fields.codes.shape
    # NetworkX writes ids bare, a tuple too, and then the edge's dictionary.
    first = fields.word(int(fields.codes[0, 0]))
    has_dictionary = settings["delimiter"] == SPACES and any(w[:1] == b"{" for w in fields.words)
    if (width > 2 and first.startswith("(") and ")" not in first) or (width > 3 and has_dictionary):
        raise InputError("the vertex ids have spaces; separate the columns with tabs")
    if width > 3 and np.any(fields.codes[:, -1] == MISSING):
        raise InputError("the lines differ in length, as in an adjacency list; give an edge a line")
    is_matrix = rows == width > 3 or (
        rows == width == 3
        and all(value in (0, 1) for column in range(3) for value in fields.values(column).table)
    )
    if (is_matrix or width > _MOST_UNNAMED) and "edge_label" not in settings:
        raise InputError(
            f"there are {width} columns and no header, as in an adjacency matrix; if each line is "
            "an edge, pass --edge-label weight (the third column) or --edge-label none"
        )


def _with_own_ids(graph: Graph, words: list[str]) -> Graph:
    """``graph`` with these ids: integers if all are, also where they were written as reals."""
    if "" in words:
        raise InputError("an edge has an empty cell for one of its ends")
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

    def convert(word: str) -> Any:
        has_decimal_comma = settings["delimiter"] != "," and is_number(word)
        return typed(word.replace(",", ".") if has_decimal_comma else word)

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
    _scan,
    attributes.parse_with(_read),
    recognition=Recognition(Trust.UNLESS_OPENING, _evidence, in_tables=True, was_fallback=True),
    copying=COPYING,
    was_misread=lambda text: True,
)
