"""RDKit's molfile parser, corrected where it would silently lose or add something."""

from __future__ import annotations

import re
from typing import Any

import numpy as np
from rdkit import Chem

from graphindex.chem.rules._structure import HASH, UNSTATED, WEDGE
from graphindex.chem.rules.elements import ROUNDED_WEIGHTS, SYMBOLS
from graphindex.errors import InputError

_NEVER_FLAT = Chem.MolFromSmarts("[$([#6;X4;D3]),$([#6,#7,#14,#15,#16,#33;D4])]")
# RDKit reads a wedge beside a double bond only on N, P and S.
_WEDGE_IGNORED = Chem.MolFromSmarts("[!#6;!#7;!#15;!#16;D3,D4;$(*=*)]")
_FLAT_HEIGHT = 0.2  # angstroms of height; a real centre and its ligands span at least 0.45
# RDKit clears a wedge once it has read it, but keeps its code: V2000's, or V3000's and CXSMILES'.
WEDGE_CODES = {
    "_MolFileBondStereo": {1: WEDGE, 6: HASH, 3: UNSTATED, 4: UNSTATED},
    "_MolFileBondCfg": {1: WEDGE, 3: HASH, 2: UNSTATED},
}
_V3000_ATOM = re.compile(r"^(M  V30 +(?:\S+ +){4})\S+", re.MULTILINE)
_V3000_PLUS = re.compile(r"(?i)(?<= CHG=)\+|(?<= MASS=)\+")
_V3000_MASS = re.compile(r"(?i)(?<= MASS=)\d{1,3}\.\d*")  # RDKit would round 34.97 down
_V3000_HYDROGEN_BOND = re.compile(r"\nM  V30 +\d+ +10 .*")
_V3000_BOND_COUNT = re.compile(r"(COUNTS +\d+ +)(\d{1,9})")
_V2000_COUNTS = re.compile(r"( *\d+)(?<=^...)( *\d+)(?<=^.{6})", re.ASCII)
_WEIGHTS = dict(zip(SYMBOLS, ROUNDED_WEIGHTS, strict=True))
_FIRST_ATOM_LINE = 4


def parse_molblock(text: str) -> Any:
    """The unsanitized Mol with all its hydrogens, or None."""
    text = _respelled(text)
    mol = Chem.MolFromMolBlock(text, False, False)
    if mol is None or not mol.GetNumAtoms():
        return mol
    if mol.GetConformer().Is3D() and _is_drawing(mol):
        mol = Chem.MolFromMolBlock(_flattened(text, mol.GetNumAtoms()), False, False)
        if mol is None:
            return None
    if not mol.GetConformer().Is3D():
        _read_remaining_wedges(mol)
    _read_radical_codes(mol, text)
    return mol


def _respelled(text: str) -> str:
    """The same molfile, without the spellings that RDKit misreads."""
    *header, table = text.split("\n", _FIRST_ATOM_LINE)
    if len(header) < _FIRST_ATOM_LINE:
        return text
    table, end, fields = table.partition("\nM  END")
    if "V3000" in header[-1]:
        table = _respelled_v3000(table)
    elif counts := _V2000_COUNTS.match(header[-1]):
        table = _respelled_v2000(table.split("\n"), int(counts[1]), int(counts[2]))
    return "\n".join([*header, table]) + end + fields


def _respelled_v3000(table: str) -> str:
    table = _V3000_PLUS.sub("", re.sub(r"-\r?\nM  V30 ", "", table))
    table = _V3000_MASS.sub(lambda mass: str(round(float(mass[0]))), table)
    # RDKit would take a hydrogen bond for a ligand when it reads a centre.
    atoms, begin, rest = table.partition("\nM  V30 BEGIN BOND")
    bonds, end, rest = rest.partition("\nM  V30 END BOND")
    bonds, gone = _V3000_HYDROGEN_BOND.subn("", bonds)
    if not gone:
        return table
    atoms = _V3000_BOND_COUNT.sub(lambda found: f"{found[1]}{int(found[2]) - gone}", atoms, 1)
    return atoms + (begin + bonds + end if bonds.strip() else "") + rest


