"""How an index stores a value: the name of a notation, a line break, and the content.

No file has this format. It lets a value be read again, as any other record is.
"""

import re
from typing import Any, NoReturn

from graphindex import canon, chem
from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits
from graphindex.formats.format import Format
from graphindex.formats.molecules.structures import was_misread
from graphindex.formats.values import BATCH_VALUES, ValueReader
from graphindex.model.graph import Graph
from graphindex.model.packs import Pack

DAMAGED_TEXT = "the stored text is damaged"

# Besides the notations of molecules and reactions:
_GRAPH = b"graph\n"  # a serialized Graph follows
_UNUSABLE = b"unusable\n"  # a line with the reason follows, and then the text that was given

_PLAIN_SMILES = re.compile(rb"(?:smiles|reaction)\n([!-~]+)").fullmatch
# Only a SMILES can look like this, so a worker may be the first to read it.
_BARE = r"[A-Za-z\d().=#$:/\\%*-]*"
_SURELY_SMILES = re.compile(
    rf"(?!InChI=)(?=[\[(*A-Za-z]){_BARE}(?:\[[!-Z^-z]*\]{_BARE})*", re.ASCII
)


def text_of(value: Any, reader: ValueReader) -> bytes:
    """A value without loss. For one that cannot be read, a text that fails to parse."""
    is_text = isinstance(value, str)
    if is_text and reader.format in (None, "smiles") and _SURELY_SMILES.fullmatch(value):
        return b"smiles\n" + str(value).encode()
    try:
        graph = reader.graph(value)
        if graph.origin is None:
            return _GRAPH + canon.serialize(graph)
    except InputError as error:
        return unusable(str(error), value if is_text else "")
    return "\n".join(graph.origin).encode(errors="backslashreplace")


def unusable(reason: str, text: str = "") -> bytes:
    """A text that fails to parse for that reason."""
    return _UNUSABLE + f"{' '.join(reason.split())}\n{text}".encode(errors="backslashreplace")


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    lines = [match[1].decode() if match else "" for match in map(_PLAIN_SMILES, texts)]
    names = [""] * len(lines)
    pack = chem.Conventions().pack(lines, names) if any(lines) else Pack(names)
    return pack.completed(lambda index: graph_of(texts[index]))


def graph_of(text: bytes) -> Graph:
    """The inverse of ``text_of``."""
    if text.startswith(_GRAPH):
        return canon.deserialize(text.removeprefix(_GRAPH))
    notation, _, content = text.decode(errors="replace").partition("\n")
    if text.startswith(_UNUSABLE):
        raise InputError(content.partition("\n")[0])
    if notation not in chem.NOTATIONS:
        raise InputError(DAMAGED_TEXT)
    return chem.NOTATIONS[notation](content)


def _readable(text: bytes) -> bytes:
    content = b"" if text.startswith(_GRAPH) else text.partition(b"\n")[2]
    return content.partition(b"\n")[2] if text.startswith(_UNUSABLE) else content


def _scan(*_: object) -> NoReturn:
    raise InputError("no file holds Python objects")


FORMAT = Format(
    _scan,
    _parse,
    chunk_records=BATCH_VALUES,
    readable=_readable,
    was_misread=lambda text: text.startswith((b"molblock\n", b"rdkit\n")) or was_misread(text),
)
