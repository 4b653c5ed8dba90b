"""Tautomers by plain search with RDKit's bonds, to check ``prototropy`` against."""

from itertools import pairwise

from rdkit import Chem

HETERO = {"N", "O", "S", "Se", "Te"}
SINGLE, DOUBLE = Chem.BondType.SINGLE, Chem.BondType.DOUBLE


def kekulized(smiles):
    mol = Chem.MolFromSmiles(smiles)
    Chem.Kekulize(mol, clearAromaticFlags=True)
    for atom in mol.GetAtoms():
        atom.SetNumExplicitHs(atom.GetTotalNumHs())
        atom.SetNoImplicit(True)
    mol.UpdatePropertyCache()
    return mol


def moves(mol):
    """The paths, from the atom that gives a hydrogen, that docs/identity.md allows."""
    donors = [[atom] for atom in mol.GetAtoms() if atom.GetTotalNumHs() and _doubles(atom) == 0]
    for path in (paths := donors):
        wanted = SINGLE if len(path) % 2 else DOUBLE
        for bond in path[-1].GetBonds():
            atom = bond.GetOtherAtom(path[-1])
            is_new = all(atom.GetIdx() != other.GetIdx() for other in path)
            if bond.GetBondType() == wanted and is_new and _doubles(atom) == 1:
                paths.append([*path, atom])
    return [[a.GetIdx() for a in p] for p in paths if len(p) > 1 and len(p) % 2 and _is_move(p)]


def moved(mol, path):
    mol = Chem.RWMol(mol)
    for step, ends in enumerate(pairwise(path)):
        mol.GetBondBetweenAtoms(*ends).SetBondType(SINGLE if step % 2 else DOUBLE)
    for index, change in (path[0], -1), (path[-1], 1):
        atom = mol.GetAtomWithIdx(index)
        atom.SetNumExplicitHs(atom.GetNumExplicitHs() + change)
    mol.UpdatePropertyCache()
    return mol


def _doubles(atom):
    return atom.GetTotalValence() - atom.GetTotalDegree()


def _is_move(path):
    if any(atom.GetFormalCharge() or atom.GetChiralTag() for atom in path):
        return False
    if any(atom.GetSymbol() not in ("C", "N") for atom in path[1:-1]):
        return False
    first, last = sorted([path[0], path[-1]], key=lambda atom: atom.GetSymbol() not in HETERO)
    if last.GetSymbol() in HETERO:
        return True
    if len(path) > 3 or first.GetSymbol() not in HETERO or last.GetSymbol() != "C":
        return False
    middle = path[1]
    if middle.GetSymbol() not in ("C", "N") or (len(_heteros(last)) > 1 and _has_end(last)):
        return False
    if middle.GetSymbol() == "N" and _bond(middle, last).IsInRing():
        return False
    if first.GetSymbol() != "N":
        return True
    others = [atom for atom in first.GetNeighbors() if atom.GetIdx() != middle.GetIdx()]
    is_lactam = _bond(first, middle).IsInRing() and any(map(_has_end, others))
    return not (is_lactam or _is_fused(middle) or _is_fused(last))


def _bond(atom, other):
    return atom.GetOwningMol().GetBondBetweenAtoms(atom.GetIdx(), other.GetIdx())


def _heteros(atom):
    return [other for other in atom.GetNeighbors() if other.GetSymbol() in HETERO]


def _has_end(atom):
    return any(other.GetDegree() == 1 for other in _heteros(atom))


def _is_fused(atom):
    return sum(bond.IsInRing() for bond in atom.GetBonds()) > 2
