"""RDKit's check of valences, extended to real hypervalent compounds, with readable errors."""

from __future__ import annotations

from typing import Any

from rdkit import Chem, rdBase

from graphindex.errors import InputError

# The steps that can fail or move a hydrogen. The others perceive aromaticity or delete marks.
_CHECKS = (
    Chem.SANITIZE_CLEANUP
    | Chem.SANITIZE_CLEANUP_ORGANOMETALLICS
    | Chem.SANITIZE_PROPERTIES
    | Chem.SANITIZE_KEKULIZE
)

_TABLE = Chem.GetPeriodicTable()
_HYPERVALENT = {*range(15, 18), *range(33, 37), *range(51, 55), *range(83, 87)}  # P to Rn
_ELECTRONEGATIVE = {7, 8, 9, 17, 35, 53}
_KRYPTON = 36
_ONIUM = {5: -1, 7: 1, 8: 1, 13: -1}  # the charge that lets B, N, O and Al take one more bond
_NUMBERS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")


def kekulized(mol: Any) -> Any:
    """A copy with checked valences, hydrogen counts and no aromatic bonds."""
    copy = Chem.RWMol(mol)
    with rdBase.BlockLogs():
        try:
            failed = Chem.SanitizeMol(copy, _CHECKS, catchErrors=True)
            if failed == Chem.SANITIZE_PROPERTIES:
                _admit_hypervalent_atoms(copy)
                Chem.SanitizeMol(copy, Chem.SANITIZE_KEKULIZE)
            elif failed:
                Chem.SanitizeMol(Chem.RWMol(mol), _CHECKS)  # raises with the cause
        except InputError:
            raise
        except Chem.KekulizeException as error:
            raise InputError(_ring_error(mol, error.cause.GetAtomIndices())) from None
        except Chem.AtomKekulizeException as error:
            atom = mol.GetAtomWithIdx(error.cause.GetAtomIdx())
            place = "cannot be kekulized" if atom.IsInRing() else "is in no ring"
            raise InputError(f"{_named(atom)} is written as aromatic, but {place}") from None
        except (RuntimeError, ValueError) as error:
            raise InputError(f"RDKit cannot check its valences: {first_line(error)}") from None
    return copy


def first_line(error: Exception) -> str:
    """What RDKit says, cut to fit a message."""
    return " ".join(str(error).strip().partition("\n")[0].split())[:200]


def _admit_hypervalent_atoms(mol: Any) -> None:
    """Raise for the first atom that has too many bonds for RDKit and is not hypervalent."""
    mol.UpdatePropertyCache(False)
    for atom in map(mol.GetAtomWithIdx, range(mol.GetNumAtoms())):
        if _is_refused(atom):
            if not _is_hypervalent(atom):
                raise InputError(_valence_error(atom))
            atom.SetNoImplicit(True)


def _is_refused(atom: Any) -> bool:
    try:
        atom.UpdatePropertyCache(True)
    except Chem.AtomValenceException:
        atom.UpdatePropertyCache(False)
        return True
    return False


def _is_hypervalent(atom: Any) -> bool:
    """Like ClF3: whole lone pairs, and only electronegative ligands beyond an octet."""
    element = atom.GetAtomicNum()
    if element not in _HYPERVALENT or atom.GetNumExplicitHs() or atom.GetIsAromatic():
        return False
    if element <= _KRYPTON and atom.GetDegree() > 6:
        return False
    electrons = _TABLE.GetNOuterElecs(element) - atom.GetFormalCharge()
    unshared = electrons - _bond_count(atom)
    octet, ordinary = max(8 - electrons, 0), 0  # counts of bonds
    for bond in atom.GetBonds():
        ligand = bond.GetOtherAtom(atom).GetAtomicNum()
        if ligand == 1:
            return False
        if ligand not in _ELECTRONEGATIVE or ligand > max(element, 17):
            ordinary += bond.GetValenceContrib(atom)
    return bool(0 <= unshared <= 6 and unshared % 2 == 0 and ordinary <= octet < _bond_count(atom))


def _bond_count(atom: Any) -> int:
    return int(atom.GetValence(Chem.ValenceType.EXPLICIT))


def _valence_error(atom: Any) -> str:
    bonds, charge, element = _bond_count(atom), atom.GetFormalCharge(), atom.GetAtomicNum()
    count = f"{_NUMBERS[bonds] if 0 <= bonds < 10 else bonds} bond{'s' * (bonds != 1)}"
    if not charge and element in _ONIUM and bonds == _TABLE.GetDefaultValence(element) + 1:
        hydrogens = {0: "", 1: "H"}.get(atom.GetNumExplicitHs(), f"H{atom.GetNumExplicitHs()}")
        ion = f"[{atom.GetSymbol()}{hydrogens}{'+' if _ONIUM[element] > 0 else '-'}]"
        return f"{_named(atom)} has {count} and no charge; did you mean {ion}?"
    charged = f" and a charge of {charge:+}" if charge else ""
    return f"{_named(atom)} has {count}{charged}, which its valence does not allow"


def _ring_error(mol: Any, indices: tuple[int, ...]) -> str:
    atoms = [mol.GetAtomWithIdx(index) for index in indices]
    fault = f"the aromatic ring at atom {min(indices)} cannot be kekulized"
    if any(atom.GetAtomicNum() == 7 and atom.GetDegree() == 2 for atom in atoms):
        return f"{fault}; does a nitrogen lack its hydrogen, as in [nH]?"
    return f"{fault}: single and double bonds cannot alternate in it"


def _named(atom: Any) -> str:
    return f"atom {atom.GetIdx()} ({atom.GetSymbol()})"
