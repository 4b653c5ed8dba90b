"""Chosen records, copied as they were written into a file of their own kind."""

from __future__ import annotations

import os
import pickle
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from pathlib import Path
from types import TracebackType
from typing import IO, Any, Self

from graphindex.errors import InputError
from graphindex.formats import registry
from graphindex.formats.base import Layout
from graphindex.formats.format import Copying, Trust
from graphindex.formats.input.sources import Source
from graphindex.formats.input.unread import FOREIGN_SUFFIXES
from graphindex.formats.text import split_name
from graphindex.formats.writing.conversions import converter, fits
from graphindex.formats.writing.output import (
    ARCHIVERS,
    PathName,
    open_compressed,
    refuse_overwriting,
    send,
    staged,
)

_APART = "write to a folder (NAME/) or a .zip, which gets a file for each input"


class CopyWriter:
    """Writes ``dedup``'s output: one file, or a folder or archive with a file for each source.

    Use it in a ``with`` block; the output appears only if that ends well. The exception is a
    pipe's records on their way to standard output.
    """

    def __init__(
        self,
        output: PathName,
        inputs: Iterable[PathName] = (),
        notice: Callable[[str], object] | None = None,
        apart: str = _APART,  # the advice for inputs that cannot share a file
    ) -> None:
        self._output, self._notice, self._apart = os.fspath(output), notice, apart
        refuse_overwriting(self._output, inputs)
        self._suffix = split_name(self._output)[1]
        self._is_folder = self._output.endswith(("/", os.sep)) or os.path.isdir(self._output)
        if os.path.isdir(self._output) and os.listdir(self._output):
            raise InputError(f"{self._output}: the folder is not empty")
        self._stack = ExitStack()
        self._source: Source | None = None
        self._copy: _Copy | None = None
        self._names: set[str] = set()

    def __enter__(self) -> Self:
        self._draft = self._stack.enter_context(staged(self._output))
        self._folder = self._draft.with_name(self._draft.name + ".files")
        self._stack.push(self._finish)
        return self

    def __exit__(self, *failure: Any) -> None:
        self._stack.__exit__(*failure)

    def write(self, source: Source, texts: list[bytes]) -> None:
        """Add records of ``source``. All calls for one source follow each other."""
        if source is not self._source and (texts or self._copy is None):
            self._start(source)
        if self._copy and texts:
            if not self._is_many and not self._copy.count:
                self._check_suffix(source, texts[0])
            self._copy.add(texts)
            if source.is_pipe and self._output == "-":  # the input may never end
                self._copy.send_so_far()

    @property
    def _is_many(self) -> bool:
        return self._is_folder or self._suffix in ARCHIVERS

    def _start(self, source: Source) -> None:
        self._source = source
        if _copying(source.layout).is_folder and not self._suffix and self._output != "-":
            self._is_folder |= self._copy is None
        if self._is_many:
            self._close_copy()
            self._folder.mkdir(exist_ok=True)
            self._copy = _Copy(source, self._folder / self._member_name(source), self._notice)
        elif self._copy is None or not self._copy.count:
            self._close_copy()
            self._copy = _Copy(source, self._draft, self._notice)
        elif _kind(source.layout) != _kind(self._copy.layout):
            raise InputError(
                f"{source.name} differs from {self._copy.name} in format or columns; " + self._apart
            )

    def _check_suffix(self, source: Source, first_record: bytes) -> None:
        if _copying(source.layout).is_folder:
            raise InputError(f"a copy of {source.name} is several files; {_APART}")
        named = registry.name_for_suffix(self._suffix)
        if self._suffix == split_name(source.name)[1] and _may_be_named(
            source.layout, self._suffix
        ):
            return
        if self._suffix in FOREIGN_SUFFIXES:
            raise InputError(
                f"{self._output}: graphindex does not write {self._suffix} files; "
                f"name the output *{suffix_of_copy(source)}"
            )
        is_json = {named, source.layout.format} == {"json", "jsonl"}
        if is_json or not (
            _may_be_named(source.layout, self._suffix) and fits(first_record, named)
        ):
            raise InputError(
                f"{self._output}: records are copied as written, and {source.name} is not {named}; "
                f"name the output *{suffix_of_copy(source)}"
            )

    def _member_name(self, source: Source) -> str:
        is_folder = _copying(source.layout).is_folder
        stem = re.split(r"[/\\]", source.name)[-1] if is_folder else split_name(source.name)[0]
        stem, suffix = re.sub(r"[\0-\x1f:]|^\.", "_", stem), suffix_of_copy(source).rstrip("/")
        name, number = stem + suffix, 1
        while name.casefold() in self._names:
            number += 1
            name = f"{stem}-{number}{suffix}"
        self._names.add(name.casefold())
        return name

    def _close_copy(self) -> None:
        if self._copy:
            self._copy.close()
            if self._is_many and not self._copy.count:
                self._copy.path.unlink(missing_ok=True)

    def _finish(
        self, kind: type[BaseException] | None, _: BaseException | None, __: TracebackType | None
    ) -> None:
        if kind is not None:
            if self._copy:
                self._copy.abandon()
            return
        self._close_copy()
        if not self._is_many:
            if self._copy is None:
                open_compressed(self._draft).close()
            return
        self._folder.mkdir(exist_ok=True)
        if self._is_folder:
            self._folder.rename(self._draft)
        else:
            ARCHIVERS[self._suffix](sorted(self._folder.iterdir()), self._draft)


