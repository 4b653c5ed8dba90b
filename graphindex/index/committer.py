"""Gathers chunks into transactions."""

import time
from functools import partial

from graphindex.index.rows import weight
from graphindex.results import IngestReport
from graphindex.store.database import Database
from graphindex.store.inserting import Span, StoredRows, store_chunks

# Keys are random, so a commit rewrites pages all over their index. A large batch shares them.
_MOST_ROWS = 16_000
_MOST_BYTES = 2**24
_MOST_SECONDS = 2.0


class Committer:
    """Commits what it is given once there is enough of it, or it has waited long enough."""

    def __init__(self, database: Database) -> None:
        self.report = IngestReport()
        self._database = database
        self._batch: list[tuple[Span, StoredRows]] = []
        self._rows = self._bytes = 0
        self._last_commit = time.monotonic()

    def add(self, span: Span, rows: StoredRows) -> None:
        """Takes one chunk."""
        self._batch.append((span, rows))
        self._rows += span.length
        self._bytes += weight(
            rows.records["text"], rows.records["properties"], rows.rejects["text"]
        )
        if (
            self._rows >= _MOST_ROWS
            or self._bytes >= _MOST_BYTES
            or time.monotonic() - self._last_commit >= _MOST_SECONDS
        ):
            self.commit()

    def commit(self) -> None:
        """Commits whatever waits."""
        batch, self._batch, self._rows, self._bytes = self._batch, [], 0, 0
        if batch:
            self.report += self._database.write(partial(store_chunks, batch=batch))
        self._last_commit = time.monotonic()
