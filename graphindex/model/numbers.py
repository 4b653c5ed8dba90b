"""Numbers as a file spells them: with a decimal point or a decimal comma, and digits in groups.

Most cells show their own decimal mark. ``1,234`` and ``1.234`` do not, so their file must.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from itertools import islice
from typing import Any

from graphindex.errors import InputError

POINT, COMMA = "point", "comma"
SAMPLED_ROWS = 50_000  # of a source, to find its decimal mark

_SPACES = " '\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{RIGHT SINGLE QUOTATION MARK}"
_NUMBER = (
    r"([-+]?)(?=[{0}]?[0-9])([0-9]*|[1-9][0-9]{{0,2}}(?:[{1}][0-9]{{3}})+)"
    r"(?:[{0}]([0-9]*))?([eE][-+]?[0-9]{{1,4}})?"
)
_PATTERNS = {
    POINT: re.compile(_NUMBER.format(".", "," + _SPACES)),
    COMMA: re.compile(_NUMBER.format(",", "." + _SPACES)),
}


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, Decimal]:
    """The number that a text is under each decimal mark that fits it.

    >>> readings("0,5"), readings("1,234"), readings(">10")
    ({'comma': Decimal('0.5')}, {'point': Decimal('1234'), 'comma': Decimal('1.234')}, {})
    """
    found = {}
    for mark, pattern in _PATTERNS.items():
        if parts := pattern.fullmatch(text.replace("\N{MINUS SIGN}", "-")):
            sign, whole, fraction, exponent = parts.groups("")
            digits = re.sub(r"\D", "", whole) or "0"
            found[mark] = Decimal(f"{sign}{digits}{'.' * bool(fraction)}{fraction}{exponent}")
    return found


def is_ambiguous(text: str) -> bool:
    """Whether it is one number with a decimal point, and another with a decimal comma."""
    return len(set(readings(text).values())) > 1


def check_decimal(decimal: str | None) -> str | None:
    """The decimal mark that a user states, by its name."""
    named = {None: None, ".": POINT, ",": COMMA, POINT: POINT, COMMA: COMMA}
    if decimal not in named:
        raise InputError(f"--decimal is point or comma, not {decimal!r}")
    return named[decimal]


class DecimalMarks:
    """The decimal marks that the cells of one source show, column by column."""

    def __init__(self, stated: str | None = None) -> None:
        self._stated, self._rows = stated, 0
        self._seen: dict[str, set[str]] = defaultdict(set)

    def observe(self, rows: Iterable[Mapping[str, Any]]) -> None:
        """Takes in more of the source's rows."""
        for row in islice(rows, 0 if self._stated else SAMPLED_ROWS - self._rows):
            self._rows += 1
            for column, cell in row.items():
                if isinstance(cell, str) and len(cell) < 40 and ("," in cell or "." in cell):
                    marks = readings(cell.strip())
                    if len(marks) == 1 and (COMMA in marks) == (cell.rfind(",") > cell.rfind(".")):
                        self._seen[column].update(marks)

    def usual(self, column: str) -> str:
        """The mark to write a new number of this column with."""
        return self.mark_of(column, "1,000") or POINT

    def mark_of(self, column: str, cell: str) -> str | None:
        """The mark of an ambiguous cell, or None if the source leaves it open."""
        own, others = self._seen.get(column, set()), set().union(*self._seen.values())
        if self._stated or own:
            return self._stated or (min(own) if len(own) == 1 else None)
        if "," not in cell:  # a point is a decimal point, unless something speaks against that
            return None if others == {COMMA} else POINT
        return min(others) if len(others) == 1 else None


def ambiguity(source: str, column: str, cell: str) -> InputError:
    """The error for a cell whose reading decides an answer."""
    point, comma = readings(cell).values()
    return InputError(
        f"{source}: {cell!r} in the column {column!r} may be {point} or {comma}; "
        "pass --decimal point or --decimal comma"
    )
