"""Records that an earlier release misread: today's readers make something else of their texts."""

from collections.abc import Collection, Generator, Iterator
from contextlib import closing, suppress
from functools import partial
from typing import NamedTuple

from graphindex.canon import Scheme
from graphindex.formats import NO_LIMITS, current_layout, may_be_misread
from graphindex.formats.base import INGEST_AGAIN
from graphindex.index.rekey import rekeying, stored_pages
from graphindex.index.rows import Places
from graphindex.pipeline.pool import Workforce
from graphindex.pipeline.tasks import Keying, Outcome
from graphindex.results import IngestReport, OnProgress, Problem, Progress
from graphindex.store.database import Database, ReadOnlyError
from graphindex.store.inserts import StoredRows, replace_records, set_layout
from graphindex.store.queries import public_id
from graphindex.store.readers import all_current, mark_checked, unchecked_sources
from graphindex.store.scans import Page, records_after
from graphindex.store.schema import STRIDE
from graphindex.store.transaction import Transaction, picked
from graphindex.store.values import dump_layout, salvaged


class _Rereading(NamedTuple):
    """Stored rows, under the layout that they have today, and what their texts give now."""

    page: Page
    outcome: Outcome

    def changes(self) -> dict[int, str]:
        """What differs in each record that is still readable or is several graphs, by its id."""
        changes = {}
        for at, row in enumerate(self.page.rows):
            if at in self.outcome.errors:
                if self.outcome.errors[at].endswith(INGEST_AGAIN):
                    changes[row.id] = f"an earlier release misread it: {self.outcome.errors[at]}"
            elif self.outcome.keys[at] != row.key:
                changes[row.id] = "an earlier release misread its structure"
            elif self.page.layout.is_file and self.outcome.properties[at] != row.properties:
                changes[row.id] = "an earlier release misread its properties"
        return changes


def find_outdated(database: Database, scheme: Scheme, workforce: Workforce) -> list[Problem]:
    """The records that ``correct_outdated`` would key again."""
    with closing(_rereadings(database, scheme, workforce, _unchecked(database))) as rereadings:
        changes = [change for one in rereadings for change in one.changes().items()]
    return [Problem(f"record {public_id(id)}", cause) for id, cause in changes]


def correct_outdated(
    database: Database, scheme: Scheme, workforce: Workforce, progress: OnProgress
) -> IngestReport:
    """Stores what today's readers make of them, a page to a transaction."""
    report, is_complete, done = IngestReport(), True, 0
    unchecked = _unchecked(database)
    with closing(_rereadings(database, scheme, workforce, unchecked)) as rereadings:
        for rereading in rereadings:
            page, outcome = rereading
            is_complete &= not outcome.retryable  # such a record stays as it is, for a later run
            unreadable = {page.rows[at].id for at in outcome.errors if at not in outcome.retryable}
            if ids := unreadable | set(rereading.changes()):
                report += database.write(
                    partial(_replace, rereading=rereading, ids=ids), alone=True
                )
            done += len(page.rows)
            if progress:
                progress(Progress("records read again", done, None))
    if is_complete and not is_current(database):
        with suppress(ReadOnlyError):  # there was nothing to correct
            database.write(partial(mark_checked, checked=unchecked), alone=True)
    return report


def _replace(transaction: Transaction, rereading: _Rereading, ids: set[int]) -> IngestReport:
    page, outcome = rereading
    rows = Places.of_stored(page, as_given=not page.layout.is_file).filled(outcome)
    records, rejects = (
        picked(columns, [at for at, id in enumerate(columns["id"]) if id in ids])
        for columns in (rows.records, rows.rejects)
    )
    set_layout(transaction, page.rows[0].id // STRIDE, dump_layout(page.layout))
    return replace_records(transaction, StoredRows(records, rejects))


def is_current(database: Database) -> bool:
    """Whether the index is known to have no outdated record. This looks at no record."""
    with database.read() as transaction:
        return all_current(transaction) or not database.exists()


def _unchecked(database: Database) -> dict[int, int]:
    with database.read() as transaction:
        return unchecked_sources(transaction)


def _rereadings(
    database: Database, scheme: Scheme, workforce: Workforce, sources: Collection[int]
) -> Generator[_Rereading]:
    if sources:
        with closing(workforce.run(_tasks(database, scheme, sources))) as results:
            yield from (_Rereading(page, outcome) for page, outcome in results)


def _tasks(
    database: Database, scheme: Scheme, sources: Collection[int]
) -> Iterator[tuple[Page, Keying]]:
    for page in stored_pages(database, records_after, after=min(sources) * STRIDE):
        if page.rows[0].id // STRIDE not in sources:
            continue
        texts = {row.id: salvaged(row.text) for row in page.rows}
        rows = [
            row
            for row in page.rows
            if texts[row.id][1] and may_be_misread(page.layout, texts[row.id][0])
        ]
        if rows:
            layout = current_layout(page.name, page.layout, texts[rows[0].id][0])
            doubtful = Page(page.name, layout, rows)
            yield doubtful, rekeying(scheme, doubtful, NO_LIMITS)
