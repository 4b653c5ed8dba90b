import gzip
import os
import pty
import sqlite3
import subprocess
import sys
from contextlib import suppress

import pytest
from commands import graphindex, json_lines

import graphindex as gi

ROWS = "CCO ethanol\nC1CC broken\nOCC alcohol\nC[C@H](N)C(=O)O L-ala\nC[C@@H](N)C(=O)O D-ala\n"


@pytest.fixture
def run(tmp_path):
    (tmp_path / "a.smi").write_text(ROWS)
    return lambda *arguments, **options: graphindex(*arguments, cwd=tmp_path, **options)


@pytest.mark.slow
def test_ingest_then_ask(run):
    done = run("ingest", "a.smi", "--json")
    assert json_lines(done) == [
        {"records": 4, "new": 3, "duplicates": 1, "rejected": 1, "skipped": 0}
    ]
    assert "a.smi:2" in done.stderr
    again = run("ingest", "a.smi")
    assert again.stdout.startswith("0 records") and "skipped 5 rows" in again.stderr

    [stats] = json_lines(run("stats", "--json"))
    assert (stats["records"], stats["entries"], stats["rejected"]) == (4, 3, 1)
    [reject] = json_lines(run("rejects", "--json"))
    assert (reject["source"], reject["line"], reject["text"]) == ("a.smi", 2, "C1CC broken")
    assert "ring" in reject["reason"]

    def groups(*flags):
        found = json_lines(run("duplicates", "--json", *flags))
        return sorted([record["name"] for record in group["records"]] for group in found)

    assert groups() == [["ethanol", "alcohol"]]
    assert groups("--ignore", "stereo") == [["L-ala", "D-ala"], ["ethanol", "alcohol"]]

    hit, miss = json_lines(run("lookup", "C(O)C", "CC(N)C(=O)O", "--json", expect=1))
    assert (hit["found"], hit["key"], len(hit["records"])) == (True, gi.keys(["CCO"])[0], 2)
    assert (miss["found"], miss["records"]) == (False, [])
    assert "D-ala" in run("lookup", "CC(N)C(=O)O", "--ignore", "stereo").stdout
    piped = json_lines(run("lookup", "-", "--json", stdin=ROWS, expect=1))
    assert [line["found"] for line in piped] == [True, False, True, True, True]


@pytest.mark.slow
def test_looking_after_an_index(run, tmp_path):
    run("ingest", "a.smi", env={"GRAPHINDEX_DB": "first.db"})
    assert run("merge", "first.db").stdout.startswith("4 records: 3 new, 1 duplicate;")
    assert json_lines(run("retry", "--all", "--json"))[0]["rejected"] == 1
    assert run("migrate").stdout == "the index is up to date\n"
    run("export", "-o", "out.smi", "--unique")
    assert [item.name for item in gi.read(tmp_path / "out.smi")] == ["ethanol", "L-ala", "D-ala"]
    assert "a.smi" in run("export", "-o", "a.smi", expect=2).stderr
    assert run("remove", "ethanol").stdout == "removed 1 record\n"
    assert "ethanol" in run("remove", "ethanol", expect=1).stderr
    assert json_lines(run("verify", "--json"))[0]["ok"]
    with sqlite3.connect(tmp_path / "graphindex.db") as connection:
        connection.execute("UPDATE entries SET certificate = x'00'")
    assert not json_lines(run("verify", "--json", expect=1))[0]["ok"]


def test_key_and_dedup_need_no_index(run, tmp_path):
    (tmp_path / "a.csv.gz").write_bytes(gzip.compress(b"Name;SMILES\r\nx;CCO\r\ny;OCC\r\nz;N\r\n"))
    done = run("key", "a.smi")
    keys, names = zip(*(line.split("\t") for line in done.stdout.splitlines()), strict=True)
    assert names == ("ethanol", "alcohol", "L-ala", "D-ala")
    assert keys[0] == keys[1] == gi.canonize(gi.Graph.from_smiles("CCO")).key
    assert done.stderr.startswith("a.smi:2: ")
    run("dedup", "a.csv.gz", "-o", "b.csv")
    assert (tmp_path / "b.csv").read_bytes() == b"Name;SMILES\r\nx;CCO\r\nz;N\r\n"
    kept = run("dedup", "-", "-o", "-", "--ignore", "stereo", stdin=ROWS).stdout
    assert kept == "CCO ethanol\nC[C@H](N)C(=O)O L-ala\n"
    assert not (tmp_path / "graphindex.db").exists()


