"""Copies one index into another."""

from functools import partial

from graphindex.errors import SchemeError
from graphindex.index.committer import Committer
from graphindex.results import IngestReport, OnProgress, Progress
from graphindex.store import inserts, scans
from graphindex.store.database import Database
from graphindex.store.manifest import Manifest
from graphindex.store.readers import all_current
from graphindex.store.schema import READERS_SETTING
from graphindex.store.values import unescaped


def merge(database: Database, other: Database, progress: OnProgress) -> IngestReport:
    """Copies the chunks of ``other`` that ``database`` lacks, as they are."""
    committer, done, skipped = Committer(database), 0, 0
    if other.scheme != database.scheme and other.exists():
        raise SchemeError(
            f"{other.location} has the scheme {other.scheme!r}, and {database.location} has "
            f"{database.scheme!r}; give both the same with `graphindex migrate --scheme`"
        )
    database.write(lambda _: None)
    manifest = Manifest(database)
    with manifest.checked(), other.read() as theirs:
        if other.exists() and not all_current(theirs):  # it may hold misread records
            database.write(lambda ours: ours.set_setting(READERS_SETTING, None), alone=True)
        for their_id, source in scans.all_sources(theirs).items():
            ours = database.write(partial(inserts.resume, source=source))
            spans = sorted(inserts.stored_spans(theirs, {their_id: b""}))
            for number, their_span in enumerate(spans, 1):
                span = ours.span(their_span.start, their_span.length)
                manifest.expect(span, source)
                if span in ours.stored:
                    skipped += span.length
                else:
                    committer.add(span, scans.copy_of_chunk(theirs, their_span, ours.id))
                done += span.length
                if progress:
                    progress(Progress(unescaped(source.name), done, number / len(spans)))
        committer.commit()
    return committer.report + IngestReport(skipped=skipped)
