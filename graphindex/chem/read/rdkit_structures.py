"""From an RDKit molecule to a Structure: its atoms, bonds and groups, or an InputError."""

from __future__ import annotations

import re
from typing import Any

from rdkit import Chem
from rdkit.Chem import rdqueries

from graphindex.chem.read import rdkit_stereo
from graphindex.chem.read.rdkit_molfiles import WEDGE_CODES
from graphindex.chem.read.rdkit_parsers import Mol, as_text, listed, parse
from graphindex.chem.read.rdkit_valences import kekulized
from graphindex.chem.rules._structure import (
    DATIVE,
    DOWN,
    DRAWN,
    HASH,
    PLAIN,
    UNSTATED,
    UP,
    WEDGE,
    Structure,
)
from graphindex.errors import InputError
from graphindex.model.graph import Origin

_TYPES = Chem.BondType
_ORDERS = {
    _TYPES.SINGLE: 1,
    _TYPES.AROMATIC: 1,  # outside a ring, where no Kekule form reaches it
    _TYPES.DOUBLE: 2,
    _TYPES.TRIPLE: 3,
    _TYPES.QUADRUPLE: 4,
}
_DIRECTIONS = {
    Chem.BondDir.ENDUPRIGHT: UP,
    Chem.BondDir.ENDDOWNRIGHT: DOWN,
    Chem.BondDir.BEGINWEDGE: WEDGE,
    Chem.BondDir.BEGINDASH: HASH,
    Chem.BondDir.UNKNOWN: UNSTATED,
    Chem.BondDir.EITHERDOUBLE: UNSTATED,
}
_HARMLESS_SGROUPS = {"SUP", "MUL", "DAT"}  # abbreviations, whose atoms are all there, and notes
_LABELS = ("atomLabel", "molFileAlias")
_DECISIVE_PROPERTIES = [
    name.encode() for name in (*_LABELS, "molAttchpt", "_molLinkNodes", "_MolFileBondEndPts")
]
_R_LABEL = re.compile(r"(?:_?R#?|_AP|\*|star_e)(\d{0,6})")


def origin_of(mol: Mol) -> Origin:
    """The lossless source of a caller's molecule."""
    if not isinstance(mol, Chem.Mol):
        raise InputError(f"expected an RDKit Mol, not {type(mol).__name__}")
    return Origin("rdkit", as_text(mol))


def is_plain(mol: Mol, serialized: bytes) -> bool:
    """Whether it has no groups, and none of the properties that ``fill`` may reject it for."""
    has_groups = len(mol.GetStereoGroups()) or len(Chem.GetMolSubstanceGroups(mol))
    return not (has_groups or any(name in serialized for name in _DECISIVE_PROPERTIES))


def mark_centres(origin: Origin, structure: Structure, centres: list[int]) -> None:
    """Add RDKit's reading of some centres to a structure that a compiled reader filled."""
    mol = parse(origin)
    for centre in centres:
        rdkit_stereo.mark_centre(structure, mol.GetAtomWithIdx(centre))


def fill(structure: Structure, origin: Origin, parsed: Mol = None) -> None:
    """Read a molecule into ``structure``."""
    mol = parsed or parse(origin)
    _refuse_generic_structures(mol)
    checked = kekulized(mol)
    _refuse_undrawn_groups(checked)
    atoms = [_atom_row(checked.GetAtomWithIdx(index)) for index in range(mol.GetNumAtoms())]
    for atom, group in _groups(mol).items():
        atoms[atom][-1] = group
    is_drawing = origin.notation == "molblock"
    places = mol.GetConformer().GetPositions() if mol.GetNumConformers() else None
    bonds, marked_bonds = [], []
    for index in range(mol.GetNumBonds()):
        bond = mol.GetBondWithIdx(index)
        order = _ORDERS.get(checked.GetBondWithIdx(index).GetBondType(), DATIVE)
        style = _style(bond)
        if order == 2 and is_drawing:
            style = UNSTATED if style == UNSTATED else DRAWN
        elif (tag := bond.GetStereo()) == Chem.BondStereo.STEREOANY and order == 2:
            style = UNSTATED
        elif tag and (order == 2 or tag in rdkit_stereo.TWISTS):
            marked_bonds.append(bond)
            style = UNSTATED if order == 2 else style
        bonds.append([bond.GetBeginAtomIdx(), bond.GetEndAtomIdx(), order, style])
    if places is not None and not is_drawing:
        _draw_wedged_allenes(bonds)
    structure.load(atoms, bonds, places)
    if is_drawing and places is not None:
        rdkit_stereo.complete_drawing(mol, structure, places)
    wavy = {tail for tail, _, order, style in bonds if order == 1 and style == UNSTATED}
    # A Mol's tags may be newer than its drawing, as after RDKit has enumerated its stereoisomers.
    rdkit_stereo.mark_atoms(structure, mol, origin, set() if origin.notation == "rdkit" else wavy)
    for bond in marked_bonds:
        rdkit_stereo.mark_bond(structure, bond)


def _refuse_generic_structures(mol: Mol) -> None:
    """Refuse what stands for many molecules, which would merge with the one that is drawn."""
    for group in listed(Chem.GetMolSubstanceGroups(mol)):
        kind = group.GetProp("TYPE")
        is_plain = kind == "GEN" and not (group.HasProp("LABEL") and _text(group, "LABEL"))
        if kind not in _HARMLESS_SGROUPS and not is_plain:
            raise InputError(f"polymer and mixture brackets ({kind[:3]!r}) are not one molecule")
    if mol.HasProp("_molLinkNodes"):
        raise InputError("a structure with a link node is not one molecule")
    if atoms := _atoms_with(mol, "molAttchpt"):
        raise InputError(f"atom {atoms[0].GetIdx()} has an attachment point: draw it as a * atom")


