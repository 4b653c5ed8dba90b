"""Adjacency matrices as text, with or without names for their rows and columns."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Scan, shown
from graphindex.formats.format import Evidence, Format, Recognition
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.arrays import from_matrix
from graphindex.formats.graphs.attributes import Attributed
from graphindex.formats.graphs.fields import folded, vertex_id
from graphindex.formats.molecules.columns import is_number
from graphindex.formats.tables.rows import COPYING, SPACES, cells, stated_delimiter
from graphindex.formats.text import Text

_ROW = re.compile(rb"(?m)^(?![^\S\n]*+(?:[#%]|(?i:sep=)))(?=.*?[^\s,;]).++")
_MOST_EDGE_COLUMNS = 4  # an edge list without a header has no more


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


def _layout(text: bytes, delimiter: str, options: ReadOptions) -> Layout:
    """The names show in the shape: a matrix is square, so a further row or column holds them."""
    rows = _rows(text, delimiter)
    top, below = next(rows, []), [(row[0], len(row)) for row in rows]
    firsts, width = [first for first, _ in below], max((size for _, size in below), default=0)
    is_headed = bool(firsts) and sorted(top[-len(firsts) :]) == sorted(firsts) == sorted({*firsts})
    if is_headed and len(top) > len(firsts) and all(map(is_number, top)):
        is_headed = len(firsts) > 3 and _is_numbering(firsts)  # else a symmetric matrix's entries
    is_headed |= top[:1] == [""]  # an empty corner
    has_column_names = options.header
    if has_column_names is None:
        has_column_names = is_headed or len(below) == max(len(top), width)
    size = len(below) + (not has_column_names)
    return attributes.layout_for(
        "matrix",
        options,
        whole_file=True,
        delimiter=delimiter,
        size=size,
        column_names=has_column_names,
        row_names=(has_column_names and is_headed) or width == size + 1,
    )


def _is_numbering(names: list[str]) -> bool:
    return any(names == list(map(str, range(at, at + len(names)))) for at in (0, 1))


def _table(text: bytes, layout: Layout, limits: Limits) -> tuple[Any, list[str]]:
    """The entries, and the vertices' names if there are any."""
    delimiter, size = layout.settings["delimiter"], layout.settings["size"]
    limits.check("vertices", size, "the graph has {} vertices")
    limits.check("record_bytes", size * size, "the matrix has {} entries")
    rows = _rows(text, delimiter)
    columns = next(rows, [])[-size:] if layout.settings["column_names"] else []
    is_padded = bool(columns) and layout.settings["row_names"]  # then an empty cell is 0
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
        names += [row.pop(0)] if layout.settings["row_names"] else []
        if len(row) > size or (len(row) < size and not is_padded):
            raise InputError(
                f"the matrix is not square: row {number} of {size:,} has {len(row):,} entries"
            )
        entries.append(_numbers(row, number, is_padded, unsure))
    if not entries or len(entries) != size or len(columns) not in (0, size):
        raise InputError("there is no square matrix")
    if names and {*names} != {*columns}:
        spelling = {folded(name): name for name in names}
        columns = [spelling.get(folded(name), name) for name in columns]
    if len({*(names or columns)}) not in (0, size) or (
        names and columns and {*names} != {*columns}
    ):
        raise InputError("the rows and the columns must have the same names, each once")
    from scipy import sparse

    places, values = (np.concatenate(parts) for parts in zip(*entries, strict=True))
    starts = np.cumsum([0, *(len(found) for found, _ in entries)])
    if names and columns:
        position = {name: place for place, name in enumerate(names)}
        places = np.array([position[name] for name in columns])[places]
    return sparse.csr_array((values, places, starts), (size, size)), names or columns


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


def _names_in_comment(text: bytes, layout: Layout) -> list[str]:
    comments = re.match(rb"(?>\s*+[#%](.*+))*+", text)
    last = (comments and comments[1]) or b""
    names = cells(last.decode(errors="replace"), layout.settings["delimiter"])
    return names if len(names) == len({*names}) == layout.settings["size"] > 1 else []


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    matrix, names = _table(text, layout, limits)
    record = from_matrix(matrix, layout, limits)
    if names := names or _names_in_comment(text, layout):
        ids = tuple(map(vertex_id, names))
        ids = ids if all(isinstance(one, int) for one in ids) else tuple(names)
        return replace(record, graph=replace(record.graph, ids=ids))
    return record


def _evidence(text: Text, options: ReadOptions) -> Evidence:
    delimiter = _delimiter(text, options)
    sample = list(islice(_rows(text.head, delimiter), 2))
    width = max(map(len, sample), default=0)
    if not sample or len(list(islice(_ROW.finditer(text.head), width + 10))) == width + 10:
        return Evidence.NONE
    top, row = sample[0], sample[-1]
    # A named matrix with a fault must get its own message, and not pass for a list of edges.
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
    layout = _layout(whole, delimiter, options)
    has_both_names = layout.settings["column_names"] and layout.settings["row_names"]
    try:
        matrix, names = _table(whole, layout, options.limits)
    except InputError:
        return (
            Evidence.LIKELY
            if is_named and (not top[0] or not any(map(is_number, top)))
            else Evidence.NONE
        )
    if has_both_names and (not top[0] or not all(map(is_number, top))):
        return Evidence.HEADED
    return _likeness(matrix, names, layout, options)


def _likeness(matrix: Any, names: list[str], layout: Layout, options: ReadOptions) -> Evidence:
    """A small square of numbers is also an edge list, so its entries have to decide."""
    size = matrix.shape[0]
    is_binary = bool(np.all(matrix.data == 1))
    is_hollow = not matrix.diagonal().any()
    is_symmetric = not (matrix != matrix.T).nnz
    if names and all(map(is_number, names)) and not _is_numbering(names):
        return Evidence.NONE
    if is_binary or (is_hollow and is_symmetric) or (size > 3 and (is_hollow or is_symmetric)):
        return Evidence.COMPLETE if size > 2 else Evidence.POSSIBLE
    if is_hollow and size > 2:
        return Evidence.POSSIBLE
    if size <= 3 or names or options.edge_label is not None:
        return Evidence.NONE
    return Evidence.LIKELY if size > _MOST_EDGE_COLUMNS else Evidence.POSSIBLE


def _scan(text: Text, options: ReadOptions) -> Scan:
    delimiter, whole = _delimiter(text, options), text.whole()
    layout = _layout(whole, delimiter, options)
    named = [part for part in ("row", "column") if layout.settings[f"{part}_names"]]
    kind = f"an adjacency matrix with {' and '.join(named) or 'no'} names"
    return attributes.scan_whole_file(_read, layout, whole, options, kind)


FORMAT = Format(
    _scan,
    attributes.parse_with(_read),
    recognition=Recognition(evidence=_evidence, in_tables=True),
    copying=COPYING,
)
