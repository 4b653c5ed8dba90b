"""GraphML: each outermost ``<graph>`` is a record, and the keys above the first are the header."""

from __future__ import annotations

import re
import shutil
import tempfile
from collections.abc import Iterable
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import IO, Any
from xml.etree.ElementTree import Element

from graphindex.errors import InputError
from graphindex.formats.base import Item, Layout, Limits, ReadOptions, Records, Scan, shown
from graphindex.formats.format import Copying, Format
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Edge
from graphindex.formats.graphs.xml_tree import parse_xml, required, value_of
from graphindex.formats.molecules.table import as_text
from graphindex.formats.text import Text

_ASIDE = rb"<!--.*?(?:-->|\Z)|<!\[CDATA\[.*?(?:]]>|\Z)"
_IN_TAG = rb"""(?>[^<>"']|"[^<"]*+"|'[^<']*+')*+"""
_STRUCTURE = rb"<(/?)(?:\w++:)?(graphml|graph|node|edge)(?=[\s/>])%b>" % _IN_TAG
# A whole <data> or the like, whose content may be another program's XML. It takes our tags' prefix.
_CONTENT = (
    rb"<(%%b(?:data|default|desc))(?=[\s>])%b(?<!/)>(?>[^<]++|%b|<(?!/?\3[\s/>]))*+</\3\s*>"
    % (_IN_TAG, _ASIDE)
)
_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ESCAPES = {ord(character): f"&#{ord(character)};" for character in '&<>"\t\n\r'}
_TYPES = {str: "string", int: "long", float: "double"}


def _scan(text: Text, options: ReadOptions) -> Scan:
    document = text.whole()
    cuts = _cuts(document)
    header = document[: cuts[0]].decode().lstrip()
    header = re.sub(r"""^(<\?xml[^>]*encoding=["'])[^"']*""", r"\1UTF-8", header)
    texts = [document[start:end].rstrip() for start, end in pairwise(cuts)]
    line_ends = (document.count(b"\n", start, end) for start, end in pairwise([0, *cuts[:-1]]))
    records = Records(texts, [count + 1 for count in accumulate(line_ends)])
    layout = attributes.layout_for("graphml", options, header, whole_file=len(texts) == 1)
    return attributes.scan_with_notice(_read, layout, iter([records]), options)


def _cuts(document: bytes) -> list[int]:
    """Where each outermost graph starts, and the last one ends.

    They are found by tags alone, so that a graph which is not well formed affects no other.
    """
    starts, ends = [], []
    is_nested = False
    root = re.search(rb"<(\w+:|)graphml\b", document)
    content = _CONTENT % (root[1] if root else b"")
    for tag in re.finditer(b"|".join([_ASIDE, _STRUCTURE, content]), document, re.DOTALL):
        closing, name, _ = tag.groups()
        if name == b"graphml" and closing:
            ends.append(tag.start())
        elif name and ends:
            raise InputError("there is more after </graphml>; a file holds one XML document")
        elif name == b"graph" and not closing and not is_nested:
            starts.append(tag.start())
        elif name:
            is_nested = name in (b"node", b"edge") and not closing and not tag[0].endswith(b"/>")
    if not starts and not ends:
        raise InputError("there is no <graph> element")
    return [*starts, ends[0] if ends else len(document)]


def _root(text: bytes, layout: Layout, limits: Limits) -> Element:
    """The header and one record as a tree."""
    root_tag = re.search(r"<((?:\w+:)?graphml)\b", layout.header)
    closing = f"</{root_tag[1]}>" if root_tag else ""
    added = 0 if layout.is_whole_file else layout.header.count("\n")
    return parse_xml(b"".join([layout.header.encode(), text, closing.encode()]), limits, added)


def _value(element: Element, key: Element) -> Any:
    if len(element):
        return None  # a drawing, such as yEd keeps
    return value_of(element.text or "", key.get("attr.type", "string"), _name(key))


def _drawn_label(owner: Element) -> str | None:
    """The text that yEd shows on a node or an edge."""
    for element in (one for data in owner.findall("data") for one in data.iter()):
        is_label = element.tag in ("NodeLabel", "EdgeLabel", "Label", "Label.Text")
        if is_label and (text := (element.get("Text") or element.text or "").strip()):
            return text
    return None


