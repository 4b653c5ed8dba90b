"""Putting rows in. A chunk's rows commit together with its span, so it is stored once or never."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

from sqlalchemy import bindparam, func, or_, select

from graphindex.errors import StoreError
from graphindex.results import IngestReport
from graphindex.store.loose_keys import keep_loose_keys
from graphindex.store.readers import count_read
from graphindex.store.removal import drop_unused_entries
from graphindex.store.schema import STRIDE, chunks, records, rejects, sources
from graphindex.store.transaction import Columns, Transaction, among, picked

RECORD_COLUMNS = ("id", "line", "name", "properties", "labeling", "text")
ENTRY_COLUMNS = ("key", "tree", "certificate")
REJECT_COLUMNS = tuple(rejects.c.keys())

_HELD_SOURCES = (
    select(sources.c.id, sources.c.content, sources.c.place)
    .where(among(sources.c.id))
    .with_for_update(read=True, key_share=True)
)
_SPANS = select(chunks).where(among(chunks.c.source)).order_by(chunks.c.source, chunks.c.start)
_LENGTH = select(chunks.c.length).where(
    chunks.c.source == bindparam("source"), chunks.c.start == bindparam("start")
)
_TAKE_REJECTS = rejects.delete().where(among(rejects.c.id)).returning(rejects.c.id)
_TAKE_RECORDS = records.delete().where(among(records.c.id)).returning(records.c.id, records.c.entry)


class MissingRowsError(StoreError):
    """The index lacks a source or chunks that were committed to it."""


class SourceRow(NamedTuple):
    """A source is the same as another if it has its content, and its name or its place."""

    name: str
    content: bytes  # a digest of a file and of how it was read; random for objects
    place: bytes  # a digest of its full path
    layout: str | None


class Span(NamedTuple):
    """A chunk: the ``length`` rows of a source that follow its first ``start``."""

    source: int
    start: int
    length: int
    # A standby server that takes over may give a lost source's id to another. The stamp tells them
    # apart. It is needed unless the source was registered in the transaction that stores the chunk.
    stamp: bytes | None = None


@dataclass(frozen=True)
class StoredRows:
    """Rows as they are stored, column by column."""

    records: Columns  # RECORD_COLUMNS and ENTRY_COLUMNS
    rejects: Columns  # REJECT_COLUMNS
    words: str = ""  # if there are any, ``records`` also has a column "loose_key" under them


def register(transaction: Transaction, source: SourceRow) -> tuple[int, bool]:
    """The source's id, and whether this call made it."""
    same = select(func.min(sources.c.id)).where(
        sources.c.content == source.content,
        or_(sources.c.place == source.place, sources.c.name == source.name),
    )
    while (found := transaction.scalar(same)) is None:
        insert = transaction.insert_if_new(sources).values(source._asdict())
        if made := transaction.scalar(insert.returning(sources.c.id)):
            return made, True
    return found, False


class Registration(NamedTuple):
    """A source as the index has it."""

    id: int
    stamp: bytes
    is_new: bool
    stored: set[Span]  # the chunks that need not be stored again

    def span(self, start: int, length: int) -> Span:
        """One of its chunks."""
        return Span(self.id, start, length, self.stamp)


def resume(transaction: Transaction, source: SourceRow) -> Registration:
    """Registers a source, and finds what is stored of it."""
    while True:
        id, is_new = register(transaction, source)
        if stamps := held_stamps(transaction, [id]):  # or else another writer has just removed it
            return Registration(id, stamps[id], is_new, stored_spans(transaction, stamps))


def held_stamps(transaction: Transaction, ids: Iterable[int]) -> dict[int, bytes]:
    """The stamps of those sources that exist. No other writer can remove them from now on."""
    rows = transaction.each(_HELD_SOURCES, sorted(set(ids)))
    return {id: content + place for id, content, place in rows}


def stored_spans(transaction: Transaction, stamps: Mapping[int, bytes]) -> set[Span]:
    """The chunks of some sources that are stored."""
    rows = transaction.each(_SPANS, list(stamps))
    return {Span(id, start, length, stamps[id]) for id, start, length in rows}


