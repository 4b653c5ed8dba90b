"""Records by key, exact or loose: what lookups and the list of duplicates are made of."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from operator import itemgetter
from typing import Any, NamedTuple

from sqlalchemy import func, select

from graphindex.results import Group, Record
from graphindex.store.loose_keys import Loosening
from graphindex.store.queries import RECORDS, as_records, key_range
from graphindex.store.schema import entries, loose_keys, records
from graphindex.store.transaction import Transaction, among

_PAGE = 500
_HIGHEST_LIMIT = 2**63 - 1
_EXACT_MATCHES = RECORDS.add_columns(records.c.labeling).where(among(entries.c.key))
_MEMBERS = RECORDS.add_columns(records.c.entry).where(among(records.c.entry))
_LOOSE_MATCHES = RECORDS.add_columns(
    records.c.labeling, entries.c.certificate, records.c.entry
).where(among(records.c.entry))
_IDS_OF_KEYS = select(entries.c.id, entries.c.key).where(among(entries.c.key))
_LOOSE_KEYS_OF_IDS = select(loose_keys).where(among(loose_keys.c.entry))
_IDS_OF_LOOSE_KEYS = select(loose_keys).where(among(loose_keys.c.key))


def _keys_by_entry(
    transaction: Transaction, keys: Sequence[bytes], loosening: Loosening
) -> dict[int, bytes]:
    if not loosening.words:
        return dict(transaction.each(_IDS_OF_KEYS, keys))
    stored = transaction.each(_IDS_OF_LOOSE_KEYS, keys)
    found = {entry: key for entry, words, key in stored if words == loosening.name}
    return found | {
        entry: key for key in keys for entry in tuple(loosening.unkept_entries.get(key, ()))
    }


class Matches(NamedTuple):
    """The records that have one of some keys, in order, column by column."""

    records: list[Record]
    keys: Sequence[bytes]
    labelings: Sequence[bytes]
    certificates: Sequence[bytes | None]  # only where keys are loose


def matches(transaction: Transaction, keys: Sequence[bytes], loosening: Loosening) -> Matches:
    """The records that have one of ``keys``."""
    if loosening.words:
        key_of = _keys_by_entry(transaction, keys, loosening)
        rows = transaction.each(_LOOSE_MATCHES, list(key_of))
    else:
        rows = transaction.each(_EXACT_MATCHES, keys)
    if not rows:
        return Matches([], [], [], [])
    rows.sort(key=itemgetter(0))
    found = as_records(transaction, rows)
    column = dict(zip(rows[0]._fields, zip(*rows, strict=True), strict=True))
    if not loosening.words:
        return Matches(found, column["key"], column["labeling"], [None] * len(rows))
    loose = [key_of[entry] for entry in column["entry"]]
    return Matches(found, loose, column["labeling"], column["certificate"])


def keys_present(
    transaction: Transaction, keys: Sequence[bytes], loosening: Loosening
) -> set[bytes]:
    """Those of ``keys`` that some entry has."""
    return set(_keys_by_entry(transaction, keys, loosening).values())


def keys_of_entries(
    transaction: Transaction, ids: Sequence[int], loosening: Loosening
) -> dict[int, bytes]:
    """The loose key of each entry that has one."""
    stored = transaction.each(_LOOSE_KEYS_OF_IDS, ids)
    found = {entry: key for entry, words, key in stored if words == loosening.name}
    return found | {id: loosening.unkept[id] for id in ids if id in loosening.unkept}


def first_records(transaction: Transaction, ids: Sequence[int]) -> list[Record]:
    """The first record of each of some entries."""
    firsts: dict[int, Any] = {}
    for row in sorted(transaction.each(_MEMBERS, ids), key=itemgetter(0)):
        firsts.setdefault(row.entry, row)
    return as_records(transaction, list(firsts.values()))


def loose_keys_starting(transaction: Transaction, prefix: str, loosening: Loosening) -> list[bytes]:
    """Up to two of the stored loose keys that start with these hex digits."""
    query = select(loose_keys.c.key).distinct().where(loose_keys.c.words == loosening.name)
    query = query.where(loose_keys.c.key.between(*key_range(prefix))).limit(2)
    return list(transaction.execute(query).scalars())


def duplicates(
    transaction: Transaction,
    loosening: Loosening,
    limit: int | None,
    most_records: int | None,
    offset: int = 0,
) -> Iterator[Group]:
    """The keys with several records: the largest group first, then the one that began first."""
    for page in _group_sizes(transaction, loosening, limit, min(offset, _HIGHEST_LIMIT)):
        sizes: dict[bytes, int] = dict(page)
        key_of = _keys_by_entry(transaction, list(sizes), loosening)
        cut = {
            key for key, size in sizes.items() if most_records is not None and size > most_records
        }
        rows = transaction.each(_MEMBERS, [id for id, key in key_of.items() if key not in cut])
        for key in cut:
            ids = [id for id in key_of if key_of[id] == key]
            query = RECORDS.add_columns(records.c.entry).where(records.c.entry.in_(ids))
            rows += transaction.execute(query.order_by(records.c.id + 0).limit(most_records))
        rows.sort(key=itemgetter(0))
        members = defaultdict(list)
        for row, record in zip(rows, as_records(transaction, rows), strict=True):
            members[key_of[row.entry]].append(record)
        yield from (Group(key.hex(), size, members[key]) for key, size in sizes.items())


def _group_sizes(
    transaction: Transaction, loosening: Loosening, limit: int | None, offset: int
) -> Iterator[Sequence[Any]]:
    size, first = func.count().label("size"), func.min(records.c.id).label("first")
    by_entry = select(records.c.entry, size, first).group_by(records.c.entry)
    if loosening.unkept:
        yield from _group_sizes_in_memory(transaction, by_entry, loosening, limit, offset)
        return
    if loosening.words:
        query = (
            select(loose_keys.c.key, size)
            .join_from(loose_keys, records, records.c.entry == loose_keys.c.entry)
            .where(loose_keys.c.words == loosening.name)
            .group_by(loose_keys.c.key)
            .having(size > 1)
            .order_by(size.desc(), first)
        )
    else:
        if limit and (few := transaction.entries_of_largest_groups(offset + limit)) is not None:
            by_entry = by_entry.where(records.c.entry.in_(few))
        groups = by_entry.having(size > 1).subquery()
        query = (
            select(entries.c.key, groups.c.size)
            .join_from(groups, entries, groups.c.entry == entries.c.id)
            .order_by(groups.c.size.desc(), groups.c.first)
        )
    yield from transaction.pages(
        query.limit(limit and min(limit, _HIGHEST_LIMIT)).offset(offset), _PAGE
    )


def _group_sizes_in_memory(
    transaction: Transaction, by_entry: Any, loosening: Loosening, limit: int | None, offset: int
) -> Iterator[Sequence[Any]]:
    kept = select(loose_keys.c.entry, loose_keys.c.key).where(loose_keys.c.words == loosening.name)
    key_of = dict(transaction.execute(kept).all()) | loosening.unkept
    sizes: Counter[bytes] = Counter()
    for entry, size, _ in transaction.execute(by_entry.order_by("first")):
        if entry in key_of:  # else it came after the keys were derived
            sizes[key_of[entry]] += size
    ranked = [(key, size) for key, size in sizes.most_common() if size > 1][offset:][:limit]
    return (ranked[start : start + _PAGE] for start in range(0, len(ranked), _PAGE))
