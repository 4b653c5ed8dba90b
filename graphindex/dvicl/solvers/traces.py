"""Traces: large leaves and their groups.

Traces draws random numbers, which dreadnaut seeds from the clock. The canonical graph is always
the same, but the generators are not, nor which of the equivalent labelings comes out. A stabilizer
chain fixes both, and makes the order exact, of which Traces prints 13 digits.
"""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from graphindex.dvicl.solvers import dreadnaut
from graphindex.dvicl.solvers._chain import Chain
from graphindex.dvicl.solvers._traces import images_under, is_renumbering
from graphindex.dvicl.solvers.traces_search import Search, reordered, search
from graphindex.errors import InputError
from graphindex.model.arrays import Ints, frozen_ints, inverse

_MOST_SEARCHES = 20
_REMEMBERED_LEAVES = 64
_REMEMBERED_EDGES = 1 << 20  # in all of them but the last


@dataclass(eq=False)
class _Solved:
    """A leaf that was numbered recently. Its group is asked for next, if it is to be stored."""

    colours: Ints  # in the new numbering
    ends: Ints  # in the old one
    old_to_new: Ints
    chain: Chain


_solved: list[_Solved] = []


def require() -> None:
    """Raise SchemeError, saying what to install, unless the right release of Traces is here."""
    dreadnaut.program()


def labeling(colours: Ints, ends: Ints) -> Ints:
    """The least canonical ``new_to_old``, by rising colour."""
    found = search(colours, ends)
    chain = _chain(colours, ends, found, inverse(found.new_to_old))
    new_to_old = chain.least(found.new_to_old)
    _remember(_Solved(colours[new_to_old], ends, inverse(new_to_old), chain))
    return new_to_old


def group(colours: Ints, ends: Ints) -> tuple[int, list[Ints]]:
    """The exact order of the automorphism group, and permutations that generate it."""
    identity = np.arange(len(colours), dtype=np.int32)
    chain = _cached_chain(colours, ends) or _chain(colours, ends, search(colours, ends), identity)
    return chain.order, chain.generators()


def _chain(colours: Ints, ends: Ints, found: Search, old_to_new: Ints) -> Chain:
    """The group, on the vertices' new numbers.

    Now and then Traces counts an automorphism that it does not print. A search of the same graph
    in another numbering then prints it.
    """
    chain = Chain(len(colours))
    for attempt in range(_MOST_SEARCHES):
        for cycles in sorted(found.generators, key=len):  # short ones are cheap to multiply by
            chain.add(images_under(cycles, old_to_new))
        if chain.complete(found.log10_order):
            return chain
        shuffle = frozen_ints(np.random.default_rng(attempt).permutation(len(colours)))
        (colours, ends), old_to_new = reordered(colours, ends, shuffle), old_to_new[shuffle]
        found = search(colours, ends)
    raise InputError("Traces failed (its generators do not give the group order that it states)")


def _remember(leaf: _Solved) -> None:
    _solved.append(leaf)
    del _solved[:-_REMEMBERED_LEAVES]
    while sum(len(one.ends) for one in _solved[:-1]) > _REMEMBERED_EDGES:
        del _solved[:1]


def _cached_chain(colours: Ints, ends: Ints) -> Chain | None:
    for leaf in _solved[:]:
        same_colours = np.array_equal(leaf.colours, colours)
        if same_colours and is_renumbering(leaf.ends, leaf.old_to_new, ends):
            with suppress(ValueError):  # another thread has taken it
                _solved.remove(leaf)
                return leaf.chain
    return None
