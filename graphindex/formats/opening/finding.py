"""The files under a path: itself, or those in a folder, a zip or a workbook."""

from __future__ import annotations

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import IO

from graphindex.errors import InputError
from graphindex.formats.base import ReadOptions, UnknownFormatError
from graphindex.formats.opening.detection import detect
from graphindex.formats.text import Text, check_expansion, split_name, unpacking

MAX_ARCHIVE_DEPTH = 3


@dataclass(frozen=True)
class File:
    """Bytes that can be opened again and again: on disk, in a zip, or made from a sheet."""

    name: str
    open: Callable[[], AbstractContextManager[IO[bytes]]]
    size: int | None = None  # where seeking to the end would be slow
    format: str | None = None  # where it is known without a look
    suffix: str = ""  # that its name lacks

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


class Finder:
    """Lists the files under a path. Its archives stay open for as long as ``stack`` does."""

    def __init__(self, options: ReadOptions, stack: ExitStack) -> None:
        self.options, self.stack = options, stack
        self.skipped: list[str] = []
        self._packed = self._unpacked = 0  # over all archives, as they may hold more archives

    def in_path(self, name: str) -> list[File]:
        if name == "-":
            return self._unfolded(
                self._spooled("stdin", partial(shutil.copyfileobj, sys.stdin.buffer)), 0
            )
        if os.path.isdir(name):
            return self._readable([_on_disk(path) for path in _walk(name)], 0)
        if os.path.isfile(name):
            if "_A.txt" in name:
                siblings = sorted(Path(name).parent.iterdir())
                prefix = Path(name).name.rpartition("_A.txt")[0] + "_"
                parts = [_on_disk(str(p)) for p in siblings if p.name.startswith(prefix)]
                if collections := self._with_collections(parts)[0]:
                    return collections[:1]
            return self._unfolded(_on_disk(name), 0)
        with open(name, "rb") as pipe:
            return self._unfolded(self._spooled(name, partial(shutil.copyfileobj, pipe)), 0)

    def _unfolded(self, file: File, depth: int) -> list[File]:
        """The files in a zip or workbook, or else the file itself."""
        with unpacking(), file.open() as stream:
            start = stream.read(4)
        if start not in (b"PK\3\4", b"PK\5\6"):
            if split_name(file.name)[1] in (".zip", ".xlsx") and b"PK\3\4".startswith(start):
                raise InputError("the archive is cut short")
            return [file]
        if depth >= MAX_ARCHIVE_DEPTH:
            raise InputError(f"archives are nested more than {MAX_ARCHIVE_DEPTH} deep")
        from zipfile import ZipFile

        with unpacking():
            stream = self.stack.enter_context(file.open())
            archive = self.stack.enter_context(ZipFile(stream))
            entries = sorted(archive.infolist(), key=lambda entry: entry.filename)
            self._packed += 0 if depth else stream.seek(0, os.SEEK_END)
            self._count(sum(entry.file_size for entry in entries))
        if "xl/workbook.xml" in archive.namelist():
            members = self._sheets(file.name, stream)
            return members if len(members) == 1 else self._tables(members, depth + 1)
        members = [
            File(f"{file.name}/{'/'.join(parts)}", partial(archive.open, e), e.file_size)
            for e in entries
            if (parts := list(filter(None, e.filename.split("/"))))
            and not (e.is_dir() or any(map(_is_hidden, parts)))
        ]
        if len(members) == 1:
            with naming(members[0].name):
                return self._unfolded(members[0], depth + 1)
        return self._readable(members, depth + 1)

    def _count(self, unpacked: int) -> None:
        self._unpacked += unpacked
        check_expansion(self.options, self._unpacked, self._packed)

    def _sheets(self, name: str, stream: IO[bytes]) -> list[File]:
        from graphindex.formats.tables import excel

        sheets = []
        for title, write in excel.sheets(stream, self.stack, self._count).items():
            sheet = replace(self._spooled(f"{name}/{title}", write), suffix=".csv")
            with sheet.open() as rows:
                sheets += [sheet] * any(map(bytes.strip, rows))
        return [replace(sheets[0], name=name)] if len(sheets) == 1 else sheets

    def _tables(self, sheets: list[File], depth: int) -> list[File]:
        """Beside a sheet of molecules, one of notes or figures can pass for a list of edges."""
        sheets = self._readable(sheets, depth)
        others = [sheet for sheet in sheets if self._format_of(sheet) == "edgelist"]
        if len(others) == len(sheets):
            return sheets
        self.skipped += [f"skipped {sheet.name}: found no column of SMILES" for sheet in others]
        return [sheet for sheet in sheets if sheet not in others]

    def _format_of(self, file: File) -> str:
        with file.open() as stream:
            return detect(file.text(stream, self.options), self.options)

    def _readable(self, files: list[File], depth: int) -> list[File]:
        """What we can read of a folder's or an archive's files. The rest get a notice."""
        found, others = self._with_collections(files)
        for file in others:
            try:
                if split_name(file.name)[0].upper() in ("README", "LICENSE", "LICENCE"):
                    continue
                with naming(file.name):
                    found += map(self._recognized, self._unfolded(file, depth))
            except UnknownFormatError as error:
                self.skipped.append(f"skipped {error}")
        return found

    def _recognized(self, file: File) -> File:
        if not file.format:
            with unpacking(), file.open() as stream:
                text = file.text(stream, self.options)
                is_json = detect(text, self.options) in ("json", "jsonl")
                if is_json and not re.search(rb'(?i)"(?:nodes|edges|links|smiles)"', text.head):
                    raise UnknownFormatError("this JSON has no 'nodes' and no 'smiles'")
        return file

    def _with_collections(self, files: list[File]) -> tuple[list[File], list[File]]:
        """A file for each TU collection among ``files``, and the files that belong to none."""
        if not any("_graph_indicator.txt" in file.name for file in files):
            return [], files
        from graphindex.formats.graphs import tu

        by_name = {file.name: file for file in files}
        collections = []
        for name, members in tu.collections(list(by_name)).items():
            parts = {part: self._whole(by_name.pop(member)) for part, member in members.items()}
            with naming(name):
                made = self._spooled(name, partial(tu.write_records, parts))
            collections.append(replace(made, format="tu"))
        return collections, list(by_name.values())

    def _whole(self, file: File) -> bytes:
        with naming(file.name), unpacking(), file.open() as stream:
            return file.text(stream, self.options).whole()

    def _spooled(self, name: str, write: Callable[[IO[bytes]], None]) -> File:
        path = Path(self.stack.enter_context(tempfile.TemporaryDirectory()), "spool")
        with path.open("wb") as stream:
            write(stream)
        return File(name, _on_disk(str(path)).open)


def _on_disk(path: str) -> File:
    # A name that is not valid in the system's encoding must still be fit to store and print.
    return File(os.fsencode(path).decode(errors="replace"), partial(_open, path))


def _open(path: str) -> IO[bytes]:
    # Closing any descriptor of these files would drop the locks that SQLite holds in this process.
    database = re.sub(r"-(?:shm|wal)$", "", os.path.realpath(path))
    if os.path.exists(f"{database}-shm"):
        raise UnknownFormatError("this is part of an open SQLite database, not a file of graphs")
    return open(path, "rb")


def _is_hidden(name: str) -> bool:
    return (name.startswith((".", "~$")) and name != ".") or name == "__MACOSX" or name[-1] == "~"


def _walk(folder: str) -> Iterator[str]:
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if _is_hidden(entry.name):
            continue
        if entry.is_dir(follow_symlinks=False):
            yield from _walk(entry.path)
        elif entry.is_file():
            yield entry.path
