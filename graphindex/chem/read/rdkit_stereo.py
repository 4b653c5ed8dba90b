"""RDKit's stereo tags as marks. ``_rules`` decides whether a mark counts."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from rdkit import Chem
from rdkit.Chem import rdqueries

from graphindex.chem.read.rdkit_parsers import Mol, listed
from graphindex.chem.read.shapes import ORDERS
from graphindex.chem.rules._structure import Structure
from graphindex.errors import InputError
from graphindex.model._columns import (
    AXIAL,
    LONE_PAIR,
    OCTAHEDRAL,
    PLANAR,
    SQUARE_PLANAR,
    TETRAHEDRAL,
    TRIGONAL_BIPYRAMIDAL,
)
from graphindex.model.graph import Origin
from graphindex.model.molecule import mark_row, permuted

_TAGS, _STEREO = Chem.ChiralType, Chem.BondStereo
_KINDS = {
    _TAGS.CHI_SQUAREPLANAR: SQUARE_PLANAR,
    _TAGS.CHI_TRIGONALBIPYRAMIDAL: TRIGONAL_BIPYRAMIDAL,
    _TAGS.CHI_OCTAHEDRAL: OCTAHEDRAL,
}
_NUMBERS = {_TAGS.CHI_TETRAHEDRAL_CCW: 1, _TAGS.CHI_TETRAHEDRAL_CW: 2}
TWISTS = (_STEREO.STEREOATROPCW, _STEREO.STEREOATROPCCW)
_AS_LISTED = (_STEREO.STEREOCIS, _STEREO.STEREOZ, _STEREO.STEREOATROPCW)
_TAGGED = rdqueries.HasChiralTagQueryAtom()
_TOKEN = re.compile(r"(\[[^]]*\]|Cl|Br|[A-Za-z*])|%\((\d+)\)|%(\d\d)|(\d)|([().])")
_FLAT = 0.3  # cubic angstroms spanned by three bonds; those of an amine span about 2.4


def mark_atoms(structure: Structure, mol: Mol, origin: Origin, wavy: set[int]) -> None:
    """Add the mark of each tagged atom, unless a wavy bond starts there."""
    for atom in listed(mol.GetAtomsMatchingQuery(_TAGGED)):
        if (index := atom.GetIdx()) in wavy:
            continue
        if structure.ligand_count(index) != 2 or not _is_cumulated(atom):
            mark_centre(structure, atom)
        elif origin.notation == "smiles":
            _mark_allene(structure, atom, origin.text)
        elif origin.notation == "rdkit":
            raise InputError(f"a Mol cannot say which allene atom {index} means: give the SMILES")


def mark_centre(structure: Structure, atom: Any) -> None:
    """Add an atom's mark, if any. RDKit lists ligands by bond, and those without one last."""
    tag, index = atom.GetChiralTag(), atom.GetIdx()
    kind, number = _KINDS.get(tag, TETRAHEDRAL), _number(atom)
    sites = len(ORDERS[kind][1])
    is_crowded = tag and structure.ligand_count(index) > sites
    if is_crowded or tag == _TAGS.CHI_ALLENE or number > len(ORDERS[kind]):
        raise InputError(f"the stereo mark on atom {index} does not fit its ligands")
    if number:
        ligands = (*structure.neighbours(index), *[LONE_PAIR] * sites)
        structure.add_mark(mark_row(kind, (index, *permuted(ligands, ORDERS[kind][number]))))


def mark_bond(structure: Structure, bond: Any) -> None:
    """Add the mark of a double bond or an atropisomer's axis."""
    a, b = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
    ends = [sorted(set(structure.neighbours(end)) - {a, b}) for end in (a, b)]
    kind = AXIAL if bond.GetStereo() in TWISTS else PLANAR
    if kind == PLANAR:
        named = list(bond.GetStereoAtoms())
        if len(named) != 2 or named[0] not in ends[0] or named[1] not in ends[1]:
            if not all(ends):
                return
            raise InputError(f"bond {bond.GetIdx()} is cis or trans, but does not say of what")
        ends = [sorted(end, key=first.__ne__) for end, first in zip(ends, named, strict=True)]
    _mark_axis(structure, kind, a, b, ends, bond.GetStereo() in _AS_LISTED)


