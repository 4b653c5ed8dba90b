"""bliss, through igraph: large leaves, and the groups of all."""

import sys
from contextlib import suppress
from typing import Any

import numpy as np

from graphindex.dvicl.solvers import slow_notice
from graphindex.model.arrays import Ints, frozen_ints


def _bliss(method: str, colours: Ints, ends: Ints) -> Any:
    import igraph

    # igraph takes pairs several times faster than an array, and an iterator faster than a list.
    graph = igraph.Graph(len(colours), zip(*ends.T.tolist(), strict=True))
    try:
        with slow_notice.timed():
            return getattr(graph, method)(sh="fl", color=colours.tolist())
    except SystemError as error:  # how igraph passes on Ctrl-C
        raise error.__cause__ or error from None


def require() -> None:
    """igraph is installed with graphindex."""


def labeling(colours: Ints, ends: Ints) -> Ints:
    """The canonical ``new_to_old``, by rising colour."""
    new_to_old = np.array(_bliss("canonical_permutation", colours, ends), dtype=np.int32)
    return frozen_ints(new_to_old[np.argsort(colours[new_to_old], kind="stable")])


def group(colours: Ints, ends: Ints) -> tuple[int, list[Ints]]:
    """The exact order of the automorphism group, and permutations that generate it."""
    size = order(colours, ends)
    generators = _bliss("automorphism_group", colours, ends) if size > 1 else []
    return size, [frozen_ints(images) for images in generators]


def order(colours: Ints, ends: Ints) -> int:
    """The exact order of the automorphism group."""
    with suppress(ValueError):
        return int(_bliss("count_automorphisms", colours, ends))
    # igraph hands the order over as decimal text, which Python limits to 4,300 digits.
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return int(_bliss("count_automorphisms", colours, ends))
    finally:
        sys.set_int_max_str_digits(limit)
