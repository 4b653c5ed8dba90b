"""Matrices as text, with or without names for their rows and columns.

A square one is an adjacency matrix. Any other is a bipartite graph of its rows and columns.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Records, Scan, shown
from graphindex.formats.format import Cells, Evidence, Format, Recognition
from graphindex.formats.graphs import attributes, first_row
from graphindex.formats.graphs.arrays import from_matrix
from graphindex.formats.graphs.attributes import Attributed
from graphindex.formats.graphs.fields import folded, typed, vertex_ids
from graphindex.formats.graphs.first_row import is_numbering
from graphindex.formats.molecules.columns import is_number
from graphindex.formats.tables.rows import COPYING, SPACES, cells, stated_delimiter, to_cells
from graphindex.formats.text import Text

_ROW = re.compile(rb"(?m)^(?![^\S\n]*+(?:[#%]|(?i:sep=)))(?=.*?[^\s,;]).++")
_MOST_EDGE_COLUMNS = 4  # an edge list without a header has no more

# Part of the layout: ``size`` in rows, ``column_names``, ``row_names``, and if bipartite ``width``.
_Shape = dict[str, Any]


class _Table(NamedTuple):
    matrix: Any
    rows: list[str]  # their names, if they have any
    columns: list[str]


def _rows(text: bytes, delimiter: str) -> Iterator[list[str]]:
    """The rows, without comments, titles or a lone count above them, or empty cells at the end."""
    is_above = True
    for line in _ROW.finditer(text):
        row = cells(line[0].decode(errors="replace"), delimiter)
        while row and not row[-1]:
            row.pop()
        if len(row) == 1 and re.fullmatch("[01]{4,}|0[01]{2}", row[0]):
            row = list(row[0])  # as lists of designs and regular graphs have it
        is_above = is_above and len(row) < 2
        if row and not is_above:
            yield row


def _delimiter(text: Text, options: ReadOptions) -> str:
    lines = [line[0] for line in islice(_ROW.finditer(text.head), 4)][-2:]
    marks = (mark for mark in "\t;,|" if all(mark.encode() in line for line in lines))
    return stated_delimiter(text, options) or next(marks, SPACES)


def _square(text: bytes, delimiter: str, header: bool | None) -> _Shape:
    """The shape of a square matrix, where a further row or column can only hold names."""
    rows = _rows(text, delimiter)
    top, below = next(rows, []), [(row[0], len(row)) for row in rows]
    firsts, width = [first for first, _ in below], max((size for _, size in below), default=0)
    is_headed = bool(firsts) and sorted(top[-len(firsts) :]) == sorted(firsts) == sorted({*firsts})
    if is_headed and len(top) > len(firsts) and all(map(is_number, top)):
        is_headed = len(firsts) > 3 and is_numbering(firsts)  # else a symmetric matrix's entries
    is_headed |= top[:1] == [""]  # an empty corner
    has_column_names = header
    if has_column_names is None:
        has_column_names = is_headed or len(below) == max(len(top), width)
    size = len(below) + (not has_column_names)
    has_row_names = (has_column_names and is_headed) or width == size + 1
    return {"size": size, "column_names": has_column_names, "row_names": has_row_names}


def _oblong(text: bytes, delimiter: str, header: bool | None) -> _Shape:
    """The shape of any matrix, where only words or an empty corner show that there are names."""
    rows = _rows(text, delimiter)
    top, below = next(rows, [""]), [(row[0], len(row)) for row in rows]
    is_numbered = all(map(_is_entry, top[1:]))
    # pandas puts the name of its index in the corner.
    has_corner = not top[0] or (
        is_numbered
        and not _is_entry(top[0])
        and bool(below)
        and all(_is_entry(f) for f, _ in below)
    )
    if header is None:
        header = has_corner or not is_numbered
    body = below if header else [(top[0], len(top)), *below]
    width = max((size for _, size in body), default=0)
    has_row_names = not all(_is_entry(first) for first, _ in body) or (
        header and (has_corner or len(top) == width - 1)
    )
    width = max(width, len(top)) - has_row_names
    return {"size": len(body), "column_names": header, "row_names": has_row_names, "width": width}


def _shape(text: bytes, delimiter: str, options: ReadOptions) -> _Shape:
    """Square, unless the user says otherwise or only the other reading fits."""
    oblong = _oblong(text, delimiter, options.header)
    if options.bipartite:
        return oblong
    square = _square(text, delimiter, options.header)
    if oblong["size"] == oblong["width"] or _fitted(text, delimiter, square, options.limits):
        return square
    found = _fitted(text, delimiter, oblong, options.limits)
    # Rows and columns with the same names are a square matrix that has lost some.
    is_cut = found and not is_numbering(found.rows) and {*found.rows} & {*found.columns}
    return oblong if found and not is_cut else square


def _fitted(text: bytes, delimiter: str, shape: _Shape, limits: Limits) -> _Table | None:
    try:
        return _table(text, delimiter, shape, limits)
    except InputError:
        return None


def _matrices(text: bytes, delimiter: str, options: ReadOptions) -> Records | None:
    """The paragraphs, if each is a matrix of its own and together they are no square one."""
    parts = attributes.paragraphs(text)
    heights = [len(list(islice(_rows(part, delimiter), 2))) for part in parts.texts]
    kept = [index for index, height in enumerate(heights) if height]
    if len(kept) < 2 or 1 in heights:
        return None
    if _fitted(text, delimiter, _square(text, delimiter, options.header), options.limits):
        return None
    return Records([parts.texts[index] for index in kept], [parts.lines[index] for index in kept])


def _table(text: bytes, delimiter: str, shape: _Shape, limits: Limits) -> _Table:
    size, is_square = shape["size"], "width" not in shape
    width: int = shape.get("width") or size
    limits.check("vertices", size, "the graph has {} vertices")
    limits.check("record_bytes", size * width, "the matrix has {} entries")
    rows = _rows(text, delimiter)
    columns = next(rows, [])[-width:] if shape["column_names"] else []
    is_padded = bool(columns) and shape["row_names"]  # then an empty cell is 0
    has_commas = delimiter != "," and re.search(rb"\d,\d", text)
    # A point may group thousands where commas are decimal marks, and a comma wherever it stands.
    unsure = re.compile(
        r"[-+]?(?:\d{16,}"
        + r"|[1-9]\d{0,2}\.\d{3}" * bool(has_commas)
        + r"|[1-9]\d{0,2},\d{3}" * (delimiter != ";")
        + ")"
    )
    names, entries = [], []
    for number, row in enumerate(rows, 1):
        names += [row.pop(0)] if shape["row_names"] else []
        if len(row) > width or (len(row) < width and not is_padded):
            fault = "the matrix is not square" if is_square else "the rows differ in length"
            raise InputError(f"{fault}: row {number} of {size:,} has {len(row):,} entries")
        entries.append(_numbers(row, number, is_padded, unsure))
    if not entries or len(entries) != size or len(columns) not in (0, width):
        raise InputError("there is no square matrix" if is_square else "there is no matrix")
    if is_square and names and {*names} != {*columns}:
        spelling = {folded(name): name for name in names}
        columns = [spelling.get(folded(name), name) for name in columns]
    if len({*names}) < len(names) or len({*columns}) < len(columns):
        raise InputError("the rows and the columns must have each of their names once")
    if is_square and names and columns and {*names} != {*columns}:
        raise InputError("the rows and the columns must have the same names, or pass --bipartite")
    from scipy import sparse

    places, values = (np.concatenate(parts) for parts in zip(*entries, strict=True))
    starts = np.cumsum([0, *(len(found) for found, _ in entries)])
    if is_square and names and columns:
        position = {name: place for place, name in enumerate(names)}
        places = np.array([position[name] for name in columns])[places]
    return _Table(sparse.csr_array((values, places, starts), (size, width)), names, columns)


def _numbers(
    row: list[str], number: int, is_padded: bool, unsure: re.Pattern[str]
) -> tuple[Any, Any]:
    """The places and values of a row's entries that are not 0."""
    values = {}
    for word in set(row):
        if is_number(word):
            if unsure.fullmatch(word):
                raise InputError(
                    f"the entry {shown(word)} may have a thousands mark, or too many digits"
                )
            values[word] = float(word.replace(",", "."))
        elif _is_entry(word) or (is_padded and not word):
            values[word] = word.lower() == "true"
        else:
            raise InputError(f"row {number} of the matrix has {shown(word)}, which is no number")
    entries = np.fromiter(map(values.get, row), float, len(row))
    places = np.flatnonzero(entries)
    return places, entries[places]


