"""Node-link JSON, as NetworkX and D3 write it: one graph, an array of them, or one on each line.

Cytoscape's ``elements`` and PyTorch Geometric's ``edge_index`` are read too. An object with
``smiles`` in place of ``nodes`` is a molecule.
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
from graphindex.formats.graphs.attributes import Attributed, Edge, Values
from graphindex.formats.molecules.structures import SMILES_KINDS, parse_structure, was_misread
from graphindex.formats.text import Text
from graphindex.kinds import kind_of
from graphindex.model.graph import Graph
from graphindex.model.labels import decode_values, encode_value

_STRING = rb'"(?>[^"\\\n]++|\\.)*+"?'
_ARRAY = re.compile(rb"\s*+\[\s*+(?:\{|\]\s*+\Z)")
_OBJECT_LINES = re.compile(rb"\s*+\{.*+(?<![\[,: ])\s*+\{")
_INDENTED = re.compile(rb'\s*+\{\s*\n\s*+"')
_NOT_BRACKETS = bytes(set(range(256)).difference(b"[]{}"))


def _check_member(text: Text) -> None:
    if not re.search(rb'(?i)"(?:nodes|edges|links|elements|edge_index|smiles)"', text.head):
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


def scan_objects(records: Iterator[Records], options: ReadOptions) -> Scan:
    """The Scan of JSON objects that were the rows of a table."""
    return attributes.scan_with_notice(
        _read, attributes.layout_for("jsonl", options), records, options
    )


def _elements(array: bytes) -> Iterator[Records]:
    """The elements of an array, found by brackets alone, so that a bad one affects no other."""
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
    smiles = next((key for key in data if key.lower() == "smiles"), "")
    if "nodes" in data:
        record = _graph(data, layout)
    elif smiles and isinstance(data[smiles], str):
        record = Attributed(parse_structure(data.pop(smiles).strip(), layout.conventions, limits))
    elif "elements" in data:
        data = _from_cytoscape(data)
        record = _graph(data, layout)
    elif "edge_index" in data:
        record = _from_edge_index(data, layout)
    else:
        raise InputError(
            "a record needs 'nodes' and 'edges' (or 'links'), 'elements', 'edge_index' or 'smiles'"
        )
    nested = [data.pop(k) for k in ("graph", "properties") if isinstance(data.get(k), dict)]
    owner: dict[str, Any] = next(
        (part for part in (data, *nested) if part.get("name") is not None), {}
    )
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


def _from_cytoscape(data: dict[str, Any]) -> dict[str, Any]:
    """Cytoscape's JSON as node-link data. Its elements are one list, or two in an object."""
    elements = data.pop("elements")
    try:
        if isinstance(elements, dict):
            nodes, edges = ([e["data"] for e in elements.get(k, ())] for k in ("nodes", "edges"))
        else:
            nodes = [one["data"] for one in elements if "source" not in one["data"]]
            edges = [one["data"] for one in elements if "source" in one["data"]]
        # Ids are text. NetworkX names the ends of an edge by their ``value`` instead.
        ids = {str(node["value"]): str(node["id"]) for node in nodes if "value" in node}
        ids |= {str(node["id"]): str(node["id"]) for node in nodes}
        nodes = [node | {"id": str(node["id"])} for node in nodes]
        for edge in edges:
            edge |= {end: ids.get(str(edge[end]), edge[end]) for end in ("source", "target")}
    except (KeyError, TypeError, AttributeError):
        raise InputError(
            "each of the 'elements' needs 'data' with an 'id', or with a 'source' and a 'target'"
        ) from None
    properties = data.pop("data", None)
    return data | {
        "nodes": nodes,
        "edges": edges,
        "graph": properties if isinstance(properties, dict) else {},
    }


def _from_edge_index(data: dict[str, Any], layout: Layout) -> Attributed:
    """As ``Graph.from_edge_index``, with the features as the attribute ``label``."""

    def features(item: str, *keys: str) -> Any:
        found = [value for key in keys if (value := data.pop(key, None))]
        return found[0] if found and layout.settings.get(f"{item}_label") != [] else None

    size = data.pop("num_nodes", None)
    if size is not None and type(size) is not int:
        raise InputError(f"'num_nodes' is a whole number, not {shown(size)}")
    x, edge_attr = features("vertex", "x", "node_feat"), features("edge", "edge_attr", "edge_feat")
    ends = data.pop("edge_index") or [[], []]
    graph = Graph.from_edge_index(ends, size, x, edge_attr, layout.settings["directed"])
    vertex, edge = (
        {"label": Values(decode_values(b"".join(column.table)), column.codes)} if column else {}
        for column in (graph.vertex_column, graph.edge_column)
    )
    return Attributed(graph, vertex, edge)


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
        if kind_of(item.graph).name in SMILES_KINDS:
            body = {"smiles": chem.to_smiles(item.graph), "properties": item.properties}
        else:
            body = {"graph": item.properties, **_graph_object(item.graph)}
        stream.write(json.dumps({"name": item.name, **body}, default=str).encode() + b"\n")


FORMAT = Format(
    _scan,
    attributes.parse_with(_read),
    recognition=Recognition(check_member=_check_member),
    copying=Copying(between=b",\n", end=b"\n]\n", ends_when_empty=True, kin=("jsonl",)),
    kinds=("graph", *SMILES_KINDS),
    was_misread=was_misread,
)
LINES = replace(
    FORMAT, scan=partial(_scan, expects_lines=True), write=_write, copying=Copying(kin=("json",))
)
