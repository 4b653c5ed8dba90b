"""The commands that fill an index and read from it."""

import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated

from typer import Exit, Option

from graphindex.cli.options import (
    DEFAULT_DB,
    Add,
    Db,
    Files,
    Ignore,
    Jobs,
    Json,
    Output,
    Scheme,
    Timeout,
    advise_on_words,
    open_index,
)
from graphindex.cli.output import (
    KEY_DIGITS,
    counted,
    notice,
    print_fields,
    print_json,
    print_table,
    progress_bar,
)
from graphindex.cli.read_flags import Reading, reads_files
from graphindex.cli.tables import (
    RECORD_HEADER,
    RECORDS_AT_ONCE,
    Block,
    cells,
    place,
    print_blocks,
    short_names,
    with_all_records,
)

if TYPE_CHECKING:
    from graphindex.repository import Repository
    from graphindex.results import Group, IngestReport

Source = Annotated[str | None, Option(metavar="NAME", help="Only what came from this source.")]


def print_report(report: "IngestReport", json: bool) -> None:
    """The totals of an ingest, a retry or a merge."""
    from graphindex.results import Replacement

    if report.skipped:
        notice(f"skipped {counted(report.skipped, 'row')} that the index had already")
    if json:
        print_json(report)
        return
    print(
        f"{counted(report.records, 'record')}: {report.new:,} new, "
        f"{counted(report.duplicates, 'duplicate')}; {report.rejected:,} rejected"
    )
    if isinstance(report, Replacement):
        came = counted(report.came, "structure")
        print(f"{came} came, {report.went:,} went and {report.stayed:,} stayed")


def loosen(repo: "Repository", ignore: Ignore, jobs: Jobs, timeout: Timeout) -> None:
    """Derives the keys that the index lacks under ``--ignore``, with a progress bar."""
    if not ignore:
        return
    with progress_bar() as progress:
        repo.loosen(ignore, jobs=jobs, timeout=timeout, progress=progress, notice=notice)


@reads_files
def ingest(
    files: Files,
    reading: Reading,
    db: Db = DEFAULT_DB,
    replace: Annotated[
        bool, Option("--replace", help="Then remove the earlier versions of these files.")
    ] = False,
    ignore: Annotated[
        list[str] | None,
        Option(
            metavar="WHAT,...",
            callback=advise_on_words,
            help="Also store the looser keys that such a lookup needs.",
        ),
    ] = None,
    scheme: Scheme = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Canonize on this Dask cluster.")
    ] = None,
    json: Json = False,
) -> None:
    """Canonize files and store their records. Run again, it resumes."""
    from graphindex.pipeline.file_keys import File

    with open_index(db, True, scheme) as repo, progress_bar() as progress:
        report = repo.ingest(
            list(map(File, files)),
            replace=replace,
            ignore=ignore or (),
            jobs=jobs,
            timeout=timeout,
            scheduler=scheduler,
            progress=progress,
            notice=notice,
            **reading,
        )
    print_report(report, json)
    # As with ``key``. Setting slow records aside is what a timeout asks for, and no error.
    if report.rejected and not (report.records or report.skipped or timeout):
        raise Exit(2)


def duplicates(
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    top: Annotated[
        int | None, Option(min=0, metavar="N", help="Only the N largest groups.")
    ] = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """List the groups of equal records, largest first."""
    with open_index(db) as repo:
        loosen(repo, ignore, jobs, timeout)
        first = repo.duplicates(ignore or (), limit=top, most_records=RECORDS_AT_ONCE)
        groups = (with_all_records(repo, group, ignore) for group in first)
        if json:
            for group in groups:
                print_json(vars(group))
            return
        if sys.stdout.isatty():
            found = bool(print_blocks(_blocks(repo, groups)))
        else:
            has_ids = repo._has_ids()
            rows = (
                [each.key[:KEY_DIGITS], *cells(one), *[one.permanent_id] * has_ids]
                for each in groups
                for one in each.records
            )
            found = print_table(["key", *RECORD_HEADER, *["id"] * has_ids], rows)
        if not found and top != 0:
            notice("no duplicates")


def _blocks(repo: "Repository", groups: Iterator["Group"]) -> Iterator[Block]:
    short = short_names(source.name for source in repo.stats().sources)
    has_ids = repo._has_ids()
    for group in groups:
        yield (
            f"{group.key[:KEY_DIGITS]}: {group.size:,} records",
            (
                [
                    one.id,
                    *[one.permanent_id] * has_ids,
                    one.name,
                    place(one, short.get(one.source)),
                    repo.spelling(one),
                ]
                for one in group.records
            ),
        )


def rejects(db: Db = DEFAULT_DB, source: Source = None, json: Json = False) -> None:
    """List the rows that gave no graph, with the reason."""
    with open_index(db) as repo:
        found = repo.rejects(source=source)
        if json:
            for reject in found:
                print_json(reject)
        elif not print_table(
            [*RECORD_HEADER, "reason"], ([*cells(one), one.reason] for one in found)
        ):
            notice("no rejected rows")


def stats(db: Db = DEFAULT_DB, json: Json = False) -> None:
    """Print the index's totals."""
    with open_index(db) as repo:
        totals = repo.stats()
    if json:
        print_json(totals)
        return
    print_fields({n: getattr(totals, n) for n in ("records", "entries", "rejected", "scheme")})
    if totals.sources:
        print()
    rows = ([one.name, one.records, one.rejected] for one in totals.sources)
    print_table(["source", "records", "rejected"], rows)


def export(
    output: Output,
    db: Db = DEFAULT_DB,
    format: Annotated[
        str | None,
        Option(metavar="NAME", help="smiles, sdf, csv, parquet, graph6, graphml or jsonl."),
    ] = None,
    source: Source = None,
    unique: Annotated[bool, Option("--unique", help="Only each entry's first record.")] = False,
    add: Add = None,
    ignore: Ignore = None,
) -> None:
    """Write the records to a file."""
    with open_index(db) as repo:
        count = repo.export(
            output, format, source=source, unique=unique, add=add or (), ignore=ignore or ()
        )
    notice(f"wrote {counted(count, 'record')}")


COMMANDS = [ingest, duplicates, rejects, stats, export]
