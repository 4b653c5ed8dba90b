"""Runs tasks on a Dask cluster, as ``pool`` does on this machine."""

import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack
from functools import partial
from itertools import islice
from typing import Any
from uuid import uuid4

from graphindex.errors import GraphIndexError, InputError
from graphindex.keying.pool import Pool, Tag, Task, Workforce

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
    except ImportError:
        raise GraphIndexError("a cluster needs graphindex's extra 'dask'") from None
    if not (scheduler and isinstance(scheduler, str | Client)):
        raise InputError(f"the scheduler must be an address or a Dask Client, not {scheduler!r}")
    with ExitStack() as stack:
        client: Any = scheduler
        try:
            if isinstance(scheduler, str):
                client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
                stack.callback(client.close)
        except (OSError, ValueError) as error:
            raise GraphIndexError(f"{scheduler}: cannot reach the scheduler ({error})") from None
        if not client.nthreads():
            notice("the cluster has no workers yet; waiting for one")
        running: deque[tuple[Tag, Any]] = deque()
        stack.callback(lambda: running and client.cancel([future for _, future in running]))
        while True:
            window = 2 * sum(client.nthreads().values()) + 1  # a cluster may grow and shrink
            for tag, task in islice(tasks, max(window - len(running), 0)):
                # As one callable, so that Dask neither searches the arguments nor logs them.
                work = partial(_work, tag, task, finish, timeout)
                running.append((tag, client.submit(work, key=f"graphindex-{uuid4().hex}")))
            if not running:
                return
            try:
                result = running[0][1].result()
            except (KilledWorker, CancelledError) as error:
                cause = type(error).__name__
                raise GraphIndexError(
                    f"the cluster lost a task ({cause}); run the ingest again to resume"
                ) from None
            yield running.popleft()[0], result


def _work(
    tag: Tag, task: Task[Any], finish: Callable[[Tag, Any], Any] | None, timeout: float | None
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
