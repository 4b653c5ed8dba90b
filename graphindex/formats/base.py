"""What every file format provides.

Reading has two halves. *Scanning* runs once over a file, in the driver: it settles a Layout and
cuts the file into records' texts. *Parsing* turns texts into graphs and needs only the Layout, so
it can run in a worker, or years later on the texts that an index stored.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import IO, TYPE_CHECKING, Any

from graphindex.errors import InputError
from graphindex.graph import Graph
from graphindex.numbering import MAX_VERTICES
from graphindex.packed import PackedGraphs

if TYPE_CHECKING:
    from graphindex.formats.text import Text


class UnknownFormatError(InputError):
    """A file holds nothing that we read. In a folder or an archive it is skipped."""


@dataclass(frozen=True)
class Limits:
    """Past one of these an input is refused, before memory is spent on it."""

    vertices: int = 100_000_000
    isolated_vertices: int = 10_000_000  # a header can declare these without writing them
    edges: int = 200_000_000
    record_bytes: int = 1_000_000_000
    nesting: int = 100
    decompressed_bytes: int = 10**12
    expansion: int = 500  # bytes after decompression for each one before

    def check(self, name: str, amount: int, what: str) -> None:
        """Refuse an ``amount`` that is past the limit ``name``. ``what`` has a ``{}`` for it."""
        if amount > (limit := getattr(self, name)):
            raise InputError(
                f"{what.format(f'{amount:,}')}, past the limit of {limit:,}; "
                f"raise it with --limit {name.replace('_', '-')}=N"
            )

    def check_graph(self, vertices: int, edges: int) -> None:
        """Refuse a graph of this size."""
        self.check("vertices", vertices, "the graph has {} vertices")
        self.check("edges", edges, "the graph has {} edges")
        self.check("isolated_vertices", vertices - 2 * edges, "{} or more vertices are isolated")
        if vertices > MAX_VERTICES:
            raise InputError(f"no graph can have more than {MAX_VERTICES:,} vertices")

    def check_nesting(self, depth: int) -> None:
        """Refuse brackets or elements nested this deep."""
        self.check("nesting", depth, "the text is nested {} deep")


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

    @property
    def is_whole_file(self) -> bool:
        """Whether the file is one graph, not a collection."""
        return bool(self.settings.get("whole_file"))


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
    smiles: list[str] | None = None  # what ``packed`` was made from, if it holds molecules

    def attempt(self, index: int, make: Callable[..., Graph], *arguments: Any) -> None:
        """Keep the graph that ``make`` returns for this text, or the cause of its failure."""
        try:
            self.graphs[index] = make(*arguments)
        except InputError as error:
            self.errors[index] = " ".join(str(error).split())
        except RecursionError:
            self.errors[index] = "the text is nested too deeply to be read"


@dataclass(frozen=True)
class Item:
    """One record of a file."""

    name: str
    graph: Graph
    properties: dict[str, Any]


@dataclass(frozen=True)
class Format:
    """One file format. The registry knows its name, its suffixes and how its files open."""

    # Raises InputError only if the whole file is unusable.
    scan: Callable[[Text, ReadOptions], Scan]
    # Never raises for a bad record.
    parse: Callable[[Layout, list[bytes], Limits], Parsed]
    # Writes a whole file for ``export``. Raises InputError for a graph that it cannot hold.
    write: Callable[[Iterable[Item], IO[bytes]], None] | None = None
    chunk_records: int = 256
    # A copy of some records is the header, their texts with ``between`` between them, and ``end``.
    between: bytes = b"\n"
    end: bytes = b"\n"


def shown(value: Any) -> str:
    """A piece of a file as a message quotes it: short, and without control characters."""
    text = repr(value.decode(errors="replace") if isinstance(value, bytes) else value)
    return text if len(text) <= 60 else text[:57] + "..."
