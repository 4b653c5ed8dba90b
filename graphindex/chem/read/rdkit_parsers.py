"""RDKit's parsers, set to return a molecule as written, or to raise an error with the cause."""

from __future__ import annotations

import base64
import re
from collections import Counter
from typing import Any

from rdkit import Chem, rdBase
from rdkit.Chem import rdinchi

from graphindex.chem.read.rdkit_molfiles import parse_molblock
from graphindex.chem.read.rdkit_valences import first_line, kekulized
from graphindex.chem.rules.elements import ROUNDED_WEIGHTS
from graphindex.errors import InputError
from graphindex.model.graph import Origin

Mol = Any

_AS_WRITTEN = Chem.SmilesParserParams()
_AS_WRITTEN.sanitize = _AS_WRITTEN.removeHs = False

_AROMATIC_NITROGEN = Chem.AtomFromSmarts("[n,p]")
_HYDROGEN_BOND = Chem.RWMol(Chem.MolFromSmarts("*.*"))
_HYDROGEN_BOND.AddBond(0, 1, Chem.BondType.HYDROGEN)
# A bracket atom's isotope, hydrogen count or charge, which RDKit would wrap around.
_TOO_LARGE = re.compile(r"\[(?:0*+\d{5,}+[A-Za-z]|[^][]*?[-+H]0*+\d{3,}+)")
_SET, _ATTACH = "_MolFileBondEndPts", "_MolFileBondAttach"
_V3000_ATOM = re.compile(r"(?<!-)\nM  V30 +(\d{1,9}) ")
_EVEN_ISOTOPE = re.compile(r"/i[^/]*\+0")
_PERCEPTION = Chem.SANITIZE_ALL ^ Chem.SANITIZE_CLEANUPCHIRALITY ^ Chem.SANITIZE_PROPERTIES


def parse(origin: Origin) -> Mol:
    """The molecule with all its atoms and marks, unsanitized."""
    name, parser = _PARSERS[origin.notation.partition("+")[0]]
    with rdBase.BlockLogs():
        try:
            mol = parser(origin.text)
            mol = mol and _with_haptic_bonds_spelled_out(mol, origin)
        except InputError:
            raise
        except (RuntimeError, ValueError, OverflowError, IndexError) as error:
            raise InputError(f"RDKit cannot parse the {name}: {first_line(error)}") from None
    if mol is None:
        raise InputError(f"RDKit cannot parse the {name}")
    if not mol.GetNumAtoms():
        raise InputError(f"the {name} has no atoms")
    return _without_hydrogen_bonds(mol)


def sanitized(mol: Mol) -> Mol:
    """A copy of a valid molecule that can be drawn, with its tags as they are."""
    copy = Chem.Mol(mol)
    with rdBase.BlockLogs():
        Chem.SanitizeMol(copy, _PERCEPTION)
        Chem.SetBondStereoFromDirections(copy)
    return copy


def listed(sequence: Any) -> list[Any]:
    """One of RDKit's sequences. Iterating ends with a C++ exception, which takes 20 µs."""
    return [sequence[index] for index in range(len(sequence))]


def as_text(mol: Mol) -> str:
    """RDKit's own serialization, with the labels and wedges that it keeps as properties."""
    options = Chem.PropertyPickleOptions
    kept = options.AtomProps | options.BondProps | options.PrivateProps | options.CoordsAsDouble
    if mol.HasProp("_molLinkNodes"):
        kept |= options.MolProps
    return base64.b64encode(mol.ToBinary(kept)).decode()


