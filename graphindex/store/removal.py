"""Taking rows out. An entry goes with its last record, and never before."""

from collections.abc import Collection

from sqlalchemy import ColumnElement, exists, select

from graphindex.errors import NotFoundError
from graphindex.results import Record
from graphindex.store.queries import find_entry, find_record, find_sources, in_source
from graphindex.store.readers import forget_count
from graphindex.store.schema import STRIDE, entries, records, rejects, sources
from graphindex.store.transaction import Transaction, among

_PAGE = 20_000
_LOCK_ENTRIES = (
    select(entries.c.id).where(among(entries.c.id)).order_by(entries.c.key).with_for_update()
)
_DROP_UNUSED = entries.delete().where(
    among(entries.c.id), ~exists().where(records.c.entry == entries.c.id)
)


def remove(
    transaction: Transaction, record: Record | str | None, key: str | None, source: str | None
) -> int:
    """Removes the one thing named, and returns how many records went."""
    if record is not None:
        return _remove(transaction, records.c.id == find_record(transaction, record))
    if source is not None:
        return sum(remove_source(transaction, id) for id in find_sources(transaction, str(source)))
    if (entry := find_entry(transaction, str(key))) is None:
        raise NotFoundError(f"no entry has the key {key!r}")
    return _remove(transaction, records.c.entry == entry)


def remove_source(transaction: Transaction, source: int) -> int:
    """Removes a source with its records, rejects and spans."""
    # First, so that it waits for the source's writers and then shuts them out.
    transaction.execute(sources.delete().where(sources.c.id == source))
    transaction.execute(rejects.delete().where(in_source(rejects, source)))
    forget_count(transaction, source)
    removed, start = 0, 0
    while True:
        rest = select(records.c.id).where(in_source(records, source, start)).order_by(records.c.id)
        page = transaction.execute(rest.limit(_PAGE)).scalars().all()
        if not page:
            return removed
        removed += _remove(transaction, records.c.id.between(page[0], page[-1]))
        start = page[-1] % STRIDE


def drop_unused_entries(transaction: Transaction, candidates: Collection[int]) -> None:
    """Removes those of the entries that have no record."""
    # The lock waits for writers that hold an entry; the next statement then sees their records.
    transaction.each(_LOCK_ENTRIES, list(candidates))
    transaction.each(_DROP_UNUSED, list(candidates))


def _remove(transaction: Transaction, which: ColumnElement[bool]) -> int:
    left = transaction.execute(records.delete().where(which).returning(records.c.entry)).all()
    drop_unused_entries(transaction, {entry for (entry,) in left})
    return len(left)
