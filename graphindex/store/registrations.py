"""The rows of permanent ids. None is ever deleted, and none refers to a record or an entry.

A record has the id of its key and tag. A merge or a corrected reader can give one key and tag
several ids; all stay valid, and records show the one that this index got first.
"""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, bindparam, func, select

from graphindex.errors import InputError, NotFoundError
from graphindex.results import Registration
from graphindex.store.schema import (
    STRIDE,
    entries,
    record_tags,
    records,
    registered_layouts,
    registrations,
    settings,
)
from graphindex.store.transaction import Transaction, among
from graphindex.store.values import readable, unescaped

PREFIX = re.compile("[A-Za-z](?:[A-Za-z0-9_-]{0,22}[A-Za-z0-9])?")
ID = re.compile(f"({PREFIX.pattern})-([0-9]{{6,18}})")
UNKNOWN_ID = "no structure is registered as {!r}"
_DEFAULT_PREFIX = "GI"
_PREFIX_SETTING, _LAST_SERIAL = "id prefix", "last id "  # the second is followed by a prefix
_PAGE = 1000


class Row(NamedTuple):
    """A registration as it is stored, with its layout in place of that layout's number."""

    position: int  # the order in which this index got its ids
    id: str
    tag: str
    time: str
    replaced_by: str | None
    key: bytes
    loose_key: bytes  # under the loosest words of its kind; relatives share it
    certificate: bytes
    readers: int  # the version of the readers that made the three above from the text
    layout: str | None
    text: bytes


_c = registrations.c
_ROWS = select(
    *(registered_layouts.c.layout if name == "layout" else _c[name] for name in Row._fields)
).select_from(registrations.outerjoin(registered_layouts, _c.layout == registered_layouts.c.id))
_BY_ID, _BY_KEY, _BY_LOOSE_KEY = (_ROWS.where(among(one)) for one in (_c.id, _c.key, _c.loose_key))
_IDS_OF_KEYS = select(_c.position, _c.key, _c.tag, _c.id).where(among(_c.key))
_TAGS = select(record_tags).where(among(record_tags.c.record))
_UPDATE = registrations.update().where(_c.id == bindparam("which"))


def with_ids(transaction: Transaction, texts: Iterable[str]) -> dict[str, Row]:
    """The registrations of those texts that are ids."""
    ids = sorted(filter(ID.fullmatch, texts)) if transaction.has_ids else []
    return {row.id: row for row in map(Row._make, transaction.each(_BY_ID, ids))}


def row_of(transaction: Transaction, id: str) -> Row:
    """The registration of an id that must exist."""
    if row := with_ids(transaction, [id]).get(id):
        return row
    raise NotFoundError(UNKNOWN_ID.format(id))


def with_keys(transaction: Transaction, keys: Iterable[bytes], loose: Iterable[bytes]) -> list[Row]:
    """The registrations that have one of the keys or loose keys, in order."""
    if not transaction.has_ids:
        return []
    found = transaction.each(_BY_KEY, sorted(set(keys)))
    found += transaction.each(_BY_LOOSE_KEY, sorted(set(loose)))
    return sorted({Row(*row) for row in found})


def rows_after(transaction: Transaction, position: int, readers_before: int = 0) -> list[Row]:
    """The next few registrations; with ``readers_before``, only those that older readers keyed."""
    if not transaction.has_ids:
        return []
    query = _ROWS.where(_c.position > position).order_by(_c.position).limit(_PAGE)
    query = query.where(_c.readers < readers_before) if readers_before else query
    return [Row(*row) for row in transaction.execute(query)]


def pages(transaction: Transaction) -> Iterator[list[Row]]:
    """All registrations, in order."""
    last = 0
    while page := rows_after(transaction, last):
        yield page
        last = page[-1].position


def as_registration(row: Row) -> Registration:
    """A row as users see it."""
    text, tag = readable(row.text, row.layout), unescaped(row.tag) or None
    return Registration(row.id, row.key.hex(), tag, row.time, text, row.replaced_by)


def remark_on(registration: Registration, has_records: bool) -> str:
    """What to tell someone who asks for an id, besides its records. It is mostly empty."""
    remarks = [f"is superseded by {registration.replaced_by}"] if registration.replaced_by else []
    if not has_records:
        remarks.append(f"was registered at {registration.time}, but its records have been removed")
    return f"{registration.id} {'; it '.join(remarks)}" if remarks else ""


def ids_of_records(
    transaction: Transaction, ids: Sequence[int], keys: Sequence[bytes]
) -> list[str | None]:
    """The permanent id of each record, given its own id and its key."""
    found = transaction.each(_IDS_OF_KEYS, list(set(keys))) if transaction.has_ids else []
    if not found:
        return [None] * len(ids)
    first = {(key, tag): id for _, key, tag, id in sorted(found, reverse=True)}
    tags = dict(transaction.each(_TAGS, ids)) if any(tag for _, tag in first) else {}
    return [first.get((key, tags.get(id, ""))) for id, key in zip(ids, keys, strict=True)]


