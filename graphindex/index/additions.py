"""Stores single objects, each in a transaction of its own or many in one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import count, groupby
from typing import NamedTuple

from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.formats import OBJECTS, default_names, objects
from graphindex.index.chunks import object_slots, object_source
from graphindex.index.handle import Index
from graphindex.index.inputs import Given
from graphindex.index.rows import TOO_LARGE
from graphindex.pipeline.pool import Workforce
from graphindex.pipeline.tasks import EachItem, Failure, Outcome
from graphindex.results import Record
from graphindex.store import classes, inserts, registrations, values
from graphindex.store.database import Database, this_thread
from graphindex.store.inserts import SourceRow, Span, StoredRows
from graphindex.store.loose_keys import Loosening
from graphindex.store.queries import public_id
from graphindex.store.schema import STRIDE
from graphindex.store.transaction import Transaction

ADDED = "added"  # the name of their source

_EXACT = Loosening(())
_MOST_WAITING_ROWS = 4096
_MOST_WAITING_BYTES = 2**24


class _Row(NamedTuple):
    """All that is stored of one object."""

    value: Given
    key: bytes
    certificate: bytes
    tree: bytes
    labeling: bytes
    text: bytes


class Adder:
    """Stores single objects, as one source for each Repository and process."""

    def __init__(self, index: Index) -> None:
        self._index = index
        self._sources: dict[int, SourceRow] = {}  # by process
        self._starts = count()
        self._batches: dict[tuple[int, int], _Batch] = {}  # by process and thread

    def add(self, value: Given, timeout: float | None) -> Record:
        """Stores one object, or raises what is wrong with it."""
        batch = self._batches.get(this_thread())
        scheme = batch.scheme if batch else self._index.scheme
        if timeout is None:
            [row] = _rows(scheme, [value])
        else:
            [row] = Workforce(1, timeout).result(EachItem(scheme, _rows, [value]))
        if isinstance(row, Failure):
            raise InputError(row.reason)
        start = next(self._starts)
        if batch:
            return batch.add(row, start)

        def work(transaction: Transaction) -> Record:
            source_id = inserts.register(transaction, self._source())[0]
            report = inserts.store_chunks(transaction, [_chunk(source_id, start, [row])])
            return _record(
                source_id, start, row, _permanent_id(transaction, row.key), report.new > 0
            )

        return self._index.database.write(work)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        """Within it, this thread's objects are gathered, and stored in chunks."""
        batch = _Batch(self._index.database, self._index.scheme, self._source())
        thread = this_thread()
        try:
            with batch.database.hold(batch.flush):
                self._batches[thread] = batch
                try:
                    yield
                finally:
                    del self._batches[thread]
        except BaseException:
            self._index.forget_loosenings()
            raise

    def _source(self) -> SourceRow:
        if (source := self._sources.get(process := os.getpid())) is None:
            # The token is random, as a process id is used again.
            source = self._sources.setdefault(process, object_source(ADDED, os.urandom(32)))
        return source


class _Batch:
    """The rows that wait to be inserted by a held transaction."""

    def __init__(self, database: Database, scheme: Scheme, source: SourceRow) -> None:
        self.database, self.scheme, self._source = database, scheme, source
        self._clear()

    def _clear(self) -> None:
        self._waiting: dict[int, _Row] = {}  # by start
        self._ids: dict[bytes, str | None] = {}  # the permanent id of each key that waits
        self._bytes = 0
        self._source_id = 0  # found again after a flush, as the source may be removed then

    def add(self, row: _Row, start: int) -> Record:
        is_full = len(self._waiting) >= _MOST_WAITING_ROWS or self._bytes >= _MOST_WAITING_BYTES
        if is_full or not self._source_id:  # any write starts with a flush
            self._source_id = self.database.write(partial(inserts.register, source=self._source))[0]

        def look_up(transaction: Transaction) -> bool:
            self._ids[row.key] = _permanent_id(transaction, row.key)
            return not classes.entries_of_keys(transaction, [row.key], _EXACT)

        is_new = row.key not in self._ids and self.database.peek(look_up)
        self._waiting[start] = row
        self._bytes += len(row.value.text) + len(row.value.properties or "") + len(row.certificate)
        return _record(self._source_id, start, row, self._ids[row.key], is_new)

    def flush(self, transaction: Transaction) -> None:
        waiting, source_id, chunks = self._waiting, self._source_id, []
        self._clear()
        # Another thread may have taken a position meanwhile, and a chunk has no gaps.
        for _, run in groupby(enumerate(waiting), lambda item: item[1] - item[0]):
            starts = [start for _, start in run]
            chunks.append(_chunk(source_id, starts[0], [waiting[start] for start in starts]))
        if chunks:
            inserts.store_chunks(transaction, chunks)


def _rows(scheme: Scheme, given: list[Given]) -> list[_Row | Failure]:
    """Each value is read from its stored text, as it will be when it is verified."""
    rows: list[_Row | Failure] = []
    for value in given:
        form = scheme.form(objects.graph_of(value.text))
        [text] = values.deflated([value.text])
        parts = form.certificate, form.tree(), form.labeling(), text
        is_too_large = sum(map(len, parts)) > values.MAX_ROW_BYTES
        rows.append(Failure(TOO_LARGE) if is_too_large else _Row(value, form.key, *parts))
    return rows


def _chunk(source_id: int, start: int, rows: list[_Row]) -> tuple[Span, StoredRows]:
    given, keys, certificates, trees, labelings, texts = map(list, zip(*rows, strict=True))
    span = Span(source_id, start, len(rows))
    outcome = Outcome(keys, {}, certificates, trees, labelings, texts=texts)
    return span, object_slots(ADDED, span, given).filled(outcome)


def _permanent_id(transaction: Transaction, key: bytes) -> str | None:
    return registrations.ids_of_records(transaction, [0], [key])[0]  # no record 0 has a tag


def _record(
    source_id: int, start: int, row: _Row, permanent_id: str | None, is_new: bool
) -> Record:
    """The record as the index will give it back."""
    position, properties = start + 1, values.load_properties(row.value.properties)
    name = row.value.name or default_names([""], ADDED, OBJECTS, [position])[0]
    id = source_id * STRIDE + position
    record = Record(
        public_id(id), row.key.hex(), name, ADDED, position, None, properties, permanent_id
    )
    vars(record)["_new"] = is_new
    return record
