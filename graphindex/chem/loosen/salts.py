"""The words ``tautomers`` and ``salts``, which pool hydrogens over a whole component."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

import numpy as np

from graphindex.chem.loosen.charges import without_protons_in_marks
from graphindex.chem.loosen.components import (
    Catalogue,
    Components,
    KeysOf,
    atoms_of,
    without_repeats,
)
from graphindex.model._columns import (
    CHARGE,
    ELEMENT,
    FIRST_SLOT,
    HYDROGEN,
    HYDROGENS,
    KIND,
    MOBILE_HYDROGENS,
    PLANAR,
    TETRAHEDRAL,
)
from graphindex.model.graph import Graph

_CARRIERS = (7, 8, 16, 34)  # N, O, S and Se, whose hydrogens move

# Counter-ions and solvents, in any state of protonation and with any marks; a lone atom also with
# any charge. Keys depend on this list.
SALTS = {
    "hydrogen": "[H+]", "lithium": "[Li+]", "sodium": "[Na+]", "potassium": "[K+]",
    "rubidium": "[Rb+]", "caesium": "[Cs+]", "magnesium": "[Mg+2]", "calcium": "[Ca+2]",
    "strontium": "[Sr+2]", "barium": "[Ba+2]", "aluminium": "[Al+3]", "zinc": "[Zn+2]",
    "silver": "[Ag+]", "ammonium": "N", "fluoride": "F", "chloride": "Cl", "bromide": "Br",
    "iodide": "I", "nitrate": "O[N+](=O)[O-]", "sulfate": "OS(=O)(=O)O",
    "phosphate": "OP(=O)(O)O", "carbonate": "OC(=O)O", "perchlorate": "O[Cl+3]([O-])([O-])[O-]",
    "tetrafluoroborate": "F[B-](F)(F)F", "hexafluorophosphate": "F[P-](F)(F)(F)(F)F",
    "formate": "OC=O", "acetate": "CC(=O)O", "trifluoroacetate": "OC(=O)C(F)(F)F",
    "oxalate": "OC(=O)C(=O)O", "lactate": "CC(O)C(=O)O", "succinate": "OC(=O)CCC(=O)O",
    "maleate and fumarate": "OC(=O)C=CC(=O)O", "malate": "OC(=O)CC(O)C(=O)O",
    "tartrate": "OC(=O)C(O)C(O)C(=O)O", "citrate": "OC(=O)CC(O)(CC(=O)O)C(=O)O",
    "benzoate": "OC(=O)c1ccccc1", "mesylate": "CS(=O)(=O)O", "methyl sulfate": "COS(=O)(=O)O",
    "triflate": "OS(=O)(=O)C(F)(F)F", "besylate": "OS(=O)(=O)c1ccccc1",
    "tosylate": "Cc1ccc(cc1)S(=O)(=O)O",
    "pamoate": "OC(=O)c1cc2ccccc2c(Cc2c(O)c(cc3ccccc23)C(=O)O)c1O",
    "water": "O", "methanol": "CO", "ethanol": "CCO", "isopropanol": "CC(C)O",
    "acetone": "CC(C)=O", "acetonitrile": "CC#N", "dimethyl sulfoxide": "CS(C)=O",
    "dimethylformamide": "CN(C)C=O", "ethyl acetate": "CCOC(C)=O", "diethyl ether": "CCOCC",
    "tetrahydrofuran": "C1CCOC1", "dioxane": "C1COCCO1", "dichloromethane": "ClCCl",
    "chloroform": "ClC(Cl)Cl",
}  # fmt: skip


def without_tautomers(union: Graph) -> Graph:
    """Hydrogens on N, O, S and Se counted by component; double-bond marks only between carbons."""
    atoms, components = atoms_of(union).copy(), Components(union)
    carries = np.isin(atoms[:, ELEMENT], _CARRIERS)
    mobile = components.total(atoms[:, HYDROGENS] * carries)
    atoms[:, MOBILE_HYDROGENS] += mobile.take(components.of_atom)
    atoms[:, HYDROGENS] *= ~carries
    ends = union.marks[:, FIRST_SLOT : FIRST_SLOT + 2].clip(0)
    stays = (union.marks[:, KIND] != PLANAR) | (atoms[ends, ELEMENT] == 6).all(axis=1)
    return replace(union, atoms=atoms, marks=union.marks[stays])


def without_salts(union: Graph, keys_of: KeysOf) -> Graph:
    """No protonation, listed components or repeats. Follows ``without_tautomers``."""
    components = Components(_without_protons(union))
    if not components.in_mixture.any():
        return components.union
    kept = _catalogue(keys_of).find(components) < 0
    kept |= components.largest(~components.in_molecule_with(kept))
    return components.keeping(without_repeats(components, kept, keys_of))


def _without_protons(union: Graph) -> Graph:
    atoms, marks = atoms_of(union).copy(), union.marks
    atoms[:, MOBILE_HYDROGENS] -= atoms[:, CHARGE]
    atoms[:, CHARGE] = 0
    protonated = (
        (marks[:, KIND] == TETRAHEDRAL)
        & np.isin(atoms[marks[:, FIRST_SLOT], ELEMENT], _CARRIERS)
        & (marks[:, FIRST_SLOT:] == HYDROGEN).any(axis=1)
    )
    return without_protons_in_marks(replace(union, atoms=atoms), protonated)


@cache
def _catalogue(keys_of: KeysOf) -> Catalogue:
    catalogue = Catalogue.of(
        SALTS.values(), keys_of, lambda salts: _without_protons(without_tautomers(salts))
    )
    return replace(catalogue, normalize=lambda parts: parts)  # they come in that form
