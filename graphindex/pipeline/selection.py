"""Which records ``dedup`` keeps."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from graphindex.formats import Source
from graphindex.formats.headings import cells_of, name_headings
from graphindex.model import cells
from graphindex.pipeline._key_set import KeySet
from graphindex.pipeline.file_keys import KeyedChunk
from graphindex.pipeline.spool import Spool
from graphindex.results import Deduplication

Present = Callable[[list[bytes]], set[bytes]]  # those of some keys that an index has


class Selection:
    """Keeps the first record of each key, unless it is known already or its group disagrees."""

    def __init__(self, indexes: list[Present], columns: tuple[str, ...], tolerance: float) -> None:
        self._indexes, self._columns, self._tolerance = indexes, columns, tolerance
        self._seen = KeySet()
        # For each key that may be kept: its number of records, and a few cells of each column.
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
            self._seen.add_new(keyed.keys)

    def kept(self, chunks: Iterable[KeyedChunk]) -> Iterator[tuple[Source, list[bytes]]]:
        """The texts to write, chunk by chunk."""
        if self._columns:
            selected = self._agreeing(chunks)
        else:
            selected = ((one.source, _picked(one.chunk.texts, self._firsts(one))) for one in chunks)
        for source, texts in selected:
            self._new += len(texts)
            yield source, texts

    def _firsts(self, keyed: KeyedChunk) -> list[int]:
        """The indices of the records whose keys are new."""
        keys = keyed.keys
        firsts = self._seen.add_new(keys)
        for present in self._indexes:
            known = present(_picked(keys, firsts))
            firsts = [at for at in firsts if keys[at] not in known]
        self._rows += len(keys)
        self._rejected += len(keyed.outcome.errors)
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
                    tuple(cells.representative_values([*old, new]) for old, new in pairs),
                )
        self._known_columns |= dict.fromkeys(sorted(headings))

    def _agreeing(self, chunks: Iterable[KeyedChunk]) -> Iterator[tuple[Source, list[bytes]]]:
        """Whether a group disagrees is known only at the end, so its text waits on disk."""
        with Spool[dict[Any, bytes]]() as waiting:
            sources = []
            for keyed in chunks:
                by_key = {keyed.keys[at]: keyed.chunk.texts[at] for at in self._firsts(keyed)}
                self._groups |= dict.fromkeys(by_key, (0, ((),) * len(self._columns)))
                self._note_cells(keyed)
                sources.append(keyed.source)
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
                yield source, list(by_key.values())


def _picked(values: list[Any], indices: list[int]) -> list[Any]:
    return list(map(values.__getitem__, indices))
