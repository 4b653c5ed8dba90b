"""Worker processes for requests, so that a hard or crashing graph costs only its own."""

import asyncio
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any, Self, TypeVar, cast

from graphindex.canon import Scheme
from graphindex.errors import GraphIndexError
from graphindex.pipeline.pool import Pool, Task, Workforce

Result = TypeVar("Result")
_Reply = tuple[Any, GraphIndexError | None]

_AT_ONCE = 2  # quick tasks; one event loop cannot keep more workers busy
QUICK_SECONDS = 0.25  # a task that takes longer gives up its turn, and another worker starts
_MOST_IDLE = 4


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


class _Lane:
    """A pool of one worker, and the thread that waits for it.

    The thread is the lane's own, because on Linux a worker ends with the thread that started it.
    """

    def __init__(self, timeout: float) -> None:
        self._pool = Pool(Workforce(1, timeout))
        self._thread = ThreadPoolExecutor(1, "graphindex-lane")

    def start(self, task: Task[Result]) -> Future[Result]:
        return self._thread.submit(self._run, task)

    def _run(self, task: Task[Result]) -> Result:
        try:
            [(_, result)] = self._pool.run(iter([(None, task)]))
        except BaseException:
            self._pool.__exit__()  # its next task gets a new worker
            raise
        return result

    def close(self) -> None:
        self._thread.submit(self._pool.__exit__)
        self._thread.shutdown(wait=False)


class Workers:
    """Gives each task a worker to itself. A few do the quick tasks; more start beside slow ones."""

    def __init__(self, scheme: Scheme, most: int, timeout: float) -> None:
        self._scheme, self._timeout = scheme, timeout
        self._places, self._turns = asyncio.Semaphore(most), asyncio.Semaphore(_AT_ONCE)
        self._idle = [_Lane(timeout) for _ in range(min(most, _AT_ONCE))]
        for started in list(map(self._warm, self._idle)):
            started.result()

    async def run(self, task: Task[Result]) -> Result:
        """A task's result."""
        # The place stays taken until the task ends, even if its caller has stopped waiting.
        return await asyncio.shield(self._run(task))

    async def _run(self, task: Task[Result]) -> Result:
        async with self._places:
            async with self._turns:
                lane = self._idle.pop() if self._idle else _Lane(self._timeout)
                running = asyncio.wrap_future(lane.start(task))
                quick, _ = await asyncio.wait([running], timeout=QUICK_SECONDS)
            try:
                return await running
            finally:
                self._put_back(lane, bool(quick))

    def _put_back(self, lane: _Lane, was_quick: bool) -> None:
        if len(self._idle) >= _MOST_IDLE:
            lane.close()
        elif was_quick:
            self._idle.append(lane)
        else:  # it may have lost its worker, and no request should wait for the next to start
            self._warm(lane)
            self._idle.insert(0, lane)

    def _warm(self, lane: _Lane) -> Future[_Reply]:
        """Starts a lane's worker, and has it import its libraries."""
        return lane.start(_Call(self._scheme, bool))

    async def call(self, function: Callable[[], Result]) -> Result:
        """What a function, which can be pickled, returns or raises in a worker."""
        value, error = await self.run(_Call(self._scheme, function))
        if error:
            raise error
        return cast(Result, value)

    def close(self) -> None:
        """Ends the workers that are idle."""
        while self._idle:
            self._idle.pop().close()
