"""The texts of records that came as objects: a notation's name, a line break, and the content."""

import re
from collections.abc import Sequence
from typing import Any

from graphindex import canon, chem
from graphindex.errors import InputError
from graphindex.formats.base import Parsed
from graphindex.graph import Graph
from graphindex.store.values import DAMAGED_TEXT, GRAPH, UNUSABLE

CERTIFICATE = b"certificate\n"  # never stored: how an entry is handed to a worker
_SMILES = b"smiles\n"
_PLAIN_SMILES = re.compile(rb"smiles\n([!-~]+)").fullmatch


def text_of(value: Any) -> bytes:
    """A Graph or a SMILES without loss. For anything else, a text that fails to parse."""
    if isinstance(value, str):
        return _SMILES + value.encode(errors="backslashreplace")
    try:
        graph = as_graph(value)
        if graph.origin is None:
            return GRAPH + canon.serialize(graph)
    except InputError as error:
        return unusable(str(error))
    return "\n".join(graph.origin).encode(errors="backslashreplace")


def unusable(reason: str) -> bytes:
    """A text that fails to parse for that reason."""
    return UNUSABLE + reason.encode(errors="backslashreplace")


def as_graph(value: Any) -> Graph:
    """A Graph as it is, and a SMILES parsed."""
    if isinstance(value, str):
        return chem.from_smiles(value)
    if not isinstance(value, Graph):
        kind = type(value).__name__
        raise InputError(f"expected a Graph or a SMILES, not {kind}; see the Graph.from_* methods")
    return value


def graph_of(text: bytes) -> Graph:
    """The inverse of ``text_of``."""
    if text.startswith(GRAPH):
        return canon.deserialize(text.removeprefix(GRAPH))
    if text.startswith(CERTIFICATE):
        return canon.decode_certificate(text.removeprefix(CERTIFICATE))
    notation, _, content = text.decode(errors="replace").partition("\n")
    if text.startswith(UNUSABLE):
        raise InputError(content)
    if notation not in chem.NOTATIONS:
        raise InputError(DAMAGED_TEXT)
    return chem.NOTATIONS[notation](content)


def parse(texts: Sequence[bytes]) -> Parsed:
    """As a file format parses, with SMILES in bulk."""
    parsed = Parsed([""] * len(texts))
    lines = [match[1] if match else b"" for match in map(_PLAIN_SMILES, texts)]
    left: Sequence[int] = range(len(texts))
    if any(lines):
        parsed.packed = chem.pack_smiles(lines)
        left = (parsed.packed.present == 0).nonzero()[0].tolist()
    for index in left:
        parsed.attempt(index, graph_of, texts[index])
    return parsed
