"""Gathers chunks into transactions."""

import time
from collections import deque
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial
from threading import Event
from typing import Self

from graphindex.index.rows import weight
from graphindex.results import IngestReport
from graphindex.store.database import Database
from graphindex.store.inserts import Span, StoredRows, store_chunks

# Keys are random, so a commit rewrites pages all over their index. A large batch shares them, and
# it takes a larger one as the index grows.
_FULL_ROWS = 16_000
_GROWTH = 1 / 128  # further rows in a batch, for each row so far
_MOST_ROWS = 48_000
_MOST_BYTES = 2**25
_MOST_SECONDS = 2.0


class Committer:
    """Commits what it is given once there is enough of it, or it has waited long enough.

    With several ``jobs``, a full batch is committed by a thread, so that the workers need not wait.
    Use it in a ``with`` block then, which no commit outlasts.
    """

    def __init__(self, database: Database, jobs: int = 1) -> None:
        self.report = IngestReport()
        self._database = database
        self._batch: list[tuple[Span, StoredRows]] = []
        self._rows = self._bytes = self._rows_so_far = 0
        self._last_commit = time.monotonic()
        uses_threads = jobs > 1 and not database.is_held()
        self._most_under_way = min(jobs, database.useful_writers) if uses_threads else 0
        self._under_way: deque[Future[IngestReport]] = deque()
        self._is_over = Event()  # after an error or Ctrl-C, a thread must not wait on for a lock
        self._threads = ThreadPoolExecutor(database.useful_writers)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._is_over.set()
        self._threads.shutdown()

    def add(self, span: Span, rows: StoredRows) -> None:
        """Takes one chunk."""
        self._batch.append((span, rows))
        self._rows += span.length
        heavy = (rows.records[name] for name in ("text", "properties", "certificate"))
        self._bytes += weight(*heavy, rows.rejects["text"])
        enough_rows = min(_FULL_ROWS + self._rows_so_far * _GROWTH, _MOST_ROWS)
        is_full = self._rows >= enough_rows or self._bytes >= _MOST_BYTES
        if is_full and self._most_under_way:
            self._wait(leaving=self._most_under_way - 1)
            self._under_way.append(self._threads.submit(self._store, self._take()))
            self._last_commit = time.monotonic()
        elif is_full or time.monotonic() - self._last_commit >= _MOST_SECONDS:
            self.commit()

    def commit(self) -> None:
        """Commits whatever waits, and returns when all is committed."""
        self._wait(leaving=0)
        if self._batch:
            self.report += self._store(self._take())
        self._last_commit = time.monotonic()

    def _take(self) -> list[tuple[Span, StoredRows]]:
        self._rows_so_far += self._rows
        batch, self._batch, self._rows, self._bytes = self._batch, [], 0, 0
        return batch

    def _store(self, batch: list[tuple[Span, StoredRows]]) -> IngestReport:
        return self._database.append(partial(store_chunks, batch=batch), self._is_over)

    def _wait(self, leaving: int) -> None:
        while len(self._under_way) > leaving:
            self.report += self._under_way.popleft().result()
