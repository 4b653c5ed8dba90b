"""Finding and listing records, rejects and totals."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import BigInteger, ColumnElement, TableClause, and_, bindparam, func, select, true

from graphindex.errors import InputError, NotFoundError
from graphindex.results import Overlap, Record, Reject, SourceTotals, Stats
from graphindex.store import registrations
from graphindex.store.schema import (
    INDEXED_LENGTH,
    STRIDE,
    chunks,
    entries,
    indexed_name,
    loose_keys,
    records,
    records_with_entries,
    rejects,
    sources,
)
from graphindex.store.transaction import Transaction, among
from graphindex.store.values import escaped, load_properties, readable, unescaped

_PAGE = 1000
_MOST_NAMED = 5
_RECORD_ID = re.compile(r"@([0-9]{1,8}):([0-9]{1,10})")
_SOURCE_ID = re.compile(r"@([0-9]{1,8})")
KEY_PREFIX = re.compile("[0-9a-fA-F]{4,64}")
_SOURCE_NAMES = select(sources.c.id, sources.c.name).where(among(sources.c.id))

# What ``as_records`` needs. A query may add columns after these.
RECORDS = select(
    records.c.id, entries.c.key, records.c.name, records.c.line, records.c.properties
).select_from(records_with_entries)


def _named(start: Any, whole: Any) -> ColumnElement[bool]:
    # Given the bare column, SQLite would put the value into the first test, and lose the index.
    return and_(indexed_name == start, records.c.name + "" == whole)


# Made once, as building a statement takes longer than running it.
_BY_NAME = RECORDS.where(_named(bindparam("start"), bindparam("whole"))).limit(_MOST_NAMED + 1)
_ENTRIES_OF_NAMES = (
    select(func.min(records.c.id), records.c.name, records.c.entry)
    .where(among(indexed_name))
    .group_by(records.c.name, records.c.entry)
)
_ENTRY_OF_KEY = select(entries.c.id).where(entries.c.key == bindparam("key"))
_BY_ID = RECORDS.add_columns(records.c.entry).where(records.c.id == bindparam("id"))
_FORM_BY_ID = _BY_ID.with_only_columns(entries.c.tree, records.c.labeling, entries.c.certificate)


def public_id(id: int) -> str:
    """A record's id as users see it."""
    return f"@{id // STRIDE}:{id % STRIDE}"


def in_source(table: TableClause, source: Any, start: Any = 0) -> ColumnElement[bool]:
    """The condition that a record or reject is among a source's rows after the first ``start``."""
    return table.c.id.between(source * STRIDE + start + 1, source * STRIDE + (STRIDE - 1))


