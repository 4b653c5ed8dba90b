"""What a query or a graph argument may be, and what a terminal is shown."""

import os
import pty
import subprocess
import sys

import pytest
from commands import graphindex, json_lines

import graphindex as gi
from graphindex.errors import InputError


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "deep").mkdir()
    stock = tmp_path / "deep" / "stock.smi"
    stock.write_text("CCO ethanol\nOCC alcohol\nCO alcohol\nc1ccccc1 CC\nC[C@H](N)O B 12\n")
    with gi.Repository(tmp_path / "graphindex.db") as repo:
        repo.ingest(stock)
    return tmp_path


def found(done):
    return [[record["id"] for record in answer["records"]] for answer in json_lines(done)]


@pytest.mark.slow
def test_lookup_by_name_id_and_key(folder):
    key, loose = (gi.keys(["C[C@H](N)O"], words)[0] for words in ("", "stereo"))
    queries = ["ethanol", "@1:3", key[:8], "alcohol", "B 12", "InChI=1S/CH4O/c1-2/h2H,1H3"]
    assert found(graphindex("lookup", *queries, "--json", cwd=folder)) == [
        *(["@1:1", "@1:2"], ["@1:3"], ["@1:5"], ["@1:1", "@1:2"], ["@1:3"], ["@1:5"], ["@1:3"])
    ]
    done = graphindex("lookup", loose[:16], key, "--ignore", "stereo", "--json", cwd=folder)
    assert found(done) == [["@1:5"], ["@1:5"]]
    # A record is not hidden because its name is a valid SMILES.
    done = graphindex("lookup", "CC", "0" * 64, "--json", cwd=folder, expect=1)
    assert found(done) == [["@1:4"], []] and "found only as a name" in done.stderr


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("aspirin", "'aspirin' is not a file, a valid SMILES or a record's name"),
        ("missing.smi", "missing.smi: No such file"),
    ],
)
def test_a_query_that_stands_for_nothing(folder, query, cause):
    assert cause in graphindex("lookup", query, cwd=folder, expect=2).stderr


def test_lookup_by_name_in_python(folder):
    with gi.Repository(folder / "graphindex.db") as repo:
        assert [record.id for record in repo.lookup("ethanol").records] == ["@1:1", "@1:2"]
        with pytest.raises(InputError, match="several records are named 'alcohol'"):
            repo.lookup("alcohol")
        assert repo.lookup("B 12").records[0].id == "@1:5" and repo.lookup("0" * 64) is None
        for slip in "aspirin", gi.keys(["CCO"])[0][:7]:
            with pytest.raises(InputError, match="SMILES"):
                repo.lookup(slip)


@pytest.mark.slow
def test_symmetry_commands_need_no_index(tmp_path):
    (tmp_path / "square.txt").write_text("a b\nb c\nc d\nd a\n")

    def answer(*arguments):
        return json_lines(graphindex(*arguments, "--json", cwd=tmp_path))[0]

    assert answer("symmetry", "c1ccccc1")["order"] == "12"
    assert answer("symmetry", "square.txt", "--directed")["order"] == "4"
    assert answer("symmetry", "[13CH3]C", "--ignore", "isotopes")["order"] == "2"
    assert answer("match", "square.txt", "a", "c")["count"] == 2
    assert answer("cluster", "C1CC1C1CC1", "--triangles")["clusters"] == 1
    assert answer("quotient", "CC(C)O", "-o", "q.jsonl") == {"vertices": 3, "edges": 2}
    assert answer("anonymize", "square.txt", "-k", 2, "-o", "k.g6")["vertices"] == 4
    assert answer("draw", "CC(C)O", "-o", "a.svg") == {"vertices": 4, "orbits": 3}
    assert not list(tmp_path.glob("*.db*"))
    refusal = graphindex("draw", "square.txt", "-o", "square.txt", cwd=tmp_path, expect=2)
    assert "is also an input" in refusal.stderr


def test_a_stored_name_wins_over_a_smiles(folder):
    orders = [
        json_lines(graphindex("symmetry", argument, "--json", cwd=folder))[0]["order"]
        for argument in ("CC", "CCC")
    ]
    assert orders == ["12", "2"]


def test_duplicates_on_a_terminal(folder):
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "graphindex", "duplicates", "--db", "graphindex.db"]
    subprocess.run(command, cwd=folder, stdout=theirs, check=True)
    shown = os.read(ours, 10_000).decode().splitlines()
    os.close(ours), os.close(theirs)
    assert shown == [
        f"{gi.keys(['CCO'])[0][:16]}: 2 records",
        "  @1:1  ethanol  stock.smi:1  CCO",
        "  @1:2  alcohol  stock.smi:2  OCC",
    ]
    assert graphindex("duplicates", cwd=folder).stdout.split()[:2] == ["key", "record"]
