"""Traces, after one step of our own for a leaf that is connected only through a few hubs.

Such a leaf, which web graphs have, is many small parts with a huge group. Traces is very slow
on it. But once one hub has a colour of its own, DviCL divides the rest. So each hub in turn makes a
*branch*, and the branch with the least graph numbers the leaf. Every choice here, and so each
constant, is part of the scheme.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from graphindex.dvicl._outline import read_outline
from graphindex.dvicl.solvers import small_groups, traces
from graphindex.dvicl.solvers._traces import run_kernel
from graphindex.dvicl.solvers.forms import renumbered, split_form
from graphindex.model.arrays import Ints, frozen_ints

_SMALL_LEAF = 64  # vertices; such a graph is quick to solve as it is
_MOST_HUBS = 8

require = traces.require


class _Branch(NamedTuple):
    graph: bytes  # canonical
    new_to_old: Ints
    outline: bytes
    shapes: tuple[tuple[bytes, tuple[int, ...]], ...]


def labeling(colours: Ints, ends: Ints) -> Ints:
    """The canonical ``new_to_old``, by rising colour."""
    if not (found := branches(colours, ends, _solve_leaf)):
        return traces.labeling(colours, ends)
    new_to_old = min(found, key=lambda branch: branch.graph).new_to_old
    return frozen_ints(new_to_old[np.argsort(colours[new_to_old], kind="stable")])


def group(colours: Ints, ends: Ints) -> tuple[int, list[Ints]]:
    """The exact order of the automorphism group, and permutations that generate it."""
    if len(colours) <= _SMALL_LEAF:
        return small_groups.group(colours, ends)
    if not (found := branches(colours, ends, _solve_leaf)):
        return traces.group(colours, ends)
    # The automorphisms that fix the first hub, and one for each hub that it can go to.
    first, *equals = (branch for branch in found if branch.graph == found[0].graph)
    order, moves = _group_of_tree(first)
    pairs = [(first.new_to_old[at : at + len(to)], first.new_to_old[at + to]) for at, to in moves]
    generators = []
    for sources, targets in pairs + [(first.new_to_old, other.new_to_old) for other in equals]:
        generators.append(np.arange(len(colours), dtype=np.int32))
        generators[-1][sources] = targets
    return order * (1 + len(equals)), generators


def order(colours: Ints, ends: Ints) -> int:
    """The exact order of the automorphism group."""
    return group(colours, ends)[0]


def _solve_leaf(form: bytes) -> bytes:
    return labeling(*split_form(form)).tobytes()


def branches(colours: Ints, ends: Ints, solve_leaf: Callable[[bytes], bytes]) -> list[_Branch]:
    """One for each hub; or none, if their large leaves add up to over half of this one."""
    colourings, leaf_sizes = [], []

    def only_measure(form: bytes) -> bytes:
        leaf_sizes.append(len(split_form(form)[0]))
        return np.arange(leaf_sizes[-1], dtype=np.int32).tobytes()

    for hub in _hubs(colours, ends):
        colourings.append(frozen_ints(2 * colours + (np.arange(len(colours)) != hub)))
        run_kernel(colourings[-1], ends, only_measure)
        if 2 * sum(size for size in leaf_sizes if size > _SMALL_LEAF) > len(colours):
            return []
    solve_leaf = cache(solve_leaf)
    runs = ((each, *run_kernel(each, ends, solve_leaf)) for each in colourings)
    return [_Branch(renumbered(each, ends, new), new, *tree) for each, new, tree in runs]


def _hubs(colours: Ints, ends: Ints) -> list[int]:
    """Of the colours that few vertices have, the first of the highest mean degree."""
    sizes = np.bincount(colours)
    if len(colours) <= _SMALL_LEAF or sizes.min() > _MOST_HUBS:
        return []
    degrees = np.bincount(colours[ends].ravel(), minlength=len(sizes)) // sizes
    hubs: list[int] = np.flatnonzero(
        colours == np.where(sizes <= _MOST_HUBS, degrees, -1).argmax()
    ).tolist()
    return hubs


def _group_of_tree(branch: _Branch) -> tuple[int, list[tuple[int, Ints]]]:
    """The order, and generators, each as the start of a range and a permutation within it."""
    (start, size, _, _, repeats, leaf), _ = read_outline(branch.outline)
    groups = [group(*split_form(form)) for form, _ in branch.shapes]
    order, moves = 1, []
    # The start and size of all that equals what is just before it: nodes, and twins in leaves.
    copies = list(zip(start[repeats].tolist(), size[repeats].tolist(), strict=True))
    for at, shape in zip(start[leaf >= 0].tolist(), leaf[leaf >= 0].tolist(), strict=True):
        (leaf_order, generators), widths = groups[shape], branch.shapes[shape][1]
        stand_in = np.repeat(np.arange(len(widths)), widths)
        order *= leaf_order
        moves += [
            (at, frozen_ints(np.argsort(each[stand_in], kind="stable"))) for each in generators
        ]
        copies += [(at + twin, 1) for twin in (np.flatnonzero(np.diff(stand_in) == 0) + 1).tolist()]
    place_in_run: dict[tuple[int, int], int] = {}
    for at, length in copies:
        place_in_run[at, length] = place_in_run.get((at - length, length), 1) + 1
        order *= place_in_run[at, length]
        moves.append((at - length, frozen_ints(np.arange(length, 3 * length) % (2 * length))))
    return order, moves
