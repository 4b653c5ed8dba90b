"""From queries to Hits."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from graphindex import canon
from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.formats.objects import as_graph
from graphindex.model.graph import Graph, ids_at
from graphindex.pipeline.values import batches, key_values
from graphindex.results import Hit, Record
from graphindex.store.classes import (
    Matches,
    first_records,
    keys_present,
    loose_keys_starting,
    matches,
)
from graphindex.store.database import Database
from graphindex.store.loose_keys import Loosening
from graphindex.store.queries import find_entry, structures_called

# Fewer digits may be a slip in a SMILES, or a catalogue number, and would find a chance key.
_KEY_START = re.compile("[0-9a-f]{8,64}|[0-9a-fA-F]{16,64}").fullmatch
is_whole_key = re.compile("[0-9a-fA-F]{64}").fullmatch
_INCHI_KEY = re.compile(r"(?:InChIKey=)?[A-Z]{14}-[A-Z]{8}[SN][A-Z](?:-[A-Z])?").fullmatch


def _find(
    database: Database, keys: Iterable[bytes], loosening: Loosening
) -> tuple[dict[bytes, list[int]], Matches]:
    """The records that have one of the keys, and before those each key's indices among them."""
    with database.read() as transaction:
        found = matches(transaction, sorted(set(keys)), loosening)
    indices = defaultdict(list)
    for index, key in enumerate(found.keys):
        indices[key].append(index)
    return indices, found


def by_keys(
    database: Database, keys: Iterable[str | None], loosening: Loosening
) -> Iterator[list[Record]]:
    """The records of each key."""
    for some in batches(keys):
        digests = list(map(_digest, some))
        indices, found = _find(database, filter(None, digests), loosening)
        yield from ([found.records[index] for index in indices[digest]] for digest in digests)


def _digest(key: Any) -> bytes:
    if not isinstance(key, str) and str(key) in ("None", "nan", "<NA>"):  # as pandas spells None
        return b""
    if not (isinstance(key, str) and is_whole_key(key)):
        raise InputError(f"{key!r} is not a key of 64 hex digits")
    return bytes.fromhex(key)


def hits(
    database: Database,
    scheme: Scheme,
    queries: Iterable[Any],
    loosening: Loosening,
    timeout: float | None,
) -> list[Hit | None]:
    """A Hit or None for each Graph or SMILES."""
    answers: list[Hit | None] = []
    words = loosening.words
    for values in batches(queries):
        outcome = key_values(scheme, values, words, timeout)
        for index, cause in sorted(outcome.errors.items()):
            place = f"the query at index {len(answers) + index}: "
            raise InputError(place + cause if answers or len(values) > 1 else cause)
        keys = list(filter(None, outcome.keys))
        indices, found = _find(database, keys, loosening)
        stored = list(zip(found.labelings, found.certificates, strict=True))
        answers += [
            Hit(
                key.hex(),
                [found.records[index] for index in ours],
                _Match(scheme, words, value, tuple([stored[index] for index in ours])),
            )
            if (ours := indices.get(key))
            else None
            for value, key in zip(values, keys, strict=True)
        ]
    return answers


@dataclass(slots=True)
class _Match:
    """Works out a mapping only when one is asked for, which most lookups never do."""

    scheme: Scheme
    words: tuple[str, ...]
    given: Graph | str
    stored: tuple[Any, ...]  # for each record its labeling, and under any words its certificate
    query_ids: list[Any] | None = None  # in canonical order

    def query(self) -> Graph:
        self.given = as_graph(self.given)
        return self.given

    def mapping(self, index: int) -> dict[Any, Any]:
        ids = canon.decode_labeling(self.stored[index][0])
        if self.words:
            ids = self._in_order(replace(canon.decode_certificate(self.stored[index][1]), ids=ids))
        if self.query_ids is None:
            self.query_ids = self._in_order(self.query())
        query_to_record = dict(zip(self.query_ids, _listed(ids), strict=True))
        return {id: query_to_record[id] for id in self.query().vertices if id in query_to_record}

    def _in_order(self, graph: Graph) -> list[Any]:
        form = self.scheme.form(graph, self.words)
        return _listed(ids_at(form.graph, form.new_to_old))


def _listed(ids: Any) -> list[Any]:
    return list(ids.tolist() if hasattr(ids, "tolist") else ids)


def present(database: Database, keys: list[bytes], loosening: Loosening) -> set[bytes]:
    """Those of ``keys`` that the index has."""
    with database.read() as transaction:
        return keys_present(transaction, sorted(keys), loosening)


def records_called(database: Database, text: str, loosening: Loosening) -> list[Record]:
    """A record of each structure that has this id or name, or else this key or start of one."""
    with database.read() as transaction:
        if found := structures_called(transaction, text):
            return found
        if _INCHI_KEY(text):
            raise InputError(
                f"{text!r} is an InChIKey: no structure can be recovered from that digest, and the "
                "index's keys are of another kind; look up the SMILES or the InChI"
            )
        if not _KEY_START(text):
            return []
        if (entry := find_entry(transaction, text)) is not None:
            return first_records(transaction, [entry])
        keys = loose_keys_starting(transaction, text, loosening)
        if len(keys) > 1:
            raise InputError(f"several keys start with {text!r}; give more digits")
        return matches(transaction, keys, loosening).records[:1]
