"""Cuts files and iterables into the chunks that an index still lacks."""

import os
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from hashlib import sha256
from typing import Any, NamedTuple

from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.formats import OBJECTS, ReadOptions, Source, objects
from graphindex.formats.frames import Frame
from graphindex.index.inputs import Given, given
from graphindex.index.rows import Places, ids_of, storing
from graphindex.pipeline.file_keys import OnNotice, PathName, sources_of
from graphindex.pipeline.pool import DeferredErrorIterator
from graphindex.pipeline.tasks import Keying
from graphindex.store.database import Database
from graphindex.store.inserts import Registration, SourceRow, Span, held_stamps, resume
from graphindex.store.manifest import Manifest
from graphindex.store.removal import remove_source
from graphindex.store.transaction import Transaction
from graphindex.store.values import dump_layout, escaped
from graphindex.store.versions import has_texts, make_earlier

_OBJECT_BYTES_AT_ONCE = 2**20


class Target(NamedTuple):
    """Where a chunk goes."""

    span: Span
    places: Places
    fraction_read: float | None


def object_source(name: str, token: bytes) -> SourceRow:
    """A source of objects, which only ``token`` tells from others."""
    return SourceRow(escaped(name), token, b"", dump_layout(OBJECTS))


def object_slots(source: str, span: Span, chunk: list[Given]) -> Places:
    """Where objects belong."""
    names, properties = [one.name for one in chunk], [one.properties for one in chunk]
    return Places(source, OBJECTS, ids_of(span), [None] * len(chunk), names, properties)


@dataclass
class Cutter:
    """Makes the tasks of one ingest."""

    database: Database
    scheme: Scheme
    notice: OnNotice
    manifest: Manifest
    words: tuple[str, ...] = ()  # under which the records are keyed too
    replace: bool = False  # whether stored chunks are compared with the file, not just skipped
    sources: dict[int, SourceRow] = field(default_factory=dict)  # those met so far, by id
    unchanged: set[int] = field(default_factory=set)  # those of them that were stored whole
    passed_over: list[str] = field(default_factory=list)  # files that were not read as sources
    skipped: int = 0  # rows of chunks that were stored before
    unreadable: Registration | None = None  # an unfinished source whose file proved broken

    def files(
        self, paths: list[PathName], options: ReadOptions
    ) -> Generator[tuple[Target, Keying]]:
        """The tasks of files."""
        frames = {path.name for path in paths if isinstance(path, Frame)}
        with closing(sources_of(paths, options, self.notice)) as sources:
            for source in sources:
                yield from self._source(source, options, source.name in frames)

    def _source(
        self, source: Source, options: ReadOptions, is_frame: bool
    ) -> Iterator[tuple[Target, Keying]]:
        row = file_source(source, options, is_frame)
        known = self.database.write(partial(resume, source=row))
        if self.replace and known.stored and not self._matches(source, known):
            self.database.write(partial(make_earlier, source=known, place=row.place))
            known = self.database.write(partial(resume, source=row))
            if self.notice:
                self.notice(
                    f"{source.name}: the stored rows differ from the file; storing it again"
                )
        id, _, is_new, stored = known
        self.sources[id] = row
        self.passed_over += source.skipped
        skipped = total = 0
        try:
            for chunk in source.chunks():
                span = known.span(chunk.first, len(chunk.texts))
                self.manifest.expect(span, row)
                total += span.length
                if span in stored:
                    skipped += span.length
                    continue
                places = Places(source.name, source.layout, ids_of(span), chunk.lines)
                task = storing(self.scheme, source.layout, chunk.texts, options.limits, self.words)
                yield Target(span, places, source.fraction_read()), task
        except InputError:
            # A source that is whole stays, should its file fail to be read a second time.
            self.unreadable = known if is_new or skipped < total else None
            raise
        self.skipped += skipped
        if skipped == total and not is_new:
            self.unchanged.add(id)
        if skipped and self.notice:
            outcome = "nothing added" if skipped == total else f"resumed past {skipped:,} rows"
            self.notice(
                f"{source.name}: already ingested{' in part' * (skipped < total)}; {outcome}"
            )

    def _matches(self, source: Source, known: Registration) -> bool:
        """Whether all stored chunks are the file's. Older releases did not notice a file change."""
        unseen = set(known.stored)
        with source.reopened() as again:
            for chunk in again.chunks():
                if (span := known.span(chunk.first, len(chunk.texts))) in unseen:
                    with self.database.read() as transaction:
                        if not has_texts(transaction, span, chunk.texts):
                            return False
                    unseen.remove(span)
                if not unseen:
                    break
        return not unseen

    def remove_unreadable(self) -> None:
        """Removes the part of a broken file that was stored: it would look like a shorter file."""
        if (source := self.unreadable) is None:
            return

        def work(transaction: Transaction) -> None:
            if held_stamps(transaction, [source.id]).get(source.id) == source.stamp:
                remove_source(transaction, source.id)

        self.database.write(work)
        self.manifest.forget(source.stamp)

    def objects(self, values: Iterable[Any], name: str) -> Generator[tuple[Target, Keying]]:
        """The tasks of an iterable, which is a new source each time."""
        row = object_source(name, os.urandom(32))
        known = self.database.write(partial(resume, source=row))
        self.sources[known.id] = row
        start = 0
        for chunk in chunked(map(given, values)):
            span = known.span(start, len(chunk))
            self.manifest.expect(span, row)
            task = storing(self.scheme, OBJECTS, [one.text for one in chunk], words=self.words)
            yield Target(span, object_slots(name, span, chunk), None), task
            start += len(chunk)


def file_source(source: Source, options: ReadOptions, is_frame: bool) -> SourceRow:
    """What an index knows a file or a frame by."""
    # The layout stands for the options, so a flag that changes nothing makes no new source.
    layout = dump_layout(source.layout)
    content = sha256(source.digest() + f"{layout}{options.encoding or ''}".encode()).digest()
    name = escaped(source.name)
    if is_frame:  # it has no path, so it is known by its name
        return SourceRow(name, sha256(content + name.encode()).digest(), b"", layout)
    return SourceRow(name, content, place_of(source.name), layout)


def place_of(name: str) -> bytes:
    """What a source keeps of its file's full path."""
    return sha256(os.fsencode(os.path.realpath(name))).digest()


def chunked(values: Iterator[Given]) -> Iterator[list[Given]]:
    """Objects in lists of a size to key at once."""
    chunk, size, rest = [], 0, DeferredErrorIterator(values)
    for value in rest:
        chunk.append(value)
        size += len(value.text)
        if len(chunk) == objects.FORMAT.chunk_records or size >= _OBJECT_BYTES_AT_ONCE:
            yield chunk
            chunk, size = [], 0
    if chunk:
        yield chunk
    rest.raise_error()
