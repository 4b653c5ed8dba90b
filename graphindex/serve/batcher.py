"""Work whose fixed cost is high, done once for all the requests that are waiting."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from concurrent.futures import Future
from queue import SimpleQueue
from threading import Thread
from typing import Generic, TypeVar

from graphindex.errors import StoreError

Item = TypeVar("Item")
Result = TypeVar("Result")


class NotReadyError(StoreError):
    """The work did not end in time, and goes on."""


class Batcher(Generic[Item, Result]):
    """Runs ``work`` on one list of items at a time. Those that come meanwhile form the next list.

    A batch starts immediately, so a request to an idle service loses no time.
    """

    def __init__(self, work: Callable[[list[Item]], Awaitable[Sequence[Result]]]) -> None:
        self._work = work
        self._waiting: dict[asyncio.Future[Result], Item] = {}
        self._working: asyncio.Task[None] | None = None

    async def result(self, item: Item) -> Result:
        """One item's result, from a run that begins after this call does."""
        answer: asyncio.Future[Result] = asyncio.get_running_loop().create_future()
        self._waiting[answer] = item
        if self._working is None or self._working.done():
            self._working = asyncio.create_task(self._work_while_asked())
        try:
            return await answer
        finally:
            self._waiting.pop(answer, None)

    async def _work_while_asked(self) -> None:
        while self._waiting:
            asked, self._waiting = self._waiting, {}
            try:
                results = await self._work(list(asked.values()))
            except Exception as error:
                for answer in asked:
                    if not answer.cancelled():
                        answer.set_exception(error)
            else:
                for answer, result in zip(asked, results, strict=True):
                    if not answer.cancelled():
                        answer.set_result(result)


class ThreadBatcher(Generic[Item, Result]):
    """A Batcher whose work blocks, and so has a thread of its own. A request waits only so long."""

    def __init__(
        self, work: Callable[[list[Item]], Sequence[Result]], timeout: float, cause: str
    ) -> None:
        self._batcher: Batcher[Item, Result] = Batcher(self._hand_over)
        self._timeout, self._cause = timeout, cause
        self._jobs: SimpleQueue[tuple[list[Item], Future[Sequence[Result]]]] = SimpleQueue()
        # Python would wait at exit for an executor's thread, and this work can take hours.
        Thread(target=self._serve, args=[work], name="graphindex-reader", daemon=True).start()

    def _hand_over(self, items: list[Item]) -> Awaitable[Sequence[Result]]:
        results: Future[Sequence[Result]] = Future()
        results.set_running_or_notify_cancel()
        self._jobs.put((items, results))
        return asyncio.wrap_future(results)

    def _serve(self, work: Callable[[list[Item]], Sequence[Result]]) -> None:
        while True:
            items, results = self._jobs.get()
            try:
                results.set_result(work(items))
            except Exception as error:
                results.set_exception(error)
            del items, results

    async def result(self, item: Item) -> Result:
        """One item's result. After the timeout it is an error, and the work goes on."""
        try:
            async with asyncio.timeout(self._timeout):
                return await self._batcher.result(item)
        except TimeoutError:
            cause = f"the index has not answered, as {self._cause}; try again"
            raise NotReadyError(cause) from None
