"""The word ``prototropy``. ``_prototropy.pyx`` finds the hydrogens that move."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from graphindex.chem.loosen._prototropy import find_systems
from graphindex.chem.loosen.components import atoms_of, bonding_of, centres_of
from graphindex.model._columns import (
    ELEMENT,
    FIRST_SLOT,
    HYDROGENS,
    KIND,
    MOBILE_HYDROGENS,
    PLANAR,
    VALENCE,
)
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph, induced
from graphindex.model.packs import owners_of
from graphindex.model.unions import Mask

_CARBON, _NITROGEN, _OXYGEN, _PHOSPHORUS = 6, 7, 8, 15
_IS_CHALCOGEN = np.isin(np.arange(128), (8, 16, 34, 52))  # by element
_IS_HETEROATOM = _IS_CHALCOGEN | (np.arange(128) == _NITROGEN)


def without_prototropy(union: Graph, neutral_atoms: Callable[[Graph], Ints] = atoms_of) -> Graph:
    """Each system's hydrogens pooled, and no marks on the double bonds that they move.

    An ion has the systems of the form that ``neutral_atoms`` gives it, with its own hydrogens.
    """
    union = _with_phosphites_as_phosphonates(union)
    neutral = union if neutral_atoms is atoms_of else replace(union, atoms=neutral_atoms(union))
    systems, moving = _systems_and_moving_marks(neutral)
    atoms, (members,) = atoms_of(union).copy(), (systems >= 0).nonzero()
    if not len(members):
        return union
    system = systems[members]
    atoms[members, MOBILE_HYDROGENS] = np.bincount(system, atoms[members, HYDROGENS])[system]
    # Without its size, one system with two hydrogens would look like two with two each.
    atoms[members, VALENCE], atoms[members, HYDROGENS] = np.bincount(system)[system], 0
    marks = np.delete(union.marks, moving, axis=0) if len(moving) else union.marks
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


def _systems_and_moving_marks(union: Graph) -> tuple[Ints, NDArray[np.intp]]:
    """Each atom's system or -1, and the rows of the marks on double bonds that move.

    A mark *holds* its centres as they are, unless it is on an imine, an enol or an enamine.
    """
    (bonds,) = (union.marks[:, KIND] == PLANAR).nonzero()
    if not len(bonds):
        return _systems(union), bonds
    slots = union.marks[bonds, FIRST_SLOT : FIRST_SLOT + 6]
    rows = atoms_of(union)[np.maximum(slots, 0)] * (slots >= 0)[..., np.newaxis]
    on_carbon = (rows[:, :2, ELEMENT] == _CARBON).repeat(2, axis=1)
    may_give = _IS_HETEROATOM.take(rows[:, 2:, ELEMENT], mode="clip") & on_carbon
    holds = np.ones(len(union.marks), dtype=np.bool_)
    holds[bonds] = ~_is_imine(rows) & ~(may_give & (rows[:, 2:, HYDROGENS] > 0)).any(axis=1)
    systems, owners = _systems(replace(union, marks=union.marks[holds])), owners_of(union)
    # A bond may also be an enol or enamine in another form, and freeing it may allow more moves.
    while (
        freed := holds[bonds] & (may_give & (systems[np.maximum(slots[:, 2:], 0)] >= 0)).any(1)
    ).any():
        holds[bonds[freed]] = False
        again = frozen_ints(np.flatnonzero(np.isin(owners, owners[slots[freed, 0]])))
        found = _systems(induced(replace(union, marks=union.marks[holds]), again))
        systems[again] = np.where(found < 0, -1, again.take(found))
    return systems, bonds[(systems[slots[:, :2]] >= 0).any(axis=1)]


def _systems(union: Graph) -> Ints:
    return find_systems(bonding_of(atoms_of(union).copy(), union.ends, union.marks))


def _is_imine(rows: Ints) -> Mask:
    """By the atoms in each mark's slots: whether an end is an N with one ligand, and that no O."""
    ligands = rows[:, 2:, ELEMENT].reshape(-1, 2, 2)
    is_plain = (ligands != _OXYGEN).all(axis=2) & (ligands == 0).any(axis=2)
    return np.asarray(((rows[:, :2, ELEMENT] == _NITROGEN) & is_plain).any(axis=1))
