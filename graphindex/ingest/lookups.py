"""From queries to Hits."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from graphindex import canon
from graphindex.canon import Scheme
from graphindex.errors import InputError, NotFoundError
from graphindex.graph import Graph, ids_at
from graphindex.ingest.objects import as_graph
from graphindex.ingest.streams import batches, key_values
from graphindex.results import Hit, Record
from graphindex.store.classes import Loosening, matches
from graphindex.store.database import Database
from graphindex.store.reading import as_records

Found = dict[bytes, tuple[list[Record], list[Any]]]


def _find(database: Database, keys: Iterable[bytes], loosening: Loosening) -> Found:
    """For each key that is in the index, its records and their rows."""
    with database.read() as transaction:
        rows, row_keys = matches(transaction, sorted(set(keys)), loosening)
        records = as_records(transaction, rows)
    found: Found = {}
    for key, record, row in zip(row_keys, records, rows, strict=True):
        if key in found:
            found[key][0].append(record)
            found[key][1].append(row)
        else:
            found[key] = [record], [row]
    return found


def by_keys(
    database: Database, keys: Iterable[str | None], loosening: Loosening
) -> Iterator[list[Record]]:
    """The records of each key."""
    for some in batches(keys):
        digests = list(map(_digest, some))
        found = _find(database, filter(None, digests), loosening)
        yield from (found[digest][0][:] if digest in found else [] for digest in digests)


def _digest(key: Any) -> bytes:
    if key is None or key != key:  # pandas turns None into NaN
        return b""
    if not (isinstance(key, str) and re.fullmatch("[0-9a-fA-F]{64}", key)):
        raise InputError(f"{key!r} is not a key of 64 hex digits")
    return bytes.fromhex(key)


def hits(
    database: Database, scheme: Scheme, queries: Iterable[Any], loosening: Loosening
) -> Iterator[Hit | None]:
    """A Hit or None for each Graph or SMILES."""
    done = 0
    for values in batches(queries):
        outcome = key_values(scheme, values, loosening.words)
        for index, cause in sorted(outcome.errors.items()):
            is_alone = done == 0 and len(values) == 1
            raise InputError(cause if is_alone else f"the query at index {done + index}: {cause}")
        found = _find(database, outcome.keys, loosening)
        for value, key in zip(values, outcome.keys, strict=True):
            if answer := found.get(key):
                yield Hit(key.hex(), answer[0][:], _Match(scheme, loosening.words, value, *answer))
            else:
                yield None
        done += len(values)


class _Match:
    """Works out a mapping only when one is asked for, which most lookups never do."""

    __slots__ = ("_ids", "_query", "_records", "_rows", "_scheme", "_words")

    def __init__(
        self, scheme: Scheme, words: tuple[str, ...], query: Any, records: list[Record], rows: Any
    ) -> None:
        self._scheme, self._words, self._query = scheme, words, query
        self._records, self._rows = records, rows
        self._ids: list[Any] | None = None

    def query(self) -> Graph:
        return as_graph(self._query)

    def mapping(self, record: Record) -> dict[Any, Any]:
        # Not by ==, as a NaN among the properties would make a record differ from itself.
        same = (
            at
            for at, one in enumerate(self._records)
            if (one.id, one.key) == (record.id, record.key)
        )
        if (index := next(same, None)) is None:
            raise NotFoundError(f"{record.id} is not a record of this hit")
        row = self._rows[index]
        ids = canon.decode_labeling(row.labeling)
        if self._words:
            ids = self._in_order(replace(canon.decode_certificate(row.certificate), ids=ids))
        if self._ids is None:
            self._ids = self._in_order(self.query())
        query_to_record = dict(zip(self._ids, _listed(ids), strict=True))
        return {id: query_to_record[id] for id in self.query().vertices if id in query_to_record}

    def _in_order(self, graph: Graph) -> list[Any]:
        form = self._scheme.form(graph, self._words)
        return _listed(ids_at(form.graph, form.new_to_old))


def _listed(ids: Any) -> list[Any]:
    return list(ids.tolist() if hasattr(ids, "tolist") else ids)
