"""Node-link JSON, as NetworkX and D3 write it: one graph, an array of them, or one on each line.

An object with ``smiles`` in place of ``nodes`` is a molecule.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import IO, Any

import numpy as np

from graphindex import chem
from graphindex.errors import InputError
from graphindex.formats.base import (
    Item,
    Layout,
    Limits,
    ReadOptions,
    Records,
    Scan,
    UnknownFormatError,
    shown,
)
from graphindex.formats.format import Copying, Format, Recognition
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Edge
from graphindex.formats.molecules.structures import parse_structure, was_misread
from graphindex.formats.text import Text
from graphindex.model.graph import Graph
from graphindex.model.labels import decode_values, encode_value

_STRING = rb'"(?>[^"\\\n]++|\\.)*+"?'
_ARRAY = re.compile(rb"\s*+\[\s*+(?:\{|\]\s*+\Z)")
_OBJECT_LINES = re.compile(rb"\s*+\{.*+(?<![\[,: ])\s*+\{")
_INDENTED = re.compile(rb'\s*+\{\s*\n\s*+"')
_NOT_BRACKETS = bytes(set(range(256)).difference(b"[]{}"))


def _check_member(text: Text) -> None:
    if not re.search(rb'(?i)"(?:nodes|edges|links|smiles)"', text.head):
        raise UnknownFormatError("this JSON has no 'nodes' and no 'smiles'")


def _scan(text: Text, options: ReadOptions, expects_lines: bool = False) -> Scan:
    if _ARRAY.match(text.head):
        layout, records = attributes.layout_for("json", options, "[\n"), _elements(text.whole())
    elif _OBJECT_LINES.match(text.head) or (expects_lines and not _INDENTED.match(text.head)):
        layout, records = attributes.layout_for("jsonl", options), text.lines()
    else:
        layout = attributes.layout_for("json", options, whole_file=True)
        records = attributes.whole_file(text.whole())
    return attributes.scan_with_notice(_read, layout, records, options)


def _elements(array: bytes) -> Iterator[Records]:
    """The elements of an array, found by brackets alone, so that a bad one spoils no other."""
    start = array.index(b"[") + 1
    depth, line, counted = 1, 1, 0
    for token in re.compile(_STRING + rb"|[][{},]").finditer(array, start):
        depth += (token[0] in (b"[", b"{")) - (token[0] in (b"]", b"}"))
        if depth == 0 or (depth == 1 and token[0] == b","):
            if element := array[start : token.start()].strip():
                place = array.index(element[:1], start)
                line, counted = line + array.count(b"\n", counted, place), place
                yield Records([element], [line])
            start = token.end()
            if depth == 0:
                break
    if depth or array[start:].strip():
        # With its bracket the rest is no graph, so an array that is cut short is reported.
        yield Records([b"[" * bool(depth) + array[start:]], [array.count(b"\n", 0, start) + 1])


def load_json(text: bytes, limits: Limits) -> Any:
    """A JSON value, whose depth is measured before the parser can recurse into it."""
    if text.count(b"[") + text.count(b"{") > limits.nesting:
        brackets = np.frombuffer(re.sub(_STRING, b"", text).translate(None, _NOT_BRACKETS), np.int8)
        steps = (brackets & 2) - 1  # the codes of [ and { have that bit, and those of ] and } not
        limits.check_nesting(int(steps.cumsum(dtype=np.int32).max(initial=0)))
    try:
        return json.loads(text.decode(errors="replace"))
    except ValueError as error:
        raise InputError(f"the JSON is not valid: {error}") from None


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    data = load_json(text, limits)
    if not isinstance(data, dict):
        raise InputError(f"a record is a JSON object, not {shown(text)}")
    if "nodes" in data:
        record = _graph(data, layout)
    else:
        key = next((key for key in data if key.lower() == "smiles"), None)
        if key is None or not isinstance(data[key], str):
            raise InputError("a record needs 'nodes' and 'edges' (or 'links'), or 'smiles'")
        record = Attributed(parse_structure(data.pop(key).strip()))
    nested = [data.pop(k) for k in ("graph", "properties") if isinstance(data.get(k), dict)]
    owner = next((part for part in (data, *nested) if part.get("name") is not None), {})
    name = str(owner.pop("name", data.get("id", ""))).encode(errors="replace").decode()
    for part in nested:
        data |= part
    return replace(record, name=name, properties=data)


def _graph(data: dict[str, Any], layout: Layout) -> Attributed:
    """Takes the graph's own keys out of ``data``."""
    keys = [key for key in ("edges", "links") if key in data]
    if len(keys) != 1 or not all(isinstance(data[key], list) for key in ("nodes", *keys)):
        raise InputError("a graph needs a list 'nodes', and one list 'edges' or 'links'")
    data.pop("multigraph", None)
    directed = data.pop("directed", False)
    if directed not in (True, False):
        raise InputError(f"'directed' is true or false, not {shown(directed)}")
    nodes = [node if isinstance(node, dict) else {"id": node} for node in data.pop("nodes")]
    edges = [_edge(link, bool(directed)) for link in data.pop(keys[0])]
    if any("id" in node for node in nodes):
        key = "id"
    else:  # D3 links by position, or by name
        key = "name" if edges and isinstance(edges[0][0], str) else ""
    if key and not all(key in node for node in nodes):
        raise InputError(f"a node has no {key!r}")
    vertices = [(_id(node.pop(key)) if key else n, node) for n, node in enumerate(nodes)]
    if key and all(isinstance(vertex, str) for vertex, _ in vertices):
        places = range(len(vertices))
        if all(type(end) is int and end in places for edge in edges for end in edge[:2]):
            edges = [(vertices[a][0], vertices[b][0], arc, more) for a, b, arc, more in edges]
    return attributes.assemble(vertices, edges, bool(directed), layout)


