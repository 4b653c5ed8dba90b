"""The input of nauty's dreadnaut: ``n=4 g 1 3; 2; 3.``, and perhaps a colouring ``f=[0|1:3]``.

A file is a script, and each ``g`` in it gives a record. What one graph inherits from the commands
before it is written at the start of its record, so that the record can be read alone.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Scan, shown
from graphindex.formats.format import Copying, Format
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Values
from graphindex.formats.text import Text
from graphindex.model.graph import Graph

_COMMAND = re.compile(
    r'(?>[\s,;]|!.*|"[^"]*+"|>>?[ \t]*\S+)*+(?:'
    r"(?P<n>n\s*+=?\s*+\d{1,18}+)"
    r"|(?P<origin>\$\$|\$\s*+=?\s*+\d{1,9}+)"
    r"|(?P<d>[-+]?d)"
    r"|(?P<graph>[ge])"
    r"|(?P<f>-f|f\s*+=?\s*+(?:\d++|\[[^][]*+\]))"
    r"|(?P<run>x)"
    r"|(?P<quit>q|\Z)"
    # These set options or print, and leave the graph as it is.
    r"|(?P<idle>A[ndst]\+?|[lwykKGVuSM*]\s*+=?\s*+-?\d++(?:[ /]\d++)?"
    r"|->>?|[-+]?[acmpGP]|[botTzvhH?&@#])"
    r"|(?P<other>.))"
)
_STEP = re.compile(r"(?>[\s,?]|!.*)*+(?:(-\s*+)?(\d{1,18}+)([\s,]*+:)?|(.)|\Z)")
_CELL = re.compile(r"(\d{1,18}+)(?:\s*+:\s*+(\d{1,18}+))?|([^\s,])")


@dataclass
class _Script:
    """What the commands so far have set."""

    size: int | None = None
    origin: int = 0  # the number of the first vertex
    last_origin: int = 0
    directed: bool = False
    colouring: tuple[str, int] = ("", 0)  # as written, and the origin at that time

    def commands(
        self, text: str
    ) -> Iterator[tuple[str, re.Match[str], list[tuple[int, int, bool]]]]:
        """Obey each command, and give its kind, its place, and the arcs that it adds or deletes."""
        place = 0
        while (found := _COMMAND.match(text, place)) and (kind := str(found.lastgroup)) != "quit":
            word, place = found[kind], found.end()
            arcs: list[tuple[int, int, bool]] = []
            if kind == "n":
                self.size, self.colouring = int(re.sub(r"\D", "", word)), ("", 0)
            elif word == "$$":
                self.origin = self.last_origin
            elif kind == "origin":
                self.last_origin, self.origin = self.origin, int(re.sub(r"\D", "", word))
            elif kind == "d":
                self.directed = word != "-d"
            elif kind == "f":
                self.colouring = word.lstrip("-f= \t\n"), self.origin
            elif kind == "graph":
                place, is_ended = self._arcs(text, place, arcs)
                kind = kind if is_ended else "unended"
            yield kind, found, arcs

    def _arcs(self, text: str, start: int, arcs: list[tuple[int, int, bool]]) -> tuple[int, bool]:
        vertex = 0
        for step in _STEP.finditer(text, start):
            minus, number, colon, sign = step.groups()
            if colon:
                vertex = int(number) - self.origin
            elif number:
                arcs.append((vertex, int(number) - self.origin, not minus))
            elif sign == "." or (sign == ";" and vertex + 1 >= (self.size or 0)):
                return step.end(), True
            elif sign == ";":
                vertex += 1
            else:
                break
        return step.start(), False

    def settings(self) -> str:
        """Commands that set all this again."""
        cells, origin = self.colouring
        colouring = f"$={origin} f={cells} " if cells else ""
        origins = f"$={self.last_origin} $={self.origin}"
        return f"n={self.size or 0} {colouring}{origins} {'+' if self.directed else '-'}d "


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    script, source = _Script(), text.decode(errors="replace")
    edges: dict[tuple[int, int], None] = {}
    read_under = None  # the settings when the graph was given
    for kind, found, arcs in script.commands(source):
        if kind in ("other", "unended"):
            line = source.count("\n", 0, found.end()) + 1
            what = "a graph that does not end with '.'" if kind == "unended" else shown(found[kind])
            raise InputError(f"line {line} has {what}, which is not read")
        if kind != "graph":
            continue
        if script.size is None:
            raise InputError("the graph comes before n=, its number of vertices")
        read_under = replace(script)
        for tail, head, is_added in arcs:
            if not (0 <= tail < script.size and 0 <= head < script.size):
                ends = f"{tail + script.origin} and {head + script.origin}"
                raise InputError(f"the edge between {ends} is outside the {script.size:,} vertices")
            if tail == head and not script.directed:
                raise InputError(f"vertex {tail + script.origin} has a loop, which needs 'd'")
            edge = (tail, head) if script.directed or tail < head else (head, tail)
            if is_added:
                edges[edge] = None
            else:
                edges.pop(edge, None)
    if read_under is None or read_under.size is None or read_under.size != script.size:
        raise InputError("there is no graph: n=, then g and each vertex's neighbours")
    size, origin = read_under.size, read_under.origin
    limits.check_graph(size, len(edges))
    graph = Graph.from_edges(list(edges), size, read_under.directed)
    return Attributed(replace(graph, ids=range(origin, origin + size)), _colours(script, size))


def _colours(script: _Script, size: int) -> dict[str, Values]:
    """A vertex's label is the place of its cell. Those in no cell make up a last one."""
    written, origin = script.colouring
    cells = [cell for cell in re.sub("!.*", "", written).strip("[]").split("|") if cell.strip()]
    colours = np.full(size, len(cells), np.int32)
    for colour, cell in enumerate(cells):
        for first, last, stray in _CELL.findall(cell):
            start, end = (
                (-1, 0) if stray else (int(first) - origin, int(last or first) - origin + 1)
            )
            if not 0 <= start < end <= size or np.any(colours[start:end] != len(cells)):
                raise InputError(f"the cell {shown(cell)} is not of vertices, each listed once")
            colours[start:end] = colour
    is_coloured = size and colours.min() != colours.max()
    return {"label": Values(range(len(cells) + 1), colours)} if is_coloured else {}


