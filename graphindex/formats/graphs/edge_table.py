"""What an edge list looks like: its delimiter, the lines above its edges, and its columns."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import ReadOptions
from graphindex.formats.graphs import first_row
from graphindex.formats.graphs.fields import Fields, typed
from graphindex.formats.graphs.first_row import Row
from graphindex.formats.molecules.columns import is_number
from graphindex.formats.tables.rows import SPACES, cells, sample_rows, stated_delimiter
from graphindex.formats.text import Text

COMMENTS = "#%"
_OTHER_DELIMITER = re.compile(r"[\t,;]| \d+$")
_SPACED_CELL = re.compile(rb"(?m)^(?=.*\t)[^#%\n]*?(?:[^\s\d#%] ++[^\s#]|\d ++[^\s\d#])")


@dataclass(frozen=True)
class Shape:
    """The outcome of a look at the first rows, which ``confirmed`` checks against all."""

    delimiter: str
    or_spaces: bool  # whether the sample has tabs, but splits the same way at spaces
    rows: list[Row]  # a sample of the edges
    lines: list[int]  # where each stands
    lines_before: int
    header: tuple[str, ...] = ()
    ends: tuple[int, int] = (0, 1)  # the columns of tail and head
    is_named: bool = False  # whether the header has known words for the ends
    has_twins: bool = False  # whether twin words are all that shows it to be a header
    is_repeated: bool = False  # whether the header comes again, as in files that were joined
    counts: str = ""  # what a line of counts says, for a notice
    vertices: int | None = None  # their number, if the counts imply isolated ones

    def without(self, rows: int) -> Shape:
        """The shape, if the first rows of the sample are no edges."""
        rest, lines = self.rows[rows:], self.lines[rows:]
        return replace(self, rows=rest, lines=lines, lines_before=self.lines[rows - 1])


def survey(text: Text, options: ReadOptions) -> Shape:
    """The shape that the first rows suggest."""
    stated = stated_delimiter(text, options)
    samples = {mark: sample_rows(text, mark, COMMENTS) for mark in stated or "\t;, |"}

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
    shape = Shape(delimiter, or_spaces, rows, lines, 0)
    if options.header is not False:
        headed = _headed(shape, bool(options.header))
        if not (headed and headed.is_named):
            headed = _headed_by_comment(shape, text) or headed
        if headed:
            return headed
    start = next((index for index, row in enumerate(rows) if not _is_title(row)), 0)
    if not all(is_number(row[0]) for row in rows[start:]):
        start = 0  # among named vertices, a lone word may be a broken edge
    before = lines[start] - 1 if lines else 0
    return replace(shape, rows=rows[start:], lines=lines[start:], lines_before=before)


def _is_title(row: Row) -> bool:
    return not any(row[1:]) and not re.search(r"^[\d\W]", row[0])


def _headed(shape: Shape, is_stated: bool) -> Shape | None:
    """The shape with a header, if the sample shows one or the user says that there is one."""
    for index, row in enumerate(shape.rows[:10]):
        above, below = shape.rows[:index], shape.rows[index + 1 :]
        if any(len(other) == len(row) > 1 and all(other[:2]) for other in above):
            break  # that was an edge, not a title
        row = first_row.over_row_names(row, below)
        headed = replace(shape.without(index + 1), header=tuple(row))
        if shape.delimiter == "," and first_row.heads_series(row, below):
            ends = first_row.named_ends(row[:2], [])
            return replace(headed, ends=ends or (0, 1), is_named=bool(ends))
        if ends := first_row.named_ends(row, [] if is_stated else below):
            return replace(headed, ends=ends, is_named=True)
        if first_row.is_default_header(row, below) and not (is_stated and row[0]):
            first = int(not row[0])
            names = (("",) * first + ("source", "target", "weight"))[: len(row)]
            return replace(headed, header=names, ends=(first, first + 1), has_twins=True)
        twins = first_row.twin_ends(row, below)
        if first_row.heads_numbers(row, below):
            return replace(headed, ends=twins or first_row.unnamed_ends(row, below))
        if twins:
            return replace(headed, ends=twins, has_twins=True)
    start = next((index for index, row in enumerate(shape.rows) if not _is_title(row)), None)
    if not is_stated or start is None or first_row.counts_in(shape.rows[start:]):
        return None
    header, rest = shape.rows[start], shape.without(start + 1)
    return replace(rest, header=tuple(header), ends=first_row.unnamed_ends(header, rest.rows))


def _headed_by_comment(shape: Shape, text: Text) -> Shape | None:
    """The shape, if the comment just above the first edge names columns that need a name.

    Up to four columns are ends, a weight and a time, unless the comment shows otherwise.
    """
    if not shape.rows or (number := shape.lines[0] - 1) < 1:
        return None
    line = text.head.split(b"\n", number)[number - 1].decode(errors="replace").strip()
    row = cells(line.lstrip(COMMENTS + " "), shape.delimiter)
    if not line.startswith(tuple(COMMENTS)) or len(row) != len(shape.rows[0]):
        return None
    if not (ends := first_row.commented_ends(row)):
        return None
    is_third_an_id = row[2].startswith(row[0]) and len(row[0]) > 1
    if (
        ends == (0, 1)
        and len(row) <= 4
        and not len(shape.rows) == len(row) == 4
        and not is_third_an_id
    ):
        return None
    return replace(shape, header=tuple(row), ends=ends, is_named=True, lines_before=number)


def fields_of(text: bytes, lines_before: int, delimiter: str, ends: tuple[int, int]) -> Fields:
    """The fields of every edge."""
    start = _offset(text, lines_before)
    return Fields.read(text, "an edge", max(ends) + 1, start, delimiter, COMMENTS.encode())


def cell_value(cell: str, delimiter: str) -> int | float | str | None:
    """A cell as a label. Unless commas separate the cells, a comma may be a decimal mark."""
    return typed(cell.replace(",", ".") if delimiter != "," and is_number(cell) else cell)


def edge_lines(text: bytes, lines_before: int, delimiter: str) -> Iterator[tuple[int, bytes]]:
    """The lines that ``fields_of`` makes rows of, with their numbers."""
    blank = b' \t"' + delimiter.encode()
    for number, line in islice(enumerate(text.split(b"\n"), 1), lines_before, None):
        if line.strip(blank) and line.lstrip()[:1] not in COMMENTS.encode():
            yield number, line


def _offset(text: bytes, lines: int) -> int:
    start = 0
    for _ in range(lines):
        start = text.find(b"\n", start) + 1 or len(text)
    return start


def confirmed(shape: Shape, text: bytes, header: bool | None) -> Shape:
    """The shape, checked against the whole text. ``header`` is the user's option."""
    if shape.or_spaces and not _has_spaced_cell(text, _offset(text, shape.lines_before) - 1):
        shape = replace(shape, delimiter=SPACES)  # so that a line may have a space for the tab
    if header is False or not shape.rows:
        return shape
    if shape.header:
        return _with_header_checked(shape, text, bool(header))
    if counts := first_row.counts_in(shape.rows):
        return _with_counts(shape, text, counts, bool(header))
    _check_first_edge(shape, text)
    return shape


