"""The commands that make tables of tables: annotate and split."""

from typing import Annotated

from typer import Option

from graphindex.cli.options import (
    Add,
    Files,
    Ignore,
    Jobs,
    Json,
    Output,
    Rejects,
    Scheme,
    Timeout,
    check_json,
    columns,
)
from graphindex.cli.output import counted, notice, print_json, progress_bar
from graphindex.cli.read_flags import Reading, reads_files


@reads_files
def annotate(
    files: Files,
    output: Output,
    reading: Reading,
    against: Annotated[
        list[str] | None,
        Option(
            metavar="FILE_OR_INDEX",
            help="Add each row's nearest record there: match, match_name, match_id, match_count.",
        ),
    ] = None,
    bring: Annotated[
        list[str] | None, Option(metavar="COLUMN,...", help="Add these columns of that record.")
    ] = None,
    add: Add = None,
    ignore: Ignore = None,
    scheme: Scheme = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Write every row with more columns, as CSV, TSV, Excel, Parquet, JSON Lines or SD."""
    from graphindex import annotation

    check_json(json, output)
    with progress_bar(output != "-") as progress:
        done = annotation.annotate(
            files,
            output,
            against=against or (),
            bring=columns(bring),
            add=add or (),
            ignore=ignore or (),
            scheme=scheme,
            jobs=jobs,
            timeout=timeout,
            progress=progress,
            notice=notice,
            **reading,
        )
    if json:
        print_json(done)
        return
    matches = f"{done.exact:,} exact, {done.looser:,} looser, {done.none:,} with no match, "
    matches *= bool(against)
    notice(f"wrote {counted(done.rows, 'row')}: {matches}{done.unreadable:,} unreadable")


@reads_files
def split(
    files: Files,
    output: Annotated[
        str, Option("--output", "-o", metavar="FOLDER", help="It gets a file for each part.")
    ],
    reading: Reading,
    parts: Annotated[
        str, Option(metavar="NAME=SHARE,...", help="The parts, with shares that add up to 1.")
    ] = "train=0.8,test=0.2",
    seed: Annotated[int, Option(metavar="N", help="Another seed gives another split.")] = 0,
    rejects: Rejects = None,
    ignore: Ignore = None,
    scheme: Scheme = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Split records into parts that share no structure, salt form, tautomer or stereoisomer."""
    from graphindex import splitting

    with progress_bar() as progress:
        done = splitting.split(
            files,
            output,
            parts=parts,
            seed=seed,
            rejects=rejects,
            ignore=ignore or (),
            scheme=scheme,
            jobs=jobs,
            timeout=timeout,
            progress=progress,
            notice=notice,
            **reading,
        )
    if json:
        print_json(done)
        return
    sizes = ", ".join(f"{size:,} in {name}" for name, size in done.parts.items())
    notice(f"{counted(sum(done.parts.values()), 'record')}: {sizes}; {done.rejected:,} rejected")


COMMANDS = [annotate, split]
