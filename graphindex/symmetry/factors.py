"""The automorphism group of an AutoTree, taken apart into the factors that every query works on.

Each automorphism is, in one way only, a product of three kinds of move: a shuffle of each class
of twins, a symmetry of each non-singleton leaf, and a shuffle of each run of equal siblings.
A move shifts canonical positions by the same amounts in every copy of the node that holds it, so
the shifts of different moves simply add up. No query has to walk the tree.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from graphindex.dvicl.solvers.forms import renumbered
from graphindex.dvicl.solvers.leaves import SOLVERS
from graphindex.dvicl.tree import AutoTree, Leaf
from graphindex.model.arrays import frozen_ints
from graphindex.symmetry.segments import Array, offsets, ranges, stretches
from graphindex.symmetry.totals import LeafGroup, Totals, least_under, with_twins


@dataclass(frozen=True)
class Runs:
    """Disjoint runs in rising order. Each is ``length`` equal members of ``size`` vertices."""

    start: Array
    size: Array
    length: Array

    def locate(self, positions: Array) -> tuple[Array, Array]:
        """The indices of the ``positions`` that lie in a run, and the run of each."""
        stops = self.start + self.size * self.length
        run = np.searchsorted(stops, positions, side="right")
        inside = np.flatnonzero(np.append(self.start, np.iinfo(np.int32).max)[run] <= positions)
        return inside, run[inside]


class Shape:
    """A Leaf's group, acting on the vertices of its node. A *part* is a set of those vertices."""

    solver = "bliss"  # for a pickle from 1.0.0, which names none

    def __init__(self, leaf: Leaf, solver: str = "bliss") -> None:
        self.leaf, self.solver = leaf, solver
        self.size = int(leaf.widths.sum())
        self.firsts = offsets(leaf.widths)

    @cached_property
    def generators(self) -> list[Array]:
        """Each takes the i-th vertex of a class of twins to the i-th of another."""
        return [ranges(self.firsts[images], self.leaf.widths) for images in self.leaf.generators]

    @cached_property
    def least(self) -> Array:
        """The least vertex in the orbit of each."""
        return np.array(group_of_leaf(self.leaf)[1])

    @cached_property
    def supports(self) -> list[Array]:
        """The vertices that each generator moves."""
        return [np.flatnonzero(images != np.arange(self.size)) for images in self.generators]

    def count_images(self, part: Array) -> int:
        """The size of the orbit of ``part``, counting the choices among twins as one."""
        return self.leaf.order // SOLVERS[self.solver].order(self._coloured(part), self.leaf.ends)

    def form(self, part: Array) -> bytes:
        """Equal for two parts exactly when the group takes one to the other."""
        new_to_old = SOLVERS[self.solver].labeling(self._coloured(part), self.leaf.ends)
        return renumbered(self._marked(part), self.leaf.ends, new_to_old)

    def _marked(self, part: Array) -> Array:
        """Each leaf vertex's colour, joined with how many of its twins are in ``part``."""
        classes = np.searchsorted(self.firsts, part, side="right") - 1
        counts = np.bincount(classes, minlength=len(self.firsts))
        return self.leaf.colours.astype(np.int64) * (self.size + 1) + counts

    def _coloured(self, part: Array) -> Array:
        return frozen_ints(np.unique(self._marked(part), return_inverse=True)[1])


class Factors:
    """The runs of equal siblings by depth, the non-singleton leaves, and the twins in those."""

    def __init__(self, tree: AutoTree, solver: str = "bliss") -> None:
        self.size = int(tree.size[0]) if len(tree.size) else 0
        self._tree = tree
        nodes = np.flatnonzero(tree.leaf >= 0)
        self.shapes = [Shape(leaf, solver) for leaf in tree.leaves]
        self.leaves = Runs(tree.start[nodes], tree.size[nodes], np.ones_like(nodes))
        self.shape_of = tree.leaf[nodes]

    @cached_property
    def siblings(self) -> list[Runs]:
        """The runs of equal siblings at each depth that has any."""
        repeated = np.flatnonzero(self._tree.repeats)
        depths = self._tree.depth[repeated]
        levels = []
        for depth in np.flatnonzero(np.bincount(depths)):
            nodes = repeated[depths == depth]
            start, size = self._tree.start[nodes], self._tree.size[nodes]
            # A run's first member is not marked, so a gap opens before each new run.
            firsts, repeats = stretches(start - offsets(size))
            levels.append(Runs(start[firsts] - size[firsts], size[firsts], repeats + 1))
        return levels

    @cached_property
    def twins(self) -> Runs:
        """The classes of structurally equivalent vertices inside leaves."""
        firsts = [start + shape.firsts for start, shape in self.leaf_list()]
        widths = [shape.leaf.widths for _, shape in self.leaf_list()]
        first, width = (np.concatenate([np.arange(0), *parts]) for parts in (firsts, widths))
        return Runs(first[width > 1], np.ones_like(first[width > 1]), width[width > 1])

    @property
    def runs(self) -> list[Runs]:
        """Every run, outermost first."""
        return [*self.siblings, self.twins]

    def leaf_list(self) -> list[tuple[int, Shape]]:
        """The start and the shape of each non-singleton leaf."""
        shapes = (self.shapes[shape] for shape in self.shape_of.tolist())
        return list(zip(self.leaves.start.tolist(), shapes, strict=True))

    @cached_property
    def totals(self) -> Totals:
        """The order and the orbits."""
        return Totals(self._tree, list(map(group_of_leaf, self._tree.leaves)))


def group_of_leaf(leaf: Leaf) -> LeafGroup:
    """The order and the orbits of its node's group, shuffles of twins included."""
    least = least_under(len(leaf.widths), leaf.generators)
    return with_twins((leaf.order, least), leaf.widths.tolist())
