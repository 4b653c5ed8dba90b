"""Keys stored rows again from their texts."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial

from graphindex.canon import Scheme
from graphindex.formats import Limits
from graphindex.index.rows import Places, storing
from graphindex.pipeline.pool import Workforce
from graphindex.pipeline.tasks import Keying
from graphindex.results import IngestReport, OnProgress, Progress
from graphindex.store import inserts, scans
from graphindex.store.database import Database
from graphindex.store.transaction import Transaction
from graphindex.store.values import salvaged


def stored_pages(
    database: Database,
    next_page: Callable[[Transaction, int], scans.Page | None],
    after: int = 0,
) -> Iterator[scans.Page]:
    """Pages of rows, each read in a transaction of its own, as writes come in between."""
    while True:
        with database.read() as transaction:
            page = next_page(transaction, after)
        if page is None:
            return
        yield page
        after = page.rows[-1].id


def rekeying(scheme: Scheme, page: scans.Page, limits: Limits) -> Keying:
    """The task of keying stored rows from their texts."""
    texts = [salvaged(row.text)[0] for row in page.rows]
    return storing(scheme, page.layout, texts, limits)


def retry(
    database: Database,
    scheme: Scheme,
    everything: bool,
    limits: Limits,
    workforce: Workforce,
    progress: OnProgress,
) -> IngestReport:
    """Keys rejects again. Each becomes a record in its old place, or gets its new reason."""
    pages = stored_pages(database, partial(scans.rejects_after, everything=everything))
    tasks = (
        (Places.of_stored(page, as_given=not page.layout.is_file), rekeying(scheme, page, limits))
        for page in pages
    )
    report = IngestReport()
    with closing(workforce.run(tasks, isolated=True)) as results:
        for places, outcome in results:
            report += database.write(partial(inserts.replace_rejects, rows=places.filled(outcome)))
            if progress:
                progress(Progress(places.source, report.records + report.rejected, None))
    return report
