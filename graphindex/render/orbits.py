"""A molecule or graph, coloured by orbit."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress

import numpy as np

from graphindex.errors import InputError
from graphindex.model.graph import Graph
from graphindex.render.markup import ACCENT, MUTED, Markup, colour, picture, tag
from graphindex.render.molecules import molecule_svg
from graphindex.render.networks import network_svg
from graphindex.symmetry import Symmetry

MOST_VERTICES, MOST_EDGES = 500, 3000


def is_drawable(graph: Graph) -> bool:
    """Whether a drawing would be more than a blot."""
    return len(graph.ids) <= MOST_VERTICES and len(graph.ends) <= MOST_EDGES


def orbits_svg(graph: Graph, symmetry: Symmetry) -> str:
    """Symmetric vertices share a colour. Of a graph too large to draw, a chart of its orbits."""
    if not is_drawable(graph):
        return _orbit_chart(graph, symmetry)
    shared = sorted((orbit for orbit in symmetry.orbits() if len(orbit) > 1), key=len, reverse=True)
    return structure_svg(graph, {v: colour(n) for n, orbit in enumerate(shared) for v in orbit})


def structure_svg(graph: Graph, fills: dict[Hashable, str] | None = None) -> str:
    """The graph with its ids and the ``fills`` given for some of them, or else a bare sketch."""
    if graph.origin is not None:
        with suppress(InputError):
            return molecule_svg(graph, fills)
    return network_svg(graph, fills)


def _orbit_chart(graph: Graph, symmetry: Symmetry) -> Markup:
    sizes = symmetry.orbits().sizes
    bands = np.ceil(np.log2(sizes)).astype(int)
    orbits, vertices = np.bincount(bands), np.bincount(bands, weights=sizes)
    title = f"{len(graph.ids):,} vertices and {len(graph.ends):,} edges: too many to draw"
    group = f"Orbits: {len(sizes):,}. Group order: about 10^{symmetry.log10_order:.0f}."
    shapes = [
        tag("text", title, x=24, y=34, font_size=16, font_weight="bold"),
        tag("text", group, x=24, y=56, fill=MUTED),
        tag("text", "orbit size", x=150, y=88, text_anchor="end", fill=MUTED),
        tag("text", "vertices", x=162, y=88, fill=MUTED),
    ]
    for row, band in enumerate(np.flatnonzero(orbits).tolist()):
        y, length = 100 + 24 * row, max(1.0, float(300 * vertices[band] / vertices.max()))
        span = f"{2 ** (band - 1) + 1:,} to {2**band:,}" if band > 1 else band + 1
        amount = f"{vertices[band]:,.0f} in {orbits[band]:,} orbit{'s' * int(orbits[band] > 1)}"
        shapes += [
            tag("text", span, x=150, y=y + 13, text_anchor="end"),
            tag("rect", x=162, y=y, width=length, height=18, rx=3, fill=ACCENT),
            tag("text", amount, x=170 + length, y=y + 13),
        ]
    return picture(660, 116 + 24 * int((orbits > 0).sum()), shapes)