def store_chunks(
    transaction: Transaction, batch: Sequence[tuple[Span, StoredRows]]
) -> IngestReport:
    """Stores each chunk that no one else has stored."""
    stamps = held_stamps(transaction, (span.source for span, _ in batch))
    claim = transaction.insert_if_new(chunks).returning(chunks.c.start)
    claimed, skipped, read = [], 0, Counter[int]()
    for span, rows in sorted(batch, key=lambda chunk: chunk[0]):
        if span.source not in stamps or span.stamp not in (None, stamps[span.source]):
            raise MissingRowsError(
                "a source was removed from the index while it was being ingested"
            )
        row = {"source": span.source, "start": span.start, "length": span.length}
        if transaction.execute(claim, row).all():
            claimed.append(rows)
            read[span.source] += span.length - len(rows.rejects["id"])
        elif transaction.scalar(_LENGTH, row) == span.length:
            skipped += span.length
        else:
            raise StoreError(
                f"the source @{span.source} was cut into other chunks before, perhaps because its "
                "file changed while it was being read; `graphindex ingest --replace` corrects it"
            )
    report = _insert(transaction, claimed)
    count_read(transaction, read)
    return report + IngestReport(skipped=skipped)


def replace_rejects(transaction: Transaction, rows: StoredRows) -> IngestReport:
    """Puts ``rows`` in place of the rejects with their ids, where those are still there."""
    taken = {id for (id,) in transaction.each(_TAKE_REJECTS, _ids(rows))}
    rows = StoredRows(_only(rows.records, taken), _only(rows.rejects, taken))
    report = _insert(transaction, [rows])
    count_read(transaction, Counter(id // STRIDE for id in rows.records["id"]))
    return report


def replace_records(transaction: Transaction, rows: StoredRows) -> IngestReport:
    """Puts ``rows`` in place of the records with their ids. Only for a writer that is alone."""
    taken = dict(transaction.each(_TAKE_RECORDS, _ids(rows)))  # another may have removed some
    left, ids = set(taken.values()), set(taken)
    rows = StoredRows(_only(rows.records, ids), _only(rows.rejects, ids))
    report = _insert(transaction, [rows])
    drop_unused_entries(transaction, left)
    lost = Counter(id // STRIDE for id in rows.rejects["id"])
    count_read(transaction, {source: -number for source, number in lost.items()})
    return report


def set_layout(transaction: Transaction, source: int, layout: str | None) -> None:
    """Changes how a source's texts are read."""
    transaction.execute(sources.update().where(sources.c.id == source).values(layout=layout))


def _ids(rows: StoredRows) -> list[int]:
    return [*rows.records["id"], *rows.rejects["id"]]


def _only(columns: Columns, ids: set[int]) -> Columns:
    return picked(columns, [index for index, id in enumerate(columns["id"]) if id in ids])


def _joined(parts: list[Columns], name: str) -> list[Any]:
    return list(chain.from_iterable(part[name] for part in parts))


def _insert(transaction: Transaction, batch: list[StoredRows]) -> IngestReport:
    accepted, rejected = [rows.records for rows in batch], [rows.rejects for rows in batch]
    wanted: Columns = {name: _joined(accepted, name) for name in ENTRY_COLUMNS}
    keys, (ids, new) = wanted["key"], transaction.entry_ids(wanted)
    if keys:
        columns: Columns = {name: _joined(accepted, name) for name in RECORD_COLUMNS}
        columns["entry"] = ids
        for optional in ("line", "properties"):  # a NULL is slower to send than to leave out
            if not any(columns[optional]):
                del columns[optional]
        transaction.insert(records, columns)
        if words := batch[0].words:
            loose = zip(columns["entry"], _joined(accepted, "loose_key"), strict=True)
            keep_loose_keys(transaction, words, {entry: key for entry, key in loose if key})
    if reject_ids := _joined(rejected, "id"):
        transaction.insert(rejects, {name: _joined(rejected, name) for name in REJECT_COLUMNS})
    return IngestReport(len(keys), new, len(keys) - new, len(reject_ids))
