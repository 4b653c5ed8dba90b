"""Runs tasks in worker processes and yields their results in order, with bounded memory.

A task that ends its worker, by time or by a crash, is split and run again until one record is
left to blame. That record fails; all the others get their results.
"""

import os
import signal
from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain, islice
from multiprocessing.connection import wait
from numbers import Integral, Real
from typing import Any, ClassVar, Protocol, Self, TypeVar

from graphindex.canon import Scheme
from graphindex.dvicl.solvers import slow_notice
from graphindex.errors import GraphIndexError, InputError
from graphindex.pipeline.forks import can_fork
from graphindex.pipeline.worker import Worker, cause_of_death

Tag = TypeVar("Tag")
Result = TypeVar("Result")

_PIECE = 256  # records; few enough to try one by one, enough to run at bulk speed
_MOST_FAILED_STARTS = 3
_DEATHS_TO_BLAME = 2  # one proves nothing, as someone else may have killed the worker


class Task(Protocol[Result]):
    """Work on some records, each independent of the others."""

    @property
    def scheme(self) -> Scheme: ...

    def __len__(self) -> int: ...

    def part(self, start: int, stop: int) -> Self: ...

    def run(self) -> Result: ...

    def failed(self, reason: str) -> Result:
        """The result of a task of one record that cannot be run."""

    def join(self, parts: list[Result]) -> Result:
        """The result, from those of its parts in order."""


@dataclass(frozen=True)
class Workforce:
    """How many workers to use (None for every core), and how many seconds a record may take."""

    jobs: int | None = None
    timeout: float | None = None

    def __post_init__(self) -> None:
        if self.jobs is not None and not (isinstance(self.jobs, Integral) and self.jobs >= 1):
            raise InputError(f"jobs must be a whole number from 1, not {self.jobs!r}")
        if self.timeout is not None and not (isinstance(self.timeout, Real) and self.timeout > 0):
            raise InputError(f"the timeout must be more than 0 seconds, not {self.timeout!r}")

    @property
    def size(self) -> int:
        """The number of workers."""
        if hasattr(os, "sched_getaffinity"):
            return self.jobs or len(os.sched_getaffinity(0))
        return self.jobs or os.cpu_count() or 1

    def run(
        self, tasks: Iterable[tuple[Tag, Task[Result]]], isolated: bool = False
    ) -> Generator[tuple[Tag, Result]]:
        """Each tag with its task's result. If ``tasks`` raises, earlier results come first.

        Where workers would gain no time they are not started, unless ``isolated`` is asked for.
        """
        rest = DeferredErrorIterator(tasks)
        isolated = isolated or self.timeout is not None
        first = [] if isolated or self.size == 1 else list(islice(rest, 2))
        if isolated or len(first) > 1:
            with Pool(self) as pool:
                yield from pool.run(chain(first, rest))
        else:
            yield from ((tag, task.run()) for tag, task in chain(first, rest))
        rest.raise_error()

    def result(self, task: Task[Result]) -> Result:
        """The result of one task."""
        if self.timeout is None:
            return task.run()
        [(_, result)] = self.run([(None, task)])
        return result


class DeferredErrorIterator(Iterator[Any]):
    """An iterator that ends where its source raises, and keeps the error for later."""

    def __init__(self, source: Iterable[Any]) -> None:
        self._source = iter(source)
        self._error: Exception | None = None

    def __next__(self) -> Any:
        try:
            return next(self._source)
        except StopIteration:
            raise
        except Exception as error:
            self._source, self._error = iter(()), error
            raise StopIteration from None

    def raise_error(self) -> None:
        """Raises what ended the iteration, if anything did."""
        if self._error:
            raise self._error


@dataclass(eq=False)
class _Job:
    tag: Any
    task: Task[Any]
    results: dict[int, Any] = field(default_factory=dict)  # by the start of a piece
    pieces_left: int = 0


@dataclass(frozen=True)
class _Piece:
    job: _Job
    start: int
    stop: int
    deaths: int = 0  # of workers that had this record alone

    @property
    def task(self) -> Task[Any]:
        return self.job.task.part(self.start, self.stop)

    def split(self, size: int) -> list["_Piece"]:
        starts = range(self.start, self.stop, size)
        return [_Piece(self.job, at, min(at + size, self.stop)) for at in starts]


