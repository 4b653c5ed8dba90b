"""What is written reads back with the same key, or is refused."""

import json
from pathlib import Path

import pytest
from molecule_samples import as_written, key, molblocks_in, rows_or_none
from rdkit import Chem

from graphindex import chem
from graphindex.canon import scheme_named
from graphindex.chem.write.smiles import SmilesWriter
from graphindex.errors import InputError
from graphindex.graph import Graph

CASES = [
    group[0]
    for path in sorted((Path(__file__).parents[1] / "cases").glob("molecules*.json"))
    for case in json.loads(path.read_text())
    for group in case["groups"][:2]
]
AWKWARD = [
    "C/C=C/C=CC=C/C",
    "C/C=C/C=C/C=C/C |ctu:3|",
    "CC=C=C=CC",
    "CC=[C@]=C1CCCC(C)C1 |o1:2|",
    "C[P@H]CC",
    "[H]/N=C/C",
    "C[S@]1CCCO1",
    "C[C@H](O)[C@H](C)F |&1:1,o1:3|",
    "Cc1cccc(F)c1-c1c(C)cccc1Cl |wU:7.7,&1:7|",
    "[1*]C(=*)[CH][13CH2-].[Na].[NaH].[H+].[Fe+3].[H+]C",
    "N->[Pt](Cl)Cl",
    "C1=C/CCCCCC/1",
    "O=N(=O)c1ccccc1",
    "*1ccccc1",
]
COMPLEXES = ["F[Co@OH17](Cl)(Br)(I)(O)S", "F[As@TB9H](Cl)(Br)I", "N->[Pt@SP2](<-N)(Cl)Cl"]


@pytest.mark.parametrize("text", CASES + AWKWARD + COMPLEXES, ids=lambda text: text[:40])
def test_round_trip(text, capfd):
    graph = chem.from_smiles(text)
    assert chem.to_smiles(graph) == text
    assert key(SmilesWriter(graph).checked_text()) == key(graph)
    if "@SP" in text or text in COMPLEXES:
        with pytest.raises(InputError, match="export to SMILES"):
            chem.to_molblock(graph)
    else:
        drawn = chem.from_molblock(chem.to_molblock(graph))
        assert key(drawn) == key(chem.to_smiles(drawn)) == key(graph)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("text", ["C/C=C\\[C@H](N)C=CC", "C[C@]12CC[C@H](O)C[C@@H]1CC[N+]2(C)C"])
def test_rdkit_reads_what_we_write(text):
    graph = chem.from_rdkit(Chem.MolFromSmiles(text))
    assert Chem.CanonSmiles(chem.to_smiles(graph)) == Chem.CanonSmiles(text)
    assert Chem.MolToSmiles(Chem.MolFromMolBlock(chem.to_molblock(graph))) == Chem.CanonSmiles(text)


def test_a_long_chain_needs_no_recursion():
    assert SmilesWriter(chem.from_smiles("C" * 3_000)).checked_text() == "C" * 3_000


def test_real_molfiles_as_smiles(data):
    for path in data.glob("*/*.sdf*"):
        for block in molblocks_in(path)[::8]:
            if rows_or_none(chem.from_molblock, block):
                graph = chem.from_molblock(block)
                assert key(chem.to_smiles(graph)) == key(graph)


def test_names_are_left_off_a_smiles_and_put_on_one_line_of_a_molfile():
    graph = chem.from_smiles("C[C@H](N)O |&1:1| a name")
    assert chem.to_smiles(graph) == "C[C@H](N)O |&1:1|"
    block = chem.to_molblock(graph, "two\nlines")
    assert chem.to_molblock(chem.from_molblock(block), "other") == block.replace(
        "two lines", "other"
    )


def test_a_mol_for_drawing_has_the_vertex_ids_as_indices():
    graph = chem.from_rdkit(as_written("[H]O/C=C/N"))
    mol = chem.to_rdkit(graph)
    assert [mol.GetAtomWithIdx(vertex).GetSymbol() for vertex in graph.vertices] == list("OCCN")
    assert mol.GetBondBetweenAtoms(2, 3).GetStereo() == Chem.BondStereo.STEREOTRANS


@pytest.mark.parametrize("write", [chem.to_smiles, chem.to_molblock, chem.to_rdkit])
def test_only_a_molecule_as_read_is_written(write):
    for graph in (
        Graph.from_edges([(0, 1)]),
        scheme_named().form(chem.from_smiles("C[C@H](N)O"), "stereo").graph,
    ):
        with pytest.raises(InputError, match="bond orders"):
            write(graph)
