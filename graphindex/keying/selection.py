"""Which records ``dedup`` keeps."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from graphindex.formats import Source
from graphindex.formats.headings import cells_of, name_headings
from graphindex.keying.files import KeyedChunk
from graphindex.keying.spool import Spool
from graphindex.model import cells
from graphindex.results import Deduplication

Present = Callable[[list[bytes]], set[bytes]]  # those of some keys that an index has


class Selection:
    """Keeps the first record of each key, unless it is known already or its group disagrees."""

    def __init__(self, indexes: list[Present], columns: tuple[str, ...], tolerance: float) -> None:
        self._indexes, self._columns, self._tolerance = indexes, columns, tolerance
        self._seen: set[bytes | None] = {None}  # so that rejected rows are left out
        # For each key that may be kept: its number of records, and their telling cells by column.
        self._groups: dict[bytes | None, tuple[int, tuple[tuple[Any, ...], ...]]] = {}
        self._known_columns: dict[str, None] = {}
        self._rows = self._rejected = self._new = self._conflicting = 0

    @property
    def keep_properties(self) -> Callable[[dict[str, Any]], Any] | None:
        """What it needs of each record's properties."""
        return dict if self._columns else None

    @property
    def totals(self) -> Deduplication:
        records = self._rows - self._rejected
        duplicates = records - self._new - self._conflicting
        return Deduplication(records, self._new, duplicates, self._rejected, self._conflicting)

    def exclude(self, chunks: Iterable[KeyedChunk]) -> None:
        """Takes these records for known."""
        for keyed in chunks:
            self._seen.update(keyed.keys)

    def kept(self, chunks: Iterable[KeyedChunk]) -> Iterator[tuple[Source, list[bytes]]]:
        """The texts to write, chunk by chunk."""
        firsts = ((keyed.source, self._firsts(keyed)) for keyed in chunks)
        for source, by_key in self._agreeing(firsts) if self._columns else firsts:
            self._new += len(by_key)
            yield source, list(by_key.values())

    def _firsts(self, keyed: KeyedChunk) -> dict[Any, bytes]:
        seen, firsts = self._seen, {}
        for key, text in zip(keyed.keys, keyed.chunk.texts, strict=True):
            if key not in seen:
                seen.add(key)
                firsts[key] = text
        for present in self._indexes:
            for key in present(list(filter(None, firsts))):
                del firsts[key]
        self._rows += len(keyed.keys)
        self._rejected += len(keyed.outcome.errors)
        if self._columns:
            self._groups |= dict.fromkeys(firsts, (0, ((),) * len(self._columns)))
            self._note_cells(keyed)
        return firsts

    def _note_cells(self, keyed: KeyedChunk) -> None:
        headings, outcome = name_headings(keyed.source.layout), keyed.outcome
        for key, name, values in zip(keyed.keys, outcome.names, outcome.properties, strict=True):
            self._known_columns |= dict.fromkeys(values)
            if key in self._groups:
                size, before = self._groups[key]
                pairs = zip(before, cells_of(self._columns, values, name, headings), strict=True)
                self._groups[key] = (
                    size + 1,
                    tuple(cells.telling([*old, new]) for old, new in pairs),
                )
        self._known_columns |= dict.fromkeys(sorted(headings))

    def _agreeing(
        self, firsts: Iterator[tuple[Source, dict[Any, bytes]]]
    ) -> Iterator[tuple[Source, dict[Any, bytes]]]:
        """Whether a group disagrees is known only at the end, so its text waits on disk."""
        with Spool[dict[Any, bytes]]() as waiting:
            sources = []
            for source, by_key in firsts:
                sources.append(source)
                waiting.add(by_key)
            for column in self._columns:
                if self._rows and column not in self._known_columns:
                    raise cells.missing_column(column, self._known_columns)
            disagree = partial(cells.disagree, tolerance=self._tolerance)
            for source, by_key in zip(sources, waiting, strict=True):
                for key in list(by_key):
                    size, columns = self._groups[key]
                    if size > 1 and any(map(disagree, columns)):
                        self._conflicting += size
                        del by_key[key]
                yield source, by_key
