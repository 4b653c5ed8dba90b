"""Which vertex sets are symmetric to each other, for millions of sets at once.

First the generators link the sets that they take to each other. Where they lead to no set outside
the family, as among all triangles, the linked sets are a whole orbit, and that is their cluster.

The other sets are held as sorted *entries*: ``set * n + position``. Working from the leaves up,
each is moved by automorphisms until symmetric sets have become equal ones. Which member of a
cluster they all become depends on the sets given, so it means nothing beyond one call.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from graphindex.symmetry._sets import Family, sort_sets
from graphindex.symmetry.factors import Factors, Runs, Shape
from graphindex.symmetry.generators import Batch
from graphindex.symmetry.segments import (
    Array,
    bounds_of,
    distinct,
    first_equal,
    ranges,
    stretches,
)

# Linking costs a set's length for each generator that touches it, which is too much for a long one.
_LONGEST_LINKED = 16


class Moves(NamedTuple):
    """Generators by the vertices that they move, as ``Family.link`` takes them."""

    first_move: Array
    mover: Array
    image: Array

    @classmethod
    def of(cls, size: int, batches: Iterable[Batch]) -> Moves:
        columns = zip(Batch(*[np.arange(0)] * 3), *batches, strict=True)
        sources, targets, lengths = map(np.concatenate, columns)
        by_source = np.argsort(sources, kind="stable")
        movers = np.repeat(np.arange(len(lengths), dtype=np.int32), lengths)
        first_move = bounds_of(np.bincount(sources, minlength=size))
        return cls(first_move, movers[by_source], targets[by_source].astype(np.int32))


def first_in_cluster(factors: Factors, moves: Moves, positions: Array, lengths: Array) -> Array:
    """For each set, the index of the first set that is symmetric to it."""
    members, bounds = positions.astype(np.int32), bounds_of(lengths)
    sort_sets(members, bounds)
    firsts, is_partial = Family(members, bounds).link(*moves, _LONGEST_LINKED)
    rest = np.flatnonzero(is_partial)
    lengths = bounds[rest + 1] - bounds[rest]
    firsts[rest] = rest[_first_by_moving(factors, members[ranges(bounds[rest], lengths)], lengths)]
    return firsts


def _first_by_moving(factors: Factors, positions: Array, lengths: Array) -> Array:
    size, firsts = max(factors.size, 1), np.arange(len(lengths))
    sets = np.repeat(firsts, lengths)
    unsure = _may_have_company(factors.totals.least[positions], lengths, size)
    entries = normalized(factors, (sets * size + positions)[unsure[sets]])
    firsts[unsure] = firsts[unsure][first_equal(entries % size, lengths[unsure])]
    return firsts


def _may_have_company(orbits: Array, lengths: Array, size: int) -> Array:
    """Symmetric sets meet the same orbits. In a real network this settles nearly every set."""
    weights = np.random.default_rng(0).integers(2**64, size=size, dtype=np.uint64)
    running = np.append(np.uint64(0), np.cumsum(weights[orbits]))
    sums = np.diff(running[np.append(0, np.cumsum(lengths))])
    _, bucket, counts = np.unique(sums, return_inverse=True, return_counts=True)
    return counts[bucket] > 1


def normalized(factors: Factors, entries: Array) -> Array:
    """The sets after moving. They fill a run from its start, with equal parts side by side."""
    entries = entries.copy()
    if len(entries):
        _pack_runs(factors.twins, entries, factors.size)
        _unify_leaves(factors, entries)
        for runs in reversed(factors.siblings):
            _pack_runs(runs, entries, factors.size)
    return entries


def _pack_runs(runs: Runs, entries: Array, size: int) -> None:
    inside, run = runs.locate(entries % size)
    if not len(inside):
        return
    in_run = entries[inside] % size - runs.start[run]
    in_member, run_start = in_run % runs.size[run], entries[inside] - in_run
    firsts, lengths = stretches(entries[inside] - in_member)
    order = np.lexsort([first_equal(in_member, lengths), run_start[firsts]])
    member = np.empty_like(order)
    member[order] = ranges(0, stretches(run_start[firsts])[1])
    entries[inside] = np.sort(run_start + np.repeat(member, lengths) * runs.size[run] + in_member)


def _unify_leaves(factors: Factors, entries: Array) -> None:
    inside, leaf = factors.leaves.locate(entries % factors.size)
    by_shape = np.argsort(factors.shape_of[leaf], kind="stable")
    inside, leaf = inside[by_shape], leaf[by_shape]
    for first, count in zip(*stretches(factors.shape_of[leaf]), strict=True):
        shape, here = factors.shapes[factors.shape_of[leaf[first]]], slice(first, first + count)
        in_leaf = entries[inside[here]] % factors.size - factors.leaves.start[leaf[here]]
        leaf_start = entries[inside[here]] - in_leaf
        starts, lengths = stretches(leaf_start)
        if shape.generators and len(starts) > 1:
            kept, kind = np.unique(first_equal(in_leaf, lengths), return_inverse=True)
            parts = in_leaf[ranges(starts[kept], lengths[kept])]
            model = kept[_first_symmetric(shape, parts, lengths[kept])][kind]
            entries[inside[here]] = leaf_start + in_leaf[ranges(starts[model], lengths)]


def _first_symmetric(shape: Shape, parts: Array, lengths: Array) -> Array:
    """For each of some distinct parts of a leaf, one that stands for all those symmetric to it.

    Only parts that the generators do not link into a whole orbit need the solver.
    """
    pairs = zip(shape.generators, shape.supports, strict=True)
    moves = Moves.of(shape.size, (Batch(at, to[at], np.array([len(at)])) for to, at in pairs))
    bounds = bounds_of(lengths)
    least, is_partial = Family(parts.astype(np.int32), bounds).link(*moves, shape.size)
    forms: dict[bytes, int] = {}
    model = np.arange(len(lengths))
    for index in distinct(least[is_partial]).tolist():
        part = parts[bounds[index] : bounds[index + 1]]
        form = shape.least[part].tobytes() if len(part) == 1 else shape.form(part)
        model[index] = forms.setdefault(form, index)
    return model[least]
