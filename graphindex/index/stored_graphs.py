"""Stored records as graphs again."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

from graphindex import formats
from graphindex.errors import InputError
from graphindex.formats import NO_LIMITS, Item
from graphindex.kinds import kind_of
from graphindex.model.graph import Graph
from graphindex.store.database import DamagedError
from graphindex.store.properties import has_property
from graphindex.store.queries import Selection, public_id
from graphindex.store.registrations import ids_of_records
from graphindex.store.scans import with_texts
from graphindex.store.transaction import Transaction
from graphindex.store.values import inflated, load_properties, unescaped

_GRAPH6 = re.compile(r"([:&]?[?-~]{1,100})(?:[ \t].*)?").fullmatch


def items(transaction: Transaction, selection: Selection, with_ids: bool = False) -> Iterator[Item]:
    """The records selected, each read from its text; ``with_ids`` adds their permanent ids."""
    heading = "permanent_id"
    while with_ids and transaction.has_ids and has_property(transaction, heading):
        heading += "_"  # the user's own column stays
    for page in with_texts(transaction, selection):
        texts = [inflated(row.text) for row in page.rows]
        pack = formats.parse(page.layout, texts, NO_LIMITS)
        ids = ids_of_records(transaction, [r.id for r in page.rows], [r.key for r in page.rows])
        for index, row in enumerate(page.rows):
            try:
                graph = pack.graph(index)
            except InputError as error:
                raise DamagedError(
                    f"the index is damaged (record {public_id(row.id)} cannot be read: {error})"
                ) from None
            properties = load_properties(row.properties)
            if with_ids and ids[index]:
                properties[heading] = ids[index]
            yield Item(unescaped(row.name), graph, properties)


def spelling(graph: Graph, text: str) -> str:
    """A structure on one line, given its record's text."""
    if line := kind_of(graph).spelling(graph):
        return line
    if code := _GRAPH6(text):
        return code[1]
    vertices, edges = len(graph.ids), len(graph.ends)
    return (
        f"{vertices:,} vert{'ex' if vertices == 1 else 'ices'}, {edges:,} edge{'s' * (edges != 1)}"
    )


@contextmanager
def decoding() -> Iterator[None]:
    """For stored bytes that are decoded outside a transaction, which would report their damage."""
    try:
        yield
    except ValueError as error:
        raise DamagedError(f"the index is damaged ({error})") from None
