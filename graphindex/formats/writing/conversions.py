"""A copy whose suffix asks for another kind of table than its input is."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from pathlib import Path

from graphindex.formats import registry
from graphindex.formats.base import NO_LIMITS, Layout
from graphindex.formats.format import Cells
from graphindex.formats.text import split_name
from graphindex.formats.writing.output import open_compressed

Converter = Callable[[Layout, Iterator[bytes], Path], None]

_DELIMITERS = {"csv": (",", ";"), "tsv": ("\t",), "smiles": (" ", "\t"), "inchi": (" ", "\t")}
# How a line starts in the formats that one reader takes in any mixture.
_STARTS = {
    "graph6": rb"[^:&]",
    "sparse6": rb":",
    "digraph6": rb"&",
    "inchi": rb"(?s).*InChI=",
    "smiles": rb"(?!InChI=)",
}


def fits(first_record: bytes, named: str | None) -> bool:
    """Whether a record is of the format that a suffix names, and not just of one like it."""
    return named not in _STARTS or bool(re.match(_STARTS[named], first_record.lstrip()))


def converter(
    name: str, layout: Layout, path: Path, notice: Callable[[str], object] | None
) -> Converter | None:
    """What writes the records of the file ``name`` to ``path``, unless they can go as they are."""
    named = registry.name_for_suffix(suffix := split_name(path.name)[1])
    if named is None:
        return None
    own, other = registry.of_layout(layout).copying, registry.load(named).copying
    delimiter = layout.settings.get("delimiter", " " if layout.format == "smiles" else None)
    is_lines = named in ("smiles", "inchi")
    is_other_text = (
        suffix != split_name(name)[1]
        and named in _DELIMITERS
        and delimiter is not None
        and (delimiter not in _DELIMITERS[named] or (is_lines and layout.settings.get("structure")))
    )
    if not (is_other_text or (own is not other and (own.is_binary_table or other.is_binary_table))):
        return None
    to_cells = _lines_to_cells if layout.format == "smiles" else own.to_cells
    if not to_cells or not (is_lines or other.from_cells):
        return None

    def convert(layout: Layout, texts: Iterator[bytes], path: Path) -> None:
        table = to_cells(layout, texts)
        with open_compressed(path) as stream:
            if other.from_cells and not is_lines:
                return other.from_cells(table, stream)
            kept = [at for at in map(layout.settings.get, ("structure", "name")) if at is not None]
            for row in table.rows:
                line = "\t".join(" ".join("".join(row[at : at + 1]).split()) for at in kept)
                stream.write(line.rstrip().encode() + b"\n")
        if notice and len(table.names) > len(kept):
            notice(f"{path.name} holds only structures and names; write CSV to keep all columns")

    return convert


def _lines_to_cells(layout: Layout, texts: Iterator[bytes]) -> Cells:
    def rows() -> Iterator[list[str]]:
        while some := list(islice(texts, 4096)):
            pack = registry.of_layout(layout).parse(layout, some, NO_LIMITS)
            for at, name in enumerate(pack.names):
                more = pack.properties[at] if pack.properties else {}
                last = max((int(column.split()[-1]) for column in more), default=2)
                others = (more.get(f"column {number}", "") for number in range(3, last + 1))
                yield [(pack.smiles or [])[at], name, *others]

    rest = rows()
    first = list(islice(rest, 4096))
    width = max(map(len, first), default=2)
    names = ["smiles", "name", *(f"column {number}" for number in range(3, width + 1))]
    return Cells([names], names, chain(first, rest))
