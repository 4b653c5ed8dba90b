"""The commands for permanent ids."""

import sys
from collections import Counter
from collections.abc import Generator, Iterator
from contextlib import closing
from itertools import groupby
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from graphindex.cli.arguments import given_item, is_file
from graphindex.cli.options import (
    DEFAULT_DB,
    Db,
    Jobs,
    Json,
    Scheme,
    Timeout,
    check_json,
    open_index,
)
from graphindex.cli.output import counted, notice, print_json, print_table, progress_bar
from graphindex.cli.read_flags import Reading, reads_files
from graphindex.errors import InputError

if TYPE_CHECKING:
    from graphindex.index.registry import Batch, Registrar
    from graphindex.results import Registered


@reads_files
def register(
    inputs: Annotated[
        list[str],
        Argument(metavar="FILE_OR_VALUE...", help="Files (- is stdin), SMILES or InChIs."),
    ],
    reading: Reading,
    db: Db = DEFAULT_DB,
    prefix: Annotated[
        str | None,
        Option(metavar="TEXT", help="What ids start with. The first registration sets it."),
    ] = None,
    name: Annotated[
        str | None, Option(metavar="TEXT", help="What to call the record of a SMILES or InChI.")
    ] = None,
    tag: Annotated[
        str | None,
        Option(metavar="TEXT", help="Tells apart substances with one structure, such as 'peak 1'."),
    ] = None,
    tag_column: Annotated[
        str | None, Option(metavar="COLUMN", help="The column that has each row's tag.")
    ] = None,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="Write the rows here with their ids."),
    ] = None,
    dry_run: Annotated[
        bool, Option("--dry-run", help="Say what is new, and change nothing.")
    ] = False,
    scheme: Scheme = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Give each structure a permanent id, or find the one it has, and store it as a record."""
    from graphindex.index.registry import Registrar
    from graphindex.pipeline.pool import Workforce

    check_json(json, output or "")
    if name is not None and any(map(is_file, inputs)):
        raise InputError("--name is for a SMILES or an InChI; a file's records keep their names")
    totals = Counter[str]()

    def reported(batches: Iterator["Batch"]) -> Iterator["Batch"]:
        for batch in batches:
            totals.update(map(_status, batch.answers))
            if json:
                for answer in batch.answers:
                    print_json(answer)
                sys.stdout.flush()
            yield batch

    with open_index(db, True, scheme) as repo, progress_bar(output is not None) as progress:
        how = Workforce(jobs, timeout), prefix, tag, tag_column, dry_run, progress, notice
        registrar = Registrar(repo._index, repo._registered_values, *how)
        with closing(_batches(registrar, inputs, name, reading, output)) as found:
            if output is None:
                answers = (answer for batch in reported(found) for answer in batch.answers)
                print_table(
                    ["name", "id", "status", "remarks"], (_row(a) for a in answers if not json)
                )
            else:
                from graphindex.tables.ids import write_with_ids

                write_with_ids(reported(found), output, [*inputs, *repo._files()], notice)
    if totals.total() != 1 or output:
        notice(
            f"{counted(totals.total(), 'row')}: {totals['new']:,} new, {totals['known']:,} known; "
            f"{totals['rejected']:,} rejected"
        )
    if dry_run:
        notice("this was a dry run, so nothing was stored")
    if totals["rejected"] and totals["rejected"] == totals.total():
        raise Exit(2)


def _batches(
    registrar: "Registrar",
    inputs: list[str],
    name: str | None,
    reading: Reading,
    output: str | None,
) -> Generator["Batch"]:
    from graphindex.formats import read_options
    from graphindex.index.inputs import given
    from graphindex.pipeline.file_keys import File
    from graphindex.tables.ids import with_spellings

    # All are read first, so that a mistake in the last argument registers nothing.
    values = {one: given(given_item(one, reading), name) for one in inputs if not is_file(one)}
    for are_values, some in groupby(inputs, values.__contains__):
        if are_values:
            yield from registrar.values(map(values.__getitem__, some))
        else:
            adapt = with_spellings if output else None
            yield from registrar.files(list(map(File, some)), read_options(**reading), adapt)


def _status(answer: "Registered") -> str:
    return "rejected" if answer.error else "new" if answer.new else "known"


def _row(answer: "Registered") -> list[str | None]:
    from graphindex.index.registry import related_text

    superseded = answer.replaced_by and f"superseded by {answer.replaced_by}"
    remarks = "; ".join(filter(None, [answer.error, superseded, related_text(answer)]))
    return [answer.name, answer.id, _status(answer), remarks]


def supersede(
    old: Annotated[str, Argument(help="The permanent id of a wrong structure.")],
    new: Annotated[str, Argument(help="That of the right one.")],
    db: Db = DEFAULT_DB,
    json: Json = False,
) -> None:
    """Retire a permanent id. It then says which id replaced it."""
    with open_index(db) as repo:
        retired = repo.supersede(old, new)
    if json:
        print_json(retired)
    else:
        print(f"{retired.id} is superseded by {retired.replaced_by}")


COMMANDS = [register, supersede]
