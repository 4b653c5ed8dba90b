"""The word ``prototropy``. ``_prototropy.pyx`` finds the hydrogens that move."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from graphindex.chem.loosen._prototropy import find_systems, pool_hydrogens, release_marks
from graphindex.chem.loosen.components import atoms_of, bonding_of, centres_of
from graphindex.model._columns import ELEMENT, FIRST_SLOT, HYDROGENS, KIND, PLANAR
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph, induced
from graphindex.model.packs import owners_of

_PHOSPHORUS = 15
_IS_CHALCOGEN = np.isin(np.arange(128), (8, 16, 34, 52))  # by element


def without_prototropy(union: Graph, neutral_atoms: Callable[[Graph], Ints] = atoms_of) -> Graph:
    """Each system's hydrogens pooled, and no marks on the double bonds that they move.

    An ion has the systems of the form that ``neutral_atoms`` gives it, with its own hydrogens.
    """
    union = _with_phosphites_as_phosphonates(union)
    neutral = union if neutral_atoms is atoms_of else replace(union, atoms=neutral_atoms(union))
    systems, atoms, marks = _systems(neutral), atoms_of(union).copy(), union.marks
    pool_hydrogens(atoms, systems)
    if len(marks):
        is_mobile = systems[marks[:, FIRST_SLOT : FIRST_SLOT + 2].clip(0)] >= 0
        marks = marks[(marks[:, KIND] != PLANAR) | ~is_mobile.any(axis=1)]
    return replace(union, atoms=atoms, marks=marks)


def _with_phosphites_as_phosphonates(union: Graph) -> Graph:
    """Each unmarked, three-valent P-OH as H-P=O. Any OH will do, as all on one P form a system."""
    atoms = atoms_of(union)
    is_phosphorus = atoms[:, ELEMENT] == _PHOSPHORUS
    if not np.count_nonzero(is_phosphorus):
        return union
    degrees = np.bincount(union.ends.ravel(), minlength=len(atoms))
    takes = is_phosphorus & (degrees + atoms[:, HYDROGENS] == 3)
    takes[centres_of(union.marks)] = False
    bonds = union.ends[takes[union.ends].any(axis=1)]
    takers, givers = np.concatenate([bonds, bonds[:, ::-1]]).T
    gives = _IS_CHALCOGEN.take(atoms[givers, ELEMENT], mode="clip") & (
        atoms[givers, HYDROGENS] == 1
    )
    gives &= degrees[givers] == 1
    takers, first = np.unique(takers[gives], return_index=True)
    atoms = atoms.copy()
    atoms[takers, HYDROGENS] += 1
    atoms[givers[gives][first], HYDROGENS] -= 1
    return replace(union, atoms=atoms)


def _systems(union: Graph) -> Ints:
    """Each atom's system, or -1.

    A mark *holds* its centres as they are, unless it is on an imine, an enol or an enamine.
    """
    atoms, marks = atoms_of(union), union.marks
    if not len(marks):
        return _find(union, marks)
    holds = np.ones(len(marks), dtype=np.bool_)
    release_marks(atoms, marks, holds, None)
    systems = _find(union, marks[holds])
    # A bond may also be an enol or enamine in another form, and freeing it may allow more moves.
    while released := release_marks(atoms, marks, holds, systems):
        owners = owners_of(union)
        again = frozen_ints(np.flatnonzero(np.isin(owners, owners[released])))
        part = induced(replace(union, marks=marks[holds]), again)
        found = _find(part, part.marks)
        systems[again] = np.where(found < 0, -1, again.take(found))
    return systems


def _find(union: Graph, holding: Ints) -> Ints:
    return find_systems(bonding_of(atoms_of(union).copy(), union.ends, holding))
