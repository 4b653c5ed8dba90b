"""Filling an index: from files or objects, from its own rejects, or from another index."""

import os
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain, count, islice
from typing import Any

from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.formats import Limits, ReadOptions
from graphindex.ingest import cluster
from graphindex.ingest.committer import Committer
from graphindex.ingest.inputs import Cutter, Given, object_slots, object_source, paths_or_objects
from graphindex.ingest.keying import Keying
from graphindex.ingest.pool import Guarded, Workforce
from graphindex.ingest.rows import Slots, ids_of, weight
from graphindex.ingest.streams import OnNotice
from graphindex.results import IngestReport, OnProgress, Progress, Record
from graphindex.store import scanning, writing
from graphindex.store.database import Database
from graphindex.store.reading import record_of
from graphindex.store.removing import remove_source
from graphindex.store.transaction import Transaction
from graphindex.store.values import salvaged, unescaped
from graphindex.store.writing import Mark

ADDED, OBJECTS = "added", "objects"  # the names of sources that are given none
_MOST_REJECTS_TOLD = 5
_FEW_OBJECT_BYTES = 2**14  # so few objects are keyed in this process, as by ``add``


def ingest(
    database: Database,
    scheme: Scheme,
    data: Any,
    name: str,
    options: ReadOptions,
    workforce: Workforce,
    scheduler: Any,
    progress: OnProgress,
    notice: OnNotice,
) -> IngestReport:
    """Stores files or objects. What was read before an error is stored before it is raised."""
    inputs, tell = paths_or_objects(data), notice or (lambda _: None)
    cutter, committer = Cutter(database, scheme, notice), Committer(database)
    if isinstance(inputs, list):
        if name != OBJECTS:
            raise InputError("source= names an iterable; a file is known by its path")
        cuts = cutter.files(inputs, options)
    elif options != ReadOptions():
        raise InputError("options for reading apply to files, not to Graphs or SMILES")
    else:
        cuts = cutter.objects(inputs, str(name))
    tasks = Guarded(cuts)
    if scheduler is None:
        first = list(islice(tasks, 1))
        is_small = sum(weight(task.texts) for _, task in first) < _FEW_OBJECT_BYTES
        isolated = isinstance(inputs, list) or not is_small
        results = workforce.run(chain(first, tasks), isolated)
    else:
        results = cluster.run(scheduler, tasks, database.location, workforce.timeout, tell)
    done = told = 0
    with closing(cuts), closing(results):
        for target, result in results:
            if isinstance(result, cluster.Stored):
                committer.report += result.report
            else:
                committer.add(target.mark, target.slots.filled(result))
            for index in sorted(result.errors)[: _MOST_REJECTS_TOLD - told]:
                tell(f"{target.slots.place(index)}: {result.errors[index]}")
                told += 1
            done += target.mark.length
            if progress:
                progress(Progress(target.slots.source, done, target.fraction_read))
    committer.commit()
    if cutter.unreadable is not None:
        # Its start would pass for a shorter file, and be doubled by a mended copy.
        database.write(partial(remove_source, source=cutter.unreadable))
    tasks.raise_error()
    if (untold := committer.report.rejected - told) > 0:
        tell(f"and {untold:,} more rejected; `graphindex rejects` lists them")
    return committer.report + IngestReport(skipped=cutter.skipped)


class Adder:
    """Stores single objects, as one source for each Repository and process."""

    def __init__(self, database: Database, scheme: Scheme) -> None:
        self._database, self._scheme = database, scheme
        self._tokens: dict[int, bytes] = {}  # by process; random, as a process id is used again
        self._starts = count()

    def add(self, value: Given) -> Record:
        """Stores one object, or raises what is wrong with it."""
        outcome = Keying(self._scheme, None, [value.text], stored=True).run()
        if outcome.errors:
            raise InputError(outcome.errors[0])
        source = object_source(ADDED, self._tokens.setdefault(os.getpid(), os.urandom(32)))
        start = next(self._starts)

        def work(transaction: Transaction) -> Record:
            mark = Mark(writing.register(transaction, source)[0], start, 1)
            rows = object_slots(ADDED, mark, [value]).filled(outcome)
            if reasons := rows.rejects["reason"]:
                raise InputError(reasons[0])
            writing.store_chunks(transaction, [(mark, rows)])
            return record_of(transaction, ids_of(mark)[0])

        return self._database.write(work)


def stored_pages(
    database: Database,
    next_page: Callable[[Transaction, int], scanning.Page | None],
    after: int = 0,
) -> Iterator[scanning.Page]:
    """Pages of rows, each read in a transaction of its own, as writes come in between."""
    while True:
        with database.read() as transaction:
            page = next_page(transaction, after)
        if page is None:
            return
        yield page
        after = page.rows[-1].id


def rekeying(scheme: Scheme, page: scanning.Page, limits: Limits) -> Keying:
    """The task of keying stored rows from their texts."""
    texts = [salvaged(row.text)[0] for row in page.rows]
    return Keying(scheme, page.layout, texts, limits, stored=True)


def retry(
    database: Database,
    scheme: Scheme,
    everything: bool,
    limits: Limits,
    workforce: Workforce,
    progress: OnProgress,
) -> IngestReport:
    """Keys rejects again. Each becomes a record in its old place, or gets its new reason."""
    pages = stored_pages(database, partial(scanning.rejects_after, everything=everything))
    tasks = (
        (Slots.of_stored(page, as_given=page.layout is None), rekeying(scheme, page, limits))
        for page in pages
    )
    report = IngestReport()
    with closing(workforce.run(tasks, isolated=True)) as results:
        for slots, outcome in results:
            report += database.write(partial(writing.replace_rejects, rows=slots.filled(outcome)))
            if progress:
                progress(Progress(slots.source, report.records + report.rejected, None))
    return report


def merge(database: Database, other: Database, progress: OnProgress) -> IngestReport:
    """Copies the chunks of ``other`` that ``database`` lacks, as they are."""
    committer, done, skipped = Committer(database), 0, 0
    database.write(lambda _: None)
    with other.read() as theirs:
        for their_id, source in scanning.all_sources(theirs).items():
            our_id, _, stored = database.write(partial(writing.resume, source=source))
            marks = writing.marks_of(theirs, their_id)
            for number, their_mark in enumerate(marks, 1):
                mark = their_mark._replace(source=our_id)
                if mark in stored:
                    skipped += mark.length
                else:
                    committer.add(mark, scanning.copy_of_chunk(theirs, their_mark, our_id))
                done += mark.length
                if progress:
                    progress(Progress(unescaped(source.name), done, number / len(marks)))
    committer.commit()
    return committer.report + IngestReport(skipped=skipped)
