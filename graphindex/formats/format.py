"""What a file format provides: how it is recognized, cut, parsed, copied and written."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from pathlib import Path
from typing import IO, NamedTuple

from graphindex.formats.base import Item, Layout, Limits, ReadOptions, Scan
from graphindex.formats.text import Text
from graphindex.model.packs import Pack


class Evidence(IntEnum):
    """How strongly a file's lines indicate a format that has no fixed start."""

    NONE = 0
    POSSIBLE = auto()  # nothing contradicts it
    LIKELY = auto()  # many lines have its shape
    WELL_FORMED = auto()  # they pass a check that other text seldom does
    COMPLETE = auto()  # every line agrees
    HEADED = auto()  # a header names the columns
    DECLARED = auto()  # the header or the user names a column of structures


class Trust(Enum):
    """How far a format's suffix decides that a file has that format."""

    FULL = auto()
    UNLESS_OPENING = auto()  # another format's opening words overrule it
    UNLESS_EVIDENCE = auto()  # so does better evidence for another format
    DELIMITER = auto()  # only that it is a table, of molecules or edges; --format says no more


@dataclass(frozen=True)
class Recognition:
    """How a format's files are recognized, beyond the signs that the registry lists."""

    suffix: Trust = Trust.FULL
    evidence: Callable[[Text, ReadOptions], Evidence] = lambda text, options: Evidence.NONE
    in_tables: bool = False  # whether a CSV file or a sheet can hold it
    if_passed_over: str = ""  # a notice, for when there was better evidence for another format
    was_fallback: bool = False  # an earlier release took files of other formats for this one
    # Raises UnknownFormatError if there is evidence that the file is something else.
    check_guess: Callable[[Text, ReadOptions], None] = lambda text, options: None
    # Raises UnknownFormatError for a file in a folder that has the syntax but holds no graphs.
    check_member: Callable[[Text], None] = lambda text: None


class Cells(NamedTuple):
    """A table's cells, for conversion to another table format."""

    above: list[list[str]]  # its titles and its header, as written
    names: list[str]  # of its columns; none if the rows would be read otherwise without ``above``
    rows: Iterator[list[str]]


@dataclass(frozen=True)
class Copying:
    """How chosen records become a file again: the header, their texts, and ``end``."""

    between: bytes = b"\n"
    end: bytes = b"\n"
    ends_when_empty: bool = False  # ``end`` closes what the header opens
    joins_whole_files: bool = False  # files of one graph each can be joined into a collection
    # What two sources must share for their records to stand in one file.
    kind: Callable[[Layout], object] = lambda layout: None
    kin: tuple[str, ...] = ()  # other formats, whose suffixes a copy may have
    # In place of the above, for a copy that is no plain text. It makes the file at that path.
    write: Callable[[Layout, Iterator[bytes], Path], None] | None = None
    is_folder: bool = False  # ``write`` makes several files, whose names start with the path's
    # A table goes into another kind of table by way of its cells.
    to_cells: Callable[[Layout, Iterator[bytes]], Cells] | None = None
    from_cells: Callable[[Cells, IO[bytes]], None] | None = None
    is_binary_table: bool = False  # then records go to and from its kin only that way


class FromBytes(NamedTuple):
    """The ``scan`` of a format that wants a file's bytes, unpacked but not decoded."""

    scan: Callable[[IO[bytes], ReadOptions], Scan]


@dataclass(frozen=True)
class Format:
    """One file format. The registry holds its name and the signs by which it is loaded."""

    # Raises InputError only if the whole file is unusable.
    scan: Callable[[Text, ReadOptions], Scan] | FromBytes
    # Never raises for a bad record.
    parse: Callable[[Layout, list[bytes], Limits], Pack]
    # Writes a whole file for ``export``. Raises InputError for a graph that it cannot hold.
    write: Callable[[Iterable[Item], IO[bytes]], None] | None = None
    chunk_records: int = 256
    recognition: Recognition = Recognition()
    copying: Copying = Copying()
    kinds: tuple[str, ...] = ("graph",)  # the kinds of structure that it can hold
    has_rows_and_columns: bool = False  # whether --bipartite applies
    # A record's stored text, as a person would see it.
    readable: Callable[[bytes], bytes] = bytes
    # Whether an earlier release can have read a record's text as another graph.
    was_misread: Callable[[bytes], bool] = lambda text: False
