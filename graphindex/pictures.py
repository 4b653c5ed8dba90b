"""Drawings without an index."""

from typing import Any

from graphindex.canonical import canonize
from graphindex.formats.values import ValueReader
from graphindex.render.orbits import orbits_svg
from graphindex.render.trees import tree_svg
from graphindex.symmetry import Symmetry


def draw(
    graph: Any, symmetry: Symmetry | None = None, *, tree: bool = False, format: str | None = None
) -> str:
    """A graph or molecule as SVG, with symmetric vertices in one colour.

    Of a graph too large to draw, it is a chart of the orbits.

    Args:
        graph, format: As ``value`` and ``format`` for ``key``.
        symmetry: Its symmetry, such as ``Repository.symmetry`` gives; by default it is computed.
        tree: Whether to draw the AutoTree instead.

    Raises:
        InputError: If ``graph`` cannot be read.

    >>> draw("CC(C)O")[:4]
    '<svg'
    """
    graph = ValueReader(format).graph(graph)
    symmetry = symmetry or canonize(graph).symmetry
    return str(tree_svg(symmetry.tree) if tree else orbits_svg(graph, symmetry))
