"""Molfiles, SMILES and InChIs are read by their own rules, and as RDKit and InChI write them."""

import random

import molecule_samples as samples
import pytest
from molecule_samples import key, molfile
from rdkit import Chem, rdBase
from rdkit.Chem import rdinchi

from graphindex import chem
from graphindex.chem.read.notations import read_with_rdkit
from graphindex.chem.rules.elements import SYMBOLS
from graphindex.errors import InputError
from graphindex.graph import Origin
from graphindex.model._columns import ISOTOPE

SKELETONS = r"""
CC(=O)O C[C@H](N)C(=O)O C/C=C/CBr c1ccccc1[Se]C ClCCI C[N+](C)(C)C.[Br-] C[Si](C)(C)F CS(C)=O
c1ccsc1C#N C[Ge](C)(C)Cl C[Te]C [Cu+2].[Cl-].[Cl-] [Zn+2].[O-]S(=O)(=O)[O-] C[CH]C F[C@H](Cl)Br
""".split()  # noqa: SIM905


def on_both_routes(block):
    keys = {key(chem.from_molblock(block)), key(read_with_rdkit(Origin("molblock", block)))}
    assert len(keys) == 1
    return keys.pop()


def on_carbon(symbol, fields, *lines):
    block = molfile([("C", 0, 0, 0), (symbol, 1, 0, 0)], [(1, 2, 1, 0)], *lines)
    return block.replace(" 0  0  0\n  1", f"{fields}\n  1")


def v3000(atoms, bonds):
    lines = [f"COUNTS {len(atoms)} {len(bonds)} 0 0 0", "BEGIN ATOM"]
    lines += [f"{number} {atom}" for number, atom in enumerate(atoms, 1)]
    lines += ["END ATOM", "BEGIN BOND", *(f"{n} {bond}" for n, bond in enumerate(bonds, 1))]
    table = "".join(f"M  V30 {line}\n" for line in ["BEGIN CTAB", *lines, "END BOND", "END CTAB"])
    return f"\n\n\n  0  0  0  0  0  0  0  0  0  0999 V3000\n{table}M  END\n"


@pytest.mark.parametrize("difference", [-2, 1])
def test_a_mass_difference_counts_as_in_the_inchi_library(difference):
    for symbol in SYMBOLS[2:104]:
        block = molfile([(symbol, 0, 0, 0)], []).replace(" 0  0  0\n", f"{difference:2}  0  0\n")
        (mass,) = chem.from_molblock(block).atoms[:, ISOTOPE]
        listed = molfile([(symbol, 0, 0, 0)], [], f"M  ISO  1   1{mass:4}")
        assert on_both_routes(block) == on_both_routes(listed)
        if symbol != "Lr":  # whose weight InChI takes from an older table
            with rdBase.BlockLogs():
                assert rdinchi.MolBlockToInchi(block)[0] == rdinchi.MolBlockToInchi(listed)[0]


@pytest.mark.parametrize(
    ("block", "smiles"),
    [
        (on_carbon("Br", " 1  0"), "C[81Br]"),
        (on_carbon("Br", "-1"), "C[79Br]"),
        (on_carbon("Br", "+2  0"), "C[82Br]"),
        (on_carbon("BR", " 1  0"), "C[81Br]"),
        (on_carbon("Se", "-4  0", "V    1 a note"), "C[75SeH]"),
        (on_carbon("Br", " 1  0").replace("\n", "\r\n"), "C[81Br]"),
        (on_carbon("N", " 1  0", "M  ISO  1   1  14"), "[14CH3]N"),
        (on_carbon("N", " 1  0", "M  ISO  1   2  13"), "C[13NH2]"),
        (on_carbon("N", " 1  0", "M  ISO  1   1  14", "M  ISO  1   2  13"), "[14CH3][13NH2]"),
        (on_carbon("N", " 1  0", "M  CHG  1   2   1"), "C[15NH3+]"),
        (on_carbon("N", " 1  0") + "> <Note>\nM  ISO  1   1  14\n", "C[15NH2]"),
        (on_carbon("D", " 0  0", "M  ISO  1   1  13"), "[13CH3][2H]"),
        (on_carbon("N", " 0  3", "M  ISO  1   1  13"), "[13CH3][NH3+]"),
        (on_carbon("N", " 0  3", "M  RAD  1   1   2"), "[CH2]N"),
        (on_carbon("N", " 0  0", "M  CHG  1   2  +1"), "C[NH3+]"),
        (on_carbon("N", " 0  0", "", "M  CHG  1   2   1"), "C[NH3+]"),
        (on_carbon("S", " 0  0  0  0  0  4"), "C[SH3]"),
        (on_carbon("S", " 0  0  0  0  0 15  0  0  0  7"), "C[S]"),
        (v3000(["C 0 0 0 0", "N 1 0 0 0 CHG=+1"], ["1 1 2"]), "C[NH3+]"),
        (v3000(["C 0 0 0 0", "Cl 1 0 0 0 MASS=34.969"], ["1 1 2"]), "C[35Cl]"),
        (v3000(["O 0 0 0 0", "H 1 0 0 0", "O 2 1 0 0"], ["1 1 2", "10 2 3"]), "O.O"),
        (v3000(["O 0 0 0 0", "N 2 1 0 0"], ["10 1 2"]), "O.N"),
    ],
    ids=lambda value: "" if "\n" in value else value,
)
def test_atoms_and_bonds_by_the_rules_of_the_format(block, smiles):
    assert on_both_routes(block) == key(smiles)