class Pool:
    """Workers that start when there is work for them, and end when the pool is left."""

    _has_forked: ClassVar[bool] = False

    def __init__(self, workforce: Workforce) -> None:
        self._size = workforce.size
        self.timeout = workforce.timeout
        self._waiting: deque[_Piece] = deque()
        self._busy: dict[Worker, _Piece | None] = {}  # None while it starts
        self._idle: list[Worker] = []
        self._failed_starts = 0
        self._forks_again = Pool._has_forked

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in [*self._busy, *self._idle]:
            worker.stop()
        self._busy.clear()
        self._idle.clear()
        self._waiting.clear()

    def run(self, tasks: Iterator[tuple[Tag, Task[Result]]]) -> Iterator[tuple[Tag, Result]]:
        """Each tag with its task's result."""
        jobs: deque[_Job] = deque()
        while True:
            for tag, task in islice(tasks, 2 * self._size - len(jobs)):
                jobs.append(job := _Job(tag, task))
                # The timer runs for a piece, and must seldom run out on one of quick records.
                size = _PIECE if self.timeout else max(len(task), 1)
                self._queue(_Piece(job, 0, len(task)).split(size), at_front=False)
                self._hand_out()
            if not jobs:
                return
            self._collect(block=jobs[0].pieces_left > 0)
            self._hand_out()
            if not jobs[0].pieces_left:
                job = jobs.popleft()
                parts = [job.results[start] for start in sorted(job.results)]
                yield job.tag, parts[0] if len(parts) == 1 else job.task.join(parts)

    def _queue(self, pieces: list[_Piece], at_front: bool) -> None:
        for piece in pieces:
            piece.job.pieces_left += 1
        if at_front:
            self._waiting.extendleft(reversed(pieces))
        else:
            self._waiting.extend(pieces)

    def _hand_out(self) -> None:
        while self._waiting and self._idle:
            worker = self._idle.pop()
            if worker.connection.poll():  # it died while idle, which is no record's fault
                worker.stop()
                continue
            piece = self._busy[worker] = self._waiting.popleft()
            with suppress(OSError):  # it has died, as the next wait will show
                worker.connection.send((piece.task, self.timeout))
        starting = sum(piece is None for piece in self._busy.values())
        for _ in range(min(len(self._waiting) - starting, self._size - len(self._busy))):
            if can_fork():
                if self._forks_again:  # import here, once, what each call's workers would again
                    self._waiting[0].job.task.scheme.check()
                Pool._has_forked = True
            self._busy[Worker()] = None

    def _collect(self, block: bool) -> None:
        by_connection = {worker.connection: worker for worker in self._busy}
        ready = wait(list(by_connection), None if block else 0)
        for worker in [one for connection, one in by_connection.items() if connection in ready]:
            try:
                reply = worker.connection.recv()
            except (EOFError, OSError):
                self._handle_worker_exit(self._busy.pop(worker), worker.stop())
                continue
            if isinstance(reply, str) and reply == slow_notice.NOTICE:  # the worker is still at it
                slow_notice.give_notice()
                continue
            if isinstance(reply, Exception):
                raise reply
            self._idle.append(worker)
            self._failed_starts = 0
            if piece := self._busy.pop(worker):
                piece.job.results[piece.start] = reply
                piece.job.pieces_left -= 1

    def _handle_worker_exit(self, piece: _Piece | None, code: int) -> None:
        if piece is None:
            self._failed_starts += 1
            if self._failed_starts >= _MOST_FAILED_STARTS + self._size:
                raise GraphIndexError(f"worker processes do not start (exit code {code})")
            return
        piece.job.pieces_left -= 1
        size = piece.stop - piece.start
        if size != 1:
            self._queue(piece.split(_PIECE if size > _PIECE else 1), at_front=True)
        elif code != -signal.SIGALRM and piece.deaths + 1 < _DEATHS_TO_BLAME:
            self._queue([replace(piece, deaths=piece.deaths + 1)], at_front=True)
        else:
            piece.job.results[piece.start] = piece.task.failed(cause_of_death(code, self.timeout))
