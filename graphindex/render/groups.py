"""Groups of equal records, prepared to be shown side by side."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import cache
from itertools import chain, islice
from typing import Protocol

from graphindex.errors import InputError
from graphindex.model.cells import Cell
from graphindex.model.graph import Graph
from graphindex.render.row_numbers import row_number_columns
from graphindex.results import Conflict, Group, Overlap, Record, Reject, Stats

COMPARED_RECORDS = 1000  # of a group, in which differing properties are looked for
SHOWN_RECORDS = 8
_SAMPLED_ROWS = 200


class Index(Protocol):
    """What the report and the page ask of a Repository."""

    def stats(self) -> Stats: ...
    def overlap(self, most_sources: int, ignore: Iterable[str]) -> list[Overlap]: ...
    def rejects(self) -> Iterator[Reject]: ...
    def graph(self, record: Record) -> Graph: ...
    def spelling(self, record: Record) -> str: ...
    def duplicates(
        self, ignore: Iterable[str], *, limit: int, most_records: int
    ) -> Iterator[Group]: ...
    def records(self, *, source: str) -> Iterator[Record]: ...


@dataclass
class Card:
    """A few records of a group, among them some that show how its properties differ."""

    key: str
    size: int
    compared: int  # how many of the records
    records: list[Record]
    differing: list[str]  # properties
    conflicting: Sequence[str] = ()  # the columns that were asked about, and that disagree
    spellings: list[str] = field(default_factory=list)  # of each record, or of none

    @property
    def structures(self) -> list[Record]:
        """The first record of each key. There are several where something is ignored."""
        firsts: dict[str, Record] = {}
        for record in self.records:
            firsts.setdefault(record.key, record)
        return list(firsts.values())

    @property
    def rows(self) -> dict[str, str]:
        """Each property with its CSS class. Those that disagree come first."""
        names = dict.fromkeys(name for record in self.records for name in record.properties)
        rows = {name: "differs conflicts" for name in self.conflicting if name in names}
        rows |= {name: "differs" for name in self.differing if name not in rows}
        return rows | {name: "agrees" for name in names if name not in rows}


def differences(records: Sequence[Record], agreeing: Collection[str] = ()) -> dict[str, list[int]]:
    """For each property that differs, the indices of the first two records that disagree there."""
    firsts: dict[str, tuple[int, object, Cell]] = {}
    found: dict[str, list[int]] = {}
    for at, record in enumerate(records):
        for name, value in record.properties.items():
            first = firsts.get(name)
            if (
                name in found
                or name in agreeing
                or (first and isinstance(value, str) and first[1] == value)
            ):
                continue
            if (cell := Cell.read(value)) and not first:
                firsts[name] = at, value, cell
            elif cell and first and cell.meaning != first[2].meaning:
                found[name] = [first[0], at]
    return {name: found[name] for name in firsts if name in found}


class Cards:
    """Makes the cards of one page. It reads the index."""

    def __init__(self, index: Index) -> None:
        self._index = index
        self._row_numbers = cache(self._find_row_numbers)

    def card(self, group: Group, checked: Collection[str] = ()) -> Card:
        """The columns in ``checked`` differ only if the group is a Conflict in them."""
        records, conflicting = group.records, [*group.values] if isinstance(group, Conflict) else []
        found = differences(records, self._numbering(records).union(checked) - {*conflicting})
        structures = {record.key: at for at, record in reversed(list(enumerate(records)))}
        wanted = chain(
            *(found.get(name, ()) for name in conflicting),
            sorted(structures.values())[: SHOWN_RECORDS // 2],
            *found.values(),
            range(len(records)),
        )
        firsts = [records[at] for at in islice(dict.fromkeys(wanted), SHOWN_RECORDS)]
        shown = records if len(records) <= SHOWN_RECORDS else firsts
        card = Card(group.key, group.size, len(records), shown, list(found), conflicting)
        with suppress(InputError):
            if shown and self._index.graph(shown[0]).origin:  # other graphs may be large
                card.spellings = list(map(self._index.spelling, shown))
        return card

    def unusual_cells(self, records: Sequence[Record]) -> dict[str, set[str]]:
        """For each property that differs, the ids of the records without its commonest value."""
        unusual = {}
        for name in differences(records, self._numbering(records)):
            cells = ((record.id, Cell.read(record.properties.get(name))) for record in records)
            meanings = {id: cell.meaning for id, cell in cells if cell}
            (usual, most), (_, next_most) = Counter(meanings.values()).most_common(2)
            unusual[name] = {
                id for id, one in meanings.items() if one != usual or most == next_most
            }
        return unusual

    def _numbering(self, records: Sequence[Record]) -> set[str]:
        """The columns that only number the rows of the records' first few sources."""
        sources = islice(dict.fromkeys(record.source for record in records), SHOWN_RECORDS)
        return set().union(*map(self._row_numbers, sources))

    def _find_row_numbers(self, source: str) -> set[str]:
        with closing(self._index.records(source=source)) as records:  # type: ignore[type-var]
            return row_number_columns(list(islice(records, _SAMPLED_ROWS)))
