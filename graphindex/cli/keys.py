"""The commands that key files and need no index: key, dedup and compare."""

import sys
from contextlib import closing
from typing import Annotated

from typer import Argument, Exit, Option

from graphindex.cli.arguments import given_item
from graphindex.cli.options import (
    Decimal,
    Files,
    Ignore,
    Jobs,
    Json,
    Output,
    Rejects,
    Scheme,
    Timeout,
    Tolerance,
    check_json,
    columns,
)
from graphindex.cli.output import counted, notice, print_json, print_table, progress_bar, visible
from graphindex.cli.read_flags import Reading, reads_files


@reads_files
def key(
    files: Files,
    reading: Reading,
    ignore: Ignore = None,
    scheme: Scheme = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Print each record's key and name. Needs no index."""
    from graphindex.pipeline.file_keys import FileKeyer

    with progress_bar(not sys.stdout.isatty()) as progress:
        # As ``key_files`` does, but a chunk at a time, with no object for each record.
        keyer = FileKeyer.of(ignore or (), scheme, jobs, timeout, progress, notice, reading)
        with closing(keyer.chunks(files)) as chunks:
            for keyed in chunks:
                _print_keys(keyed.keys, keyed.names, json)


def _print_keys(keys: list[bytes | None], names: list[str], json: bool) -> None:
    if json:
        for digest, name in zip(keys, names, strict=True):
            if digest:
                print_json({"key": digest.hex(), "name": name})
        return
    if not "".join(names).isprintable():
        names = list(map(visible, names))
    rows = zip(keys, names, strict=True)
    sys.stdout.write("".join([f"{digest.hex()}\t{name}\n" for digest, name in rows if digest]))


@reads_files
def dedup(
    files: Files,
    output: Output,
    reading: Reading,
    against: Annotated[
        list[str] | None,
        Option(metavar="FILE_OR_INDEX", help="Leave out what is there. May be given again."),
    ] = None,
    drop_conflicts: Annotated[
        list[str] | None,
        Option(metavar="COLUMN,...", help="Leave out the groups that disagree in these columns."),
    ] = None,
    aggregate: Annotated[
        list[str] | None,
        Option(
            metavar="COLUMN=RULE,...",
            help="Combine duplicates' cells: mean, median, min, max, majority, first or list.",
        ),
    ] = None,
    canonical: Annotated[bool, Option("--canonical", help="Write the canonical forms.")] = False,
    rejects: Rejects = None,
    tolerance: Tolerance = 0,
    decimal: Decimal = None,
    ignore: Ignore = None,
    scheme: Scheme = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Keep the first record of each structure, as written. Needs no index."""
    from graphindex import deduplication

    check_json(json, output)
    with progress_bar(output != "-") as progress:
        done = deduplication.dedup(
            files,
            output,
            against=against or (),
            drop_conflicts=columns(drop_conflicts),
            aggregate=aggregate or (),
            canonical=canonical,
            rejects=rejects,
            tolerance=tolerance,
            decimal=decimal,
            ignore=ignore or (),
            scheme=scheme,
            jobs=jobs,
            timeout=timeout,
            progress=progress,
            notice=notice,
            **reading,
        )
    if json:
        asked = {"conflicting": drop_conflicts, "unsettled": aggregate}
        print_json({name: count for name, count in vars(done).items() if asked.get(name, True)})
        return
    dropped = f"; {done.conflicting:,} in conflicting groups" if drop_conflicts else ""
    notice(
        f"kept {done.new:,} of {counted(done.records, 'record')}{dropped}; "
        f"{done.rejected:,} rejected"
    )


@reads_files
def compare(
    first: Annotated[str, Argument(metavar="A", help="A SMILES, or a file with one record.")],
    second: Annotated[str, Argument(metavar="B", help="Likewise.")],
    reading: Reading,
    scheme: Scheme = None,
    json: Json = False,
) -> None:
    """Say whether two inputs are the same, or how they differ."""
    from graphindex import comparison
    from graphindex.kinds import with_shorthands

    a, b = (given_item(argument, reading).graph for argument in (first, second))
    found = comparison.compare(a, b, scheme)
    roles_text = f" in the {' and the '.join(found.roles)}" if found.roles else ""
    if json:
        pairs = None if found.mapping is None else list(found.mapping.items())
        roles = {"roles": found.roles} if found.roles else {}
        print_json({"same": found.same, "ignore": found.ignore, "mapping": pairs, **roles})
    elif found.same and found.mapping is not None:
        print("they are the same")
        print_table(["A", "B"], ([str(u), str(v)] for u, v in found.mapping.items()))
    elif found.ignore:
        print(f"they differ only in {' and '.join(found.ignore)}", end="")
        print(f",{roles_text}" if found.roles not in ((), found.ignore) else "", end=" ")
        print(f"(the same with --ignore {','.join(with_shorthands(found.ignore))})")
    else:
        print(f"they differ{roles_text}")
    if not found.same:
        raise Exit(1)


COMMANDS = [key, dedup, compare]
