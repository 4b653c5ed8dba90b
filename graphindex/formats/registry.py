"""Which formats there are, and which one a file has. A format's module loads on first use."""

from __future__ import annotations

import re
from importlib import import_module
from typing import NamedTuple

from graphindex.errors import InputError
from graphindex.formats.base import Format, ReadOptions, UnknownFormatError
from graphindex.formats.text import SAMPLE_BYTES, Text


class _Entry(NamedTuple):
    place: str  # module.NAME
    suffixes: str = ""  # the first is the usual one
    opening: bytes | None = None  # a pattern that only this format's files start with


_REGISTRY = {
    "smiles": _Entry("smiles.FORMAT", ".smi .smiles .cxsmiles .cxsmi .ism .can"),
    "inchi": _Entry("smiles.INCHI", ".inchi"),
    "csv": _Entry("table.FORMAT", ".csv"),
    "tsv": _Entry("table.TSV", ".tsv .tab"),
    "excel": _Entry("table.EXCEL", ".xlsx .xlsm"),
    "sdf": _Entry("sdf.FORMAT", ".sdf .sd .mol .mdl", rb"(?:.*\n){0,8}[ \d]{6}.*[Vv][23]000\s*\n"),
    "graph6": _Entry("graph6.FORMAT", ".g6 .graph6", rb"\s*>>(?:graph6|sparse6|digraph6)<<"),
    "sparse6": _Entry("graph6.RELATIVES", ".s6 .sparse6"),
    "digraph6": _Entry("graph6.RELATIVES", ".d6 .digraph6"),
    "dimacs": _Entry(
        "dimacs.FORMAT", ".dimacs .col .clq .bliss", rb"(?:\s|c.*)*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d"
    ),
    "edgelist": _Entry("edge_list.FORMAT", ".edges .edgelist .el .ncol"),
    "mtx": _Entry("matrix_market.FORMAT", ".mtx", rb"(?i)\s*%%?MatrixMarket"),
    "graphml": _Entry("graphml.FORMAT", ".graphml", rb"(?s)\s*(?=<).*?<(?:\w+:)?graphml\b"),
    "gml": _Entry(
        "gml.FORMAT", ".gml", rb'(?:\s|#.*|(?!graph\b)\w++[ \t]+(?:"[^"]*"|[\d.]+))*+graph\s*\['
    ),
    "pajek": _Entry("pajek.FORMAT", ".net .pajek", rb"(?i)(?:\s|%.*)*+\*(?:network|vertices)\b"),
    "jsonl": _Entry("node_link.LINES", ".jsonl .ndjson"),
    "json": _Entry("node_link.FORMAT", ".json", rb'\s*(?:\[\s*)?\{\s*"'),
    "gspan": _Entry("gspan.FORMAT", ".gspan .lg", rb"(?:\s|#.*)*+t[ \t]+#"),
    "tu": _Entry("tu.FORMAT"),
}

FORMAT_NAMES = tuple(_REGISTRY)
_TABLES = ("csv", "tsv", "excel")  # of molecules or of edges


def format_name(word: str) -> str:
    """The format that a user means, by its name or one of its suffixes."""
    name = word.lower() if word.lower() in _REGISTRY else name_for_suffix(f".{word.lower()}")
    if name is None:
        raise InputError(f"there is no format {word!r}; --format takes {', '.join(FORMAT_NAMES)}")
    return name


def load(name: str) -> Format:
    """The format of that name."""
    module, attribute = _REGISTRY[format_name(name)].place.split(".")
    found: Format = getattr(import_module(f"graphindex.formats.{module}"), attribute)
    return found


def name_for_suffix(suffix: str) -> str | None:
    """The format whose files have that suffix."""
    return next((n for n, entry in _REGISTRY.items() if suffix in entry.suffixes.split()), None)


def usual_suffix(name: str) -> str:
    """What a new file of this format is called."""
    return _REGISTRY[name].suffixes.partition(" ")[0]


def stated_format(text: Text, options: ReadOptions) -> str:
    """The format that the user names, else the file's suffix; empty if neither does."""
    return format_name(options.format) if options.format else name_for_suffix(text.suffix) or ""


def detect(text: Text, options: ReadOptions) -> str:
    """The stated format, unless that is a vague one and the content shows better."""
    stated = stated_format(text, options)
    if stated not in ("", *_TABLES) and (options.format or stated not in ("smiles", "edgelist")):
        return stated
    sample = text.head[:SAMPLE_BYTES]
    for name, entry in _REGISTRY.items():
        if entry.opening and not options.format and (found := re.match(entry.opening, sample)):
            is_in_a_cell = stated in _TABLES and found[0].count(b'"') % 2  # as a molfile may be
            if not is_in_a_cell or name != "sdf":
                return name
    if len(re.findall(rb"[\0-\x08\x0e-\x19]", sample[:2000])) > 4 + len(sample[:2000]) // 50:
        raise UnknownFormatError("this is binary data, not a format that graphindex reads")
    if stated in ("smiles", "edgelist"):
        return stated
    return _detect_rows(text, options, stated)


def _detect_rows(text: Text, options: ReadOptions, stated: str) -> str:
    """Tell apart the formats that are mere lines, with nothing to announce them."""
    from graphindex.formats import columns, edge_list, graph6

    if not text.head.strip():
        return stated or "smiles"
    table = columns.survey(text, options)
    if not stated and graph6.recognizes(text.head):
        if table is None or table.structures < len(table.sample):
            return "graph6"
        text.notices.append("every line could also be graph6; if it is, pass --format graph6")
    if options.smiles_column:
        return stated or "smiles"
    if (table is None or not table.has_header) and edge_list.has_header(text, options):
        return "edgelist"
    if table is not None and table.is_convincing:
        return stated or "smiles"
    if edge_list.recognizes(text, options):
        return "edgelist"
    raise UnknownFormatError(
        "found no column of SMILES and no list of edges; name the column with --smiles-column, "
        "or the format with --format"
    )
