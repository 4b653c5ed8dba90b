"""What makes two reactions the same: roles, atom maps and the ignore words."""

import csv
import gzip
import random
from itertools import combinations

import networkx as nx
import pytest
from molecule_samples import assert_groups, checked_key, respellings
from rdkit import Chem
from rdkit.Chem import rdChemReactions
from small_graphs import cases

import graphindex as gi
from graphindex import Graph
from graphindex.kinds import REACTION

COMPONENTS = [
    *("CCO", "CC(=O)O", "CC(=O)[O-]", "O", "[H+]", "[Na+]", "Cl[Pd]Cl", "[NaH]", "[2H]O[2H]"),
    *("C[C@H](N)C(=O)O", "C[C@@H](N)C(=O)O", "C/C=C/C", "C/C=C\\C", "c1cnc[nH]1", "Oc1ccccn1"),
    *("c1c[nH+]c[nH]1", "CC(=O)CC(C)=O", "C[C@H]1CC[C@@H](O)CC1", "*CC(*)C", "C[Mg]Br", "*OC"),
]
WORDS = ["", "parent", *(word.name for word in REACTION.words)]


@pytest.mark.parametrize("case", cases("metals-polymers-reactions"), ids=lambda case: case["name"])
def test_cases(case):
    assert_groups(case["groups"], case["ignore"])


@pytest.mark.parametrize(
    ("ignore", "groups"),
    [
        ("", [["C.O>>N", "(C.O)>>N", "C~O>>N", "O.C>>N |f:0.1,w:0,1|"], ["C.O.O>>N"], ["C>O>N"]]),
        ("", [["N->[Pt]>>N", "[Pt]<-N>>N"], ["N.[Pt]>>N"]]),
        # On a * of a reaction, a number is an atom map and no R-group number.
        ("", [["*C>>*O", "[*:1]C>>[*:1]O"], ["[1*]C>>[1*]O", "*C>>*O |$_R1;;_R1;$|"]]),
        ("", [["*.C>>N |$hv;;$|"], ["*.C>>N |$e;;$|"], ["*.C>>N"]]),
        (
            "",
            [
                ["CCC=O>>C[C@H](N)O |&1:5|", "CCC=O>>C[C@@H](N)O |&2:5|"],
                ["CCC=O>>C[C@H](N)O |o1:5|"],
                ["CCC=O>>C[C@H](N)O", "CCC=O>>C[C@H](N)O |a:5|"],
                ["CCC=O>>CC(N)O"],
            ],
        ),
        # A racemate on each side, whether or not the writer gave both one group.
        ("", [["C[C@H](N)O>>C[C@H](F)O |&1:1,5|", "C[C@H](N)O>>C[C@@H](F)O |&1:1,&2:5|"]]),
        ("stereo", [["C/C=C/C>>C[C@H](O)CC", "CC=CC>>CC(O)CC"]]),
        ("isotopes", [["[2H]O[2H].C=C>>CCO", "O.C=C>>CCO"]]),
        ("prototropy", [["Oc1ccccn1>>CC=O", "O=c1cccc[nH]1>>C=CO"]]),
        ("charges", [["CC=O.O>>CC(=O)[O-].[H+]", "CC=O.[OH-]>>CC(=O)O"], ["CC=O>>CC(=O)O"]]),
        ("counterions", [["CCO.CC(=O)O>>CCOC(C)=O"], ["CC(=O)O>>CCOC(C)=O"], ["CCO>>CCOC(C)=O"]]),
        ("metals", [["C[Mg]Br.C=O>>CCO", "[CH3-].[Mg+2].[Br-].C=O>>CCO"], ["C=O>C[Mg]Br>CCO"]]),
        ("metals,charges", [["CO>[H-].[Na+]>CO", "CO>[NaH]>C[O-]"], ["CO>[Na+]>CO"]]),
        ("metals", [["[Fe+2]>>[Fe+3]"], ["[Fe+3]>>[Fe+2]"]]),
        ("frame", [["C1CO1>>*CCO*", "C1CO1>>*COCCOC*"], ["C1CO1>>*CO*"]]),
        ("direction", [["C>O>N", "N>O>C"], ["O>C>N"], ["C>>N"]]),
        ("stoichiometry", [["C.C.O>N.N>C", "C.O.O>N>C.C"], ["C.O>N>"]]),
        ("agents", [[">O>"], [">N>"]]),
    ],
)
def test_rules(ignore, groups):
    assert_groups(groups, ignore)


