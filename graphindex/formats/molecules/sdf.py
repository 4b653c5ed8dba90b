"""SD files and molfiles, V2000 and V3000."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, takewhile
from typing import IO, Any

from graphindex import chem
from graphindex.errors import InputError
from graphindex.formats.base import Item, Layout, Limits, ReadOptions, Records, Scan
from graphindex.formats.format import Copying, Format
from graphindex.formats.molecules._records import split_sd, titles
from graphindex.formats.molecules.sd_fields import field_text, has_field, read_fields, record_name
from graphindex.formats.molecules.structures import require_molecule
from graphindex.formats.text import Text
from graphindex.model.graph import Graph, Origin
from graphindex.model.packs import Pack

_TERMINATOR = re.compile(rb"(?m)^\$\$\$\$[^\S\n]*$")
_ATOM_LINE = r"(?=.{0,9}[.,])[-+\d.,eE ]{30}"
# A comment or a field's text may end in V2000 too, but no table of atoms follows it.
_BARE_COUNTS = r"[ \d]{30,}+[Vv][23]000[^\S\n]*$"
_COUNTS_OF_TABLE = rf"[ \d]{{6}}.*[Vv][23]000[^\S\n]*(?=\n(?:M  V30|{_ATOM_LINE}))"
_COUNTS = rf"(?:{_COUNTS_OF_TABLE}|{_BARE_COUNTS})"
_HEADER = re.compile(rf"((?:.*\n)*?){_COUNTS}", re.MULTILINE)
_HEADER_IN_PLACE = re.compile(rf"(?:.*\n){{3}}{_COUNTS}", re.MULTILINE)
_END = "\nM  END"


def _scan(text: Text, options: ReadOptions) -> Scan:
    settings: dict[str, object] = {"name": options.name_column}
    if text.suffix == ".mol" and text.head.count(b"M  END") == 1 and b"$$$$" not in text.head:
        settings["whole_file"] = True
    wanted = options.name_column
    if wanted and text.head and not has_field(text.head.decode(), wanted):
        raise InputError(f"--name-column {wanted!r} is not a field of the first records")
    return Scan(Layout("sdf", settings), _records(text))


def _records(text: Text) -> Iterator[Records]:
    unfinished: list[bytes] = []
    line = text.line
    for block in text.blocks():
        unfinished.append(block)
        if not _TERMINATOR.search(block):
            text.check_record(sum(map(len, unfinished[:-1])))
            continue
        texts, lines, crowded, rest, line = split_sd(b"".join(unfinished), line)
        unfinished = [rest]
        for index in reversed(crowded):
            parted = _molfiles(texts[index], lines[index])
            texts[index : index + 1], lines[index : index + 1] = parted.texts, parted.lines
        yield Records(texts, lines)
    last = b"".join(unfinished)
    # In a copy another record may follow, so a last field needs the blank line that ends it.
    yield _molfiles(last[:-1] if last.endswith((b"\n\n", b"M  END\n")) else last, line)


def _molfiles(record: bytes, first_line: int) -> Records:
    """Records that ran together for want of a ``$$$$`` part three lines above a counts line."""
    lines = record.split(b"\n")
    counts = [number for number in range(len(lines)) if _is_counts_line(lines, number)]
    starts = [0]
    for previous, number in pairwise(counts):
        start = max(number - 3, previous + 1)
        if not lines[start - 1].startswith(b">"):  # else it is a field's value
            starts.append(start)
    parts = {first_line + a: b"\n".join(lines[a:b]) for a, b in pairwise([*starts, len(lines)])}
    kept = [line for line, part in parts.items() if part.strip()]
    return Records([parts[line] for line in kept], kept)


def _is_counts_line(lines: list[bytes], number: int) -> bool:
    if not lines[number].rstrip().endswith(b"000"):
        return False
    pair = b"\n".join(lines[number : number + 2]).decode(errors="replace")
    if re.match(_COUNTS_OF_TABLE, pair):
        return True
    # That of a molfile which is cut short, unless it stands in a field.
    above = takewhile(bool, reversed(lines[max(number - 100, 0) : number]))
    return bool(re.match(_BARE_COUNTS, pair, re.MULTILINE)) and not any(
        line.startswith(b">") for line in above
    )


@dataclass(frozen=True)
class _Fields(Sequence[dict[str, Any]]):
    """Each record's fields, parsed when they are asked for."""

    texts: list[bytes]

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, index: Any) -> Any:
        return read_fields(_parts(self.texts[index])[1])