def complete_drawing(mol: Mol, structure: Structure, places: Any) -> None:
    """Tag what a molfile states and RDKit ignores: parities, and lone-pair centres in space."""
    if not places.any():
        Chem.AssignAtomChiralTagsFromMolParity(mol)
    elif np.abs(places[:, 2]).max() >= 1e-3:
        Chem.GetSymmSSSR(mol)
        bridged = {a.GetIdx() for a in mol.GetAtomsMatchingQuery(rdqueries.IsBridgeheadQueryAtom())}
        for index in range(mol.GetNumAtoms()):
            atom, around = mol.GetAtomWithIdx(index), structure.neighbours(index)
            is_rigid = atom.GetAtomicNum() > 10 or (index in bridged and _is_caged(atom))
            if is_rigid and len(around) == structure.ligand_count(index) == 3:
                volume = np.linalg.det(places[around] - places[index])
                if abs(volume) > _FLAT and not atom.GetChiralTag():
                    atom.SetChiralTag(list(_NUMBERS)[int(volume < 0)])


def _is_caged(atom: Any) -> bool:
    """A bridgehead on a large ring can invert, or is flat."""
    rings = atom.GetOwningMol().GetRingInfo()
    return all(rings.MinBondRingSize(bond.GetIdx()) <= 8 for bond in atom.GetBonds())


def _number(atom: Any) -> int:
    """Which member of its class a tag is; 0 if it does not say."""
    if atom.GetChiralTag() in _NUMBERS:
        return _NUMBERS[atom.GetChiralTag()]
    name = "_chiralPermutation"
    return int(atom.GetUnsignedProp(name)) if atom.GetChiralTag() and atom.HasProp(name) else 0


def _is_cumulated(atom: Any) -> bool:
    return [bond.GetBondType() for bond in atom.GetBonds()] == [Chem.BondType.DOUBLE] * 2


def _mark_axis(
    structure: Structure, kind: int, a: int, b: int, ends: list[list[int]], as_listed: bool
) -> None:
    if all(1 <= len(end) <= 2 for end in ends):
        (a1, a2), (b1, b2) = ([*end, LONE_PAIR][:2] for end in ends)
        first = (a1, a2) if as_listed else (a2, a1)
        structure.add_mark(mark_row(kind, (a, b, *first, b1, b2)))


def _mark_allene(structure: Structure, centre: Any, smiles: str) -> None:
    """The mark refers to the ends' ligands in their written order, which RDKit does not keep."""
    mol, middle = centre.GetOwningMol(), centre.GetIdx()
    tokens, written = _written_order(smiles.split()[0])
    atoms, ends, length = [], [], 0
    for atom in structure.neighbours(middle):
        before = middle
        while structure.ligand_count(atom) == 2 and _is_cumulated(mol.GetAtomWithIdx(atom)):
            before, atom = atom, sum(structure.neighbours(atom)) - before
            length += 1
            if atom == middle:
                return
        is_full = len(structure.neighbours(atom)) > 2
        atoms.append(atom)
        ends.append([x for x in written[atom] if x != before and not (is_full and x == LONE_PAIR)])
    if length % 2:
        raise InputError(f"atom {middle} has an allene's mark, but its cumulene is flat")
    if _number(centre):
        clockwise = re.search("@@|@(AL|TH)2", tokens[middle])
        _mark_axis(structure, AXIAL, atoms[0], atoms[1], ends, not clockwise)


def _written_order(smiles: str) -> tuple[list[str], list[list[int]]]:
    """Each atom's text, and its neighbours as written, with LONE_PAIR where a hydrogen would be."""
    tokens: list[str] = []
    written: list[list[int]] = []
    branches: list[list[int]] = []
    previous: list[int] = []
    rings: dict[int, tuple[int, int]] = {}
    for atom, *digits, sign in _TOKEN.findall(smiles):
        if atom:
            for before in previous:
                written[before].append(len(tokens))
            written.append([*previous, LONE_PAIR])
            previous = [len(tokens)]
            tokens.append(atom)
        elif sign == "(":
            branches.append(previous)
        elif sign:
            previous = branches.pop() if sign == ")" else []
        elif (number := int("".join(digits))) in rings:
            opener, place = rings.pop(number)
            written[opener][place] = previous[0]
            written[previous[0]].append(opener)
        else:
            rings[number] = previous[0], len(written[previous[0]])
            written[previous[0]].append(LONE_PAIR)
    return tokens, written
