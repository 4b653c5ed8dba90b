"""The leaf solvers: nauty for small leaves, bliss for large ones and for every leaf's group.

Both take a simple graph whose colours rise with the vertex number, and keep that so.
"""

from __future__ import annotations

import sys
from array import array
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from types import SimpleNamespace
from typing import Any

import numpy as np

from graphindex.arrays import Ints, frozen_ints

REMEMBERED_LEAVES = 1 << 16
REMEMBERED_FORM_BYTES = 512


def split_form(form: bytes) -> tuple[Ints, Ints]:
    """The colours and edges in a leaf's form, as ``_combine.pyx`` writes it."""
    numbers = np.frombuffer(form, dtype=np.int32)
    size = int(numbers[0])
    return numbers[2 : 2 + size], numbers[2 + size :].reshape(-1, 2)


class LeafSolver:
    """Gives the kernel a leaf's ``new_to_old``. Its memory holds only what the solvers said.

    ``before_use`` is told "nauty" or "bliss" before that solver is called.
    """

    def __init__(self, small_leaf: int, before_use: Callable[[str], None] = lambda _: None) -> None:
        self._small_leaf = small_leaf
        self._before_use = before_use
        self._remembered = lru_cache(REMEMBERED_LEAVES)(self._solve)

    def __call__(self, form: bytes) -> bytes:
        return self._remembered(form) if len(form) <= REMEMBERED_FORM_BYTES else self._solve(form)

    def _solve(self, form: bytes) -> bytes:
        numbers = memoryview(form).cast("i")
        size = numbers[0]
        if size > self._small_leaf:
            self._before_use("bliss")
            return bliss_labeling(*split_form(form)).tobytes()
        self._before_use("nauty")
        new_to_old = _nauty_labeling(numbers[2 : 2 + size].tolist(), numbers[2 + size :].tolist())
        return array("i", new_to_old).tobytes()


def _nauty_labeling(colours: list[int], flat_ends: list[int]) -> list[int]:
    from pynauty import nautywrap

    cells: list[list[int]] = [[] for _ in range(colours[-1] + 1)]
    for vertex, colour in enumerate(colours):
        cells[colour].append(vertex)
    adjacency: dict[int, list[int]] = {vertex: [] for vertex in range(len(colours))}
    for low, high in zip(flat_ends[::2], flat_ends[1::2], strict=True):
        adjacency[low].append(high)
    # pynauty.Graph would check all this again, and drops a one-cell colouring, which then leaks.
    graph = SimpleNamespace(
        number_of_vertices=len(colours),
        directed=False,
        adjacency_dict=adjacency,
        vertex_coloring=cells,
    )
    new_to_old: list[int] = nautywrap.graph_canonlab(graph)
    return new_to_old


def _bliss(method: str, colours: Ints, ends: Ints) -> Any:
    import igraph

    # A list of pairs is several times faster for igraph to take than an array.
    graph = igraph.Graph(len(colours), list(zip(*ends.T.tolist(), strict=True)))
    try:
        return getattr(graph, method)(sh="fl", color=colours.tolist())
    except SystemError as error:  # how igraph passes on Ctrl-C
        raise error.__cause__ or error from None


def bliss_labeling(colours: Ints, ends: Ints) -> Ints:
    """The canonical ``new_to_old``, by rising colour."""
    new_to_old = np.array(_bliss("canonical_permutation", colours, ends), dtype=np.int32)
    return frozen_ints(new_to_old[np.argsort(colours[new_to_old], kind="stable")])


def bliss_generators(colours: Ints, ends: Ints) -> list[Ints]:
    """Permutations that generate the automorphism group."""
    return [frozen_ints(images) for images in _bliss("automorphism_group", colours, ends)]


def bliss_order(colours: Ints, ends: Ints) -> int:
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
