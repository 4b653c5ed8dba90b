"""The columns of an index's records: their properties, and the column that gave their names."""

from collections.abc import Iterable
from contextlib import closing
from typing import Any

from graphindex.formats import default_names
from graphindex.formats.headings import cells_of, name_headings
from graphindex.model import cells
from graphindex.model.numbers import DecimalMarks
from graphindex.results import Record
from graphindex.store import properties
from graphindex.store.scans import all_sources
from graphindex.store.transaction import Transaction
from graphindex.store.values import load_layout


class Columns:
    """What the sources in one snapshot say about their records' cells."""

    def __init__(self, transaction: Transaction, decimal: str | None = None) -> None:
        self._transaction, self._decimal = transaction, decimal
        self._layouts = {id: load_layout(s.layout) for id, s in all_sources(transaction).items()}
        self.headings = {id: name_headings(layout) for id, layout in self._layouts.items()}
        self._marks: dict[int, DecimalMarks] = {}

    def check(self, columns: Iterable[str]) -> None:
        """Raises for a column in which no record has a value."""
        headings = set().union(*self.headings.values())
        for column in columns:
            if column not in headings and not properties.has_property(self._transaction, column):
                raise cells.missing_column(column, self._known())

    def resolved(self, column: str) -> str:
        """The column that a user means, who may have typed it in another case."""
        known = dict.fromkeys([*self._known(), "name"])
        alike = [name for name in known if name.casefold() == column.casefold()]
        if column not in known and len(alike) != 1:
            self.check([column])
        return alike[0] if len(alike) == 1 else column

    def own_name(self, record: Record) -> str:
        """A record's name, unless that was made up for it."""
        layout = self._layouts[_source_of(record)]
        [made_up] = default_names([""], record.source, layout, [record.position])
        return "" if record.name == made_up else record.name

    def cells(self, record: Record, columns: tuple[str, ...]) -> list[Any]:
        """A record's value in each column; None where it has none."""
        headings = self.headings[_source_of(record)]
        return cells_of(columns, record.properties, self.own_name(record), headings)

    def marks(self, record: Record) -> DecimalMarks:
        """The decimal marks of a record's source, which is read for them on first use."""
        if (source := _source_of(record)) not in self._marks:
            self._marks[source] = DecimalMarks(self._decimal)
            with closing(properties.properties_in(self._transaction, source)) as rows:
                self._marks[source].observe(rows)
        return self._marks[source]

    def _known(self) -> dict[str, None]:
        of_tables = (layout.settings.get("columns") for layout in self._layouts.values())
        names = [name for some in of_tables for name in some or () if isinstance(name, str)]
        structures = {
            layout.settings["columns"][layout.settings["structure"]]
            for layout in self._layouts.values()
            if "structure" in layout.settings
        }
        headings = sorted(set().union(*self.headings.values()))
        found = [*properties.some_properties(self._transaction), *names, *headings]
        return dict.fromkeys(name for name in found if name not in structures)


def _source_of(record: Record) -> int:
    return int(record.id[1:].partition(":")[0])
