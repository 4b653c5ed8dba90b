"""Gathers chunks into transactions."""

import time

from graphindex.ingest.rows import weight
from graphindex.results import IngestReport
from graphindex.store.database import Database
from graphindex.store.transaction import Transaction
from graphindex.store.writing import Mark, Rows, entries_made, store_chunks

# Keys are random, so a commit rewrites up to a page of their index for each record. A batch
# that grows with the index shares those pages, and keeps the time per record nearly level.
_ENTRIES_PER_ROW = 40
_FEWEST_ROWS, _MOST_ROWS = 4000, 24_000
_MOST_BYTES = 2**24
_MOST_SECONDS = 2.0


class Committer:
    """Commits what it is given once there is enough of it, or it has waited long enough."""

    def __init__(self, database: Database) -> None:
        self.report = IngestReport()
        self._database = database
        self._batch: list[tuple[Mark, Rows]] = []
        self._rows = self._bytes = 0
        self._enough_rows = _FEWEST_ROWS
        self._last_commit = time.monotonic()

    def add(self, mark: Mark, rows: Rows) -> None:
        """Takes one chunk."""
        self._batch.append((mark, rows))
        self._rows += mark.length
        self._bytes += weight(
            rows.records["text"], rows.records["properties"], rows.rejects["text"]
        )
        if (
            self._rows >= self._enough_rows
            or self._bytes >= _MOST_BYTES
            or time.monotonic() - self._last_commit >= _MOST_SECONDS
        ):
            self.commit()

    def commit(self) -> None:
        """Commits whatever waits."""
        batch, self._batch, self._rows, self._bytes = self._batch, [], 0, 0

        def work(transaction: Transaction) -> tuple[IngestReport, int]:
            return store_chunks(transaction, batch), entries_made(transaction)

        if batch:
            report, size = self._database.write(work)
            self.report += report
            self._enough_rows = min(max(size // _ENTRIES_PER_ROW, _FEWEST_ROWS), _MOST_ROWS)
        self._last_commit = time.monotonic()
