"""SMILES from a molecule's graph alone, without the text that it was read from."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import combinations
from typing import Any

from rdkit import Chem, rdBase

from graphindex.chem.read.rdkit_parsers import Mol
from graphindex.chem.read.rdkit_structures import origin_of
from graphindex.chem.rules._structure import DATIVE
from graphindex.chem.rules.elements import NONMETALS, SYMBOLS
from graphindex.chem.write._lewis import lewis_structure
from graphindex.chem.write.smiles import SmilesWriter
from graphindex.errors import InputError
from graphindex.model._columns import CHARGE, ELEMENT, KIND, PLANAR, TETRAHEDRAL
from graphindex.model.graph import Graph
from graphindex.model.molecule import slots_of

_BOND_TYPES = {DATIVE: Chem.BondType.DATIVE} | {n: Chem.BondType.values[n] for n in range(1, 7)}


def smiles_candidates(graph: Graph) -> Iterator[str]:
    """Spellings of a molecule, the most familiar first. They depend only on its rows.

    The first is RDKit's, with aromatic rings. It can lack stereo, so the caller must compare keys.
    The second is in a Kekule form, and can hold every kind of mark.
    """
    mol = unmarked_mol(graph)
    with suppress(RuntimeError, ValueError):
        yield rdkit_smiles(Chem.Mol(mol), graph.marks.tolist())
    with suppress(InputError):
        yield SmilesWriter(replace(graph, origin=origin_of(mol))).checked_text()


def unmarked_mol(graph: Graph) -> Mol:
    """A Mol with bond orders and charges that fit the hydrogen counts, and no stereo."""
    assert graph.atoms is not None
    atoms = graph.atoms.copy()
    orders, atoms[:, CHARGE] = lewis_structure(atoms, graph.ends, graph.marks)
    mol = Chem.RWMol()
    for row in atoms[:, : CHARGE + 1].tolist():
        mol.AddAtom(_atom(*row))
    for (tail, head), order in zip(graph.ends.tolist(), orders.tolist(), strict=True):
        if order == DATIVE and SYMBOLS[atoms[head, ELEMENT]] in NONMETALS:
            tail, head = head, tail
        mol.AddBond(tail, head, _BOND_TYPES[order])
    return mol


@lru_cache(1024)
def _atom(element: int, isotope: int, hydrogens: int, charge: int) -> Any:
    atom = Chem.Atom(element)
    atom.SetNoImplicit(True)
    atom.SetIsotope(isotope)
    atom.SetNumExplicitHs(hydrogens)
    atom.SetFormalCharge(charge)
    return atom


def rdkit_smiles(mol: Mol, marks: list[list[int]]) -> str:
    """RDKit's text, with those of the marks that it can hold. It changes ``mol``."""
    with rdBase.BlockLogs():
        for mark in marks:
            if mark[KIND] == TETRAHEDRAL:
                _tag_centre(mol, *slots_of(mark))
        Chem.SanitizeMol(mol)
        if planar := [mark for mark in marks if mark[KIND] == PLANAR]:
            for mark in planar:
                _tag_double_bond(mol, *slots_of(mark))
            Chem.SetDoubleBondNeighborDirections(mol)
        return str(Chem.MolToSmiles(mol))


def _tag_centre(mol: Mol, centre: int, *ligands: int) -> None:
    """RDKit lists ligands in the order of their bonds, then a hydrogen, then a lone pair."""
    places = [
        mol.GetBondBetweenAtoms(centre, ligand).GetIdx()
        if ligand >= 0
        else mol.GetNumBonds() - ligand
        for ligand in ligands
    ]
    is_odd = sum(a > b for a, b in combinations(places, 2)) % 2
    tags = Chem.ChiralType
    mol.GetAtomWithIdx(centre).SetChiralTag(
        tags.CHI_TETRAHEDRAL_CW if is_odd else tags.CHI_TETRAHEDRAL_CCW
    )


def _tag_double_bond(mol: Mol, a: int, b: int, *ligands: int) -> None:
    near, far, bond = ligands[:2], ligands[2:], mol.GetBondBetweenAtoms(a, b)
    if bond is not None and min(max(near), max(far)) >= 0:
        if bond.GetBeginAtomIdx() != a:
            near, far = far, near
        bond.SetStereoAtoms(max(near), max(far))
        is_cis = near.index(max(near)) == far.index(max(far))
        bond.SetStereo(Chem.BondStereo.STEREOCIS if is_cis else Chem.BondStereo.STEREOTRANS)
