"""The commands that audit data sets: conflicts and overlap."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from graphindex.cli.index import loosen
from graphindex.cli.options import (
    DEFAULT_DB,
    Db,
    Decimal,
    Ignore,
    Jobs,
    Json,
    Scheme,
    Timeout,
    Tolerance,
    columns,
    open_index,
)
from graphindex.cli.output import KEY_DIGITS, counted, notice, print_json, print_table, progress_bar
from graphindex.cli.read_flags import Reading, reads_files
from graphindex.cli.tables import RECORDS_AT_ONCE, Block, place, print_blocks, with_all_records

if TYPE_CHECKING:
    from graphindex.repository import Repository
    from graphindex.results import Conflict, NameConflict, Record

FilesOrIndex = Annotated[
    list[str] | None,
    Argument(metavar="[FILE...]", help="Files, folders or archives; without any, the index."),
]
On = Annotated[
    list[str] | None,
    Option("--on", metavar="COLUMN,...", help="The columns in which equal records must agree."),
]


@contextmanager
def files_or_index(
    files: list[str] | None,
    db: str,
    reading: Reading,
    ignore: Ignore,
    scheme: Scheme,
    jobs: Jobs,
    timeout: Timeout,
) -> Iterator["Repository"]:
    """A temporary index of the files, or without any the index, with its keys under --ignore."""
    from graphindex.references import temporary_index

    with ExitStack() as stack:
        if files:
            with progress_bar() as progress:
                work: Any = {
                    "jobs": jobs,
                    "timeout": timeout,
                    "progress": progress,
                    "notice": notice,
                }
                repo = stack.enter_context(
                    temporary_index(files, scheme, ignore=ignore or (), **work, **reading)
                )
        else:
            repo = stack.enter_context(open_index(db, scheme=scheme))
            loosen(repo, ignore, jobs, timeout)
        yield repo


@reads_files
def conflicts(
    reading: Reading,
    files: FilesOrIndex = None,
    on: On = None,
    tolerance: Tolerance = 0,
    decimal: Decimal = None,
    names: Annotated[
        bool, Option("--names", help="List the names that stand for several structures instead.")
    ] = False,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    scheme: Scheme = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """List the groups of equal records that disagree in a column. Exit 1 if there are any."""
    from graphindex.model.cells import check_question

    check_question(columns(on), names)
    with files_or_index(files, db, reading, ignore, scheme, jobs, timeout) as repo:
        first = repo.conflicts(
            columns(on),
            ignore or (),
            tolerance=tolerance,
            names=names,
            decimal=decimal,
            most_records=RECORDS_AT_ONCE,
        )
        found = (with_all_records(repo, conflict, ignore) for conflict in first)
        if json:
            count = sum(1 for _ in map(print_json, map(vars, found)))
        else:
            count = print_blocks(_block(conflict, with_ids=not files) for conflict in found)
    notice(counted(count, "conflict") if count else "no conflicts")
    if count:
        raise Exit(1)


def _block(conflict: "Conflict | NameConflict", with_ids: bool) -> Block:
    from graphindex.results import NameConflict

    def details(record: "Record") -> list[str]:
        if isinstance(conflict, NameConflict):
            return [record.key[:KEY_DIGITS]]
        cells = record.properties
        return [f"{name}={cells[name]}" if name in cells else "" for name in conflict.values]

    if isinstance(conflict, NameConflict):
        heading = f"{conflict.name}: {conflict.structures:,} structures"
    else:
        heading = f"{conflict.key[:KEY_DIGITS]}: {conflict.size:,} records disagree on "
        heading += ", ".join(conflict.values)
    return heading, (
        [*[one.id] * with_ids, one.name, place(one), *details(one)] for one in conflict.records
    )


@reads_files
def overlap(
    files: Annotated[
        list[str], Argument(metavar="A B...", help="Each file, folder or archive is one data set.")
    ],
    reading: Reading,
    by: Annotated[
        str | None,
        Option(
            metavar="COLUMN", help="The data sets are the values of this column, such as split."
        ),
    ] = None,
    listed: Annotated[bool, Option("--list", help="Also list the shared records.")] = False,
    ignore: Ignore = None,
    scheme: Scheme = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Count the structures that each pair of files shares. Exit 1 if any are shared."""
    from graphindex import auditing

    with progress_bar() as progress:
        pairs = auditing.overlap(
            files,
            by=by,
            records=listed,
            ignore=ignore or (),
            scheme=scheme,
            jobs=jobs,
            timeout=timeout,
            progress=progress,
            notice=notice,
            **reading,
        )
    if json:
        for pair in pairs:
            print_json(pair)
    elif listed:
        print_blocks(map(_shared_records, pairs))
    else:
        print_table(["first", "second", "entries"], (list(vars(pair).values()) for pair in pairs))
    if any(pair.entries for pair in pairs):
        raise Exit(1)


def _shared_records(pair: Any) -> Block:
    heading = f"{pair.first} and {pair.second} share {counted(pair.entries, 'structure')}"
    return heading, ([one.key[:KEY_DIGITS], one.name, place(one)] for one in pair.records)


COMMANDS = [conflicts, overlap]
