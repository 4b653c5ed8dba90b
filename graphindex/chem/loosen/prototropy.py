"""The word ``prototropy``. ``_prototropy.pyx`` finds the hydrogens that move."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from graphindex.chem.loosen._bonding import Bonding
from graphindex.chem.loosen._prototropy import find_systems
from graphindex.chem.loosen.components import atoms_of
from graphindex.model._columns import (
    AXIAL,
    ELEMENT,
    FIRST_SLOT,
    HYDROGENS,
    KIND,
    MOBILE_HYDROGENS,
    PLANAR,
)
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph, induced
from graphindex.model.packs import owners_of
from graphindex.model.unions import Mask

_CARBON, _NITROGEN, _OXYGEN = 6, 7, 8
_HETEROATOMS = (7, 8, 16, 34, 52)


def without_prototropy(union: Graph) -> Graph:
    """Each system's hydrogens pooled, and no marks on the double bonds that they move."""
    systems = _systems(union)
    while (moves := _moving_marks(union, systems >= 0)).any():
        # A bond that is no longer held may open the way to more.
        owners = owners_of(union)
        again = frozen_ints(np.flatnonzero(np.isin(owners, owners[union.marks[moves, FIRST_SLOT]])))
        union = replace(union, marks=union.marks[~moves])
        found = _systems(induced(union, again))
        systems[again] = np.where(found < 0, -1, again.take(found))
    atoms, members = atoms_of(union).copy(), np.flatnonzero(systems >= 0)
    totals = np.bincount(systems[members], atoms[members, HYDROGENS])
    atoms[members, MOBILE_HYDROGENS], atoms[members, HYDROGENS] = totals[systems[members]], 0
    return replace(union, atoms=atoms)


def _systems(union: Graph) -> Ints:
    """The centres of marks keep their hydrogens, except those of an imine."""
    marks = union.marks[~_is_imine(union)]
    marked = np.zeros(len(union.ids), dtype=np.uint8)
    marked[marks[:, FIRST_SLOT]] = True
    marked[marks[(marks[:, KIND] == PLANAR) | (marks[:, KIND] == AXIAL), FIRST_SLOT + 1]] = True
    return find_systems(Bonding(atoms_of(union).copy(), union.ends, marks), marked)


def _is_imine(union: Graph) -> Mask:
    """Which marks are on a double bond to an N that bears no oxygen, so not an oxime's."""
    found = union.marks[:, KIND] == PLANAR
    if found.any():
        slots = union.marks[found, FIRST_SLOT : FIRST_SLOT + 6]
        elements = atoms_of(union)[slots.clip(0), ELEMENT] * (slots >= 0)
        ligands = elements[:, 2:].reshape(-1, 2, 2)
        has_room = (ligands != _OXYGEN).all(axis=2) & (ligands == 0).any(axis=2)
        found[found] = ((elements[:, :2] == _NITROGEN) & has_room).any(axis=1)
    return found


def _moving_marks(union: Graph, is_mobile: Mask) -> Mask:
    """Which marks are on the double bond of an imine that moves, or of an enol or enamine."""
    found = union.marks[:, KIND] == PLANAR
    if found.any():
        slots = union.marks[found, FIRST_SLOT : FIRST_SLOT + 6]
        rows, mobile = atoms_of(union)[slots.clip(0)], is_mobile[slots.clip(0)]
        gives = np.isin(rows[..., ELEMENT], _HETEROATOMS) & (slots >= 0)
        gives &= mobile | (rows[..., HYDROGENS] > 0)
        is_enol = (rows[:, :2, ELEMENT] == _CARBON) & gives[:, 2:].reshape(-1, 2, 2).any(axis=2)
        is_imine = _is_imine(union)[found]
        found[found] = np.where(is_imine, mobile[:, :2].any(axis=1), is_enol.any(axis=1))
    return found
