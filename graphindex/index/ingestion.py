"""Fills an index from files or objects."""

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from typing import Any, NamedTuple

from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.formats import ReadOptions
from graphindex.index.chunks import Cutter, Target
from graphindex.index.committer import Committer
from graphindex.index.derived_keys import catch_up, left_out
from graphindex.index.handle import Index
from graphindex.index.inputs import paths_or_objects
from graphindex.index.replacement import check_replaceable, replace_earlier, report_earlier
from graphindex.index.rows import weight
from graphindex.pipeline import cluster
from graphindex.pipeline.pool import DeferredErrorIterator, Workforce
from graphindex.pipeline.tasks import Keying, Outcome
from graphindex.results import IngestReport, OnProgress, Progress, Replacement
from graphindex.store import inserts
from graphindex.store.engines import open_database
from graphindex.store.location import Location
from graphindex.store.loose_keys import Loosening
from graphindex.store.manifest import Manifest

UNNAMED = "objects"  # the name of an iterable that is given none
_MOST_REJECTS_TOLD = 5
_FEW_OBJECT_BYTES = 2**14  # so few objects are keyed in this process, as by ``add``


class Stored(NamedTuple):
    """All that comes back of a chunk that a cluster's worker has stored."""

    report: IngestReport
    errors: dict[int, str]


@dataclass(frozen=True)
class Ingest:
    """One ingest, and how it is to be run."""

    index: Index
    loosening: Loosening  # the words under which the records are keyed too
    workforce: Workforce
    scheduler: Any
    progress: OnProgress
    notice: Callable[[str], object]

    def run(self, data: Any, name: str, options: ReadOptions, replace: bool) -> IngestReport:
        """Stores files or objects. What was read before an error is stored before it is raised."""
        inputs, database = paths_or_objects(data), self.index.database
        manifest, words = Manifest(database), self.loosening.words
        cutter = Cutter(database, self.index.scheme, self.notice, manifest, words, replace)
        paths = inputs if isinstance(inputs, list) else []
        if paths and name != UNNAMED:
            raise InputError("source= names an iterable; a file is known by its path")
        if not paths and options != ReadOptions():
            raise InputError("options for reading apply to files, not to Graphs or SMILES")
        if replace and not paths and name == UNNAMED:
            raise InputError("to replace an iterable's earlier versions, name it with source=")
        if replace:
            check_replaceable(paths)
        cuts = cutter.files(paths, options) if paths else cutter.objects(inputs, str(name))
        report = self._store_all(cutter, cuts, are_files=bool(paths))
        # The entries that were there before may still lack their loose keys.
        for record in catch_up(self.index, self.loosening, self.workforce, self.progress):
            self.notice(left_out(record, self.loosening))
        if not replace:
            report_earlier(cutter, self.notice)
            return report
        turnover = replace_earlier(cutter, paths, self.loosening.name, self.notice)
        return Replacement(**vars(report), **turnover._asdict())

    def _store_all(
        self, cutter: Cutter, cuts: Generator[tuple[Target, Keying]], are_files: bool
    ) -> IngestReport:
        database = cutter.database
        tasks, committer = DeferredErrorIterator(cuts), Committer(database, self.workforce.size)
        done = told = 0
        with (
            cutter.manifest.checked(),
            committer,
            closing(cuts),
            closing(self._results(tasks, are_files)) as results,
        ):
            for target, result in results:
                if isinstance(result, Stored):
                    committer.report += result.report
                else:
                    committer.add(target.span, target.places.filled(result, self.loosening.name))
                for index in sorted(result.errors)[: _MOST_REJECTS_TOLD - told]:
                    self.notice(f"{target.places.place(index)}: {result.errors[index]}")
                    told += 1
                done += target.span.length
                if self.progress:
                    self.progress(Progress(target.places.source, done, target.fraction_read))
            committer.commit()
            cutter.remove_unreadable()
        tasks.raise_error()
        if (untold := committer.report.rejected - told) > 0:
            is_kept = database.location.path or database.location.url
            hint = "; `graphindex rejects` lists them" if is_kept else ""
            self.notice(f"and {untold:,} more rejected{hint}")
        return committer.report + IngestReport(skipped=cutter.skipped)

    def _results(
        self, tasks: DeferredErrorIterator, are_files: bool
    ) -> Generator[tuple[Target, Any]]:
        if self.scheduler is None:
            first = list(islice(tasks, 1))
            is_small = sum(weight(task.records) for _, task in first) < _FEW_OBJECT_BYTES
            return self.workforce.run(chain(first, tasks), isolated=are_files or not is_small)
        location, finish = self.index.location, None
        if location.url:  # a cluster's workers can reach Postgres, but not a SQLite file
            finish = partial(_store, location, self.index.scheme, self.loosening.name)
        return cluster.run(self.scheduler, tasks, finish, self.workforce.timeout, self.notice)


def _store(
    location: Location, scheme: Scheme, words: str, target: Target, outcome: Outcome
) -> Stored:
    database = open_database(location, scheme.name)
    database.is_known_to_exist = True  # so that it waits for a server that is restarting
    batch = [(target.span, target.places.filled(outcome, words))]
    with closing(database):
        return Stored(database.append(partial(inserts.store_chunks, batch=batch)), outcome.errors)
