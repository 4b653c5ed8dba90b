"""The word ``counterions``."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

import numpy as np

from graphindex.chem.loosen._bonding import component_roots
from graphindex.chem.loosen.charges import OrderOf, without_charges
from graphindex.chem.loosen.components import (
    Catalogue,
    Components,
    KeysOf,
    Step,
    atoms_of,
    centres_of,
    without_repeats,
)
from graphindex.chem.loosen.listed import INORGANIC, ORGANIC
from graphindex.chem.loosen.prototropy import without_prototropy
from graphindex.chem.rules.elements import SYMBOLS
from graphindex.model._columns import (
    CHARGE,
    ELEMENT,
    HYDROGENS,
    ISOTOPE,
)
from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph
from graphindex.model.unions import Mask


def _by_element(values: dict[str, int]) -> Ints:
    table = np.zeros(len(SYMBOLS) + 1, dtype=np.int32)
    for symbols, value in values.items():
        table[[SYMBOLS.index(symbol) for symbol in symbols.split()]] = value
    return table


_ION_CHARGE = _by_element({"Li Na K Rb Cs Fr": 1, "Be Mg Ca Sr Ba Ra": 2})
_LIGAND_VALENCE = _by_element({"F Cl Br I": 1, "O S": 2, "N": 3})
_IS_METAL = _by_element({"* H He B C N O F Ne Si P S Cl Ar As Se Br Kr Te I Xe At Rn": 1}) == 0
_CARBON, _OXYGEN = 6, 8


def without_counterions(union: Graph, keys_of: KeysOf, order_of: OrderOf, then: Step) -> Graph:
    """No counter-ions, solvents or repeats. Components repeat if ``then`` makes them equal."""
    if _is_one_component(union):
        return then(union)
    components = ionized(union)
    if not components.in_mixture.any():
        return then(components.union)
    elements = atoms_of(components.union)[:, ELEMENT]
    places = _catalogue(keys_of, order_of).find(components)
    listed = places >= 0
    organic = (components.total(elements == _CARBON) > 0) & ~(listed & (places < len(INORGANIC)))
    metal_ion = (components.total(_IS_METAL.take(elements, mode="clip")) > 0) & ~organic & ~listed
    # The parts of an inorganic compound, or of a complex drawn as ions, all belong to it.
    whole = ~components.in_molecule_with(organic) | components.in_molecule_with(metal_ion)
    water = (components.size == 1) & is_water(atoms_of(components.union)[components.first])
    parents = ~listed | components.largest(
        organic & ~components.in_molecule_with(organic & ~listed)
    )
    kept = np.where(whole, ~water | ~components.in_molecule_with(~water), parents)
    stripped = then(components.keeping(kept))
    if np.bincount(components.owner[kept]).max() == 1:
        return stripped
    rest = Components(stripped)
    in_ratio = np.isin(rest.owner, components.owner[whole])
    return rest.keeping(without_repeats(rest, np.ones_like(in_ratio), keys_of, in_ratio))


def _is_one_component(union: Graph) -> bool:
    """Whether it is in one piece, with no bond that could be cut."""
    atoms = atoms_of(union)
    is_split = np.count_nonzero(component_roots(union))
    return not (is_split or np.count_nonzero(_ION_CHARGE.take(atoms[:, ELEMENT], mode="clip")))


def are_of_groups_1_and_2(atoms: Ints) -> Mask:
    """Which rows are those of the metals whose bonds can count as ionic."""
    return np.asarray(_ION_CHARGE.take(atoms[:, ELEMENT], mode="clip") > 0)


def is_water(atoms: Ints) -> Mask:
    """Which rows are those of water, if their atoms have no bonds."""
    columns = [ELEMENT, ISOTOPE, HYDROGENS, CHARGE]
    return np.asarray((atoms[:, columns] == (_OXYGEN, 0, 2, 0)).all(axis=1))


def ionized(union: Graph) -> Components:
    """The components once the bonds from N, O, S and halogens to groups 1 and 2 are cut."""
    atoms, before = atoms_of(union), Components(union)
    charges = _ION_CHARGE.take(atoms[:, ELEMENT], mode="clip")
    if not charges.any():
        return before
    valences = _LIGAND_VALENCE.take(atoms[:, ELEMENT], mode="clip")
    tails, heads = union.ends.T
    is_ionic = charges[tails] * valences[heads] + charges[heads] * valences[tails] > 0
    if not is_ionic.any():
        return before
    cuts = np.bincount(union.ends[is_ionic].ravel(), minlength=len(atoms))
    ends, marks = union.ends[~is_ionic], union.marks
    atoms, stays = atoms.copy(), ~cuts[centres_of(marks)].any(axis=1)
    after = Components(replace(union, ends=ends, atoms=atoms, marks=marks[stays]))

    # A metal gets its usual charge, and a ligand one for each bond that it now lacks.
    ligands = np.bincount(ends.ravel(), minlength=len(atoms)) + atoms[:, HYDROGENS]
    own = np.where(charges > 0, charges - ligands, -(valences - ligands).clip(0, cuts))
    shares = after.total(own * (cuts > 0))
    # The largest pieces share what that leaves of the charge that they had together.
    source = before.of_atom[after.first]
    left = atoms[before.first, CHARGE] - np.bincount(source, shares).astype(np.int64)
    weight = 2 * after.size + (after.total(charges) == 0)
    most = np.zeros(len(before.first), dtype=np.int64)
    np.maximum.at(most, source, weight)
    takes = weight == most[source]
    shares += takes * (left // np.bincount(source[takes]))[source]
    atoms[:, CHARGE] = shares[after.of_atom]
    return after


@cache
def _catalogue(keys_of: KeysOf, order_of: OrderOf) -> Catalogue:
    def normalize(parts: Graph) -> Graph:
        parts = without_prototropy(without_charges(parts, order_of))
        atoms = atoms_of(parts).copy()
        atoms[:, CHARGE] = 0
        return replace(parts, atoms=atoms)

    return Catalogue.of([*INORGANIC.values(), *ORGANIC.values()], keys_of, normalize)
