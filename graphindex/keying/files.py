"""Keys of files, chunk by chunk and in order."""

import os
import re
from collections import Counter
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from graphindex import canon, formats
from graphindex.formats import Chunk, ReadOptions, Source
from graphindex.keying.pool import Workforce
from graphindex.keying.tasks import Keying, Outcome, reader_of
from graphindex.results import OnProgress, Progress

PathName = str | os.PathLike[str]
OnNotice = Callable[[str], object] | None

_MOST_REPEATS = 5  # of one notice, as a folder may hold thousands of like files
# After a dot, a SMILES has no lower-case letters but those of aromatic atoms.
_FILE_NAME = re.compile(r"\.(?:[a-z\d]*[ad-mqrt-z][a-z\d]*|s6)$|^[./~]")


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

    def place(self, index: int) -> str:
        """A record's file and line."""
        return f"{self.source.name}:{self.chunk.lines[index]}"


def is_path(value: Any) -> bool:
    """Whether something that may be a SMILES names a file, be it a missing one.

    >>> [is_path(text) for text in ("missing.smi", "-", "[Na+].[Cl-]", "O.c1ccccc1")]
    [True, True, False, False]
    """
    if isinstance(value, str):
        return value == "-" or os.path.exists(value) or bool(_FILE_NAME.search(value))
    return isinstance(value, os.PathLike)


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

    def chunks(
        self,
        paths: Iterable[PathName],
        keep_properties: Callable[[dict[str, Any]], Any] | None = None,
    ) -> Generator[KeyedChunk]:
        """The files' chunks with their keys. Closing the generator ends its workers."""

        def task(source: Source, chunk: Chunk) -> Keying:
            read = reader_of(source.layout, self.options.limits)
            return Keying(self.scheme, read, chunk.texts, self.words, False, keep_properties)

        done = 0
        with closing(sources_of(paths, self.options, self.notice)) as sources:
            tasks = (
                ((source, chunk, source.fraction_read()), task(source, chunk))
                for source in sources
                for chunk in source.chunks()
            )
            with closing(self.workforce.run(tasks)) as results:
                for tag, outcome in results:
                    keyed = KeyedChunk(*tag, outcome)
                    done += len(keyed.keys)
                    self._tell(keyed, done)
                    yield keyed

    def _tell(self, keyed: KeyedChunk, done: int) -> None:
        if self.notice:
            for index, cause in keyed.errors.items():
                self.notice(f"{keyed.place(index)}: {cause}")
        if self.progress:
            self.progress(Progress(keyed.source.name, done, keyed.fraction_read))
