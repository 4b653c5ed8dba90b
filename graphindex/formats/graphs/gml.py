"""GML: nested lists of keys and values, with a ``node`` or ``edge`` list for each of those."""

from __future__ import annotations

import html
import re
from dataclasses import replace
from typing import Any

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, shown
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed
from graphindex.formats.graphs.fields import typed

_GAP = r"(?:\s|#.*)*+"
_STEP = re.compile(rf'{_GAP}(?:(\])|(\w++){_GAP}(?:(\[)|"([^"]*+)"|([^\s\[\]"]++))|(\S)|\Z)')
_ENTITY = re.compile(r"&(?:\w{1,30}|#\d{1,7}|#x[\da-fA-F]{1,6});")

Pairs = list[tuple[str, Any]]


def _pairs(text: str, limits: Limits) -> Pairs:
    """The text as a tree. A list is a ``list`` of keys and values."""
    stack: list[Pairs] = [[]]
    for step in _STEP.finditer(text):
        closing, key, opening, string, word, stray = step.groups()
        if stray or (closing and len(stack) == 1):
            start = step.end() - 1
            found = shown(text[start : start + 30].partition("\n")[0])
            line = text.count("\n", 0, start) + 1
            raise InputError(f"line {line} has {found} where a key and its value should be")
        if closing:
            stack.pop()
        elif opening:
            limits.check_nesting(len(stack))
            stack[-1].append((key, []))
            stack.append(stack[-1][-1][1])
        elif key:
            value = typed(word) if word else _ENTITY.sub(lambda m: html.unescape(m[0]), string)
            stack[-1].append((key, value))
    if len(stack) > 1:
        raise InputError("the text ends before its brackets are closed")
    return stack[0]


def _as_dict(pairs: Any) -> dict[str, Any]:
    """A list's keys and values. A key that is repeated gets the tuple of its values."""
    if not isinstance(pairs, list):
        raise InputError(f"a node or edge is {shown(pairs)}, not a list in brackets")
    values: dict[str, list[Any]] = {}
    for key, value in pairs:
        values.setdefault(key, []).append(_as_dict(value) if isinstance(value, list) else value)
    return {key: found[0] if len(found) == 1 else tuple(found) for key, found in values.items()}


def _take(data: dict[str, Any], key: str, owner: str) -> Any:
    value = data.pop(key, None)
    if not isinstance(value, int | float | str):
        raise InputError(f"{owner} needs one {key!r}")
    return value


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    top = _pairs(text.decode(errors="replace"), limits)
    graphs = [value for key, value in top if key == "graph" and isinstance(value, list)]
    if len(graphs) != 1:
        raise InputError(f"a GML file has one 'graph [...]' list, not {len(graphs)}")
    properties = _as_dict([pair for pair in graphs[0] if pair[0] not in ("node", "edge")])
    properties.pop("multigraph", None)
    directed = properties.pop("directed", 0)
    if directed not in (0, 1):
        raise InputError(f"'directed' is 0 or 1, not {shown(directed)}")
    nodes = (_as_dict(value) for key, value in graphs[0] if key == "node")
    vertices = [(_take(data, "id", "a node"), data) for data in nodes]
    edges = [
        (_take(data, "source", "an edge"), _take(data, "target", "an edge"), directed == 1, data)
        for data in (_as_dict(value) for key, value in graphs[0] if key == "edge")
    ]
    return replace(
        attributes.assemble(vertices, edges, directed == 1, layout),
        name=str(properties.pop("name", "")),
        properties=properties,
        labels_are_names=attributes.are_names(vertices),
    )


FORMAT = replace(attributes.whole_file_format("gml", _read), was_misread=lambda text: True)
