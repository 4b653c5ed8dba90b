"""The words ``metals`` and ``frame``. Their shared cases run in ``test_reactions.py``."""

import random
from itertools import combinations
from math import lcm

import pytest
from molecule_samples import assert_groups, checked_key, respellings
from rdkit import Chem

import graphindex as gi

# Each is entered at its first atom, and left at the last one outside a branch.
BLOCKS = [
    *("C", "[C@H](C)", "[C@@H](C)", "C(C)", "O", "C(=O)", "c1ccc(cc1)", "c1cccc(c1)", "c1ccc(nc1)"),
    *(
        "c1cnc(cc1)",
        "C/C=C/C",
        "C/C=C\\C",
        "[C@H]1CC[C@H](CC1)",
        "[C@H]1CC[C@@H](CC1)",
        "[N+](C)(C)",
    ),
]


@pytest.mark.parametrize(
    ("ignore", "groups"),
    [
        ("metals", [["N[Pt@SP1](N)(Cl)Cl", "N[Pt@SP2](N)(Cl)Cl"]]),  # cisplatin and transplatin
        ("metals", [["[Li+].[AlH4-]", "[LiH].[AlH3]"], ["[Li+].[AlH4-].[H-]"]]),
        ("metals", [["[2H][Na]", "[Na+].[2H-]"], ["[NaH]"]]),
        ("metals", [["[Fe+2].[Cu+]", "[Fe+].[Cu+2]"], ["[Fe+2].[Cu+2]"]]),
        ("metals", [["[Na]Cl", "[Na+].[Cl-]"], ["[Na].Cl"]]),
        ("metals", [["[O+]#[C-]->[Ni]", "O=C=[Ni]", "[Ni].[C-]#[O+]"]]),
        ("metals", [["C[C@H](N)C(=O)O[Na]", "C[C@H](N)C(=O)[O-].[Na+]"], ["CC(N)C(=O)O[Na]"]]),
        ("metals", [["[Li]/C=C/C", "[Li+].[H]/[C-]=C\\C"], ["[Li]/C=C\\C"]]),
        ("parent", [["[Li+].CCC[CH2-]", "CCCC"], ["[Li]CCCC"]]),
        ("metals,parent", [["CC(=O)O[Pd]OC(C)=O", "CC(=O)[O-].CC(=O)[O-].[Pd+2]"], ["CC(=O)O"]]),
        ("metals,parent", [["[NaH]", "[Na+].[H-]", "[Na].[H]"], ["[Na+]"]]),
        ("metals,charges", [["CC[AlH]CC", "CC[Al+]CC.[H-]"], ["CC[Al+]CC"]]),
        ("metals,parent", [["O1c2ccccc2O[Ti]1", "[O-]c1ccccc1[O-].[Ti+2]"]]),
        (
            "metals,parent",
            [
                ["[Na]Oc1ccc(O[Na])cc1", "[O-]c1ccc([O-])cc1.[Na+].[Na+]", "Oc1ccc(O)cc1"],
                ["O=C1C=CC(=O)C=C1", "O=C1C=CC(C=C1)=O->[Li]Cl"],
                ["C[n+]1ccc(cc1)C(=O)O", "C[n+]1ccc(cc1)C(=O)[O-].[Na+].[Cl-]"],
                ["C[n+]1cc(cc(c1)C(=O)O)C(=O)O", "C[n+]1cc(cc(c1)C(=O)[O-])C(=O)O[Na]"],
            ],
        ),
        ("frame", [["*CC=CC*", "*=CCCC=*", "*C=CCC*"], ["*C/C=C/C*", "*/C=C/CC*"], ["*C/C=C\\C*"]]),
        ("frame", [["*C[C@H](C)* |&1:2|", "*[C@@H](C)C* |&1:1|"], ["*CC(C)*"]]),
        # A group on a polymer that is its own mirror image says nothing, wherever the cut is.
        ("frame", [["*C[C@H](C)* |&1:2|", "*C[C@H](C)* |o1:2|", "*C[C@H](C)*"]]),
        (
            "frame",
            [
                ["*O[C@H](C)[C@H](C)O* |&1:2,4|", "*OO[C@H](C)[C@H](C)* |&1:3,5|"],
                ["*O[C@H](C)C(=O)* |&1:2|", "*O[C@@H](C)C(=O)O[C@@H](C)C(=O)* |&1:2,7|"],
                ["*O[C@H](C)C(=O)*"],
            ],
        ),
        (
            "frame",
            [
                ["*CC(*)C(=O)[O-].[Na+]", "*CC(C(=O)[O-])CC(*)C(=O)[O-].[Na+].[Na+]"],
                ["*CC(C(=O)[O-])CC(*)C(=O)[O-].[Na+]"],
            ],
        ),
        ("frame,parent", [["*CC(*)C(=O)O", "*CC(C(=O)O)CC(*)C(=O)[O-].[Na+]"]]),
        ("frame,stereo", [["*C[C@H](C)C[C@@H](C)*", "*CC(C)*"]]),
        ("frame,isotopes", [["*C[13CH2]*", "*C*"]]),
        ("frame,metals", [["*CC(*)C(=O)O[Na]", "*CC(C(=O)O[Na])CC(*)C(=O)[O-].[Na+]"]]),
        # The two ends of this unit are alike, so its exact graph has lost the mark already.
        ("frame", [["*C[C@H](C)C*", "*CCC(C)*"], ["*CC[C@H](C)*", "*C[C@H](C)CC[C@H](C)C*"]]),
    ],
)
def test_rules(ignore, groups):
    assert_groups(groups, ignore)