def _respelled_v2000(lines: list[str], atoms: int, bonds: int) -> str:
    """RDKit counts a mass difference from the commonest isotope, and keeps it beside ``M  ISO``."""
    properties = lines[atoms + bonds :]
    while properties and not properties[0].strip():
        del properties[0]
    is_superseded = any(line.startswith("M  ISO") for line in properties)
    for index, line in enumerate(lines[:atoms]):
        if "+" in line:  # RDKit reads a number with a plus sign as zero
            lines[index] = line = line[:34] + line[34:].replace("+", " ")
        if line[34:36] != " 0" and re.fullmatch(r"[- ]\d|\d[\d ]", line[34:36]):
            weight = _WEIGHTS.get(line[31:34].strip().capitalize(), 0)
            if is_superseded or weight:
                lines[index] = f"{line[:34]} 0{line[36:]}"
            if not is_superseded and weight and int(line[34:36]):
                properties.insert(0, f"M  ISO  1{index + 1:4}{weight + int(line[34:36]):4}")
    properties = [
        line.replace("+", " ") if line.startswith(("M  CHG", "M  ISO")) else line
        for line in properties
    ]
    return "\n".join(lines[: atoms + bonds] + properties)


def _is_drawing(mol: Any) -> bool:
    """Whether every tetrahedral atom is flat.

    RDKit takes any file with a stray height, or with 3D in its header, for a conformer. It then
    ignores the wedges, and finds a sulfone square planar.
    """
    counted = Chem.Mol(mol)
    counted.UpdatePropertyCache(False)
    centres = [mol.GetAtomWithIdx(index) for index in _matches(counted, _NEVER_FLAT)]
    heights = mol.GetConformer().GetPositions()[:, 2]
    level = [
        centre
        for centre in centres
        if np.ptp(heights[[atom.GetIdx() for atom in (centre, *centre.GetNeighbors())]])
        < _FLAT_HEIGHT
    ]
    if len(level) == len(centres):
        return bool(level)
    for centre in level:
        if _is_wedged(centre):
            raise InputError(f"atom {centre.GetIdx()} is drawn flat with a wedge, but others in 3D")
        centre.SetChiralTag(Chem.ChiralType.CHI_UNSPECIFIED)
    return False


def _is_wedged(atom: Any) -> bool:
    return any(
        styles.get(bond.GetIntProp(name)) in (WEDGE, HASH)
        for bond in atom.GetBonds()
        for name, styles in WEDGE_CODES.items()
        if bond.GetBeginAtomIdx() == atom.GetIdx() and bond.HasProp(name)
    )


def _flattened(text: str, atoms: int) -> str:
    lines = text.split("\n")
    lines[1] = " " * 20 + "2D"
    if "V3000" in lines[_FIRST_ATOM_LINE - 1]:
        atom_block, end, rest = "\n".join(lines).partition("END ATOM")
        before, begin, atom_block = atom_block.rpartition("BEGIN ATOM")
        return before + begin + _V3000_ATOM.sub(r"\g<1>0", atom_block) + end + rest
    for number in range(_FIRST_ATOM_LINE, _FIRST_ATOM_LINE + atoms):
        lines[number] = f"{lines[number][:20]}{0:10.4f}{lines[number][30:]}"
    return "\n".join(lines)


def _read_remaining_wedges(mol: Any) -> None:
    """Tag centres such as a selenoxide or an arsine oxide as RDKit would tag phosphorus there."""
    centres = [i for i in _matches(mol, _WEDGE_IGNORED) if _is_wedged(mol.GetAtomWithIdx(i))]
    if not centres:
        return
    stand_in = Chem.RWMol(mol)
    for index in centres:
        stand_in.GetAtomWithIdx(index).SetAtomicNum(15)
    stand_in.UpdatePropertyCache(False)
    Chem.ReapplyMolBlockWedging(stand_in)
    Chem.AssignChiralTypesFromBondDirs(stand_in)
    for index in centres:
        mol.GetAtomWithIdx(index).SetChiralTag(stand_in.GetAtomWithIdx(index).GetChiralTag())


def _read_radical_codes(mol: Any, text: str) -> None:
    """In V2000 the charge code 4 is a radical, unless charges or radicals are listed below."""
    if "  4" not in text or re.search("\nM  (CHG|RAD|V30)", text):
        return
    for index, line in enumerate(text.split("\n")[_FIRST_ATOM_LINE:][: mol.GetNumAtoms()]):
        if line[36:39] == "  4":
            mol.GetAtomWithIdx(index).SetNumRadicalElectrons(1)


def _matches(mol: Any, atom_pattern: Any) -> list[int]:
    found = mol.GetSubstructMatches(atom_pattern, maxMatches=mol.GetNumAtoms())
    return [index for (index,) in found]
