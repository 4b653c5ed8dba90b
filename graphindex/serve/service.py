"""What the routes and the page ask: the Repository's methods, for many callers at once."""

import asyncio
import math
import time
from collections.abc import AsyncGenerator, Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, partial
from typing import Any

import anyio
from starlette.concurrency import run_in_threadpool as in_thread

from graphindex import canon
from graphindex.errors import InputError, NotFoundError
from graphindex.formats import Limits
from graphindex.index.lookup import FEW_RECORDS, Answer, Lookup, Question, unanswered
from graphindex.index.stored_graphs import spelling
from graphindex.kinds import Words, kind_of
from graphindex.pipeline.pool import Task
from graphindex.render.groups import COMPARED_RECORDS, Card, Cards
from graphindex.repository import Repository
from graphindex.results import Group, Record, Registered, Stats
from graphindex.serve import drawings, index_jobs, limits
from graphindex.serve.batcher import Batcher, ThreadBatcher
from graphindex.serve.pastes import Paste, read_paste
from graphindex.serve.queries import Notation, QueryReader
from graphindex.serve.workers import QUICK_SECONDS, Result, UnfinishedError, Workers
from graphindex.store import classes
from graphindex.store.registrations import remark_on
from graphindex.store.sqlite import SQLite
from graphindex.symmetry.summary import summary

_SLICE = 1024  # queries of a batch; other requests get their turn between two slices
_SLICE_BY_COLUMN = 10_000  # each such slice scans the index
# Any timeout moves the work out of this process. This one spares a stored graph that is hard.
_DERIVING_SECONDS = 3600
_DERIVING = "new entries are still getting their loose keys"


