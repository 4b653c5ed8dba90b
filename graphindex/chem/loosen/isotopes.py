"""The word ``isotopes``."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from graphindex.chem.loosen.components import atoms_of, keeping
from graphindex.model._columns import ELEMENT, FIRST_SLOT, HYDROGEN, HYDROGENS, ISOTOPE
from graphindex.model.graph import Graph


def without_isotopes(union: Graph) -> Graph:
    """No mass numbers, so deuterium and tritium count as plain hydrogens. R-group numbers stay."""
    atoms, marks = atoms_of(union).copy(), union.marks.copy()
    atoms[:, ISOTOPE] *= atoms[:, ELEMENT] == 0
    degrees = np.bincount(union.ends.ravel(), minlength=len(atoms))
    folds = (atoms[:, ELEMENT] == 1) & (atoms[:, HYDROGENS] == 0) & (degrees == 1)
    if folds.any():
        low, high = np.sort(union.ends[folds.take(union.ends).any(axis=1)]).T
        holders = np.where(folds[high], low, high)
        folds[holders] = False
        np.add.at(atoms[:, HYDROGENS], holders, 1)
        slots = marks[:, FIRST_SLOT:]
        slots[folds.take(slots, mode="clip") & (slots >= 0)] = HYDROGEN
    return keeping(replace(union, atoms=atoms, marks=marks), ~folds)
