"""The commands that make something to look at: draw and report."""

from typing import Annotated, Any

from typer import Option

from graphindex.cli.arguments import target
from graphindex.cli.audits import FilesOrIndex, On
from graphindex.cli.index import loosen
from graphindex.cli.options import (
    DEFAULT_DB,
    Db,
    Decimal,
    Ignore,
    Jobs,
    Json,
    Output,
    Scheme,
    Subject,
    Timeout,
    Tolerance,
    check_json,
    columns,
    open_index,
)
from graphindex.cli.output import notice, print_json, progress_bar
from graphindex.cli.read_flags import Reading, reads_files
from graphindex.errors import InputError


@reads_files
def draw(
    name: Subject,
    output: Output,
    reading: Reading,
    tree: Annotated[bool, Option("--tree", help="Draw the AutoTree instead.")] = False,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    scheme: Scheme = None,
    json: Json = False,
) -> None:
    """Draw a graph or molecule as SVG, with symmetric vertices in one colour."""
    from graphindex import pictures
    from graphindex.render.orbits import is_drawable
    from graphindex.render.text_file import write_text

    check_json(json, output)
    if output.lower().endswith((".png", ".jpg", ".jpeg", ".pdf")):
        raise InputError(f"{output}: draw writes SVG, so choose a name that ends in .svg")
    with target(name, db, reading, ignore, scheme) as it:
        write_text(pictures.draw(it.graph, it.symmetry, tree=tree) + "\n", output, it.inputs)
        if not (tree or is_drawable(it.graph)):
            notice(f"{it.name} is too large to draw, so this is a chart of its orbits")
        if json:
            print_json({"vertices": len(it.graph.ids), "orbits": len(it.symmetry.orbits())})


@reads_files
def report(
    output: Output,
    reading: Reading,
    files: FilesOrIndex = None,
    on: On = None,
    tolerance: Tolerance = 0,
    decimal: Decimal = None,
    top: Annotated[int, Option(min=0, metavar="N", help="Only the first N groups.")] = 1000,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    scheme: Scheme = None,
    jobs: Jobs = None,
    timeout: Timeout = None,
    json: Json = False,
) -> None:
    """Write one HTML page with totals, overlap, conflicts, duplicates and rejected rows."""
    from graphindex import auditing

    check_json(json, output)
    page: Any = {
        "on": columns(on),
        "ignore": ignore or (),
        "tolerance": tolerance,
        "decimal": decimal,
        "top": top,
    }
    if files:
        with progress_bar() as progress:
            work: Any = {"scheme": scheme, "jobs": jobs, "timeout": timeout, "progress": progress}
            totals = auditing.report(files, output, **page, **work, notice=notice, **reading)
    else:
        with open_index(db, scheme=scheme) as repo:
            loosen(repo, ignore, jobs, timeout)
            totals = repo.report(output, **page)
    if json:
        print_json(totals)


COMMANDS = [draw, report]
