"""Copies one index into another."""

from functools import partial

from graphindex.errors import InputError, SchemeError
from graphindex.index.committer import Committer
from graphindex.results import IngestReport, OnProgress, Progress
from graphindex.store import inserts, registrations, scans
from graphindex.store.database import Database
from graphindex.store.manifest import Manifest
from graphindex.store.readers import all_current
from graphindex.store.schema import IDS_REVISION, READERS_SETTING, STRIDE
from graphindex.store.transaction import Transaction
from graphindex.store.values import unescaped


def merge(database: Database, other: Database, progress: OnProgress) -> IngestReport:
    """Copies the permanent ids and the chunks of ``other`` that ``database`` lacks, as they are."""
    committer, done, skipped = Committer(database), 0, 0
    if other.scheme != database.scheme and other.exists():
        raise SchemeError(
            f"{other.location} has the scheme {other.scheme!r}, and {database.location} has "
            f"{database.scheme!r}; give both the same with `graphindex migrate --scheme`"
        )
    database.write(lambda _: None)
    manifest = Manifest(database)
    with manifest.checked(), other.read() as theirs:
        if theirs.has_ids:  # first, so that nothing is copied if they are refused
            database.ensure(IDS_REVISION)
            database.write(partial(_merge_ids, theirs=theirs, other=other), alone=True)
        if other.exists() and not all_current(theirs):  # it may hold misread records
            database.write(lambda ours: ours.set_setting(READERS_SETTING, None), alone=True)
        for their_id, source in scans.all_sources(theirs).items():
            ours = database.write(partial(inserts.resume, source=source))
            if tags := registrations.tags_of_source(theirs, their_id):
                tags = {ours.id * STRIDE + id % STRIDE: tag for id, tag in tags.items()}
                database.write(partial(registrations.tag_records, tags=tags))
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


def _merge_ids(ours: Transaction, theirs: Transaction, other: Database) -> None:
    def refusal(cause: object) -> InputError:
        return InputError(f"{other.location}: {cause}; nothing was merged")

    replaced: dict[str, str] = {}
    for page in registrations.pages(theirs):
        known = registrations.with_ids(ours, (row.id for row in page))
        for row in page:
            own = known.get(row.id, row)
            # One text can have two keys, if only one index has been migrated to newer readers.
            is_same = own.key == row.key or (own.layout, own.text) == (row.layout, row.text)
            if not is_same or own.tag != row.tag:
                raise refusal(f"{row.id} stands for another structure or tag there than here")
        replaced |= {row.id: row.replaced_by for row in page if row.replaced_by}
        new = [row._replace(replaced_by=None) for row in page if row.id not in known]
        registrations.insert(ours, new)
    for old, successor in replaced.items():
        try:
            registrations.supersede(ours, old, successor)
        except InputError as error:
            raise refusal(f"{old} is superseded by {successor} there, but here {error}") from None
