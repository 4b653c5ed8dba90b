"""Swapping out the earlier versions of a source, in one transaction."""

from collections.abc import Collection
from typing import Any, NamedTuple

from sqlalchemy import BigInteger, bindparam, exists, func, select, union

from graphindex.errors import StoreError
from graphindex.store.queries import in_source
from graphindex.store.removal import remove_source
from graphindex.store.schema import loose_keys, records, sources
from graphindex.store.transaction import Transaction


class Turnover(NamedTuple):
    """How many distinct structures are only in the new version, only in the old, and in both."""

    came: int
    went: int
    stayed: int


def has_records(transaction: Transaction, source: int) -> bool:
    """Whether a source has any record."""
    return bool(transaction.scalar(select(exists().where(in_source(records, source)))))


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