def _with_haptic_bonds_spelled_out(mol: Mol, origin: Origin) -> Mol:
    """A bond to all atoms of a set becomes a dative bond from each. Its stand-in atom goes."""
    if origin.notation != "rdkit" and "ENDPTS" not in origin.text:
        return mol
    edited, stand_ins = Chem.RWMol(mol), set()
    # A molfile may number its atoms in any way, and RDKit leaves the set in those numbers.
    numbers = _V3000_ATOM.findall(origin.text.partition("END ATOM")[0])
    places = {int(n): at for at, n in enumerate(numbers or range(1, mol.GetNumAtoms() + 1))}
    for bond in map(mol.GetBondWithIdx, range(mol.GetNumBonds())):
        if not (bond.HasProp(_ATTACH) and bond.GetProp(_ATTACH) == "ALL" and bond.HasProp(_SET)):
            continue
        stand_in, metal = sorted(
            [bond.GetBeginAtom(), bond.GetEndAtom()], key=Chem.Atom.GetAtomicNum
        )
        members = {places.get(int(n), -1) for n in re.findall(r"\d+", bond.GetProp(_SET))[1:]}
        others = set(range(mol.GetNumAtoms())) - {stand_in.GetIdx(), metal.GetIdx()}
        if stand_in.GetAtomicNum() or stand_in.GetDegree() > 1 or not set() < members <= others:
            continue  # it is rejected, as a bond to a set of atoms
        stand_ins.add(stand_in.GetIdx())
        edited.GetAtomWithIdx(metal.GetIdx()).SetChiralTag(Chem.ChiralType.CHI_UNSPECIFIED)
        for member in sorted(members):
            if edited.GetBondBetweenAtoms(member, metal.GetIdx()) is None:
                edited.AddBond(member, metal.GetIdx(), Chem.BondType.DATIVE)
    for index in sorted(stand_ins, reverse=True):
        edited.RemoveAtom(index)
    return edited if stand_ins else mol


def _without_hydrogen_bonds(mol: Mol) -> Mol:
    """A hydrogen bond joins nothing, and is no ligand."""
    if not mol.HasSubstructMatch(_HYDROGEN_BOND):
        return mol
    mol = Chem.RWMol(mol)
    for index in reversed(range(mol.GetNumBonds())):
        bond = mol.GetBondWithIdx(index)
        if bond.GetBondType() == Chem.BondType.HYDROGEN:
            for atom in bond.GetBeginAtom(), bond.GetEndAtom():
                # A tag puts a site without a bond last.
                if sum(other.GetIdx() > index for other in atom.GetBonds()) % 2:
                    atom.InvertChirality()
            mol.RemoveBond(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx())
    return mol


def _smiles(text: str) -> Mol:
    smiles = re.split("[ \t]", text, maxsplit=1)[0]
    # RDKit would stop at such a character and return the part before it.
    if stray := re.search("[^!-~]", smiles) or re.search("[\0\n\r]", text):
        raise InputError(f"a SMILES cannot hold {stray[0]!a}")
    if number := _TOO_LARGE.search(smiles):
        raise InputError(f"the atom {number[0][:30]}... has an impossible mass, charge or H count")
    mol = Chem.MolFromSmiles(text.encode("ascii", "replace").decode(), _AS_WRITTEN)
    if mol is None:
        raise InputError(f"the SMILES {smiles[:60]!r} {_syntax_error(smiles)}")
    if "*" in smiles and "|" in text and mol.HasQuery():
        # Before a CXSMILES part, RDKit takes a * for a query, and drops its charge and hydrogens.
        mol, plain = Chem.RWMol(mol), Chem.MolFromSmiles(smiles, _AS_WRITTEN)
        for atom in map(plain.GetAtomWithIdx, range(plain.GetNumAtoms())):
            ours = mol.GetAtomWithIdx(atom.GetIdx())
            is_bare = ours.HasQuery() and "\n" not in ours.DescribeQuery().strip()
            if is_bare and not atom.GetAtomicNum() and not ours.HasProp("atomLabel"):
                mol.ReplaceAtom(atom.GetIdx(), atom)
    return mol


def _syntax_error(smiles: str) -> str:
    if len(re.findall("(?<!-)>", smiles)) == 2:
        return "is a reaction, not a molecule"
    if Chem.MolFromSmiles(smiles, _AS_WRITTEN) is not None:
        return "is followed by a CXSMILES part that RDKit cannot parse"
    if any(smiles.count(opening) != smiles.count(closing) for opening, closing in ("()", "[]")):
        return "has unbalanced brackets"
    digits = re.findall(r"%\d\d|\d", re.sub(r"\[.*?\]", "", smiles))
    if re.match(r"[A-Za-z[*]", smiles) and any(digits.count(digit) % 2 for digit in set(digits)):
        return "is not valid: a ring is never closed"
    return "is not valid"