def _refuse_undrawn_groups(mol: Mol) -> None:
    """Drawing programs save an abbreviation that they cannot expand as one atom with a label."""
    for group in listed(Chem.GetMolSubstanceGroups(mol)):
        if group.GetProp("TYPE") == "SUP" and group.HasProp("LABEL") and len(group.GetAtoms()) == 1:
            mol.GetAtomWithIdx(group.GetAtoms()[0]).SetProp("atomLabel", _text(group, "LABEL"))
    for name in _LABELS:
        labels = [(a, _text(a, name)) for a in _atoms_with(mol, name) if a.GetAtomicNum()]
        named = [a for a, label in labels if label.upper().startswith(a.GetSymbol().upper())]
        if sum(atom.GetAtomicNum() > 1 for atom in named) == mol.GetNumHeavyAtoms() > 2:
            continue  # every atom has a name, such as CA or OXT in a protein
        for atom, label in labels:
            if not _names_only(atom, label):
                raise InputError(
                    f"atom {atom.GetIdx()} stands for {label[:40]!r}, which is not drawn"
                )


def _names_only(atom: Any, label: str) -> bool:
    """Whether a label is just the atom itself or its number: OH, H3C, N1, 4a."""
    isotope, symbol = atom.GetIsotope() or "", atom.GetSymbol()
    spellings = [rf"(H\d?)?({isotope}{symbol}|{symbol})?(H\d?)?(\d+[a-z]?)?"]
    spellings += {"C": ["Me"], "H": [r"H\w*", "[DT]" if isotope else ""]}.get(symbol, [])
    if atom.GetDegree() > 1:
        spellings.append("[^A-Z]")  # an asterisk or a locant
    return bool(re.fullmatch("|".join(spellings), re.sub(r"[-+^':\s]", "", label)))


def _atoms_with(mol: Mol, name: str) -> list[Any]:
    return listed(mol.GetAtomsMatchingQuery(rdqueries.HasPropQueryAtom(name)))


def _atom_row(atom: Any) -> list[int]:
    element = atom.GetAtomicNum()
    if atom.HasQuery() and (element or not _is_wildcard(atom)):
        raise InputError(f"atom {atom.GetIdx()} is a query, not an element")
    isotope = atom.GetIsotope() if element else r_number(atom)
    return [element, isotope, atom.GetTotalNumHs(), atom.GetFormalCharge(), 0]


def _is_wildcard(atom: Any) -> bool:
    """Whether a query is just how RDKit holds a * or an R."""
    lines = atom.DescribeQuery().split("\n")
    return all(line.strip().startswith(("AtomNull", "AtomIsotope")) for line in lines if line)


def r_number(dummy: Any) -> int:
    """From an R label, else the isotope, else the atom map; 0 if there is none."""
    number = dummy.GetUnsignedProp("_MolFileRLabel") if dummy.HasProp("_MolFileRLabel") else 0
    for name in (*_LABELS, "dummyLabel"):
        if label := dummy.HasProp(name) and _text(dummy, name):
            if not (found := _R_LABEL.fullmatch(label)):
                raise InputError(f"atom {dummy.GetIdx()} is {label[:40]!r}, not an element or R")
            number = number or int(found[1] or 0)
    number = number or dummy.GetIsotope() or dummy.GetAtomMapNum()
    if not 0 <= number < 10**9:
        raise InputError(f"atom {dummy.GetIdx()} has the R-group number {number}")
    return int(number)


def _text(atom: Any, name: str) -> str:
    try:
        return str(atom.GetProp(name)).strip()
    except UnicodeDecodeError:  # RDKit cut a character in two
        return "?"


def _style(bond: Any) -> int:
    if bond.HasQuery() or bond.GetBondType() == _TYPES.UNSPECIFIED:
        raise InputError(f"bond {bond.GetIdx()} is a query, not a bond of a known kind")
    if bond.HasProp("_MolFileBondEndPts"):
        raise InputError(f"bond {bond.GetIdx()} ends on a set of atoms, not on one")
    for name, styles in WEDGE_CODES.items():
        if bond.HasProp(name) and (style := styles.get(bond.GetIntProp(name))):
            return style
    return _DIRECTIONS.get(bond.GetBondDir(), PLAIN)


def _draw_wedged_allenes(bonds: list[list[int]]) -> None:
    """Outside a molfile, coordinates count only for an allene's wedge, which RDKit cannot read."""
    wedged = {tail for tail, _, _, style in bonds if style in (WEDGE, HASH)}
    doubles = [bond for bond in bonds if bond[2] == 2 and bond[3] == PLAIN]
    for atom in wedged:
        chain: list[list[int]] = []
        while len(onward := [b for b in doubles if atom in b[:2] and b not in chain]) == 1:
            chain += onward
            atom = sum(onward[0][:2]) - atom
        if len(chain) % 2 == 0:
            for bond in chain:
                bond[3] = DRAWN


def _groups(mol: Mol) -> dict[int, int]:
    """The AND or OR group of each atom that is in one, numbered as in a mark's row."""
    signs = {Chem.StereoGroupType.STEREO_AND: 1, Chem.StereoGroupType.STEREO_OR: -1}
    groups = {}
    for number, group in enumerate(mol.GetStereoGroups(), 1):
        members = [atom.GetIdx() for atom in group.GetAtoms()]
        members += [bond.GetBeginAtomIdx() for bond in group.GetBonds()]
        if sign := signs.get(group.GetGroupType()):
            groups.update(dict.fromkeys(members, sign * number))
    return groups
