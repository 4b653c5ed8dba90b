"""The connected components of a union of molecules: which are listed, and which are repeats."""

from __future__ import annotations

import threading
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import gcd
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphindex.chem.loosen._bonding import Bonding, component_roots
from graphindex.chem.read.notations import pack_smiles
from graphindex.model._columns import ELEMENT, FIRST_SLOT, GROUP, ISOTOPE, KIND, VALENCE
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph, induced
from graphindex.model.molecule import GEOMETRIES, NO_MARKS
from graphindex.model.packs import FlatGraphs, owners_of
from graphindex.model.unions import Mask, disjoint_union, union_ids

Step = Callable[[Graph], Graph]
KeysOf = Callable[[FlatGraphs], list[Any]]  # equal exactly for equal molecules

_MOST_ATOMS_IN_SHARED = 1024
_this_thread = threading.local()
_LABEL_STEP = 64  # more than the valence of any atom with a mark
_CENTRES = np.array([geometry.centres for geometry in GEOMETRIES])


def atoms_of(union: Graph) -> Ints:
    """Its atoms' rows, which are not to be changed."""
    assert union.atoms is not None
    return union.atoms


def bonding_of(atoms: Ints, ends: Ints, marks: Ints) -> Bonding:
    """To be used at once: few atoms get this thread's one Bonding, as making one takes longest."""
    if len(atoms) > _MOST_ATOMS_IN_SHARED:
        return Bonding(atoms, ends, marks)
    if not hasattr(_this_thread, "bonding"):
        _this_thread.bonding = Bonding(atoms, ends, marks)
    shared: Bonding = _this_thread.bonding
    shared.load(atoms, ends, marks)
    return shared


def centres_of(marks: Ints) -> Ints:
    """The first and the last centre of each mark, which are the same where it has one."""
    last = FIRST_SLOT + _CENTRES.take(marks[:, KIND]) - 1
    return np.column_stack([marks[:, FIRST_SLOT], marks[np.arange(len(marks)), last]])


def keeping(union: Graph, atoms: Mask) -> Graph:
    """``union`` with only some of its atoms."""
    return union if atoms.all() else induced(union, frozen_ints(np.flatnonzero(atoms)))


class Components:
    """Numbered by their first atoms. Each array is by component, except ``of_atom``."""

    def __init__(self, union: Graph) -> None:
        roots = component_roots(union)
        is_root = roots == np.arange(len(roots))
        self.union = union
        self.first = np.flatnonzero(is_root)
        self.of_atom = (np.cumsum(is_root) - 1).take(roots)
        self.owner = owners_of(union).take(self.first)
        self.size = np.bincount(self.of_atom)
        self.in_mixture = np.bincount(self.owner).take(self.owner) > 1

    def total(self, by_atom: NDArray[Any]) -> NDArray[np.int64]:
        """The sum over each component."""
        return np.bincount(self.of_atom, by_atom).astype(np.int64)

    def in_molecule_with(self, chosen: Mask) -> Mask:
        """Whether a component's molecule has one of those chosen."""
        return np.bincount(self.owner, chosen).take(self.owner) > 0

    def largest(self, chosen: Mask) -> Mask:
        """Those of the chosen that have the most atoms in their molecule."""
        most = np.zeros(self.owner.max() + 1, dtype=np.int64)
        np.maximum.at(most, self.owner[chosen], self.size[chosen])
        found: Mask = chosen & (self.size == most.take(self.owner))
        return found

    def formulas(self) -> NDArray[np.int64]:
        """Equal for components with the same nuclei other than plain hydrogen, and seldom else."""
        atoms = atoms_of(self.union)
        nuclei = (atoms[:, ELEMENT] + 128 * atoms[:, ISOTOPE] + 1).astype(np.uint32)
        return self.total(nuclei * nuclei * nuclei * np.uint32(0x9E3779B1))

    def keeping(self, chosen: Mask) -> Graph:
        """The union of the same molecules, with only the chosen components."""
        return keeping(self.union, chosen.take(self.of_atom))

    def apart(self, chosen: Mask) -> Graph:
        """The union in which each chosen component is a molecule. Its ids are positions here."""
        members = np.flatnonzero(chosen.take(self.of_atom))
        atoms = frozen_ints(members[np.argsort(self.of_atom[members], kind="stable")])
        ids = union_ids(atoms, frozen_ints(self.size[chosen]))
        return replace(induced(self.union, atoms), ids=ids)


