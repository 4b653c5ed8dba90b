"""Whole calls of the API that a worker makes on its own connection to the index.

Their input is untrusted, and only a process can be stopped at any moment.
"""

import tempfile
from contextlib import chdir
from functools import cache
from typing import Any

from graphindex.annotation import annotate
from graphindex.errors import InputError
from graphindex.formats import Limits
from graphindex.index.inputs import Given, given
from graphindex.repository import Repository
from graphindex.results import Progress, Registered
from graphindex.serve import limits
from graphindex.serve.queries import QueryReader
from graphindex.store.location import Location


@cache
def _opened(location: Any) -> Repository:
    return Repository(location)


def annotate_file(
    location: Location, folder: str, name: str, output: str, graph: Limits, options: dict[str, Any]
) -> None:
    """Both files are in ``folder``. So are any temporary ones, in case this worker is ended."""

    def count_rows(progress: Progress) -> None:
        if progress.subject.startswith(name) and progress.done > limits.QUERIES:
            raise InputError(f"{name}: the file is past the limit of {limits.QUERIES:,} rows")

    repository, tempfile.tempdir = _opened(location), folder
    try:
        with chdir(folder):  # so that no message or cell has the server's path
            annotate(
                name,
                output,
                against=repository,
                jobs=1,
                progress=count_rows,
                limits=graph,
                **options,
            )
    finally:
        tempfile.tempdir = None


def register(
    location: Location,
    reader: QueryReader,
    values: list[tuple[str, str | None, dict[str, Any]]],
    options: dict[str, Any],
) -> list[Registered]:
    """The answer for each text, with its name and properties."""
    read: list[Given] = [given(*value, reader) for value in values]
    return _opened(location).register_many(read, jobs=1, **options)
