"""The files under a path: itself, or those in a folder, a zip, a tar or a workbook.

Nothing is written to disk under a name that an archive gives.
"""

from __future__ import annotations

import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import IO

from graphindex.errors import InputError
from graphindex.formats import registry
from graphindex.formats.base import ReadOptions, UnknownFormatError
from graphindex.formats.compression import BLOCK_BYTES, check_expansion, decompressed, unpacking
from graphindex.formats.format import Format
from graphindex.formats.input.datasets import (
    PARQUET_MARKERS,
    Dataset,
    collections,
    datasets,
    parquet_datasets,
)
from graphindex.formats.input.detection import detect
from graphindex.formats.input.files import File, is_hidden, naming, on_disk, walk
from graphindex.formats.input.pipes import Pipe
from graphindex.formats.text import split_name

MAX_ARCHIVE_DEPTH = 3
_NOTES = re.compile(r"(?i)README|LICEN[SC]E|RELEASE_v\d+")  # the last is OGB's
_KONECT = re.compile(r"(.*[/\\])(?:meta|ent|rel|README)\.([^./\\]+)[^/\\]*")
_ZIP = re.compile(rb"PK\x03\x04|PK\x05\x06")
_TAR = re.compile(rb"(?s).{257}ustar(?:\0|  \0)")


