"""Copies one index into another."""

from functools import partial

from graphindex.index.committer import Committer
from graphindex.results import IngestReport, OnProgress, Progress
from graphindex.store import inserting, scanning
from graphindex.store.database import Database
from graphindex.store.values import unescaped


def merge(database: Database, other: Database, progress: OnProgress) -> IngestReport:
    """Copies the chunks of ``other`` that ``database`` lacks, as they are."""
    committer, done, skipped = Committer(database), 0, 0
    database.write(lambda _: None)
    with other.read() as theirs:
        for their_id, source in scanning.all_sources(theirs).items():
            our_id, _, stored = database.write(partial(inserting.resume, source=source))
            spans = inserting.spans_of(theirs, their_id)
            for number, their_span in enumerate(spans, 1):
                span = their_span._replace(source=our_id)
                if span in stored:
                    skipped += span.length
                else:
                    committer.add(span, scanning.copy_of_chunk(theirs, their_span, our_id))
                done += span.length
                if progress:
                    progress(Progress(unescaped(source.name), done, number / len(spans)))
    committer.commit()
    return committer.report + IngestReport(skipped=skipped)
