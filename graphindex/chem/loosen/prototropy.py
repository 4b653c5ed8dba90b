"""The word ``prototropy``. ``_prototropy.pyx`` finds the hydrogens that move."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from graphindex.chem.loosen._bonding import Bonding
from graphindex.chem.loosen._prototropy import find_systems
from graphindex.chem.loosen.components import atoms_of, centres_of
from graphindex.model._columns import (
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
    """Each system's hydrogens pooled, and no marks on the double bonds that they move.

    A mark *holds* its centres as they are, unless it is on an imine, an enol or an enamine.
    """
    bonds = np.flatnonzero(union.marks[:, KIND] == PLANAR)
    slots = union.marks[bonds, FIRST_SLOT : FIRST_SLOT + 6]
    rows = atoms_of(union)[slots.clip(0)] * (slots >= 0)[..., np.newaxis]
    on_carbon = (rows[:, :2, ELEMENT] == _CARBON).repeat(2, axis=1)
    may_give = np.isin(rows[:, 2:, ELEMENT], _HETEROATOMS) & on_carbon
    holds = np.ones(len(union.marks), dtype=np.bool_)
    holds[bonds] = ~_is_imine(rows) & ~(may_give & (rows[:, 2:, HYDROGENS] > 0)).any(axis=1)
    systems, owners = _systems(replace(union, marks=union.marks[holds])), owners_of(union)
    # A bond may also be an enol or enamine in another form, and letting it go may show more.
    while (freed := holds[bonds] & (may_give & (systems[slots[:, 2:].clip(0)] >= 0)).any(1)).any():
        holds[bonds[freed]] = False
        again = frozen_ints(np.flatnonzero(np.isin(owners, owners[slots[freed, 0]])))
        found = _systems(induced(replace(union, marks=union.marks[holds]), again))
        systems[again] = np.where(found < 0, -1, again.take(found))
    atoms, members = atoms_of(union).copy(), np.flatnonzero(systems >= 0)
    totals = np.bincount(systems[members], atoms[members, HYDROGENS])
    atoms[members, MOBILE_HYDROGENS], atoms[members, HYDROGENS] = totals[systems[members]], 0
    moving = bonds[(systems[slots[:, :2]] >= 0).any(axis=1)]
    return replace(union, atoms=atoms, marks=np.delete(union.marks, moving, axis=0))


def _systems(union: Graph) -> Ints:
    marked = np.zeros(len(union.ids), dtype=np.uint8)
    marked[centres_of(union.marks)] = True
    return find_systems(Bonding(atoms_of(union).copy(), union.ends, union.marks), marked)


def _is_imine(rows: Ints) -> Mask:
    """By the atoms in each mark's slots: whether an end is an N with one ligand, and that no O."""
    ligands = rows[:, 2:, ELEMENT].reshape(-1, 2, 2)
    is_plain = (ligands != _OXYGEN).all(axis=2) & (ligands == 0).any(axis=2)
    return np.asarray(((rows[:, :2, ELEMENT] == _NITROGEN) & is_plain).any(axis=1))