def _name(key: Element) -> str:
    return key.get("attr.name") or key.get("yfiles.type") or key.get("id", "")


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    root = _root(text, layout, limits)
    graph = root if root.tag == "graph" else root.find("graph")
    if graph is None:
        raise InputError("there is no <graph> element")
    keys = {key.get("id"): key for key in root.findall("key")}
    defaults: dict[str, dict[str, Any]] = {"graph": {}, "node": {}, "edge": {}}
    for key in keys.values():
        for default in key.findall("default"):
            for tag, values in defaults.items():
                if key.get("for", "all") in (tag, "all"):
                    values[_name(key)] = _value(default, key)

    # A drawing's text is a label only on request, and where the file has no attribute of that name.
    wants_drawn_labels = [
        tag
        for tag, item in (("node", "vertex"), ("edge", "edge"))
        if "label" in layout.settings.get(f"{item}_label", ())
        and not any(
            _name(k) == "label" and k.get("for", "all") in (tag, "all") for k in keys.values()
        )
    ]

    def data(owner: Element) -> dict[str, Any]:
        values = {}
        for element in owner.findall("data"):
            name = element.get("key", "")
            key = keys[name] if name in keys else Element("key", id=name)
            values[_name(key)] = _value(element, key)
        if owner.tag in wants_drawn_labels and (label := _drawn_label(owner)):
            values["label"] = label
        return values

    vertices = []
    edges: list[Edge] = []
    levels = [graph]  # a graph inside a node only groups vertices of the whole
    for level in levels:
        if level.find("hyperedge") is not None:
            raise InputError("the graph has hyperedges")
        if level.findall("locator") or level.findall("node/locator"):
            raise InputError("a <locator> puts the graph in another file, which is not followed")
        default_direction = "true" if level.get("edgedefault") == "directed" else "false"
        vertices += [(required(node, "id"), data(node)) for node in level.findall("node")]
        for edge in level.findall("edge"):
            is_arc = edge.get("directed", default_direction).lower() in ("true", "1")
            edges.append((required(edge, "source"), required(edge, "target"), is_arc, data(edge)))
        levels += level.findall("node/graph") + level.findall("edge/graph")
    properties = {
        key: value for key, value in (defaults["graph"] | data(graph)).items() if value is not None
    }
    name = properties.pop("name", "" if layout.is_whole_file else graph.get("id", ""))
    directed = graph.get("edgedefault") == "directed"
    record = attributes.assemble(
        vertices, edges, directed, layout, defaults["node"], defaults["edge"]
    )
    return replace(record, name=str(name), properties=properties)


class _Writer:
    """Writes graphs, and declares a key for each attribute and type that they use."""

    def __init__(self) -> None:
        self.keys: dict[tuple[str, str, str], str] = {}

    def data(self, owner: str, name: str, value: Any) -> str:
        if value is None:
            return ""
        if type(value) not in _TYPES or _NOT_XML.search(str(value)):
            raise InputError(f"GraphML cannot hold the label {shown(value)}; export to JSON Lines")
        key = self.keys.setdefault((owner, name, _TYPES[type(value)]), f"d{len(self.keys)}")
        return f'<data key="{key}">{_escaped(value)}</data>'

    def lines(self, item: Item) -> Iterable[str]:
        graph = item.graph
        ids = list(map(_escaped, graph.vertices))
        if len(set(ids)) < len(ids):
            ids = list(map(str, range(len(ids))))
        yield f'<graph edgedefault="{"directed" if graph.directed else "undirected"}">'
        others = {"name (2)" if k == "name" else str(k): v for k, v in item.properties.items()}
        for name, value in {"name": item.name, **others}.items():
            yield "  " + self.data("graph", name, _NOT_XML.sub("\ufffd", as_text(value)))
        labels = graph.vertex_column.values() if graph.vertex_column else [None] * len(ids)
        for vertex, label in zip(ids, labels, strict=True):
            yield f'  <node id="{vertex}">{self.data("node", "label", label)}</node>'
        labels = graph.edge_labels or [None] * len(graph.ends)
        for (tail, head), label in zip(graph.ends.tolist(), labels, strict=True):
            content = self.data("edge", "label", label)
            yield f'  <edge source="{ids[tail]}" target="{ids[head]}">{content}</edge>'
        yield "</graph>"


def _escaped(value: Any) -> str:
    return _NOT_XML.sub("\ufffd", str(value)).translate(_ESCAPES)


def _write(items: Iterable[Item], stream: IO[bytes]) -> None:
    writer = _Writer()
    with tempfile.TemporaryFile() as body:  # the keys come first, but are known last
        for item in items:
            body.writelines(f"{line}\n".encode() for line in writer.lines(item))
        stream.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
        stream.write(b'<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n')
        for (owner, name, kind), key in writer.keys.items():
            declared = f'id="{key}" for="{owner}" attr.name="{_escaped(name)}" attr.type="{kind}"'
            stream.write(f"<key {declared}/>\n".encode())
        body.seek(0)
        shutil.copyfileobj(body, stream)
    stream.write(FORMAT.copying.end.lstrip())


_COPYING = Copying(
    end=b"\n</graphml>\n",
    ends_when_empty=True,
    joins_whole_files=True,
    kind=lambda layout: layout.header.split(),  # the keys
)
FORMAT = Format(
    _scan,
    attributes.parse_with(_read),
    _write,
    copying=_COPYING,
    was_misread=lambda text: b"locator" in text or b":graph" in text,
)
