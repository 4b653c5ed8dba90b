"""The words counterions, charges, prototropy and parent."""

import json
import random
import re
from itertools import permutations
from pathlib import Path

import pytest
from molecule_samples import key, respellings, smiles_in
from rdkit import Chem
from tautomer_moves import kekulized, moved, moves

import graphindex as gi
from graphindex import canon, chem
from graphindex.chem.loosen.listed import INORGANIC, ORGANIC
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import induced

CASES = [
    case
    for name in ("molecules-loose.json", "molecules-parents.json")
    for case in json.loads((Path(__file__).parents[1] / "cases" / name).read_text())
]
TEXTS = [text for case in CASES for group in case["groups"] for text in group]
CHOICES = ["counterions", "charges", "prototropy", "parent", "isotopes,parent,prototropy", "salts"]
SCHEME = canon.scheme_named()


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_each_group_has_one_key_of_its_own(case):
    keys = [{key(text, case["ignore"]) for text in group} for group in case["groups"]]
    assert [len(found) for found in keys] == [1] * len(keys)
    assert len(set().union(*keys)) == len(keys)


@pytest.mark.parametrize("words", CHOICES)
def test_same_alone_in_a_pack_in_any_order_and_from_a_certificate(words):
    rng, graphs = random.Random(1), list(map(chem.from_smiles, TEXTS))
    alone = [key(graph, words) for graph in graphs]
    assert list(gi.keys(TEXTS, words)) == [found.hex() for found in alone]
    shuffled = [induced(g, frozen_ints(rng.sample(range(len(g.ids)), len(g.ids)))) for g in graphs]
    assert list(gi.keys(shuffled, words)) == [found.hex() for found in alone]
    stored = canon.pack_certificates([SCHEME.form(graph).certificate for graph in graphs])
    assert SCHEME.rows(stored, words).keys == alone


@pytest.mark.slow
def test_a_long_polyketone_is_one_system():
    """Its time is in the benchmarks. With an edge for each hydrogen and atom, this takes hours."""
    ketone, enol = "CC(=O)" * 5000 + "C", "C=C(O)" * 5000 + "C"
    assert key(ketone, "prototropy") == key(enol, "prototropy")


def test_a_further_word_can_part_two_molecules():
    enol, enolate = "CC(=O)/C=C(/O)c1ccccc1", "CC(=O)/C=C(/[O-])c1ccccc1.[Na+]"
    choices = "parent", "parent,stereo", "parent,stereo,prototropy"
    assert [key(enol, words) == key(enolate, words) for words in choices] == [True, False, True]


def test_the_order_of_words_does_not_matter():
    orders = permutations(["prototropy", "parent", "stereo"])
    assert {canon.ignore_words(order) for order in orders} == {
        ("stereo", "counterions", "charges", "prototropy")
    }


def test_every_listed_component_goes_and_the_ids_stay():
    text = ".".join(["O", "[H]c1ccncc1", *INORGANIC.values(), *ORGANIC.values()])
    form = gi.canonize(gi.Graph.from_smiles(text), "parent")
    assert sorted(form.labeling) == [2, 3, 4, 5, 6, 7]


def test_a_hit_maps_the_parent_onto_the_record(tmp_path):
    with gi.Repository(tmp_path / "index.db") as index:
        index.add("[Cl-].Oc1ccccc1C[NH3+]")
        hit = index.lookup("NCC1C=CC=CC1=O", ignore="parent,prototropy")
        assert hit.mapping(hit.records[0]) == {0: 9, 1: 8, 2: 7, 3: 6, 4: 5, 5: 4, 6: 3, 7: 2, 8: 1}


@pytest.mark.parametrize(
    ("one", "other", "words"),
    [
        ("O=c1cccc[nH]1", "Oc1ccccn1", ("prototropy",)),
        ("CCCN.Cl", "CCCN", ("counterions",)),
        ("CCCC(CCC)C(=O)O[Na]", "CCCC(CCC)C(=O)O", ("counterions", "charges")),
        ("CC(=O)[C@H](C)CC", "CC(O)=C(C)CC", ("stereo", "prototropy")),
        ("CCCO", "CC(C)O", None),
    ],
)
def test_compare_names_the_current_words(one, other, words):
    assert gi.compare(chem.from_smiles(one), chem.from_smiles(other)).ignore == words


