"""The chunks that an ingest or merge must leave in the index, and the check that it did.

A commit is no proof: a Postgres standby that takes over may lack the latest ones.
"""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from graphindex.store.database import Database
from graphindex.store.inserts import MissingRowsError, SourceRow, Span, held_stamps, stored_spans
from graphindex.store.transaction import Transaction
from graphindex.store.values import unescaped


class Manifest:
    """Chunks, each with the source that it belongs to."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._chunks: dict[Span, SourceRow] = {}

    def expect(self, span: Span, source: SourceRow) -> None:
        """Adds a chunk, whether it is stored already or is about to be."""
        self._chunks[span] = source

    def forget(self, stamp: bytes) -> None:
        """Takes out the chunks of one source."""
        self._chunks = {span: row for span, row in self._chunks.items() if span.stamp != stamp}

    @contextmanager
    def checked(self) -> Iterator[None]:
        """Runs ``check`` after a block that stores the chunks."""
        try:
            yield
        except MissingRowsError:
            self._database.write(self.check)  # whose error says more
            raise
        if self._chunks:
            self._database.write(self.check)

    def check(self, transaction: Transaction) -> None:
        """Raises an error that names what is missing, if anything is."""
        stamps = held_stamps(transaction, (span.source for span in self._chunks))
        missing: Counter[SourceRow] = Counter()
        for span in self._chunks.keys() - stored_spans(transaction, stamps):
            missing[self._chunks[span]] += span.length
        if not missing:
            return
        parts = (f"{missing[row]:,} rows of {unescaped(row.name)}" for row in sorted(missing))
        cure = "run the same command again to store them"
        if any(not row.place for row in missing):
            cure += " (before you ingest an iterable again, remove its source)"
        raise MissingRowsError(
            f"{self._database.location}: the index lacks {', '.join(parts)}. Either a source was "
            "removed from the index while it was being ingested, or a standby server took over "
            f"without the latest commits; {cure}"
        )
