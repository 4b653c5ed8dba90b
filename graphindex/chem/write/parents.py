"""SMILES for the graph that the ignore word ``parent`` leaves of a molecule.

In that graph every anion has taken a proton. Two kinds of anion are written without it again.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from graphindex.chem.loosen._bonding import component_roots
from graphindex.chem.loosen.components import atoms_of
from graphindex.chem.loosen.counterions import is_water
from graphindex.chem.write._lewis import lewis_structure
from graphindex.chem.write.from_graph import smiles_candidates
from graphindex.model._columns import CHARGE, ELEMENT, HYDROGENS
from graphindex.model.graph import Graph

_CARBON, _OXYGEN = 6, 8


def parent_candidates(parent: Graph) -> Iterator[str]:
    """Spellings of a parent, the most familiar first. The caller must compare keys."""
    parent = _with_water_as_anions(parent)
    if (neutral := _with_neutral_oxides(parent)) is not None:
        yield from smiles_candidates(neutral)
    yield from smiles_candidates(parent)


def _with_water_as_anions(parent: Graph) -> Graph:
    """Water beside other components was oxide or hydroxide, and as water it would be a solvent.

    It becomes oxide if that balances the cations, and else hydroxide.
    """
    atoms = atoms_of(parent).copy()
    water = is_water(atoms)
    water[parent.ends] = False
    if water.all() or not water.any():
        return parent
    lost = 2 if atoms[np.unique(component_roots(parent)), CHARGE].sum() == 2 * water.sum() else 1
    atoms[water, HYDROGENS], atoms[water, CHARGE] = 2 - lost, -lost
    return replace(parent, atoms=atoms)


def _with_neutral_oxides(parent: Graph) -> Graph | None:
    """Amine oxides, isocyanides and the like without a proton; None if there is no such group."""
    atoms = atoms_of(parent).copy()
    if atoms[:, CHARGE].max() <= 0:
        return None
    orders, charges = lewis_structure(atoms, parent.ends, parent.marks)
    components = component_roots(parent)
    for bond, order in zip(parent.ends.tolist(), orders.tolist(), strict=True):
        for cation, end in bond, bond[::-1]:
            is_acid = (atoms[end, ELEMENT], order) in [(_OXYGEN, 1), (_CARBON, 3)]
            is_onium = charges[cation] == 1 and atoms[cation, ELEMENT] in (7, 8, 16, 34, 52)
            if is_acid and is_onium and atoms[end, HYDROGENS] == 1 and atoms[end, CHARGE] > 0:
                atoms[end, HYDROGENS] = charges[cation] = 0
                atoms[components == components[end], CHARGE] -= 1
    return None if np.array_equal(atoms, atoms_of(parent)) else replace(parent, atoms=atoms)