def test_compare(run, tmp_path):
    assert json_lines(run("compare", "CO", "OC", "--json")) == [
        {"same": True, "ignore": [], "mapping": [[0, 1], [1, 0]]}
    ]
    assert "only in stereo" in run("compare", "F/C=C/F", "F/C=C\\F", expect=1).stdout
    (tmp_path / "path.edges").write_text("a b\nb c\n")
    (tmp_path / "path.g6").write_text("Bg\n")
    assert "b  1" in run("compare", "path.edges", "path.g6").stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("ingest missing.smi", "missing.smi"),
        ("ingest a.smi missing.smi", "missing.smi"),
        ("ingest a.smi --db sqlite://a.db", "three slashes"),
        ("key missing.sdf", "missing.sdf"),
        ("lookup CCO", "graphindex.db"),
        ("stats --db a.smi", "a.smi"),
        ("merge missing.db", "missing.db"),
        ("dedup a.smi -o a.smi", "a.smi"),
        ("dedup a.smi -o nowhere/b.smi", "nowhere"),
        ("key a.smi --ignore colour", "colour"),
        ("key a.smi --limit vertices", "NAME=NUMBER"),
        ("compare C1CC C", "C1CC"),
        ("compare a.smi C", "several"),
    ],
)
def test_an_error_is_one_line_and_changes_nothing(run, tmp_path, command, cause):
    done = run(*command.split(), expect=2)
    assert cause in done.stderr.splitlines()[-1] and not done.stdout
    assert done.stderr.count("error: ") == 1
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.smi", ROWS)]


@pytest.mark.parametrize("command", ["ingest", "key"])
def test_a_run_that_reads_nothing_fails(run, tmp_path, command):
    (tmp_path / "huge.dimacs").write_text("p edge 4000000000 0\n")
    assert "--limit vertices" in run(command, "huge.dimacs", expect=2).stderr


@pytest.mark.slow
def test_control_characters_do_not_reach_the_terminal(run, tmp_path):
    (tmp_path / "b.csv").write_text('smiles,name\nC,"\x1b[2Ja\nb"\nC,\x9bc\n\x1b[2J,d\n')
    for command in "ingest b.csv", "key b.csv", "duplicates", "rejects", "lookup C --json":
        done = run(*command.split())
        assert done.stdout and not {"\x1b", "\x9b"} & set(done.stdout + done.stderr)


def test_a_terminal_gets_a_progress_bar(run, tmp_path):
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "graphindex", "ingest", "a.smi"]
    subprocess.run(command, cwd=tmp_path, stderr=terminal, env=os.environ | {"TERM": "xterm"})
    os.close(terminal)
    shown = b""
    with suppress(OSError):  # how Linux ends a terminal's output
        while more := os.read(screen, 1 << 16):
            shown += more
    os.close(screen)
    assert b"5 rows" in shown


def launched(folder, *arguments, before="", **streams):
    """The finished command, with its output buffered as it is by default."""
    command = ["sh", "-c", f'exec "$@" {before}', "sh", sys.executable, "-m", "graphindex"]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    environment = os.environ | {"PYTHONUNBUFFERED": ""}
    return subprocess.run([*command, *arguments], cwd=folder, env=environment, **streams)


@pytest.mark.parametrize("rows", [1, 50_000])
def test_a_closed_pipe_ends_the_output_quietly(tmp_path, rows):
    (tmp_path / "a.smi").write_text("C\n" * rows)
    reader, writer = os.pipe()
    os.close(reader)
    done = launched(tmp_path, "key", "a.smi", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is full")
def test_output_that_cannot_be_written_is_an_error(tmp_path):
    done = launched(tmp_path, "compare", "C", "N", before=">/dev/full")
    assert (done.returncode, done.stderr) == (2, b"error: No space left on device\n")


def test_an_ingest_needs_no_open_streams(run, tmp_path):
    assert launched(tmp_path, "ingest", "a.smi", before="<&- >&- 2>&-").returncode == 0
    assert json_lines(run("verify", "--json"))[0]["records"] == 4


@pytest.mark.slow
def test_a_file_is_named_as_it_was_typed(run, tmp_path):
    assert "empty" in run("ingest", "", expect=2).stderr
    assert not (tmp_path / "graphindex.db").exists()
    run("ingest", "./a.smi")
    assert run("remove", "--source", "./a.smi").stdout == "removed 4 records\n"


@pytest.mark.parametrize("command", ["stats", "ingest", "merge a.db"])
def test_a_url_in_the_wrong_place_keeps_its_password(run, command):
    done = run(*command.split(), "postgresql://ann:s3cret@/db?password=s3cret", expect=2)
    assert "postgresql://ann:***@/db?password=***" in done.stderr


def test_json_has_no_nan(run, tmp_path):
    with gi.Repository(tmp_path / "graphindex.db") as repo:
        repo.add("C", properties={"a": [float("nan"), float("inf"), 0.1], "b": "NaN"})
    [answer] = json_lines(run("lookup", "C", "--json"))
    assert answer["records"][0]["properties"] == {"a": [None, None, 0.1], "b": "NaN"}


def test_verify_finds_damage_in_an_index_that_does_not_open(run, tmp_path):
    run("ingest", "a.smi")
    os.truncate(tmp_path / "graphindex.db", 8192)
    [verdict] = json_lines(run("verify", "--json", expect=1))
    assert verdict["problems"][0]["place"] == "database"
