"""The word ``metals``."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from graphindex.chem.loosen._bonding import Bonding
from graphindex.chem.loosen._ligands import closed_shell_charges
from graphindex.chem.loosen.charges import without_protons_in_marks
from graphindex.chem.loosen.components import Components, atoms_of, centres_of, keeping
from graphindex.chem.loosen.parts import atoms_like, merged
from graphindex.chem.rules.elements import NONMETALS, SYMBOLS
from graphindex.model._columns import (
    AXIAL,
    CHARGE,
    ELEMENT,
    FIRST_SLOT,
    HYDROGEN,
    HYDROGENS,
    ISOTOPE,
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
        free_charges = atoms_of(union)[:, CHARGE] * (drawn.total(is_metal) == 0)[drawn.of_atom]
        net -= _charge_ligands(loose, (metal_counts.take(owners) > 0) & ~is_metal, free_charges)
    shares = np.divmod(net[owners[is_metal]], metal_counts[owners[is_metal]])
    atoms[is_metal, CHARGE], atoms[is_metal, VALENCE] = shares

    loose = _with_hydrogens_counted(_with_lone_pairs(loose, is_metal), union.ends[is_cut])
    return merged(loose, atoms_like(union, hydrides, [1])) if len(hydrides) else loose


def _charge_ligands(union: Graph, is_ligand: Mask, free_charges: Ints) -> NDArray[np.int64]:
    """An ion that was drawn free keeps its charge. Returns each molecule's total."""
    atoms, pieces = atoms_of(union), Components(union)
    chosen = is_ligand[pieces.first]
    charges = free_charges[pieces.first] * chosen
    unknown = chosen & (charges == 0)
    bonding = Bonding(atoms.copy(), union.ends, NO_MARKS)
    charges[unknown] = closed_shell_charges(bonding, pieces.first[unknown].tolist())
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


def _with_hydrogens_counted(union: Graph, cut: Ints) -> Graph:
    """A hydrogen that bridged to a metal, and now has one bond, is counted on its neighbour."""
    atoms, folds = atoms_of(union), np.zeros(len(union.ids), dtype=np.bool_)
    folds[cut] = (atoms[cut][..., [ELEMENT, ISOTOPE, HYDROGENS]] == (1, 0, 0)).all(axis=2)
    if not folds.any():
        return union
    folds &= np.bincount(union.ends.ravel(), minlength=len(atoms)) == 1
    low, high = np.sort(union.ends[folds.take(union.ends).any(axis=1)]).T
    holders = np.where(folds[high], low, high)
    folds[holders] = False
    atoms, marks = atoms.copy(), union.marks.copy()
    np.add.at(atoms[:, HYDROGENS], holders, 1)
    slots = marks[:, FIRST_SLOT:]
    slots[folds.take(slots, mode="clip") & (slots >= 0)] = HYDROGEN
    return keeping(replace(union, atoms=atoms, marks=marks), ~folds)
