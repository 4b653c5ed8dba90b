"""Where equal records disagree, and where one name stands for several structures."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from graphindex.index.columns import Columns
from graphindex.index.lookup import FEW_RECORDS
from graphindex.model.cells import Agreement, Cell
from graphindex.results import Conflict, Group, NameConflict, Record
from graphindex.store import classes, properties
from graphindex.store.loose_keys import Loosening
from graphindex.store.transaction import Transaction

MOST_VALUES = 10_000  # of one column in a Conflict whose records are cut short


def conflicts(
    transaction: Transaction,
    loosening: Loosening,
    names: tuple[str, ...],
    tolerance: float,
    decimal: str | None,
    most_records: int | None,
) -> Iterator[Conflict]:
    """The groups of equal records that disagree in one of the columns, largest first."""
    columns = Columns(transaction, decimal)

    def conflict(group: Group, records: Iterable[Record]) -> Conflict | None:
        agreements = {name: Agreement() for name in names}
        values: dict[str, dict[Any, Any]] = {name: {} for name in names}
        first: list[Record] = []
        examples: list[Record] = []  # of the values, so that a group cut short shows its conflict
        for record in records:
            is_example = False
            for name, given in zip(names, columns.cells(record, names), strict=True):
                if cell := Cell.read(given, record.source, name, partial(columns.marks, record)):
                    agreements[name].add(cell)
                    if most_records is None or len(values[name]) < MOST_VALUES:
                        is_example |= cell.meaning not in values[name]
                        values[name].setdefault(cell.meaning, given)
            kept = examples if is_example and most_records is not None else first
            if most_records is None or len(kept) < most_records:
                kept.append(record)
        disagreeing = [name for name in names if agreements[name].disagrees(tolerance)]
        if not disagreeing:
            return None
        shown = sorted([*examples, *first][:most_records], key=_place) if examples else first
        found = {name: list(values[name].values()) for name in disagreeing}
        return Conflict(group.key, group.size, shown, found)

    for group in classes.duplicates(transaction, loosening, None, FEW_RECORDS):
        records: Iterable[Record] = group.records
        if group.size > len(group.records):
            [entries] = classes.entries_of_keys(
                transaction, [bytes.fromhex(group.key)], loosening
            ).values()
            records = classes.records_of_entries(transaction, entries)
        if found := conflict(group, records):
            yield found


def _place(record: Record) -> list[int]:
    return list(map(int, record.id[1:].split(":")))


def name_conflicts(
    transaction: Transaction, loosening: Loosening, most_records: int | None
) -> Iterator[NameConflict]:
    """The names that stand for several structures, in order of appearance."""
    columns = Columns(transaction)
    for name, namesakes in properties.namesakes(transaction, loosening):
        keys, records = set(), list[Record]()
        for record, key in namesakes:
            if columns.own_name(record):
                keys.add(key)
                if most_records is None or len(records) < most_records:
                    records.append(record)
        if len(keys) > 1:
            yield NameConflict(name, len(keys), records)
