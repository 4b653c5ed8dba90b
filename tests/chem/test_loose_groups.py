"""Everyday salts, ions and tautomers that must join or stay apart, by each route to a key."""

import random
import re
from collections import defaultdict
from pathlib import Path

import pytest
from molecule_samples import smiles_in
from rdkit import Chem
from tautomer_moves import kekulized, moved, moves

import graphindex as gi
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import induced

GROUPS = defaultdict(list)
for line in (Path(__file__).parents[1] / "cases/loose-groups.txt").read_text().splitlines()[1:]:
    choice, verdict, *smiles = line.split()
    GROUPS[choice].append((verdict == "same", smiles))


@pytest.mark.parametrize("words", GROUPS)
def test_groups_join_or_stay_apart_in_any_order(words):
    rng, wrong = random.Random(1), []
    for same, texts in GROUPS[words]:
        keys = list(gi.keys(texts, words))
        for graph, key in zip(map(gi.Graph.from_smiles, texts), keys, strict=True):
            order = frozen_ints(rng.sample(range(len(graph.ids)), len(graph.ids)))
            assert gi.canonize(induced(graph, order), words).key == key
        if len(set(keys)) != (1 if same else len(texts)):
            wrong.append(texts)
    assert wrong == []


@pytest.mark.slow
@pytest.mark.parametrize("words", GROUPS)
def test_an_index_finds_and_maps_each_form(words):
    with gi.Repository(":memory:") as index:
        for same, (stored, *queries) in GROUPS[words]:
            record = index.add(stored)
            for query, hit in zip(queries, index.lookup_many(queries, words), strict=True):
                assert (hit is not None and record in hit.records) == same
                if same:
                    pairs = hit.mapping(record).items()
                    ones, others = elements(query), elements(stored)
                    assert pairs and all(ones[one] == others[other] for one, other in pairs)


def elements(text):
    return [atom.GetAtomicNum() for atom in Chem.MolFromSmiles(text, sanitize=False).GetAtoms()]


def ions(text):
    """With a proton more or less on one neutral N, O or S."""
    mol = kekulized(text)
    for atom in mol.GetAtoms():
        hydrogens, symbol = atom.GetTotalNumHs(), atom.GetSymbol()
        if atom.GetFormalCharge() or symbol not in ("N", "O", "S"):
            continue
        for change in [1] * (symbol == "N") + [-1] * (hydrogens > 0):
            ion = Chem.RWMol(mol)
            ion.GetAtomWithIdx(atom.GetIdx()).SetNumExplicitHs(hydrogens + change)
            ion.GetAtomWithIdx(atom.GetIdx()).SetFormalCharge(change)
            ion.UpdatePropertyCache()
            yield ion


def test_an_ion_equals_its_neutral_form_whichever_atom_took_the_charge(data):
    # A ketenimine's anion is that of the nitrile, and no move joins those two.
    texts = [
        text for text in (data / "tautomers/same.tsv").read_text().split() if "=C=" not in text
    ]
    texts = random.Random(1).sample(texts, 150)
    pairs = [(text, Chem.MolToSmiles(ion)) for text in texts for ion in ions(text)]
    neutral, charged = zip(*pairs, strict=True)
    words = "charges,prototropy"
    assert list(gi.keys(neutral, words)) == list(gi.keys(charged, words))


def test_the_tautomers_of_a_singly_charged_drug_are_equal(data):
    rng = random.Random(1)
    drugs = [text for text in smiles_in(data / "molecules/tox21.csv.gz") if "." not in text]
    pairs = [
        (Chem.MolToSmiles(ion), Chem.MolToSmiles(moved(ion, rng.choice(paths))))
        for text in rng.sample(
            [text for text in drugs if "n" in text and not re.search(r"[+/]|-]", text)], 40
        )
        for ion in ions(text)
        if (paths := moves(ion))
    ]
    ones, others = zip(*pairs, strict=True)
    assert len(pairs) > 50
    assert list(gi.keys(ones, "prototropy")) == list(gi.keys(others, "prototropy"))