@dataclass
class _SdPack(Pack):
    """A molecule from ``flat`` gets its molfile only when it is taken out."""

    texts: Sequence[bytes] = ()

    def graph(self, index: int) -> Graph:
        graph = super().graph(index)
        if graph.origin:
            return graph
        return replace(graph, origin=Origin("molblock", f"{_parts(self.texts[index])[0]}{_END}\n"))


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    # A record has fewer atoms and bonds than bytes.
    longest = min(limits.vertices, limits.edges, limits.isolated_vertices)
    flat = chem.pack_molblocks([text if len(text) <= longest else b"" for text in texts])
    names, fields, wanted = titles(texts), _Fields(texts), layout.settings["name"]
    for index, is_flat in enumerate(flat.present.tolist()):
        if not is_flat:
            names[index] = _parts(texts[index])[0].partition("\n")[0].strip()
        if wanted or not names[index]:
            names[index] = record_name(names[index], fields[index], wanted)
    pack = _SdPack(names, flat, properties=fields, texts=texts)
    return pack.completed(lambda index: _molecule(*_parts(texts[index]), limits))


def _parts(text: bytes) -> tuple[str, str]:
    """A record above its line ``M  END``, and from there on."""
    record = text.decode(errors="replace")
    if header := _HEADER_IN_PLACE.match(record):
        end = record.find(_END, header.end())
    else:
        record = _aligned(record)
        end = record.find(_END)
    return (record, "") if end < 0 else (record[:end], record[end:])


def _aligned(record: str) -> str:
    """The record with three lines above its counts, where blank ones were added or trimmed."""
    found = _HEADER.match(record, 0, 2000)
    if not found:
        return record
    header = found[1].split("\n")[:-1]
    if any(line.strip() for line in header[:-3]):
        return record
    return "\n".join([*["", "", "", *header][-3:], record[found.end(1) :]])


def _molecule(molblock: str, rest: str, limits: Limits) -> Graph:
    if not rest:
        raise InputError("the molfile is cut short: it has no END line")
    # Those that state their version were parted already, unless they are a field's value.
    is_crowded = rest.count(_END) > 1 + rest.count("V2000") + rest.count("V3000")
    if is_crowded and re.search(f"\n{_ATOM_LINE}", rest):
        raise InputError("two molfiles run together; put a line $$$$ between them")
    if counts := re.search(r"M  V30 COUNTS +(\d{1,18}) +(\d{1,18})", molblock):
        atoms, bonds = map(int, counts.groups())
        limits.check_graph(atoms, bonds)
        if atoms + bonds > molblock.count("\n"):
            raise InputError(
                f"the molfile declares {atoms:,} atoms and {bonds:,} bonds, but has fewer"
            )
    return chem.from_molblock(f"{molblock}{_END}\n")


def _write(items: Iterable[Item], stream: IO[bytes]) -> None:
    for item in items:
        title = re.sub(r"^(?=\$\$\$\$|M  END)", " ", " ".join(item.name.splitlines()))
        parts = [chem.to_molblock(require_molecule(item.graph, "SDF"), title).rstrip("\n"), "\n"]
        parts += [field_text(name, value) for name, value in item.properties.items()]
        stream.write("".join([*parts, "$$$$\n"]).encode(errors="replace"))


_COPYING = Copying(between=b"\n$$$$\n", end=b"\n$$$$\n", joins_whole_files=True)
FORMAT = Format(_scan, _parse, _write, copying=_COPYING, was_misread=lambda text: True)