def test_a_reaction_equals_no_molecule_or_graph_under_any_word():
    for word in WORDS:
        others = {checked_key("CC", word), gi.key(Graph.from_edges([(0, 1)]), word)}
        assert others.isdisjoint(checked_key(text, word) for text in ("CC>>", ">CC>", ">>CC"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[C;H2:1]=[O:2]>>[C:1][O:2]", "template, with query atoms"),
        ("[C,N:1]O>>[C,N:1]", "template"),
        ("C-,=C>>CC", "template"),
        ("[#6:1]-[#8:2]>>[#6:1]=[#8:2]", "template"),  # without hydrogens, both sides are equal
        ("CO>>[13#6]=O", "template"),
        ("C1~CC1>>CCC", "template"),
        ("CC(~O)C>>CCC", "template"),
        (">>", "no atoms"),
        ("C>C", "reactants>agents>products"),
        ("C>>C>>C", "reactants>agents>products"),
        ("C1CC>>CC1", "ring numbers"),
        ("[>Na]>>C", "not valid"),
        ("C(C>>C)C", "brackets"),
        ("C>FC(F)(F)(F)F>C", "in the agents, atom 1"),
        ("C>>c1cccc1", "in the products, .* kekulized"),
    ],
)
def test_what_is_rejected(text, cause):
    with pytest.raises(gi.InputError, match=cause):
        Graph.from_reaction(text)
    assert gi.keys([text, "C>>N"]) == [None, gi.key("C>>N")]


def test_each_constructor_takes_its_own_kind():
    reaction = Graph.from_reaction("CO>[Pd]>C=O")
    assert reaction.is_reaction and not reaction.is_molecule
    assert [atom.role for atom in reaction.vertex_labels.values()] == [0, 0, 1, 2, 2]
    with pytest.raises(gi.InputError, match="is a reaction"):
        Graph.from_smiles("CO>>C=O")
    for molecule in "CO", Chem.MolFromSmiles("CO"):
        with pytest.raises(gi.InputError, match="reaction"):
            Graph.from_reaction(molecule)
    with pytest.raises(gi.InputError, match="template"):
        Graph.from_reaction(rdChemReactions.ReactionFromSmarts("[C:1]O>>[C:1]=O"))


@pytest.mark.parametrize("atom_maps", [False, True])
def test_every_notation_gives_one_key(atom_maps):
    text = "[CH3:1][C@H:2](Br)C[CH3:3].[Na+].[OH-:4]>O>[CH3:1]/[CH:2]=C/[CH3:3].[OH2:4].c1ccncc1"
    reaction = rdChemReactions.ReactionFromSmarts(text, useSmiles=True)
    from_smiles = rdChemReactions.ChemicalReaction(reaction)
    rdChemReactions.Compute2DCoordsForReaction(reaction)  # or RDKit's V3000 has no stereo
    writers = rdChemReactions.ReactionToRxnBlock, rdChemReactions.ReactionToV3KRxnBlock
    blocks = [write(reaction, separateAgents=True) for write in writers]
    values = [from_smiles, *blocks, *map(rdChemReactions.ReactionFromRxnBlock, blocks)]
    values += [block.replace("\n", "\r\n") for block in blocks]
    assert {checked_key(value, atom_maps=atom_maps) for value in values} == {
        checked_key(text, (), atom_maps)
    }
    graphs = [Graph.from_reaction(value, atom_maps) for value in values]
    assert (
        set(gi.keys(graphs))
        == {checked_key(text, (), atom_maps)}
        != {checked_key(text, (), not atom_maps)}
    )


