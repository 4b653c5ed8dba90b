"""A file, wherever it lies: on disk, in an archive, or made from a sheet."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import partial
from typing import IO

from graphindex.errors import InputError
from graphindex.formats.base import ReadOptions, UnknownFormatError
from graphindex.formats.format import Format
from graphindex.formats.input.checksums import Checksums
from graphindex.formats.input.pipes import Pipe
from graphindex.formats.text import Text


@dataclass(frozen=True)
class File:
    """Bytes that can be opened several times, and are the same each time."""

    name: str
    open: Callable[[], AbstractContextManager[IO[bytes]]]
    size: int | None = None  # where seeking to the end would be slow
    format: Format | None = None  # where it is known without a look at the text
    suffix: str = ""  # that its name lacks
    pipe: Pipe | None = None  # where the bytes come from, if they are read as they come

    def text(self, stream: IO[bytes], options: ReadOptions) -> Text:
        """The decoded content of a stream that ``open`` gave."""
        return Text(stream, self.name + self.suffix, options)


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put a file's name before the cause of an error, unless one of its parts already has."""
    try:
        yield
    except InputError as error:
        if str(error).startswith((f"{name}: ", os.path.join(name, ""), f"{name}/")):
            raise
        raise type(error)(f"{name}: {error}") from None
    except OSError as error:
        raise InputError(f"{error.filename or name}: {error.strerror or error}") from None


def on_disk(path: str) -> File:
    """The file at that path."""
    # A name that is not valid in the system's encoding must still be fit to store and print.
    return File(os.fsencode(path).decode(errors="replace"), partial(_open, path, Checksums()))


def _open(path: str, checksums: Checksums) -> IO[bytes]:
    # Closing any descriptor of these files would drop the locks that SQLite holds in this process.
    database = re.sub(r"-(?:shm|wal)$", "", os.path.realpath(path))
    if os.path.exists(f"{database}-shm"):
        raise UnknownFormatError("this is part of an open SQLite database, not a file of graphs")
    return checksums.open(path)


def is_hidden(name: str) -> bool:
    """Whether a file or folder is one that systems and editors leave behind."""
    return (name.startswith((".", "~$")) and name != ".") or name == "__MACOSX" or name[-1] == "~"


def walk(folder: str) -> Iterator[File]:
    """The files under a folder, in order of their names."""
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if is_hidden(entry.name):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from walk(entry.path)
        elif entry.is_file():
            yield on_disk(entry.path)
