"""Swapping out the earlier versions of a source, in one transaction."""

import os
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

from sqlalchemy import BigInteger, bindparam, exists, func, select, union

from graphindex.errors import StoreError
from graphindex.store.inserts import Registration, Span, held_stamps
from graphindex.store.queries import in_source
from graphindex.store.removal import remove_source
from graphindex.store.schema import STRIDE, loose_keys, records, rejects, sources
from graphindex.store.transaction import Transaction, among
from graphindex.store.values import salvaged

_SHARED_PLACES = (
    select(sources.c.place)
    .where(among(sources.c.place))
    .group_by(sources.c.place)
    .having(func.count() > 1)
)


class Turnover(NamedTuple):
    """How many distinct structures are only in the new version, only in the old, and in both."""

    came: int
    went: int
    stayed: int


def has_records(transaction: Transaction, source: int) -> bool:
    """Whether a source has any record."""
    return bool(transaction.scalar(select(exists().where(in_source(records, source)))))


def has_texts(transaction: Transaction, span: Span, texts: Sequence[bytes]) -> bool:
    """Whether the rows that are left of a stored chunk have these texts."""
    first = span.source * STRIDE + span.start + 1
    for table in records, rejects:
        query = select(table.c.id, table.c.text)
        rows = transaction.execute(query.where(table.c.id.between(first, first + span.length - 1)))
        # A row that is too large is kept without its text.
        if any(text and salvaged(text)[0] != texts[id - first] for id, text in rows.all()):
            return False
    return True


def make_earlier(transaction: Transaction, source: Registration, place: bytes) -> None:
    """Makes a source count as an earlier version of the file at ``place``."""
    if held_stamps(transaction, [source.id]).get(source.id) == source.stamp:
        change = sources.update().values(content=os.urandom(32), place=place)
        transaction.execute(change.where(sources.c.id == source.id))


def with_several_versions(transaction: Transaction, places: Collection[bytes]) -> set[bytes]:
    """Those of the places that more than one source came from."""
    return {place for (place,) in transaction.each(_SHARED_PLACES, list(places))}


def swap(
    transaction: Transaction,
    new: Collection[int],
    old: Collection[int],
    same: Collection[int],
    words: str,
) -> Turnover:
    """Removes the sources ``old``, if all of ``new`` are there. For a writer that is alone.

    The sources ``same`` are among the new, and are also their own earlier version.
    """
    if transaction.scalar(select(func.count()).where(_among(new))) != len(new):
        raise StoreError("the new version was removed from the index before it replaced the old")
    in_new, in_old = (_structures(ids, words) for ids in (new, [*old, *same]))
    now, before, either = (
        transaction.scalar(select(func.count()).select_from(query.subquery())) or 0
        for query in (in_new.distinct(), in_old.distinct(), union(in_new, in_old))
    )
    for source in old:
        remove_source(transaction, source)
    return Turnover(either - before, either - now, now + before - either)


def _among(ids: Collection[int]) -> Any:
    # Written into the statement, as a folder may have more files than it may have parameters.
    return sources.c.id.in_(bindparam(None, sorted(ids), BigInteger, literal_execute=True))


def _structures(ids: Collection[int], words: str) -> Any:
    theirs = sources.join(records, in_source(records, sources.c.id))
    if not words:
        return select(records.c.entry).select_from(theirs).where(_among(ids))
    keyed = theirs.join(loose_keys, loose_keys.c.entry == records.c.entry)
    return (
        select(loose_keys.c.key).select_from(keyed).where(_among(ids), loose_keys.c.words == words)
    )
