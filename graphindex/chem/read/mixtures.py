"""A reaction in any notation as a *mixture*: its molecules, with each atom's role and map number.

Atoms are counted through the reactants, the agents and the products, in that order.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from graphindex.chem.read._arrows import split_reactions
from graphindex.errors import InputError
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Origin
from graphindex.model.reaction import AGENT, PRODUCT, REACTANT, ROLE_NAMES

TEMPLATE = "it is a reaction template, with query atoms or bonds, which stands for many reactions"

# In CXSMILES: groups of fragments, and Marvin's older list of atoms whose stereo is unknown.
_WITHOUT_EFFECT = re.compile(r"(?<=[|,])(?:f:[\d.]*(?:,\d[\d.]*)*|w:\d+(?:,\d+)*(?![.\d]|,\d)),?")
_PARTICLES = {"hv": "_R9001", "e": "_R9002"}  # labels on a *: a photon and an electron
_PARTICLE = re.compile(rf"(?<=[$;])({'|'.join(_PARTICLES)})(?:_p)?(?=[$;])")
_V3000_HEADER = "\n\n\n  0  0  0     0  0            999 V3000\n"
_V3000_ROLES = {"REACTANT": REACTANT, "PRODUCT": PRODUCT, "AGENT": AGENT, "REAGENT": AGENT}
_V3000_EDGE = re.compile(rf"(?m)^M  V30 +(BEGIN|END) +(CTAB|{'|'.join(_V3000_ROLES)})\b.*")
_OWN_PROPERTY = re.compile(
    r" *Atom(?:And|(?:AtomicNum|Isotope|Mass|FormalCharge|NumRadicalElectrons) -?\d+ = val)"
)
_ORDER_IN_RXN = (REACTANT, PRODUCT, AGENT)


class Part(NamedTuple):
    """One molecule of a mixture, or several that are written together."""

    origin: Origin
    first: int  # the number of its first atom
    place: str = ""  # how a message names it
    mol: Any = None  # as RDKit parsed it, without maps, if they could be taken for R-group numbers


class Mixture(NamedTuple):
    """See the module."""

    parts: list[Part]
    roles: Ints
    maps: Ints  # 0 for an atom without a number

    def mol(self) -> Any:
        """All of it as one unsanitized RDKit Mol."""
        from rdkit import Chem

        from graphindex.chem.read.rdkit_parsers import parse

        return reduce(Chem.CombineMols, [part.mol or parse(part.origin) for part in self.parts])


def mixture_of(origin: Origin) -> Mixture:
    """The mixture of a reaction's text."""
    return MIXTURES[origin.notation.partition("+")[0]](origin.text)


def _of_smiles(text: str) -> Mixture:
    smiles, *rest = re.split("[ \t]+", text, maxsplit=1)
    [mixture], [starts], maps = split_reactions([smiles.encode(errors="backslashreplace")])
    if not mixture or not smiles.isascii():
        raise InputError(_syntax_error(smiles))
    extension = "".join(rest) if "".join(rest).startswith("|") else ""
    extension = _PARTICLE.sub(lambda label: _PARTICLES[label[1]], extension)
    extension = _WITHOUT_EFFECT.sub("", extension).replace(",|", "|").removeprefix("||").strip()
    origin = Origin("smiles", f"{mixture.decode()} {extension}".strip())
    roles = np.repeat(np.arange(len(ROLE_NAMES)), np.diff(starts))
    return Mixture([Part(origin, 0)], frozen_ints(roles), maps[: len(roles)])


def _syntax_error(smiles: str) -> str:
    if len(re.findall("(?<!-)>", smiles)) != 2:
        return f"a reaction SMILES is reactants>agents>products, not {smiles[:60]!r}"
    if re.search(r"\[\d*#\d", smiles):
        return TEMPLATE
    if not smiles.strip(">()"):
        return "the reaction has no atoms"
    return f"the reaction SMILES {smiles[:60]!r} is not valid: check its brackets and ring numbers"


def _of_rxn(text: str) -> Mixture:
    text = text.replace("\r\n", "\n").lstrip()
    if not text.startswith("$RXN"):
        raise InputError("an RXN file begins with $RXN")
    is_v3000 = "V3000" in text.partition("\n")[0].upper()
    counts, molfiles = _v3000_molfiles(text) if is_v3000 else _v2000_molfiles(text)
    if [role for role, _ in molfiles] != np.repeat(_ORDER_IN_RXN, counts).tolist():
        declared = "{} reactants, {} products and {} agents".format(*counts)
        raise InputError(f"the reaction declares {declared}, but has {len(molfiles)} molecules")
    return _of_molecules([(role, Origin("molblock", molfile)) for role, molfile in molfiles])