def _graphs(text: str) -> list[str]:
    """The script, cut where the commands for another graph begin: after a run, or at n= or g."""
    script, before = _Script(), _Script()
    cuts = [(0, before)]
    has_graph = has_run = is_plain = False
    inherits = False  # whether a record has left behind more than its own n= undoes
    pending: tuple[int, _Script] | None = None
    for kind, found, _ in script.commands(text):
        start = found.start(str(found.lastgroup))
        is_new = text[start] == "g"
        if kind == "run":
            has_run, pending = True, None
        elif has_graph and not pending and (is_new or kind == "n" or (has_run and kind != "idle")):
            pending = start, before
        if is_new:
            if pending:
                cuts.append(pending)
                inherits |= not is_plain or bool(pending[1].directed or pending[1].origin)
            has_graph, has_run, is_plain, pending = True, False, False, None
        is_plain |= kind == "n"
        before = replace(script)
    ends = [start for start, _ in cuts[1:]] + [len(text)]
    return [
        (settings.settings() if inherits and end != ends[0] else "") + text[start:end]
        for (start, settings), end in zip(cuts, ends, strict=True)
    ]


def _scan(text: Text, options: ReadOptions) -> Scan:
    return attributes.scan_pieces("dreadnaut", _read, _graphs(text.whole().decode()), options)


# Two scripts never share a file: what the first sets would hold in the second.
FORMAT = Format(_scan, attributes.parse_with(_read), copying=Copying(kind=lambda layout: object()))
