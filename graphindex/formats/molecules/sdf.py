"""SD files and molfiles, V2000 and V3000."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import IO

from graphindex import chem
from graphindex.errors import InputError
from graphindex.formats.base import Item, Layout, Limits, ReadOptions, Records, Scan
from graphindex.formats.format import Copying, Format
from graphindex.formats.molecules.columns import distinct_names, name_rank
from graphindex.formats.molecules.structures import require_molecule
from graphindex.formats.molecules.table import as_text
from graphindex.formats.text import Text
from graphindex.model.graph import Graph
from graphindex.model.packs import Pack

_TERMINATOR = re.compile(rb"\n\$\$\$\$[^\S\n]*(?=\n)")
_COUNTS = r"[ \d]{6}.*[Vv][23]000[^\S\n]*$"
_COUNTS_LINE = re.compile(_COUNTS.encode())
_HEADER = re.compile(rf"((?:.*\n)*?){_COUNTS}", re.MULTILINE)
_FIELD = re.compile(r"^>(?:[^<\n]*<(.*)>)?.*((?:\n(?!>[ \d]*<.*>)[^\S\n]*\S.*)*)", re.MULTILINE)


def _scan(text: Text, options: ReadOptions) -> Scan:
    settings: dict[str, object] = {"name": options.name_column}
    if text.suffix == ".mol" and text.head.count(b"M  END") == 1 and b"$$$$" not in text.head:
        settings["whole_file"] = True
    wanted = options.name_column
    if wanted and text.head and f"<{wanted}>".lower() not in text.head.decode().lower():
        raise InputError(f"--name-column {wanted!r} is not a field of the first records")
    return Scan(Layout("sdf", settings), _records(text))


def _records(text: Text) -> Iterator[Records]:
    # Every piece begins with the line end before it.
    unfinished = [b"\n"]
    line = text.line
    for block in text.blocks():
        pieces = _TERMINATOR.split(b"\n" + block)
        unfinished.append(pieces[0][1:])
        if len(pieces) == 1:
            text.check_record(sum(map(len, unfinished[:-1])))
            continue
        first = b"".join(unfinished)
        pieces[0] = first if pieces[0] else first[:-1]
        unfinished = [pieces.pop()]
        yield _numbered(pieces, line)
        line += sum(piece.count(b"\n") + 1 for piece in pieces)
    last = b"".join(unfinished)
    # In a copy another record may follow, so a last field needs the blank line that ends it.
    yield _numbered([last[:-1] if last.endswith((b"\n\n", b"M  END\n")) else last], line)


def _numbered(pieces: list[bytes], line: int) -> Records:
    texts, lines = [], []
    for piece in pieces:
        for record in _molfiles(piece[1:]) if piece else ():
            if record.strip():
                texts.append(record)
                lines.append(line)
            line += record.count(b"\n") + 1
        line += 1
    return Records(texts, lines)


def _molfiles(record: bytes) -> list[bytes]:
    """Records that ran together for want of a ``$$$$`` part three lines above a counts line."""
    if record.count(b"V2000") + record.count(b"V3000") < 2:
        return [record]
    lines = record.split(b"\n")
    counts = [number for number, line in enumerate(lines) if _COUNTS_LINE.match(line)]
    starts = [0]
    for previous, number in pairwise(counts):
        start = max(number - 3, previous + 1)
        if not lines[start - 1].startswith(b">"):  # else it is a field's value
            starts.append(start)
    return [b"\n".join(lines[a:b]) for a, b in pairwise([*starts, len(lines)])]


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    pack = Pack([], properties=[])
    assert pack.properties is not None
    for index, text in enumerate(texts):
        molblock, end, data = _aligned(text.decode(errors="replace")).partition("\nM  END")
        fields = _FIELD.findall(data)
        keys = distinct_names([key or "field" for key, _ in fields])
        properties = {key: value[1:] for key, (_, value) in zip(keys, fields, strict=True)}
        title = molblock.partition("\n")[0].strip()
        pack.names.append(_name(title, properties, layout.settings["name"]))
        pack.properties.append(properties)
        pack.attempt(index, _molecule, molblock, end + data, limits)
    return pack


def _aligned(record: str) -> str:
    """The record with three lines above its counts, where blank ones were added or trimmed."""
    found = _HEADER.match(record, 0, 2000)
    if not found or found[1].count("\n") == 3:
        return record
    header = found[1].split("\n")[:-1]
    if any(line.strip() for line in header[:-3]):
        return record
    return "\n".join([*["", "", "", *header][-3:], record[found.end(1) :]])


def _molecule(molblock: str, rest: str, limits: Limits) -> Graph:
    if not rest:
        raise InputError("the molfile is cut short: it has no END line")
    # Those that state their version were parted already, unless they are a field's value.
    if rest.count("\nM  END") > 1 + rest.count("V2000") + rest.count("V3000"):
        raise InputError("two molfiles run together; put a line $$$$ between them")
    if counts := re.search(r"M  V30 COUNTS +(\d{1,18}) +(\d{1,18})", molblock):
        atoms, bonds = map(int, counts.groups())
        limits.check_graph(atoms, bonds)
        if atoms + bonds > molblock.count("\n"):
            raise InputError(
                f"the molfile declares {atoms:,} atoms and {bonds:,} bonds, but has fewer"
            )
    return chem.from_molblock(molblock + "\nM  END\n")


def _name(title: str, properties: dict[str, str], wanted: str | None) -> str:
    if wanted:
        named = (value for key, value in properties.items() if key.lower() == wanted.lower())
        return next(named, title).strip()
    if title:
        return title
    ranked = [(rank, key) for key in properties if (rank := name_rank(key)) is not None]
    return properties[min(ranked)[1]].strip() if ranked else ""


def _write(items: Iterable[Item], stream: IO[bytes]) -> None:
    for item in items:
        title = re.sub(r"^(?=\$\$\$\$|M  END)", " ", " ".join(item.name.splitlines()))
        parts = [chem.to_molblock(require_molecule(item.graph, "SDF"), title).rstrip("\n"), "\n"]
        for key, value in item.properties.items():
            # A blank line would end the value, and these openings the record or the field.
            lines = [line for line in as_text(value).splitlines() if line.strip()]
            safe = [re.sub(r"^(?=\$\$\$\$|>[ \d]*<.*>)", " ", line) for line in lines]
            parts += [
                f">  <{' '.join(str(key).splitlines())}>\n",
                *(f"{line}\n" for line in safe),
                "\n",
            ]
        stream.write("".join([*parts, "$$$$\n"]).encode(errors="replace"))


_COPYING = Copying(between=b"\n$$$$\n", end=b"\n$$$$\n", joins_whole_files=True)
FORMAT = Format(_scan, _parse, _write, copying=_COPYING, was_misread=lambda text: True)
