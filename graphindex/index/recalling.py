"""Stored records as graphs again."""

from collections.abc import Iterator

from graphindex import formats
from graphindex.errors import InputError, StoreError
from graphindex.formats import NO_LIMITS, Item
from graphindex.store.finding import Selection, public_id
from graphindex.store.scanning import with_texts
from graphindex.store.transaction import Transaction
from graphindex.store.values import inflated, load_properties, unescaped


def items(transaction: Transaction, selection: Selection) -> Iterator[Item]:
    """The records selected, each read from its text."""
    for page in with_texts(transaction, selection):
        texts = [inflated(row.text) for row in page.rows]
        pack = formats.parse(page.layout, texts, NO_LIMITS)
        for index, row in enumerate(page.rows):
            try:
                graph = pack.graph(index)
            except InputError as error:
                raise StoreError(f"record {public_id(row.id)} cannot be read: {error}") from None
            yield Item(unescaped(row.name), graph, load_properties(row.properties))
