"""What drawing programs write: molfiles in cells, haptic bonds, brackets, flags and projections."""

from pathlib import Path

import pandas as pd
import pytest
from format_samples import SAMPLES, outcomes, saved
from rdkit import Chem
from rdkit.Chem import rdDepictor

import graphindex as gi

INPUTS = Path(__file__).parents[1] / "cases" / "inputs"


def keys(path, ignore=(), **options):
    return [gi.key(item.graph, ignore) for item in gi.read(path, **options)]


def test_molfiles_in_the_cells_of_a_table(tmp_path):
    path = INPUTS / "molfile-in-csv.csv"
    frame = pd.read_csv(path)
    frame.to_excel(tmp_path / "a.xlsx", index=False)
    for table in path, frame, tmp_path / "a.xlsx":
        assert [item.name for item in gi.read(table)] == ["ethanol", "ethylamine"]
        assert keys(table) == gi.keys(["CCO", "CCN"])


def test_a_haptic_bond_is_a_bond_to_each_atom(tmp_path):
    path = INPUTS / "ferrocene-haptic-all.mol"
    assert keys(path) == [
        gi.key("[CH]12[CH]3[CH]4[CH]5[CH]1[Fe]23451234[CH]5[CH]1[CH]2[CH]3[CH]45")
    ]
    assert keys(path, "metals") == [gi.key("[Fe+2].c1cc[cH-]c1.c1cc[cH-]c1", "metals")]
    mol = Chem.MolFromMolFile(str(path))
    assert [gi.key(mol)] == keys(path) and gi.draw(mol).startswith("<svg")
    reordered = path.read_text().replace("M  V30 11 Fe 0.0000 0.0000 0 0 CHG=2\n", "")
    reordered = reordered.replace("BEGIN ATOM\n", "BEGIN ATOM\nM  V30 11 Fe 0 0 0 0 CHG=2\n")
    assert [gi.key(reordered)] == keys(path)
    # A bond to any one of the atoms stands for several molecules.
    (outcome,) = outcomes(saved(tmp_path, "a.mol", path.read_text().replace("=ALL", "=ANY")))
    assert "set of atoms" in outcome.error


@pytest.mark.parametrize("name", ["ferrocene-haptic-all.mol", "generic-brackets.mol"])
@pytest.mark.parametrize("suffix", ["smi", "sdf"])
def test_they_can_be_exported(tmp_path, name, suffix):
    with gi.Repository(":memory:") as repo:
        repo.ingest(INPUTS / name, jobs=1)
        repo.export(tmp_path / f"a.{suffix}")
    assert keys(tmp_path / f"a.{suffix}") == keys(INPUTS / name)


def test_plain_brackets_change_nothing(tmp_path):
    path = INPUTS / "generic-brackets.mol"
    assert keys(path) == [gi.key("[NH4+].[Cl-]")]
    counted = path.read_text().replace("M  END", "M  SMT   1 2\nM  END")
    assert "brackets" in outcomes(saved(tmp_path, "a.mol", counted))[0].error


def test_the_chiral_flag(tmp_path):
    path = INPUTS / "chiral-flag.sdf"
    smiles = Chem.MolToSmiles(Chem.MolFromMolFile(str(path)))
    (first, _), (second, _) = Chem.FindMolChiralCenters(Chem.MolFromSmiles(smiles))
    single, racemate = gi.keys([smiles, f"{smiles} |&1:{first},{second}|"])
    assert keys(path) == [single, single]
    assert keys(path, chiral_flag=True) == [single, racemate]
    with gi.Repository(":memory:") as repo:
        repo.ingest(path, chiral_flag=True, jobs=1)
        assert [record.key for record in repo.records()] == [single, racemate]
        for suffix in "smi", "sdf":
            repo.export(tmp_path / f"a.{suffix}")
            assert keys(tmp_path / f"a.{suffix}") == [single, racemate]
    assert keys(tmp_path / "a.smi", chiral_flag=True) == [single, racemate]


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("C[C@H](N)O |r|", "C[C@@H](N)O |&1:1|"),
        ("C[C@H](N)O", "C[C@H](N)O"),
        ("C/C=C/[C@H](N)[C@H](C)O |r|", "C/C=C/[C@H](N)[C@H](C)O |&1:3,5|"),
        ("C[C@H](N)[C@H](C)O |a:1,r|", "C[C@H](N)[C@H](C)O |&1:3|"),
        ("C[C@H](N)O>>C[C@H](F)O |r:1|", "C[C@H](N)O>>C[C@H](F)O |&1:5|"),
    ],
)
def test_the_cxsmiles_flag(tmp_path, text, meant):
    path = saved(tmp_path, "a.smi", text)
    assert keys(path, chiral_flag=True) == [gi.key(meant)]
    assert keys(path) == [gi.key(text.split()[0])]


def notices(path):
    told = []
    with gi.Repository(":memory:") as repo:
        repo.ingest(path, jobs=1, notice=told.append)
    return " ".join(told)


def test_projections_get_a_notice(tmp_path):
    for name in "fischer-glucose-mannose.sdf", "haworth-wedged.sdf":
        assert "Fischer or Haworth projection" in notices(INPUTS / name)
    glucose = Chem.MolFromSmiles("OC[C@H]1OC(O)[C@H](O)[C@@H](O)[C@@H]1O")
    assert not notices(saved(tmp_path, "a.mol", Chem.MolToMolBlock(glucose)))
    assert not notices(saved(tmp_path, "a.sdf", SAMPLES["compounds.sdf"]))


_ETHANOL = Chem.AddHs(Chem.MolFromSmiles("CCO"))
rdDepictor.Compute2DCoords(_ETHANOL)
UNREAD = {
    "cdxml": '<?xml version="1.0"?>\n<!DOCTYPE CDXML SYSTEM "cdxml.dtd">\n<CDXML><page/></CDXML>\n',
    "cdx": "VjCD0100\4\3\2\1" + "\0" * 16,
    "mol2": "# ethanol\n@<TRIPOS>MOLECULE\nethanol\n 3 2 0 0 0\n@<TRIPOS>BOND\n1 1 2 1\n",
    "mrv": '<?xml version="1.0"?><cml><MDocument><MChemicalStruct/></MDocument></cml>\n',
    "xyz": Chem.MolToXYZBlock(_ETHANOL),
    "pdb": Chem.MolToPDBBlock(_ETHANOL),
    "helm": "PEPTIDE1{A.G.C}$$$$V2.0\n",
}


@pytest.mark.parametrize("suffix", UNREAD)
def test_a_format_that_is_not_read_is_refused_by_name(tmp_path, suffix):
    for name in f"a.{suffix}", "a.txt":
        with pytest.raises(
            gi.InputError, match=f"does not read .*{suffix.upper()}.*(obabel|RDKit)"
        ):
            list(gi.read(saved(tmp_path, name, UNREAD[suffix])))