@pytest.mark.parametrize("v3000", [False, True])
@pytest.mark.parametrize(
    "text",
    [
        "[Na].O>>[Na+].[OH-].[H][H]",
        "CC(C)(C)[O].[13CH4]>>CC(C)(C)O.[13CH3]",
        "[CH2].C/C=C/C>>C[C@@H]1C[C@H]1C",
        "c1cc[nH]c1.[1*]I>>[1*]n1cccc1",
    ],
)
def test_a_reaction_that_rdkit_read_from_an_rxn_file(text, v3000):
    """RDKit makes a query of each of its atoms."""
    written = rdChemReactions.ReactionFromSmarts(text, useSmiles=True)
    for mol in [*written.GetReactants(), *written.GetProducts()]:
        Chem.SanitizeMol(mol)
        Chem.Kekulize(mol, clearAromaticFlags=True)
    rdChemReactions.Compute2DCoordsForReaction(written)
    block = rdChemReactions.ReactionToRxnBlock(written, forceV3000=v3000)
    read = [rdChemReactions.ReactionFromRxnBlock(block, sanitize) for sanitize in (False, True)]
    assert gi.keys([block, *read]) == [gi.key(text)] * 3


def test_a_list_of_atoms_in_an_rxn_file_is_a_query_also_after_rdkit():
    written = rdChemReactions.ReactionFromSmarts("CI>>CO", useSmiles=True)
    block = rdChemReactions.ReactionToV3KRxnBlock(written).replace("2 I ", "2 [Br,I] ")
    for value in block, rdChemReactions.ReactionFromRxnBlock(block):
        with pytest.raises(gi.InputError, match="template"):
            gi.key(value)


def random_roles(rng):
    return [rng.choices(COMPONENTS, k=rng.randrange(least, 4)) for least in (1, 0, 1)]


def spelled(roles, rng):
    def role(components):
        texts = [respellings(text, rng, 1)[0] for text in components]
        return rng.choice(".~").join(rng.sample(texts, len(texts)))

    return ">".join(map(role, roles))


@pytest.mark.parametrize("ignore", [*WORDS, "metals,charges,stoichiometry,direction,frame"])
def test_a_key_survives_reordering_and_respelling(ignore):
    rng = random.Random(ignore)
    reactions = [random_roles(rng) for _ in range(40)]
    first, second = ([spelled(roles, rng) for roles in reactions] for _ in range(2))
    assert gi.keys(first, ignore) == [gi.key(text, ignore) for text in second]


@pytest.mark.parametrize(
    ("ignore", "answer"),
    [
        ("", lambda *roles: tuple(map(tuple, roles))),
        ("agents", lambda left, _, right: (tuple(left), tuple(right))),
        ("stoichiometry", lambda *roles: tuple(map(frozenset, roles))),
        ("direction", lambda *roles: frozenset(str(way) for way in (roles, roles[::-1]))),
    ],
)
def test_reactions_are_equal_exactly_when_their_lists_of_components_are(ignore, answer):
    rng = random.Random(1)
    few = "CO", "C[C@H](N)O", "C[C@@H](N)O"
    reactions = [
        [sorted(rng.choices(few, k=rng.randint(n, 2))) for n in (1, 0, 1)] for _ in "." * 400
    ]
    keys = gi.keys([spelled(roles, rng) for roles in reactions], ignore)
    answers = [answer(*roles) for roles in reactions]
    assert len(set(keys)) == len(set(answers)) == len(set(zip(keys, answers, strict=True))) < 350


def randomly_mapped(text, rng, count):
    """A reaction SMILES with some carbons mapped, and the graph that stands for it."""
    graph, sides = nx.Graph(), []
    numbers = rng.sample(range(1, 99), count)
    for side, mol in enumerate(map(Chem.MolFromSmiles, text.split(">>"))):
        for atom in mol.GetAtoms():
            graph.add_node(
                (side, atom.GetIdx()), kind=(side, atom.GetSymbol(), atom.GetTotalNumHs())
            )
        for bond in mol.GetBonds():
            graph.add_edge((side, bond.GetBeginAtomIdx()), (side, bond.GetEndAtomIdx()))
        carbons = [atom for atom in mol.GetAtoms() if atom.GetSymbol() == "C"]
        for number, atom in zip(numbers, rng.sample(carbons, count), strict=True):
            atom.SetAtomMapNum(number)
            graph.add_node(number, kind="map")
            graph.add_edge(number, (side, atom.GetIdx()))
        sides.append(Chem.MolToRandomSmilesVect(mol, 1, rng.randrange(1, 2**31))[0])
    return ">>".join(sides), graph


