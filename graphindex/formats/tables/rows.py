"""Delimited text: where a row ends, and what its cells are.

The standard ``csv`` module is not used to read, as it gives neither a row's own text nor a way back
once an unclosed quote has swallowed the rows after it.
"""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import IO, Any, NamedTuple

from graphindex.errors import InputError
from graphindex.formats.base import Layout, ReadOptions, Records
from graphindex.formats.format import Cells, Copying
from graphindex.formats.text import SAMPLE_BYTES, Text, split_lines

SPACES = " "  # as a delimiter: any run of white space
MAX_CELL_LINES = 2000
SAMPLE_ROWS = 100

_QUOTED = r'"((?>[^"]++|"")*+)"'
_CXSMILES = r" *+[^\s{0}]++ \|(?=[^|]*[:$(])[^|]*+\| *+"  # may hold the delimiter {0}, unquoted
_WORD = re.compile(rf"{_QUOTED}(?!\S)|(\S++(?: \|[^|]*+\|(?!\S))?)")  # CXSMILES is one word
_SEPARATOR_LINE = re.compile(rb'(?i)\s*"?sep=([!-~\t])"?[,;\t ]*\n')


class Row(NamedTuple):
    """A row of a sample, and the lines that it spans."""

    cells: list[str]
    first_line: int
    last_line: int


def stated_delimiter(text: Text, options: ReadOptions) -> str | None:
    """The delimiter that the user gives, or the file's ``sep=`` line."""
    if options.delimiter is None:
        found = _SEPARATOR_LINE.match(text.head)
        return found[1].decode() if found else None
    delimiter = {"tab": "\t", "\\t": "\t", "space": SPACES}.get(
        options.delimiter, options.delimiter
    )
    if len(delimiter) != 1 or not delimiter.isascii() or delimiter in '"\n\r':
        raise InputError(f"--delimiter takes one character, 'tab' or 'space', not {delimiter!r}")
    return delimiter


def cells(row: str, delimiter: str) -> list[str]:
    """A row's cells, unpadded. A quote that does not enclose a whole cell is just text.

    >>> cells('CCO, "ethanol, dry" ,5" vial', ",")
    ['CCO', 'ethanol, dry', '5" vial']
    """
    if delimiter == SPACES:
        if '"' not in row and " |" not in row:
            return row.split()
        pairs = _WORD.findall(row)
    elif '"' in row or " |" in row:
        pairs = _cell_pattern(delimiter).findall(delimiter + row)
    else:
        return [cell.strip() for cell in row.split(delimiter)]
    return [(plain or quoted.replace('""', '"')).strip() for quoted, plain in pairs]


@cache
def _cell_pattern(delimiter: str) -> re.Pattern[str]:
    mark = re.escape(delimiter)
    plain = rf"{_CXSMILES.format(mark)}(?={mark}|\Z)|[^{mark}]*+"
    return re.compile(rf"{mark}(?: *+{_QUOTED} *+(?={mark}|\Z)|({plain}))")


def to_cells(layout: Layout, texts: Iterator[bytes]) -> Cells:
    """The cells of a table's records, or of the one record that it is."""
    delimiter = layout.settings["delimiter"]
    top, names = layout.header.encode(), layout.settings.get("columns", [])
    if layout.is_whole_file:
        *above, whole = b"".join(texts).split(b"\n", layout.settings.get("lines_before", 0))
        top = b"".join(line + b"\n" for line in above)
        texts = _rows_in(re.sub(rb"(?m)^[ \t]*[#%].*", b"", whole) + b"\n", delimiter)
        names = names if len(above) == 1 else []  # what else stands above may state a direction
    elif "graph" in layout.settings:  # a record is the rows of one graph
        texts = (row for text in texts for row in text.split(b"\n"))
    return Cells(
        [cells(row.decode(), delimiter) for row in _rows_in(top, delimiter)],
        names,
        (cells(row.decode(), delimiter) for row in texts),
    )


def _rows_in(block: bytes, delimiter: str) -> Iterator[bytes]:
    return (row for batch in split_rows(iter([block]), 1, delimiter) for row in batch.texts)


