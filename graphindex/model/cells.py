"""When the values that equal records have in one column disagree."""

import csv
import json
import math
import re
from collections.abc import Iterable
from decimal import Decimal
from numbers import Real
from typing import Any

from graphindex.errors import InputError

_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,4})?").fullmatch

# What Python, Excel, JSON and Parquet each write in their own way.
_SPELLINGS = {"true": "true", "false": "false", "inf": "inf", "infinity": "inf"}
_SPELLINGS |= {"-inf": "-inf", "-infinity": "-inf"}

Meaning = Decimal | str


def meaning(cell: Any) -> Meaning | None:
    """A number however it is spelled, any other value as text, and None for an empty cell.

    >>> meaning("1") == meaning(1.0) == meaning(" 1e0"), meaning(""), meaning(float("nan"))
    (True, None, None)
    """
    text = cell.strip() if isinstance(cell, str) else json.dumps(cell, sort_keys=True, default=str)
    if cell is None or text.lower() in ("", "nan"):
        return None
    return Decimal(text) if _NUMBER(text) else _SPELLINGS.get(text.lower(), text)


def distinct(cells: Iterable[Any]) -> dict[Meaning, Any]:
    """The first cell of each meaning, without the empty ones."""
    found: dict[Meaning, Any] = {}
    for cell in cells:
        if (value := meaning(cell)) is not None:
            found.setdefault(value, cell)
    return found


def disagree(cells: Iterable[Any], tolerance: float = 0) -> bool:
    """Whether cells differ, apart from empty ones and from numbers within ``tolerance``.

    >>> disagree(["1", "1.0", ""]), disagree(["0.1", "0.4"], 0.3), disagree(["1", "yes"], 9)
    (False, False, True)
    """
    values = distinct(cells)
    numbers = [value for value in values if isinstance(value, Decimal)]
    if len(values) < 2 or len(numbers) < len(values):
        return len(values) > 1
    return max(numbers) - min(numbers) > Decimal(str(tolerance))


def representative_values(cells: Iterable[Any]) -> tuple[Any, ...]:
    """At most four of the cells, which ``disagree`` judges as it does all, now and with more."""
    values = distinct(cells)
    numbers = sorted(value for value in values if isinstance(value, Decimal))
    texts = [value for value in values if isinstance(value, str)]
    kept: list[Meaning] = [*numbers[:1], *numbers[1:][-1:], *texts[:2]]
    return tuple(values[value] for value in kept)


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
    """The error for a column without values, which would pass for one without conflicts."""
    listed = ", ".join(map(repr, list(known)[:30])) or "none"
    return InputError(f"no record has a value in the column {column!r}; the columns are {listed}")


def check_question(columns: tuple[str, ...], names: bool) -> None:
    """Raises unless conflicts are asked for either on some columns or of names."""
    if bool(columns) == bool(names):
        raise InputError("ask for one kind of conflict: in columns (--on) or of names (--names)")