def _has_spaced_cell(text: bytes, start: int) -> bool:
    """Whether a line with tabs has a cell such as ``New York``. Most files have no space at all."""
    space = text.find(b" ", max(start, 0))
    return space >= 0 and bool(_SPACED_CELL.search(text, text.rfind(b"\n", 0, space) + 1))


def readable_fields(shape: Shape, text: bytes) -> Fields | None:
    """The fields of every edge, if there are any and no line is at fault."""
    try:
        fields = fields_of(text, shape.lines_before, shape.delimiter, shape.ends)
    except InputError:
        return None  # parsing reports it
    return fields if len(fields.codes) else None


def header_rows(fields: Fields, header: list[str], ends: tuple[int, int]) -> np.ndarray:
    """For each edge and each of its two ends, whether it is the header's word for that end."""
    found: np.ndarray = fields.codes[:, list(ends)] == [fields.code(header[end]) for end in ends]
    return found


def _with_header_checked(shape: Shape, text: bytes, is_stated: bool) -> Shape:
    row, line = list(shape.header), shape.lines_before
    words = [row[end] for end in shape.ends if row[end : end + 1] and row[end]]
    start = _offset(text, line)
    may_recur = len(words) == 2 and any(text.find(word.encode(), start) >= 0 for word in words)
    if may_recur and (fields := readable_fields(shape, text)):
        repeats = header_rows(fields, row, shape.ends).all(axis=1)
        vertices = fields.codes[~repeats][:, list(shape.ends)]
        again = [word for word in words if fields.code(word) in vertices]
        if again and not is_stated:
            if not shape.has_twins or shape.ends != (0, 1):
                first_row.refuse(row, line, "a header", f"{again[0]!r} is a vertex too")
            rows, lines = [row, *shape.rows], [line, *shape.lines]
            return Shape(shape.delimiter, shape.or_spaces, rows, lines, line - 1)
        shape = replace(shape, is_repeated=bool(repeats.any()) and not again)
    if shape.has_twins and not is_stated and first_row.among_symbols(words, shape.rows):
        first_row.refuse(row, line, "a header", "its words are a pair, but look like the vertices")
    return shape


def _with_counts(shape: Shape, text: bytes, counts: first_row.Counts, is_stated: bool) -> Shape:
    below = shape.without(counts.rows)
    is_too_few = counts.vertices < len({cell for row in below.rows for cell in row[:2]})
    if is_too_few and counts.edges is not None and not is_stated:
        return shape  # as for most files, whose text need not be searched
    fields = readable_fields(below, text)
    if fields is None:
        return below if is_stated else shape
    rest = first_row.Rest(fields)
    if not is_stated and not rest.are_counted_by(counts, shape.rows[0], shape.lines[0]):
        return shape
    has_isolated = counts.vertices > rest.vertices and rest.has_edges(counts)
    vertices = counts.vertices if has_isolated else rest.vertices
    return replace(
        below,
        counts=f"{vertices:,} vertices and {rest.edges:,} edges",
        vertices=vertices if has_isolated else None,
    )


def _check_first_edge(shape: Shape, text: bytes) -> None:
    """Refuse a first row of words that has nothing in common with the rest."""
    row, below = shape.rows[0], shape.without(1)
    seen = {cell for other in below.rows for cell in other}
    if len(row) < 2 or any(
        cell in seen or is_number(cell) or cell[:1] == "{" for cell in row if cell
    ):
        return
    if first_row.is_in_series(row, shape.ends, below.rows) or not (
        fields := readable_fields(below, text)
    ):
        return
    if not any(cell.encode() in fields.words for cell in row if cell):
        first_row.refuse(row, shape.lines[0], "a header", "its words never occur again")