def _v2000_molfiles(text: str) -> tuple[list[int], list[tuple[int, str]]]:
    header, *molfiles = re.split(r"(?m)^\$MOL\b.*\n", text)
    line = header.rstrip().rpartition("\n")[2]
    fields = [line[at : at + 3].strip() or "0" for at in (0, 3, 6)]
    if not re.fullmatch("[0-9]+", "".join(fields)):
        raise InputError("the RXN file has no line that counts its reactants and products")
    if not all("\nM  END" in molfile for molfile in molfiles):
        raise InputError("the RXN file is cut short: a molfile has no END line")
    counts = list(map(int, fields))
    roles = [*np.repeat(_ORDER_IN_RXN, counts).tolist(), *[-1] * len(molfiles)]
    return counts, list(zip(roles, molfiles, strict=False))


def _v3000_molfiles(text: str) -> tuple[list[int], list[tuple[int, str]]]:
    found = re.search(r"\nM  V30 +COUNTS +(\d{1,5}) +(\d{1,5})(?: +(\d{1,5}))?", text)
    if not found:
        raise InputError("the RXN file has no line that counts its reactants and products")
    if "\nM  END" not in text:
        raise InputError("the RXN file is cut short: it has no END line")
    molfiles, role, start = [], -1, 0
    for edge in _V3000_EDGE.finditer(text):
        if edge[2] != "CTAB":
            role = _V3000_ROLES[edge[2]] if edge[1] == "BEGIN" else -1
        elif edge[1] == "BEGIN":
            start = edge.start()
        else:
            molfiles.append((role, f"{_V3000_HEADER}{text[start : edge.end()]}\nM  END\n"))
            start = edge.end()
    molfiles.sort(key=lambda molfile: (*_ORDER_IN_RXN, -1).index(molfile[0]))
    agents = found[3] or sum(role == AGENT for role, _ in molfiles)
    return [int(found[1]), int(found[2]), int(agents)], molfiles


def _of_rdkit(text: str) -> Mixture:
    lines = (line.partition(" ") for line in text.split("\n") if line)
    return _of_molecules([(ROLE_NAMES.index(role), Origin("rdkit", mol)) for role, _, mol in lines])


def _of_molecules(molecules: list[tuple[int, Origin]]) -> Mixture:
    from graphindex.chem.read.rdkit_parsers import parse

    if not molecules:
        raise InputError("the reaction has no atoms")
    parts, roles, maps = [], list[int](), list[int]()
    for role, name in enumerate(ROLE_NAMES):
        for number, origin in enumerate((one for r, one in molecules if r == role), 1):
            place = f"{name.removesuffix('s')} {number}"
            try:
                mol = parse(origin)
            except InputError as error:
                raise InputError(f"{place}: {error}") from None
            atoms = list(map(mol.GetAtomWithIdx, range(mol.GetNumAtoms())))
            first = len(maps)
            roles += [role] * len(atoms)
            maps += (atom.GetAtomMapNum() for atom in atoms)
            dummies = [atom for atom in atoms if not atom.GetAtomicNum()]
            for dummy in dummies:
                dummy.SetAtomMapNum(0)
            parts.append(Part(origin, first, place, mol if dummies else None))
    return Mixture(parts, frozen_ints(roles), frozen_ints(maps))


def origin_of_rdkit(reaction: Any) -> Origin:
    """The lossless source of a caller's ChemicalReaction."""
    from rdkit.Chem import rdChemReactions

    from graphindex.chem.read.rdkit_parsers import as_text, listed

    if not isinstance(reaction, rdChemReactions.ChemicalReaction):
        raise InputError(f"a reaction is text or an RDKit reaction, not {type(reaction).__name__}")
    roles = reaction.GetReactants(), reaction.GetAgents(), reaction.GetProducts()
    mols = [
        (name, mol) for name, role in zip(ROLE_NAMES, roles, strict=True) for mol in listed(role)
    ]
    is_smarts = not all(mol.GetNumConformers() for _, mol in mols)
    if is_smarts and any(atom.GetAtomicNum() for _, mol in mols for atom in _queries(mol)):
        raise InputError(f"{TEMPLATE}; RDKit reads a reaction SMILES with useSmiles=True")
    lines = (f"{name} {as_text(_with_plain_atoms(mol))}" for name, mol in mols)
    return Origin("rdkit_reaction", "\n".join(lines))


def _queries(mol: Any) -> list[Any]:
    atoms = map(mol.GetAtomWithIdx, range(mol.GetNumAtoms()))
    return [atom for atom in atoms if atom.HasQuery()]


def _with_plain_atoms(mol: Any) -> Any:
    """RDKit makes a query of every atom that it reads from an RXN file."""
    from rdkit import Chem

    plain = Chem.RWMol(mol)
    for atom in _queries(mol):
        if all(map(_OWN_PROPERTY.fullmatch, atom.DescribeQuery().strip().split("\n"))):
            plain.ReplaceAtom(atom.GetIdx(), Chem.Atom(atom))
    return plain


MIXTURES: dict[str, Callable[[str], Mixture]] = {
    "reaction": _of_smiles,
    "rxn": _of_rxn,
    "rdkit_reaction": _of_rdkit,
}
