"""Putting rows in. A chunk's rows commit together with its span, so it is stored once or never."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

from sqlalchemy import bindparam, func, or_, select

from graphindex.errors import StoreError
from graphindex.results import IngestReport
from graphindex.store.loose_keys import keep_loose_keys
from graphindex.store.removal import drop_unused_entries
from graphindex.store.schema import chunks, records, rejects, sources
from graphindex.store.transaction import Columns, Transaction, among, picked

RECORD_COLUMNS = ("id", "line", "name", "properties", "labeling", "text")
ENTRY_COLUMNS = ("key", "tree", "certificate")
REJECT_COLUMNS = tuple(rejects.c.keys())

_HELD_SOURCES = (
    select(sources.c.id).where(among(sources.c.id)).with_for_update(read=True, key_share=True)
)
_LENGTH = select(chunks.c.length).where(
    chunks.c.source == bindparam("source"), chunks.c.start == bindparam("start")
)
_TAKE_REJECTS = rejects.delete().where(among(rejects.c.id)).returning(rejects.c.id)
_TAKE_RECORDS = records.delete().where(among(records.c.id)).returning(records.c.id, records.c.entry)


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


def resume(transaction: Transaction, source: SourceRow) -> tuple[int, bool, set[Span]]:
    """As ``register``, and the chunks that need not be stored again."""
    id, is_new = register(transaction, source)
    return id, is_new, set(spans_of(transaction, id))


def spans_of(transaction: Transaction, source: int) -> list[Span]:
    """The chunks of a source that are stored."""
    query = select(chunks).where(chunks.c.source == source).order_by(chunks.c.start)
    return list(map(Span._make, transaction.execute(query)))


def store_chunks(
    transaction: Transaction, batch: Sequence[tuple[Span, StoredRows]]
) -> IngestReport:
    """Stores each chunk that no one else has stored."""
    wanted = sorted({span.source for span, _ in batch})
    if len(transaction.each(_HELD_SOURCES, wanted)) < len(wanted):
        raise StoreError("a source was removed from the index while it was being ingested")
    claim = transaction.insert_if_new(chunks).returning(chunks.c.start)
    claimed, skipped = [], 0
    for span, rows in sorted(batch, key=lambda chunk: chunk[0]):
        if transaction.execute(claim, span._asdict()).all():
            claimed.append(rows)
        elif transaction.scalar(_LENGTH, span._asdict()) == span.length:
            skipped += span.length
        else:
            raise StoreError(
                "a source was cut into other chunks before; remove it and ingest again"
            )
    return _insert(transaction, claimed) + IngestReport(skipped=skipped)


def replace_rejects(transaction: Transaction, rows: StoredRows) -> IngestReport:
    """Puts ``rows`` in place of the rejects with their ids, where those are still there."""
    taken = {id for (id,) in transaction.each(_TAKE_REJECTS, _ids(rows))}
    return _insert(
        transaction, [StoredRows(_only(rows.records, taken), _only(rows.rejects, taken))]
    )


def replace_records(transaction: Transaction, rows: StoredRows) -> IngestReport:
    """Puts ``rows`` in place of the records with their ids. Only for a writer that is alone."""
    taken = dict(transaction.each(_TAKE_RECORDS, _ids(rows)))  # another may have removed some
    left, ids = set(taken.values()), set(taken)
    report = _insert(transaction, [StoredRows(_only(rows.records, ids), _only(rows.rejects, ids))])
    drop_unused_entries(transaction, left)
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
