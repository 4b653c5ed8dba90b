"""DIMACS: ``p edge N M``, then lines ``e`` for edges or ``a`` for arcs, and ``n`` for colours."""

from __future__ import annotations

import re

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Values
from graphindex.formats.graphs.fields import Fields
from graphindex.model.graph import Graph

_PROBLEM = re.compile(rb"(?>\s|[c#%].*)*+p[ \t]+\w+[ \t]+(\d{1,30})[ \t]+(\d{1,30})[ \t]*$", re.M)
_COMMENTS = b"c#%"


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    problem = _PROBLEM.match(text)
    if not problem:
        raise InputError("the file does not open with a line 'p edge VERTICES EDGES'")
    size, count = map(int, problem.groups())
    limits.check_graph(size, count)
    first = re.compile(rb"\n[ \t]*([ae\d])").search(text, problem.end())
    tag = b"e" if not first else first[1] if first[1].isalpha() else b"\0"
    # Lines "v" place the vertices only after a line "d"; other programs put labels in them.
    idle = _COMMENTS + b"dx" + b"v" * (b"\nd " in text)
    edges = Fields.read(text, "an edge", 2, problem.end(), skipped=idle + b"n", tag=tag)
    if len(edges.codes) != count:
        raise InputError(f"the 'p' line declares {count:,} edges, but {len(edges.codes):,} follow")
    if edges.width > 3:
        raise InputError("an edge has more than two vertices and a weight")
    graph = Graph(range(1, size + 1), edges.positions(2, size), directed=tag == b"a")
    weights = {"weight": edges.values(2)} if edges.width == 3 else {}
    return Attributed(graph, _colours(text, problem.end(), size), weights)


def _colours(text: bytes, start: int, size: int) -> dict[str, Values]:
    """As bliss has it, a vertex without an ``n`` line has colour 0, and all 0 is no colouring."""
    if text.find(b"n", start) < 0:
        return {}
    others = _COMMENTS + b"adevx0123456789"
    lines = Fields.read(text, "'n VERTEX COLOUR'", 2, start, skipped=others, tag=b"n")
    vertices = lines.positions(1, size).ravel()
    if not lines.codes[:, 1].any():
        return {}
    table, codes = lines.values(1)
    colours = np.zeros(size, np.int32)
    colours[vertices] = codes + 1
    if len(clashes := vertices[colours[vertices] != codes + 1]):
        raise InputError(f"vertex {clashes[0] + 1} has two colours")
    return {"label": Values([0, *table], colours)}


FORMAT = attributes.whole_file_format("dimacs", _read)
