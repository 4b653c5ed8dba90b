"""Records by key, exact or loose: what lookups and the list of duplicates are made of.

Every entry up to ``loosenings.derived_up_to`` has its loose key for those words. Entry ids only
rise, so the entries that still lack one are found without a scan.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any, NamedTuple

from sqlalchemy import func, select

from graphindex.results import Group, Record
from graphindex.store.finding import RECORDS, as_records
from graphindex.store.inserting import entries_made
from graphindex.store.schema import entries, loose_keys, loosenings, records
from graphindex.store.transaction import Transaction, among

_PAGE = 500
_HIGHEST_LIMIT = 2**63 - 1
_EXACT_MATCHES = RECORDS.add_columns(records.c.labeling).where(among(entries.c.key))
_MEMBERS = RECORDS.add_columns(records.c.entry).where(among(records.c.entry))
_LOOSE_MATCHES = RECORDS.add_columns(
    records.c.labeling, entries.c.certificate, records.c.entry
).where(among(records.c.entry))
_IDS_OF_KEYS = select(entries.c.id, entries.c.key).where(among(entries.c.key))
_IDS_OF_LOOSE_KEYS = select(loose_keys).where(among(loose_keys.c.key))
_HELD_ENTRIES = (
    select(entries.c.id).where(among(entries.c.id)).with_for_update(read=True, key_share=True)
)


@dataclass
class Loosening:
    """Some ``ignore`` words, and the keys under them that a read-only index could not keep."""

    words: tuple[str, ...]
    unkept: dict[int, bytes] = field(default_factory=dict)  # by entry
    unkept_entries: dict[bytes, set[int]] = field(default_factory=dict)  # the reverse
    census: tuple[Any, ...] | None = None  # of the entries, when ``unkept`` was last complete

    @property
    def name(self) -> str:
        """The words as they are stored."""
        return ",".join(self.words)

    def remember(self, keys: dict[int, bytes]) -> None:
        """Holds the loose keys of some entries in memory."""
        for entry, key in keys.items():
            self.unkept_entries.setdefault(key, set()).add(entry)
        self.unkept.update(keys)


def census(transaction: Transaction, after: int) -> tuple[Any, ...]:
    """Figures that change when entries come or go beyond ``after``, in whatever order."""
    query = select(func.count(), func.sum(entries.c.id)).where(entries.c.id > after)
    return tuple(transaction.execute(query).one())


def derived_up_to(transaction: Transaction, loosening: Loosening) -> int:
    """The entry up to which all have their loose keys stored."""
    query = select(loosenings.c.derived_up_to).where(loosenings.c.words == loosening.name)
    return transaction.scalar(query) or 0


def begin_deriving(transaction: Transaction, loosening: Loosening) -> int:
    """The last entry. For a writer that is alone, so that no earlier one is yet to commit."""
    row = {"words": loosening.name, "derived_up_to": 0}
    transaction.execute(transaction.insert_if_new(loosenings), row)
    return entries_made(transaction)


def keep_loose_keys(transaction: Transaction, loosening: Loosening, keys: dict[int, bytes]) -> None:
    """Stores the loose keys, by entry, of the entries that follow ``derived_up_to``."""
    # This also locks the row, so that two processes that derive the same keys take turns.
    transaction.execute(
        loosenings.update()
        .where(loosenings.c.words == loosening.name, loosenings.c.derived_up_to < max(keys))
        .values(derived_up_to=max(keys))
    )
    if held := transaction.each(_HELD_ENTRIES, list(keys)):
        rows = [{"entry": id, "words": loosening.name, "key": keys[id]} for (id,) in sorted(held)]
        transaction.execute(transaction.insert_if_new(loose_keys), rows)


def forget_loose_keys(transaction: Transaction) -> None:
    """Removes all loose keys."""
    transaction.execute(loose_keys.delete())
    transaction.execute(loosenings.delete())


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


def duplicates(
    transaction: Transaction, loosening: Loosening, limit: int | None, most_records: int | None
) -> Iterator[Group]:
    """The keys with several records: the largest group first, then the one that began first."""
    for page in _group_sizes(transaction, loosening, limit):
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
    transaction: Transaction, loosening: Loosening, limit: int | None
) -> Iterator[Sequence[Any]]:
    size, first = func.count().label("size"), func.min(records.c.id).label("first")
    by_entry = select(records.c.entry, size, first).group_by(records.c.entry)
    if loosening.unkept:
        yield from _group_sizes_in_memory(transaction, by_entry, loosening, limit)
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
        groups = by_entry.having(size > 1).subquery()
        query = (
            select(entries.c.key, groups.c.size)
            .join_from(groups, entries, groups.c.entry == entries.c.id)
            .order_by(groups.c.size.desc(), groups.c.first)
        )
    yield from transaction.pages(query.limit(limit and min(limit, _HIGHEST_LIMIT)), _PAGE)


def _group_sizes_in_memory(
    transaction: Transaction, by_entry: Any, loosening: Loosening, limit: int | None
) -> Iterator[Sequence[Any]]:
    kept = select(loose_keys.c.entry, loose_keys.c.key).where(loose_keys.c.words == loosening.name)
    key_of = dict(transaction.execute(kept).all()) | loosening.unkept
    sizes: Counter[bytes] = Counter()
    for entry, size, _ in transaction.execute(by_entry.order_by("first")):
        if entry in key_of:  # else it came after the keys were derived
            sizes[key_of[entry]] += size
    ranked = [(key, size) for key, size in sizes.most_common() if size > 1][:limit]
    return (ranked[start : start + _PAGE] for start in range(0, len(ranked), _PAGE))
