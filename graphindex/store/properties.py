"""What an audit asks of the tables: which properties there are, and which names are shared."""

import json
from collections.abc import Iterator
from contextlib import closing
from itertools import groupby

from sqlalchemy import func, select

from graphindex.results import Record
from graphindex.store.classes import keys_of_entries
from graphindex.store.loose_keys import Loosening
from graphindex.store.queries import RECORDS, as_records
from graphindex.store.schema import records
from graphindex.store.transaction import Transaction
from graphindex.store.values import load_properties

_PAGE = 1000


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


def namesakes(transaction: Transaction, loosening: Loosening) -> Iterator[list[tuple[Record, str]]]:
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

    return (list(group) for _, group in groupby(keyed(), lambda pair: pair[0].name))
