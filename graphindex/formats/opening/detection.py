"""Which format a file has, by what the user says, by its name and by its content."""

import re

from graphindex.formats.base import ReadOptions, UnknownFormatError
from graphindex.formats.registry import REGISTRY, stated_format
from graphindex.formats.text import SAMPLE_BYTES, Text

_TABLES = ("csv", "tsv", "excel")  # of molecules or of edges


def detect(text: Text, options: ReadOptions) -> str:
    """The stated format, unless that is a vague one and the content shows better."""
    stated = stated_format(text, options)
    if stated not in ("", *_TABLES) and (options.format or stated not in ("smiles", "edgelist")):
        return stated
    sample = text.head[:SAMPLE_BYTES]
    for name, entry in REGISTRY.items():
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
    from graphindex.formats.graphs import edge_list, graph6
    from graphindex.formats.molecules import columns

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
