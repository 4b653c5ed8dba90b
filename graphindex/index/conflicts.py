"""Where equal records disagree, and where one name stands for several structures."""

from collections.abc import Iterator
from typing import Any

from graphindex.formats import default_names
from graphindex.formats.headings import cells_of, name_headings
from graphindex.model import cells
from graphindex.results import Conflict, NameConflict, Record
from graphindex.store import classes, properties
from graphindex.store.loose_keys import Loosening
from graphindex.store.scans import all_sources
from graphindex.store.transaction import Transaction
from graphindex.store.values import load_layout


class _Sources:
    """What it takes to tell a record's own name from one that was made up for it."""

    def __init__(self, transaction: Transaction) -> None:
        found = all_sources(transaction).items()
        self._layouts = {f"@{id}": load_layout(row.layout) for id, row in found}
        self.headings = {id: name_headings(layout) for id, layout in self._layouts.items()}

    def own_name(self, record: Record) -> str:
        layout = self._layouts[record.id.partition(":")[0]]
        [made_up] = default_names([""], record.source, layout, [record.position])
        return "" if record.name == made_up else record.name

    def cells(self, record: Record, columns: tuple[str, ...]) -> list[Any]:
        headings = self.headings[record.id.partition(":")[0]]
        return cells_of(columns, record.properties, self.own_name(record), headings)


def check_columns(transaction: Transaction, columns: tuple[str, ...]) -> None:
    """Raises for a column in which no record has a value."""
    headings = set().union(*_Sources(transaction).headings.values())
    for column in columns:
        if column not in headings and not properties.has_property(transaction, column):
            known = [*properties.some_properties(transaction), *sorted(headings)]
            raise cells.missing_column(column, dict.fromkeys(known))


def conflicts(
    transaction: Transaction, loosening: Loosening, columns: tuple[str, ...], tolerance: float
) -> Iterator[Conflict]:
    """The groups of equal records that disagree in one of the columns, largest first."""
    sources = _Sources(transaction)
    for group in classes.duplicates(transaction, loosening, None, None):
        rows = [sources.cells(record, columns) for record in group.records]
        values = {
            column: list(cells.distinct(found).values())
            for column, found in zip(columns, zip(*rows, strict=True), strict=True)
            if cells.disagree(found, tolerance)
        }
        if values:
            yield Conflict(group.key, group.size, group.records, values)


def name_conflicts(transaction: Transaction, loosening: Loosening) -> Iterator[NameConflict]:
    """The names that stand for several structures, in order of appearance."""
    sources = _Sources(transaction)
    for namesakes in properties.namesakes(transaction, loosening):
        named = [(record, key) for record, key in namesakes if sources.own_name(record)]
        if (structures := len({key for _, key in named})) > 1:
            yield NameConflict(named[0][0].name, structures, [record for record, _ in named])
