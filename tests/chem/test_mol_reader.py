"""The compiled reader of RDKit Mols gives what the reader through RDKit's own API gives."""

import base64
import random

import molecule_samples as samples
import pytest
from rdkit import Chem, rdBase

from graphindex import chem
from graphindex.chem.read import notations, rdkit_structures
from graphindex.chem.read.workspace import WORKSPACE

SEEDS = r"""
C[S@]1CCCO1 C[S@](=O)CC c1cc[nH]c1 O=c1cc[nH]cc1 C/C=C/C=C\C C1=C/C=C\C=C/C=C\1 CC=[C@]=CC
C[C@H]1CC[N@]1C CN(=O)=O F[P-](F)(F)(F)(F)F c1ccc2ncccc2c1 C/1=C/CCCCCC1 O=I(=O)O [CH2]C
C[N+](C)(C)[Fe] C/C=C=C=C/C C/C=N(=O)C [H]/N=C/C c1cc[n+]([O-])cc1 [C@]12(F)CC1O2 [2H][C@H](F)Cl
c1c[Fe]2c(ccc[O-]2)nc1 F[Pt@SP1](F)(Cl)Cl C[C@H]1CC[C@@H](C)CC1 [13CH3][CH:4]=O C/C(F)=C(/Cl)Br
""".split()  # noqa: SIM905


def disagreements(mols):
    """The Mols on which the two readers differ, and how many the compiled one took."""
    differing, taken = [], 0
    for mol in mols:
        origin = rdkit_structures.origin_of(mol)
        taken += WORKSPACE.mols.read(base64.b64decode(origin.text)) is not None
        ours = samples.rows_or_none(chem.from_rdkit, mol)
        if ours != samples.rows_or_none(notations.read_with_rdkit, origin):
            differing.append(Chem.MolToSmiles(mol))
    return differing, taken


def edited(mol, rng):
    """A Mol as a careless script leaves it: changed, and not sanitized again."""
    mol = Chem.RWMol(mol)
    atom = mol.GetAtomWithIdx(rng.randrange(mol.GetNumAtoms()))
    edits = [
        lambda: atom.SetFormalCharge(rng.choice([-1, 1])),
        lambda: atom.SetAtomicNum(rng.choice([1, 5, 7, 8, 15, 16, 26])),
        lambda: atom.SetNumExplicitHs(rng.randrange(3)),
        lambda: atom.SetNoImplicit(not atom.GetNoImplicit()),
        lambda: atom.SetIsAromatic(not atom.GetIsAromatic()),
        lambda: atom.SetNumRadicalElectrons(1),
        lambda: atom.SetChiralTag(Chem.ChiralType.values[rng.randrange(3)]),
        lambda: atom.SetProp(rng.choice(["atomLabel", "molFileAlias", "molAttchpt"]), "Boc"),
    ]
    if mol.GetNumBonds():
        bond = mol.GetBondWithIdx(rng.randrange(mol.GetNumBonds()))
        edits += [
            lambda: bond.SetBondType(Chem.BondType.values[rng.choice([1, 2, 3, 12, 14, 17])]),
            lambda: bond.SetBondDir(Chem.BondDir.values[rng.randrange(7)]),
            lambda: bond.SetStereo(Chem.BondStereo.values[rng.randrange(4)]),
            lambda: bond.SetProp("_MolFileBondEndPts", "(2 1 2)"),
            lambda: mol.RemoveBond(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()),
        ]
    rng.choice(edits)()
    if rng.random() < 0.5:
        mol.UpdatePropertyCache(False)
    return mol


def states(text, rng):
    """One molecule as Mols from several routes."""
    with rdBase.BlockLogs():
        written, mol = samples.as_written(text), Chem.MolFromSmiles(text)
        if written is None or not written.GetNumAtoms():
            return []
        if mol is None:
            return [written]
        kekule, order = Chem.Mol(mol), rng.sample(range(mol.GetNumAtoms()), mol.GetNumAtoms())
        Chem.Kekulize(kekule, clearAromaticFlags=rng.random() < 0.5)
        drawn = Chem.MolFromMolBlock(Chem.MolToMolBlock(mol), removeHs=False)
        mols = [written, mol, kekule, Chem.AddHs(mol), Chem.RenumberAtoms(mol, order), drawn or mol]
        return mols + [edited(one, rng) for one in mols if one.GetNumAtoms()]


@pytest.mark.slow
def test_on_mutations():
    rng = random.Random(5)
    texts = SEEDS * 20 + [samples.mutated(rng.choice(SEEDS), rng).strip() for _ in range(400)]
    mols = [mol for text in texts for mol in states(text, rng)]
    differing, taken = disagreements(mols)
    assert differing == []
    assert taken > len(mols) / 4


@pytest.mark.slow
def test_on_real_molecules(data):
    rng = random.Random(2)
    names = ["HIV.csv.gz", "chembl_20_chiral.smi.gz", "znp.50k.smi.gz"]
    texts = [text for name in names for text in samples.smiles_in(data / "molecules" / name)]
    texts = rng.sample([text for text in texts if len(text) < 120], 300)
    assert disagreements(mol for text in texts for mol in states(text, rng))[0] == []
    assert disagreements(filter(None, map(Chem.MolFromSmiles, texts)))[1] > 0.97 * len(texts)
