"""A graph as tables of nodes and of edges, with the headers of Gephi or of Neo4j's import tool.

The record is a JSON object with the text of each table under its file's name. A table of Neo4j's
relationships may also come alone, and is then its own record.
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import IO, Any, NamedTuple

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, shown
from graphindex.formats.format import Copying
from graphindex.formats.graphs import attributes, first_row
from graphindex.formats.graphs.attributes import Attributed, Edge
from graphindex.formats.graphs.edge_table import cell_value
from graphindex.formats.graphs.fields import vertex_ids
from graphindex.formats.graphs.node_link import load_json
from graphindex.formats.molecules.columns import distinct_names, is_number
from graphindex.formats.tables.rows import cells, split_rows

_NEO4J_ID = re.compile(r"(?i).*:(ID|START_ID|END_ID)(?:\((.*)\))?(?:\{.*\})?")  # and its ID space
_NEO4J_LABEL = re.compile(r"(?i).*:(?:LABEL|TYPE)")
_ID = re.compile(r"(?i)(?:node|vertex)?[ _]?id")
# What may stand above a header: any titles above Neo4j's, and otherwise empty rows and "sep=".
_PREAMBLE = re.compile(rb'(?i)(?:.*\n){0,9}?(?=.*:START_ID)|(?>[ \t,;]*+\n|"?sep=.*\n)*+')
_DIRECTIONS = {"directed": True, "undirected": False}


class Header(NamedTuple):
    """The first row of a table."""

    names: list[str]
    delimiter: str
    start: int  # its offset in the text

    @staticmethod
    def of(text: bytes) -> Header:
        """The header of a table, from the start of its text."""
        start = _PREAMBLE.match(text).end()  # type: ignore[union-attr]
        line = text[start : start + 2**16].partition(b"\n")[0].decode(errors="replace")
        delimiter = max(",\t;|", key=line.count)
        return Header(cells(line, delimiter), delimiter, start)

    def neo4j_columns(self, role: str) -> list[int]:
        """The columns of Neo4j's ``ID``, ``START_ID`` or ``END_ID``."""
        found = map(_NEO4J_ID.fullmatch, self.names)
        return [column for column, one in enumerate(found) if one and one[1].upper() == role]

    @property
    def is_neo4j(self) -> bool:
        """Whether the table is for Neo4j's import tool."""
        return any(map(_NEO4J_ID.fullmatch, self.names))

    @property
    def ends(self) -> tuple[int, int] | None:
        """The columns of tail and head, if this is a table of edges."""
        if not self.is_neo4j:
            return first_row.named_ends(self.names, [])
        tails, heads = self.neo4j_columns("START_ID"), self.neo4j_columns("END_ID")
        return (tails[0], heads[0]) if tails and heads else None

    @property
    def ids(self) -> list[int]:
        """The columns that may hold the ids, if this is a table of nodes, the likeliest first."""
        named = [column for column, name in enumerate(self.names) if _ID.fullmatch(name)]
        filled = [column for column, name in enumerate(self.names) if name]
        return self.neo4j_columns("ID") or named[:1] or [*filled[:1], 0]  # 0 may be pandas' index


Vertex = tuple[str, str]  # its ID space, which only Neo4j has, and its id


def _lines(text: bytes, header: Header) -> Iterator[tuple[int, bytes, list[str]]]:
    """The number, the text and the cells of each row below the header."""
    top = text.count(b"\n", 0, header.start) + 1
    for batch in split_rows(iter([text[header.start :] + b"\n"]), top, header.delimiter):
        for line, written in zip(batch.lines, batch.texts, strict=True):
            if (row := cells(written.decode(errors="replace"), header.delimiter)) != header.names:
                yield line, written, row


def _id_column(place: str, text: bytes, header: Header, links: list[Edge]) -> int:
    """Of the columns that may hold the ids, the one that has most of the edges' ends."""
    ends = {end[1].removesuffix(".0") for link in links for end in link[:2]}

    def found(column: int) -> int:
        return len(
            ends.intersection(row[column] for *_, row in _lines(text, header) if row[column:])
        )

    column = max(header.ids, key=found) if any(header.ids) and header.ids[1:] else header.ids[0]
    if is_number(heading := header.names[column]) and heading not in ends:
        raise InputError(f"{place}line 1 may be a header or a node; head the column of ids 'Id'")
    return column


def _rows(
    name: str, text: bytes, header: Header, keys: tuple[int, ...]
) -> Iterator[tuple[list[Vertex], dict[str, Any]]]:
    """For each row, the vertices in the columns ``keys``, and its other cells as attributes."""
    found = [_NEO4J_ID.fullmatch(header.names[column]) for column in keys]
    spaces = [(one and one[2]) or "" for one in found]
    names = header.names
    if header.is_neo4j:  # its headings are NAME:TYPE
        names = ["label" if _NEO4J_LABEL.fullmatch(n) else n.partition(":")[0] for n in names]
    names = distinct_names(names)
    for line, written, row in _lines(text, header):
        if any(row[len(names) :]) or not all(row[at : at + 1] and row[at] for at in keys):
            fault = "too many cells" if any(row[len(names) :]) else "an empty cell for a vertex"
            raise InputError(f"{name}line {line}, {shown(written)}, has {fault}")
        row += [""] * (len(names) - len(row))
        data = {
            heading: cell_value(row[column], header.delimiter)
            for column, heading in enumerate(names)
            if column not in keys
        }
        yield [(space, row[at]) for space, at in zip(spaces, keys, strict=True)], data


