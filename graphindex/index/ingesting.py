"""Fills an index from files or objects."""

from contextlib import closing
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.formats import ReadOptions
from graphindex.index.committer import Committer
from graphindex.index.cutting import Cutter, Target, paths_or_objects
from graphindex.index.rows import weight
from graphindex.keying import cluster
from graphindex.keying.files import OnNotice
from graphindex.keying.pool import Guarded, Workforce
from graphindex.keying.tasks import Outcome
from graphindex.results import IngestReport, OnProgress, Progress
from graphindex.store import inserting
from graphindex.store.database import Database
from graphindex.store.engines import open_database
from graphindex.store.location import Location
from graphindex.store.removing import remove_source

UNNAMED = "objects"  # the name of an iterable that is given none
_MOST_REJECTS_TOLD = 5
_FEW_OBJECT_BYTES = 2**14  # so few objects are keyed in this process, as by ``add``


class Stored(NamedTuple):
    """All that comes back of a chunk that a cluster's worker has stored."""

    report: IngestReport
    errors: dict[int, str]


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
        if name != UNNAMED:
            raise InputError("source= names an iterable; a file is known by its path")
        cuts = cutter.files(inputs, options)
    elif options != ReadOptions():
        raise InputError("options for reading apply to files, not to Graphs or SMILES")
    else:
        cuts = cutter.objects(inputs, str(name))
    tasks = Guarded(cuts)
    if scheduler is None:
        first = list(islice(tasks, 1))
        is_small = sum(weight(task.records) for _, task in first) < _FEW_OBJECT_BYTES
        isolated = isinstance(inputs, list) or not is_small
        results = workforce.run(chain(first, tasks), isolated)
    else:
        # A cluster's workers can reach Postgres, but not a SQLite file.
        finish = partial(_store, database.location, scheme) if database.location.url else None
        results = cluster.run(scheduler, tasks, finish, workforce.timeout, tell)
    done = told = 0
    with closing(cuts), closing(results):
        for target, result in results:
            if isinstance(result, Stored):
                committer.report += result.report
            else:
                committer.add(target.span, target.places.filled(result))
            for index in sorted(result.errors)[: _MOST_REJECTS_TOLD - told]:
                tell(f"{target.places.place(index)}: {result.errors[index]}")
                told += 1
            done += target.span.length
            if progress:
                progress(Progress(target.places.source, done, target.fraction_read))
    committer.commit()
    if cutter.unreadable is not None:
        # Its start would pass for a shorter file, and be doubled by a mended copy.
        database.write(partial(remove_source, source=cutter.unreadable))
    tasks.raise_error()
    if (untold := committer.report.rejected - told) > 0:
        tell(f"and {untold:,} more rejected; `graphindex rejects` lists them")
    return committer.report + IngestReport(skipped=cutter.skipped)


def _store(location: Location, scheme: Scheme, target: Target, outcome: Outcome) -> Stored:
    database = open_database(location, scheme.name)
    database.is_known_to_exist = True  # so that it waits for a server that is restarting
    batch = [(target.span, target.places.filled(outcome))]
    with closing(database):
        return Stored(database.write(partial(inserting.store_chunks, batch=batch)), outcome.errors)
