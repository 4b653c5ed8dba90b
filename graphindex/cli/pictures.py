"""The commands that make something to look at: draw and report."""

from pathlib import Path
from typing import Annotated

from typer import Option

from graphindex.cli.options import DEFAULT_DB, Db, Ignore, Name, Output, files_of, open_index
from graphindex.cli.output import notice
from graphindex.errors import InputError


def draw(
    name: Name,
    output: Output,
    tree: Annotated[bool, Option("--tree", help="Draw the AutoTree instead.")] = False,
    db: Db = DEFAULT_DB,
) -> None:
    """Draw a record as SVG, with symmetric vertices in one colour."""
    from graphindex.render.orbits import is_drawable, orbits_svg
    from graphindex.render.trees import tree_svg

    if output.lower().endswith((".png", ".jpg", ".jpeg", ".pdf")):
        raise InputError(f"{output}: draw writes SVG, so choose a name that ends in .svg")
    with open_index(db) as repo:
        record, inputs = repo.find(name), files_of(repo, db)
        symmetry, graph = repo.symmetry(record), None if tree else repo.graph(record)
    picture = tree_svg(symmetry.tree) if graph is None else orbits_svg(graph, symmetry)
    _write(picture + "\n", output, inputs)
    if graph is not None and not is_drawable(graph):
        notice(f"{record.name} is too large to draw, so this is a chart of its orbits")


def report(
    output: Output,
    db: Db = DEFAULT_DB,
    ignore: Ignore = None,
    top: Annotated[int, Option(min=0, metavar="N", help="Only the N largest groups.")] = 1000,
) -> None:
    """Write one HTML page with totals, overlap, duplicates and rejected rows."""
    from graphindex.canon import ignore_words
    from graphindex.render.report import report_html
    from graphindex.store.location import locate

    title = Path(locate(db).shown.partition("?")[0]).name
    with open_index(db) as repo:
        page = report_html(repo, title, ignore_words(ignore or ()), top)
        _write(page, output, files_of(repo, db))


def _write(text: str, output: str, inputs: list[str]) -> None:
    from graphindex.formats.writing.output import refuse_overwriting, staged

    refuse_overwriting(output, inputs)
    with staged(output) as draft:
        draft.write_text(text, "utf-8")


COMMANDS = [draw, report]
