"""Whether the first row of an edge list is an edge, a header, or the counts of vertices and edges.

The rule: the row is an edge unless there is evidence that it is not. Where there is evidence both
ways, the file is refused until ``--header`` or ``--no-header`` settles it.
"""

from __future__ import annotations

import re
from typing import NamedTuple, NoReturn

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import shown
from graphindex.formats.graphs.fields import Fields
from graphindex.formats.molecules.columns import is_number

Row = list[str]

_TAIL = re.compile(r"(?:source|src|from|tail|start)(?:node)?(?:id)?|(?:node|vertex|id)[1a]|u")
_HEAD = re.compile(
    r"(?:target|tgt|dst|dest|destination|to|head|end)(?:node)?(?:id)?|(?:node|vertex|id)[2b]|v"
)
WEIGHTS = ("weight", "count")
QUANTITY = re.compile(
    r"(?i)weight|count|freq(?:uency)?|total|sum|mean|score|rating|price|cost|amount|size|length"
    r"|height|distance|degree|age|year|month|day|date|time(?:stamp)?|duration|epoch"
)
GRAPH_ID = re.compile(r"(?i)graph|(?:graph|network)[ _-]?(?:id|idx|index|name)")
_ROW_NUMBER = re.compile(r"(?i)|index|unnamed: 0|(?:row|edge|link|event|action)[ _]?(?:id|nr)")
_PAIRS = ({"parent", "child"}, {"sender", "receiver"}, {"row", "col"}, {"i", "j"}, {"a", "b"})
_TWIN_MARKS = {"01", "12", "ab", "ij", "xy"}
_SYMBOL = re.compile(r"[A-Z]{2,}\d+")  # such as a gene's


def refuse(row: Row, line: int, what: str, because: str) -> NoReturn:
    """Ask the user what a first row is."""
    raise InputError(
        f"line {line}, {shown(' '.join(row))}, may be {what} or an edge ({because}); "
        "pass --header or --no-header"
    )


def named_ends(row: Row, below: list[Row]) -> tuple[int, int] | None:
    """The columns that have known words for an edge's ends, such as ``source`` and ``target``."""
    words = [re.sub(r"[\W_]", "", cell.lower()) for cell in row]
    tails = [column for column, word in enumerate(words) if _TAIL.fullmatch(word)]
    heads = [column for column, word in enumerate(words) if _HEAD.fullmatch(word)]
    if not tails or not heads or any(map(is_number, row)):
        return None
    ends = tails[0], heads[0]
    return None if is_in_series(row, ends, below) else ends


def commented_ends(row: Row) -> tuple[int, int] | None:
    """The columns of the ends, if a comment's words are a header and not a matrix's names.

    >>> commented_ends(["node1", "node2", "score"]), commented_ends(["node1", "node2", "node3"])
    ((0, 1), None)
    """
    if len(row) < 3 or _series(row[0]) == _series(row[2]):
        return None
    return named_ends(row, []) or twin_ends(row, [[]])


def unnamed_ends(row: Row, below: list[Row]) -> tuple[int, int]:
    """The first two columns of a header that hold no quantity, row number or graph's name."""
    columns = range(_has_row_numbers(row, below), len(row))
    others = [c for c in columns if not (QUANTITY.fullmatch(row[c]) or GRAPH_ID.fullmatch(row[c]))]
    return (others[0], others[1]) if others[1:] else (0, 1)


def _has_row_numbers(row: Row, below: list[Row]) -> bool:
    firsts = {other[0] for other in below if is_number(other[0])}
    is_before_pair = {cell.lower() for cell in row[1:3]} in _PAIRS
    return len(firsts) == len(below) and bool(_ROW_NUMBER.fullmatch(row[0]) or is_before_pair)


def is_numbering(cells: list[str]) -> bool:
    """Whether the cells count from 0 or from 1."""
    return any(cells == list(map(str, range(at, at + len(cells)))) for at in (0, 1))


def over_row_names(row: Row, below: list[Row]) -> Row:
    """A first row, with an empty cell before it if the others are numbered, as R writes them."""
    is_short = len(row) > 1 and {len(other) for other in below} == {len(row) + 1}
    if not is_short or len(below) < 3 or any(map(is_number, row)):
        return row
    firsts, seconds = ([other[column] for other in below] for column in (0, 1))
    is_path = firsts[1:] == seconds[:-1] or firsts[:-1] == seconds[1:]  # with unnamed weights
    return ["", *row] if is_numbering(firsts) and not is_path else row


def heads_series(row: Row, below: list[Row]) -> bool:
    """Whether a row is two headings and the ``0`` that pandas gives a Series without a name."""
    words = row[:2]
    return row[2:] == ["0"] and bool(named_ends(words, below) or heads_numbers(words, below))


def is_default_header(row: Row, below: list[Row]) -> bool:
    """Whether a row is pandas' ``0,1`` or ``0,1,2``, with an index or above named vertices."""
    if row in (["", "0", "1"], ["", "0", "1", "2"]):
        return _has_row_numbers(row, below)
    are_named = len(below) > 1 and not any(is_number(end) for other in below for end in other[:2])
    return are_named and row in (["0", "1"], ["0", "1", "2"])


