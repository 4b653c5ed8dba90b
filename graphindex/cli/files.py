"""The commands that need no index: key, dedup and compare."""

import sys
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit

from graphindex.cli.options import Files, Ignore, Jobs, Json, Output, Timeout
from graphindex.cli.output import counted, notice, print_json, print_table, progress_bar, visible
from graphindex.cli.reading import Reading, reads_files
from graphindex.errors import InputError

if TYPE_CHECKING:
    from graphindex.keying.files import KeyedChunk
    from graphindex.model.graph import Graph


def keyed_chunks(
    files: list[str],
    reading: Reading,
    ignore: Ignore,
    jobs: Jobs,
    timeout: Timeout,
    with_bar: bool,
) -> Iterator["KeyedChunk"]:
    """The files with their keys. Bad rows are told on stderr; nothing but bad rows is exit 2."""
    from graphindex import canon, formats
    from graphindex.keying.files import FileKeyer
    from graphindex.keying.pool import Workforce

    rows = rejected = 0
    options, words = formats.read_options(**reading), canon.ignore_words(ignore or ())
    with progress_bar(with_bar) as progress:
        keyer = FileKeyer(
            canon.scheme_named(), options, words, Workforce(jobs, timeout), progress, notice
        )
        with closing(keyer.chunks(files)) as chunks:
            for keyed in chunks:
                rows, rejected = rows + len(keyed.keys), rejected + len(keyed.errors)
                yield keyed
    if rejected and rejected == rows:
        raise Exit(2)


@reads_files
def key(
    files: Files,
    reading: Reading,
    ignore: Ignore = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Print each record's key and name. Needs no index."""
    for keyed in keyed_chunks(files, reading, ignore, jobs, timeout, not sys.stdout.isatty()):
        names = keyed.names
        if json:
            for digest, name in zip(keyed.keys, names, strict=True):
                if digest:
                    print_json({"key": digest.hex(), "name": name})
            continue
        if not "".join(names).isprintable():
            names = list(map(visible, names))
        rows = zip(keyed.keys, names, strict=True)
        sys.stdout.write("".join([f"{digest.hex()}\t{name}\n" for digest, name in rows if digest]))


@reads_files
def dedup(
    files: Files,
    output: Output,
    reading: Reading,
    ignore: Ignore = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Keep the first record of each class, as written. Needs no index."""
    from graphindex import deduplication

    if json and output == "-":
        raise InputError("--json and -o - cannot share stdout")
    with progress_bar(output != "-") as progress:
        done = deduplication.dedup(
            files,
            output,
            ignore=ignore or (),
            jobs=jobs,
            timeout=timeout,
            progress=progress,
            notice=notice,
            **reading,
        )
    if json:
        print_json(done)
    else:
        notice(
            f"kept {done.new:,} of {counted(done.records, 'record')}; {done.rejected:,} rejected"
        )


@reads_files
def compare(
    first: Annotated[str, Argument(metavar="A", help="A SMILES, or a file with one record.")],
    second: Annotated[str, Argument(metavar="B", help="Likewise.")],
    reading: Reading,
    json: Json = False,
) -> None:
    """Say whether two inputs are the same, or how they differ."""
    from graphindex import comparison

    found = comparison.compare(_one_graph(first, reading), _one_graph(second, reading))
    if json:
        pairs = None if found.mapping is None else list(found.mapping.items())
        print_json({"same": found.same, "ignore": found.ignore, "mapping": pairs})
    elif found.same and found.mapping is not None:
        print("they are the same")
        print_table(["A", "B"], ([str(a), str(b)] for a, b in found.mapping.items()))
    elif found.ignore:
        print(f"they differ only in {' and '.join(found.ignore)}", end=" ")
        print(f"(the same with --ignore {','.join(found.ignore)})")
    else:
        print("they differ")
    if not found.same:
        raise Exit(1)


def _one_graph(argument: str, reading: Reading) -> "Graph":
    from graphindex.formats import parse_one, read_options
    from graphindex.keying.files import is_path, sources_of

    if not is_path(argument):
        return smiles_argument(argument)
    options = read_options(**reading)
    with closing(sources_of([argument], options, notice)) as sources:
        texts = ((one.layout, text) for one in sources for c in one.chunks() for text in c.texts)
        records = list(islice(texts, 2))
    try:
        if len(records) != 1:
            raise InputError(f"compare takes one record, and it has {'several' if records else 0}")
        layout, text = records[0]
        return parse_one(layout, text, options.limits).graph
    except InputError as error:
        raise InputError(f"{argument}: {error}") from None


def smiles_argument(argument: str) -> "Graph":
    """The molecule of a SMILES_OR_FILE argument that names no file."""
    from graphindex.model.graph import Graph

    try:
        return Graph.from_smiles(argument)
    except InputError as error:
        raise InputError(f"{argument!r} is no file, and as SMILES: {error}") from None


COMMANDS = [key, dedup, compare]