@pytest.mark.parametrize(("text", "count"), [("C=CC=C.C=C>>C1=CCCCC1", 2), ("CC=O.CC=O>>CCCC", 4)])
def test_mappings_are_equal_exactly_when_vf2_says_so(text, count):
    rng = random.Random(2)
    texts, graphs = zip(*(randomly_mapped(text, rng, count) for _ in range(35)), strict=True)
    keys = [checked_key(one, atom_maps=True) for one in texts]
    assert 1 < len(set(keys)) < len(keys) and set(gi.keys(texts)) == {checked_key(text)}
    for a, b in combinations(range(len(keys)), 2):
        is_same = nx.vf2pp_is_isomorphic(graphs[a], graphs[b], "kind")
        assert (keys[a] == keys[b]) == is_same


def test_rules_of_atom_maps():
    groups = [
        ["CO>>C=O", "[CH3:1]O>>[CH2:2]=O", "[CH3:1][OH:1]>>C=O"],  # no number is in two roles
        ["[CH3:1]O>>[CH2:1]=O", "O[CH3:7]>>O=[CH2:7]"],
        ["[H:1]OC>>[H:1]C=O", "CO[H:3]>>O=C[H:3]"],
        ["[H:1]CO>>[H:1]C=O"],
        # Links part the two methyl groups, but make no stereocentre.
        ["[CH3:1][C@H](C)O>>[CH4:1]", "[CH3:1][C@@H](C)O>>[CH4:1]", "[CH3:1]C(C)O>>[CH4:1]"],
    ]
    assert_groups(groups, atom_maps=True)


@pytest.mark.parametrize(
    ("ignore", "groups"),
    [
        (
            "",
            [
                [f"{one}.C=C>>[H:1]CC" for one in ("[H:1][H]", "[H][H:1]", "[HH:1]", "[H:2][H:1]")],
                ["[H][H].C=C>>CC"],
            ],
        ),
        # A mapped hydrogen makes no stereocentre, no double bond's geometry and no racemate.
        ("", [[f"[H:1]CC{centre}(CC)O>>[H:1]O" for centre in ("[C@H]", "[C@@H]", "C")]]),
        ("", [[f"[H:1]CC{bond}C>>[H:1]O" for bond in ("/C(CC)=C/", "/C(CC)=C\\", "C(CC)=C")]]),
        ("", [[f"[H:1]O[C@H](C)[C@H](C)O>>[H:1]O{group}" for group in ("", " |&1:2,4|")]]),
        ("", [[f"[H:1]{centre}(C)(N)O>>[H:1]O"] for centre in ("[C@]", "[C@@]", "C")]),
        ("agents", [["[H:1]OC>[H:1]Cl>C=O", "OC>>C=O"]]),
        ("stoichiometry", [["[H:1]O.O>>[H:1]Cl", "[H:1]O>>[H:1]Cl"], ["O>>Cl"]]),
        ("charges", [["[H+:1].[NH2:2]C>>[H:1][NH2+:2]C", "[NH2:2]C>>[NH2:2]C"]]),
        ("prototropy", [["[H:1]OC=C>>[H:1]Cl", "[H:1]CC=O>>[H:1]Cl"]]),
        ("isotopes", [["[H:1][H:2]>>[H+:1].[H-:2]", "[H:2][2H:1]>>[2H+:1].[H-:2]"]]),
    ],
)
def test_mapped_hydrogens(ignore, groups):
    assert_groups(groups, ignore, atom_maps=True)


def test_too_many_atoms_of_one_number_cost_only_their_own_reaction():
    texts = [".".join(["[CH4:7]"] * count) + ">>[CH4:7]" for count in (99, 100)]
    assert gi.keys(texts, atom_maps=True) == [gi.key(texts[0], atom_maps=True), None]
    with pytest.raises(gi.InputError, match="more than 100 atoms have the map number 7"):
        gi.key(texts[1], atom_maps=True)