def suffix_of_copy(source: Source) -> str:
    """How the name of a copy of a source ends, with any compression. "/" is for a folder."""
    _, suffix, compression = split_name(source.name)
    if _copying(source.layout).is_folder:
        return "/"
    if not _may_be_named(source.layout, suffix):
        suffix = ""  # the content overruled it, or the records cannot be put in such a file
    return (suffix or registry.usual_suffix(source.layout.format)) + compression


def _copying(layout: Layout) -> Copying:
    return registry.of_layout(layout).copying


def _may_be_named(layout: Layout, suffix: str) -> bool:
    """Whether a copy with that suffix would be read back as what it is."""
    named = registry.name_for_suffix(suffix)
    if named is None or named in (layout.format, *_copying(layout).kin):
        return True
    is_vague = registry.load(named).recognition.suffix is Trust.UNLESS_EVIDENCE
    return is_vague and not _copying(layout).write


def _kind(layout: Layout) -> object:
    """What two sources must share for their records to stand in one file."""
    return layout.format, _copying(layout).kind(layout)


class _Copy:
    """One file in the making."""

    def __init__(self, source: Source, path: Path, notice: Callable[[str], object] | None) -> None:
        self.name, self.layout = source.name, source.layout
        self.path, self._newline = path, source.newline
        self._copying = _copying(self.layout)
        self.count = 0
        self._is_single = self.layout.is_whole_file and not self._copying.joins_whole_files
        self._write_all = converter(self.name, self.layout, path, notice) or self._copying.write
        if self._write_all:  # it takes all records at once, so they wait in a file
            self._stream: IO[bytes] = tempfile.TemporaryFile()  # noqa: SIM115
        else:
            self._stream = open_compressed(path)
            self._put(source.mark + self.layout.header.encode())

    def add(self, texts: list[bytes]) -> None:
        if self._is_single and self.count + len(texts) > 1:
            raise InputError(f"a file like {self.name} holds one graph; {_APART}")
        if self._write_all:
            pickle.dump(texts, self._stream)
        else:
            between = self._copying.between
            self._put(between * bool(self.count) + between.join(texts))
        self.count += len(texts)

    def close(self) -> None:
        with self._stream:
            if self._write_all:
                self._write_all(self.layout, self._waiting(), self.path)
            elif self.count or self._copying.ends_when_empty:
                self._put(b"\n" if self._is_single else self._copying.end)

    def send_so_far(self) -> None:
        """Move what the file has so far to standard output."""
        if not self._write_all:
            self._stream.flush()
            send(self.path, "-")
            self._stream.seek(0)
            self._stream.truncate()

    def abandon(self) -> None:
        self._stream.close()

    def _put(self, text: bytes) -> None:
        self._stream.write(text.replace(b"\n", self._newline))

    def _waiting(self) -> Iterator[bytes]:
        end = self._stream.tell()
        self._stream.seek(0)
        while self._stream.tell() < end:
            yield from pickle.load(self._stream)
