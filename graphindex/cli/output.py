"""What reaches the terminal: results on stdout, notices and progress on stderr.

Users' text goes through ``visible`` on its way, so no control character of theirs is acted on.
"""

import json
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from graphindex.results import OnProgress

# C0 and C1 controls, line separators, and the marks that reorder text.
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_ROWS_THAT_SET_WIDTHS = 1000
_WIDEST_COLUMN = 48
KEY_DIGITS = 16  # of a key in a table; any unique prefix is accepted back


def visible(text: object) -> str:
    """``text`` with its control characters spelt out.

    >>> print(visible("a\\tb\\x1b[31m"))
    a\\tb\\x1b[31m
    """
    return _CONTROL.sub(lambda found: ascii(found[0])[1:-1], str(text))


def notice(message: object) -> None:
    """One line on stderr."""
    print(visible(message), file=sys.stderr)


def print_json(value: Any) -> None:
    """One line of JSON, in ASCII."""
    from graphindex.results import as_json, json_pieces

    sys.stdout.writelines(json_pieces(value, lambda part: json.dumps(as_json(part))))
    print()


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bool:
    """Aligned columns, streamed and never cut. Without rows it prints nothing and returns False."""
    cells = ([_cell(value) for value in row] for row in rows)
    opening = list(islice(cells, _ROWS_THAT_SET_WIDTHS))
    if opening and any(header):
        opening.insert(0, list(header))
    widths = [min(max(map(len, column)), _WIDEST_COLUMN) for column in zip(*opening, strict=True)]
    for row in chain(opening, cells):
        print("  ".join(map(str.ljust, row, widths)).rstrip())
    return bool(opening)


def print_fields(fields: dict[str, object]) -> None:
    """A name and a value on each line."""
    print_table(["", ""], fields.items())


def _cell(value: object) -> str:
    return "" if value is None else f"{value:,}" if type(value) is int else visible(value)


def counted(number: int, noun: str, plural: str | None = None) -> str:
    """A number with its noun.

    >>> counted(1, "record"), counted(2000, "entry", "entries")
    ('1 record', '2,000 entries')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


@contextmanager
def progress_bar(wanted: bool = True) -> Iterator["OnProgress"]:
    """The ``progress`` argument of a long call. It draws a bar if stderr is a terminal."""
    if not (wanted and sys.stderr.isatty()):
        yield None
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TextColumn("{task.fields[done]:,} rows"),
        progress.TimeElapsedColumn(),
        console=Console(stderr=True, highlight=False),
        transient=True,
        auto_refresh=False,  # with its thread running, workers could not be forked
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task("", total=1, done=0)
        yield lambda now: bar.update(
            task,
            description=visible(now.subject),
            completed=now.fraction,
            done=now.done,
            refresh=True,
        )
