"""Which formats there are, and the signs of each that can be checked without loading its module."""

from __future__ import annotations

import re
from importlib import import_module
from typing import NamedTuple

from graphindex.errors import InputError
from graphindex.formats.base import Layout
from graphindex.formats.format import Format


class _Entry(NamedTuple):
    place: str  # module.NAME
    suffixes: str = ""  # the first is the usual one
    opening: bytes | None = None  # a pattern that only this format's texts start with
    magic: bytes | None = None  # the same for a format that wants bytes
    member: str | None = None  # a file that it holds, if its files are zips
    is_unmarked: bool = False  # its files have no fixed start, so its module checks the content


REGISTRY = {
    "smiles": _Entry("molecules.smiles.FORMAT", ".smi .smiles .cxsmiles .cxsmi .ism .can .rsmi"),
    "inchi": _Entry("molecules.smiles.INCHI", ".inchi"),
    "csv": _Entry("molecules.table.FORMAT", ".csv"),
    "tsv": _Entry("molecules.table.TSV", ".tsv .tab"),
    "excel": _Entry("molecules.table.EXCEL", ".xlsx .xlsm"),
    "parquet": _Entry("parquet.FORMAT", ".parquet .pq", magic=rb"PAR1[\x15\x19]"),
    "rxn": _Entry("molecules.reactions.RXN", ".rxn", rb"\s*\$RXN\b"),
    "rdf": _Entry("molecules.reactions.RD", ".rdf .rd", rb"\s*\$(?:RDFILE|[RM]FMT)\b"),
    "sdf": _Entry(
        "molecules.sdf.FORMAT", ".sdf .sd .mol .mdl", rb"(?:.*\n){0,8}[ \d]{6}.*[Vv][23]000\s*\n"
    ),
    "graph6": _Entry(
        "graphs.graph6.FORMAT",
        ".g6 .graph6",
        rb"\s*>>(?:graph6|sparse6|digraph6)<<",
        is_unmarked=True,
    ),
    "sparse6": _Entry("graphs.graph6.RELATIVES", ".s6 .sparse6"),
    "digraph6": _Entry("graphs.graph6.RELATIVES", ".d6 .digraph6"),
    "dimacs": _Entry(
        "graphs.dimacs.FORMAT",
        ".dimacs .col .clq .bliss",
        rb"(?>\s|c.*)*+p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d",
    ),
    "edgelist": _Entry("graphs.edge_list.FORMAT", ".edges .edgelist .el .ncol", is_unmarked=True),
    "adjlist": _Entry("graphs.adjacency_list.FORMAT", ".adjlist", is_unmarked=True),
    "metis": _Entry("graphs.metis.FORMAT", ".graph .metis", is_unmarked=True),
    "matrix": _Entry("graphs.matrix.FORMAT", ".matrix .adjmat", is_unmarked=True),
    "sif": _Entry("graphs.sif.FORMAT", ".sif", is_unmarked=True),
    "tgf": _Entry("graphs.tgf.FORMAT", ".tgf", is_unmarked=True),
    "npy": _Entry("graphs.arrays.DENSE", ".npy", magic=rb"\x93NUMPY"),
    "npz": _Entry("graphs.arrays.SPARSE", ".npz", member="format.npy"),
    "mtx": _Entry("graphs.matrix_market.FORMAT", ".mtx", rb"(?i)\s*%%?MatrixMarket"),
    "graphml": _Entry("graphs.graphml.FORMAT", ".graphml", rb"(?s)\s*(?=<).*?<(?:\w+:)?graphml\b"),
    "gexf": _Entry("graphs.gexf.FORMAT", ".gexf", rb"(?s)\s*(?=<).*?<(?:\w+:)?gexf\b"),
    "dot": _Entry(
        "graphs.dot.FORMAT",
        ".dot .gv",
        rb"(?i)(?>\s|#.*|//.*|/\*(?s:.*?)\*/)*+(?:strict\s+)?(?:di)?graph\b"
        rb'\s*+(?:"[^"]*+"|[^\s{\[]*+)\s*+\{',
    ),
    "dreadnaut": _Entry(
        "graphs.dreadnaut.FORMAT",
        ".dre .dreadnaut",
        rb"(?>\s|!.*|[$l] ?= ?\d+|[-+]?[acdm]\b|A[nst]\b)*+n ?= ?\d[\s$=\d+d-]*+g\s",
    ),
    "gml": _Entry(
        "graphs.gml.FORMAT",
        ".gml",
        rb'(?>\s|#.*|(?!graph\b)\w++[ \t]+(?:"[^"]*"|[\d.]+))*+graph\s*\[',
    ),
    "pajek": _Entry(
        "graphs.pajek.FORMAT",
        ".net .pajek",
        rb"(?i)(?>\s|%.*)*+(?:\*(?:network|vertices)\b|(?:.*\n){1,20}?[ \t]*+\*vertices[ \t]++\d)",
    ),
    "jsonl": _Entry("graphs.node_link.LINES", ".jsonl .ndjson"),
    "json": _Entry("graphs.node_link.FORMAT", ".json .cyjs", rb'\s*(?:\[\s*)?\{\s*(?=")'),
    "gspan": _Entry("graphs.gspan.FORMAT", ".gspan .lg", rb"(?>\s|#.*)*+t[ \t]+#"),
    "neo4j": _Entry(
        "graphs.node_tables.NEO4J", opening=rb"(?i)(?:.*\n){0,9}?(?=.*:START_ID)(?=.*:END_ID).*"
    ),
    "tables": _Entry("graphs.node_tables.FORMAT"),
    "tu": _Entry("graphs.tu.FORMAT"),
    "ogb": _Entry("graphs.ogb.FORMAT"),
}

FORMAT_NAMES = tuple(REGISTRY)


def format_name(word: str) -> str:
    """The format that a user means, by its name or one of its suffixes."""
    name = word.lower() if word.lower() in REGISTRY else name_for_suffix(f".{word.lower()}")
    if name is None:
        raise InputError(f"there is no format {word!r}; --format takes {', '.join(FORMAT_NAMES)}")
    return name


def load(name: str) -> Format:
    """The format of that name."""
    return _imported(REGISTRY[format_name(name)].place)


def _imported(place: str) -> Format:
    module, attribute = place.rsplit(".", 1)
    found: Format = getattr(import_module(f"graphindex.formats.{module}"), attribute)
    return found


def of_layout(layout: Layout) -> Format:
    """The format that parses the records of a layout."""
    return load(layout.format) if layout.is_file else _imported("objects.FORMAT")


def presumed() -> Format:
    """What a file is first tried as, if neither its name nor the user says: molecules in lines."""
    return _imported("molecules.table.UNNAMED")


def with_magic(start: bytes) -> Format | None:
    """The binary format whose files start like this."""
    names = (n for n, entry in REGISTRY.items() if entry.magic and re.match(entry.magic, start))
    return next(map(load, names), None)


def with_member(members: list[str]) -> Format | None:
    """The format whose files are zips with one of these members."""
    return next((load(n) for n, entry in REGISTRY.items() if entry.member in members), None)


def name_for_suffix(suffix: str) -> str | None:
    """The format whose files have that suffix."""
    return next((n for n, entry in REGISTRY.items() if suffix in entry.suffixes.split()), None)


def usual_suffix(name: str) -> str:
    """What a new file of this format is called."""
    return REGISTRY[name].suffixes.partition(" ")[0]