@pytest.mark.parametrize("text", ["C[S@](=O)CC", "C[P@@](CC)c1ccccc1", "C/C=N/O", "C[C@H](O)N"])
@pytest.mark.parametrize("is_solid", [False, True])
def test_a_hydrogen_bond_changes_no_mark(text, is_solid):
    mol = Chem.AddHs(Chem.MolFromSmiles(f"{text}.F"), onlyOnAtoms=[len(chem.from_smiles(text).ids)])
    if is_solid:
        mol = Chem.MolFromMolBlock(samples.solid_file(mol), removeHs=False)
    block = Chem.MolToV3KMolBlock(mol)
    (hydrogen,) = mol.GetSubstructMatch(Chem.MolFromSmarts("[$([#1]F)]"))
    counts = f"COUNTS {mol.GetNumAtoms()} {mol.GetNumBonds()}"
    block = block.replace(counts, f"COUNTS {mol.GetNumAtoms()} {mol.GetNumBonds() + 1}")
    for acceptor in (a.GetIdx() for a in mol.GetAtoms() if a.GetSymbol() in "NOPS"):
        bond = f"M  V30 99 10 {hydrogen + 1} {acceptor + 1}\n"
        first = block.replace("BEGIN BOND\n", f"BEGIN BOND\n{bond}")
        last = block.replace("M  V30 END BOND", f"{bond}M  V30 END BOND")
        assert on_both_routes(first) == on_both_routes(last) == key(f"{text}.F")
        joined = Chem.RWMol(mol)
        joined.AddBond(hydrogen, acceptor, Chem.BondType.HYDROGEN)
        assert key(chem.from_rdkit(joined)) == key(chem.from_rdkit(mol))


def test_a_hydrogen_bond_in_cxsmiles_joins_nothing():
    assert key("CO[H]O=C |H:2.2|") == key("CO.O=C")
    assert key("C[P@]([H]F)(O)CC |H:1.1|") == key("C[P@](O)CC.F")
    assert key("C[P@](O)([H]F)CC |H:1.2|") == key("C[P@@](O)CC.F")


@pytest.mark.parametrize("text", ["[65549CH4]", "[Fe+256]", "[CH260]"])
def test_a_number_that_would_wrap_around_is_refused(text):
    with pytest.raises(InputError, match="impossible mass, charge or H count"):
        chem.from_smiles(text)


def test_compiled_reader_agrees_with_rdkit_on_any_atom():
    rng = random.Random(6)
    blocks = [samples.random_complex(rng) for _ in range(1_500)]
    assert samples.molblock_disagreements(blocks) == []
    assert chem.pack_molblocks([block.encode() for block in blocks]).present.sum() > 400


def test_labelled_molecules_keep_their_key_as_rdkit_and_inchi_write_them():
    rng, table = random.Random(7), Chem.GetPeriodicTable()
    for _ in range(300):
        mol = Chem.MolFromSmiles(rng.choice(SKELETONS))
        for atom in rng.sample(list(mol.GetAtoms()), 2):
            if atom.GetAtomicNum() != 8:  # InChI would move a proton or a charge between oxygens
                weight = round(table.GetAtomicWeight(atom.GetAtomicNum()))
                atom.SetIsotope(weight + rng.choice([-1, 0, 0, 1, 2]))
        expected = key(Chem.MolToSmiles(mol))
        with rdBase.BlockLogs():
            inchi = rdinchi.MolToInchi(mol)[0]
        assert key(chem.from_inchi(inchi)) == expected, inchi
        assert {on_both_routes(block) for block in samples.flat_files(mol).values()} == {expected}


@pytest.mark.parametrize(("symbol", "charge"), [("S", -1), ("Se", -1), ("P", -2), ("As", -2)])
@pytest.mark.parametrize("ligands", [["C", "Fe"], ["C", "C", "Fe"], ["C", "Sn"]])
def test_an_anion_on_a_metal_has_the_hydrogens_that_rdkit_gives_it(symbol, charge, ligands):
    atoms = [(each, place, place % 2, 0) for place, each in enumerate([symbol, *ligands])]
    bonds = [(1, ligand, 1, 0) for ligand in range(2, len(atoms) + 1)]
    block = molfile(atoms, bonds, f"M  CHG  1   1{charge:4}")
    assert on_both_routes(block) == key(chem.from_rdkit(Chem.MolFromMolBlock(block)))
