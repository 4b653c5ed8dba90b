"""The word ``isotopes``."""

from __future__ import annotations

from dataclasses import replace

from graphindex.chem.loosen.components import atoms_of
from graphindex.chem.rules.hydrogens import with_hydrogens_counted
from graphindex.model._columns import ELEMENT, ISOTOPE
from graphindex.model.graph import Graph


def without_isotopes(union: Graph) -> Graph:
    """No mass numbers, so deuterium and tritium count as plain hydrogens. R-group numbers stay."""
    atoms = atoms_of(union).copy()
    atoms[:, ISOTOPE] *= atoms[:, ELEMENT] == 0
    return with_hydrogens_counted(replace(union, atoms=atoms))
