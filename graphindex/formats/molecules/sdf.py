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
from graphindex.formats.molecules import reactions
from graphindex.formats.molecules._records import split_sd, titles
from graphindex.formats.molecules.molfiles import (
    BARE_COUNTS,
    COUNTS_OF_TABLE,
    END,
    read_molfile,
    split_at_end,
)
from graphindex.formats.molecules.sd_fields import field_text, has_field, read_fields, record_name
from graphindex.formats.text import Text
from graphindex.model.graph import Graph, Origin
from graphindex.model.packs import Pack

_TERMINATOR = re.compile(rb"(?m)^\$\$\$\$[^\S\n]*$")
_CHECKED_FOR_PROJECTIONS = 2000  # records; this runs before the workers get them


def _scan(text: Text, options: ReadOptions) -> Scan:
    if re.match(rb"\s*\$(?:RXN|RDFILE)\b", text.head):  # drawing programs save reactions as .mol
        return reactions.scan(text, options)
    settings: dict[str, object] = {"name": options.name_column}
    if text.suffix == ".mol" and text.head.count(b"M  END") == 1 and b"$$$$" not in text.head:
        settings["whole_file"] = True
    wanted = options.name_column
    if wanted and text.head and not has_field(text.head.decode(), wanted):
        raise InputError(f"--name-column {wanted!r} is not a field of the first records")
    return Scan(Layout("sdf", settings), _with_notice_of_projections(_records(text), text))


def _with_notice_of_projections(batches: Iterator[Records], text: Text) -> Iterator[Records]:
    left = _CHECKED_FOR_PROJECTIONS
    for batch in batches:
        for record, line in zip(batch.texts[:left], batch.lines, strict=False):
            left -= 1
            if chem.is_projection(record):
                text.notices.append(
                    f"the record on line {line} looks like a Fischer or Haworth projection, whose "
                    "stereo is not read, so glucose and mannose would get one key; redraw it "
                    "with wedges"
                )
                left = 0
                break
        yield batch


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
    """Records that lack a ``$$$$`` between them are split three lines above a counts line."""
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
    if re.match(COUNTS_OF_TABLE, pair):
        return True
    # That of a molfile which is cut short, unless it stands in a field.
    above = takewhile(bool, reversed(lines[max(number - 100, 0) : number]))
    return bool(re.match(BARE_COUNTS, pair, re.MULTILINE)) and not any(
        line.startswith(b">") for line in above
    )


@dataclass(frozen=True)
class _Fields(Sequence[dict[str, Any]]):
    """Each record's fields, parsed when they are asked for."""

    texts: list[bytes]

    def __len__(self) -> int:
        return len(self.texts)

    def __getitem__(self, index: Any) -> Any:
        return read_fields(split_at_end(_decoded(self.texts[index]))[1])


@dataclass
class _SdPack(Pack):
    """A molecule from ``flat`` gets its molfile only when it is taken out."""

    texts: Sequence[bytes] = ()

    def graph(self, index: int) -> Graph:
        graph = super().graph(index)
        if graph.origin:
            return graph
        return replace(
            graph,
            origin=Origin("molblock", f"{split_at_end(_decoded(self.texts[index]))[0]}{END}\n"),
        )


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    # A record has fewer atoms and bonds than bytes.
    longest = min(limits.vertices, limits.edges, limits.isolated_vertices)
    conventions = layout.conventions
    plain = [text if len(text) <= longest else b"" for text in texts]
    if conventions.chiral_flag:
        plain = [text if chem.has_chiral_flag(_decoded(text)) else b"" for text in plain]
    flat = chem.pack_molblocks(plain)
    names, fields, wanted = titles(texts), _Fields(texts), layout.settings["name"]
    for index, is_flat in enumerate(flat.present.tolist()):
        if not is_flat:
            names[index] = split_at_end(_decoded(texts[index]))[0].partition("\n")[0].strip()
        if wanted or not names[index]:
            names[index] = record_name(names[index], fields[index], wanted)
    pack = _SdPack(names, flat, properties=fields, texts=texts)
    return pack.completed(lambda index: read_molfile(_decoded(texts[index]), conventions, limits))


def _decoded(text: bytes) -> str:
    return text.decode(errors="replace")


def _write(items: Iterable[Item], stream: IO[bytes]) -> None:
    for item in items:
        title = re.sub(r"^(?=\$\$\$\$|M  END)", " ", " ".join(item.name.splitlines()))
        parts = [chem.to_molblock(item.graph, title).rstrip("\n"), "\n"]
        parts += [field_text(name, value) for name, value in item.properties.items()]
        stream.write("".join([*parts, "$$$$\n"]).encode(errors="replace"))


_COPYING = Copying(between=b"\n$$$$\n", end=b"\n$$$$\n", joins_whole_files=True)
FORMAT = Format(
    _scan, _parse, _write, kinds=("molecule",), copying=_COPYING, was_misread=lambda text: True
)