def id_of_record() -> ColumnElement[str]:
    """As ``ids_of_records``, for a query that joins records to their entries."""
    ours = select(_c.id).where(_c.key == entries.c.key, _c.tag == _tag_of_record())
    return ours.order_by(_c.position).limit(1).correlate(entries, records).scalar_subquery()


def _tag_of_record() -> ColumnElement[str]:
    tag = select(record_tags.c.tag).where(record_tags.c.record == records.c.id).correlate(records)
    return func.coalesce(tag.scalar_subquery(), "")


def is_record_of(row: Row) -> ColumnElement[bool]:
    """The condition that a record has the key and tag of a registration."""
    entry = select(entries.c.id).where(entries.c.key == row.key).correlate(None)
    return (records.c.entry == entry.scalar_subquery()) & (_tag_of_record() == row.tag)


def prefix_to_use(transaction: Transaction, wanted: str | None) -> str:
    """The index's prefix. Before its first registration, that of any merged ids is the default."""
    if own := transaction.setting(_PREFIX_SETTING):
        if wanted not in (None, own):
            raise InputError(f"the ids of this index have the prefix {own}, not {wanted}")
        return own
    merged = [] if wanted else rows_after(transaction, 0)
    return wanted or (merged[0].id.rpartition("-")[0] if merged else _DEFAULT_PREFIX)


def last_serials(transaction: Transaction) -> dict[str, str]:
    """The highest number that has been given out under each prefix."""
    names = settings.c.name.startswith(_LAST_SERIAL)
    rows = transaction.execute(select(settings).where(names))
    return {name.removeprefix(_LAST_SERIAL): value for name, value in rows}


def next_serial(transaction: Transaction, prefix: str) -> int:
    """Makes the prefix the index's own, and gives its first unused number."""
    transaction.set_setting(_PREFIX_SETTING, prefix)
    return int(transaction.setting(_LAST_SERIAL + prefix) or 0) + 1


def insert(transaction: Transaction, rows: Sequence[Row]) -> None:
    """Adds registrations after all others. Only for a writer that is alone."""
    if not rows:
        return
    columns: dict[str, Any] = dict(zip(Row._fields, zip(*rows, strict=True), strict=True))
    first = (transaction.scalar(select(func.max(_c.position))) or 0) + 1
    numbers = _layout_numbers(transaction, set(columns["layout"]))
    columns["position"] = range(first, first + len(rows))
    columns["layout"] = list(map(numbers.get, columns["layout"]))
    transaction.insert(registrations, columns)
    serials = (id.rpartition("-") for id in columns["id"])
    for prefix, serial in dict(sorted((p, int(number)) for p, _, number in serials)).items():
        if serial > int(transaction.setting(_LAST_SERIAL + prefix) or 0):
            transaction.set_setting(_LAST_SERIAL + prefix, str(serial))


def _layout_numbers(transaction: Transaction, wanted: Collection[str | None]) -> dict[str, int]:
    numbers = {}
    for layout in sorted(filter(None, wanted)):
        same = select(registered_layouts.c.id).where(registered_layouts.c.layout == layout)
        if (number := transaction.scalar(same)) is None:
            number = (transaction.scalar(select(func.max(registered_layouts.c.id))) or 0) + 1
            transaction.execute(registered_layouts.insert().values(id=number, layout=layout))
        numbers[layout] = number
    return numbers


def set_keys(transaction: Transaction, rows: Sequence[Row]) -> None:
    """Stores what was made of the texts of some registrations."""
    names = "key", "loose_key", "certificate", "readers"
    changes = [{"which": row.id} | {name: getattr(row, name) for name in names} for row in rows]
    transaction.execute(_UPDATE, changes)


def supersede(transaction: Transaction, old: str, new: str) -> Registration:
    """Notes that one id replaces another. Only for a writer that is alone."""
    retired, _ = row_of(transaction, old), row_of(transaction, new)
    if retired.replaced_by not in (None, new):
        raise InputError(f"{old} is already superseded by {retired.replaced_by}")
    if old in successors(transaction, new):
        raise InputError(f"{old} cannot be superseded by {new}, which leads back to it")
    transaction.execute(_UPDATE, {"which": old, "replaced_by": new})
    return as_registration(retired._replace(replaced_by=new))


def successors(transaction: Transaction, id: str) -> list[str]:
    """An id, the one that replaced it, and so on."""
    chain = [id]
    while (later := row_of(transaction, chain[-1]).replaced_by) and later not in chain:
        chain.append(later)
    return chain


def tags_of_source(transaction: Transaction, source: int) -> dict[int, str]:
    """The tags of a source's records, by their ids."""
    first = source * STRIDE
    query = select(record_tags).where(record_tags.c.record.between(first, first + STRIDE - 1))
    return dict(transaction.execute(query).all()) if transaction.has_ids else {}


def tag_records(transaction: Transaction, tags: Mapping[int, str]) -> None:
    """Gives records their tags. A tag may come before its record, and may outlast it."""
    if rows := [{"record": record, "tag": tag} for record, tag in sorted(tags.items()) if tag]:
        transaction.execute(transaction.insert_if_new(record_tags), rows)
