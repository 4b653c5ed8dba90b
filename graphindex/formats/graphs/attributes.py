"""What the formats with attributes share: which attributes become labels, and saying so.

Such a format only reads a record into an Attributed. The names to use are settled when a file is
scanned and kept in its Layout, so a stored record's labels do not depend on today's defaults.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate, chain, count
from typing import Any, NamedTuple

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import (
    INGEST_AGAIN,
    SEVERAL_GRAPHS,
    Layout,
    Limits,
    ReadOptions,
    Records,
    Scan,
    shown,
)
from graphindex.formats.format import Format
from graphindex.formats.text import Text
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph
from graphindex.model.labels import LabelColumn
from graphindex.model.packs import Pack

_PARAGRAPH = re.compile(rb"(?m)^(?>[^\S\n]*+\S.*+\n?)++")
_WEIGHTS = ["weight", "value"]
_DEFAULT_LABELS = {
    "vertex": ["label", "node_label", "vertex_label", "element"],
    "edge": ["label", "edge_label", *_WEIGHTS],
}


class Values(NamedTuple):
    """One attribute: item i has the value ``table[codes[i]]``. The table is read at most once."""

    table: Iterable[Any]
    codes: Any


@dataclass(frozen=True)
class Attributed:
    """A record as its file has it, before any attribute is a label."""

    graph: Graph
    vertex: dict[str, Values] = field(default_factory=dict)
    edge: dict[str, Values] = field(default_factory=dict)
    name: str = ""
    properties: dict[str, Any] = field(default_factory=dict)
    labels_are_names: bool = False  # then the vertices' ``label`` is no label by default
    label_name: str = "label"  # how the file spells that attribute
    notices: Sequence[str] = ()  # what the user should know of how it was read


Reader = Callable[[bytes, Layout, Limits], Attributed]
Edge = tuple[Any, Any, bool, Mapping[str, Any]]  # tail, head, whether directed, attributes


def by_attribute(
    items: Sequence[Mapping[str, Any]], defaults: Mapping[str, Any] | None = None
) -> dict[str, Values]:
    """Each attribute's values, from each item's attributes."""
    fallbacks = {**dict.fromkeys(chain(*items)), **(defaults or {})}

    def values(name: str) -> Iterator[Any]:
        return (item.get(name, fallbacks[name]) for item in items)

    codes = np.arange(len(items))
    return {name: Values(values(name), codes) for name in fallbacks}


def assemble(
    vertices: Sequence[tuple[Any, Mapping[str, Any]]] | int,
    edges: Sequence[Edge],
    directed: bool,
    layout: Layout,
    vertex_defaults: Mapping[str, Any] | None = None,
    edge_defaults: Mapping[str, Any] | None = None,
) -> Attributed:
    """A record from lists. Among directed edges, an undirected one becomes two opposite ones."""
    kinds = {edge[2] for edge in edges}
    if len(kinds) == 2 and layout.settings["directed"] is not False:
        edges = [*edges, *((b, a, True, data) for a, b, arc, data in edges if not arc and a != b)]
    graph = Graph.from_edges(
        [edge[:2] for edge in edges],
        vertices if isinstance(vertices, int) else [vertex for vertex, _ in vertices],
        any(kinds) if kinds else directed,
    )
    vertex_data = [] if isinstance(vertices, int) else [data for _, data in vertices]
    return Attributed(
        graph,
        by_attribute(vertex_data, vertex_defaults),
        by_attribute([edge[3] for edge in edges], edge_defaults),
    )


def bipartite(ids: Sequence[Any], rows: int, ends: Any, edge: dict[str, Values]) -> Attributed:
    """A record of rows and columns. The first ``rows`` of the vertices are the rows."""
    sides = Values(["row", "column"], (np.arange(len(ids)) >= rows).astype(np.int32))
    notice = f"a bipartite graph of {rows:,} rows and {len(ids) - rows:,} columns (--bipartite)"
    return Attributed(Graph(ids, frozen_ints(ends, 2)), {"label": sides}, edge, notices=[notice])


def sided_ids(rows: Iterable[Any], columns: Iterable[Any]) -> tuple[tuple[str, Any], ...]:
    """Ids for rows and columns that may have the same names, as in ``Graph.from_sets``."""
    return (*(("row", name) for name in rows), *(("column", name) for name in columns))


def are_names(vertices: Sequence[tuple[Any, Mapping[str, Any]]]) -> bool:
    """Whether no two vertices have one ``label``, in a format where that is a vertex's name."""
    labels = [repr(data["label"]) for _, data in vertices if data.get("label") not in (None, "")]
    return len(set(labels)) == len(labels)


