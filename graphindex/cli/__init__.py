"""The ``graphindex`` command. Each command parses its arguments and calls the API.

Commands import what they need when they run, so that ``--help`` loads no library but Typer.
"""

import gc
import os
import re
import sys
from contextlib import suppress
from copy import copy
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from graphindex import __version__
from graphindex.cli import (
    annotate,
    audits,
    ids,
    index,
    keys,
    lookup,
    maintenance,
    pictures,
    serve,
    symmetry,
)
from graphindex.cli.output import notice
from graphindex.errors import GraphIndexError, NotFoundError

_CLOSED_PIPE = 141  # what a shell reports of any filter whose reader has left
# A keyword string's value may be quoted and hold spaces, so all that follows it is masked.
_PASSWORD = re.compile(r"(?i)(://[^\s:/]*:).*(?=@)|((?:password|pwd)\s*=).*", re.DOTALL)


def _masked(message: str) -> str:
    """An error may quote an index's URL that was typed where something else belongs."""
    return _PASSWORD.sub(r"\1\2***", message)


class _Commands(TyperGroup):
    """Steps in before Typer, which would end a closed pipe with 1, our "not found"."""

    def invoke(self, ctx: Any) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()  # at exit it is too late to report a failure
        except BrokenPipeError:
            raise typer.Exit(_CLOSED_PIPE) from None
        except Exception as error:
            if isinstance(usage := vars(error).get("message"), str):
                vars(error)["message"] = _masked(usage)
            raise


app = typer.Typer(
    cls=_Commands,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(wanted: bool) -> None:
    if wanted:
        from graphindex.canon import scheme_named

        print(f"graphindex {__version__} (scheme {scheme_named().name})")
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

    Exit status: 0 for success; 1 for "not found", or for a finding such as a conflict, an overlap
    or damage; 2 for an error.
    """


for _module in index, lookup, ids, keys, annotate, audits, symmetry, pictures, serve, maintenance:
    for _command in _module.COMMANDS:
        app.command()(_command)


def main() -> None:
    """Run the command line. An expected error is one line on stderr."""
    # Nothing here multiplies matrices, and starting OpenBLAS's threads is slow.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage; searching them is a fifth of a short command.
    gc.set_threshold(100_000)
    _prepare_streams()
    try:
        _narrowed(app, sys.argv[1:2])(prog_name="graphindex")
    except (GraphIndexError, OSError, MemoryError) as error:
        with suppress(OSError):
            notice(f"error: {_masked(_cause(error))}")
        sys.exit(1 if isinstance(error, NotFoundError) else 2)
    except Exception:  # a fault of ours; Python would exit with 1
        sys.excepthook(*sys.exc_info())
        sys.exit(2)
    finally:
        _drop_unwritable_output()
        gc.freeze()


def _narrowed(whole: typer.Typer, names: list[str]) -> typer.Typer:
    """The app with only the command that is named, as building all takes longer than some run."""
    narrow = copy(whole)
    commands = whole.registered_commands
    named = [one for one in commands if one.callback and one.callback.__name__ in names]
    narrow.registered_commands = named or commands
    return narrow


def _prepare_streams() -> None:
    for name, mode in ("stdin", "r"), ("stdout", "w"), ("stderr", "w"):
        if getattr(sys, name) is None:  # the caller closed it
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")


def _drop_unwritable_output() -> None:
    """Python would try it again at exit, complain, and change the exit status."""
    for stream in sys.stdout, sys.stderr:
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def _cause(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return "out of memory"
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)
