"""How graphs and hits show themselves in a notebook."""

from __future__ import annotations

from typing import TYPE_CHECKING

from graphindex.canonical import canonize
from graphindex.model.graph import Graph
from graphindex.render.groups import Card, differences
from graphindex.render.orbits import is_drawable, orbits_svg, structure_svg

if TYPE_CHECKING:
    from graphindex.results import Hit

_MOST_RECORDS = 10


def graph_svg(graph: Graph) -> str | None:
    """The graph coloured by orbit, or None for one so large that its repr says more."""
    return orbits_svg(graph, canonize(graph).symmetry) if is_drawable(graph) else None


def hit_html(hit: Hit) -> str:
    """The query's picture, beside the records that it found."""
    from graphindex.render.pages import environment

    shown = hit.records[:_MOST_RECORDS]
    card = Card(hit.key, hit.size, len(shown), shown, list(differences(shown)))
    sketch = structure_svg(hit.query) if is_drawable(hit.query) else None
    return environment().get_template("hit.html").render(card=card, sketch=sketch)
