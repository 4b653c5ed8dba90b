"""How graphs and hits show themselves in a notebook."""

from __future__ import annotations

from typing import TYPE_CHECKING

from graphindex.canonical import canonize
from graphindex.model.graph import Graph
from graphindex.render.markup import image, tag
from graphindex.render.orbits import is_drawable, orbits_svg, structure_svg
from graphindex.render.records import comparison_table

if TYPE_CHECKING:
    from graphindex.results import Hit

_MOST_RECORDS = 10


def graph_svg(graph: Graph) -> str | None:
    """The graph coloured by orbit, or None for one so large that its repr says more."""
    return orbits_svg(graph, canonize(graph).symmetry) if is_drawable(graph) else None


def hit_html(hit: Hit) -> str:
    """The query's picture, beside the records that it found."""
    query, shown = hit.query, hit.records[:_MOST_RECORDS]
    drawing = image(structure_svg(query), "the query") if is_drawable(query) else ""
    caption = tag(
        "p", "Key ", tag("code", hit.key), f": {len(shown)} of {len(hit.records):,} records"
    )
    style = "display: flex; gap: 1em; align-items: center"
    return tag("div", drawing, tag("div", caption, comparison_table(shown)), style=style)
