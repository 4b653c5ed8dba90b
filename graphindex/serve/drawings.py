"""The drawings that workers make. Any of them may take long."""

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
