"""What each word of ``--ignore`` joins, and what it keeps apart."""

import random

import pytest
from molecule_samples import key, respellings

from graphindex import chem
from graphindex.canon import decode_certificate, scheme_named
from graphindex.chem.loosen.salts import SALTS

JOINED = [
    ("stereo", "C[C@H](N)/C=C/C", "CC(N)C=CC"),
    ("stereo", "CC=[C@]=CC |&1:2|", "CC=C=CC"),
    ("isotopes", "[13CH3]O[2H]", "CO"),
    ("isotopes", "[2H][3H]", "[H][H]"),
    ("isotopes", "[2H][C@](C)(N)O", "[C@H](C)(N)O"),
    ("isotopes", "[2H][C@H](C)O", "CCO"),
    ("isotopes", "[2H]/C(C)=C/C", "C(/C)=C/C"),
    ("tautomers", "O=c1cccc[nH]1", "Oc1ccccn1"),
    ("tautomers", "NCC(=O)O", "[NH3+]CC(=O)[O-]"),
    ("tautomers", "Cc1cnc[nH]1", "Cc1c[nH]cn1"),
    ("tautomers", "C/C=N/O", "C/C=N\\O"),
    ("salts", "CC(=O)Oc1ccccc1C(=O)[O-].[Na+]", "CC(=O)Oc1ccccc1C(=O)O"),
    ("salts", "CCN.Cl.O", "CC[NH3+].[Br-]"),
    ("salts", "CCCC(=O)[O-].CCCC(=O)[O-].[Ca+2]", "CCCC(=O)O"),
    ("salts", "CCN.OC(=O)[C@H](O)[C@@H](O)C(=O)[O-]", "CCN"),
    ("salts", "CC(=O)[O-].[Na+]", "CC(=O)O"),
    ("salts", "C[N@H+](CC)CCC.[Cl-]", "CN(CC)CCC"),
    ("salts", "C[N@H+](C1)C1(F)F", "C[N@](C1)C1(F)F"),
    ("salts", "C[C@H](N)CC.C[C@H](N)CC", "C[C@H](N)CC"),
    ("salts", "C[C@H](N)CC.C[C@H](N)CC.OS(O)(=O)=O |&1:1,6|", "C[C@H](N)CC |&1:1|"),
    ("salts", "C[C@H](N)CC.C[C@H](N)CC.C[C@@H](N)CC |o1:1,6,o2:11|", "C[C@H](N)CC |o1:1|"),
    ("salts,isotopes", "CCN.[2H]O[2H]", "CCN"),
]
APART = [
    ("stereo", "[13CH4]", "C"),
    ("isotopes", "[1*]C", "[2*]C"),
    ("isotopes", "[2H][C@](C)(N)O", "[2H][C@@](C)(N)O"),
    ("tautomers", "CC(C)=O", "CC(O)=C"),
    ("tautomers", "C/C=C/C", "C/C=C\\C"),
    ("tautomers", "CC(=O)O", "CC(=O)[O-]"),
    ("tautomers", "CO.C=N", "C=O.CN"),
    ("salts", "CCO", "CC=O"),
    ("salts", "[Na+].[Cl-]", "[K+].[Cl-]"),
    ("salts", "CCN.c1ccccc1O", "CCN"),
    ("salts", "CCN.COC=O", "CCN"),  # an isomer of acetic acid
    ("salts", "C[C@H](N)CC.C[C@@H](N)CC", "C[C@H](N)CC"),
    ("salts", "C[C@H](N)CC.C[C@@H](N)CC |o1:1,6|", "C[C@H](N)CC |o1:1|"),
    (
        "salts",
        "C[C@H](N)CC.C[C@H](N)CC.C[C@H](O)F |o1:1,11,o2:6|",
        "C[C@H](N)CC.C[C@H](O)F |o1:1,6|",
    ),
    ("salts", "C[N@H+](C1)C1(F)F", "C[N@@](C1)C1(F)F"),
]


@pytest.mark.parametrize(("words", "one", "other"), JOINED)
def test_joined(words, one, other):
    assert key(one) != key(other)
    assert key(one, words) == key(other, words)


@pytest.mark.parametrize(("words", "one", "other"), APART)
def test_apart(words, one, other):
    assert key(one, words) != key(other, words)


@pytest.mark.parametrize(
    ("words", "text"), [row[:2] for row in JOINED + APART if "|" not in row[1]]
)
def test_same_from_a_stored_graph_and_from_any_spelling(words, text):
    stored = decode_certificate(scheme_named().form(chem.from_smiles(text)).certificate)
    others = [stored, *respellings(text, random.Random(1), 3)]
    assert {key(other, words) for other in others} == {key(text, words)}


def test_every_listed_salt_goes_and_the_ids_stay():
    graph = chem.from_smiles(".".join(["[H]c1ccncc1", *SALTS.values()]))
    assert scheme_named().form(graph, "salts").graph.vertices == [1, 2, 3, 4, 5, 6]
