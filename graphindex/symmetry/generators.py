"""Automorphisms as permutations of canonical positions."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import combinations, count, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from graphindex.dvicl.tree import AutoTree
from graphindex.model.arrays import Ints
from graphindex.symmetry.factors import Factors, Runs, Shape
from graphindex.symmetry.segments import Array, offsets, ranges, stretches


class Batch(NamedTuple):
    """Generators that share no vertex. Each maps its ``lengths[i]`` sources to their targets."""

    sources: Array
    targets: Array
    lengths: Array


def generator_batches(factors: Factors) -> Iterator[Batch]:
    """Generators of the group, which move O(n) vertices in all, outside the leaves.

    A swap and a rotation generate a run of any length. Only its first member needs generators
    of its own, since the run's carry them to the others.
    """
    in_later_member = np.zeros(factors.size, dtype=bool)
    for runs in factors.runs:
        needed = ~in_later_member[runs.start]
        start, size, length = runs.start[needed], runs.size[needed], runs.length[needed]
        for chosen, members in (length > 1, np.minimum(length, 2)), (length > 2, length):
            if chosen.any():
                yield _rotations(Runs(start[chosen], size[chosen], members[chosen]))
        if runs is not factors.twins:
            in_later_member[ranges(start + size, size * (length - 1))] = True
    batches: list[list[tuple[Array, Array, list[int]]]] = []
    taken: list[set[int]] = []
    for first, shape in factors.leaf_list():
        if in_later_member[first]:
            continue
        for images, moved in zip(shape.generators, shape.supports, strict=True):
            sources = (first + moved).tolist()
            fits = (index for index, used in enumerate(taken) if used.isdisjoint(sources))
            if (index := next(fits, len(taken))) == len(taken):
                batches.append([])
                taken.append(set())
            batches[index].append((first + moved, first + images[moved], [len(moved)]))
            taken[index].update(sources)
    for generators in batches:
        yield Batch(*map(np.concatenate, zip(*generators, strict=True)))


def _rotations(runs: Runs) -> Batch:
    spans = runs.size * runs.length
    start, size, span = (np.repeat(column, spans) for column in (runs.start, runs.size, spans))
    sources = ranges(runs.start, spans)
    return Batch(sources, start + (sources - start + size) % span, spans)


def permutations_to_verify(tree: AutoTree, parts: ArrayLike = (0,)) -> Iterator[Ints]:
    """A few whole permutations (old to new) that test all the generators of ``tree``.

    Each is a product of disjoint generators. Of any two in a batch, each appears once without the
    other, so two wrong ones cannot hide each other on an edge. That takes about log2(k)
    products for k generators. ``parts`` are the first vertices of graphs that lie side by side:
    no edge joins two of them, so k counts the generators of one.
    """
    factors = Factors(tree)
    for sources, targets, lengths in generator_batches(factors):
        part = np.searchsorted(parts, sources[offsets(lengths)], side="right")
        ranks = ranges(0, stretches(part)[1])
        products = next(r for r in count(1) if math.comb(r, r // 2) > ranks.max())
        codes = combinations(range(products), (products + 1) // 2)
        appears_in = np.array(list(islice(codes, ranks.max() + 1)))[ranks]
        for product in range(products):
            chosen = np.repeat((appears_in == product).any(axis=1), lengths)
            old_to_new = np.arange(factors.size, dtype=np.int32)
            old_to_new[sources[chosen]] = targets[chosen]
            yield old_to_new


def carrying(factors: Factors, source: int, target: int) -> Array:
    """An automorphism (old to new) that takes ``source`` to ``target``, which share an orbit."""
    old_to_new = np.arange(factors.size)

    def apply(start: int, images: Array) -> None:
        inside = (old_to_new >= start) & (old_to_new < start + len(images))
        old_to_new[inside] = start + images[old_to_new[inside] - start]

    def swap_members(runs: Runs) -> None:
        for run in runs.locate(np.array([target]))[1]:
            start, size = runs.start[run], runs.size[run]
            members = [(old_to_new[source] - start) // size, (target - start) // size]
            images = np.arange(runs.length[run] * size).reshape(-1, size)
            images[members] = images[members[::-1]]
            apply(start, images.reshape(-1))

    for runs in factors.siblings:
        swap_members(runs)
    for leaf in factors.leaves.locate(np.array([target]))[1]:
        start, shape = factors.leaves.start[leaf], factors.shapes[factors.shape_of[leaf]]
        first_twins = np.repeat(shape.firsts, shape.leaf.widths)
        ends = first_twins[[old_to_new[source] - start, target - start]]
        apply(start, _carrying_in_leaf(shape, *ends.tolist()))
    swap_members(factors.twins)
    return old_to_new


def _carrying_in_leaf(shape: Shape, source: int, target: int) -> Array:
    """The product of generators along a shortest way from ``source`` to ``target``."""
    reached_by: dict[int, tuple[int, Array] | None] = {source: None}
    queue = [source]
    for vertex in queue:
        for generator in shape.generators:
            if (image := int(generator[vertex])) not in reached_by:
                reached_by[image] = vertex, generator
                queue.append(image)
    product = np.arange(shape.size)
    while step := reached_by[target]:
        target, generator = step
        product = product[generator]
    return product
