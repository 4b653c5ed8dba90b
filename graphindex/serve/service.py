"""What the routes and the page ask: the Repository's methods, made fit for many callers."""

import asyncio
import math
import time
from collections.abc import AsyncIterator, Iterable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NotRequired, TypedDict, get_args

from starlette.concurrency import run_in_threadpool as in_thread

from graphindex import canon
from graphindex.errors import InputError
from graphindex.formats import Limits
from graphindex.pipeline.tasks import Keying, Outcome
from graphindex.repository import Repository
from graphindex.results import Group, Record, Stats
from graphindex.serve import drawings, limits
from graphindex.serve.batcher import Shared
from graphindex.serve.key_reader import KeyReader
from graphindex.serve.queries import Notation, QueryReader
from graphindex.serve.workers import QUICK_SECONDS, UnfinishedError, Workers
from graphindex.symmetry.summary import summary

Words = tuple[str, ...]

_SLICE = 1024  # queries of a batch; other requests get their turn between two slices


class Answer(TypedDict):
    """The fields of ``lookup --json``."""

    query: str
    found: bool
    key: str | None
    records: list[Record]
    error: NotRequired[str]


class Service:
    """One index, the ``ignore`` words on offer, and the workers."""

    def __init__(
        self, repository: Repository, offers: list[Words], graph: Limits, jobs: int, timeout: float
    ) -> None:
        self.offers = offers
        self._repository, self._graph_limits, self._timeout = repository, graph, timeout
        self._scheme = canon.scheme_named(repository.scheme)
        read_timeout = max(timeout, limits.SECONDS)
        self._readers = {
            words: KeyReader(repository, words, read_timeout) for words in [(), *offers]
        }
        self._keyers = {
            (words, notation): Shared(partial(self._key_together, words, notation))
            for words in self._readers
            for notation in get_args(Notation)
        }
        self._workers = Workers(self._scheme, jobs, timeout)

    def close(self) -> None:
        """Ends the workers. The Repository stays open."""
        self._workers.close()

    def offered(self, ignore: Iterable[str]) -> Words:
        """The words in their one spelling, if they are on offer."""
        words = canon.ignore_words(ignore)
        if words not in self._readers:
            choices = "; ".join(map(",".join, self.offers)) or "only exact lookups"
            raise InputError(
                f"ignoring {','.join(words)} is not on offer; this service offers {choices}. "
                f"Whoever runs it can add --offer {','.join(words)}"
            )
        return words

    async def lookup(self, query: str, words: Words, notation: Notation) -> Answer:
        """The answer to one query. A bad one is an error."""
        key = await self._keyers[words, notation].result(query)
        if key is None:
            outcome = await self._key([query], words, notation)
            if outcome.errors:
                raise (UnfinishedError if outcome.retryable else InputError)(outcome.errors[0])
            [key] = outcome.keys
        [answer] = await self._answers([query], [key], words)
        return answer

    async def _key_together(
        self, words: Words, notation: Notation, queries: list[str]
    ) -> Sequence[bytes | None]:
        """Keys for several requests in one trip to a worker. None sends a query to try alone.

        If one query is hard or crashes, all get None, and so the others are not held up.
        """
        if len(queries) > 1:
            with suppress(Exception):  # it will recur for the request whose fault it is
                async with asyncio.timeout(QUICK_SECONDS):
                    deadline = time.time() + QUICK_SECONDS
                    return (await self._key(queries, words, notation, deadline)).keys
        return [None] * len(queries)

    async def _key(
        self, queries: list[str], words: Words, notation: Notation, deadline: float = math.inf
    ) -> Outcome:
        reader = QueryReader(notation, self._graph_limits, deadline)
        return await self._workers.run(Keying(self._scheme, reader, queries, words))

    def deadline(self) -> float:
        """When a batch that starts now has had its time."""
        return time.time() + limits.BATCH_TIMEOUTS * self._timeout

    async def lookup_many(
        self, queries: list[str], words: Words, notation: Notation, deadline: float
    ) -> AsyncIterator[list[Answer]]:
        """The answers in order, a slice at a time. A bad query has ``error`` in its place."""
        slices = [queries[start : start + _SLICE] for start in range(0, len(queries), _SLICE)]
        keyings = (
            asyncio.ensure_future(self._key(some, words, notation, deadline)) for some in slices
        )
        ahead = next(keyings, None)
        for some in slices:
            assert ahead
            outcome = await ahead
            ahead = next(keyings, None)  # a worker keys the next slice while this one is read
            answers = await self._answers(some, outcome.keys, words)
            for index, cause in outcome.errors.items():
                answers[index]["error"] = cause
            yield answers

    async def _answers(
        self, queries: list[str], digests: list[bytes | None], words: Words
    ) -> list[Answer]:
        keys = [digest.hex() if digest else None for digest in digests]
        found = await self._readers[words].records(keys)
        return [
            {"query": query, "found": bool(records), "key": key, "records": records}
            for query, key, records in zip(queries, keys, found, strict=True)
        ]

    async def records_of(self, key: str) -> list[Record]:
        """The records that have an exact key."""
        return (await self._readers[()].records([key]))[0]

    async def find(self, record: str) -> Record:
        """The record with this id, name or key."""
        return await in_thread(self._repository.find, record)

    async def text(self, record: Record) -> str:
        """A record as it was written."""
        return await in_thread(self._repository.text, record)

    async def stats(self) -> Stats:
        """The totals."""
        return await in_thread(self._repository.stats)

    async def duplicates(
        self, words: Words, offset: int, limit: int, most_records: int
    ) -> list[Group]:
        """A page of the groups of equal records."""
        await self._readers[words].records([])  # waits for the loose keys of new entries
        groups = partial(
            self._repository.duplicates, offset=offset, limit=limit, most_records=most_records
        )
        return await in_thread(lambda: list(groups(words)))

    async def symmetry(self, record: Record, top: int) -> dict[str, Any]:
        """The fields of ``symmetry --json``."""
        group = await in_thread(self._repository.symmetry, record)
        return await self._workers.call(partial(summary, group, top))

    async def drawing(self, record: Record, orbits: bool) -> str:
        """A record as SVG: coloured by orbit, or else a bare sketch."""
        graph = await in_thread(self._repository.graph, record)
        group = await in_thread(self._repository.symmetry, record)
        return await self._workers.call(partial(drawings.drawing, graph, group, orbits))

    async def sketch(self, query: str, notation: Notation) -> str | None:
        """A query as SVG, unless it is too large."""
        reader = QueryReader(notation, self._graph_limits)
        return await self._workers.call(partial(drawings.sketch, reader, query))

    async def difference(
        self, query: str, notation: Notation, record: Record, words: Words
    ) -> Words:
        """Of the words under which a query is this record, those that are needed."""
        reader = QueryReader(notation, self._graph_limits)
        graph = await in_thread(self._repository.graph, record)
        return await self._workers.call(
            partial(drawings.difference, self._scheme, reader, query, graph, words)
        )