def random_molecule(rng):
    """A chain of conjugated pieces."""
    pieces = [
        *("C", "N", "C(=O)", "C(O)=C", "C=N", "N=N", "C(N)=N", "C(=S)", "C=C", "C(O)", "[C@H](F)"),
        *("c1cc(O)c(cc1)", "c1nc(N)c(cn1)", "c1[nH]c(nn1)", "C1C(=O)C=C(C1=O)", "C(C#N)=C"),
        *("c1ccc2nc(O)c(cc2c1)", "C1=NC(=O)C(S1)", "c1cc(c(cc1)N(=O)=O)", "C(C[N+](C)(C)C)"),
    ]
    return "C" + "".join(rng.choices(pieces, k=rng.randint(2, 5))) + rng.choice("CNO")


def walk(text, rng, steps):
    """The forms along some random moves, each in a random order of its atoms."""
    mol, forms = kekulized(text), []
    while len(forms) < steps and (paths := moves(mol)):
        mol = moved(mol, rng.choice(paths))
        forms += Chem.MolToRandomSmilesVect(mol, 1, rng.randrange(1, 2**31))
    return forms


def test_every_form_that_moves_reach_has_the_same_key():
    rng = random.Random(1)
    texts = [random_molecule(rng) for _ in range(100)]
    walks = [[text, *walk(text, rng, 6)] for text in texts]
    keys = iter(gi.keys([form for forms in walks for form in forms], "prototropy"))
    assert sum(map(len, walks)) > 3 * len(texts)
    assert [forms for forms in walks if len({next(keys) for _ in forms}) > 1] == []


@pytest.mark.parametrize("residue", ["N[C@@H](CO)C(=O)", "NC(CO)C(=O)", "NCC(=O)"])
def test_a_long_peptide_equals_its_imidic_acids(residue):
    imidic = "N" + (residue[1:].replace("(=O)", "(O)") + "=N") * 100
    assert key(residue * 100 + "N", "prototropy") == key(imidic, "prototropy")


def test_a_polyphenol_equals_its_keto_form():
    phenols, ketones = "c1c(O)cc(O)c(c1O)" * 40, "C1C(=O)CC(=O)C(C1=O)" * 40
    assert key(f"C{phenols}C", "prototropy") == key(f"C{ketones}C", "prototropy")


@pytest.mark.parametrize(("name", "least", "most"), [("same", 0.95, 1), ("different", 0, 0.02)])
def test_share_of_tautobase_pairs_joined(data, name, least, most):
    keys = list(gi.keys((data / f"tautomers/{name}.tsv").read_text().split(), "prototropy"))
    assert None not in keys
    joined = [one == other for one, other in zip(keys[::2], keys[1::2], strict=True)]
    assert least <= sum(joined) / len(joined) <= most


def test_charges_leave_neutral_molecules_as_they_are(data):
    texts = [text for text in smiles_in(data / "molecules/tox21.csv.gz") if _is_neutral(text)]
    assert list(gi.keys(texts, "charges")) == list(gi.keys(texts))


def _is_neutral(text):
    return "[" not in re.sub(r"\[N\+\]\(=O\)\[O-\]|\[(nH|C@+H?)\]", "", text)


def test_public_salts_keep_their_keys_in_any_spelling(data):
    rng, words = random.Random(1), "parent,prototropy"
    salts = [text for text in smiles_in(data / "molecules/tox21.csv.gz") if "+" in text][:500]
    pairs = [(text, other) for text in salts for other in respellings(text, rng, 1)]
    ones, others = zip(*pairs, strict=True)
    assert list(gi.keys(ones, words)) == list(gi.keys(others, words))