def _is_entry(cell: str) -> bool:
    return is_number(cell) or cell.lower() in ("true", "false")


def _comment_words(text: bytes, delimiter: str) -> list[str]:
    """The words of the last comment above the matrix."""
    comments = re.match(rb"(?>\s*+[#%](.*+))*+", text)
    return cells(((comments and comments[1]) or b"").decode(errors="replace"), delimiter)


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    shape, delimiter = layout.settings, layout.settings["delimiter"]
    if not layout.is_whole_file:  # each matrix of a collection has its own shape
        header, is_bipartite = shape["header"], "bipartite" in shape
        options = ReadOptions(limits=limits, header=header, bipartite=is_bipartite)
        shape = _shape(text, delimiter, options)
    matrix, rows, columns = _table(text, delimiter, shape, limits)
    record = from_matrix(matrix, layout, limits)
    ids: tuple[Any, ...] = ()
    if "width" not in shape:
        names = rows or columns or _comment_words(text, delimiter)
        if len(names) == len({*names}) == shape["size"] and (rows or columns or len(names) > 1):
            ids = tuple(vertex_ids(names).values())
    elif rows or columns:
        sides = zip((rows, columns), matrix.shape, strict=True)
        ids = attributes.sided_ids(*(vertex_ids(n).values() or range(size) for n, size in sides))
    return replace(record, graph=replace(record.graph, ids=ids)) if ids else record


