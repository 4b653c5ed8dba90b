"""GML: nested lists of keys and values, with a ``node`` or ``edge`` list for each of those."""

from __future__ import annotations

import re
from dataclasses import replace
from html.entities import html5
from typing import Any

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, shown
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed
from graphindex.formats.graphs.fields import typed

_GAP = r"(?>\s|#.*)*+"
_STEP = re.compile(rf'{_GAP}(?:(\])|(\w++){_GAP}(?:(\[)|"([^"]*+)"|([^\s\[\]"]++))|(\S)|\Z)')
_ENTITY = re.compile(r"&(?:\w{1,30}|#\d{1,7}|#x[\da-fA-F]{1,6});")

_LIST_START = "_networkx_list_start"  # NetworkX's first value of a list of one

Pairs = list[tuple[str, Any]]


def _character(entity: re.Match[str]) -> str:
    """A number is that code point, without the corrections that HTML makes."""
    name = entity[0][1:-1]
    if not name.startswith("#"):
        return html5.get(f"{name};", entity[0])
    code = int(name[2:], 16) if name[1] == "x" else int(name[1:])
    return chr(code) if code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF else entity[0]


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
            value = typed(word) if word else _ENTITY.sub(_character, string)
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
    return {
        key: found[0] if len(found) == 1 else tuple(found[found[0] == _LIST_START :])
        for key, found in values.items()
    }


def _is_directed(data: dict[str, Any], default: bool) -> bool:
    """Takes ``directed`` out of a graph's values, or an edge's, where Gephi writes it too."""
    directed = data.pop("directed", default)
    if directed not in (0, 1):
        raise InputError(f"'directed' is 0 or 1, not {shown(directed)}")
    return bool(directed)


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
    directed = _is_directed(properties, False)
    edges = [
        (
            _take(data, "source", "an edge"),
            _take(data, "target", "an edge"),
            _is_directed(data, directed),
            data,
        )
        for data in (_as_dict(value) for key, value in graphs[0] if key == "edge")
    ]
    nodes = [_as_dict(value) for key, value in graphs[0] if key == "node"]
    ids = [_take(data, "id", "a node") if "id" in data else None for data in nodes]
    # A node that no edge meets needs no id.
    spare = attributes.unused_ids({*ids, *(end for edge in edges for end in edge[:2])}, 0)
    vertices = [
        (next(spare) if id is None else id, data) for id, data in zip(ids, nodes, strict=True)
    ]
    return replace(
        attributes.assemble(vertices, edges, directed, layout),
        name=str(properties.pop("name", "")),
        properties=properties,
        labels_are_names=attributes.are_names(vertices),
    )


FORMAT = replace(attributes.whole_file_format("gml", _read), was_misread=lambda text: True)