@pytest.mark.parametrize(
    ("ignore", "texts"),
    [
        (
            "metals",
            ["[NH4+].[Cl-]", "CB(C)C", "C[SiH3]", "C[GeH3]", "C[AsH2]", "C[SbH2]", "C[TeH]"],
        ),
        ("frame", ["CCO", "*CCO", "*CC(*)C*", "[1*]CCCC[2*]", "*C.*C", "C*CC*", "**", "*CC=*"]),
    ],
)
def test_other_molecules_keep_their_exact_keys(ignore, texts):
    assert [checked_key(text, ignore) for text in texts] == gi.keys(texts)


def unit(blocks, star="*"):
    return star + "".join(blocks) + star


def keeps_its_marks(blocks):
    """Whether no mark is silent merely because the unit is the same from both ends."""
    text = unit(blocks)
    return len(gi.canonize(text).graph.marks) == text.count("[C@") + text.count("/C=")


@pytest.mark.parametrize("ignore", ["frame", "frame,stereo", "frame,parent,prototropy"])
def test_a_key_survives_shifts_reversals_and_multiples(ignore):
    rng, pairs = random.Random(ignore), []
    for _ in range(100):
        blocks = rng.choices(BLOCKS, k=rng.randint(1, 6))
        cut = rng.randrange(len(blocks))
        other = (blocks[cut:] + blocks[:cut]) * rng.randint(1, 3)
        if keeps_its_marks(blocks) and keeps_its_marks(other):
            mol = Chem.MolFromSmiles(unit(other))
            backwards = Chem.MolToSmiles(mol, rootedAtAtom=mol.GetNumAtoms() - 1)
            pairs += [(unit(blocks), backwards), (unit(blocks), *respellings(unit(other), rng, 1))]
    first, second = zip(*pairs, strict=True)
    assert len(pairs) > 150 and gi.keys(first, ignore) == gi.keys(second, ignore)
    assert gi.keys(first[:20], ignore) == [gi.key(text, ignore) for text in second[:20]]


def ring_key(blocks):
    chain = Chem.MolFromSmiles(unit(blocks, "[*:1]"), sanitize=False)
    return gi.key(Chem.molzip(chain))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(9))
def test_polymers_are_equal_exactly_when_large_rings_of_them_are(seed):
    rng = random.Random(seed)
    alphabet = ["O", rng.choice(BLOCKS), *[BLOCKS[:3], BLOCKS[8:10], BLOCKS[10:14]][seed % 3]]
    units = [rng.choices(alphabet, k=rng.randint(1, 4)) for _ in range(30)]
    units = list(filter(keeps_its_marks, units))
    keys = gi.keys(map(unit, units), "frame")
    sizes = [Chem.MolFromSmiles(unit(blocks)).GetNumAtoms() - 2 for blocks in units]
    rings = {}
    for a, b in combinations(range(len(units)), 2):
        atoms = lcm(sizes[a], sizes[b]) * 4
        if atoms > 250:
            continue
        atoms *= 4 if atoms < 40 else 1
        for at in a, b:
            if (at, atoms) not in rings:
                rings[at, atoms] = ring_key(units[at] * (atoms // sizes[at]))
        assert (keys[a] == keys[b]) == (rings[a, atoms] == rings[b, atoms]), (units[a], units[b])
    assert 1 < len(set(keys)) < len(keys)


def test_metal_bonding_is_a_tier_before_the_loosest():
    with gi.Repository(":memory:") as repo:
        for name, text in {"butane": "CCCC", "bonded": "[Li]CCCC", "acid": "CC(=O)O"}.items():
            repo.add(text, name=name)
        hits = repo.closest_many(["[Li+].CCC[CH2-]", "CC(=O)O[Na]", "CCCC"])
        assert [(hit.records[0].name, hit.match) for hit in hits] == [
            ("bonded", "metal bonding"),
            ("acid", "salt form"),
            ("butane", "exact"),
        ]
        assert repo.closest("[Li+].CCC[CH2-]").ignore == hits[0].ignore == ("metals",)
        assert hits[0].mapping(hits[0].records[0]) == {0: 0, 1: 4, 2: 3, 3: 2, 4: 1}


def test_compare_names_the_words():
    assert gi.compare("Cl[Pd]Cl", "[Pd+2].[Cl-].[Cl-]").ignore == ("metals",)
    assert gi.compare("[NaH]", "[Na+].[H-]").mapping == {0: 0}
    assert gi.compare("*CCO*", "*COCCOC*").ignore == ("frame",)


@pytest.mark.parametrize(("ignore", "joined"), [("metals,stereo", 195), ("metals", 187)])
def test_redrawn_catalysts(data, ignore, joined):
    """Eight redrawings also state the geometry of a double bond that the patent left open."""
    pairs = [line.split("\t") for line in (data / "metals/same.tsv").read_text().splitlines()]
    first, second = (gi.keys(side, ignore) for side in zip(*pairs, strict=True))
    assert sum(a is not None and a == b for a, b in zip(first, second, strict=True)) == joined


@pytest.mark.parametrize("word", ["parent", "charges", "prototropy"])
def test_a_further_word_parts_no_redrawn_catalysts(data, word):
    pairs = [line.split("\t") for line in (data / "metals/same.tsv").read_text().splitlines()]

    def joined(ignore):
        first, second = (gi.keys(side, ignore) for side in zip(*pairs, strict=True))
        return {at for at, key in enumerate(first) if key and key == second[at]}

    assert joined("metals") <= joined(["metals", word])


@pytest.mark.parametrize(("ignore", "shared"), [("stereo", 57), ("stereo,frame", 86)])
def test_two_tables_of_polymers(data, ignore, shared):
    files = [data / "polymers/PI1070.smi", data / "polymers/o2.csv"]
    assert gi.overlap(files, ignore=ignore, jobs=1)[0].entries == shared