def as_records(transaction: Transaction, rows: Sequence[Any]) -> list[Record]:
    """The Records of rows of a query that starts as RECORDS does."""
    if not rows:
        return []
    ids, keys, names, lines, properties, *_ = zip(*rows, strict=True)
    found = transaction.each(_SOURCE_NAMES, list({id // STRIDE for id in ids}))
    source_names = {source: unescaped(name) for source, name in found}
    permanent_ids = registrations.ids_of_records(transaction, ids, keys)
    columns = zip(ids, keys, names, lines, properties, permanent_ids, strict=True)
    return [
        as_record(id, key, name, line, stored, source_names[id // STRIDE], permanent_id)
        for id, key, name, line, stored, permanent_id in columns
    ]


def as_record(
    id: int, key: bytes, name: str, line: int, properties: str, source: str, permanent: str | None
) -> Record:
    """A Record from its stored values, and its source's name."""
    loaded = load_properties(properties)
    return Record(
        public_id(id), key.hex(), unescaped(name), source, id % STRIDE, line, loaded, permanent
    )


def find_sources(transaction: Transaction, name: str) -> list[int]:
    """The sources of that name, or the one with that id."""
    query = select(sources.c.id).order_by(sources.c.id)
    tests = [sources.c.name == escaped(name)]
    if match := _SOURCE_ID.fullmatch(name):
        tests.insert(0, sources.c.id == int(match[1]))
    for test in tests:
        if found := transaction.execute(query.where(test)).scalars().all():
            return list(found)
    raise NotFoundError(f"no source is named {name!r}; `stats` lists the names")


def key_range(prefix: str) -> tuple[bytes, bytes]:
    """The lowest and the highest key that start with these hex digits."""
    return bytes.fromhex(prefix.ljust(64, "0")), bytes.fromhex(prefix.ljust(64, "f"))


def find_entry(transaction: Transaction, prefix: str) -> int | None:
    """The one entry whose key starts so."""
    if not KEY_PREFIX.fullmatch(prefix):
        return None
    query = select(entries.c.id, entries.c.key).where(entries.c.key.between(*key_range(prefix)))
    found = transaction.execute(query.order_by(entries.c.key).limit(_MOST_NAMED + 1)).all()
    if len(found) > 1:
        keys = _some([key.hex()[: len(prefix) + 8] for _, key in found])
        raise InputError(f"several keys start with {prefix!r} ({keys}); give more digits")
    return int(found[0].id) if found else None


def find_record(transaction: Transaction, record: Record | str) -> int:
    """The one record with that id or else that name."""
    name = record.id if isinstance(record, Record) else str(record)
    found = _records_called(transaction, name)
    # A Record from another index may bear the id of quite another one here.
    if not found or (isinstance(record, Record) and record.key != found[0].key.hex()):
        raise NotFoundError(f"no record has the name or id {name!r}")
    return int(found[0].id)


def resolve(transaction: Transaction, record: Record | str) -> int:
    """As ``find_record``, but a permanent id, a key or its prefix stands for its first record."""
    if isinstance(record, Record):
        return find_record(transaction, record)
    name = str(record)
    if found := _with_permanent_id(transaction, name) or _records_called(transaction, name):
        return int(found[0].id)
    entry = find_entry(transaction, name)
    if entry is None:
        raise NotFoundError(f"no record has the name, id or key {name!r}")
    # Adding 0 keeps the planner from walking the whole table in id order.
    first = select(func.min(records.c.id + 0)).where(records.c.entry == entry)
    return int(transaction.scalar(first))


def entries_called(transaction: Transaction, texts: Collection[str]) -> dict[str, list[int]]:
    """For each text that is an id or else some records' name, their entries in order."""
    found = defaultdict(list)
    starts = sorted({escaped(text)[:INDEXED_LENGTH] for text in texts})
    for _, name, entry in sorted(transaction.each(_ENTRIES_OF_NAMES, starts)):
        found[unescaped(name)].append(entry)
    for text in filter(_RECORD_ID.fullmatch, texts):
        for row in _with_id(transaction, text):
            found[text] = [row.entry]
    for text, registered in registrations.with_ids(transaction, texts).items():
        found[text] = list(transaction.execute(_ENTRY_OF_KEY, {"key": registered.key}).scalars())
    return {text: found[text] for text in texts if text in found}


def structures_called(transaction: Transaction, name: str) -> list[Record]:
    """The record with that id, or else the first of each entry among those with that name."""
    if found := _with_id(transaction, name):
        return as_records(transaction, found)
    return list(list_records(transaction, Selection(name=name, unique=True)))


def _with_id(transaction: Transaction, name: str) -> Sequence[Any]:
    if not (match := _RECORD_ID.fullmatch(name)):
        return []
    return transaction.execute(_BY_ID, {"id": int(match[1]) * STRIDE + int(match[2])}).all()


def _with_permanent_id(transaction: Transaction, name: str) -> Sequence[Any]:
    """The first few records of a permanent id. It is an error if that has none."""
    if not (registered := registrations.with_ids(transaction, [name]).get(name)):
        return []
    query = RECORDS.where(registrations.is_record_of(registered)).order_by(records.c.id + 0)
    if found := transaction.execute(query.limit(_MOST_NAMED + 1)).all():
        return found
    remark = registrations.remark_on(registrations.as_registration(registered), has_records=False)
    raise NotFoundError(remark)


def _records_called(transaction: Transaction, name: str) -> Sequence[Any]:
    if found := _with_id(transaction, name):
        return found
    found = _with_permanent_id(transaction, name)
    found = found or transaction.execute(_BY_NAME, _name_values(name)).all()
    if len(found) > 1:
        choices = [f"{one.id} in {one.source!r}" for one in as_records(transaction, sorted(found))]
        raise InputError(f"several records are named {name!r}; pick one by id: {_some(choices)}")
    return found


def _name_values(name: str) -> dict[str, str]:
    stored = escaped(name)
    return {"start": stored[:INDEXED_LENGTH], "whole": stored}


def _some(choices: list[str]) -> str:
    return ", ".join(choices[:_MOST_NAMED]) + (" and more" if len(choices) > _MOST_NAMED else "")


def record_of(transaction: Transaction, id: int) -> Record:
    """The Record with this id."""
    return as_records(transaction, transaction.execute(_BY_ID, {"id": id}).all())[0]


def text_of(transaction: Transaction, id: int) -> str:
    """A record's text."""
    layout = select(sources.c.layout).where(sources.c.id == id // STRIDE)
    text = transaction.execute(select(records.c.text).where(records.c.id == id)).scalar_one()
    return readable(text, transaction.scalar(layout))


def form_of(transaction: Transaction, id: int) -> Any:
    """A record's tree, labeling and certificate."""
    return transaction.execute(_FORM_BY_ID, {"id": id}).one()


class Selection(NamedTuple):
    """Some of the records."""

    source: str | None = None
    name: str | None = None
    unique: bool = False  # only the first of each entry, among those selected
    record: Record | str | None = None
    entries: Sequence[int] | None = None

    def query(self, transaction: Transaction) -> Any:
        """RECORDS, narrowed and in order."""
        tests = [_from(transaction, records, self.source)]
        if self.name is not None:
            name = str(self.name)
            registered = registrations.with_ids(transaction, [name]).get(name)
            named = _named(**_name_values(name))
            tests.append(registrations.is_record_of(registered) if registered else named)
        if self.record is not None:
            tests.append(records.c.id == resolve(transaction, self.record))
        if self.entries is not None:
            # Written into the statement, as there may be more than it may have parameters.
            listed = bindparam(None, sorted(self.entries), BigInteger, literal_execute=True)
            tests.append(records.c.entry.in_(listed))
        if self.unique:
            firsts = select(func.min(records.c.id)).where(*tests).group_by(records.c.entry)
            tests = [records.c.id.in_(firsts.correlate(None))]
        order = records.c.id if self.entries is None else id_order(transaction, self.entries)
        return RECORDS.where(*tests).order_by(order)


def id_order(transaction: Transaction, entries: Sequence[int]) -> ColumnElement[Any]:
    """What to sort the records of some entries by."""
    if len(entries) == 1 and transaction.connection.dialect.name == "sqlite":
        return records.c.id  # its index has them in this order
    # Adding 0 keeps the planner from walking the whole table for the sake of its order.
    return records.c.id + 0


def _from(transaction: Transaction, table: TableClause, source: str | None) -> ColumnElement[bool]:
    if source is None:
        return true()
    source = str(source)  # it may be the Path that was ingested
    ids = find_sources(transaction, source)
    # One range narrows the scan; a test for each id could pass the engine's limits.
    span = table.c.id.between(ids[0] * STRIDE, ids[-1] * STRIDE + STRIDE - 1)
    same_name = select(sources.c.id).where(sources.c.name == escaped(source))
    return span if len(ids) == 1 else span & (table.c.id // STRIDE).in_(same_name)


def list_records(transaction: Transaction, selection: Selection) -> Iterator[Record]:
    """The records selected."""
    for page in transaction.pages(selection.query(transaction), _PAGE):
        yield from as_records(transaction, page)


def list_rejects(transaction: Transaction, source: str | None) -> Iterator[Reject]:
    """The rejects, in order."""
    query = (
        select(rejects, sources.c.name.label("source"), sources.c.layout)
        .join_from(rejects, sources, sources.c.id == rejects.c.id // STRIDE)
        .where(_from(transaction, rejects, source))
    )
    for page in transaction.pages(query.order_by(rejects.c.id), _PAGE):
        for row in page:
            yield Reject(
                public_id(row.id),
                unescaped(row.name),
                unescaped(row.source),
                row.id % STRIDE,
                row.line,
                unescaped(row.reason),
                row.retryable,
                readable(row.text, row.layout),
            )


def count(transaction: Transaction, table: TableClause, *tests: ColumnElement[bool]) -> int:
    """How many rows of a table pass all ``tests``."""
    return int(transaction.scalar(select(func.count()).select_from(table).where(*tests)) or 0)


def _totals(transaction: Transaction) -> list[SourceTotals]:
    given = select(func.sum(chunks.c.length)).where(chunks.c.source == sources.c.id)
    refused = select(func.count()).select_from(rejects).where(in_source(rejects, sources.c.id))
    each = select(sources.c.id, sources.c.name, given.scalar_subquery(), refused.scalar_subquery())
    rows = transaction.execute(each.order_by(sources.c.id)).all()
    sizes = {id: (length or 0) - rejected for id, _, length, rejected in rows}
    _subtract_removed(transaction, sizes)
    by_name: dict[str, tuple[int, int]] = {}
    for id, name, _, rejected in rows:
        stored_before, rejected_before = by_name.get(name, (0, 0))
        by_name[name] = (stored_before + sizes[id], rejected_before + rejected)
    return [SourceTotals(unescaped(name), *totals) for name, totals in by_name.items()]


def _subtract_removed(transaction: Transaction, sizes: dict[int, int]) -> None:
    """Corrects how many records each source came with to how many it has.

    A whole table is counted far faster than a range of it. So sources are counted only until all
    removed records are accounted for, and the largest never.
    """
    removed = sum(sizes.values()) - count(transaction, records)
    smallest_first = sorted(sizes, key=sizes.__getitem__)
    for source in smallest_first:
        if not removed:
            return
        lost = removed
        if source != smallest_first[-1]:
            lost = sizes[source] - count(transaction, records, in_source(records, source))
        sizes[source] -= lost
        removed -= lost


def stats(transaction: Transaction, scheme: str) -> Stats:
    """The totals."""
    totals = _totals(transaction)
    stored, rejected = sum(one.records for one in totals), sum(one.rejected for one in totals)
    return Stats(stored, count(transaction, entries), rejected, totals, scheme)


def overlap(transaction: Transaction, most_sources: int, words: str = "") -> list[Overlap]:
    """The entries shared by each pair of the largest sources, if any; or their loose keys."""
    totals = _totals(transaction)
    largest = sorted(totals, key=lambda one: -one.records)[:most_sources]
    theirs, structure = sources.join(records, in_source(records, sources.c.id)), records.c.entry
    if words:
        keyed = (loose_keys.c.entry == records.c.entry) & (loose_keys.c.words == words)
        theirs, structure = theirs.join(loose_keys, keyed), loose_keys.c.key
    present = (
        select(sources.c.name, structure.label("entry"))
        .select_from(theirs)
        .where(sources.c.name.in_([escaped(one.name) for one in largest]))
        .distinct()
        .cte()
    )
    first, second = present.alias(), present.alias()
    pairs = (
        select(first.c.name, second.c.name, func.count())
        .join_from(first, second, first.c.entry == second.c.entry)
        .group_by(first.c.name, second.c.name)
    )
    shared = {(unescaped(a), unescaped(b)): size for a, b, size in transaction.execute(pairs)}
    names = [one.name for one in totals if (one.name, one.name) in shared]
    return [
        Overlap(a, b, shared[a, b])
        for index, a in enumerate(names)
        for b in names[index:]
        if (a, b) in shared
    ]