def layout_for(name: str, options: ReadOptions, header: str = "", **settings: Any) -> Layout:
    """A layout that holds the user's choice of direction and labels, or else the defaults."""
    for item, chosen in (("vertex", options.vertex_label), ("edge", options.edge_label)):
        if chosen is None:
            settings.setdefault(f"{item}_defaults", _DEFAULT_LABELS[item])
        else:
            settings[f"{item}_label"] = list(chosen)
    if options.bipartite:
        settings["bipartite"] = True
    return Layout(name, {"directed": options.directed, **settings}, header=header)


def scan_with_notice(
    read: Reader,
    layout: Layout,
    records: Iterator[Records],
    options: ReadOptions,
    sample: bytes | None = None,
    kind: str = "",
) -> Scan:
    """A Scan whose notice says how the first record is read, or a ``sample`` that is like it.

    ``kind`` says what the file was taken for, where that is not plain.
    """
    first = next((batch for batch in records if batch.texts), None)
    if first is None:
        return Scan(layout, iter(()))
    notices = []
    try:
        record = read(first.texts[0] if sample is None else sample, layout, options.limits)
        if record.graph.origin is None:  # else it was a SMILES, which has no attributes
            notices += [
                f"{kind}; " * bool(kind) + _notice(record, layout, options.simple),
                *record.notices,
            ]
    except (InputError, RecursionError):
        pass  # parsing reports it
    return Scan(layout, chain(iter([first]), records), notices)


def whole_file(text: bytes) -> Iterator[Records]:
    """A file that is one record."""
    return iter([Records([text], [1])])


def scan_whole_file(
    read: Reader, layout: Layout, text: bytes, options: ReadOptions, kind: str = ""
) -> Scan:
    """The Scan of a file that is one record."""
    return scan_with_notice(read, layout, whole_file(text), options, kind=kind)


def scan_pieces(name: str, read: Reader, pieces: list[str], options: ReadOptions) -> Scan:
    """The Scan of a file that has been cut into one or more records."""
    lines = accumulate((piece.count("\n") for piece in pieces[:-1]), initial=1)
    records = Records([piece.rstrip().encode() for piece in pieces], list(lines))
    layout = layout_for(name, options, whole_file=len(pieces) == 1)
    return scan_with_notice(read, layout, iter([records]), options)


def paragraphs(text: bytes) -> Records:
    """The parts of a text between its empty lines."""
    texts, lines = [], []
    line, counted = 1, 0
    for part in _PARAGRAPH.finditer(text):
        line, counted = line + text.count(b"\n", counted, part.start()), part.start()
        texts.append(part[0].removesuffix(b"\n"))
        lines.append(line)
    return Records(texts, lines)


def unused_ids(taken: Container[Any], first: int) -> Iterator[int]:
    """Ids for vertices that a file has but does not name."""
    return (number for number in count(first) if number not in taken)


def whole_file_format(name: str, read: Reader, kind: str = "") -> Format:
    """A format whose file is one graph, from its reader."""

    def scan(text: Text, options: ReadOptions) -> Scan:
        layout = layout_for(name, options, whole_file=True)
        return scan_whole_file(read, layout, text.whole(), options, kind)

    return Format(scan, parse_with(read))


