"""Matrix Market: a matrix, under the rules of ``Graph.from_scipy`` or ``from_incidence``."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import compress
from typing import Any

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, shown
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Values
from graphindex.formats.graphs.fields import Fields, typed
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph

_OPENING = re.compile(
    rb"\s*%%?MatrixMarket\s+matrix\s+(coordinate|array)\s+"
    rb"(pattern|(?:unsigned-)?integer|real|double|complex)\s+"
    rb"(general|symmetric|skew-symmetric|hermitian)((?>\s|%.*)*+)",
    re.IGNORECASE,
)
_SIZE = re.compile(rb"(\d{1,30})[ \t]+(\d{1,30})(?:[ \t]+(\d{1,30}))?[ \t]*$", re.MULTILINE)
_SIZE_IN_COMMENT = re.compile(rb"(?m)^%[ \t]*+" + _SIZE.pattern)
_NO_OPENING = "the file does not open with a '%%MatrixMarket matrix' line and a size"


def _sizes(text: bytes, opening: re.Match[bytes]) -> tuple[int, int, int, int]:
    """The numbers of rows, columns and entries, and the offset of the first entry.

    Network Repository has them in a comment, so that the first line of numbers is an entry.
    """
    line = _SIZE.match(text, opening.end())
    rows, columns, count = (int(number or 0) for number in line.groups()) if line else (0, 0, 0)
    comments = [found for found in _SIZE_IN_COMMENT.findall(opening[4]) if found[2]]
    if comments and opening[1].lower() == b"coordinate":
        lines = len(Fields.read(text, "an entry", 2, opening.end(), skipped=b"%").codes)
        is_size_line = count == lines - 1 and rows == columns
        for first, second, third in () if is_size_line else (map(int, one) for one in comments):
            if third == lines:
                return first, second, lines, opening.end()
            if first == lines:  # KONECT's order
                return second, third, lines, opening.end()
    if not line:
        raise InputError(_NO_OPENING)
    return rows, columns, count, line.end()


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    opening = _OPENING.match(text)
    if not opening:
        raise InputError(_NO_OPENING)
    storage, field, symmetry = (word.lower() for word in opening.groups()[:3])
    rows, columns, count, start = _sizes(text, opening)
    is_bipartite = rows != columns or layout.settings.get("bipartite")
    size = rows + columns if is_bipartite else rows
    limits.check_graph(size, count if storage == b"coordinate" else size)
    if rows != columns and symmetry != b"general":
        raise InputError(f"a symmetric matrix is square, not {rows:,} by {columns:,}")
    if field == b"complex":
        raise InputError("complex entries cannot be edge labels")
    width = 1 if storage == b"array" else 2 if field == b"pattern" else 3
    entries = Fields.read(text, "an entry", width, start, skipped=b"%")
    diagonal = int(symmetry == b"skew-symmetric")  # how far above it an array's entries start
    if storage == b"array":
        count = rows * columns if symmetry == b"general" else rows * (rows + 1 - 2 * diagonal) // 2
    if len(entries.codes) != count:
        raise InputError(f"the size line calls for {count:,} entries, not {len(entries.codes):,}")
    if storage == b"coordinate":
        ends = entries.positions(2, max(rows, columns))
        if rows != columns and len(outside := ends[(ends >= (rows, columns)).any(axis=1)] + 1):
            raise InputError(f"the entry {outside[0, 0]} {outside[0, 1]} lies outside the matrix")
    elif symmetry == b"general":
        ends = np.column_stack(divmod(np.arange(count), rows or 1)[::-1])
    else:
        ends = np.column_stack(np.triu_indices(rows, diagonal)[::-1])

    repeats = (
        _repeats(ends if symmetry == b"general" else np.sort(ends), size)
        if storage == b"coordinate"
        else []
    )
    table: list[Any] = [1]
    codes = np.zeros(count, np.int32)
    if width != 2:
        words, codes = entries.values(width - 1, _number)
        table, merged = _distinct(list(words))
        kept = np.array([value != 0 for value in table], bool)[merged[codes]]
        ends, codes = ends[kept], merged[codes][kept]
    directed = True if is_bipartite else layout.settings["directed"]
    if symmetry == b"general":
        if directed is not True and _is_symmetric(ends, codes, size):
            lower = ends[:, 0] >= ends[:, 1]
            ends, codes, directed = ends[lower], codes[lower], False
    elif directed or (diagonal and directed is None):
        off = ends[:, 0] != ends[:, 1]
        ends = np.concatenate([ends, ends[off, ::-1]])
        codes = np.concatenate([codes, codes[off] + diagonal * len(table)])
        table += [-value for value in table]
    else:
        directed = False
    # Only the entries that became edges decide whether all weights are 1.
    is_used = np.bincount(codes, minlength=len(table)) > 0
    used = Values(list(compress(table, is_used)), (np.cumsum(is_used, dtype=np.int32) - 1)[codes])
    weights = {} if width == 2 else {"weight": used}
    if is_bipartite:
        record = attributes.bipartite(range(1, size + 1), rows, np.add(ends, (0, rows)), weights)
        return replace(record, notices=[*record.notices, *repeats])
    graph = Graph(range(1, size + 1), frozen_ints(ends, 2), directed is not False)
    return Attributed(graph, edge=weights, notices=repeats)


def _repeats(ends: Ints, size: int) -> list[str]:
    """A notice, if an entry is given twice."""
    places = np.sort(ends[:, 0].astype(np.int64) * size + ends[:, 1])
    return [
        f"the entry {place // size + 1} {place % size + 1} is repeated; each repeat is an edge of "
        "its own, where SciPy would sum them (--simple)"
        for place in places[1:][places[1:] == places[:-1]][:1].tolist()
    ]


def _number(word: str) -> int | float:
    value = typed(word.replace("D", "e").replace("d", "e"))  # Fortran's exponents
    if not isinstance(value, int | float):
        raise InputError(f"the entry {shown(word)} is not a number")
    return value


def _distinct(values: list[Any]) -> tuple[list[Any], Ints]:
    """The values without repeats, as 1.5 can be spelt in many ways, and where each went."""
    places: dict[Any, int] = {}
    merged = frozen_ints([places.setdefault(value, len(places)) for value in values])
    return list(places), merged


def _is_symmetric(ends: Ints, codes: Ints, size: int) -> bool:
    def entries(rows: Ints, columns: Ints) -> tuple[Any, Any]:
        places = rows.astype(np.int64) * size + columns
        order = np.lexsort((codes, places))
        return places[order], codes[order]

    rows, columns = ends.T
    if np.count_nonzero(rows < columns) != np.count_nonzero(rows > columns):
        return False
    return all(map(np.array_equal, entries(rows, columns), entries(columns, rows)))


FORMAT = replace(
    attributes.whole_file_format("mtx", _read),
    has_rows_and_columns=True,
    was_misread=lambda text: b"pattern" not in text[:100].partition(b"\n")[0],
)
