"""What a worker does with a graph besides keying it. Any of it may take long."""

from graphindex.canon import Scheme
from graphindex.model.graph import Graph
from graphindex.render.orbits import is_drawable, orbits_svg, structure_svg
from graphindex.serve.queries import QueryReader
from graphindex.symmetry import Symmetry


def drawing(graph: Graph, group: Symmetry, orbits: bool) -> str:
    """A stored graph as SVG. One that is too large for a sketch gets the chart of its orbits."""
    return structure_svg(graph) if is_drawable(graph) and not orbits else orbits_svg(graph, group)


def sketch(reader: QueryReader, query: str) -> str | None:
    """A query as SVG, unless it is too large."""
    graph = reader.graph(query)
    return structure_svg(graph) if is_drawable(graph) else None


def difference(
    scheme: Scheme, reader: QueryReader, query: str, graph: Graph, words: tuple[str, ...]
) -> tuple[str, ...]:
    """Of the words that make a query and a graph equal, those that are needed.

    ``compare`` would choose among all words, and so could name one that is not on offer.
    """
    asked = reader.graph(query)
    for word in reversed(words):  # a word that implies another comes after it
        fewer = tuple(other for other in words if other != word)
        if scheme.form(asked, fewer).key == scheme.form(graph, fewer).key:
            words = fewer
    return words
