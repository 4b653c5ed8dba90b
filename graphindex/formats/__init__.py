"""Files in, records out, and back again. ``base`` says how the parts fit."""

from graphindex.formats.base import Item, Layout, Limits, Parsed, ReadOptions
from graphindex.formats.copying import CopyWriter
from graphindex.formats.exporting import export
from graphindex.formats.reading import default_name, graph_at, parse, parse_one, read, read_options
from graphindex.formats.registry import FORMAT_NAMES
from graphindex.formats.sources import Chunk, Source, open_sources

__all__ = [
    "FORMAT_NAMES",
    "Chunk",
    "CopyWriter",
    "Item",
    "Layout",
    "Limits",
    "Parsed",
    "ReadOptions",
    "Source",
    "default_name",
    "export",
    "graph_at",
    "open_sources",
    "parse",
    "parse_one",
    "read",
    "read_options",
]
