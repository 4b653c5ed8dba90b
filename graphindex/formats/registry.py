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


def load(name: str) -> Format:
    """The format of that name."""
    if name not in _REGISTRY:
        raise InputError(f"there is no format {name!r}; --format takes {', '.join(FORMAT_NAMES)}")
    module, attribute = _REGISTRY[name].place.split(".")
    found: Format = getattr(import_module(f"graphindex.formats.{module}"), attribute)
    return found


def name_for_suffix(suffix: str) -> str | None:
    """The format whose files have that suffix."""
    return next((n for n, entry in _REGISTRY.items() if suffix in entry.suffixes.split()), None)


def usual_suffix(name: str) -> str:
    """What a new file of this format is called."""
    return _REGISTRY[name].suffixes.partition(" ")[0]


def detect(text: Text, options: ReadOptions) -> str:
    """The format that the user names, else the one that the content or the suffix shows."""
    if options.format:
        return options.format
    by_suffix = name_for_suffix(text.suffix)
    if by_suffix not in (None, "smiles", "csv", "tsv", "edgelist"):
        return by_suffix
    sample = text.head[:SAMPLE_BYTES]
    for name, entry in _REGISTRY.items():
        if entry.opening and re.match(entry.opening, sample):
            return name
    if len(re.findall(rb"[\0-\x08\x0e-\x19]", sample[:2000])) > 4 + len(sample[:2000]) // 50:
        raise UnknownFormatError("this is binary data, not a format that graphindex reads")
    if by_suffix in ("smiles", "edgelist"):
        return by_suffix
    return _detect_rows(text, options, by_suffix)


def _detect_rows(text: Text, options: ReadOptions, by_suffix: str | None) -> str:
    """Tell apart the formats that are mere lines, with nothing to announce them."""
    from graphindex.formats import columns, edge_list, graph6

    table = columns.survey(text, options)
    holds_molecules = table is not None and table.is_convincing
    if not by_suffix and graph6.recognizes(text.head):
        if table is None or table.structures < table.rows:
            return "graph6"
        text.notices.append("every line could also be graph6; if it is, pass --format graph6")
    if (table is None or not table.has_header) and edge_list.has_header(text, options):
        return "edgelist"
    if holds_molecules or options.smiles_column or not text.head.strip():
        return by_suffix or "smiles"
    if edge_list.recognizes(text, options):
        return "edgelist"
    raise UnknownFormatError(
        "found no column of SMILES and no list of edges; name the column with --smiles-column, "
        "or the format with --format"
    )
