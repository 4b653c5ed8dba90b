"""The word ``frame``: a linear polymer as its shortest repeat unit, cut at a canonical place.

Each block (``backbones.py``) has a key for each direction. The unit is the shortest period of the
keys' cyclic sequence, in the rotation and direction in which it reads least.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from itertools import chain, pairwise
from math import gcd
from typing import NamedTuple

import numpy as np

from graphindex.chem.loosen.backbones import Backbones, are_stars
from graphindex.chem.loosen.components import Components, KeysOf, atoms_of, centres_of, keeping
from graphindex.chem.loosen.parts import merged, positions_of
from graphindex.model._columns import CHARGE, FIRST_SLOT, GROUP, MARK_WIDTH, MOBILE_HYDROGENS
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph
from graphindex.model.molecule import made_absolute, mirrored
from graphindex.model.packs import FlatGraphs, owners_of
from graphindex.model.unions import Mask


class _Unit(NamedTuple):
    blocks: list[int]
    is_reversed: bool = False
    charge: int = 0


def without_frame(union: Graph, keys_of: KeysOf, in_ratio: bool) -> Graph:
    """Each polymer's canonical unit. With ``in_ratio``, its other components count per unit."""
    if not are_stars(atoms_of(union)).any():
        return union
    return _as_units(_without_needless_groups(union, keys_of, in_ratio), keys_of, in_ratio)


def _without_needless_groups(union: Graph, keys_of: KeysOf, in_ratio: bool) -> Graph:
    """A group goes if its mirror image is the same polymer, though perhaps another unit of it.

    They go one at a time, as in ``canon/silent.py``.
    """
    if not union.marks[:, GROUP].any():
        return union
    owners, marks = owners_of(union), union.marks.copy()
    of_mark, flat = owners[marks[:, FIRST_SLOT]], FlatGraphs.of_union(union)

    def key_with(polymer: Graph, rows: list[list[int]]) -> bytes:
        unit = _as_units(replace(polymer, marks=frozen_ints(rows, MARK_WIDTH)), keys_of, in_ratio)
        return bytes(keys_of(FlatGraphs.of_union(unit))[0])

    polymers = owners[Backbones(union).heads]
    for owner in np.intersect1d(of_mark[marks[:, GROUP] != 0], polymers).tolist():
        polymer = flat.graph(owner)
        polymer = replace(polymer, ids=np.arange(len(polymer.ids)))
        rows = polymer.marks.tolist()
        while True:
            needless = []
            for group in {row[GROUP] for row in rows} - {0}:
                inverted = [mirrored(row) if row[GROUP] == group else row for row in rows]
                key = key_with(polymer, made_absolute(rows, [group]))
                if key == key_with(polymer, made_absolute(inverted, [group])):
                    needless.append((key, group))
            if not needless:
                break
            rows = made_absolute(rows, [min(needless)[1]])
        marks[of_mark == owner, GROUP] = [row[GROUP] for row in rows]
    return replace(union, marks=marks)


