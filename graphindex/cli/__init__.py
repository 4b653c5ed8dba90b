"""The ``graphindex`` command. Each command parses its arguments and calls the API.

Commands import what they need when they run, so that ``--help`` loads no library but Typer.
"""

import gc
import os
import sys
from typing import Annotated

import typer

from graphindex import __version__
from graphindex.cli import files, index, maintenance, pictures, symmetry
from graphindex.cli.output import notice
from graphindex.errors import GraphIndexError, NotFoundError

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from graphindex.canon import SCHEME

        print(f"graphindex {__version__} (scheme {SCHEME.name})")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print version and scheme."
        ),
    ] = False,
) -> None:
    """Find exact duplicates among graphs and chemical compounds.

    Exit status: 0 for success, 1 for "not found" or "damage found", 2 for an error.
    """


for _module in index, files, symmetry, pictures, maintenance:
    for _command in _module.COMMANDS:
        app.command()(_command)


def main() -> None:
    """Run the command line. An expected error is one line on stderr."""
    # Nothing here multiplies matrices, and starting OpenBLAS's threads is slow.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage; searching them is a fifth of a short command.
    gc.set_threshold(100_000)
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="graphindex")
    except (GraphIndexError, OSError, MemoryError) as error:
        notice(f"error: {_cause(error)}")
        sys.exit(1 if isinstance(error, NotFoundError) else 2)
    finally:
        gc.freeze()


def _cause(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)
