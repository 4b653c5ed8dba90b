"""The rules of identity, on known cases and published counts."""

import gzip
import itertools
import json
import random
from pathlib import Path

import numpy as np
import pytest
from molecule_samples import as_written, key, smiles_in
from rdkit import Chem

from graphindex import chem
from graphindex.canon import scheme_named
from graphindex.chem.read.notations import read_with_rdkit
from graphindex.errors import InputError
from graphindex.graph import Origin
from graphindex.model.packs import Pack

FOLDER = Path(__file__).parents[1] / "cases"
CASES = json.loads((FOLDER / "molecules.json").read_text())
EXTENDED = json.loads((FOLDER / "molecules-extended-stereo.json").read_text())


def assert_classes(groups):
    """Each group of keys is one molecule, and no two groups are the same."""
    classes = [set(group) for group in groups]
    assert [len(each) for each in classes] == [1] * len(groups)
    assert len(set().union(*classes)) == len(groups)


def keys_of(texts):
    """In bulk, with None for a rejected text."""
    packed = chem.pack_smiles([text.encode() for text in texts])
    keys = scheme_named().rows(Pack([""] * len(packed), packed)).keys
    for index in np.flatnonzero(packed.present == 0):
        try:
            keys[index] = key(texts[index])
        except InputError:
            keys[index] = None
    return keys


@pytest.mark.parametrize("case", CASES + EXTENDED, ids=lambda case: case["name"])
def test_case_by_both_readers(case):
    assert_classes(
        [
            [*map(key, group), *(key(read_with_rdkit(Origin("smiles", text))) for text in group)]
            for group in case["groups"]
        ]
    )


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_case_under_renumbering(case):
    rng = random.Random(case["name"])
    for text in itertools.chain.from_iterable(case["groups"]):
        mol, expected = as_written(text), key(text)
        for _ in range(2):
            order = rng.sample(range(mol.GetNumAtoms()), mol.GetNumAtoms())
            assert key(chem.from_rdkit(Chem.RenumberAtoms(mol, order))) == expected


# Groups are separated by " / ", and spellings of one molecule by two spaces.
@pytest.mark.parametrize(
    "groups",
    [
        # hydrogens and charge
        "C  [H]C([H])([H])[H] / [2H]C / [CH3] / [CH3+]  [H+][CH2]",
        "[Na+].[Cl-] / [Na]Cl / [Na].[Cl]",
        "NCC(=O)O / [NH3+]CC(=O)[O-]",
        "[Fe][H-][Fe] / [FeH-][Fe]",
        "N->[Pt]  [NH3+][Pt-]  [NH3][Pt] / N.[Pt]",
        # dummy atoms
        "[1*]C  [*:1]C  *C |$_R1;$|  *C |$R1;$| / *C  *C |$star_e;$| / [2*]C",
        "*[CH2] / *=C",
        # double bonds
        "C1=CCCCCC1  C1=C/CCCCC/1  C1=C/CCCCC\\1",
        "C1=CCCCCCC1 / C1=C\\CCCCCC/1  C1=CCCCCCC1 |c:0| / C1=C/CCCCCC/1  C1=CCCCCCC1 |t:0|",
        "CC=P(C)(F)Cl  C/C=P(/C)(F)Cl  C/C=P(\\C)(F)Cl",
        "CC=CC  C/C=CC  C/C=C/C |ctu:1| / C/C=C/C",
        "CC=N  [H]N=CC / [H]/N=C/C / [H]/N=C\\C",
        "C/C=[N+](/C)[O-]  C/C=N(/C)=O / C/C=[N+](\\C)[O-]",
        # three-coordinate centres
        "CN(F)Cl  C[N@](F)Cl",
        "C[C-](F)Cl  C[C@-](F)Cl",
        "CN1CC1(F)F / C[N@]1CC1(F)F / C[N@@]1CC1(F)F",
        "CPCC / C[P@H]CC / C[P@@H]CC",
        "C[As](F)Cl / C[As@](F)Cl / C[As@@](F)Cl",
        # allenes, by the example of the OpenSMILES specification and its respellings
        "NC(Br)=[C@]=C(O)C  NC(Br)=[C@AL1]=C(O)C  BrC(N)=[C@@]=C(O)C  C(N)(Br)=[C@]=C(O)C"
        "  [C@](=C(N)Br)=C(O)C  NC1=[C@]=C(O)C.Br1  C1(Br)=[C@]=C(O)C.N1  C21=[C@]=C(O)C.Br1.N2"
        " / NC(Br)=[C@@]=C(O)C  NC(Br)=[C@AL2]=C(O)C / NC(Br)=C=C(O)C",
        "CC=[C@]=CC  CC([H])=[C@]=C([H])C  C(C)=[C@@]=CC / CC=[C@@]=CC",
        "CC(C)=[C@]=CC  CC(C)=C=CC",
        "CC=C=[C@]=C=CC / CC=C=[C@@]=C=CC / CC=C=C=C=CC",
        "CC=[C@]=CC |&1:2|  CC=[C@@]=CC |&1:2| / CC=[C@]=CC / CC=[C@]=CC |o1:2|",
        # groups
        "C[C@H](O)[C@H](C)F |&1:1,3|  C[C@@H](O)[C@@H](C)F |&7:1,3| / C[C@H](O)[C@H](C)F |o1:1,3|"
        " / C[C@H](O)[C@H](C)F |&1:1,&2:3| / C[C@H](O)[C@H](C)F  C[C@H](O)[C@H](C)F |a:1,3|",
    ],
)
def test_rule(groups):
    assert_classes([map(key, group.split("  ")) for group in groups.split(" / ")])