class Finder:
    """Lists the files under a path. Its archives stay open for as long as ``stack`` does."""

    def __init__(self, options: ReadOptions, stack: ExitStack) -> None:
        self.options, self.stack = options, stack
        self.skipped: dict[str, str] = {}  # the cause, by the name of the file
        self._packed = self._unpacked = 0  # over all archives, as they may hold more archives

    def in_path(self, name: str) -> list[File]:
        if name == "-":
            return self._in_pipe("stdin", sys.stdin.buffer)
        if os.path.isdir(name):
            return self._readable(name.rstrip("/\\"), list(walk(name)), 0)
        if os.path.isfile(name):
            if re.search(r"_A\.txt|(?:^|[/\\])edge\.csv", name):  # the edges of a collection
                folder = os.path.dirname(name)
                siblings = (os.path.join(folder, one) for one in sorted(os.listdir(folder or ".")))
                files = [on_disk(path) for path in siblings if os.path.isfile(path)]
                for dataset in collections(files, self.options):
                    if any(member.name == on_disk(name).name for member in dataset.members):
                        return [self._joined(dataset)]
            return self._unfolded(on_disk(name), 0)
        return self._in_pipe(name, self.stack.enter_context(open(name, "rb")))

    def _in_pipe(self, name: str, stream: IO[bytes]) -> list[File]:
        pipe = Pipe(stream, self.stack.enter_context(tempfile.TemporaryFile()))  # noqa: SIM115
        return self._unfolded(File(name, pipe.open, pipe=pipe), 0)

    def _unfolded(self, file: File, depth: int) -> list[File]:
        """The files in an archive or workbook, or else the file itself."""
        before = self._unpacked
        with unpacking(), file.open() as stream:
            content, start = decompressed(stream)
            binary = registry.with_magic(start)
            is_archive = _ZIP.match(start) or _TAR.match(start)
            if not binary and not is_archive:
                suffix = split_name(file.name)[1]
                is_cut_zip = suffix in (".zip", ".xlsx") and b"PK\3\4".startswith(start)
                if is_cut_zip or (suffix in (".tar", ".tgz") and len(start) < 512):
                    raise InputError("the archive is cut short")
                return [file]
            if not depth:
                self._packed += (
                    file.pipe.drained_size() if file.pipe else os.fstat(stream.fileno()).st_size
                )
            if content is not stream:  # these are read out of order, which a decompressor is bad at
                file = self._spooled(file.name, partial(self._copy, content))
        if binary:
            return [replace(file, format=binary)]
        if depth >= MAX_ARCHIVE_DEPTH:
            raise InputError(f"archives are nested more than {MAX_ARCHIVE_DEPTH} deep")
        with unpacking():
            stream = self.stack.enter_context(file.open())
        if _ZIP.match(start):
            return self._in_zip(file, stream, depth + 1)
        return self._in_tar(file, stream, depth + 1, counted=self._unpacked - before)

    def _in_zip(self, file: File, stream: IO[bytes], depth: int) -> list[File]:
        from zipfile import ZipFile

        with unpacking():
            archive = self.stack.enter_context(ZipFile(stream))
            self._count(sum(entry.file_size for entry in archive.infolist()))
        if binary := registry.with_member(archive.namelist()):
            return [replace(file, format=binary)]
        if "xl/workbook.xml" in archive.namelist():
            sheets = self._sheets(file.name, stream)
            return sheets if len(sheets) == 1 else self._tables(file.name, sheets, depth)
        members = [
            File(entry.filename, partial(archive.open, entry), entry.file_size)
            for entry in archive.infolist()
            if not entry.filename.endswith("/")  # ZipInfo.is_dir fails on an empty name
        ]
        return self._members(file.name, members, depth)

    def _in_tar(self, file: File, stream: IO[bytes], depth: int, counted: int) -> list[File]:
        from graphindex.formats.input import tar

        with unpacking():
            members, links = tar.members(stream, self.stack)
        self._count(max(sum(member.size or 0 for member in members) - counted, 0))
        self.skipped |= {f"{file.name}/{name}": "it is a link" for name in links}
        return self._members(file.name, members, depth)

    def _members(self, archive: str, members: Iterable[File], depth: int) -> list[File]:
        files = []
        for member in sorted(members, key=lambda member: member.name):
            parts = ["__" if part == ".." else part for part in member.name.split("/") if part]
            if not any(map(is_hidden, parts)):
                files.append(replace(member, name="/".join([archive, *(parts or ["unnamed"])])))
        if len(files) == 1:
            with naming(files[0].name):
                return self._unfolded(files[0], depth)
        return self._readable(archive, files, depth)

    def _copy(self, content: IO[bytes], spool: IO[bytes]) -> None:
        while block := content.read(BLOCK_BYTES):
            self._count(len(block))
            spool.write(block)

    def _count(self, unpacked: int) -> None:
        self._unpacked += unpacked
        check_expansion(self.options.limits, self._unpacked, self._packed)

    def _sheets(self, name: str, stream: IO[bytes]) -> list[File]:
        from graphindex.formats.tables import excel

        sheets = []
        for title, write in excel.sheets(stream, self.stack, self._count).items():
            sheet = replace(self._spooled(f"{name}/{title}", write), suffix=".csv")
            with sheet.open() as rows:
                sheets += [sheet] * any(map(bytes.strip, rows))
        return [replace(sheets[0], name=name)] if len(sheets) == 1 else sheets

    def _tables(self, name: str, sheets: list[File], depth: int) -> list[File]:
        """Beside a sheet of molecules, one of notes or figures can be mistaken for a graph."""
        molecules = [sheet for sheet in sheets if self._holds_molecules(sheet)]
        if not molecules:
            return self._readable(name, sheets, depth)
        others = [sheet for sheet in sheets if sheet not in molecules]
        self.skipped |= {sheet.name: "found no column of SMILES" for sheet in others}
        return molecules

    def _holds_molecules(self, sheet: File) -> bool:
        try:
            return not self._format_of(sheet).recognition.in_tables
        except InputError:
            return False

    def _format_of(self, file: File) -> Format:
        with unpacking(), file.open() as stream:
            text = file.text(stream, self.options)
            found = detect(text, self.options)
            found.recognition.check_member(text)
        return found

    def _readable(self, root: str, files: list[File], depth: int) -> list[File]:
        """What we can read of a folder's or an archive's files. The rest get a notice."""
        found: list[File] = []
        others = {file.name: file for file in files}
        for dataset in datasets(files, self.options):
            found.append(self._joined(dataset))
            self.skipped |= dataset.skipped
            for member in dataset.members:
                del others[member.name]
        for file in files:
            stem = split_name(file.name)[0]
            if file.name not in others or _NOTES.fullmatch(stem) or stem in PARQUET_MARKERS:
                continue
            if (beside := _KONECT.fullmatch(file.name)) and "out.".join(beside.groups()) in others:
                self.skipped[file.name] = "of a KONECT network, only the file out.* is read"
                continue
            try:
                with naming(file.name):
                    found += (
                        one
                        for one in self._unfolded(file, depth)
                        if one.format or self._format_of(one)
                    )
            except UnknownFormatError as error:
                self.skipped[file.name] = str(error).removeprefix(f"{file.name}: ")
        grouped = parquet_datasets(root, found, set(others), self.options)
        return [self._joined(one) if isinstance(one, Dataset) else one for one in grouped]

    def _joined(self, dataset: Dataset) -> File:
        with naming(dataset.name):
            return replace(self._spooled(dataset.name, dataset.write), format=dataset.format)

    def _spooled(self, name: str, write: Callable[[IO[bytes]], None]) -> File:
        path = Path(self.stack.enter_context(tempfile.TemporaryDirectory()), "spool")
        with path.open("wb") as stream:
            write(stream)
        return File(name, on_disk(str(path)).open)
