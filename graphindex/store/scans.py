"""Passes over whole tables, in pages of bounded size: for export, verify, migrate and merge."""

from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from itertools import groupby
from typing import Any, NamedTuple

from sqlalchemy import TableClause, exists, func, select

from graphindex.formats.base import Layout
from graphindex.results import Problem
from graphindex.store.database import DamagedError
from graphindex.store.inserts import (
    ENTRY_COLUMNS,
    RECORD_COLUMNS,
    REJECT_COLUMNS,
    SourceRow,
    Span,
    StoredRows,
)
from graphindex.store.loose_keys import INCHIKEYS
from graphindex.store.queries import Selection, public_id
from graphindex.store.schema import (
    STRIDE,
    entries,
    loose_keys,
    loosenings,
    records,
    records_with_entries,
    rejects,
    sources,
)
from graphindex.store.transaction import Columns, Transaction
from graphindex.store.values import load_layout, unescaped

_PAGE_ROWS = 1000
_ENTRIES_TO_LOOSEN = 8192
_PAGE_BYTES = 2**22

_WHOLE_RECORDS = select(
    *(records.c[name] for name in RECORD_COLUMNS), *(entries.c[name] for name in ENTRY_COLUMNS)
).select_from(records_with_entries)


class Page(NamedTuple):
    """Consecutive rows of one source."""

    name: str
    layout: Layout
    rows: list[Any]


def _pages(
    transaction: Transaction, query: Any, heavy: Any, most: int = _PAGE_ROWS
) -> Generator[list[Any]]:
    """The rows of ``query`` in lists, which are short if the column ``heavy`` is large."""
    page, weight = [], 0
    for some in transaction.pages(query.add_columns(func.length(heavy)), 100):
        for row in some:
            page.append(row)
            weight += row[-1]
            if len(page) == most or weight >= _PAGE_BYTES:
                yield page
                page, weight = [], 0
    if page:
        yield page


