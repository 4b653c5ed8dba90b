"""RXN files, V2000 and V3000, and RD files of reactions or molecules with their fields.

Both are specified in BIOVIA's CTfile Formats.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Records, Scan, UnknownFormatError
from graphindex.formats.format import Copying, Format, Recognition, Trust
from graphindex.formats.molecules.columns import distinct_names
from graphindex.formats.molecules.molfiles import read_molfile
from graphindex.formats.molecules.sd_fields import record_name
from graphindex.formats.text import Text
from graphindex.model.graph import Graph
from graphindex.model.packs import Pack

_RXN_START = re.compile(rb"(?m)^\$RXN\b")
_RD_START = re.compile(rb"(?m)^\$[RM](?:FMT|[IE]REG)\b")
_RD_HEADER = re.compile(rb"(?:\s*\$(?:RDFILE|DATM)\b.*\n)*")
_FIELD_START = re.compile(r"(?m)^\$DTYPE\b")
_NEXT_HEADER = re.compile(r"\n\$RDFILE\b.*(?:\n\$DATM\b.*)?\s*\Z")  # in files that were joined
_CONTINUED = re.compile(r"(?m)(?<=^.{79})(.?)\+\n")  # a plus sign at the end of a full line
_REGISTRY_NUMBER = re.compile(r"\$([RM][IE]REG) +(\S+)")


def scan(text: Text, options: ReadOptions) -> Scan:
    """The first line says whether it is an RXN file or an RD file."""
    settings: dict[str, object] = {"name": options.name_column}
    if text.head.lstrip().startswith(b"$RXN"):
        if len(_RXN_START.findall(text.head)) == 1 and text.suffix in (".rxn", ".mol"):
            settings["whole_file"] = True
        return Scan(Layout("rxn", settings), _records(text, _RXN_START))
    if text.head.strip() and not re.match(rb"\s*\$(?:RDFILE|DATM|[RM]FMT)", text.head):
        raise UnknownFormatError(
            "an RXN file begins with $RXN and an RD file with $RDFILE; this does not"
        )
    wanted = options.name_column
    if wanted and not re.search(rf"(?im)^\$DTYPE +{re.escape(wanted)} *$", text.head.decode()):
        raise InputError(f"--name-column {wanted!r} is not a field of the first records")
    header = _RD_HEADER.match(text.head)
    lines = text.take_lines(header[0].count(b"\n") if header else 0)
    return Scan(Layout("rdf", settings, header=lines), _records(text, _RD_START))


def _records(text: Text, start: re.Pattern[bytes]) -> Iterator[Records]:
    """A record runs from a line that ``start`` matches to the next."""
    unfinished: list[bytes] = []
    line = text.line

    def cut(data: bytes, bounds: list[int]) -> Records:
        nonlocal line
        found = {}
        for record in (data[a:b] for a, b in pairwise(bounds)):
            if record.strip():
                found[line] = record[:-1]
            line += record.count(b"\n")
        return Records(list(found.values()), list(found))

    for block in text.blocks():
        unfinished.append(block)
        if not start.search(block):
            text.check_record(sum(map(len, unfinished[:-1])))
            continue
        data = b"".join(unfinished)
        bounds = [0, *(found.start() for found in start.finditer(data))]
        unfinished = [data[bounds[-1] :]]
        yield cut(data, bounds)
    yield cut(data := b"".join(unfinished), [0, len(data)])


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    pack, properties = Pack([""] * len(texts)), []
    for index, text in enumerate(texts):
        structure, *fields = _FIELD_START.split(_NEXT_HEADER.sub("", text.decode(errors="replace")))
        opening, _, body = structure.partition("\n")
        if layout.format == "rxn":
            opening, body = "", structure
        numbers = dict(_REGISTRY_NUMBER.findall(opening))
        properties.append(numbers | _fields(fields))
        is_molecule = opening.startswith("$M")
        body = body if is_molecule else body.lstrip()
        title = "".join(body.split("\n", 2)[not is_molecule :][:1]).strip()
        title = title or next(reversed(numbers.values()), "")
        pack.names[index] = record_name(title, properties[-1], layout.settings["name"])
        pack.attempt(index, partial(_structure, layout, limits), body, is_molecule)
    return replace(pack, properties=properties if any(properties) else None)


def _structure(layout: Layout, limits: Limits, text: str, is_molecule: bool) -> Graph:
    if not text.strip():
        raise InputError("the record has a registry number or fields, but no structure")
    if is_molecule:
        return read_molfile(text, layout.conventions, limits)
    return layout.conventions.read("rxn", text)


def _fields(fields: list[str]) -> dict[str, str]:
    """Each text is a name, a line break, ``$DATUM`` and a value."""
    pairs = [_CONTINUED.sub(r"\1", field).partition("\n$DATUM") for field in fields]
    names = distinct_names([name.strip() for name, _, _ in pairs])
    values = (value.removeprefix(" ").rstrip().removeprefix("$MFMT\n") for _, _, value in pairs)
    return dict(zip(names, values, strict=True))


RD = Format(
    scan, _parse, recognition=Recognition(Trust.UNLESS_EVIDENCE), kinds=("molecule", "reaction")
)
RXN = replace(RD, copying=Copying(joins_whole_files=True), kinds=("reaction",))
