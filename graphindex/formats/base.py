"""What every file format provides.

Reading has two halves. *Scanning* runs once over a file, in the driver: it settles a Layout and
cuts the file into records' texts. *Parsing* turns texts into graphs and needs only the Layout, so
it can run in a worker, or years later on the texts that an index stored.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, BinaryIO

from graphindex.graph import Graph
from graphindex.packed import PackedGraphs


@dataclass(frozen=True)
class Limits:
    """Past one of these an input is refused, before memory is spent on it."""

    vertices: int = 100_000_000
    edges: int = 1_000_000_000
    record_bytes: int = 2**32
    nesting: int = 100
    decompressed_bytes: int = 2**40


@dataclass(frozen=True)
class ReadOptions:
    """What the user said about a file. None leaves a choice to the file's name and content."""

    format: str | None = None
    simple: bool = False
    directed: bool | None = None
    vertex_label: tuple[str, ...] | None = None  # attribute names; () for no labels
    edge_label: tuple[str, ...] | None = None
    smiles_column: str | None = None
    name_column: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    limits: Limits = Limits()


@dataclass(frozen=True)
class Layout:
    """All that it takes to parse one record's text, or to write it back. An index stores it."""

    format: str
    settings: dict[str, Any] = field(default_factory=dict)  # JSON: columns, label attributes...
    simple: bool = False  # applied after the format's own parser
    header: str = ""  # what stands before the first record


@dataclass(frozen=True)
class Records:
    """Consecutive records of one file."""

    texts: list[bytes]  # as written, but in UTF-8 with LF line ends, and without the last one
    lines: Sequence[int]  # where each starts, from 1


@dataclass(frozen=True)
class Scan:
    """A file, opened."""

    layout: Layout
    records: Iterator[Records]  # in batches of any size
    notices: Sequence[str] = ()  # for stderr: what was taken as direction, labels or columns


@dataclass
class Parsed:
    """The outcome for each text: a graph in ``packed``, one in ``graphs``, or an error."""

    names: list[str]  # "" where the record has none
    packed: PackedGraphs | None = None
    graphs: dict[int, Graph] = field(default_factory=dict)
    errors: dict[int, str] = field(default_factory=dict)  # the cause, on one line
    properties: list[dict[str, Any]] | None = None  # None if no record has any


@dataclass(frozen=True)
class Item:
    """One record of a file."""

    name: str
    graph: Graph
    properties: dict[str, Any]


@dataclass(frozen=True)
class Format:
    """One file format. Its module calls it ``FORMAT``."""

    name: str
    suffixes: tuple[str, ...]
    # Whether a file that opens with these bytes (UTF-8, LF) is of this format.
    recognizes: Callable[[bytes], bool]
    # Reads a stream that is already decompressed, in UTF-8 with LF line ends. Raises InputError
    # only if the whole file is unusable.
    scan: Callable[[BinaryIO, ReadOptions], Scan]
    # Never raises for a bad record.
    parse: Callable[[Layout, list[bytes], Limits], Parsed]
    # Writes a whole file for ``export``. Raises InputError for a graph that it cannot hold.
    write: Callable[[Iterable[Item], BinaryIO], None] | None = None