def _graph(tables: Mapping[str, bytes], layout: Layout, limits: Limits) -> Attributed:
    nodes: dict[Vertex, dict[str, Any]] = {}
    links: list[Edge] = []
    headers = {name: Header.of(text) for name, text in tables.items()}
    is_neo4j = any(header.is_neo4j for header in headers.values())
    for name in sorted(tables, key=lambda name: not headers[name].ends):  # edges first
        text, header, place = tables[name], headers[name], f"{name}: " * bool(name)
        if any(len(header.neo4j_columns(role)) > 1 for role in ("ID", "START_ID", "END_ID")):
            raise InputError(f"{place}ids of several columns are not read")
        keys = header.ends or (_id_column(place, text, header, links),)
        for vertices, data in _rows(place, text, header, keys):
            if header.ends:
                stated = str(data.get("Type", data.get("type"))).lower()
                is_arc = header.is_neo4j or _DIRECTIONS.get(stated, False)
                links.append((vertices[0], vertices[1], is_arc, data))
                continue
            if header.is_neo4j and ";" in (labels := str(data.get("label"))):
                data["label"] = ";".join(sorted(set(labels.split(";"))))  # they are a set
            if nodes.setdefault(vertices[0], data) != data:
                raise InputError(f"{place}the node {shown(vertices[0][1])} has two different rows")
    if not nodes and not links:
        raise InputError("there are no vertices")
    limits.check_graph(len(nodes), len(links))
    for name in filter(first_row.GRAPH_ID.fullmatch, links[0][3] if links and not is_neo4j else ()):
        if len({data[name] for *_, data in links}) > 1:
            raise InputError(f"{shown(name)} shows several graphs; pass the table of edges alone")
    # pandas writes the integers of a column as reals, if it once had an empty cell.
    reals = {(space, f"{word}.0"): (space, word) for space, word in nodes} | {v: v for v in nodes}
    links = [(reals.get(a, a), reals.get(b, b), is_arc, data) for a, b, is_arc, data in links]
    ends = dict.fromkeys(end for link in links for end in link[:2])
    unlisted = [end for end in ends if end not in nodes]
    if nodes and ends and len(unlisted) == len(ends):
        raise InputError(f"the edges join ids such as {shown(unlisted[0][1])}, which no node has")
    notices = []
    if nodes and unlisted:
        notices.append(f"vertices such as {shown(unlisted[0][1])} are in no table of nodes")
    nodes |= {vertex: {} for vertex in unlisted}
    plain = vertex_ids(word for _, word in nodes)
    ids = {(space, word): (space, plain[word]) if space else plain[word] for space, word in nodes}
    listed = [(ids[vertex], data) for vertex, data in nodes.items()]
    edges = [(ids[tail], ids[head], is_arc, data) for tail, head, is_arc, data in links]
    record = attributes.assemble(listed, edges, is_neo4j, layout)
    # Gephi's label is the name that it shows, as in GEXF.
    label = next((name for name in record.vertex if name.lower() == "label"), "label")
    names = [(vertex, {"label": data.get(label)}) for vertex, data in listed]
    are_names = not is_neo4j and attributes.are_names(names)
    return replace(record, labels_are_names=are_names, label_name=label, notices=notices)


def write_record(tables: Mapping[str, bytes], stream: IO[bytes]) -> None:
    """Write the record of some tables, from the text of each."""
    stream.write(json.dumps({name: text.decode() for name, text in tables.items()}).encode())


def _tables(text: bytes, limits: Limits) -> dict[str, bytes]:
    tables = load_json(text, limits) if text.startswith(b"{") else None
    if not isinstance(tables, dict) or not all(isinstance(one, str) for one in tables.values()):
        raise InputError("tables of nodes and edges are read from their folder or archive")
    return {name: table.encode(errors="replace") for name, table in tables.items()}


def _write_tables(layout: Layout, texts: Iterator[bytes], path: Path) -> None:
    for text in texts:
        path.mkdir()
        for name, table in json.loads(text).items():
            (path / Path(name).name).write_bytes(f"{table}\n".encode())


FORMAT = replace(
    attributes.whole_file_format(
        "tables",
        lambda text, layout, limits: _graph(_tables(text, limits), layout, limits),
        "tables of nodes and edges",
    ),
    copying=Copying(write=_write_tables, is_folder=True),
)
NEO4J = replace(
    attributes.whole_file_format(
        "neo4j",
        lambda text, layout, limits: _graph({"": text}, layout, limits),
        "Neo4j's relationships",
    ),
    copying=Copying(kin=("csv", "tsv")),
)