def twin_ends(row: Row, below: list[Row]) -> tuple[int, int] | None:
    """The first two columns, after any index, if their words are twins.

    >>> twin_ends(["Gene A", "Gene B"], [["ATM", "MDM2"]]), twin_ends(["", "x1", "x2"], [["0"]])
    ((0, 1), (1, 2))
    """
    first = int("".join(row[:1]).lower() in ("", "id", "index"))
    if len(row) < first + 2 or not below or any(map(is_number, row)):
        return None
    one, other = row[first : first + 2]
    marks = [
        min(a, b) + max(a, b) for a, b in zip(one.lower(), other.lower(), strict=False) if a != b
    ]
    are_twins = len(one) == len(other) > 1 and len(marks) == 1 and marks[0] in _TWIN_MARKS
    if not are_twins or re.search(r"\d\d", one) or is_in_series(row, (first, first + 1), below):
        return None
    return first, first + 1


def heads_numbers(row: Row, below: list[Row]) -> bool:
    """Whether a row of words stands above a column of numbers."""
    words = row[1:3] if _has_row_numbers(row, below) and row[2:] else row[:2]
    if len(below) < 2 or len(row) < 2 or not all(words) or any(map(is_number, row)):
        return False
    columns = list(zip(*below, strict=False))[: len(row)]
    return any(all(map(is_number, column)) for column in columns)


def is_in_series(row: Row, ends: tuple[int, int], below: list[Row]) -> bool:
    """Whether words such as ``node1`` or ``v`` stand among vertices such as ``node7`` or ``w``."""
    series = {_series(cell) for other in below for cell in other[min(ends) : max(ends) + 1]}
    return any("?" in (own := _series(row[end])) and own in series for end in ends)


def _series(word: str) -> str:
    """A word without the number or lone letter that ends it."""
    return re.sub(r"(?<=\D)\d+$|(?<![a-z])[a-z]$|(?<![A-Z])[A-Z]$", "?", word)


def among_symbols(row: Row, below: list[Row]) -> bool:
    """Whether twins such as ``BRCA1 BRCA2`` stand above vertices such as ``TP53``."""
    return all(any(map(_SYMBOL.fullmatch, cells)) for cells in (row, sum(below, [])))  # noqa: RUF017


class Counts(NamedTuple):
    """What the first lines state, if they are counts."""

    vertices: int
    edges: int | None
    rows: int  # how many lines they take


def counts_in(rows: list[Row]) -> Counts | None:
    """``N``, ``N M``, a matrix's ``N N M``, or ``N`` and ``M`` on a line each."""
    lines = [" ".join(row).split() for row in rows[:2]]
    numbers = [[int(w) for w in line] if all(map(_is_count, line)) else [] for line in lines]
    match numbers:
        case [[vertices], [edges]]:
            return Counts(vertices, edges, 2)
        case [[vertices], *_]:
            return Counts(vertices, None, 1)
        case [[vertices, edges], _]:
            return Counts(vertices, edges, 1)
        case [[vertices, columns, edges], _] if vertices == columns:
            return Counts(vertices, edges, 1)
    return None


def _is_count(word: str) -> bool:
    return bool(re.fullmatch("0|[1-9][0-9]{0,17}", word))


class Rest:
    """The edges below a line that may be counts."""

    def __init__(self, fields: Fields) -> None:
        self._ends = fields.codes[:, :2]
        self._ids = np.unique(self._ends)
        self.vertices, self.edges = len(self._ids), len(self._ends)

    def has_edges(self, counts: Counts) -> bool:
        """Whether there are that many lines, or that many edges listed both ways."""
        if counts.edges in (None, self.edges):
            return True
        if counts.vertices != self.vertices or not 0 < self.edges / 2 <= (counts.edges or 0):
            return False
        arcs = np.unique(self._ends, axis=0)
        is_mirrored = np.array_equal(arcs, np.unique(arcs[:, ::-1], axis=0))
        return is_mirrored and counts.edges == np.count_nonzero(arcs[:, 0] <= arcs[:, 1])

    def has_vertices(self, count: int) -> bool:
        """Whether there are that many, or their numbers, from 0 or 1, leave room for the rest."""
        if count == self.vertices:
            return True
        low, high = int(self._ids[0]), int(self._ids[-1])
        return low >= 0 and high <= count - (low == 0)

    def are_counted_by(self, counts: Counts, row: Row, line: int) -> bool:
        """Whether the first row is counts. Raises if it may as well be an edge."""
        vertices, edges = counts.vertices, counts.edges
        if edges is None:
            return self._is_a_count(vertices, line)
        agrees = self.has_edges(counts) and self.has_vertices(vertices)
        if counts.rows == 2:  # lone numbers are no edge
            return agrees
        tail, head = map(int, " ".join(row).split()[:2])
        has_loops = bool(np.any(self._ends[:, 0] == self._ends[:, 1]))
        if agrees and tail in self._ids and head in self._ids and (tail != head or has_loops):
            refuse(row, line, "counts", "they agree with the rest, but are vertices too")
        if agrees and self.edges == 1:
            refuse(row, line, "counts", "they agree, but one edge is too little to tell")
        half_agrees = vertices == self.vertices or (
            edges == self.edges and vertices > self.vertices
        )
        is_stranger = edges not in self._ids and edges != self._ids[-1] + 1
        if not agrees and half_agrees and is_stranger and self.edges > 1:
            found = f"{self.vertices:,} vertices and {self.edges:,} edges follow"
            refuse(row, line, "counts", found)
        return agrees

    def _is_a_count(self, number: int, line: int) -> bool:
        if number > self.vertices and (number == self.edges or not self.has_vertices(number)):
            raise InputError(
                f"line {line} is a lone number, and {self.vertices:,} vertices and {self.edges:,} "
                "edges follow; pass --header if it counts the vertices, or else remove it"
            )
        return number == self.edges or self.has_vertices(number)
