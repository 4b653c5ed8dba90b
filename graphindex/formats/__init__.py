"""Files in, records out, and back again. ``base`` says how the parts fit."""

from graphindex.formats.base import NO_LIMITS, OBJECTS, Item, Layout, Limits, ReadOptions
from graphindex.formats.input.revision import current_layout, may_be_misread
from graphindex.formats.input.sources import Chunk, Source, open_sources
from graphindex.formats.parsing import default_names, parse, parse_one, read, read_options, readable
from graphindex.formats.registry import FORMAT_NAMES
from graphindex.formats.writing.copies import CopyWriter
from graphindex.formats.writing.exporting import export

__all__ = [
    "FORMAT_NAMES",
    "NO_LIMITS",
    "OBJECTS",
    "Chunk",
    "CopyWriter",
    "Item",
    "Layout",
    "Limits",
    "ReadOptions",
    "Source",
    "current_layout",
    "default_names",
    "export",
    "may_be_misread",
    "open_sources",
    "parse",
    "parse_one",
    "read",
    "read_options",
    "readable",
]
