"""Records by key, exact or loose: what lookups and the list of duplicates are made of."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from sqlalchemy import func, select

from graphindex.results import Group, Record
from graphindex.store.loose_keys import Loosening
from graphindex.store.queries import (
    RECORDS,
    Selection,
    as_records,
    id_order,
    key_range,
    list_records,
)
from graphindex.store.schema import STRIDE, entries, loose_keys, records, sources
from graphindex.store.transaction import Transaction, among

_PAGE = 500
_MANY_ROWS = 20_000  # if some groups have more records together, they are counted before a fetch
_ROWS_AT_ONCE = 10_000
_HIGHEST_LIMIT = 2**63 - 1
_WITH_FORMS = RECORDS.add_columns(records.c.labeling, records.c.entry)
_MEMBERS = _WITH_FORMS.where(among(records.c.entry))
_SOME_MEMBERS = _MEMBERS.limit(_MANY_ROWS)
_SIZES = select(records.c.entry, func.count()).where(among(records.c.entry)).group_by("entry")
_RANK = func.row_number().over(partition_by=records.c.entry, order_by=records.c.id)
_RANKED = select(records.c.id, _RANK.label("rank")).where(among(records.c.entry)).subquery()
_FIRST_IDS = select(_RANKED.c.id).where(_RANKED.c.rank <= 20)
_TEXTS = select(records.c.entry, sources.c.layout, records.c.text).where(
    among(records.c.id), sources.c.id == records.c.id // STRIDE
)
_CERTIFICATES = select(entries.c.id, entries.c.certificate).where(among(entries.c.id))
_KEYS_OF_IDS = select(entries.c.id, entries.c.key).where(among(entries.c.id))
_IDS_OF_KEYS = select(entries.c.id, entries.c.key).where(among(entries.c.key))
_LOOSE_KEYS_OF_IDS = select(loose_keys).where(among(loose_keys.c.entry))
_IDS_OF_LOOSE_KEYS = select(loose_keys).where(among(loose_keys.c.key))


class Members(NamedTuple):
    """The first records of a group of entries, in order."""

    size: int  # of the whole group
    records: list[Record]
    forms: list[tuple[bytes, int]]  # each record's labeling and entry

    @property
    def is_whole(self) -> bool:
        return self.size == len(self.records)

    @staticmethod
    def joined(parts: list["Members"]) -> "Members":
        """One group after another."""
        sizes, found, forms = zip(*parts, strict=True)
        return Members(sum(sizes), list(chain(*found)), list(chain(*forms)))


NO_MEMBERS = Members(0, [], [])


def entries_of_keys(
    transaction: Transaction, keys: Sequence[bytes], loosening: Loosening
) -> dict[bytes, list[int]]:
    """The entries of each of ``keys`` that has any, oldest first."""
    keys = sorted(set(keys))
    if not loosening.words:
        return {key: [id] for id, key in transaction.each(_IDS_OF_KEYS, keys)}
    stored, name = transaction.each(_IDS_OF_LOOSE_KEYS, keys), loosening.name
    pairs = {(entry, key) for entry, words, key in stored if words.split()[0] == name}
    if unkept := loosening.unkept_entries:
        pairs.update((entry, key) for key in keys for entry in tuple(unkept.get(key, ())))
    found = defaultdict(list)
    for entry, key in sorted(pairs):
        found[key].append(entry)
    return dict(found)


def keys_of_entries(
    transaction: Transaction, ids: Sequence[int], loosening: Loosening
) -> dict[int, bytes]:
    """The key of each entry that has one under the words."""
    if not loosening.words:
        return dict(transaction.each(_KEYS_OF_IDS, ids))
    stored = transaction.each(_LOOSE_KEYS_OF_IDS, ids)
    found = {entry: key for entry, words, key in stored if words == loosening.name}
    return found | {id: loosening.unkept[id] for id in ids if id in loosening.unkept}


def certificates_of(transaction: Transaction, ids: Sequence[int]) -> dict[int, bytes]:
    """The certificate of each entry."""
    return dict(transaction.each(_CERTIFICATES, sorted(set(ids))))


def first_texts(transaction: Transaction, ids: Sequence[int]) -> dict[int, list[tuple[Any, bytes]]]:
    """For each entry, the stored layouts and texts of its first few records."""
    firsts, texts = [id for (id,) in transaction.each(_FIRST_IDS, ids)], defaultdict(list)
    for entry, layout, text in transaction.each(_TEXTS, firsts):
        texts[entry].append((layout, text))
    return texts


def members(
    transaction: Transaction, groups: Sequence[Sequence[int]], most: int | None
) -> list[Members]:
    """For each group of entries its size, and up to ``most`` of its records."""
    ids = sorted({id for group in groups for id in group})
    rows = transaction.each(_MEMBERS if most is None else _SOME_MEMBERS, [] if most == 0 else ids)
    if most == 0:
        sizes: dict[int, int] = dict(transaction.each(_SIZES, ids))
    elif most is None or len(rows) < _MANY_ROWS:
        sizes = Counter(row[-1] for row in rows)
    else:
        sizes = dict(transaction.each(_SIZES, ids))
        rows = transaction.each(_MEMBERS, [id for id, size in sizes.items() if size <= most])
        for id in (id for id, size in sizes.items() if size > most):
            firsts = select(records.c.id).where(records.c.entry == id)
            firsts = firsts.order_by(id_order(transaction, [id]))
            chosen = records.c.id.in_(firsts.limit(most).correlate(None))
            rows += transaction.execute(_WITH_FORMS.where(chosen))
    by_entry = defaultdict(list)
    for row, record in zip(rows, as_records(transaction, rows), strict=True):
        by_entry[row[-1]].append((row[0], record, (row[-2], row[-1])))

    def of_group(group: tuple[int, ...]) -> Members:
        found = sorted([one for id in group for one in by_entry[id]])[:most]
        size = sum([sizes.get(id, 0) for id in group])
        return Members(size, [one[1] for one in found], [one[2] for one in found])

    made = {group: of_group(group) for group in set(map(tuple, groups))}
    return [made[tuple(group)] for group in groups]


def records_of_entries(transaction: Transaction, ids: Sequence[int]) -> Iterator[Record]:
    """All the records of some entries, in order, a page in memory at a time."""
    return list_records(transaction, Selection(entries=ids))


def some_records(
    transaction: Transaction, ids: Sequence[int], offset: int, limit: int
) -> list[Record]:
    """A part of ``records_of_entries``."""
    query = Selection(entries=ids).query(transaction).offset(offset).limit(limit)
    return as_records(transaction, transaction.execute(query).all())


def first_records(transaction: Transaction, ids: Sequence[int]) -> list[Record]:
    """The first record of each of some entries."""
    return [one for found in members(transaction, [[id] for id in ids], 1) for one in found.records]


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
    pages = _group_sizes(transaction, loosening, limit, min(offset, _HIGHEST_LIMIT))
    for keys in (keys for page in pages for keys in _fetched_together(page, most_records)):
        groups = entries_of_keys(transaction, keys, loosening)
        found = members(transaction, [groups[key] for key in keys], most_records)
        for key, (size, first, _) in zip(keys, found, strict=True):
            yield Group(key.hex(), size, first)


def count_duplicates(transaction: Transaction, loosening: Loosening) -> int:
    """How many groups ``duplicates`` would give."""
    if loosening.unkept:
        return sum(map(len, _group_sizes(transaction, loosening, None, 0)))
    groups = select(records.c.entry).group_by(records.c.entry)
    if loosening.words:
        groups = _by_loose_key(loosening)
    repeated = groups.having(func.count() > 1).subquery()
    return int(transaction.scalar(select(func.count()).select_from(repeated)) or 0)


def _by_loose_key(loosening: Loosening) -> Any:
    return (
        select(loose_keys.c.key)
        .join_from(loose_keys, records, records.c.entry == loose_keys.c.entry)
        .where(loose_keys.c.words == loosening.name)
        .group_by(loose_keys.c.key)
    )


def _fetched_together(sizes: Sequence[Any], most_records: int | None) -> Iterator[list[bytes]]:
    """The keys of some groups, largest first, in lists whose records take little memory."""
    start = 0
    while start < len(sizes):
        largest = sizes[start][1] if most_records is None else min(sizes[start][1], most_records)
        stop = start + max(_ROWS_AT_ONCE // max(largest, 1), 1)
        yield [key for key, _ in sizes[start:stop]]
        start = stop


def _group_sizes(
    transaction: Transaction, loosening: Loosening, limit: int | None, offset: int
) -> Iterator[Sequence[Any]]:
    size, first = func.count().label("size"), func.min(records.c.id).label("first")
    by_entry = select(records.c.entry, size, first).group_by(records.c.entry)
    if loosening.unkept:
        yield from _group_sizes_in_memory(transaction, by_entry, loosening, limit, offset)
        return
    if loosening.words:
        query = _by_loose_key(loosening).add_columns(size).having(size > 1)
        query = query.order_by(size.desc(), first)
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
