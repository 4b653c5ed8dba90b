"""Keys without an index: of files, chunk by chunk and in order, and of a column of values."""

import os
import re
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any

from graphindex import canon, formats
from graphindex.errors import InputError
from graphindex.formats import Chunk, ReadOptions, Source
from graphindex.formats.molecules import parse_structure
from graphindex.graph import Graph
from graphindex.ingest import objects
from graphindex.ingest.keying import Keying, Outcome, with_default_names
from graphindex.ingest.pool import Workforce

PathName = str | os.PathLike[str]
OnNotice = Callable[[str], object] | None

OBJECTS_AT_ONCE = 4096
_MOST_REPEATS = 5  # of one notice, as a folder may hold thousands of like files
# After a dot, a SMILES has no lower-case letters but those of aromatic atoms.
_FILE_NAME = re.compile(r"\.(?:[a-z\d]*[ad-mqrt-z][a-z\d]*|s6)$|^[./~]")
_BARE_SMILES = re.compile(r"(?!InChI=)[!-~]+").fullmatch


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
        first = self.chunk.first + 1
        positions = range(first, first + len(self.keys))
        source = self.source
        return with_default_names(self.outcome.names, source.name, source.layout, positions)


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


def key_files(
    paths: Iterable[PathName],
    options: ReadOptions,
    ignore: str | Iterable[str] = (),
    jobs: int | None = None,
    timeout: float | None = None,
    notice: OnNotice = None,
) -> Generator[KeyedChunk]:
    """The files' chunks with their keys, in order. Closing the generator ends its workers."""
    words = canon.ignore_words(ignore)
    with closing(sources_of(paths, options, notice)) as sources:
        tasks = (
            (
                (source, chunk, source.fraction_read()),
                Keying(canon.SCHEME, source.layout, chunk.texts, options.limits, words),
            )
            for source in sources
            for chunk in source.chunks()
        )
        with closing(Workforce(jobs, timeout).run(tasks)) as results:
            for tag, outcome in results:
                yield KeyedChunk(*tag, outcome)


def batches(values: Iterable[Any]) -> Iterator[list[Any]]:
    """A column or other iterable, in lists."""
    if isinstance(values, str | bytes) or hasattr(values, "columns"):
        raise InputError(f"expected a list or a column, not one {type(values).__name__}")
    if not isinstance(values, Iterable):
        raise InputError(f"expected a list or a column, not {type(values).__name__}")
    rest = iter(values)
    return iter(lambda: list(islice(rest, OBJECTS_AT_ONCE)), [])


def key_values(scheme: canon.Scheme, values: list[Any], words: tuple[str, ...]) -> Outcome:
    """The keys of Graphs and SMILES, made in this process."""
    graphs = {index: value for index, value in enumerate(values) if isinstance(value, Graph)}
    texts = [objects.text_of(None if isinstance(value, Graph) else value) for value in values]
    outcome = Keying(scheme, None, texts, ignore=words).run()
    for index, graph in graphs.items():  # as they are, which is quicker than through a text
        try:
            outcome.keys[index] = scheme.form(graph, words).key
            del outcome.errors[index]
        except InputError as error:
            outcome.errors[index] = str(error)
    return outcome


def _cell(value: Any) -> Any:
    """A table's cell, read as in a CSV file: a name after a SMILES could be half of a remark."""
    try:
        if isinstance(value, str):
            return value if _BARE_SMILES(value) else parse_structure(value.strip())
        return Graph.from_rdkit(value) if hasattr(value, "GetNumAtoms") else value
    except InputError:
        return None


def keys(column: Iterable[Any], ignore: str | Iterable[str] = ()) -> list[str | None]:
    """A key for each SMILES, InChI, RDKit Mol or Graph; None for a missing or unreadable row.

    >>> ethanol, again, bad, missing = keys(["CCO", "OCC", "C(", None])
    >>> ethanol == again, bad, missing
    (True, None, None)
    """
    words = canon.ignore_words(ignore)
    return [
        key and key.hex()
        for values in batches(column)
        for key in key_values(canon.SCHEME, list(map(_cell, values)), words).keys
    ]
