"""Which records ``dedup`` keeps, and what becomes of the cells of the others."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

from graphindex.formats import CopyWriter, Source
from graphindex.formats.headings import cells_of, name_headings
from graphindex.model.cells import Agreement, Cell, missing_column
from graphindex.model.numbers import DecimalMarks
from graphindex.pipeline._key_set import KeySet
from graphindex.pipeline.file_keys import KeyedChunk, OnNotice, PathName
from graphindex.pipeline.spool import Spool
from graphindex.results import Deduplication
from graphindex.tables.aggregation import combine

Present = Callable[[list[bytes]], set[bytes]]  # those of some keys that an index has

_MOST_NAMED = 5


class Kept(NamedTuple):
    """The records of one chunk that are to be written."""

    keyed: KeyedChunk
    indices: list[int]
    cells: dict[int, dict[str, Any]]  # by index, the new values of its aggregated columns


@dataclass
class Selection:
    """Keeps the first record of each key, unless it is known already or its group disagrees."""

    indexes: list[Present]
    agreeing: tuple[str, ...] = ()  # columns
    tolerance: float = 0
    decimal: str | None = None
    rules: dict[str, str] = field(default_factory=dict)
    notice: OnNotice = None

    def __post_init__(self) -> None:
        self._columns = tuple(dict.fromkeys([*self.agreeing, *self.rules]))
        self._seen, self._excludes = KeySet(), bool(self.indexes)
        self._kept: set[bytes | None] = set()  # only where ``_seen`` has others too
        self._dropped_cells: Counter[str] = Counter()
        self._marks: dict[Source, DecimalMarks] = {}
        self._rows = self._rejected = self._new = self._conflicting = self._unsettled = 0

    @property
    def keep_properties(self) -> Callable[[dict[str, Any]], Any]:
        """What it needs of each record's properties."""
        return dict if self._columns else _filled_columns

    @property
    def totals(self) -> Deduplication:
        records = self._rows - self._rejected
        duplicates = records - self._new - self._conflicting
        counts = self._rejected, self._conflicting, self._unsettled
        return Deduplication(records, self._new, duplicates, *counts)

    def exclude(self, chunks: Iterable[KeyedChunk]) -> None:
        """Takes these records for known."""
        for keyed in chunks:
            self._seen.add_new(keyed.keys)
            self._excludes = True

    def kept(self, chunks: Iterable[KeyedChunk]) -> Iterator[Kept]:
        """The records to write, chunk by chunk."""
        selected = (Kept(keyed, self._firsts(keyed), {}) for keyed in chunks)
        for kept in self._by_groups(selected) if self._columns else selected:
            self._new += len(kept.indices)
            yield kept
        if self._unsettled > _MOST_NAMED:
            self._warn(
                f"in all, {self._unsettled:,} cells list their values, as no single value fits"
            )
        if self.notice and (dropped := self._dropped_cells):
            names = ", ".join(repr(name) for name, _ in dropped.most_common(_MOST_NAMED))
            self.notice(
                f"dropped {dropped.total():,} filled cell{'s' * (dropped.total() > 1)} of "
                f"duplicates, in {names}{' and more' * (len(dropped) > _MOST_NAMED)}; "
                "--aggregate COLUMN=RULE combines them"
            )

    def _firsts(self, keyed: KeyedChunk) -> list[int]:
        """The indices of the records whose keys are new."""
        keys, properties = keyed.keys, keyed.outcome.properties
        firsts = self._seen.add_new(keys)
        for present in self.indexes:
            known = present(picked(keys, firsts))
            firsts = [at for at in firsts if keys[at] not in known]
        self._rows += len(keys)
        self._rejected += len(keyed.outcome.errors)
        if any(properties):
            self._kept.update(picked(keys, firsts) if self._excludes else ())
            for at in sorted(set(range(len(keys))).difference(firsts, keyed.outcome.errors)):
                if not self._excludes or keys[at] in self._kept:
                    filled = _filled_columns(properties[at]) if self._columns else properties[at]
                    self._dropped_cells.update(one for one in filled if one not in self._columns)
        return firsts

    def _by_groups(self, selected: Iterable[Kept]) -> Iterator[Kept]:
        """A group is whole only at the end, so the chunks wait on disk."""
        with Spool[Any]() as spool:
            sources, sizes, known = [], Counter[bytes | None](), dict[str, None]()
            for keyed, firsts, _ in selected:
                new, source = set(picked(keyed.keys, firsts)), keyed.source
                sizes.update(key for key in keyed.keys if key in new or key in sizes)
                self._marks.setdefault(source, DecimalMarks(self.decimal))
                self._marks[source].observe(keyed.outcome.properties)
                known |= {name: None for some in keyed.outcome.properties for name in some}
                known |= dict.fromkeys(sorted(name_headings(source.layout)))
                sources.append(source)
                spool.add((keyed.chunk, keyed.outcome, firsts))
            for column in self._columns:
                if self._rows and column not in known:
                    raise missing_column(column, known)

            def again() -> Iterator[tuple[KeyedChunk, list[int]]]:
                for source, (chunk, outcome, firsts) in zip(sources, spool, strict=True):
                    yield KeyedChunk(source, chunk, 1.0, outcome), firsts

            dropped, filled = self._gathered((keyed for keyed, _ in again()), sizes)
            self._conflicting = sum(sizes[key] for key in dropped)
            for keyed, firsts in again():
                indices = [at for at in firsts if keyed.keys[at] not in dropped]
                yield Kept(
                    keyed, indices, {at: self._combined(keyed, at, filled) for at in indices}
                )

    def _gathered(
        self, chunks: Iterable[KeyedChunk], sizes: Counter[bytes | None]
    ) -> tuple[set[bytes | None], dict[Any, list[tuple[Any, Cell]]]]:
        """The keys of the groups that disagree, and the filled cells by key and column."""
        agreements: dict[tuple[bytes | None, str], Agreement] = defaultdict(Agreement)
        filled = defaultdict(list)
        for keyed in chunks:
            source, outcome = keyed.source, keyed.outcome
            headings, marks = name_headings(source.layout), partial(self._marks.__getitem__, source)
            for at, key in ((at, key) for at, key in enumerate(keyed.keys) if sizes[key] > 1):
                row = cells_of(self._columns, outcome.properties[at], outcome.names[at], headings)
                for column, given in zip(self._columns, row, strict=True):
                    if cell := Cell.read(given, source.name, column, marks):
                        if column in self.agreeing:
                            agreements[key, column].add(cell)
                        if column in self.rules:
                            filled[key, column].append((given, cell))
        return {k for (k, _), one in agreements.items() if one.disagrees(self.tolerance)}, filled

    def _combined(
        self, keyed: KeyedChunk, at: int, filled: dict[Any, list[tuple[Any, Cell]]]
    ) -> dict[str, Any]:
        cells = {}
        for column, rule in self.rules.items():
            if found := filled.get((keyed.keys[at], column)):
                cells[column], problem = combine(
                    rule, found, self._marks[keyed.source].usual(column)
                )
                self._unsettled += bool(problem)
                if problem and self._unsettled <= _MOST_NAMED:
                    self._warn(
                        f"{keyed.place(at)}: {column!r} has no {rule}, as {problem}; "
                        f"the cell lists them all: {cells[column][:80]}"
                    )
        return cells

    def _warn(self, message: str) -> None:
        """Reports something important, even if the caller asked for no notices."""
        (self.notice or warnings.warn)(message)


def saving_rejects(
    chunks: Iterable[KeyedChunk], file: PathName | None, inputs: list[PathName], stack: ExitStack
) -> Iterator[KeyedChunk]:
    """The chunks. On their way, the rows that cannot be read are copied to ``file``, if any."""
    writer = None if file is None else stack.enter_context(CopyWriter(file, inputs))

    def saved(keyed: KeyedChunk) -> KeyedChunk:
        if writer:
            writer.write(keyed.source, picked(keyed.chunk.texts, list(keyed.errors)))
        return keyed

    return map(saved, chunks)


def _filled_columns(properties: dict[str, Any]) -> tuple[str, ...]:
    return tuple([name for name, cell in properties.items() if cell is not None and cell != ""])


def picked(values: Any, indices: list[int]) -> list[Any]:
    """Some of the values."""
    return list(map(values.__getitem__, indices))
