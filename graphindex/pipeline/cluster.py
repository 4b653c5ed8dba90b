"""Runs tasks on a Dask cluster, as ``pool`` does on this machine."""

import logging
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import islice
from typing import Any
from uuid import uuid4

from graphindex.errors import GraphIndexError, InputError
from graphindex.pipeline.pool import Pool, Tag, Task, Workforce

_CONNECT_SECONDS = 10
_this_thread = threading.local()


def run(
    scheduler: Any,
    tasks: Iterator[tuple[Tag, Task[Any]]],
    finish: Callable[[Tag, Any], Any] | None,
    timeout: float | None,
    notice: Callable[[str], object],
) -> Generator[tuple[Tag, Any]]:
    """Each tag with its task's result, or with what ``finish`` made of that on the worker."""
    try:
        from distributed import Client, KilledWorker
        from distributed.comm.core import CommClosedError
    except ImportError:
        raise GraphIndexError("a cluster needs graphindex's extra 'dask'") from None
    if not (scheduler and isinstance(scheduler, str | Client)):
        raise InputError(f"the scheduler must be an address or a Dask Client, not {scheduler!r}")
    with ExitStack() as stack:
        client: Any = scheduler
        try:
            if isinstance(scheduler, str):
                client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
                stack.enter_context(_closing_quietly(client))
        except (OSError, ValueError) as error:
            raise GraphIndexError(f"{scheduler}: cannot reach the scheduler ({error})") from None
        address = getattr(client.scheduler, "address", "the cluster")
        try:
            yield from _results(client, tasks, partial(_work, finish, timeout), notice)
        except Exception as error:
            # Which error a lost scheduler causes depends on the call that meets the loss.
            if isinstance(error, CommClosedError) or not _answers(client):
                cause = "the connection to the scheduler was lost"
            elif isinstance(error, KilledWorker | CancelledError):
                cause = f"the cluster lost a task ({type(error).__name__})"
            else:
                raise
            raise GraphIndexError(
                f"{address}: {cause}; run the same command again, and it resumes"
            ) from None


@contextmanager
def _closing_quietly(client: Any) -> Iterator[None]:
    """A client that has lost its scheduler logs tracebacks, which say less than our error."""

    def is_connected(_: logging.LogRecord) -> bool:
        return bool(client.status == "running")

    def is_no_closed_connection(record: logging.LogRecord) -> bool:
        return not str(record.msg).startswith("Batched Comm Closed")

    filters = {"distributed.client": is_connected, "distributed.batched": is_no_closed_connection}
    for name, test in filters.items():
        logging.getLogger(name).addFilter(test)
    try:
        yield
    finally:
        with suppress(OSError):
            client.close()
        for name, test in filters.items():
            logging.getLogger(name).removeFilter(test)


def _answers(client: Any) -> bool:
    with suppress(Exception):
        return client.status == "running" and client.nthreads() is not None
    return False


def _results(
    client: Any,
    tasks: Iterator[tuple[Tag, Task[Any]]],
    work: Callable[[Tag, Task[Any]], Any],
    notice: Callable[[str], object],
) -> Iterator[tuple[Tag, Any]]:
    if not client.nthreads():
        notice("the cluster has no workers yet; waiting for one")
    running: deque[tuple[Tag, Any]] = deque()
    try:
        while True:
            window = 2 * sum(client.nthreads().values()) + 1  # a cluster may grow and shrink
            for tag, task in islice(tasks, max(window - len(running), 0)):
                # As one callable, so that Dask neither searches the arguments nor logs them.
                future = client.submit(partial(work, tag, task), key=f"graphindex-{uuid4().hex}")
                running.append((tag, future))
            if not running:
                return
            result = running[0][1].result()
            yield running.popleft()[0], result
    finally:
        for _, future in running:
            future.release()  # which cancels it, and needs no answer from the scheduler


def _work(
    finish: Callable[[Tag, Any], Any] | None, timeout: float | None, tag: Tag, task: Task[Any]
) -> Any:
    task.scheme.check()
    # A child of the Dask worker runs the task, so that a record can time out or crash alone.
    # It is kept for this thread's next task, and ends with the thread.
    pool = vars(_this_thread).pop("pool", None) or Pool(Workforce(jobs=1))
    pool.timeout = timeout
    with ExitStack() as on_error:
        on_error.enter_context(pool)
        [(_, outcome)] = pool.run(iter([(None, task)]))
        on_error.pop_all()
    _this_thread.pool = pool
    return finish(tag, outcome) if finish else outcome
