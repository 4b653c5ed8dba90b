"""Stores single objects."""

import os
from itertools import count

from graphindex.errors import InputError
from graphindex.formats import OBJECTS
from graphindex.index.chunks import object_slots, object_source
from graphindex.index.handle import Index
from graphindex.index.inputs import Given
from graphindex.index.rows import ids_of, storing
from graphindex.pipeline.pool import Workforce
from graphindex.results import Record
from graphindex.store import inserts
from graphindex.store.inserts import Span
from graphindex.store.queries import record_of
from graphindex.store.transaction import Transaction

ADDED = "added"  # the name of their source


class Adder:
    """Stores single objects, as one source for each Repository and process."""

    def __init__(self, index: Index) -> None:
        self._index = index
        self._tokens: dict[int, bytes] = {}  # by process; random, as a process id is used again
        self._starts = count()

    def add(self, value: Given, timeout: float | None) -> Record:
        """Stores one object, or raises what is wrong with it."""
        outcome = Workforce(1, timeout).result(storing(self._index.scheme, OBJECTS, [value.text]))
        if outcome.errors:
            raise InputError(outcome.errors[0])
        source = object_source(ADDED, self._tokens.setdefault(os.getpid(), os.urandom(32)))
        start = next(self._starts)

        def work(transaction: Transaction) -> Record:
            span = Span(inserts.register(transaction, source)[0], start, 1)
            rows = object_slots(ADDED, span, [value]).filled(outcome)
            if reasons := rows.rejects["reason"]:
                raise InputError(reasons[0])
            inserts.store_chunks(transaction, [(span, rows)])
            return record_of(transaction, ids_of(span)[0])

        return self._index.database.write(work)
