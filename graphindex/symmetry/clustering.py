"""Which vertex sets are symmetric to each other, for millions of sets at once.

Sets are held as sorted *entries*: ``set * n + position``. Working from the leaves up, each set is
moved by automorphisms until symmetric sets have become equal ones. Which member of a cluster
they all become depends on the sets given, so it means nothing beyond one call.
"""

from __future__ import annotations

import numpy as np

from graphindex.symmetry.factors import Factors, Runs, Shape
from graphindex.symmetry.segments import (
    Array,
    distinct,
    first_equal,
    least_linked,
    offsets,
    ranges,
    stretches,
)


def first_in_cluster(factors: Factors, positions: Array, lengths: Array) -> Array:
    """For each set, the index of the first set that is symmetric to it."""
    size, firsts = max(factors.size, 1), np.arange(len(lengths))
    entries = distinct(np.repeat(firsts, lengths) * size + positions)
    sets, positions = np.divmod(entries, size)
    lengths = np.bincount(sets, minlength=len(lengths))
    unsure = _may_have_company(factors.least[positions], lengths, size)
    entries = normalized(factors, entries[unsure[sets]])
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

    The generators link the parts that they take to each other. Where they lead to no other part,
    as among all triangles, that is a whole orbit. Only the rest need the solver.
    """
    count, starts = len(lengths), offsets(lengths)
    part_by_vertex = np.repeat(np.arange(count), lengths)[np.argsort(parts)]
    uses = np.bincount(parts, minlength=shape.size)
    first_use = offsets(uses)
    links = []
    for generator, moved in zip(shape.generators, shape.supports, strict=True):
        touched = distinct(part_by_vertex[ranges(first_use[moved], uses[moved])])
        sizes = lengths[touched]
        before, base = parts[ranges(starts[touched], sizes)], np.repeat(touched, sizes) * shape.size
        after = np.sort(base + generator[before]) - base
        equal = first_equal(np.append(before, after), np.tile(sizes, 2))[len(touched) :]
        links.append([touched, np.append(touched, -1).take(equal, mode="clip")])
    tails, heads = np.hstack(links)
    known = heads >= 0
    least = least_linked(count, tails[known], heads[known])
    forms: dict[bytes, int] = {}
    model = np.arange(count)
    for index in distinct(least[tails[~known]]).tolist():
        part = parts[starts[index] : starts[index] + lengths[index]]
        form = shape.least[part].tobytes() if len(part) == 1 else shape.form(part)
        model[index] = forms.setdefault(form, index)
    return model[least]
