"""Reactions in lines, tables, RXN files and RD files."""

import pandas as pd
import pytest
from format_samples import (
    REACTIONS,
    SAMPLES,
    molblock,
    notices,
    outcomes,
    rd_record,
    rxn_block,
    saved,
)
from rdkit import Chem
from rdkit.Chem import rdChemReactions

import graphindex as gi
from graphindex.chem import to_smiles

FIRST, SECOND = REACTIONS.values()
KEYS = gi.keys(REACTIONS.values())


def spaced(text):
    return text.replace(".", " + ").replace(">", " > ").replace(">  >", ">>")


TABLES = {
    "plain.csv": f"id,reaction,yield\na,{FIRST},3\nb,{SECOND},4\n",
    "odd heading.csv": f"id;what happens\na;{FIRST}\nb;{SECOND}\n",
    "no header.tsv": f"a\t{FIRST}\nb\t{SECOND}\n",
    "uspto.csv": f"id,class,reactants>reagents>production\na,1,{FIRST}\nb,2,{SECOND}\n",
    "lowe.rsmi": f"ReactionSmiles\tPatent\tYear\n{FIRST}\tUS1\t1976\n{SECOND} |f:1.2|\tUS2\t\n",
    "with molecules.csv": f"rxn_smiles,product_smiles\n{FIRST},C=O\n{SECOND},CCC(C)O\n",
    "with more.csv": f"rxn,a_smiles,b_smiles\n{FIRST},CO,C=O\n{SECOND},CC(=O)CC,CCC(C)O\n",
    "unquoted.csv": f"name,rxn\na,{FIRST}\nb,{SECOND} |f:1.2,a:9|\n",
    "blocks.csv": f'name,rxnfile\na,"{rxn_block(FIRST)}"\nb,"{rxn_block(SECOND, True)}"\n',
    "lines.txt": f"{FIRST}\n{SECOND} |f:1.2| a name\n",
    "lines.jsonl": f'{{"smiles": "{FIRST}"}}\n{{"smiles": "{SECOND}"}}\n',
    "spaces.csv": f"id,rxn\na,{spaced(FIRST)}\nb,{spaced(SECOND)}\n",
    "spaces.smi": f"{spaced(FIRST)} a\n{spaced(SECOND)} |f:1.2| b\n",
    "reactions.sdf": f"{rxn_block(FIRST)}$$$$\n{rxn_block(SECOND, True)}$$$$\n",
    "rd.txt": SAMPLES["reactions.rdf"],
} | {name: text for name, text in SAMPLES.items() if name.startswith("reactions.")}


def keys(path, **options):
    return [gi.key(item.graph) for item in gi.read(path, **options)]


@pytest.mark.parametrize("name", TABLES)
def test_every_form_is_read_with_no_flags(tmp_path, name):
    path = saved(tmp_path, name, TABLES[name])
    assert keys(path) == KEYS
    assert keys(path, atom_maps=True) == [gi.key(FIRST, atom_maps=True), KEYS[1]] != KEYS


def test_a_frame_of_reactions():
    assert keys(pd.DataFrame({"n": [1, 2], "rxn": [FIRST, SECOND]})) == KEYS


def test_a_column_that_is_headed_as_smiles_wins_and_the_notice_names_the_other(tmp_path):
    path = saved(tmp_path, "a.csv", f"rxn,smiles\n{FIRST},C=O\n{SECOND},CCC(C)O\n")
    assert keys(path) == gi.keys(["C=O", "CCC(C)O"])
    assert "for the reactions pass --smiles-column 'rxn'" in notices(path)


@pytest.mark.parametrize("texts", [["CCO", FIRST, SECOND], ["CCO", "CCN", FIRST]])
def test_molecules_and_reactions_in_one_file(tmp_path, texts):
    path = saved(tmp_path, "a.smi", "\n".join(texts))
    assert keys(path) == gi.keys(texts) == list(map(gi.key, texts))


def test_products_after_a_space_are_no_name(tmp_path):
    path = saved(tmp_path, "a.smi", "CCO >> CC=O one\nCCO>> CC=O two\nCCO >> 10 g\nCCO>>\tN\n")
    assert [item.name for item in gi.read(path)] == ["one", "two", ">> 10 g", "N"]
    assert keys(path) == gi.keys(["CCO>>CC=O", "CCO>>CC=O", "CCO", "CCO>>"])


def test_a_reaction_with_spaces_never_passes_for_its_first_molecule(tmp_path):
    lines = ["CO > [Pt] > C=O a", "CO . O>>C=O b", "CO>>C=O + [HH] c", "CO > 5 > 4", "CO + salt"]
    path = saved(tmp_path, "a.smi", "\n".join(lines))
    assert [item.name for item in gi.read(path)] == ["a", "b", "c", "> 5 > 4", "+ salt"]
    assert keys(path) == gi.keys(["CO>[Pt]>C=O", "CO.O>>C=O", "CO>>C=O.[HH]", "CO", "CO"])
    assert gi.keys(["CO >> C=O", "CO + O > > C=O"]) == gi.keys(["CO>>C=O", "CO.O>>C=O"])
    with pytest.warns(UserWarning, match="has white space in it"):
        assert keys(saved(tmp_path, "b.smi", "CO>>C=O\nC O >> C = O\n")) == [gi.key("CO>>C=O")]


