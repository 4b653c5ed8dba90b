"""The AutoTree, as it is read back from its stored bytes.

Canonical numbering follows the tree, so a node's vertices are a range, and shifting one range
onto an equal sibling's is an isomorphism. Those swaps and the leaves' groups generate the
automorphism group. Auxiliary vertices have no number, and appear only inside a Leaf's graph.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from graphindex.model.arrays import Ints


@dataclass(frozen=True, eq=False)
class Leaf:
    """A non-singleton leaf: the coloured simple graph that its solver saw, and its group.

    Leaf vertex ``i`` stands for the next ``widths[i]`` vertices of the node's range: none if it
    is auxiliary, several if it is a class of structurally equivalent vertices, which may be
    permuted freely. So the node's group has the order ``order * prod(width!)``. Only the identity
    fixes every leaf vertex that has a width.
    """

    colours: Ints  # rising from 0; one colour has one width
    widths: Ints
    ends: Ints  # (m, 2)
    generators: list[Ints]  # each maps leaf vertex i to generator[i]
    order: int


@dataclass(frozen=True, eq=False)
class AutoTree:
    """Nodes in preorder, the root first; a graph without vertices has none.

    A node of size 1 is a singleton leaf. Every other node has a Leaf or at least two children.
    """

    start: Ints  # the node holds the canonical vertices start ... start + size - 1
    size: Ints
    parent: Ints  # -1 at the root
    depth: Ints  # 0 at the root
    repeats: NDArray[np.bool_]  # whether the node equals the sibling just before it
    leaf: Ints  # an index into ``leaves``, or -1
    leaves: list[Leaf]  # nodes of one shape share theirs
