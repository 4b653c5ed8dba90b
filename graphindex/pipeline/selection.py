"""Which records ``dedup`` keeps."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any

from graphindex.formats import Source
from graphindex.formats.headings import cells_of, name_headings
from graphindex.model import cells
from graphindex.model.cells import Agreement, Cell
from graphindex.model.numbers import DecimalMarks
from graphindex.pipeline._key_set import KeySet
from graphindex.pipeline.file_keys import KeyedChunk
from graphindex.pipeline.spool import Spool
from graphindex.results import Deduplication

Present = Callable[[list[bytes]], set[bytes]]  # those of some keys that an index has


class Selection:
    """Keeps the first record of each key, unless it is known already or its group disagrees."""

    def __init__(
        self,
        indexes: list[Present],
        columns: tuple[str, ...],
        tolerance: float,
        decimal: str | None,
    ) -> None:
        self._indexes, self._columns, self._tolerance = indexes, columns, tolerance
        self._decimal, self._seen = decimal, KeySet()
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

    def _agreeing(self, chunks: Iterable[KeyedChunk]) -> Iterator[tuple[Source, list[bytes]]]:
        """Whether a group disagrees is known only at the end, so its text waits on disk."""
        with Spool[dict[Any, bytes]]() as waiting, Spool[list[Any]]() as spooled_cells:
            sources: list[Source] = []
            marks: dict[Source, DecimalMarks] = {}
            sizes: Counter[bytes | None] = Counter()
            for keyed in chunks:
                by_key = {keyed.keys[at]: keyed.chunk.texts[at] for at in self._firsts(keyed)}
                sizes.update(key for key in keyed.keys if key in by_key or key in sizes)
                sources.append(keyed.source)
                marks.setdefault(keyed.source, DecimalMarks(self._decimal))
                marks[keyed.source].observe(keyed.outcome.properties)
                waiting.add(by_key)
                spooled_cells.add(self._cells(keyed))
            for column in self._columns:
                if self._rows and column not in self._known_columns:
                    raise cells.missing_column(column, self._known_columns)
            agreements: dict[tuple[bytes, str], Agreement] = defaultdict(Agreement)
            for source, rows in zip(sources, spooled_cells, strict=True):
                for key, row in (one for one in rows if sizes[one[0]] > 1):
                    for column, given in zip(self._columns, row, strict=True):
                        if cell := Cell.read(
                            given, source.name, column, partial(marks.__getitem__, source)
                        ):
                            agreements[key, column].add(cell)
            dropped = {k for (k, _), one in agreements.items() if one.disagrees(self._tolerance)}
            self._conflicting = sum(sizes[key] for key in dropped)
            for source, by_key in zip(sources, waiting, strict=True):
                yield source, [text for key, text in by_key.items() if key not in dropped]

    def _cells(self, keyed: KeyedChunk) -> list[tuple[bytes | None, list[Any]]]:
        headings, outcome = name_headings(keyed.source.layout), keyed.outcome
        for values in outcome.properties:
            self._known_columns |= dict.fromkeys(values)
        self._known_columns |= dict.fromkeys(sorted(headings))
        rows = zip(keyed.keys, outcome.names, outcome.properties, strict=True)
        return [(key, cells_of(self._columns, row, name, headings)) for key, name, row in rows]


def _picked(values: list[Any], indices: list[int]) -> list[Any]:
    return list(map(values.__getitem__, indices))
