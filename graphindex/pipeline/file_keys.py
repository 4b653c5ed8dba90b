"""Keys of files, chunk by chunk and in order."""

import os
import re
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count, islice, repeat
from typing import Any

from graphindex import canon, formats
from graphindex.errors import InputError
from graphindex.formats import Chunk, Item, Layout, ReadOptions, Source
from graphindex.formats.frames import FRAME_NAME, Frame, is_frame
from graphindex.formats.values import format_of
from graphindex.model.packs import Pack
from graphindex.pipeline.pool import Workforce
from graphindex.pipeline.tasks import Keying, Outcome, reader_of
from graphindex.results import KeyedRecord, OnProgress, Progress

PathName = str | os.PathLike[str]
OnNotice = Callable[[str], object] | None

_MOST_REPEATS = 5  # of one notice, as a folder may hold thousands of like files
# After a dot, a SMILES has no lower-case letters but those of aromatic atoms.
_FILE_NAME = re.compile(r"\.(?:[a-z\d]*[ad-mqrt-z][a-z\d]*|s6)$|^[./~]")


@dataclass(frozen=True)
class File:
    """A name that is no SMILES. Unlike a Path it stays as typed, and "" is not this folder."""

    name: str

    def __fspath__(self) -> str:
        return self.name


@dataclass(frozen=True)
class KeyedChunk:
    """A chunk with its keys. Its source may be closed by now, but still has its attributes."""

    source: Source
    chunk: Chunk
    fraction_read: float  # of the source, after this chunk
    outcome: Outcome

    @property
    def keys(self) -> list[bytes | None]:
        """32 bytes for each record, or None where it has an error."""
        return self.outcome.keys

    @property
    def errors(self) -> dict[int, str]:
        """The causes, by index in the chunk."""
        return dict(sorted(self.outcome.errors.items()))

    @cached_property
    def names(self) -> list[str]:
        """The names that an index would give the records."""
        source, positions = self.source, self.chunk.positions
        return formats.default_names(self.outcome.names, source.name, source.layout, positions)

    def records(self) -> Iterator[KeyedRecord]:
        """Each record's key, name and place."""
        for key, name, line in zip(self.keys, self.names, self.chunk.lines, strict=True):
            yield KeyedRecord(key.hex() if key else None, name, self.source.name, line)

    def place(self, index: int) -> str:
        """A record's file and line."""
        if self.source.layout.is_whole_file:
            return self.source.name
        return f"{self.source.name}:{self.chunk.lines[index]}"


def is_path(value: Any) -> bool:
    """Whether something that may be a SMILES names a file, be it a missing one.

    >>> [is_path(text) for text in ("missing.smi", "-", "[Na+].[Cl-]", "O.c1ccccc1")]
    [True, True, False, False]
    """
    if isinstance(value, str):
        return (
            value == "-"
            or os.path.exists(value)
            or bool(_FILE_NAME.search(value) and not format_of(value))
        )
    return isinstance(value, os.PathLike)


def as_paths(files: Any) -> list[PathName]:
    """One path or frame, or several, as a list. Frames are numbered if there are several."""
    given = [files] if isinstance(files, str | os.PathLike) or is_frame(files) else list(files)
    numbers = count(1) if sum(map(is_frame, given)) > 1 else repeat("")
    return [
        Frame(one, f"{FRAME_NAME} {next(numbers)}".strip()) if is_frame(one) else one
        for one in given
    ]


def only_record(path: PathName, options: ReadOptions, notice: OnNotice) -> Item:
    """The record of a file that must hold exactly one."""
    with closing(sources_of([path], options, notice)) as sources:
        texts = ((one, text) for one in sources for chunk in one.chunks() for text in chunk.texts)
        found = list(islice(texts, 2))
    try:
        if len(found) != 1:
            raise InputError(f"this takes one record, and it has {'several' if found else 0}")
        source, text = found[0]
        item = formats.parse_one(source.layout, text, options.limits)
    except InputError as error:
        raise InputError(f"{os.fspath(path)}: {error}") from None
    [name] = formats.default_names([item.name], source.name, source.layout, [1])
    return replace(item, name=name)


def sources_of(
    paths: Iterable[PathName], options: ReadOptions, notice: OnNotice
) -> Generator[Source]:
    """The sources of all paths. Their notices are passed on, also those that arise in reading."""
    times_told: Counter[str] = Counter()

    def tell(source: Source, start: int) -> int:
        for text in source.notices[start:]:
            times_told[text] += 1
            if notice and times_told[text] <= _MOST_REPEATS:
                notice(f"{source.name}: {text}")
        return len(source.notices)

    for path in paths:
        for source in formats.open_sources(path, options):
            told = tell(source, 0)
            yield source
            tell(source, told)
    for text, times in times_told.items():
        if notice and times > _MOST_REPEATS:
            notice(f"and {times - _MOST_REPEATS:,} more: {text}")


@dataclass(frozen=True)
class FileKeyer:
    """Keys files without storing them."""

    scheme: canon.Scheme
    options: ReadOptions = field(default_factory=ReadOptions)
    words: tuple[str, ...] = ()
    workforce: Workforce = field(default_factory=Workforce)
    progress: OnProgress = None
    notice: OnNotice = None  # is told each rejected row, and how each file was read

    @staticmethod
    def of(
        ignore: str | Iterable[str],
        scheme: str | None,
        jobs: int | None,
        timeout: float | None,
        progress: OnProgress,
        notice: OnNotice,
        options: dict[str, Any],
    ) -> "FileKeyer":
        """From the arguments that the public functions on files share."""
        return FileKeyer(
            canon.scheme_named(scheme),
            formats.read_options(**options),
            canon.ignore_words(ignore),
            Workforce(jobs, timeout),
            progress,
            notice,
        )

    def chunks(
        self,
        paths: Iterable[PathName],
        keep_properties: Callable[[dict[str, Any]], Any] | None = None,
        derive: Callable[[canon.Scheme, Pack], list[Any]] | None = None,
        adapt: Callable[[Keying, Layout], Keying] = lambda task, layout: task,
    ) -> Generator[KeyedChunk]:
        """The files' chunks with their keys. Closing the generator ends its workers.

        ``adapt`` may change each task to suit its source. It raises at the end if there were rows
        and all were rejected.
        """

        def task(source: Source, chunk: Chunk) -> Keying:
            read = reader_of(source.layout, self.options.limits)
            return Keying(
                self.scheme, read, chunk.texts, self.words, False, keep_properties, derive=derive
            )

        done = rejected = 0
        with closing(sources_of(paths, self.options, self.notice)) as sources:
            tasks = (
                ((source, chunk, source.fraction_read()), adapt(task(source, chunk), source.layout))
                for source in sources
                for chunk in source.chunks()
            )
            with closing(self.workforce.run(tasks)) as results:
                for tag, outcome in results:
                    keyed = KeyedChunk(*tag, outcome)
                    done, rejected = done + len(keyed.keys), rejected + len(outcome.errors)
                    self._tell(keyed, done)
                    yield keyed
        if rejected and rejected == done:
            raise InputError("no record could be read")

    def _tell(self, keyed: KeyedChunk, done: int) -> None:
        if self.notice:
            for index, cause in keyed.errors.items():
                self.notice(f"{keyed.place(index)}: {cause}")
        if self.progress:
            self.progress(Progress(keyed.source.name, done, keyed.fraction_read))
