"""Worker processes for requests, so that a hard or crashing graph costs only its own."""

import asyncio
import math
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import wait
from typing import Any, Self, TypeVar, cast

from graphindex.canon import Scheme
from graphindex.errors import GraphIndexError
from graphindex.pipeline.pool import Pool, Task, Workforce

Result = TypeVar("Result")
_Reply = tuple[Any, GraphIndexError | None]

_AT_ONCE = 2  # quick tasks; one event loop cannot keep more workers busy
QUICK_SECONDS = 0.25  # a task that takes longer gives up its turn, and another worker starts
_MOST_IDLE = 4
_POLL_SECONDS = 0.1
# A task that nobody waits for may run as long as a new worker takes to start.
_RESTART_SECONDS = 1.0


class UnfinishedError(GraphIndexError):
    """The work on a graph ran out of time, or killed its worker."""


@dataclass(frozen=True)
class _Call:
    """One function call as a task. It gives a value and an error; raising would cost the worker."""

    scheme: Scheme
    function: Callable[[], Any]

    def __len__(self) -> int:
        return 1

    def part(self, start: int, stop: int) -> Self:
        return self

    def run(self) -> _Reply:
        try:
            return self.function(), None
        except GraphIndexError as error:
            return None, error

    def failed(self, reason: str) -> _Reply:
        return None, UnfinishedError(reason)

    def join(self, parts: list[_Reply]) -> _Reply:
        return parts[0]


class _LanePool(Pool):
    """A pool that another thread can tell to give up."""

    give_up_at = math.inf  # by ``time.monotonic``

    def _collect(self, block: bool) -> None:
        while time.monotonic() < self.give_up_at:
            if wait([worker.connection for worker in self._busy], _POLL_SECONDS) or not block:
                return super()._collect(block)
        raise UnfinishedError("the work was stopped")


class _Lane:
    """A pool of one worker, and the thread that waits for it.

    The thread is the lane's own, because on Linux a worker ends with the thread that started it.
    """

    def __init__(self) -> None:
        self._pool = _LanePool(Workforce(1))
        self._thread = ThreadPoolExecutor(1, "graphindex-lane")

    def start(self, task: Task[Result], timeout: float) -> Future[Result]:
        self._pool.give_up_at = math.inf
        return self._thread.submit(self._run, task, timeout)

    def _run(self, task: Task[Result], timeout: float) -> Result:
        self._pool.timeout = timeout
        try:
            [(_, result)] = self._pool.run(iter([(None, task)]))
        except BaseException:
            self._pool.__exit__()  # its next task gets a new worker
            raise
        return result

    def give_up(self, seconds: float) -> None:
        """Ends the worker, unless its task is done within this time."""
        self._pool.give_up_at = time.monotonic() + seconds

    def close(self) -> None:
        self.give_up(0)
        self._thread.submit(self._pool.__exit__)
        self._thread.shutdown(wait=False)


class Workers:
    """Gives each task a worker to itself. A few do the quick tasks; more start beside slow ones.

    No thread or process starts before the first use, so a server may fork until then.
    """

    def __init__(self, scheme: Scheme, most: int, timeout: float) -> None:
        self._scheme, self._most, self._timeout = scheme, most, timeout
        self._places, self._turns = asyncio.Semaphore(most), asyncio.Semaphore(_AT_ONCE)
        self._idle: list[_Lane] = []
        self._busy: set[_Lane] = set()

    async def start(self) -> None:
        """Starts the first workers, so that no request has to wait for them."""
        self._idle += [_Lane() for _ in range(min(self._most, _AT_ONCE) - len(self._idle))]
        await asyncio.gather(*(asyncio.wrap_future(self._warm(lane)) for lane in self._idle))

    async def run(self, task: Task[Result], timeout: float | None = None) -> Result:
        """A task's result. If the caller is cancelled, the task is stopped."""
        async with self._turns:
            await self._places.acquire()  # it stays taken until the task has ended
            lane = self._idle.pop() if self._idle else _Lane()
            self._busy.add(lane)
            running = asyncio.wrap_future(lane.start(task, timeout or self._timeout))
            running.add_done_callback(partial(self._put_back, lane, time.monotonic()))
            await self._wait(lane, running, QUICK_SECONDS)
        await self._wait(lane, running, None)
        return running.result()

    async def _wait(self, lane: _Lane, running: asyncio.Future[Any], seconds: float | None) -> None:
        try:
            if not running.done():
                await asyncio.wait([running], timeout=seconds)
        except asyncio.CancelledError:
            if not running.done():
                lane.give_up(_RESTART_SECONDS)
            raise

    def _put_back(self, lane: _Lane, started: float, running: asyncio.Future[Any]) -> None:
        has_failed = running.exception() is not None
        self._places.release()
        if lane not in self._busy:  # it was closed
            return
        self._busy.remove(lane)
        if len(self._idle) >= _MOST_IDLE:
            lane.close()
        elif time.monotonic() - started < QUICK_SECONDS and not has_failed:
            self._idle.append(lane)
        else:  # it may have lost its worker, and no request should wait for the next to start
            self._warm(lane)
            self._idle.insert(0, lane)

    def _warm(self, lane: _Lane) -> Future[_Reply]:
        """Starts a lane's worker, and has it import its libraries."""
        return lane.start(_Call(self._scheme, bool), self._timeout)

    async def call(self, function: Callable[[], Result], timeout: float | None = None) -> Result:
        """What a function, which can be pickled, returns or raises in a worker."""
        value, error = await self.run(_Call(self._scheme, function), timeout)
        if error:
            raise error
        return cast(Result, value)

    def close(self) -> None:
        """Ends all workers."""
        lanes, self._idle, self._busy = [*self._idle, *self._busy], [], set()
        for lane in lanes:
            lane.close()