def _evidence(text: Text, options: ReadOptions) -> Evidence:
    delimiter = _delimiter(text, options)
    sample = list(islice(_rows(text.head, delimiter), 12))
    if _is_incidence(sample) and not _is_square(text, delimiter, options):
        return Evidence.COMPLETE
    if options.bipartite:
        width = max(map(len, sample), default=0)
        is_wide = width > _MOST_EDGE_COLUMNS or (width > 2 and not sample[0][0])
        is_numbers = all(_is_entry(cell) for row in sample[1:] for cell in row[1:] if cell)
        return Evidence.LIKELY if is_wide and is_numbers else Evidence.NONE
    return _evidence_of_square(text, delimiter, options)


def _is_incidence(rows: list[list[str]]) -> bool:
    """Whether the rows are 0s and 1s after any names, and cannot be edges between 0 and 1."""
    has_corner = bool(rows) and not rows[0][0]
    if (rows and not all(map(_is_entry, rows[0][1:]))) or has_corner:
        rows = rows[1:]
    if has_corner or not any(_is_entry(row[0]) for row in rows):
        rows = [row[1:] for row in rows]
    if len(rows) < 2 or min(map(len, rows)) < 3:
        return False
    values = [[typed(cell) for cell in row] for row in rows]
    may_be_edges = all(len(row) <= 4 and row[0] != row[1] and row[2] == 1 for row in values)
    return all(value in (0, 1) for row in values for value in row) and not may_be_edges


def _is_square(text: Text, delimiter: str, options: ReadOptions) -> bool:
    whole = text.read_ahead()
    several = _matrices(whole, delimiter, options)
    return not several and "width" not in _shape(whole, delimiter, options)


