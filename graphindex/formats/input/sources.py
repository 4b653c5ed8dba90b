"""From a path to its sources, and from a source to its chunks of records."""

from __future__ import annotations

import hashlib
import os
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from io import BytesIO
from itertools import accumulate
from typing import IO

from graphindex.errors import InputError
from graphindex.formats import registry
from graphindex.formats.base import ReadOptions, Records
from graphindex.formats.compression import BLOCK_BYTES, unpacking
from graphindex.formats.format import FromBytes
from graphindex.formats.frames import Frame, is_frame
from graphindex.formats.headings import name_hint
from graphindex.formats.input.detection import scan_text
from graphindex.formats.input.files import File, naming
from graphindex.formats.input.finder import Finder
from graphindex.formats.input.revision import pinned

CHUNK_BYTES = 1 << 20


@dataclass(frozen=True)
class Chunk:
    """The unit of work: consecutive records of one source."""

    index: int
    first: int  # how many records stand before it
    texts: list[bytes]
    lines: Sequence[int]

    @property
    def positions(self) -> range:
        """Each record's place in its source, from 1."""
        return range(self.first + 1, self.first + 1 + len(self.texts))


class Source:
    """One opened file. It can be read once, until ``open_sources`` moves on."""

    def __init__(self, file: File, stream: IO[bytes], options: ReadOptions) -> None:
        self.name = file.name
        self.skipped: list[str] = []  # the first source of a path names what else was passed over
        self._file, self._stream, self._options = file, stream, options
        self.is_pipe = file.pipe is not None
        self._size = (
            stream.seek(0, os.SEEK_END) if file.size is None and not file.pipe else file.size
        )
        stream.seek(0)
        self.newline, self.mark = b"\n", b""
        self.notices: list[str] = []
        if file.format and isinstance(file.format.scan, FromBytes):
            scan = file.format.scan.scan(stream, options)
        else:
            text = file.text(stream, options)
            scan = pinned(self.name, scan_text(text, options, file.format), options)
            self.newline, self.mark = text.newline or b"\n", text.mark
            self.notices = text.notices  # one about the encoding may join them on the way
        self.layout = replace(scan.layout, simple=options.simple)
        self.notices += [*scan.notices, *name_hint(self.layout)]
        self._records = scan.records

    def digest(self) -> bytes:
        """SHA-256 of the bytes that ``chunks`` reads. For a pipe, ask before ``chunks``."""
        digest = hashlib.sha256()
        with naming(self.name), unpacking(), self._file.open() as stream:
            while block := stream.read(BLOCK_BYTES):
                digest.update(block)
        return digest.digest()

    def reopened(self) -> AbstractContextManager[Source]:
        """The same source, to be read from its start."""
        return _opened(self._file, self._options)

    def fraction_read(self) -> float:
        """How much of the file has been read, from 0 to 1; of a pipe that has not ended, 0."""
        size = self._file.pipe.size if self._file.pipe else self._size
        if self._stream.closed or size == 0:
            return 1.0
        return min(self._stream.tell() / size, 1.0) if size else 0.0

    def chunks(self) -> Iterator[Chunk]:
        """The records, cut at places that depend on nothing but the records."""
        most = registry.load(self.layout.format).chunk_records
        first = 0
        if self._file.pipe:
            self._file.pipe.stop_keeping()
        with naming(self.name):
            for index, records in enumerate(_regrouped(self._records, most)):
                yield Chunk(index, first, records.texts, records.lines)
                first += len(records.texts)


def open_sources(path: str | os.PathLike[str], options: ReadOptions) -> Iterator[Source]:
    """The sources in a file, folder, archive or frame, or on standard input (``-``)."""
    path = Frame(path) if is_frame(path) else path
    name = os.fspath(path)
    if options.format:
        registry.load(options.format)
    with ExitStack() as stack:
        finder = Finder(options, stack)
        with naming(name):
            files = [_of_frame(path)] if isinstance(path, Frame) else finder.in_path(name)
        skipped = [f"skipped {file}: {cause}" for file, cause in finder.skipped.items()]
        if not files:
            causes = "".join(f"; {notice}" for notice in skipped[:3])
            raise InputError(f"{name}: holds nothing that graphindex reads{causes}")
        for file in files:
            with _opened(file, options) as source:
                if file is files[0]:
                    source.notices += skipped
                    source.skipped = list(finder.skipped)
                yield source


def _of_frame(frame: Frame) -> File:
    return File(frame.name, partial(BytesIO, frame.parquet()), format=registry.load("parquet"))


@contextmanager
def _opened(file: File, options: ReadOptions) -> Iterator[Source]:
    with ExitStack() as stack:
        with naming(file.name), unpacking():
            source = Source(file, stack.enter_context(file.open()), options)
        yield source


def _regrouped(batches: Iterator[Records], most: int) -> Iterator[Records]:
    """Groups of ``most`` records, or as many as fit in CHUNK_BYTES, and at least one."""
    texts: list[bytes] = []
    lines: Sequence[int] = ()
    for batch in batches:
        texts += batch.texts
        lines = _joined(lines, batch.lines)
        start = 0
        while group := texts[start : start + most]:
            if sum(map(len, group)) > CHUNK_BYTES:
                del group[bisect_right(list(accumulate(map(len, group))), CHUNK_BYTES) or 1 :]
            elif len(group) < most:
                break
            yield Records(group, lines[start : start + len(group)])
            start += len(group)
        texts, lines = texts[start:], lines[start:]
    if texts:
        yield Records(texts, lines)


def _joined(first: Sequence[int], second: Sequence[int]) -> Sequence[int]:
    if isinstance(first, range) and isinstance(second, range) and first.stop == second.start:
        return range(first.start, second.stop)
    return [*first, *second] if first else second
