"""Brings an index to this release's tables and readers, or to another scheme.

A key covers its scheme's name, so old and new entries can lie side by side while the records move
over page by page. Meanwhile the index names a scheme that no release has, and so is refused.
"""

from contextlib import closing
from functools import partial

from graphindex.canon import SCHEMES, Scheme, scheme_named
from graphindex.errors import StoreError
from graphindex.formats import NO_LIMITS
from graphindex.index.outdated import correct_outdated
from graphindex.index.registered_keys import rekeyed_registrations
from graphindex.index.rekey import rekeying, stored_pages
from graphindex.index.rows import Places
from graphindex.pipeline.pool import Workforce
from graphindex.results import IngestReport, Migration, OnProgress, Progress
from graphindex.store.database import Database
from graphindex.store.inserts import StoredRows, replace_records
from graphindex.store.loose_keys import forget_loose_keys
from graphindex.store.registrations import Row, set_keys
from graphindex.store.scans import records_after
from graphindex.store.transaction import Transaction

_LAST_DONE = "rekeyed_up_to"
_UNFINISHED = " (unfinished)"


def migrate(
    database: Database, wanted: str | None, workforce: Workforce, progress: OnProgress
) -> Migration:
    """Upgrades and re-keys a Database that was opened without a scheme.

    Unless one is ``wanted``, the scheme stays the index's own, or the one that it was moving to.
    """
    scheme = scheme_named(wanted)
    database.require()
    upgraded = database.ensure()
    stored = database.stored_scheme() or ""
    if wanted is None and stored.removesuffix(_UNFINISHED) in SCHEMES:
        scheme = scheme_named(stored.removesuffix(_UNFINISHED))
    moved = IngestReport()
    if stored != scheme.name:
        moved = _change_scheme(database, scheme, workforce, progress)
    database.scheme = scheme.name
    corrected = correct_outdated(database, scheme, workforce, progress)
    for rows in rekeyed_registrations(database, scheme, workforce.jobs, only_outdated=True):
        database.write(partial(set_keys, rows=rows), alone=True)
    rekeyed = moved.records - corrected.rejected if moved.records else corrected.records
    return Migration(upgraded, rekeyed, moved.rejected + corrected.rejected)


def _change_scheme(
    database: Database, scheme: Scheme, workforce: Workforce, progress: OnProgress
) -> IngestReport:
    scheme.check()
    unfinished = scheme.name + _UNFINISHED

    def begin(transaction: Transaction) -> int:
        if transaction.setting("scheme") != unfinished:
            forget_loose_keys(transaction)
            transaction.set_setting("scheme", unfinished)
            transaction.set_setting(_LAST_DONE, "0")
        return int(transaction.setting(_LAST_DONE) or 0)

    def expect(transaction: Transaction, last: int) -> None:
        if (transaction.setting("scheme"), transaction.setting(_LAST_DONE)) != (
            unfinished,
            str(last),
        ):
            raise StoreError(f"{database.location}: another migrate is at work on the index")

    def advance(
        transaction: Transaction, last: int, new_last: int, rows: StoredRows
    ) -> IngestReport:
        expect(transaction, last)
        transaction.set_setting(_LAST_DONE, str(new_last))
        return replace_records(transaction, rows)

    def move_ids(transaction: Transaction, rows: list[Row]) -> None:
        expect(transaction, last)
        set_keys(transaction, rows)

    def finish(transaction: Transaction) -> None:
        expect(transaction, last)
        transaction.set_setting(_LAST_DONE, None)
        transaction.set_setting("scheme", scheme.name)

    last = database.write(begin, alone=True)
    tasks = (
        (Places.of_stored(page, as_given=True), rekeying(scheme, page, NO_LIMITS))
        for page in stored_pages(database, records_after, last)
    )
    report = IngestReport()
    with closing(workforce.run(tasks, isolated=True)) as results:
        for places, outcome in results:
            step = partial(advance, last=last, new_last=places.ids[-1], rows=places.filled(outcome))
            report += database.write(step, alone=True)
            last = places.ids[-1]
            if progress:
                progress(Progress("records", report.records + report.rejected, None))
    for rows in rekeyed_registrations(database, scheme, workforce.jobs, only_outdated=False):
        database.write(partial(move_ids, rows=rows), alone=True)
    database.write(finish, alone=True)
    return report
