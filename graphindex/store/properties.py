"""Records by their properties and names, where no index helps."""

import json
from collections.abc import Collection, Generator, Iterator
from contextlib import closing
from itertools import groupby
from typing import Any

from sqlalchemy import false, func, null, or_, select

from graphindex.results import Record
from graphindex.store.classes import keys_of_entries
from graphindex.store.loose_keys import Loosening
from graphindex.store.queries import RECORDS, as_records, in_source
from graphindex.store.schema import records
from graphindex.store.transaction import Transaction
from graphindex.store.values import load_properties, unescaped

_PAGE = 1000
_FEW_TEXTS = 20  # for more, a test of each in SQL is slower than fetching every row


def has_property(transaction: Transaction, name: str) -> bool:
    """Whether any record has a property of that name."""
    stored = records.c.properties
    candidates = select(stored).where(stored.contains(f"{json.dumps(name)}:", autoescape=True))
    with closing(transaction.pages(candidates, _PAGE)) as pages:  # type: ignore[type-var]
        return any(name in load_properties(row[0]) for page in pages for row in page)


def some_properties(transaction: Transaction) -> list[str]:
    """The names of the properties of the first records that have any."""
    query = select(records.c.properties).where(records.c.properties.is_not(None)).limit(_PAGE)
    found = map(load_properties, transaction.execute(query).scalars())
    return list({name: None for properties in found for name in properties})


def rows_mentioning(
    transaction: Transaction, texts: Collection[str], with_properties: bool
) -> Iterator[tuple[int, str, dict[str, Any], int]]:
    """The id, name, properties and entry of at least each record that holds one of the texts.

    Letter case does not count. It reads the whole table, as no index serves that.
    """
    stored = records.c.properties if with_properties else null()
    query = select(records.c.id, records.c.name, stored, records.c.entry).order_by(records.c.id)
    if len(texts) <= _FEW_TEXTS and all(text.isascii() and text.isprintable() for text in texts):
        tests = [records.c.name.icontains(text, autoescape=True) for text in texts]
        for text in texts if with_properties else ():
            tests.append(stored.icontains(json.dumps(text)[1:-1], autoescape=True))
        query = query.where(or_(false(), *tests))
    for page in transaction.pages(query, _PAGE):
        for id, name, properties, entry in page:
            yield id, unescaped(name), load_properties(properties), entry


def properties_in(transaction: Transaction, source: int) -> Generator[dict[str, Any]]:
    """The properties of each record of a source."""
    query = select(records.c.properties).where(in_source(records, source)).order_by(records.c.id)
    for page in transaction.pages(query, _PAGE):
        yield from (load_properties(stored) for (stored,) in page)


def namesakes(
    transaction: Transaction, loosening: Loosening
) -> Iterator[tuple[str, Iterator[tuple[Record, str]]]]:
    """For each name that several entries have, its records, each with its exact or loose key."""
    shared = (
        select(records.c.name.label("name"), func.min(records.c.id).label("first"))
        .group_by(records.c.name)
        .having(func.min(records.c.entry) < func.max(records.c.entry))
        .subquery()
    )
    query = RECORDS.add_columns(records.c.entry).join(shared, shared.c.name == records.c.name)

    def keyed() -> Iterator[tuple[Record, str]]:
        for page in transaction.pages(query.order_by(shared.c.first, records.c.id), _PAGE):
            loose = keys_of_entries(transaction, [row.entry for row in page], loosening)
            for row, record in zip(page, as_records(transaction, page), strict=True):
                yield record, loose.get(row.entry, row.key).hex()

    return groupby(keyed(), lambda pair: pair[0].name)
