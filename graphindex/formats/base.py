"""What the formats take and give.

Reading has two halves. *Scanning* runs once over a file, in the driver: it settles a Layout and
cuts the file into records' texts. *Parsing* turns texts into graphs and needs only the Layout, so
it can run in a worker, or years later on the texts that an index stored.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any

from graphindex.chem import Conventions
from graphindex.errors import InputError
from graphindex.model.graph import Graph
from graphindex.model.numbering import MAX_VERTICES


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


# For an object, and for a stored record, which passed the limits that were set when it came.
NO_LIMITS = Limits(*[2**62] * len(fields(Limits)))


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
    header: bool | None = None  # whether the first row is a header or a line of counts
    bipartite: bool = False  # the rows and the columns are different vertices
    atom_maps: bool = False  # these two are as in ``chem.Conventions``
    chiral_flag: bool = False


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

    @property
    def conventions(self) -> Conventions:
        """How its molecules and reactions are read."""
        return Conventions(*(name in self.settings for name in Conventions._fields))

    def with_conventions(self, options: ReadOptions) -> Layout:
        """The layout under those options. One that is off leaves the stored layout as it was."""
        chosen = Conventions(options.atom_maps, options.chiral_flag).chosen
        return replace(self, settings=self.settings | dict.fromkeys(chosen, True))

    @property
    def is_file(self) -> bool:
        """Whether the records came from a file, not as Python objects."""
        return self.format != OBJECTS.format


OBJECTS = Layout("objects")
# A setting that ``migrate`` gives to a record that turned out to hold this many graphs.
SEVERAL_GRAPHS = "several_graphs"
INGEST_AGAIN = "ingest it again with --replace"  # how the cause of its rejection ends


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


@dataclass(frozen=True)
class Item:
    """One record of a file."""

    name: str
    graph: Graph
    properties: dict[str, Any]


def shown(value: Any) -> str:
    """A piece of a file as a message quotes it: short, and without control characters."""
    text = repr(value.decode(errors="replace") if isinstance(value, bytes) else value)
    return text if len(text) <= 60 else text[:57] + "..."
