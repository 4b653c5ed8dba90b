"""Hits, which answer questions about their lookup even after the index is closed."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from graphindex import canon
from graphindex.canon import Scheme
from graphindex.errors import InputError, NotFoundError
from graphindex.formats.values import ValueReader, reader_for
from graphindex.index.differences import EXACT, differences
from graphindex.index.handle import Index
from graphindex.index.lookup import Answer
from graphindex.index.stored_graphs import decoding
from graphindex.kinds import Words, kind_of, with_shorthands
from graphindex.model.graph import Graph, ids_at
from graphindex.results import Hit, Record
from graphindex.store import registrations
from graphindex.store.one_key import members_of_key
from graphindex.store.queries import entries_called


def hit_of(
    answer: Answer, scheme: Scheme, reader: ValueReader, graph_of: Callable[[Record], Graph]
) -> Hit | None:
    """The nearest match of an answer. ``graph_of`` reads a record that was asked for by name."""
    if (match := answer.nearest()) is None:
        return None
    size, records, forms = match.members
    certificates = match.certificates or {}
    stored = tuple([(labeling, certificates.get(entry)) for labeling, entry in forms])
    given = answer.query
    if match.is_named or answer.key is None:  # the query is then the structure that it names
        given = graph_of(records[0]) if records else given
    elif reader.format:
        given = reader.graph(given)
    words = with_shorthands(match.words) if match.words else ()
    details = _Match(scheme, match.words, given, stored)
    return Hit(match.key.hex(), list(records), details, words, match.match, size)


def quick_hit(index: Index, value: Any, most_records: int | None) -> list[Hit | None]:
    """What ``Lookup`` finds for one everyday structure, in a fraction of the time.

    The list has that one answer, or is empty if ``Lookup`` must be asked.
    """
    is_text = isinstance(value, str)
    if is_text and (" " in value or registrations.ID.fullmatch(value)):  # it may be a name
        return []
    try:
        graph, database = reader_for(None).graph(value), index.database
        key = (scheme := index.scheme).key_of(graph)
    except InputError:
        return []
    if graph.origin and graph.origin.notation == "inchi":
        return []
    if (members := members_of_key(database, scheme.name, key)) is None:
        return []
    if not members.size:
        is_name = is_text and database.read_once(partial(entries_called, texts=[value]))
        return [] if is_name else [None]
    stored = tuple([(labeling, None) for labeling, _ in members.forms[:most_records]])
    details = _Match(scheme, (), value, stored)
    return [Hit(key.hex(), members.records[:most_records], details, (), EXACT, members.size)]


def _stored_graph(labeling: bytes, certificate: Any) -> Graph:
    return replace(canon.decode_certificate(certificate), ids=canon.decode_labeling(labeling))


@dataclass(slots=True)
class _Match:
    """Works out a mapping or a difference only when it is asked for, which is seldom."""

    scheme: Scheme
    words: Words
    given: Any  # a value
    stored: tuple[Any, ...]  # for each record its labeling, and its certificate if it may differ
    query_ids: list[Any] | None = None  # in canonical order

    def query(self) -> Graph:
        self.given = graph = reader_for(None).graph(self.given)
        return graph

    def difference(self) -> str:
        if not (self.words and self.stored):
            return ", ".join(self.words) or EXACT
        certificates = list(dict.fromkeys(certificate for _, certificate in self.stored))
        item = self.query(), certificates
        [found] = differences(reader_for(None), self.words, True, self.scheme, [item])
        return next((one.match for one in found.values()), EXACT)  # else it has the same InChI

    def mapping(self, index: int) -> dict[Any, Any]:
        query = self.query()
        with decoding():
            return self._mapping(query, *self.stored[index][:2])

    def _mapping(
        self, query: Graph, labeling: bytes, certificate: bytes | None = None
    ) -> dict[Any, Any]:
        # In a pickle of release 1.0.0, an exact hit has only the labeling; a loose one has more.
        ids = canon.decode_labeling(labeling)
        if self.query_ids is None:
            self.query_ids = self._in_order(query, self.words)[1]
        query_ids = self.query_ids
        if certificate is not None:
            record = _stored_graph(labeling, certificate)
            # A record that was found by its InChI can be another tautomer than the query.
            for words in self.words, kind_of(query).loosest:
                (ours, query_ids), (theirs, ids) = (
                    self._in_order(g, words) for g in (query, record)
                )
                if ours == theirs:
                    break
            else:
                raise NotFoundError("the record has the query's name or InChI, but other bonds")
        query_to_record = dict(zip(query_ids, _listed(ids), strict=True))
        return {id: query_to_record[id] for id in query.vertices if id in query_to_record}

    def _in_order(self, graph: Graph, words: Words) -> tuple[bytes, list[Any]]:
        form = self.scheme.form(graph, words)
        return form.key, _listed(ids_at(form.graph, form.new_to_old))


def _listed(ids: Any) -> list[Any]:
    return list(ids.tolist() if hasattr(ids, "tolist") else ids)