def _edge(link: Any, directed: bool) -> Edge:
    if isinstance(link, list) and len(link) in (2, 3):
        link = dict(zip(("source", "target", "weight"), link, strict=False))
    if isinstance(link, dict):
        for tail, head in (("source", "target"), ("from", "to")):
            if tail in link and head in link:
                return _id(link.pop(tail)), _id(link.pop(head)), directed, link
    raise InputError(f"the edge {shown(link)} has no 'source' and 'target'")


def _id(value: Any) -> Any:
    if isinstance(value, dict):
        raise InputError(f"the object {shown(value)} cannot be a vertex id")
    return tuple(map(_id, value)) if isinstance(value, list) else value


def _survives(value: Any) -> bool:
    """Whether JSON gives a value back unchanged."""
    try:
        return encode_value(json.loads(json.dumps(value))) == encode_value(value)
    except (TypeError, ValueError):
        return False


def _graph_object(graph: Graph) -> dict[str, Any]:
    for column in filter(None, (graph.vertex_column, graph.edge_column)):
        for label in decode_values(b"".join(column.table)):
            if not _survives(label):
                raise InputError(f"JSON cannot hold the label {shown(label)}")
    ids = graph.vertices
    if not _survives(ids):
        ids = list(range(len(ids)))
    pairs = graph.ends if graph.directed else np.sort(graph.ends, axis=1)
    nodes = [{"id": vertex} for vertex in ids]
    edges = [{"source": ids[tail], "target": ids[head]} for tail, head in graph.ends.tolist()]
    for items, labels in ((nodes, graph.vertex_column), (edges, graph.edge_column)):
        for item, label in zip(items, labels.values() if labels else (), strict=False):
            if label is not None:
                item["label"] = label
    multigraph = len(np.unique(pairs, axis=0)) < len(pairs)
    return {"directed": graph.directed, "multigraph": multigraph, "nodes": nodes, "edges": edges}


def _write(items: Iterable[Item], stream: IO[bytes]) -> None:
    for item in items:
        if item.graph.is_molecule:
            body = {"smiles": chem.to_smiles(item.graph), "properties": item.properties}
        else:
            body = {"graph": item.properties, **_graph_object(item.graph)}
        stream.write(json.dumps({"name": item.name, **body}, default=str).encode() + b"\n")


FORMAT = Format(
    _scan,
    attributes.parse_with(_read),
    recognition=Recognition(check_member=_check_member),
    copying=Copying(between=b",\n", end=b"\n]\n", ends_when_empty=True, kin=("jsonl",)),
    was_misread=was_misread,
)
LINES = replace(
    FORMAT, scan=partial(_scan, expects_lines=True), write=_write, copying=Copying(kin=("json",))
)