class Service:
    """One index, the ``ignore`` words on offer, and the workers."""

    def __init__(
        self, repository: Repository, offers: list[Words], graph: Limits, jobs: int, timeout: float
    ) -> None:
        self.offers = offers
        self.lookups: Lookup = repository._lookup(_DERIVING_SECONDS)
        self._repository, self._graph_limits, self._timeout = repository, graph, timeout
        self._read_timeout = max(timeout, limits.SECONDS)
        self._scheme_named = canon.scheme_named
        self._workers = Workers(self._scheme, jobs, timeout)
        self._loaded_graphs = asyncio.Semaphore(jobs)  # stored ones, which may be large
        # One of each for each question, made on first use.
        self._keyer = cache(lambda *asked: Batcher(partial(self._key_together, *asked)))
        self._reader = cache(self._new_reader)
        self._deriver = cache(self._new_deriver)

    @property
    def _scheme(self) -> canon.Scheme:
        return self._scheme_named(self._repository.scheme)  # a replaced index may have another

    async def start(self) -> None:
        """Starts the first workers. Otherwise the first requests do."""
        await self._workers.start()

    def close(self) -> None:
        """Ends the workers. The Repository stays open."""
        self._workers.close()

    def offered(self, ignore: Iterable[str]) -> Words:
        """The words in their one spelling, if they are on offer."""
        words = canon.ignore_words(ignore)
        if words and words not in self.offers:
            choices = "; ".join(map(",".join, self.offers)) or "none"
            raise InputError(
                f"ignoring {','.join(words)} is not on offer; this service offers {choices}. "
                f"Whoever runs it can add --offer {','.join(words)}"
            )
        return words

    async def lookup(self, query: str, question: Question, notation: Notation) -> Answer:
        """The answer to one query. A bad one is an error."""
        is_plain = not (question.by or question.closest)
        answer = await self._keyer(question, notation).result(query) if is_plain else None
        if answer is None:
            [answer] = await self._key([query], question, notation)
        await self._complete([answer], question, notation)
        if answer.error and not answer.matches:
            is_unfinished = not (answer.is_unreadable or question.by)
            raise (UnfinishedError if is_unfinished else InputError)(answer.error)
        return answer

    async def lookup_many(
        self, queries: list[str], question: Question, notation: Notation, deadline: float
    ) -> AsyncGenerator[list[Answer]]:
        """The answers in order, a slice at a time. A bad query has an ``error``."""
        size = _SLICE_BY_COLUMN if question.by else _SLICE
        slices = (queries[start : start + size] for start in range(0, len(queries), size))
        keyings = (
            asyncio.ensure_future(self._key(some, question, notation, deadline)) for some in slices
        )
        ahead = next(keyings, None)
        try:
            while ahead:
                answers = await ahead
                ahead = next(keyings, None)  # a worker keys the next slice while this one is read
                await self._complete(answers, question, notation)
                yield answers
        finally:
            if ahead:
                ahead.cancel()

    def deadline(self) -> float:
        """When a batch that starts now has had its time."""
        return time.time() + limits.BATCH_TIMEOUTS * self._timeout

    async def _key_together(
        self, question: Question, notation: Notation, queries: list[str]
    ) -> Sequence[Answer | None]:
        """Keys for several requests in one trip to a worker. None sends a query to try alone.

        If one query is hard or crashes, all get None, and so the others are not held up.
        """
        if len(queries) > 1:
            with suppress(Exception):  # it will recur for the request whose fault it is
                async with asyncio.timeout(QUICK_SECONDS):
                    answers = await self._key(
                        queries, question, notation, time.time() + QUICK_SECONDS
                    )
                    return [None if answer.error else answer for answer in answers]
        return [None] * len(queries)

    async def _key(
        self, queries: list[str], question: Question, notation: Notation, deadline: float = math.inf
    ) -> list[Answer]:
        reader = QueryReader(notation, self._graph_limits, deadline=deadline)
        task = question.task(self._scheme, reader, queries)
        return unanswered(queries, task.run() if question.by else await self._workers.run(task))

    async def _complete(
        self, answers: list[Answer], question: Question, notation: Notation
    ) -> None:
        """Work that can be slow gets a thread of its own, so that it holds up no other request."""
        tiers = {words for answer in answers for words in answer.other_keys or ()}
        scans = question.by or (question.names and any(one.may_be_name for one in answers))
        if not (tiers or scans):
            await self._reader(question, notation).result(answers)
            return
        for words in filter(None, {question.first_words, *tiers}):
            await self._deriver(words).result(None)

        def run(task: Task[Any]) -> Any:
            try:
                return anyio.from_thread.run(self._workers.run, task)
            finally:
                anyio.from_thread.check_cancelled()

        reader = QueryReader(notation, self._graph_limits)
        await in_thread(
            replace(self.lookups, run=run).complete, answers, question, reader, FEW_RECORDS
        )

    def _new_reader(
        self, question: Question, notation: Notation
    ) -> ThreadBatcher[list[Answer], Any]:
        """A transaction costs as much as thirty keys, so requests share one."""

        def read(lists: list[list[Answer]]) -> list[list[Answer]]:
            answers = [answer for some in lists for answer in some]
            self.lookups.complete(answers, question, QueryReader(notation), FEW_RECORDS)
            return lists

        return ThreadBatcher(
            read, self._read_timeout, _DERIVING if question.words else "it is slow"
        )

    def _new_deriver(self, words: Words) -> ThreadBatcher[None, Any]:
        def derive(waiting: list[None]) -> list[None]:
            self.lookups.loosening(words)
            return waiting

        return ThreadBatcher(derive, self._read_timeout, _DERIVING)

    async def group(self, key: str, words: Words, offset: int, limit: int) -> Group:
        """Some of the records that have a whole key."""
        await self._deriver(words).result(None)

        def read() -> Group:
            [answer] = self.lookups.by_keys([key], words, 1)
            if not (match := answer.nearest()):
                raise NotFoundError(f"no record has the key {key}")
            with self.lookups.index.database.read() as transaction:
                records = classes.some_records(transaction, match.entries, offset, limit)
            return Group(key.lower(), match.members.size, records)

        return await in_thread(read)

    def cards(self) -> Cards:
        """What prepares groups for one page. Its methods read the index, so need a thread."""
        return Cards(self._repository)

    async def cards_of(
        self, keys: list[str], is_first: Callable[[Record], bool] = lambda _: False
    ) -> list[Card]:
        """A card for each exact key that still has records."""
        cards, found = self.cards(), []
        for key in keys:
            with suppress(NotFoundError):
                group = await self.group(key, (), 0, COMPARED_RECORDS)
                group.records.sort(key=is_first, reverse=True)
                async with self._loaded_graphs:
                    found.append(await in_thread(cards.card, group))
        return found

    async def count_duplicates(self, words: Words) -> int:
        """How many groups of equal records there are."""

        def count() -> int:
            loosening = self.lookups.loosening(words)
            with self.lookups.index.database.read() as transaction:
                return classes.count_duplicates(transaction, loosening)

        return await in_thread(count)

    async def description(self, record: Record) -> tuple[str, str]:
        """The name of a record's kind, and its structure on one line."""

        def read() -> tuple[str, str]:
            graph = self._repository.graph(record)
            return kind_of(graph).name, spelling(graph, self._repository.text(record))

        async with self._loaded_graphs:
            return await in_thread(read)

    async def remark_on(self, record: Record) -> str:
        """That a record's permanent id is superseded, if it is."""
        if record.permanent_id is None:
            return ""
        return remark_on(await in_thread(self._repository.registration, record.permanent_id), True)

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
    ) -> Iterator[Group]:
        """A page of the groups of equal records. Iterating reads the index, so needs a thread."""
        await self._deriver(words).result(None)
        groups = self._repository.duplicates
        return await in_thread(groups, words, offset=offset, limit=limit, most_records=most_records)

    async def symmetry(self, record: Record, top: int) -> dict[str, Any]:
        """The fields of ``symmetry --json``."""
        async with self._loaded_graphs:
            group = await in_thread(self._repository.symmetry, record)
            return await self._workers.call(partial(summary, group, top))

    async def drawing(self, record: Record, orbits: bool) -> str:
        """A record as SVG: coloured by orbit, or else a bare sketch."""
        async with self._loaded_graphs:
            graph = await in_thread(self._repository.graph, record)
            group = await in_thread(self._repository.symmetry, record)
            return await self._workers.call(partial(drawings.drawing, graph, group, orbits))

    async def sketch(self, query: str, notation: Notation) -> str | None:
        """A query as SVG, unless it is too large."""
        reader = QueryReader(notation, self._graph_limits)
        return await self._workers.call(partial(drawings.sketch, reader, query))

    async def read_paste(self, text: str, column: str | None, are_values: bool) -> Paste:
        """The queries in a text."""
        return await self._workers.call(partial(read_paste, text, column, are_values))

    async def annotate(self, folder: str, name: str, output: str, options: dict[str, Any]) -> None:
        """Writes an untrusted file again, with each row's nearest record."""
        sizes = {"record_bytes": limits.BODY_BYTES, "decompressed_bytes": limits.UNPACKED_BYTES}
        lower = {name: min(size, getattr(self._graph_limits, name)) for name, size in sizes.items()}
        graph = replace(self._graph_limits, **lower)
        return await self._on_index(index_jobs.annotate_file, folder, name, output, graph, options)

    async def register(
        self, values: list[Any], notation: Notation, **options: Any
    ) -> list[Registered]:
        """Registers texts, each with its name and properties."""
        reader = QueryReader(notation, self._graph_limits, takes_names=False, guesses_graph6=False)
        return await self._on_index(index_jobs.register, reader, values, options)

    async def _on_index(self, job: Callable[..., Result], *arguments: Any) -> Result:
        database = self.lookups.index.database
        location = database.location
        if isinstance(database, SQLite) and location.path is None:
            location = replace(location, path=database._path)  # a throwaway index is a file too
        seconds = limits.BATCH_TIMEOUTS * self._timeout
        return await self._workers.call(partial(job, location, *arguments), seconds)
