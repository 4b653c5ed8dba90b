"""GEXF, as Gephi and NetworkX write it. A node's ``label`` is its name."""

from __future__ import annotations

from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, shown
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Edge
from graphindex.formats.graphs.xml_tree import parse_xml, required, value_of

_EDGE_TYPES = ("undirected", "directed", "mutual")
_OWN_ATTRIBUTES = {"label": "string", "weight": "double", "kind": "string"}
_TIMES = ("start", "startopen", "end", "endopen", "timestamp")


class _Columns:
    """The attributes that are declared for nodes, or for edges."""

    def __init__(self, graph: Element, owner: str) -> None:
        self.declared = {
            required(column, "id"): (column.get("title") or column.attrib["id"], column)
            for group in graph.findall("attributes")
            if group.get("class") == owner
            for column in group.findall("attribute")
        }
        self.defaults = {
            name: value_of(default.text or "", column.get("type", ""), name)
            for name, column in self.declared.values()
            for default in column.findall("default")
        }

    def data(self, item: Element) -> dict[str, Any]:
        """An item's values. One that changes with time is the set of its values and their times."""
        data = {
            name: value_of(text, kind, name)
            for name, kind in _OWN_ATTRIBUTES.items()
            if (text := item.get(name))
        }
        timed: dict[str, set[Any]] = {}
        for element in item.findall("attvalues/attvalue"):
            key = element.get("id") if "for" not in element.attrib else element.get("for")
            kind = _OWN_ATTRIBUTES.get(key or "", "")
            name, column = self.declared.get(key or "", (key or "", Element("", type=kind)))
            data[name] = value_of(required(element, "value"), column.get("type", ""), name)
            if any(times := tuple(map(element.get, _TIMES))):
                timed.setdefault(name, set()).add((data[name], *times))
        return data | timed


def _edge_type(element: Element, name: str, default: str) -> str:
    kind = element.get(name, default).lower()
    if kind not in _EDGE_TYPES:
        raise InputError(f"{name} is directed, undirected or mutual, not {shown(kind)}")
    return kind


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    graphs = parse_xml(text.lstrip(), limits).findall("graph")
    if len(graphs) != 1:
        raise InputError(f"a GEXF file has one <graph> element, not {len(graphs)}")
    (graph,) = graphs
    mixed = graph.get("defaultedgetype") == "mixed"  # not in the schema, but Gephi's early word
    usual = "undirected" if mixed else _edge_type(graph, "defaultedgetype", "undirected")
    of_nodes, of_edges = _Columns(graph, "node"), _Columns(graph, "edge")
    vertices = []
    edges: list[Edge] = []
    levels = [graph]  # the nodes inside a node are vertices of the whole
    for level in levels:
        nodes = level.findall("nodes/node")
        vertices += [(required(node, "id"), of_nodes.data(node)) for node in nodes]
        levels += filter(len, nodes)
        for edge in level.findall("edges/edge"):
            tail, head = required(edge, "source"), required(edge, "target")
            kind, data = _edge_type(edge, "type", usual), of_edges.data(edge)
            edges.append((tail, head, kind != "undirected", data))
            if kind == "mutual" and tail != head and layout.settings["directed"] is not False:
                edges.append((head, tail, True, data))
    record = attributes.assemble(
        vertices, edges, usual != "undirected", layout, of_nodes.defaults, of_edges.defaults
    )
    is_dynamic = graph.get("mode") == "dynamic"
    return replace(
        record,
        name=graph.get("name", ""),
        labels_are_names=attributes.are_names(vertices),
        notices=["the graph is dynamic; the nodes and edges of all times are read"] * is_dynamic,
    )


FORMAT = attributes.whole_file_format("gexf", _read)