@dataclass(frozen=True)
class Catalogue:
    """Some components, recognized whatever their marks and whatever ``normalize`` removes."""

    keys_of: KeysOf
    normalize: Step
    lone_elements: frozenset[int]  # of those that are one atom, which may have any hydrogens
    formulas: frozenset[int]
    places: dict[bytes, int]

    @staticmethod
    def of(smiles: Iterable[str], keys_of: KeysOf, normalize: Step) -> Catalogue:
        """Each SMILES is one component, which the compiled reader can read."""
        flat = pack_smiles([text.encode() for text in smiles])
        assert flat.present.all()
        listed = Components(disjoint_union(flat, flat.present > 0))
        lone = atoms_of(listed.union)[listed.first[listed.size == 1], ELEMENT]
        keys = keys_of(FlatGraphs.of_union(normalize(listed.union)))
        places = {key: place for place, key in enumerate(keys)}
        formulas = frozenset(listed.formulas().tolist())
        return Catalogue(keys_of, normalize, frozenset(lone.tolist()), formulas, places)

    def find(self, components: Components) -> NDArray[np.int64]:
        """Each component's place in the list, 0 for a lone atom, or -1. One on its own gets -1."""
        first = atoms_of(components.union)[components.first]
        is_lone = components.size == 1
        lone = np.isin(first[:, ELEMENT], list(self.lone_elements)) & (first[:, ISOTOPE] == 0)
        places = np.where(components.in_mixture & is_lone & lone, 0, -1)
        likely = np.isin(components.formulas(), list(self.formulas))
        likely &= components.in_mixture & ~is_lone
        if likely.any():
            parts = self.normalize(replace(components.apart(likely), marks=NO_MARKS))
            keys = self.keys_of(FlatGraphs.of_union(parts))
            places[likely] = [self.places.get(key, -1) for key in keys]
        return places


def without_repeats(
    components: Components, kept: Mask, keys_of: KeysOf, in_ratio: Mask | None = None
) -> Mask:
    """``kept``, with the first of each component. Those ``in_ratio`` keep their least ratio."""
    kept, formulas = kept.copy(), components.formulas()
    while True:
        _, alike, counts = np.unique(
            (components.owner + (formulas << 24))[kept], return_inverse=True, return_counts=True
        )
        likely = np.zeros_like(kept)
        likely[kept] = counts.take(alike) > 1
        if not likely.any():
            return kept
        chosen = kept & components.in_molecule_with(likely)
        parts = components.apart(chosen)
        grouped = parts.marks[:, GROUP].any()
        if grouped:
            parts = _with_shared_groups_as_labels(parts, components.owner[chosen])
        copies: dict[int, dict[bytes, list[int]]] = defaultdict(lambda: defaultdict(list))
        keys = keys_of(FlatGraphs.of_union(parts))
        for index, key in zip(np.flatnonzero(chosen).tolist(), keys, strict=True):
            copies[int(components.owner[index])][key].append(index)
        before = kept.sum()
        for by_key in copies.values():
            divisor = gcd(*map(len, by_key.values()))
            for same in by_key.values():
                keeps_ratio = in_ratio is not None and in_ratio[same[0]]
                kept[same[len(same) // divisor if keeps_ratio else 1 :]] = False
        # Once a repeat has gone, a group may no longer be shared, and more may be repeats.
        if not grouped or kept.sum() == before:
            return kept


def _with_shared_groups_as_labels(parts: Graph, molecule_of: NDArray[np.int64]) -> Graph:
    """A group that components share cannot be inverted in one alone, so it becomes a label."""
    atoms, marks = atoms_of(parts).copy(), parts.marks.copy()
    part_of = owners_of(parts)[marks[:, FIRST_SLOT]].tolist()
    uses = Counter(
        (molecule_of[part], group)
        for part, group in set(zip(part_of, marks[:, GROUP].tolist(), strict=True))
    )
    labels: dict[int, int] = {}
    for part, mark, centres in zip(part_of, marks, centres_of(marks), strict=True):
        if mark[GROUP] and uses[molecule_of[part], mark[GROUP]] > 1:
            atoms[centres, VALENCE] += _LABEL_STEP * labels.setdefault(mark[GROUP], len(labels) + 1)
            mark[GROUP] = 0
    return replace(parts, atoms=atoms, marks=marks)
