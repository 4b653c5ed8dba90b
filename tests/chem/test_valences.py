"""Hypervalent compounds get keys on every route; a real valence error is refused in plain words."""

import molecule_samples as samples
import pytest
from molecule_samples import key
from rdkit import rdBase
from rdkit.Chem import rdinchi

from graphindex import chem
from graphindex.errors import InputError
from graphindex.model._columns import HYDROGENS

HYPERVALENT = """
FCl(F)F FBr(F)F FBr(F)(F)(F)F FCl(F)(F)(F)F FI(F)(F)(F)(F)(F)F F[Br-](F)(F)F F[Cl-]F Br[Br-]Br
F[Kr]F O=[Xe](=O)(=O)=O F[Xe-](F)(F)(F)F O=Cl(=O)(=O)F O=Cl(=O)F O=I(=O)(=O)F O=Cl(F)(F)F
FBr(F)c1ccccc1 FBr(F)c1ccc(cc1)[C@H](C)O C[N+](C)(C)C.Br[Br-]Br
""".split()  # noqa: SIM905


@pytest.mark.parametrize("text", HYPERVALENT)
def test_a_hypervalent_compound_has_one_key_on_every_route(text, capfd):
    assert samples.rdkit_reads(text) is None
    graph, mol = chem.from_smiles(text), samples.as_written(text)
    assert not graph.atoms[graph.atoms[:, 0] > 8, HYDROGENS].any()
    drawn = chem.to_rdkit(graph)
    blocks = [*samples.flat_files(drawn).values(), chem.to_molblock(graph)]
    with rdBase.BlockLogs():
        inchi = rdinchi.MolToInchi(drawn, "/RecMet")[0]
    graphs = [*map(chem.from_molblock, blocks), chem.from_rdkit(mol), chem.from_inchi(inchi)]
    assert {key(each) for each in graphs} == {key(text)}
    assert {key(chem.to_smiles(each)) for each in graphs} == {key(text)}
    assert capfd.readouterr() == ("", "")


def test_hypervalent_compounds_differ_and_equal_their_ionic_spellings():
    assert len(set(map(key, HYPERVALENT))) == len(HYPERVALENT)
    assert key("O=Cl(=O)(=O)F") == key("[O-][Cl+3]([O-])([O-])F")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("CCN(C)(C)C", "atom 2 (N) has four bonds and no charge; did you mean [N+]?"),
        ("C[NH3]", "atom 1 (N) has four bonds and no charge; did you mean [NH3+]?"),
        ("FB(F)(F)F", "atom 1 (B) has four bonds and no charge; did you mean [B-]?"),
        ("CC(C)(C)(C)C", "atom 1 (C) has five bonds, which its valence does not allow"),
        ("C[O-]C", "atom 1 (O) has two bonds and a charge of -1, which its valence does not"),
        ("FClF", "atom 1 (Cl) has two bonds"),
        ("FBr(F)(F)F", "atom 1 (Br) has four bonds"),
        ("CCl(C)C", "atom 1 (Cl) has three bonds"),
        ("CC=ClC", "atom 2 (Cl) has three bonds"),
        ("F[ClH]F", "atom 1 (Cl) has three bonds"),
        ("FF(F)F", "atom 1 (F) has three bonds"),
        ("FP(F)(F)(F)(F)F", "atom 1 (P) has six bonds"),
        ("FCl(F)F.CN(C)(C)C", "atom 5 (N) has four bonds"),
        ("c1ccnc1", "ring at atom 0 cannot be kekulized; does a nitrogen lack its hydrogen"),
        ("FBr(F)c1cccc1", "ring at atom 3 cannot be kekulized: single and double bonds"),
        ("Ccc", "atom 1 (C) is written as aromatic, but is in no ring"),
    ],
)
def test_a_valence_error_is_refused_in_plain_words(text, cause, capfd):
    with pytest.raises(InputError) as refusal:
        chem.from_smiles(text)
    assert cause in str(refusal.value)
    assert capfd.readouterr() == ("", "")