def _by_source(transaction: Transaction, query: Any, table: TableClause) -> Generator[Page]:
    """The rows of a query on records or rejects that is ordered by id, with their ``text``."""
    for page in _pages(transaction, query.add_columns(table.c.text), table.c.text):
        for source, rows in groupby(page, lambda row: row.id // STRIDE):
            about = select(sources.c.name, sources.c.layout).where(sources.c.id == source)
            name, layout = transaction.execute(about).one()
            try:
                loaded = load_layout(layout)
            except DamagedError:
                cause = f"the layout of the source @{source} cannot be read"
                raise DamagedError(f"the index is damaged ({cause})") from None
            yield Page(unescaped(name), loaded, list(rows))


def with_texts(transaction: Transaction, selection: Selection) -> Iterator[Page]:
    """The rows of the records selected."""
    return _by_source(transaction, selection.query(transaction), records)


def records_after(transaction: Transaction, after: int) -> Page | None:
    """The next few records with all that was given for them, and their ``key``."""
    key = select(entries.c.key).where(entries.c.id == records.c.entry).scalar_subquery()
    return _next_page(transaction, records, after, [], key.label("key"))


def rejects_after(transaction: Transaction, after: int, everything: bool) -> Page | None:
    """The next few rejects, or only those that may yet succeed."""
    return _next_page(transaction, rejects, after, [rejects.c.retryable] * (not everything))


def _next_page(
    transaction: Transaction, table: TableClause, after: int, tests: list[Any], *more: Any
) -> Page | None:
    query = select(table.c.id, table.c.line, table.c.name, table.c.properties, *more)
    query = query.where(table.c.id > after, *tests).order_by(table.c.id).limit(_PAGE_ROWS)
    with closing(_by_source(transaction, query, table)) as pages:
        return next(pages, None)


def entries_to_loosen(transaction: Transaction, words: str, after: int, last: int) -> list[Any]:
    """The id, key and certificate of the next few entries that lack a key under ``words``."""
    has_key = exists().where(loose_keys.c.entry == entries.c.id, loose_keys.c.words == words)
    query = select(entries.c.id, entries.c.key, entries.c.certificate).order_by(entries.c.id)
    query = query.where(entries.c.id.between(after + 1, last), ~has_key).limit(_ENTRIES_TO_LOOSEN)
    with closing(_pages(transaction, query, entries.c.certificate, _ENTRIES_TO_LOOSEN)) as pages:
        return next(pages, [])


class StoredEntry(NamedTuple):
    """An entry, with its loose keys by their words: None where one is missing."""

    key: bytes
    tree: bytes
    certificate: bytes
    loose_keys: dict[str, bytes | None]


class StoredRecord(NamedTuple):
    """A record, with its entry's certificate."""

    id: int
    text: bytes
    properties: str | None
    labeling: bytes
    certificate: bytes


def entries_to_verify(transaction: Transaction) -> Iterator[list[StoredEntry]]:
    """All entries, in pages."""
    # InChIKeys are left out: they come from a library, and not from the certificate.
    derived = transaction.execute(
        select(loosenings).where(~loosenings.c.words.startswith(INCHIKEYS[0]))
    ).all()
    query = select(entries).order_by(entries.c.id)
    for page in _pages(transaction, query, entries.c.certificate):
        loose: dict[int, dict[str, bytes | None]] = {
            row.id: {words: None for words, last in derived if row.id <= last} for row in page
        }
        stored = select(loose_keys).where(loose_keys.c.entry.between(page[0].id, page[-1].id))
        for entry, words, key in transaction.execute(
            stored.where(~loose_keys.c.words.startswith(INCHIKEYS[0]))
        ):
            loose.get(entry, {})[words] = key
        yield [StoredEntry(row.key, row.tree, row.certificate, loose[row.id]) for row in page]


def records_to_verify(transaction: Transaction) -> Iterator[Page]:
    """All records that have a source, in pages of StoredRecords."""
    query = select(records.c.id, records.c.properties, records.c.labeling, entries.c.certificate)
    query = query.select_from(records_with_entries).where(_has_source(records))
    for page in _by_source(transaction, query.order_by(records.c.id), records):
        rows = [
            StoredRecord(r.id, r.text, r.properties, r.labeling, r.certificate) for r in page.rows
        ]
        yield page._replace(rows=rows)


def _has_source(table: TableClause) -> Any:
    return exists().where(sources.c.id == table.c.id // STRIDE)


def broken_references(transaction: Transaction) -> Iterator[Problem]:
    """Damage to the engine's files, and rows that lack the rows they belong with."""
    yield from (Problem("database", cause) for cause in transaction.damage())
    for texts in (sources.c.name,), (records.c.name,), (rejects.c.name, rejects.c.reason):
        for _ in transaction.pages(select(*texts), _PAGE_ROWS):
            pass  # SQLite does not check its texts, but one that is not UTF-8 cannot be read
    linked = records.c.entry == entries.c.id
    for (key,) in transaction.execute(select(entries.c.key).where(~exists().where(linked))):
        yield Problem(f"entry {key.hex()}", "it has no record")
    for table, is_whole, cause in (
        (records, exists().where(linked), "its entry is missing"),
        (records, _has_source(records), "its source is missing"),
        (rejects, _has_source(rejects), "its source is missing"),
    ):
        for (id,) in transaction.execute(select(table.c.id).where(~is_whole)):
            yield Problem(f"record {public_id(id)}", cause)


def all_sources(transaction: Transaction) -> dict[int, SourceRow]:
    """Every source, by id."""
    rows = transaction.execute(select(sources).order_by(sources.c.id))
    return {id: SourceRow(*rest) for id, *rest in rows}


def copy_of_chunk(transaction: Transaction, span: Span, new_source: int) -> StoredRows:
    """What is left of a chunk, with the ids that it has in a source of another number."""

    def columns(query: Any, table: TableClause, names: Sequence[str]) -> Columns:
        first = span.source * STRIDE + span.start + 1
        query = query.where(table.c.id.between(first, first + span.length - 1))
        rows = transaction.execute(query.order_by(table.c.id)).all()
        copy: Columns = {name: [row[index] for row in rows] for index, name in enumerate(names)}
        return copy | {"id": [new_source * STRIDE + id % STRIDE for id in copy["id"]]}

    return StoredRows(
        columns(_WHOLE_RECORDS, records, RECORD_COLUMNS + ENTRY_COLUMNS),
        columns(select(rejects), rejects, REJECT_COLUMNS),
    )
