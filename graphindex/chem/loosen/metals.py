"""The word ``metals``."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from graphindex.chem.loosen._bonding import Bonding
from graphindex.chem.loosen._ligands import closed_shell_charges
from graphindex.chem.loosen.charges import without_protons_in_marks
from graphindex.chem.loosen.components import Components, atoms_of, centres_of
from graphindex.chem.loosen.counterions import are_of_groups_1_and_2, ionized
from graphindex.chem.loosen.parts import atoms_like, merged
from graphindex.chem.rules.elements import NONMETALS, SYMBOLS
from graphindex.chem.rules.hydrogens import with_hydrogens_counted
from graphindex.model._columns import (
    AXIAL,
    CHARGE,
    ELEMENT,
    FIRST_SLOT,
    HYDROGENS,
    KIND,
    LONE_PAIR,
    PLANAR,
    TETRAHEDRAL,
    VALENCE,
)
from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph
from graphindex.model.molecule import NO_MARKS
from graphindex.model.packs import owners_of
from graphindex.model.unions import Mask

_IS_METAL = ~np.isin(SYMBOLS, [*NONMETALS, "Ge", "Sb", "*"])
_NITROGEN = 7
_STABLE_PYRAMIDS = (15, 16, 33, 34, 51, 52)  # P, S, As, Se, Sb and Te


def are_metals(atoms: Ints) -> Mask:
    """Which of these rows are those of metals."""
    return _IS_METAL.take(atoms[:, ELEMENT], mode="clip")


def without_metal_bonds(union: Graph, as_ions: bool) -> Graph:
    """Each metal atom on its own. The metals of a molecule share its net charge evenly.

    With ``as_ions``, for the steps that move protons, the ligands first take their own charges.
    """
    is_metal = are_metals(atoms_of(union))
    if not is_metal.any():
        return union
    owners, drawn = owners_of(union), Components(union)
    metal_counts = np.bincount(owners[is_metal], minlength=owners[-1] + 1)
    net = np.bincount(drawn.owner, atoms_of(union)[drawn.first, CHARGE]).astype(np.int64)

    atoms, is_cut = atoms_of(union).copy(), is_metal.take(union.ends).any(axis=1)
    hydrides = np.repeat(np.flatnonzero(is_metal), atoms[is_metal, HYDROGENS])
    atoms[is_metal, HYDROGENS] = 0
    atoms[metal_counts.take(owners) > 0, CHARGE] = 0
    loose = replace(union, ends=union.ends[~is_cut], atoms=atoms)
    if as_ions:
        net -= _charge_ligands(loose, (metal_counts.take(owners) > 0) & ~is_metal, union)
        net += np.bincount(owners[hydrides], minlength=len(net))
    shares = np.divmod(net[owners[is_metal]], metal_counts[owners[is_metal]])
    atoms[is_metal, CHARGE], atoms[is_metal, VALENCE] = shares

    # A hydrogen that bridged to a metal may have one bond left.
    was_bonded = np.zeros_like(is_metal)
    was_bonded[union.ends[is_cut]] = True
    loose = with_hydrogens_counted(_with_lone_pairs(loose, is_metal), was_bonded)
    if not len(hydrides):
        return loose
    return merged(loose, atoms_like(union, hydrides, [1, 0, 0, -1 if as_ions else 0]))


def _charge_ligands(loose: Graph, is_ligand: Mask, drawn: Graph) -> NDArray[np.int64]:
    """Each ligand gets the charge at which its open valences are anions. Returns their totals.

    That rule alone would make an anion of pyridinium, and quinone of disodium hydroquinonate. So a
    free ion keeps a higher charge, and in a salt of groups 1 and 2 also a lower one.
    """
    atoms, pieces, ions = atoms_of(loose), Components(loose), ionized(drawn)
    chosen = is_ligand[pieces.first]
    first, is_atom = pieces.first[chosen], pieces.size[chosen] == 1
    bonding = Bonding(atoms.copy(), loose.ends, NO_MARKS)
    closed = np.array(closed_shell_charges(bonding, first.tolist()), dtype=np.int64)
    closed[is_atom & (atoms[first, ELEMENT] == 1) & (atoms[first, HYDROGENS] == 0)] = -1

    is_metal, stated = are_metals(atoms), atoms_of(ions.union)[first, CHARGE]
    is_free = (ions.total(is_metal) == 0)[ions.of_atom[first]]
    in_salt = ~pieces.in_molecule_with((is_metal & ~are_of_groups_1_and_2(atoms))[pieces.first])
    fits = np.where(in_salt[chosen] & ~is_atom, True, (stated > closed) & (stated != 0))
    charges = np.zeros(len(chosen), dtype=np.int64)
    charges[chosen] = np.where(is_free & fits & ((stated - closed) % 2 == 0), stated, closed)
    atoms[is_ligand, CHARGE] = charges[pieces.of_atom[is_ligand]]
    return np.bincount(pieces.owner, charges).astype(np.int64)


def _with_lone_pairs(union: Graph, is_metal: Mask) -> Graph:
    """A metal in a mark becomes a lone pair, and the mark stays if the free ligand can have it."""
    marks = union.marks[~is_metal.take(centres_of(union.marks)).any(axis=1)]
    slots = marks[:, FIRST_SLOT:]
    is_vacated = is_metal.take(slots, mode="clip") & (slots >= 0)
    slots[is_vacated] = LONE_PAIR
    centres = atoms_of(union)[slots[:, 0]]
    is_pyramid = (marks[:, KIND] == TETRAHEDRAL) & ((slots == LONE_PAIR).sum(axis=1) == 1)
    is_amine = is_pyramid & (centres[:, ELEMENT] == _NITROGEN) & (centres[:, HYDROGENS] == 0)
    is_amine &= is_vacated.any(axis=1)
    stays = ~is_vacated.any(axis=1) | np.isin(marks[:, KIND], (PLANAR, AXIAL)) | is_amine
    stays |= is_pyramid & np.isin(centres[:, ELEMENT], _STABLE_PYRAMIDS)
    return without_protons_in_marks(replace(union, marks=marks[stays]), is_amine[stays])
