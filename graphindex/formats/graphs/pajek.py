"""Pajek: ``*Vertices``, then sections of arcs and edges as pairs, lists or a matrix."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, shown
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Edge, Values
from graphindex.formats.graphs.fields import typed

_WORD = re.compile(r'"[^"]*"|\S+')
_SECTIONS = ("*vertices", "*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")


class _Network:
    """A file, as far as it has been read."""

    def __init__(self, limits: Limits, keeps_l: bool) -> None:
        self.keeps_l = keeps_l  # an edge's label goes by this name only if the user asks for it
        self.limits = limits
        self.name = self.section = ""
        self.size = -1
        self.first_mode = 0  # in a two-mode network, how many vertices are of the first
        self.relation: dict[str, Any] = {}
        self.matrix_row = 0
        self.has_arcs = self.is_square = self.has_preamble = False
        self.vertices: dict[int, dict[str, Any]] = {}
        self.edges: list[Edge] = []

    def open_section(self, keyword: str, words: list[str]) -> None:
        self.close_section()
        if keyword == "*network" and self.size < 0:
            self.name = " ".join(words).strip('"')
            return
        if keyword not in _SECTIONS or (keyword == "*vertices") != (self.size < 0):
            raise InputError(f"{shown(keyword)} is not read here; a file holds one network")
        self.section, self.matrix_row = keyword, 0
        self.has_arcs |= self.is_arcs
        if keyword == "*vertices":
            size = typed(words[0]) if words else None
            if not isinstance(size, int) or size < 0:
                raise InputError("*Vertices is not followed by their number")
            self.limits.check("vertices", size, "the graph has {} vertices")
            self.size = size
            first_mode = typed(words[1]) if words[1:] else 0
            if isinstance(first_mode, int) and 0 < first_mode < size:
                self.first_mode = first_mode
        is_relation = words and words[0].startswith(":")
        self.relation = {"label": typed(words[0][1:])} if is_relation else {}

    @property
    def is_arcs(self) -> bool:
        """A two-mode matrix has a row for each vertex of one mode, and so states no direction."""
        return self.section.startswith("*arcs") or (
            self.section == "*matrix" and (self.is_square or not self.first_mode)
        )

    def close_section(self) -> None:
        rows = self.size if self.is_arcs else self.first_mode
        if self.section == "*matrix" and self.matrix_row != rows:
            raise InputError(f"the matrix has {self.matrix_row:,} rows, not {rows:,}")

    def add_line(self, words: list[str]) -> None:
        if not self.section:
            self.has_preamble = True
        elif self.section == "*vertices":
            self.vertices[self.vertex(words[0])] = _vertex_data(words[1:])
        else:
            self.edges += self.edges_in(words)

    def edges_in(self, words: list[str]) -> Iterator[Edge]:
        is_arc = self.is_arcs
        relation = self.relation
        if self.section == "*matrix":
            if not self.matrix_row and len(words) == self.size:  # square, despite the modes
                self.is_square = self.has_arcs = True
            is_arc = self.is_arcs
            self.matrix_row += 1
            weights = [typed(word) for word in words]
            skipped = 0 if is_arc else self.first_mode
            if len(weights) != self.size - skipped or any(isinstance(w, str) for w in weights):
                raise InputError(f"a row of the matrix is not {self.size - skipped:,} numbers")
            tail = self.vertex(str(self.matrix_row))
            for head, weight in enumerate(weights, skipped):
                if weight:
                    yield tail, head, is_arc, {"weight": weight, **relation}
        elif self.section.endswith("list"):
            tail, *heads = (self.vertex(word.removeprefix("-")) for word in words)
            yield from ((tail, head, is_arc, relation) for head in heads)
        else:
            if words[0].endswith(":"):
                relation, words = {"label": typed(words[0][:-1])}, words[1:]
            if len(words) < 2:
                raise InputError("an edge needs two vertices")
            weighted = words[2:] and not isinstance(typed(words[2]), str)
            data = _parameters(words[3 if weighted else 2 :]) | relation
            if "l" in data and not self.keeps_l:
                data["edge_label" if "label" in data else "label"] = data.pop("l")
            if weighted:
                data["weight"] = typed(words[2])
            yield self.vertex(words[0]), self.vertex(words[1]), is_arc, data

    def vertex(self, word: str) -> int:
        number = typed(word)
        if not isinstance(number, int) or not 1 <= number <= self.size:
            raise InputError(f"{shown(word)} is not one of the vertices 1 to {self.size:,}")
        return number - 1


def _vertex_data(words: list[str]) -> dict[str, Any]:
    """A label, up to three coordinates, a shape, and pairs of a parameter and its value."""
    data: dict[str, Any] = {"label": words[0].strip('"')} if words else {}
    rest = words[1:]
    for axis in "xyz":
        if rest and not isinstance(typed(rest[0]), str):
            data[axis] = typed(rest.pop(0))
    if len(rest) % 2:
        data["shape"] = rest.pop(0)
    return _parameters(rest) | data


def _parameters(words: list[str]) -> dict[str, Any]:
    pairs = zip(words[::2], words[1::2], strict=False)
    return {key: value.strip('"') if value[0] == '"' else typed(value) for key, value in pairs}


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    network = _Network(limits, "l" in layout.settings.get("edge_label", ()))
    for number, line in enumerate(text.decode(errors="replace").split("\n"), 1):
        words = _WORD.findall(line)
        try:
            if words and words[0].startswith("*"):
                network.open_section(words[0].lower(), words[1:])
            elif words and not words[0].startswith("%"):
                network.add_line(words)
        except InputError as error:
            raise InputError(f"line {number}: {error}") from None
    network.close_section()
    if network.size < 0:
        raise InputError("there is no *Vertices line")
    limits.check_graph(network.size, len(network.edges))
    record = attributes.assemble(network.size, network.edges, network.has_arcs, layout)
    # Vertices that have no line take the first value of each table, which is None.
    codes = np.zeros(network.size, np.int32)
    codes[list(network.vertices)] = np.arange(1, len(network.vertices) + 1)
    listed = attributes.by_attribute([{}, *network.vertices.values()])
    vertex = {name: Values(values.table, codes) for name, values in listed.items()}
    notices = ["the text before *Vertices is skipped"] * network.has_preamble
    if network.first_mode:
        vertex["mode"] = Values([1, 2], (np.arange(network.size) >= network.first_mode).astype(int))
        notices.append(
            f"a two-mode network, whose first {network.first_mode:,} vertices are of one mode; "
            "the modes count only with --vertex-label mode"
        )
    return replace(
        record,
        notices=notices,
        graph=replace(record.graph, ids=range(1, network.size + 1)),
        vertex=vertex,
        name=network.name,
        labels_are_names=attributes.are_names(list(network.vertices.items())),
    )


FORMAT = replace(attributes.whole_file_format("pajek", _read), was_misread=lambda text: True)
