"""register and supersede, and permanent ids in the other commands."""

import csv

import pytest
from commands import graphindex, json_lines
from rdkit import Chem

import graphindex as gi

pytestmark = pytest.mark.slow
ROWS = "name,smiles,lot\nbase,CCN,007\nbroken,C1C,8\nsalt,Cl.NCC,9\nagain,NCC,10\n"


@pytest.fixture
def run(tmp_path):
    (tmp_path / "a.csv").write_text(ROWS)
    return lambda *arguments, **options: graphindex(*arguments, cwd=tmp_path, **options)


def rows_of(path):
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def test_values_and_files_get_a_line_each(run):
    lines = json_lines(run("register", "CCN.Cl", "a.csv", "O", "--prefix", "GRP", "--json"))
    assert [(line["name"], line["id"], line["new"]) for line in lines] == [
        ("CCN.Cl", "GRP-000001", True),
        ("base", "GRP-000002", True),
        ("broken", None, False),
        ("salt", "GRP-000001", False),
        ("again", "GRP-000002", False),
        ("O", "GRP-000003", True),
    ]
    assert lines[1]["related"] == {"GRP-000001": "salt form"} and lines[2]["error"]


def test_a_table_comes_back_with_its_ids(run, tmp_path):
    run("register", "a.csv", "-o", "out.csv")
    rows = rows_of(tmp_path / "out.csv")
    assert [list(row.values())[:4] for row in rows] == [
        ["base", "CCN", "007", "GI-000001"],
        ["broken", "C1C", "8", ""],
        ["salt", "Cl.NCC", "9", "GI-000002"],
        ["again", "NCC", "10", "GI-000001"],
    ]
    assert rows[2]["related"] == "salt form of GI-000001" and rows[1]["error"]


@pytest.mark.parametrize("suffix", ["sdf", "csv", "xlsx", "parquet"])
def test_an_sd_file_comes_back_with_its_ids(run, tmp_path, suffix):
    blocks = (Chem.MolToMolBlock(Chem.MolFromSmiles(text)) for text in ("CCO", "N", "OCC"))
    (tmp_path / "a.sdf").write_text("".join(f"x{b}> <lot>\nL7\n\n$$$$\n" for b in blocks))
    run("register", "a.sdf", "-o", f"out.{suffix}")
    items = list(gi.read(tmp_path / f"out.{suffix}"))
    assert [(item.properties["lot"], item.properties["id"]) for item in items] == [
        ("L7", f"GI-00000{n}") for n in (1, 2, 1)
    ]


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["a.csv", "--dry-run"], 0),
        (["CCO", "a.csv", "missing.csv"], 2),
        (["CCO", "C("], 2),
        (["a.csv", "-o", "a.csv"], 2),
        (["a.csv", "-o", "out.png"], 2),
        (["a.csv", "-o", "no/folder.csv"], 2),
        (["a.csv", "--tag-column", "peak"], 2),
    ],
)
def test_nothing_is_stored(run, tmp_path, arguments, status):
    run("register", *arguments, expect=status)
    assert [path.name for path in tmp_path.iterdir()] == ["a.csv"]


def test_ids_show_in_the_other_commands(run, tmp_path):
    with gi.Repository(tmp_path / "graphindex.db") as repo:
        repo.register_many(tmp_path / "a.csv"), repo.add("O", "water")
    for command in ["lookup", "GI-000001"], ["duplicates"]:
        lines = run(*command).stdout.splitlines()
        assert [line.split()[-1] for line in lines] == ["id", "GI-000001", "GI-000001"]
    (tmp_path / "b.smi").write_text("CCN.Cl\nO\n")
    run("annotate", "b.smi", "--against", "graphindex.db", "-o", "out.csv")
    assert [row["match_id"] for row in rows_of(tmp_path / "out.csv")] == ["GI-000002", "@2:1"]
    run("supersede", "GI-000002", "GI-000001")
    assert "superseded by GI-000001" in run("symmetry", "GI-000002").stderr
    run("remove", "GI-000002")
    done = run("lookup", "GI-000002", "--json", expect=1)
    assert "records have been removed" in done.stderr
    assert json_lines(done)[0]["registration"]["replaced_by"] == "GI-000001"
