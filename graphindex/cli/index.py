"""The commands that fill an index and read from it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from graphindex.cli.files import keyed_chunks, smiles_argument
from graphindex.cli.options import (
    DEFAULT_DB,
    Db,
    Files,
    Ignore,
    Jobs,
    Json,
    Output,
    Timeout,
    files_of,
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
from graphindex.cli.reading import Reading, reads_files

if TYPE_CHECKING:
    from graphindex.repository import Repository
    from graphindex.results import IngestReport, Record, Reject

Source = Annotated[str | None, Option(metavar="NAME", help="Only what came from this source.")]


def print_report(report: "IngestReport", json: bool) -> None:
    """The totals of an ingest, a retry or a merge."""
    if report.skipped:
        notice(f"skipped {counted(report.skipped, 'row')} that the index had already")
    if json:
        print_json(report)
        return
    print(
        f"{counted(report.records, 'record')}: {report.new:,} new, "
        f"{counted(report.duplicates, 'duplicate')}; {report.rejected:,} rejected"
    )


@dataclass(frozen=True)
class _File:
    """A name that is no SMILES. Unlike a Path it stays as typed, and "" is not this folder."""

    name: str

    def __fspath__(self) -> str:
        return self.name


@reads_files
def ingest(
    files: Files,
    reading: Reading,
    db: Db = DEFAULT_DB,
    jobs: Jobs = None,
    timeout: Timeout = None,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="Canonize on this Dask cluster.")
    ] = None,
    json: Json = False,
) -> None:
    """Canonize files and store their records. Run again, it resumes."""
    with open_index(db, create=True) as repo, progress_bar() as progress:
        report = repo.ingest(
            list(map(_File, files)),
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


@reads_files
def lookup(
    queries: Annotated[list[str], Argument(metavar="SMILES_OR_FILE...", help="- is stdin.")],
    reading: Reading,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Find the stored records that are this graph. Exit 1 if any query has none."""
    missed = False

    def rows(repo: "Repository") -> Iterator[list[str | None]]:
        nonlocal missed
        for query, key, records in _answers(repo, queries, reading, ignore, jobs, timeout):
            missed |= not records
            if json:
                print_json({"query": query, "found": bool(records), "key": key, "records": records})
            elif not records:
                yield [query, "not found" if key else "rejected", "", "", ""]
            else:
                yield from ([query, key and key[:KEY_DIGITS], *_cells(one)] for one in records)

    with open_index(db) as repo:
        print_table(["query", "key", *_RECORD_HEADER], rows(repo))
    if missed:
        raise Exit(1)


def _answers(
    repo: "Repository",
    queries: list[str],
    reading: Reading,
    ignore: Ignore,
    jobs: Jobs,
    timeout: Timeout,
) -> Iterator[tuple[str, str | None, list["Record"]]]:
    from graphindex.canonical import canonize
    from graphindex.keying.files import is_path

    words = ignore or ()
    # All SMILES first, so that a bad one is an error before there is any output.
    key_of = {q: canonize(smiles_argument(q), words).key for q in queries if not is_path(q)}
    for query in queries:
        batches: Any = [([query], [key_of.get(query)])]
        if query not in key_of:
            chunks = keyed_chunks([query], reading, ignore, jobs, timeout, with_bar=False)
            batches = ((one.names, [key and key.hex() for key in one.keys]) for one in chunks)
        for names, keys in batches:
            yield from zip(names, keys, repo.lookup_keys(keys, words), strict=True)


_RECORD_HEADER = ["record", "name", "source"]


def _cells(record: "Record | Reject") -> list[str]:
    place = record.source if record.line is None else f"{record.source}:{record.line}"
    return [record.id, record.name, place]


def duplicates(
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    top: Annotated[
        int | None, Option(min=0, metavar="N", help="Only the N largest groups.")
    ] = None,
    json: Json = False,
) -> None:
    """List the groups of equal records, largest first."""
    with open_index(db) as repo:
        groups = repo.duplicates(ignore or (), limit=top)
        if json:
            for group in groups:
                print_json(group)
            return
        rows = ([group.key[:KEY_DIGITS], *_cells(one)] for group in groups for one in group.records)
        if not print_table(["key", *_RECORD_HEADER], rows) and top != 0:
            notice("no duplicates")


def rejects(db: Db = DEFAULT_DB, source: Source = None, json: Json = False) -> None:
    """List the rows that gave no graph, with the reason."""
    with open_index(db) as repo:
        found = repo.rejects(source=source)
        if json:
            for reject in found:
                print_json(reject)
        elif not print_table(
            [*_RECORD_HEADER, "reason"], ([*_cells(one), one.reason] for one in found)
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
        Option(metavar="NAME", help="smiles, sdf, csv, graph6, graphml or jsonl; else by suffix."),
    ] = None,
    source: Source = None,
    unique: Annotated[bool, Option("--unique", help="Only each entry's first record.")] = False,
) -> None:
    """Write the records to a file."""
    from graphindex import formats

    with open_index(db) as repo:
        items = repo.items(source=source, unique=unique)
        count = formats.export(items, output, format, files_of(repo, db))
    notice(f"wrote {counted(count, 'record')}")


COMMANDS = [ingest, lookup, duplicates, rejects, stats, export]
