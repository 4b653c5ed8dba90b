"""The order and the orbits of a group. They need no generators, so no stored tree is made."""

from __future__ import annotations

import math
from functools import cached_property, lru_cache
from itertools import accumulate

import numpy as np

from graphindex.dvicl._outline import read_outline
from graphindex.dvicl.solvers import hub_branches, nauty
from graphindex.dvicl.solvers.forms import split_form
from graphindex.dvicl.solvers.leaves import REMEMBERED_FORM_BYTES, SOLVERS, LeafSolver
from graphindex.dvicl.stored import Outline
from graphindex.dvicl.tree import AutoTree
from graphindex.model.arrays import Ints
from graphindex.symmetry._orbits import walk
from graphindex.symmetry.segments import Array, least_linked

LeafGroup = tuple[int, list[int]]  # the order, and the least vertex in the orbit of each

_REMEMBERED_TREES = 1 << 14
_REMEMBERED_OUTLINE_BYTES = 64
_REMEMBERED_VERTICES = 127  # an outline starts with this count, which then takes one byte


class Totals:
    """Those of one tree, given the group of each shape of leaf. Small trees share theirs."""

    def __init__(self, tree: AutoTree, leaf_groups: list[LeafGroup]) -> None:
        self.leaf_orders = [order for order, _ in leaf_groups]
        repeats = tree.repeats.view(np.uint8)
        self._powers, self.least = walk(
            tree.start, tree.size, tree.depth, repeats, tree.leaf, leaf_groups
        )
        self.least.setflags(write=False)

    @cached_property
    def order(self) -> int:
        """The order of the group."""
        return _product([base**exponent for base, exponent in self._powers.items()])

    @property
    def log10_order(self) -> float:
        """The logarithm of the order, without the long multiplications."""
        return math.fsum(math.log10(base) * exponent for base, exponent in self._powers.items())

    @cached_property
    def orbit_of(self) -> Array:
        """For each position the number of its orbit. Orbits count by their least positions."""
        is_least = self.least == np.arange(len(self.least))
        numbers: Array = is_least.cumsum() - 1
        return numbers.take(self.least)

    @cached_property
    def figures(self) -> tuple[int, int]:
        """The order, and the number of orbits."""
        return self.order, len(set(self.least.tolist()))


def _product(factors: list[int]) -> int:
    """By halves, since one running product takes quadratic time."""
    if (half := len(factors) // 2) < 4:
        return math.prod(factors)
    return _product(factors[:half]) * _product(factors[half:])


def bare_tree(outline: bytes) -> AutoTree:
    """The AutoTree without its ``leaves``."""
    return AutoTree(*read_outline(outline)[0], [])


def totals_of(outline: Outline, solver: str) -> Totals:
    """The totals of a graph that has just been canonized."""
    nodes, shapes = outline
    is_small = nodes[0] <= _REMEMBERED_VERTICES and len(nodes) <= _REMEMBERED_OUTLINE_BYTES
    if is_small and all(len(form) <= REMEMBERED_FORM_BYTES for form, _ in shapes):
        return _remembered_totals(outline, solver)
    return _totals(outline, solver)


def _totals(outline: Outline, solver: str) -> Totals:
    nodes, shapes = outline
    groups = [with_twins(_group_of_form(form, solver), widths) for form, widths in shapes]
    return Totals(bare_tree(nodes), groups)


_remembered_totals = lru_cache(_REMEMBERED_TREES)(_totals)


def with_twins(group: LeafGroup, widths: tuple[int, ...] | list[int]) -> LeafGroup:
    """A leaf's group on the vertices of its node, of which leaf vertex i stands for widths[i]."""
    order, least = group
    firsts = list(accumulate(widths, initial=0))
    spread = [firsts[one] for one, width in zip(least, widths, strict=True) for _ in range(width)]
    return order * math.prod(map(math.factorial, widths)), spread


def _group_of_form(form: bytes, solver: str) -> LeafGroup:
    if group := nauty.order_and_orbits(form):
        return group
    colours, ends = split_form(form)
    branches = hub_branches.branches(colours, ends, LeafSolver(nauty.MOST_VERTICES, solver))
    if not branches:
        order, generators = SOLVERS[solver].group(colours, ends)
        return order, least_under(len(colours), generators)
    # The automorphisms that fix the first hub, and one for each hub that it can go to.
    first, *equals = (branch for branch in branches if branch.graph == branches[0].graph)
    fixing = _totals((first.outline, first.shapes), solver)
    heads = [first.new_to_old[fixing.least], *(other.new_to_old for other in equals)]
    least = least_linked(len(colours), np.tile(first.new_to_old, len(heads)), np.concatenate(heads))
    return fixing.order * len(heads), least.tolist()


def least_under(count: int, generators: list[Ints]) -> list[int]:
    """For each of ``count`` vertices, the least one in its orbit under some permutations."""
    images = np.array(generators, dtype=np.int32).reshape(-1, count)
    generator, moved = np.nonzero(images != np.arange(count))
    least: list[int] = least_linked(count, moved, images[generator, moved]).tolist()
    return least
