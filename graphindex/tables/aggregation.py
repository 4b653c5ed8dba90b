"""The rules of ``--aggregate``: one cell from the cells of equal records."""

from __future__ import annotations

import statistics
from collections import Counter
from collections.abc import Iterable, Mapping
from decimal import Context, Decimal
from typing import Any, NamedTuple

from graphindex.errors import InputError
from graphindex.formats.molecules.table import as_text
from graphindex.model.cells import Cell, column_names
from graphindex.model.numbers import COMMA

RULES = ("mean", "median", "min", "max", "majority", "first", "list")
_DIGITS = Context(prec=15)  # as many as a spreadsheet keeps


class Combined(NamedTuple):
    """A group's one cell."""

    cell: Any
    problem: str = ""  # why the rule could not settle it; the cell then lists all the values


def rules_of(given: str | Iterable[str] | Mapping[str, str]) -> dict[str, str]:
    """The rule for each column, from a dict or from ``COLUMN=RULE,...``.

    >>> rules_of('pIC50=mean, "IC50, nM=median"')
    {'pIC50': 'mean', 'IC50, nM': 'median'}
    """
    if isinstance(given, Mapping):
        pairs = [(str(column), str(rule)) for column, rule in given.items()]
    else:
        parts = [given] if isinstance(given, str) else given
        pairs = [one.rpartition("=")[::2] for part in parts for one in column_names(part) if one]
    rules: dict[str, str] = {}
    for column, rule in ((column.strip(), rule.strip().lower()) for column, rule in pairs):
        if not column or rule not in RULES:
            written = f"{column}={rule}".lstrip("=")
            raise InputError(
                f"--aggregate takes COLUMN=RULE, not {written!r}; the rules are {', '.join(RULES)}"
            )
        if rules.setdefault(column, rule) != rule:
            raise InputError(f"--aggregate has two rules for the column {column!r}")
    return rules


def combine(rule: str, filled: list[tuple[Any, Cell]], mark: str) -> Combined:
    """One cell from a group's filled cells, each as written and as read.

    ``mark`` is the decimal mark for a new number.
    """
    written, meanings = [given for given, _ in filled], [cell.meaning for _, cell in filled]
    listed = "; ".join(as_text(given).strip() for given in written)
    if rule == "list":
        return Combined(listed)
    if rule == "first" or len({cell[:2] for _, cell in filled}) == 1:
        return Combined(written[0])
    if rule == "majority":
        (most, votes), *others = Counter(meanings).most_common(2)
        if others and others[0][1] == votes:
            return Combined(listed, "the values are tied")
        return Combined(written[meanings.index(most)])
    for given, cell in filled:
        if not isinstance(cell.meaning, Decimal):
            return Combined(listed, f"{as_text(given)!r} is not a number")
        if cell.doubt:
            raise cell.doubt
    numbers = [meaning for meaning in meanings if isinstance(meaning, Decimal)]
    if rule in ("min", "max"):
        return Combined(written[numbers.index(min(numbers) if rule == "min" else max(numbers))])
    number = statistics.mean(numbers) if rule == "mean" else statistics.median(numbers)
    if not any(isinstance(given, str) for given in written):
        return Combined(float(number))
    number = number.normalize(_DIGITS)
    text = f"{number:f}" if abs(number.adjusted()) < 20 else str(number)
    return Combined(text.replace(".", ",") if mark == COMMA else text)