def test_a_reaction_that_was_saved_as_a_molfile(tmp_path):
    assert keys(saved(tmp_path, "a.mol", rxn_block(FIRST))) == KEYS[:1]


def test_rd_files_that_were_joined(tmp_path):
    once, twice = (saved(tmp_path, f"{n}.rdf", SAMPLES["reactions.rdf"] * n) for n in (1, 2))
    fields = [[item.properties for item in gi.read(path)] for path in (once, twice)]
    assert fields[0][-1] and fields[0] * 2 == fields[1]


def test_the_records_and_fields_of_an_rd_file(tmp_path):
    long = "$DTYPE note\n$DATUM " + "x" * 73 + "+\nyz\nsecond line\n"
    text = f"$RDFILE 1\n{rd_record('oxidation').replace('$RFMT', '$RFMT $RIREG 7')}{long}"
    path = saved(tmp_path, "a.rdf", f"{text}$MFMT $MIREG 8\n{molblock('ethanol')}$RIREG 9\n")
    assert [(one.name, one.error and "no structure" in one.error) for one in outcomes(path)] == [
        ("7", None),
        ("ethanol", None),
        ("9", True),
    ]
    with pytest.warns(UserWarning, match="no structure"):
        reaction, molecule = gi.read(path, name_column="name")
    note = "x" * 73 + "yz\nsecond line"
    assert reaction.properties == {"RIREG": "7", "name": "oxidation", "lot": "007", "note": note}
    assert (reaction.name, gi.key(molecule.graph)) == ("oxidation", gi.key("CCO"))


@pytest.mark.parametrize("v3000", [False, True])
def test_a_damaged_rxn_file_is_never_read_as_a_smaller_reaction(v3000):
    lines = rxn_block(SECOND, v3000).splitlines(keepends=True)
    assert gi.keys("".join(lines[:end]) for end in range(1, len(lines))) == [None] * len(lines[1:])
    with pytest.raises(gi.InputError, match="template"):
        gi.key("".join(lines).replace(" O ", " Q ", 1))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["reactions.rxn", "reactions.rdf", "reactions.rsmi"])
@pytest.mark.parametrize("suffix", ["smi", "csv", "jsonl", "parquet"])
@pytest.mark.parametrize("atom_maps", [False, True])
def test_an_export_reads_back(tmp_path, name, suffix, atom_maps):
    path, out = saved(tmp_path, name, SAMPLES[name]), tmp_path / f"out.{suffix}"
    with gi.Repository(":memory:") as repo:
        repo.ingest(path, atom_maps=atom_maps, jobs=1)
        repo.export(out)
    assert keys(out, atom_maps=atom_maps) == keys(path, atom_maps=atom_maps)


@pytest.mark.parametrize(
    "text",
    [
        "[H][H:1].C=C>>[H:1]CC",
        "[H:1][H:2].[4He].C/C=C/[2H]>>[H:1]C(C)[CH2][2H].[H+:2]",
        "[H:1][C@](C)(N)O.[H:2]/C(C)=C/C>>[H:1]O[H:2]",
    ],
)
def test_mapped_hydrogens_are_written_and_drawn(text):
    for value in text, rdChemReactions.ReactionFromSmarts(text, useSmiles=True):
        graph = gi.Graph.from_reaction(value, atom_maps=True)
        assert gi.key(to_smiles(graph), atom_maps=True) == gi.key(text, atom_maps=True)
        assert "<svg" in str(gi.draw(graph))


def as_rdkit_reads(block):
    """The reaction SMILES of the molfiles in a V2000 RXN block, by RDKit's reader of molecules."""
    reaction = rdChemReactions.ReactionFromRxnBlock(block)
    molfiles = block.split("$MOL\n")[1:]
    texts = [Chem.MolToSmiles(Chem.MolFromMolBlock(molfile)) for molfile in molfiles]
    products = reaction.GetNumReactantTemplates()
    agents = products + reaction.GetNumProductTemplates()
    return ">".join(map(".".join, [texts[:products], texts[agents:], texts[products:agents]]))


@pytest.mark.parametrize("name", ["R005a.rxn", "R005a_with_agents.rxn", "ccr.rdf", "simple.rdf"])
def test_files_of_the_rinchi_project(data, name):
    path = data / "reactions" / name
    blocks = ["$RXN" + rest.split("$DTYPE")[0] for rest in path.read_text().split("$RXN")[1:]]
    assert keys(path) == gi.keys(map(as_rdkit_reads, blocks))


def test_a_component_without_a_structure_rejects_its_reaction(data):
    (outcome,) = outcomes(data / "reactions/nostruct_one_in_products.rxn")
    assert outcome.error == "product 2: the molfile has no atoms"


def test_a_rival_column_in_one_long_row_is_named(tmp_path):
    path = saved(tmp_path, "a.csv", f"a,{FIRST}\nb,CO>>C\nc,,{SECOND}\n")
    with pytest.raises(gi.InputError, match="'column 2' and 'column 3' hold structures"):
        keys(path)
