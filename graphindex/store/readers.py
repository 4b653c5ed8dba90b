"""Which sources may hold records that an earlier release misread.

Earlier releases can write to an index at any time, and leave no sign of it. So this release counts
the records that it reads into each source, in a setting. A source with any other number of records
has been written by another release. Records that were removed since count on both sides.
"""

from collections.abc import Mapping

from sqlalchemy import BigInteger, Text, cast, func, select, text

from graphindex.store.schema import (
    READERS,
    READERS_SETTING,
    STRIDE,
    chunks,
    rejects,
    settings,
    sources,
)
from graphindex.store.transaction import Transaction

# A setting is named like "readers 3 dvicl-1 @17". A change of scheme reads each record again.
_SCHEME = select(settings.c.value).where(settings.c.name == "scheme").correlate(None)
_PREFIX = f"{READERS_SETTING} {READERS} " + _SCHEME.scalar_subquery() + " @"
_ADD = text(
    f"""INSERT INTO settings (name, value)
    SELECT '{READERS_SETTING} {READERS} ' || value || ' @' || :source, :records
    FROM settings WHERE name = 'scheme'
    ON CONFLICT (name) DO UPDATE
    SET value = CAST(CAST(settings.value AS BIGINT) + CAST(excluded.value AS BIGINT) AS TEXT)"""
)
_ROWS = select(func.sum(chunks.c.length)).where(chunks.c.source == sources.c.id)
_REJECTS = select(func.count()).where(
    rejects.c.id.between(sources.c.id * STRIDE, sources.c.id * STRIDE + (STRIDE - 1))
)
_COUNTED = select(cast(settings.c.value, BigInteger)).where(
    settings.c.name == _PREFIX + cast(sources.c.id, Text)
)
_UNCOUNTED = (
    func.coalesce(_ROWS.scalar_subquery(), 0)
    - _REJECTS.scalar_subquery()
    - func.coalesce(_COUNTED.scalar_subquery(), 0)
)
_BY_SOURCE = select(sources.c.id, _UNCOUNTED)
_ANY_UNCOUNTED = select(sources.c.id).where(_UNCOUNTED != 0).limit(1)


def count_read(transaction: Transaction, records: Mapping[int, int]) -> None:
    """Adds to the counts of some sources. Call it last, as it locks them until the commit."""
    for source, number in sorted(records.items()):
        if number:
            transaction.execute(_ADD, {"source": str(source), "records": str(number)})


def forget_count(transaction: Transaction, source: int) -> None:
    """Removes the count of a source."""
    transaction.execute(settings.delete().where(settings.c.name == _PREFIX + str(source)))


def all_current(transaction: Transaction) -> bool:
    """Whether this release's readers have read every record. It looks at no record."""
    is_set = transaction.setting(READERS_SETTING) == READERS
    return is_set and transaction.scalar(_ANY_UNCOUNTED) is None


def unchecked_sources(transaction: Transaction) -> dict[int, int]:
    """The sources that may hold misread records, each with what its count lacks."""
    is_set = transaction.setting(READERS_SETTING) == READERS
    rows = transaction.execute(_BY_SOURCE).all()
    return {source: int(lacking) for source, lacking in rows if lacking or not is_set}


def mark_checked(transaction: Transaction, checked: Mapping[int, int]) -> None:
    """Notes that some ``unchecked_sources`` were read again. Only for a writer that is alone."""
    left = set(transaction.execute(select(sources.c.id)).scalars())
    count_read(transaction, {source: checked[source] for source in checked.keys() & left})
    name = settings.c.name
    outdated = name.startswith(f"{READERS_SETTING} ") & ~name.startswith(_PREFIX)
    transaction.execute(settings.delete().where(outdated))
    transaction.set_setting(READERS_SETTING, READERS)