def _as_units(union: Graph, keys_of: KeysOf, in_ratio: bool) -> Graph:
    backbones = Backbones(union)
    if not len(backbones.heads):
        return union
    forward, backward = _spelled(backbones, keys_of)
    owners, kept = owners_of(union), ~backbones.has_atom
    grouped = set(owners[union.marks[union.marks[:, GROUP] != 0, FIRST_SLOT]].tolist())
    others = _Others(union, kept & np.isin(owners, owners[backbones.heads]) & in_ratio, keys_of)
    units = []
    for owner, charge, (start, stop) in zip(
        owners[backbones.heads].tolist(),
        atoms_of(union)[backbones.heads, CHARGE].tolist(),
        pairwise(backbones.starts.tolist()),
        strict=True,
    ):
        text = forward[start:stop]
        period = (text + text).find(text, 1)
        blocks = list(range(start, start + period))
        if owner in grouped:
            unit = _cut_of_least_key(backbones, blocks, keys_of)
        else:
            unit = _least_cut(blocks, text[:period], backward[start : start + period])
        repeats = len(text) // period
        divisor = gcd(repeats, charge, *others.counts(owner))
        others.divide(owner, divisor, kept)
        units.append(_Unit(unit.blocks * (repeats // divisor), unit.is_reversed, charge // divisor))
    built = _built(backbones, units)
    built = replace(built, ids=np.asarray(union.ids)[positions_of(built)])
    return merged(keeping(union, kept), built) if kept.any() else built


def _spelled(backbones: Backbones, keys_of: KeysOf) -> tuple[str, str]:
    """A character for each block, read forwards and backwards. They sort as the blocks' keys do."""
    spellings = backbones.spellings()
    examples = dict(zip(spellings, range(len(spellings)), strict=True))
    alone = [_Unit([block], way) for way in (False, True) for block in examples.values()]
    keys = keys_of(FlatGraphs.of_union(_with_groups_as_labels(_built(backbones, alone))))
    letters = {key: chr(rank) for rank, key in enumerate(sorted(set(keys)))}
    forward, backward = (
        "".join(map(dict(zip(examples, map(letters.get, some), strict=True)).get, spellings))  # type: ignore[arg-type]
        for some in (keys[: len(examples)], keys[len(examples) :])
    )
    return forward, backward


def _with_groups_as_labels(blocks: Graph) -> Graph:
    """A group may reach over several blocks, so two are equal only if they have the same one."""
    atoms, marks = atoms_of(blocks).copy(), blocks.marks.copy()
    grouped = marks[marks[:, GROUP] != 0]
    atoms[centres_of(grouped), MOBILE_HYDROGENS] += grouped[:, [GROUP]] << 10
    marks[:, GROUP] = 0
    return replace(blocks, atoms=atoms, marks=marks)


def _least_cut(blocks: list[int], forward: str, backward: str) -> _Unit:
    ours, start = _least_rotation(forward)
    theirs, end = _least_rotation(backward[::-1])
    cut = start if ours <= theirs else -end
    return _Unit(blocks[cut:] + blocks[:cut], theirs < ours)


def _least_rotation(text: str) -> tuple[str, int]:
    least, twice = min(text), text + text
    return min((twice[at : at + len(text)], at) for at, one in enumerate(text) if one == least)


def _cut_of_least_key(backbones: Backbones, blocks: list[int], keys_of: KeysOf) -> _Unit:
    """Groups have arbitrary numbers and equal their mirror images, so only whole units compare."""
    cuts = range(len(blocks))
    units = [_Unit(blocks[cut:] + blocks[:cut], way) for cut in cuts for way in (False, True)]
    keys = keys_of(FlatGraphs.of_union(_built(backbones, units)))
    return units[keys.index(min(keys))]


def _built(backbones: Backbones, units: list[_Unit]) -> Graph:
    blocks, is_reversed, charges = zip(*units, strict=True)
    together = np.fromiter(chain.from_iterable(blocks), np.int64)
    lengths = np.array(list(map(len, blocks)))
    return backbones.units(together, lengths, np.array(is_reversed), np.array(charges))


class _Others:
    """The components beside each polymer, such as its counter-ions."""

    def __init__(self, union: Graph, chosen: Mask, keys_of: KeysOf) -> None:
        self._copies: dict[int, dict[bytes, list[Ints]]] = defaultdict(lambda: defaultdict(list))
        if chosen.any():
            components = Components(union)
            parts = components.apart(chosen[components.first])
            flat, owners = FlatGraphs.of_union(parts), components.owner[chosen[components.first]]
            members = np.split(flat.ids, flat.vertex_starts[1:-1])  # type: ignore[arg-type]
            for owner, key, atoms in zip(owners.tolist(), keys_of(flat), members, strict=True):
                self._copies[owner][key].append(atoms)

    def counts(self, owner: int) -> list[int]:
        """How often each of them occurs in one molecule."""
        return [len(copies) for copies in self._copies.get(owner, {}).values()]

    def divide(self, owner: int, divisor: int, kept: Mask) -> None:
        """Keep only that fraction of them."""
        for copies in self._copies.get(owner, {}).values():
            for atoms in copies[len(copies) // divisor :]:
                kept[atoms] = False
