"""SMILES, CXSMILES, reaction SMILES and InChI files: a structure on each line, then its name."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import IO, Any

from graphindex import chem
from graphindex.errors import InputError
from graphindex.formats.base import Item, Layout, Limits
from graphindex.formats.format import Copying, Format, Recognition, Trust
from graphindex.formats.molecules import table
from graphindex.formats.molecules._records import split_first_words
from graphindex.formats.molecules.columns import (
    TableDefaults,
    is_structure,
    without_spaces_in_reaction,
)
from graphindex.formats.molecules.structures import SMILES_KINDS, parse_structures, was_misread
from graphindex.model.packs import Pack

_EXTENSION = re.compile(r"(\|[^|]*\|)(?:\s+|$)")


def _with_reaction_as_one_word(line: bytes) -> bytes:
    """The products of ``A >> B`` must not pass for a name."""
    text = line.decode(errors="surrogateescape").lstrip()
    return without_spaces_in_reaction(text).encode(errors="surrogateescape")


def _may_continue_in_names(structures: list[str], all_names: str) -> bool:
    """Whether a line may be like ``A>> B`` or ``A>>B + C``."""
    words = "\n".join([*structures, ""])
    return ">" in words and (">\n" in words or "+ " in all_names or ". " in all_names)


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    structures, names = split_first_words(texts)
    all_names = "".join(names)
    if ">" in all_names or _may_continue_in_names(structures, all_names):
        structures, names = split_first_words(list(map(_with_reaction_as_one_word, texts)))
        all_names = "".join(names)
    properties: list[dict[str, Any]] | None = None
    if "|" in all_names:
        for index, name in enumerate(names):
            if extension := _EXTENSION.match(name):
                structures[index] += " " + extension[1]
                names[index] = name[extension.end() :]
            elif name.startswith("|"):  # a damaged extension, which must not be taken for a name
                structures[index] += " " + name
    if ">>" in all_names:  # a reaction that is split into tokens must not pass for its first atom
        for index, name in enumerate(names):
            rest = name.partition("\t")[0]
            if " >> " in rest and is_structure(structures[index] + rest.replace(" ", "")):
                structures[index] += " " + rest
                names[index] = name[len(rest) + 1 :]
    if "\t" in all_names:
        rows = [name.split("\t") for name in names]
        names = [row[0].rstrip() for row in rows]
        properties = [{f"column {n}": c.strip() for n, c in enumerate(r[1:], 3) if c} for r in rows]
    pack = parse_structures(structures, names, layout.conventions, limits)
    return replace(pack, properties=properties)


def _write(items: Iterable[Item], stream: IO[bytes]) -> None:
    for item in items:
        name = " ".join(item.name.split())
        if name.startswith("|"):
            raise InputError("its name would be read as CXSMILES; export to CSV or SDF")
        smiles = chem.to_smiles(item.graph)
        stream.write(f"{smiles}\t{name}".rstrip().encode(errors="replace") + b"\n")


FORMAT = Format(
    partial(table.scan, TableDefaults(structure_first=True)),
    _parse,
    _write,
    table.CHUNK_RECORDS,
    Recognition(Trust.UNLESS_OPENING),
    Copying(kin=("inchi", "csv", "tsv")),
    kinds=SMILES_KINDS,
    was_misread=was_misread,
)
INCHI = replace(FORMAT, write=None, recognition=Recognition())