def _molblock(text: str) -> Mol:
    return parse_molblock(text.encode(errors="replace").decode())


def _inchi(text: str) -> Mol:
    if not re.fullmatch(r"InChI=[!-~]+", text):
        raise InputError("an InChI begins with 'InChI=' and has no white space")
    if re.search("/(s[23]|z)", text):
        raise InputError("an InChI with relative stereo, racemic stereo or a polymer is not read")
    has_even_isotope = _EVEN_ISOTOPE.search(text)
    mol = (
        _with_even_isotopes(text) if has_even_isotope else rdinchi.InchiToMol(text, False, False)[0]
    )
    if mol is None:
        return None
    checked = kekulized(mol)
    whole = Chem.AddHs(checked)
    atoms = map(whole.GetAtomWithIdx, range(whole.GetNumAtoms()))
    if Counter(atom.GetSymbol() for atom in atoms) != _formula(text):
        raise InputError("what RDKit makes of the InChI has another formula; is it cut short?")
    if (stated := _configurations(text)) or has_even_isotope:
        options = "/FixedH" * ("/f" in text) + " /RecMet" * ("/r" in text)
        again = rdinchi.MolToInchi(checked, options)[0]
        if _configurations(again) < stated:
            raise InputError("RDKit loses some of this InChI's stereo: give a SMILES or molfile")
        if has_even_isotope and again.count("+0") != text.count("+0"):
            raise InputError("RDKit loses an isotope of this InChI: give a SMILES or molfile")
    return mol


def _with_even_isotopes(inchi: str) -> Mol:
    """RDKit drops an isotope whose mass is the rounded weight, such as copper-64, written ``+0``.

    So it is given each isotope from there up one heavier, which keeps the atoms' canonical order.
    """

    def heavier(layer: re.Match[str]) -> str:
        return re.sub(r"\+(\d{1,3})", lambda shift: f"+{int(shift[1]) + 1}", layer[0])

    mol = rdinchi.InchiToMol(re.sub("/i[^/]*", heavier, inchi), False, False)[0]
    for atom in mol.GetAtoms() if mol else ():
        if atom.GetAtomicNum() > 1 and atom.GetIsotope() > ROUNDED_WEIGHTS[atom.GetAtomicNum()]:
            atom.SetIsotope(atom.GetIsotope() - 1)
    return mol


def _serialized(text: str) -> Mol:
    mol = Chem.Mol(base64.b64decode(text))
    if not mol.NeedsUpdatePropertyCache():
        # After SetAromaticity alone, pyrrole's hydrogen is in a cache that sanitizing clears.
        for atom in listed(mol.GetAtomsMatchingQuery(_AROMATIC_NITROGEN)):
            atom.SetNumExplicitHs(atom.GetTotalNumHs())
    return mol


def _formula(inchi: str) -> Counter[str]:
    """The atoms that an InChI declares, with the protons that it adds or removes."""
    atoms: Counter[str] = Counter()
    for copies, component in re.findall(r"(\d*)([A-Z][^.]*)", inchi.split("/")[1]):
        for symbol, count in re.findall(r"([A-Z][a-z]*)(\d*)", component):
            atoms[symbol] += int(copies or 1) * int(count or 1)
    if protons := re.search(r"/p([-+]\d+)", inchi.partition("/r")[0]):
        atoms["H"] += int(protons[1])
    return atoms


def _configurations(inchi: str) -> int:
    return sum(len(re.findall(r"\d[-+](?!\d)", part)) for part in re.findall("/[bt][^/]*", inchi))


_PARSERS = {
    "smiles": ("SMILES", _smiles),
    "molblock": ("molfile", _molblock),
    "inchi": ("InChI", _inchi),
    "rdkit": ("Mol", _serialized),
}