def several_graphs(count: int) -> InputError:
    """The error for a file of several graphs that an earlier release stored as one record."""
    return InputError(f"the file holds {count:,} graphs; {INGEST_AGAIN}")


def parse_with(read: Reader) -> Callable[[Layout, list[bytes], Limits], Pack]:
    """A Format's ``parse``, from its reader of one record."""

    def parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
        properties: list[dict[str, Any]] = [{} for _ in texts]
        pack = Pack([""] * len(texts))

        def labelled(index: int) -> Graph:
            if graphs := layout.settings.get(SEVERAL_GRAPHS):
                raise several_graphs(graphs)
            record = read(texts[index], layout, limits)
            pack.names[index], properties[index] = record.name, record.properties
            if record.graph.origin:
                return record.graph
            return replace(
                record.graph,
                directed=_is_directed(record, layout),
                vertex_column=_labels(record, layout, "vertex", len(record.graph.ids)),
                edge_column=_labels(record, layout, "edge", len(record.graph.ends)),
            )

        pack.completed(labelled)
        pack.properties = properties if any(properties) else None
        return pack

    return parse


def _is_directed(record: Attributed, layout: Layout) -> bool:
    chosen = layout.settings["directed"]
    return record.graph.directed if chosen is None else bool(chosen)


def _label_names(record: Attributed, layout: Layout, item: str) -> list[str]:
    if f"{item}_label" in layout.settings:
        return list(layout.settings[f"{item}_label"])
    present = [
        name
        for name in getattr(record, item)
        if not (item == "vertex" and name == record.label_name and record.labels_are_names)
    ]
    defaults = layout.settings[f"{item}_defaults"]
    return [name for default in defaults for name in present if name.lower() == default]


def _labels(record: Attributed, layout: Layout, item: str, size: int) -> LabelColumn | None:
    attributes: dict[str, Values] = getattr(record, item)
    names = _label_names(record, layout, item)
    if not names or not size:
        return None
    tables = {}
    for name in dict.fromkeys(names):
        if name not in attributes:  # a misspelt name would merge graphs that differ in labels
            raise InputError(
                f"no {item} has the attribute {name!r} (--{item}-label); "
                f"they have {', '.join(map(shown, list(attributes)[:10])) or 'none'}"
            )
        tables[name] = list(attributes[name].table)
        if f"{item}_defaults" in layout.settings and name.lower() in _WEIGHTS:
            tables[name] = _as_weights(tables[name])
    if f"{item}_defaults" in layout.settings:
        names = [name for name in names if any(value is not None for value in tables[name])]
    if len(names) == 1:
        column = LabelColumn.of(tables[names[0]])
        return column and column.take(attributes[names[0]].codes)
    columns = [[tables[name][code] for code in attributes[name].codes.tolist()] for name in names]
    return LabelColumn.of(zip(*columns, strict=True))


def _as_weights(values: list[Any]) -> list[Any]:
    """As in a matrix: an unstated weight is 1, and weights that are all 1 are no labels."""
    if not all(value is None or isinstance(value, int | float) for value in values):
        return values
    if all(value in (None, 1) for value in values):
        return [None] * len(values)
    return [1 if value is None else value for value in values]


def _notice(record: Attributed, layout: Layout, simple: bool) -> str:
    if simple:
        parts = ["read as simple and undirected"]
    elif _is_directed(record, layout):
        parts = ["read as directed, with any loops and repeats (--undirected, --simple)"]
    else:
        parts = ["read as undirected, with any loops and repeats (--directed, --simple)"]
    for item in ("vertex", "edge"):
        used = _label_names(record, layout, item)
        unused = [name for name in getattr(record, item) if name not in used]
        part = f"{item} labels from {', '.join(map(shown, used))}" if used else f"no {item} labels"
        if unused:
            part += f", not using {', '.join(map(shown, unused[:12]))}" + " ..." * (
                len(unused) > 12
            )
        parts.append(part + (f" (--{item}-label)" if used or unused else ""))
    return ("" if layout.is_whole_file else "the first graph is ") + "; ".join(parts)
