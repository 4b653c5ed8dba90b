"""The commands that audit data sets: conflicts and overlap."""

from contextlib import ExitStack
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Exit, Option

from graphindex.cli.index import loosen
from graphindex.cli.options import (
    DEFAULT_DB,
    Db,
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
from graphindex.cli.tables import Block, place, print_blocks

if TYPE_CHECKING:
    from graphindex.results import Conflict, NameConflict

FilesOrIndex = Annotated[
    list[str] | None,
    Argument(metavar="[FILE...]", help="Files, folders or archives; without any, the index."),
]
On = Annotated[
    list[str] | None,
    Option("--on", metavar="COLUMN,...", help="The columns in which equal records must agree."),
]


@reads_files
def conflicts(
    reading: Reading,
    files: FilesOrIndex = None,
    on: On = None,
    tolerance: Tolerance = 0,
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
    from graphindex import auditing

    question: Any = {
        "on": columns(on),
        "ignore": ignore or (),
        "tolerance": tolerance,
        "names": names,
    }
    with ExitStack() as stack:
        if files:
            with progress_bar() as progress:
                work: Any = {
                    "scheme": scheme,
                    "jobs": jobs,
                    "timeout": timeout,
                    "progress": progress,
                }
                found = auditing.conflicts(files, **question, **work, notice=notice, **reading)
        else:
            repo = stack.enter_context(open_index(db, scheme=scheme))
            loosen(repo, ignore, jobs, timeout)
            found = repo.conflicts(**question)
        if json:
            count = sum(1 for _ in map(print_json, found))
        else:
            count = print_blocks(_block(conflict, with_ids=not files) for conflict in found)
    notice(counted(count, "conflict") if count else "no conflicts")
    if count:
        raise Exit(1)


def _block(conflict: "Conflict | NameConflict", with_ids: bool) -> Block:
    from graphindex.results import NameConflict

    if isinstance(conflict, NameConflict):
        heading = f"{conflict.name}: {conflict.structures:,} structures"
        details = [[record.key[:KEY_DIGITS]] for record in conflict.records]
    else:
        heading = f"{conflict.key[:KEY_DIGITS]}: {conflict.size:,} records disagree on "
        heading += ", ".join(conflict.values)
        details = [
            [
                f"{name}={one.properties[name]}" if name in one.properties else ""
                for name in conflict.values
            ]
            for one in conflict.records
        ]
    return heading, (
        [*[record.id] * with_ids, record.name, place(record), *more]
        for record, more in zip(conflict.records, details, strict=True)
    )


@reads_files
def overlap(
    files: Annotated[
        list[str], Argument(metavar="A B...", help="Each file, folder or archive is one data set.")
    ],
    reading: Reading,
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