def write_cells(
    delimiter: str, rows: Iterable[Iterable[str]], stream: IO[bytes], quotes_all: bool = False
) -> None:
    """Write rows as delimited text."""
    out = io.TextIOWrapper(stream, "utf-8", "replace", newline="")
    quoting: Any = csv.QUOTE_ALL if quotes_all else csv.QUOTE_MINIMAL
    try:
        csv.writer(out, delimiter=delimiter, quoting=quoting).writerows(rows)
    finally:
        out.detach()


def sample_rows(text: Text, delimiter: str, comments: str = "") -> list[Row]:
    """The first rows, left unread, without blank ones and those that open with a comment sign."""
    lines = text.head[: 4 * SAMPLE_BYTES].split(b"\n", 4 * SAMPLE_ROWS)
    signs = tuple(sign.encode() for sign in comments)
    block = b"".join(
        b"\n" if line.lstrip().startswith(signs) else line + b"\n" for line in lines[:-1] or lines
    )
    batch = next(split_rows(iter([block]), text.line, delimiter))
    rows = [
        Row(cells(row.decode(errors="replace"), delimiter), line, line + row.count(b"\n"))
        for line, row in zip(batch.lines[:SAMPLE_ROWS], batch.texts, strict=False)
        if not _SEPARATOR_LINE.fullmatch(row + b"\n")
    ]
    return [row for row in rows if row.cells]


def split_rows(
    blocks: Iterator[bytes],
    line: int,
    delimiter: str,
    is_row: Callable[[bytes], bool] = lambda line: False,
) -> Iterator[Records]:
    """The rows that are not blank. ``is_row`` tells a line that is a record in its own right."""
    mark = re.escape(delimiter)
    blank = rf'(?>[^\S\n]|""|\xc2\xa0|{mark})*+'.encode()
    cell = rf'(?: *+{_QUOTED} *+|(?! *")[^{mark}]*+)'
    is_blank = re.compile(blank).fullmatch
    is_closed = re.compile(rf"(?>{cell}{mark})*+{cell}".encode()).fullmatch
    is_open = re.compile(rf'(?>{cell}{mark})*+ *+"(?>[^"]++|"")*+'.encode()).fullmatch

    def closing(lines: list[bytes], first: int) -> tuple[int, bool]:
        """Where the search for an open quote's end stops, and whether the row ends there."""
        for last in range(first + 1, first + MAX_CELL_LINES):
            if last == len(lines):
                lines += next(blocks, b"").split(b"\n")[:-1]
                if last == len(lines):
                    break
            if b'"' in lines[last] and not is_open(b'"' + lines[last]):
                inner = [text for text in lines[first + 1 : last] if text.strip()]
                swallows_rows = (inner and all(map(is_row, inner))) or (
                    is_row(lines[first]) and is_row(lines[last])
                )
                return last, bool(is_closed(b'"' + lines[last])) and not swallows_rows
        return last, False

    for block in blocks:
        if b'"' not in block or delimiter == SPACES:
            yield split_lines(block, line, blank)
            line += block.count(b"\n")
            continue
        lines = block.split(b"\n")[:-1]
        texts, numbers = [], []
        first = searched = 0  # no line is searched twice
        while first < len(lines):
            row, last = lines[first], first
            if first >= searched and b'"' in row and is_open(row):
                searched, is_found = closing(lines, first)
                last = searched if is_found else first
            if not is_blank(row):
                texts.append(b"\n".join(lines[first : last + 1]))
                numbers.append(line + first)
            first = last + 1
            if first == len(lines) or first >= 10_000:
                yield Records(texts, numbers)
                del lines[:first]
                texts, numbers = [], []
                line, searched, first = line + first, searched - first, 0


# For every format whose records are the rows of a table, or the table as a whole.
COPYING = Copying(
    kind=lambda layout: [layout.settings.get(key) for key in ("delimiter", "columns", "structure")],
    kin=("csv", "tsv", "excel", "parquet"),
    to_cells=to_cells,
)
