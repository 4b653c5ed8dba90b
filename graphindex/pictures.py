"""Drawings without an index."""

from graphindex.canonical import canonize
from graphindex.formats.objects import as_graph
from graphindex.model.graph import Graph
from graphindex.render.orbits import orbits_svg
from graphindex.render.trees import tree_svg
from graphindex.symmetry import Symmetry


def draw(graph: Graph | str, symmetry: Symmetry | None = None, *, tree: bool = False) -> str:
    """A graph or molecule as SVG, with symmetric vertices in one colour.

    Of a graph too large to draw, it is a chart of the orbits.

    Args:
        graph: A Graph or a SMILES.
        symmetry: Its symmetry, such as ``Repository.symmetry`` gives; by default it is computed.
        tree: Whether to draw the AutoTree instead.

    Raises:
        InputError: If ``graph`` is neither.

    >>> draw("CC(C)O")[:4]
    '<svg'
    """
    graph = as_graph(graph)
    symmetry = symmetry or canonize(graph).symmetry
    return str(tree_svg(symmetry.tree) if tree else orbits_svg(graph, symmetry))
