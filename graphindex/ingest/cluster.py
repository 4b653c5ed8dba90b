"""The same chunk function on Dask. With Postgres its workers store their rows themselves."""

import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, closing
from functools import partial
from itertools import islice
from typing import Any, NamedTuple
from uuid import uuid4

from graphindex.errors import GraphIndexError, InputError
from graphindex.ingest.inputs import Target
from graphindex.ingest.keying import Keying, Outcome
from graphindex.ingest.pool import Pool, Workforce
from graphindex.results import IngestReport
from graphindex.store.database import open_database
from graphindex.store.location import Location
from graphindex.store.writing import store_chunks

_CONNECT_SECONDS = 10
_this_thread = threading.local()


class Stored(NamedTuple):
    """All that comes back of a chunk that a worker has stored."""

    report: IngestReport
    errors: dict[int, str]


def run(
    scheduler: Any,
    tasks: Iterator[tuple[Target, Keying]],
    location: Location,
    timeout: float | None,
    notice: Callable[[str], object],
) -> Generator[tuple[Target, Outcome | Stored]]:
    """Each target with its outcome, or with what a worker stored."""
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
        shared = location if location.url else None
        running: deque[tuple[Target, Any]] = deque()
        stack.callback(lambda: running and client.cancel([future for _, future in running]))
        while True:
            window = 2 * sum(client.nthreads().values()) + 1  # a cluster may grow and shrink
            for target, task in islice(tasks, max(window - len(running), 0)):
                # As one callable, so that Dask neither searches the arguments nor logs them.
                work = partial(_work, target, task, shared, timeout)
                running.append((target, client.submit(work, key=f"graphindex-{uuid4().hex}")))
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
    target: Target, task: Keying, location: Location | None, timeout: float | None
) -> Outcome | Stored:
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
    if location is None:
        return outcome
    database = open_database(location, task.scheme.name)
    database.is_known_to_exist = True  # so that it waits for a server that is restarting
    batch = [(target.mark, target.slots.filled(outcome))]
    with closing(database):
        return Stored(database.write(partial(store_chunks, batch=batch)), outcome.errors)
