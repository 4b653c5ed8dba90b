"""The group of a small leaf under Traces' scheme. nauty finds it without a child process.

The stabilizer chain gives the same generators as it would from those of Traces.
"""

from collections import defaultdict
from math import log10
from types import SimpleNamespace

from graphindex.dvicl.solvers._chain import Chain
from graphindex.errors import InputError
from graphindex.model.arrays import Ints, frozen_ints


def group(colours: Ints, ends: Ints) -> tuple[int, list[Ints]]:
    """The exact order of the automorphism group, and permutations that generate it."""
    from pynauty import nautywrap

    cells, neighbours = defaultdict(list), defaultdict(list)
    for vertex, colour in enumerate(colours.tolist()):
        cells[colour].append(vertex)
    for low, high in ends.tolist():
        neighbours[low].append(high)
    generators, digits, exponent, *_ = nautywrap.graph_autgrp(
        SimpleNamespace(  # as in nauty.py
            number_of_vertices=len(colours),
            directed=False,
            adjacency_dict=dict(neighbours),
            vertex_coloring=list(cells.values()),
        )
    )
    chain = Chain(len(colours))
    for images in generators:
        chain.add(frozen_ints(images))
    if not chain.complete(log10(digits) + exponent):
        raise InputError("nauty failed (its generators do not give the group order that it states)")
    return chain.order, chain.generators()
