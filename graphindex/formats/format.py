"""What a file format provides."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import IO

from graphindex.formats.base import Item, Layout, Limits, ReadOptions, Scan
from graphindex.formats.text import Text
from graphindex.model.packs import Pack


@dataclass(frozen=True)
class Format:
    """One file format. The registry knows its name, its suffixes and how its files open."""

    # Raises InputError only if the whole file is unusable.
    scan: Callable[[Text, ReadOptions], Scan]
    # Never raises for a bad record.
    parse: Callable[[Layout, list[bytes], Limits], Pack]
    # Writes a whole file for ``export``. Raises InputError for a graph that it cannot hold.
    write: Callable[[Iterable[Item], IO[bytes]], None] | None = None
    chunk_records: int = 256
    # A copy of some records is the header, their texts with ``between`` between them, and ``end``.
    between: bytes = b"\n"
    end: bytes = b"\n"
    # A record's stored text, as a person would see it.
    readable: Callable[[bytes], bytes] = bytes