def perfect_matchings(atoms, bonds):
    if not atoms:
        yield set()
    for bond in (bond for bond in bonds if atoms and min(atoms) in bond and bond <= atoms):
        yield from ({bond, *rest} for rest in perfect_matchings(atoms - bond, bonds))


def test_double_bond_counts_exactly_if_every_kekule_form_has_it():
    """Random graphs whose edges are stretched to five bonds: odd cycles, but no small rings."""
    rng = random.Random(2)
    outcomes = []
    for _ in range(150):
        size = rng.choice([6, 8, 10])
        edges = {frozenset((atom, atom + 1)) for atom in range(0, size, 2)}
        doubles = set(edges)
        for _ in range(size + 2):
            edge = frozenset(rng.sample(range(size), 2))
            if all(sum(atom in other for other in edges) < 3 for atom in edge):
                edges.add(edge)
        mol = Chem.RWMol(Chem.MolFromSmiles(".".join("C" * size)))
        middles = {}
        for edge in sorted(edges, key=sorted):
            path = [min(edge), *(mol.AddAtom(Chem.Atom(6)) for _ in range(4)), max(edge)]
            for step, pair in enumerate(itertools.pairwise(path)):
                mol.AddBond(*pair, Chem.BondType.values[1 + (step + (edge in doubles)) % 2])
            step = 2 if edge in doubles else 1
            bond = mol.GetBondBetweenAtoms(*path[step : step + 2])
            bond.SetStereoAtoms(path[step - 1], path[step + 2])
            bond.SetStereo(Chem.BondStereo.STEREOCIS)
            middles[edge] = path[step]
        forms = list(perfect_matchings(frozenset(range(size)), edges))
        fixed = {middles[e] for e in edges if all((e in form) == (e in doubles) for form in forms)}
        assert set(chem.from_rdkit(mol).marks[:, 2].tolist()) == fixed
        outcomes.append(len(forms) > 1)
    assert 30 < sum(outcomes) < 140


@pytest.mark.parametrize(
    ("pattern", "markings", "isomers"),
    [
        ("F[Co@OH{}](F)(Cl)(Cl)(Br)Br", 30, 6),
        ("F[Co@OH{}](Cl)(Br)(I)(O)S", 30, 30),
        ("F[Co@OH{}](F)(F)(Cl)(Cl)Cl", 30, 2),
        ("F[As@TB{}](Cl)(Br)(I)O", 20, 20),
        ("F[Pt@SP{}](Cl)(Br)I", 3, 3),
        ("F[Pt@SP{}H](Cl)Br", 3, 3),
        ("F[Co@OH{}](Cl)(Br)(I)O", 30, 30),
    ],
)
def test_isomers_of_a_complex_in_any_spelling(pattern, markings, isomers):
    keys = set()
    for number in range(1, markings + 1):
        text = pattern.format(number)
        respelled = Chem.MolToRandomSmilesVect(Chem.MolFromSmiles(text), 3, number)
        assert set(map(key, respelled)) == {key(text)}
        keys.add(key(text))
    assert len(keys) == isomers


@pytest.mark.parametrize(
    ("name", "rows", "rejected", "entries"),
    [
        ("nci_first_5K.smi.gz", 4_999, 8, 4_892),
        ("BBBP.csv.gz", 2_050, 11, 1_975),
        ("tox21.csv.gz", 7_831, 8, 7_822),
        ("HIV.csv.gz", 41_127, 7, 41_120),
        ("chembl_20_chiral.smi.gz", 10_000, 0, 10_000),
        ("znp.50k.smi.gz", 50_000, 1, 44_284),
    ],
)
def test_counts_of_public_files(data, name, rows, rejected, entries):
    keys = keys_of(smiles_in(data / "molecules" / name))
    assert (len(keys), keys.count(None), len(set(keys) - {None})) == (rows, rejected, entries)


def test_three_writers_spell_the_same_ring_systems(data):
    keys_by_id = {}
    for path in (data / "smilesreading").glob("*.gz"):
        lines = [line.split() for line in gzip.decompress(path.read_bytes()).decode().splitlines()]
        lines = [line for line in lines if len(line) == 2]
        for (_, name), found in zip(lines, keys_of([line[0] for line in lines]), strict=True):
            keys_by_id.setdefault(name, set()).update([found] if found else [])
    assert len(keys_by_id) == 47_464
    assert [name for name, keys in keys_by_id.items() if len(keys) > 1] == []
    assert sum(map(bool, keys_by_id.values())) > 47_000


@pytest.mark.parametrize("name", ["tetrahedral.smi", "cistrans.smi"])
def test_stereo_spellings_fall_into_their_classes(data, name):
    classes = {}
    for line in (data / "smilesreading" / name).read_text().splitlines():
        text, label = line.split()
        classes.setdefault(label, []).append(key(text))
    assert_classes(list(classes.values()))
