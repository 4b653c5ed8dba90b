"""When the values that equal records have in one column disagree."""

import csv
import json
import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

from graphindex.errors import InputError
from graphindex.model.numbers import DecimalMarks, ambiguity, is_ambiguous, readings

# What Python, Excel, JSON and Parquet each write in their own way.
_SPELLINGS = {"true": "true", "false": "false", "inf": "inf", "infinity": "inf"}
_SPELLINGS |= {"-inf": "-inf", "-infinity": "-inf"}

Meaning = Decimal | str


class Cell(NamedTuple):
    """What a filled cell means: a number however it is spelled, or else its text."""

    meaning: Meaning
    other_meaning: Meaning  # the same, unless it is a number whose decimal mark is open
    doubt: InputError | None = None  # what to say if the difference matters

    @staticmethod
    def read(
        given: Any,
        source: str = "",
        column: str = "",
        marks: Callable[[], DecimalMarks] = DecimalMarks,
    ) -> "Cell | None":
        """None for an empty cell. ``marks`` is called only if the cell itself is ambiguous.

        >>> Cell.read("1") == Cell.read(1.0) == Cell.read(" 1,0"), Cell.read(float("nan"))
        (True, None)
        """
        is_text = isinstance(given, str)
        text = given.strip() if is_text else json.dumps(given, sort_keys=True, default=str)
        if given is None or text.lower() in ("", "nan"):
            return None
        numbers = readings(text) if len(text) < 400 else {}
        if is_text and numbers and is_ambiguous(text):
            if (mark := marks().mark_of(column, text)) is None:
                point, comma = numbers.values()
                return Cell(point, comma, ambiguity(source, column, text))
            return Cell(numbers[mark], numbers[mark])
        meaning: Meaning = next(iter(numbers.values()), _SPELLINGS.get(text.lower(), text))
        return Cell(meaning, meaning)


class Agreement:
    """Whether the cells of one group agree in one column. Its size does not grow with them."""

    __slots__ = ("_doubt", "_meanings", "_other_meanings")

    def __init__(self) -> None:
        self._meanings: tuple[Meaning, ...] = ()
        self._other_meanings: tuple[Meaning, ...] = ()
        self._doubt: InputError | None = None

    def add(self, cell: Cell) -> None:
        """Takes in one more cell."""
        self._meanings = _representative_values(self._meanings, cell.meaning)
        self._other_meanings = _representative_values(self._other_meanings, cell.other_meaning)
        self._doubt = self._doubt or cell.doubt

    def disagrees(self, tolerance: float = 0) -> bool:
        """Whether they differ, but for numbers within ``tolerance``. Raises if that is open."""
        one, other = (_differ(some, tolerance) for some in (self._meanings, self._other_meanings))
        if self._doubt and (one != other or (tolerance and len(self._meanings) > 1)):
            raise self._doubt
        return one


def _representative_values(values: tuple[Meaning, ...], new: Meaning) -> tuple[Meaning, ...]:
    """At most four values, which ``_differ`` judges as it does all of them."""
    if not values or new in values:
        return values or (new,)
    numbers = sorted(value for value in (*values, new) if isinstance(value, Decimal))
    texts = [value for value in (*values, new) if isinstance(value, str)]
    return (*numbers[:1], *numbers[1:][-1:], *texts[:2])


def _differ(values: tuple[Meaning, ...], tolerance: float) -> bool:
    numbers = [value for value in values if isinstance(value, Decimal)]
    if len(values) < 2 or len(numbers) < len(values):
        return len(values) > 1
    return max(numbers) - min(numbers) > Decimal(str(tolerance))


def disagree(cells: Iterable[Any]) -> bool:
    """Whether some cells differ, apart from empty ones. For shading, where a doubt is no error.

    >>> disagree(["1", "1.0", ""]), disagree(["0,5", "0.50"]), disagree(["1", "yes"])
    (False, False, True)
    """
    return len({cell.meaning for cell in map(Cell.read, cells) if cell}) > 1


def column_names(given: str | Iterable[str], tolerance: float = 0) -> tuple[str, ...]:
    """The columns to compare, given as a list or with commas, once the arguments are checked.

    >>> column_names('toxic, "IC50, nM"'), column_names(["IC50, nM"])
    (('toxic', 'IC50, nM'), ('IC50, nM',))
    """
    if not (isinstance(tolerance, Real | Decimal) and math.isfinite(tolerance) and tolerance >= 0):
        raise InputError(f"the tolerance must be a number from 0, not {tolerance!r}")
    if isinstance(given, str):
        given = map(str.strip, next(csv.reader([given], skipinitialspace=True)))
    return tuple(dict.fromkeys(map(str, given)))


def missing_column(column: str, known: Iterable[str]) -> InputError:
    """The error for a column without values, which would seem to have no conflicts."""
    listed = ", ".join(map(repr, list(known)[:30])) or "none"
    return InputError(f"no record has a value in the column {column!r}; the columns are {listed}")


def check_question(columns: Sequence[str], names: bool) -> None:
    """Raises unless conflicts are asked for either on some columns or of names."""
    if bool(columns) == bool(names):
        raise InputError("ask for one kind of conflict: in columns (--on) or of names (--names)")
