"""XML as a tree, within the limits and without entities, for GraphML and GEXF."""

from typing import Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from graphindex.errors import InputError
from graphindex.formats.base import Limits, shown
from graphindex.formats.graphs.fields import typed

_TYPED = ("boolean", "byte", "short", "int", "integer", "long", "float", "double")
_BOOLEANS = {"true": True, "1": True, "false": False, "0": False}


def parse_xml(text: bytes, limits: Limits, lines_added: int = 0) -> Element:
    """The root, with every tag free of its prefix. A message discounts ``lines_added``."""
    builder = TreeBuilder()
    path: list[Element] = []

    def start(tag: str, values: dict[str, str]) -> None:
        limits.check_nesting(len(path) + 1)
        path.append(builder.start(tag.rpartition(":")[2], values))

    def refuse_entity(*_: Any) -> None:
        raise InputError("the XML declares entities, which are never expanded")

    parser = expat.ParserCreate("utf-8")
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: builder.end(path.pop().tag)
    parser.CharacterDataHandler = builder.data
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        line = error.lineno - lines_added
        raise InputError(f"bad XML on line {line}: {expat.ErrorString(error.code)}") from None
    return builder.close()


def required(element: Element, name: str) -> str:
    """An attribute that the element must have."""
    if name not in element.attrib:
        raise InputError(f"a <{element.tag}> has no {name}")
    return element.attrib[name]


def value_of(text: str, kind: str, name: str) -> Any:
    """A value of the attribute ``name``, whose declared type is ``kind``."""
    if kind not in _TYPED:
        return text
    word = text.strip().lower()
    if word in ("", "nan"):  # igraph's missing number
        return None
    value = _BOOLEANS.get(word, word) if kind == "boolean" else typed(word)
    if isinstance(value, str):
        raise InputError(f"{shown(text)} is not of the type {kind}, as {name!r} should be")
    return value