@pytest.mark.parametrize("ignore", WORDS)
def test_a_mapped_key_survives_respelling_under_each_word(ignore):
    rng = random.Random(ignore)
    for _ in range(6):
        text, _ = randomly_mapped("c1c[nH+]c[nH]1.CC(=O)[O-].C[Mg]Br>>*CC(*)C.CC=O.CC=O", rng, 3)
        roles = [side.split(".") if side else [] for side in text.split(">")]
        assert checked_key(spelled(roles, rng), ignore, True) == checked_key(text, ignore, True)


@pytest.mark.parametrize(
    ("other", "roles", "ignore"),
    [
        ("C=CC>[Pd]>CCC", (), ()),
        ("CC=C>[Pt]>CCC", ("agents",), ("agents",)),
        ("CC#C>[Pd]>CCC", ("reactants",), None),
        ("CC=C>[Pd]>CCC.CCC", ("products",), ("stoichiometry",)),
        ("CCC>[Pd]>CC=C", ("reactants", "products"), ("direction",)),
        (Graph.from_reaction("[CH3:1]C=C>[Pd]>[CH3:1]CC", True), ("atom maps",), None),
        ("CC=C.[Pd].CCC", (), None),
    ],
)
def test_compare_names_the_roles(other, roles, ignore):
    found = gi.compare("CC=C>[Pd]>CCC", other)
    assert (found.roles, found.ignore) == (roles, ignore)


def column(data, name, heading):
    with gzip.open(data / "reactions" / name, "rt") as rows:
        return [row[heading] for row in csv.DictReader(rows)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "rows", "reactions"),
    [("uspto-50k", 50_016, 49_702), ("uspto-mapped", 5_007, 5_005), ("golden", 1_758, 1_758)],
)
def test_public_tables_need_no_flags(data, tmp_path, name, rows, reactions):
    report = gi.dedup(data / f"reactions/{name}.csv.gz", tmp_path / "unique.csv", jobs=1)
    assert (report.records, report.new, report.rejected) == (rows, reactions, 0)


@pytest.mark.slow
def test_uspto_leaks_from_its_training_set(data):
    keys, parts = (column(data, "uspto-50k.csv.gz", heading) for heading in ("rxn", "split"))
    rows = list(zip(gi.keys(keys), parts, strict=True))
    train = {key for key, part in rows if part == "train"}
    assert sum(part == "test" and key in train for key, part in rows) == 49


@pytest.mark.slow
def test_renumbered_uspto(data):
    heading = "reactants>reagents>production"
    first, second = (column(data, f"uspto-{n}.csv.gz", heading) for n in ("mapped", "renumbered"))
    assert gi.keys(first) == gi.keys(second)
    mapped = (gi.keys(texts, "stereo", atom_maps=True) for texts in (first, second))
    assert sum(a == b for a, b in zip(*mapped, strict=True)) == 5_001


@pytest.mark.slow
def test_scores_of_four_mappers(data):
    scores = {"rxn_mapper": 1_498, "graphormer": 1_560, "local_mapper": 1_548, "rdt": 1_419}
    truth, *mappers = (
        gi.keys(column(data, "golden.csv.gz", heading), "stereo", atom_maps=True)
        for heading in ["ground_truth", *scores]
    )
    assert None not in truth
    assert [sum(map(str.__eq__, truth, keys)) for keys in mappers] == [*scores.values()]


@pytest.mark.slow
def test_rhea_as_plain_smiles(data):
    """The published counts are of RDKit's plain SMILES, which has no groups or R labels."""
    with gzip.open(data / "reactions/rhea.smiles.gz", "rt") as lines:
        texts = [line.split()[0] for line in lines]
    for ignore, count in {"": 10_739, "direction": 5_492, "stoichiometry": 10_737}.items():
        keys = gi.keys(texts, ignore)
        assert (keys.count(None), len(set(keys) - {None})) == (102, count)