def _evidence_of_square(text: Text, delimiter: str, options: ReadOptions) -> Evidence:
    sample = list(islice(_rows(text.head, delimiter), 2))
    width = max(map(len, sample), default=0)
    if not sample or len(list(islice(_ROW.finditer(text.head), width + 10))) == width + 10:
        return Evidence.NONE
    top, row = sample[0], sample[-1]
    # A named matrix with a fault must get its own message, and not be read as a list of edges.
    is_named = (
        len(sample) > 1
        and width > 2
        and any(
            not is_number(name) and folded(name) in map(folded, top) for name in (row[0], row[-1])
        )
    )
    numbers = sum(map(_is_entry, filter(None, row[1:])))
    is_named &= not top[0] or numbers >= len(row) - 2 > 1
    if not is_named and numbers < sum(map(bool, row[1:])):
        return Evidence.NONE
    whole = text.read_ahead()
    shape = _square(whole, delimiter, options.header)
    has_both_names = shape["column_names"] and shape["row_names"]
    try:
        matrix, rows, columns = _table(whole, delimiter, shape, options.limits)
    except InputError:
        return (
            Evidence.LIKELY
            if is_named and (not top[0] or not any(map(is_number, top)))
            else Evidence.NONE
        )
    may_be_list = has_both_names and top[0] and (all(map(is_number, top)) or not matrix.nnz)
    if may_be_list and any(len(one) < len(top) for one in _rows(whole, delimiter)):
        return Evidence.NONE  # an adjacency list whose first vertex is joined to all others
    if has_both_names and (not top[0] or not all(map(is_number, top))):
        return Evidence.HEADED
    return _likeness(matrix, rows or columns, options)


def _likeness(matrix: Any, names: list[str], options: ReadOptions) -> Evidence:
    """A small square of numbers is also an edge list, so its entries have to decide."""
    size = matrix.shape[0]
    is_binary = bool(np.all(matrix.data == 1))
    is_hollow = not matrix.diagonal().any()
    is_symmetric = not (matrix != matrix.T).nnz
    if names and all(map(is_number, names)) and not is_numbering(names):
        return Evidence.NONE
    if is_binary or (is_hollow and is_symmetric) or (size > 3 and (is_hollow or is_symmetric)):
        return Evidence.COMPLETE if size > 2 else Evidence.POSSIBLE
    if is_hollow and size > 2:
        return Evidence.POSSIBLE
    if size <= 3 or names or options.edge_label is not None:
        return Evidence.NONE
    return Evidence.LIKELY if size > _MOST_EDGE_COLUMNS else Evidence.POSSIBLE


def scan(text: Text, options: ReadOptions) -> Scan:
    """Settle the delimiter and the shape. The file is one record, or one for each matrix."""
    delimiter, whole = _delimiter(text, options), text.whole()
    if several := _matrices(whole, delimiter, options):
        layout = attributes.layout_for("matrix", options, delimiter=delimiter)
        layout.settings["header"] = options.header
        return attributes.scan_with_notice(_read, layout, iter([several]), options, kind="matrices")
    shape = _shape(whole, delimiter, options)
    layout = attributes.layout_for(
        "matrix", options, "", whole_file=True, delimiter=delimiter, **shape
    )
    named = " and ".join(part for part in ("row", "column") if shape[f"{part}_names"]) or "no"
    kind = f"{'a' if 'width' in shape else 'an adjacency'} matrix with {named} names"
    return attributes.scan_whole_file(_read, layout, whole, options, kind)


def _to_cells(layout: Layout, texts: Iterator[bytes]) -> Cells:
    if not layout.is_whole_file:
        raise InputError("several matrices are copied only as text; write .txt or .csv")
    return to_cells(layout, texts)


def _was_misread(text: bytes) -> bool:
    """Whether it may be NetworkX's adjacency list, or an edge list whose header is a comment."""
    if b" " in text and text.rpartition(b"\n")[2].isalnum():
        return True
    return any(first_row.commented_ends(_comment_words(text, mark)) for mark in "\t;,| ")


FORMAT = Format(
    scan,
    attributes.parse_with(_read),
    recognition=Recognition(evidence=_evidence, in_tables=True, was_fallback=True),
    copying=replace(COPYING, between=b"\n\n", to_cells=_to_cells),
    has_rows_and_columns=True,
    was_misread=_was_misread,
)
