"""The format of records that came as Python objects: a notation's name, a line break, the content.

No file has it. It lets an object be stored, and read again, as any other record is.
"""

import re
from typing import Any, NoReturn

from graphindex import canon, chem
from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits
from graphindex.formats.format import Format
from graphindex.formats.molecules.structures import was_misread
from graphindex.model.graph import Graph
from graphindex.model.packs import Pack

DAMAGED_TEXT = "the stored text is damaged"

# Besides the notations of molecules:
_GRAPH = b"graph\n"  # a serialized Graph follows
_UNUSABLE = b"unusable\n"  # the reason follows

_SMILES = b"smiles\n"
_PLAIN_SMILES = re.compile(rb"smiles\n([!-~]+)").fullmatch
_ONE_WORD = re.compile("[!-~]+").fullmatch


def text_of(value: Any) -> bytes:
    """A Graph or a SMILES without loss. For anything else, a text that fails to parse."""
    if isinstance(value, str):
        return _SMILES + value.encode(errors="backslashreplace")
    try:
        graph = as_graph(value)
        if graph.origin is None:
            return _GRAPH + canon.serialize(graph)
    except InputError as error:
        return unusable(str(error))
    return "\n".join(graph.origin).encode(errors="backslashreplace")


def unusable(reason: str) -> bytes:
    """A text that fails to parse for that reason."""
    return _UNUSABLE + reason.encode(errors="backslashreplace")


def as_graph(value: Any) -> Graph:
    """A Graph as it is, and a SMILES parsed."""
    if isinstance(value, str):
        return chem.from_smiles(value)
    if not isinstance(value, Graph):
        kind = type(value).__name__
        raise InputError(f"expected a Graph or a SMILES, not {kind}; see the Graph.from_* methods")
    return value


def pack_values(values: list[Any]) -> Pack:
    """Graphs and SMILES that are not to be stored, and so need no text."""
    lines = [one.encode() if isinstance(one, str) and _ONE_WORD(one) else b"" for one in values]
    return _pack_of_smiles(lines).completed(lambda index: as_graph(values[index]))


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    lines = [match[1] if match else b"" for match in map(_PLAIN_SMILES, texts)]
    return _pack_of_smiles(lines).completed(lambda index: _graph_of(texts[index]))


def _pack_of_smiles(lines: list[bytes]) -> Pack:
    if not any(lines):
        return Pack([""] * len(lines))
    return Pack([""] * len(lines), chem.pack_smiles(lines), smiles=list(map(bytes.decode, lines)))


def _graph_of(text: bytes) -> Graph:
    if text.startswith(_GRAPH):
        return canon.deserialize(text.removeprefix(_GRAPH))
    notation, _, content = text.decode(errors="replace").partition("\n")
    if text.startswith(_UNUSABLE):
        raise InputError(content)
    if notation not in chem.NOTATIONS:
        raise InputError(DAMAGED_TEXT)
    return chem.NOTATIONS[notation](content)


def _readable(text: bytes) -> bytes:
    return b"" if text.startswith((_GRAPH, _UNUSABLE)) else text.partition(b"\n")[2]


def _scan(*_: object) -> NoReturn:
    raise InputError("no file holds Python objects")


FORMAT = Format(
    _scan,
    _parse,
    chunk_records=4096,
    readable=_readable,
    was_misread=lambda text: text.startswith((b"molblock\n", b"rdkit\n")) or was_misread(text),
)
