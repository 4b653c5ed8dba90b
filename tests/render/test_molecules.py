"""What a drawing shows is the record's molecule."""

import os
import warnings
from pathlib import Path

import pytest
from rdkit import Chem

import graphindex as gi
from graphindex.chem import from_molblock
from graphindex.render.molecules import drawn_molecule

SD_FILES = [
    "formats/cdk2.sdf",
    "formats/first_200.props.sdf",
    "molecules/pubchem.200.sdf.gz",
    "molecules/organometallic_structures_pubchem.sdf.gz",
    "molecules/witch-salts.sdf.gz",
]
ORDERS = {"SINGLE": 1, "DOUBLE": 2, "TRIPLE": 3, "DATIVE": 9}  # no dashed aromatic rings
STYLES = {"BEGINWEDGE": 1, "UNKNOWN": 2, "EITHERDOUBLE": 2, "BEGINDASH": 3}


def as_seen(mol):
    """A molfile of only what can be seen: labels, places, lines and wedges, but no stereo tags."""
    lines = ["BEGIN CTAB", f"COUNTS {mol.GetNumAtoms()} {mol.GetNumBonds()} 0 0 1", "BEGIN ATOM"]
    for atom, (x, y, _) in zip(mol.GetAtoms(), mol.GetConformer().GetPositions(), strict=True):
        lines.append(
            f"{atom.GetIdx() + 1} {atom.GetSymbol()} {x:.4f} {y:.4f} 0 0 "
            f"CHG={atom.GetFormalCharge()} VAL={atom.GetTotalValence() or -1}"
            + f" MASS={atom.GetIsotope()}"
            * bool(atom.GetIsotope())
        )
    lines += ["END ATOM", *["BEGIN BOND"] * bool(mol.GetNumBonds())]
    for bond in mol.GetBonds():
        lines.append(
            f"{bond.GetIdx() + 1} {ORDERS[bond.GetBondType().name]} {bond.GetBeginAtomIdx() + 1} "
            f"{bond.GetEndAtomIdx() + 1} CFG={STYLES.get(bond.GetBondDir().name, 0)}"
        )
    lines += [*["END BOND"] * bool(mol.GetNumBonds()), "END CTAB"]
    table = "".join(f"M  V30 {line}\n" for line in lines)
    return f"\n{'2D':>22}\n\n  0  0  0  0  0  0  0  0  0  0999 V3000\n{table}M  END\n"


def wedges(mol):
    return sum(bond.GetBondDir().name.startswith("BEGIN") for bond in mol.GetBonds())


@pytest.mark.slow
@pytest.mark.parametrize("name", SD_FILES)
def test_the_drawn_molecule_has_the_record_s_key(name):
    if "GRAPHINDEX_DATA" not in os.environ:
        pytest.skip("GRAPHINDEX_DATA is not set")
    with warnings.catch_warnings(action="ignore"):
        items = list(gi.read(Path(os.environ["GRAPHINDEX_DATA"], name)))
    seen = gi.keys([as_seen(drawn_molecule(item.graph)) for item in items])
    keys = gi.keys([item.graph for item in items])
    assert [one.name for one, a, b in zip(items, seen, keys, strict=True) if a != b] == []


@pytest.mark.parametrize(
    ("smiles", "centres"),
    [
        ("CC(C)C(=O)COc1nc(N)nc2[nH]cnc12", 0),
        ("C[C@H](N)C(=O)O", 1),
        ("C/C=C\\[C@@H]([2H])O", 1),
        ("C[C@H]1CC[C@@H](O)CC1", 2),
        ("[NH4+].CS(=O)(=O)[O-]", 0),
    ],
)
def test_a_conformer_with_hydrogens_is_drawn_as_its_smiles_is(smiles, centres):
    from rdkit.Chem import rdDistGeom

    conformer = Chem.AddHs(Chem.MolFromSmiles(smiles))
    rdDistGeom.EmbedMolecule(conformer, randomSeed=1)
    for graph in (
        gi.Graph.from_smiles(smiles),
        from_molblock(Chem.MolToMolBlock(conformer)),
    ):
        drawn = drawn_molecule(graph)
        assert (gi.key(as_seen(drawn)), wedges(drawn)) == (gi.key(smiles), centres)


@pytest.mark.parametrize("smiles", ["CC=CC", "CC=NO", "C/C=C/C=CC", "C[C@H](C)O", "C[CH2]"])
def test_a_drawing_adds_no_stereo_and_no_hydrogen(smiles):
    assert gi.key(as_seen(drawn_molecule(gi.Graph.from_smiles(smiles)))) == gi.key(smiles)


@pytest.mark.parametrize("parity", [1, 2])
@pytest.mark.parametrize("smiles", ["C(F)(Cl)Br", "C([H])(F)(Cl)Br", "C(F)(Cl)(I)Br"])
def test_a_molfile_without_coordinates(smiles, parity):
    mol = Chem.MolFromSmiles(smiles, sanitize=False)
    mol.AddConformer(Chem.Conformer(mol.GetNumAtoms()))
    mol.GetConformer().Set3D(False)
    molfile = Chem.MolToMolBlock(mol).replace("C   0  0  0", f"C   0  0  {parity}")
    drawn = drawn_molecule(from_molblock(molfile))
    assert (gi.key(as_seen(drawn)), wedges(drawn)) == (gi.key(molfile), 1)
