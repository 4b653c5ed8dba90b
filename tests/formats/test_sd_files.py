"""How an SD file is cut into records, and a record into fields."""

import random

import pytest
from molecule_samples import key, molfile, rows
from rdkit import Chem

import graphindex as gi
from graphindex import chem
from graphindex.formats.molecules.sd_fields import field_text

METHANOL = "methanol" + molfile([("C", 0, 0, 0), ("O", 1, 0, 0)], [(1, 2, 1, 0)])
COUNTS = METHANOL.split("\n")[3]


@pytest.fixture
def read(tmp_path):
    def items(text, **options):
        (tmp_path / "some.sdf").write_text(text)
        return list(gi.read(tmp_path / "some.sdf", **options))

    return items


@pytest.mark.parametrize(
    ("data", "fields"),
    [
        ("> DT13 55\nx\n\n", {"DT13": "x"}),
        ("> 55 (MD-08974) <BOILING.POINT> DT12\nx\n\n", {"BOILING.POINT": "x"}),
        ("> <A> (x>y)\nx\n\n", {"A": "x"}),
        ("> (x<y) <A>\nx\n\n", {"A": "x"}),
        (">  <Inhibition >50 (uM)>  (1) \nx\n\n", {"Inhibition >50 (uM)": "x"}),
        ("> <dose (>5)>\nx\n\n", {"dose (>5)": "x"}),
        ("> 55\nx\n\n> 56\ny\n\n", {"field": "x", "field (2)": "y"}),
        ("> <A>\none\n \ntwo\n\n", {"A": "one\n \ntwo"}),
        ("> <A>\n \none\n \n\n> <B>\n \n\n", {"A": " \none\n ", "B": " "}),
        ("> <A>\none\n \n> DT2\ntwo\n \n", {"A": "one", "DT2": "two"}),
        ("> <A>\n>10\n> <B>\n\n", {"A": ">10", "B": ""}),
        ("\n\n> <A>\nx\n\n", {"A": "x"}),
        ("> <A>\n20240131 converted from V2000\n\n", {"A": "20240131 converted from V2000"}),
        ("> <A>\nx\n123456 V3000\n12.5 mg\n\n", {"A": "x\n123456 V3000\n12.5 mg"}),
        (f"> <A>\n{COUNTS}\n\n", {"A": COUNTS}),
        ("> <A>\nM  END\n\n", {"A": "M  END"}),
    ],
)
def test_fields(read, data, fields):
    items = read(f"{METHANOL}{data}$$$$\n" * 2)
    assert [(item.name, item.properties) for item in items] == [("methanol", fields)] * 2
    assert {key(item.graph) for item in items} == {key("CO")}


@pytest.mark.parametrize("between", ["", "$$$$\n"])
@pytest.mark.parametrize("line", [0, 1, 2])
@pytest.mark.parametrize("symbol", ["O ", "D "])  # RDKit reads the second
def test_a_header_line_is_no_counts_line(read, between, line, symbol):
    lines = METHANOL.replace("O ", symbol).split("\n")
    lines[line] = "20240131 converted from V2000"
    items = read(("\n".join(lines) + between) * 2)
    assert [item.name for item in items] == [lines[0]] * 2
    assert {key(item.graph) for item in items} == {key("CO" if symbol == "O " else "C[2H]")}


def test_a_molfile_that_ends_at_its_counts_line_is_named_and_spares_the_next(read):
    with pytest.warns(UserWarning, match=r"some.sdf:9: the molfile is cut short"):
        items = read(f"{METHANOL}cut\n\n\n{COUNTS}\n{METHANOL}")
    assert [item.name for item in items] == ["methanol"] * 2


def test_a_graph_from_a_file_keeps_its_molfile(read):
    (item,) = read(f"{METHANOL}> <A>\nx\n\n$$$$\n")
    assert item.graph.origin == ("molblock", METHANOL)
    assert rows(item.graph) == rows(chem.from_molblock(METHANOL))


def test_limits_hold_for_molecules_that_are_read_in_bulk(read):
    with pytest.raises(gi.InputError, match="2 vertices, past the limit of 1"):
        read(METHANOL, limits={"vertices": 1})


@pytest.mark.parametrize("is_v3000", [False, True])
def test_files_that_rdkit_writes_are_read_as_it_reads_them(tmp_path, is_v3000):
    rng, path = random.Random(8), tmp_path / "written.sdf"
    words = ["7", "a b", " ", ">10", "(x>y)", "<b>", "123456 V2000", "é", "$$", "M  CHG", "DT1"]
    texts = ["C[C@H](N)C(=O)O", "C/C=C/[13CH3]", "[Na+].[Cl-]", "*c1ccccc1", "[CH2]O", "N->[Pt]"]
    with Chem.SDWriter(str(path)) as writer:
        writer.SetForceV3000(is_v3000)
        for number in range(200):
            mol = Chem.MolFromSmiles(rng.choice(texts))
            mol.SetProp("_Name", f"{number:6} {rng.choice(words)}")
            for field in range(rng.randrange(4)):
                value = "\n".join(rng.choices(words, k=rng.randint(1, 3)))
                mol.SetProp(f"{rng.choice(words)}{field}", value)
            writer.write(mol)
    for item, mol in zip(gi.read(path), Chem.ForwardSDMolSupplier(str(path)), strict=True):
        assert item.name == mol.GetProp("_Name").strip()
        assert item.properties == {name: mol.GetProp(name) for name in mol.GetPropNames()}
        assert key(item.graph) == key(Chem.MolToSmiles(mol))


def test_a_numbered_field_can_name_the_records(read):
    (item,) = read(f"{METHANOL}> DT13 55\nwood spirit\n\n$$$$\n", name_column="dt13")
    assert item.name == "wood spirit"


def test_a_value_keeps_its_line_of_spaces_when_written(read):
    (item,) = read(METHANOL + field_text("A", "one\n \ntwo") + field_text("B", "x\n \n> 5"))
    assert item.properties == {"A": "one\n \ntwo", "B": "x\n> 5"}
