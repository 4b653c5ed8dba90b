"""What cannot be opened or written gives a clear error, and changes nothing."""

import os
import resource
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from index_support import (
    assert_whole,
    calm_contents,
    chains,
    contents,
    new_location,
    running,
    schema_of,
    sql,
    write_chains,
)
from postgres_servers import address_with

from graphindex.errors import InputError, StoreError
from graphindex.repository import Repository
from graphindex.results import Problem
from graphindex.store import sqlite

READ_ONLY_USE = """
import sys
from graphindex.errors import StoreError
from graphindex.repository import Repository

with Repository(sys.argv[1], create=False) as repo:
    assert len(repo.lookup("O[C@@H](C)N").records) == 1
    assert len(repo.lookup("CC(N)O", "stereo").records) == 2
    assert [group.size for group in repo.duplicates("stereo")] == [2]
    assert repo.verify().ok
    try:
        repo.add("C")
    except StoreError as error:
        print(error)
"""


def python(program, *arguments, before=()):
    command = [*before, sys.executable, "-c", program, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_reading_creates_nothing(location, tmp_path):
    with Repository(location) as repo:
        assert repo.lookup("C", "stereo") is None and repo.stats().records == 0
        assert list(repo.duplicates()) == [] and repo.verify().ok
        with pytest.raises(InputError, match=r"missing\.smi: No such file"):
            repo.ingest(["missing.smi"])
    for call in (lambda: Repository(location, create=False), lambda: Repository.migrate(location)):
        with pytest.raises(StoreError, match="there is no such index"):
            call()
    assert list(tmp_path.iterdir()) == []


def test_a_newer_index_is_refused(repo, location):
    repo.add("C")
    sql(location, "UPDATE graphindex_version SET version_num = '9999'")
    for call in (
        lambda: repo.add("N"),
        lambda: Repository(location),
        lambda: repo.migrate(location),
    ):
        with pytest.raises(StoreError, match=r"newer release.*upgrade graphindex"):
            call()
    assert sql(location, "SELECT count(*) FROM records") == [(1,)]


def test_other_files_are_left_alone(tmp_path):
    (tmp_path / "text").write_text("CCO ethanol\n" * 100)
    with closing(sqlite3.connect(tmp_path / "other")) as connection:
        connection.execute("CREATE TABLE notes (text)")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for path in [*before, tmp_path]:
        with pytest.raises(StoreError, match=f"{path.name}: .*not an index"):
            Repository(path).add("C")
    with pytest.raises(StoreError, match="there is no folder"):
        Repository(tmp_path / "no" / "index.db").add("C")
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_postgres_tables_of_our_names_are_left_alone(tmp_path):
    location = new_location("postgres", tmp_path)
    sql(location, "CREATE TABLE records (song text)")
    with pytest.raises(StoreError, match="not an index"):
        Repository(location)


def test_verify_reports_a_ruined_page(tmp_path):
    path = tmp_path / "index.db"
    with Repository(path) as repo:
        repo.ingest(chains(2000, 1))
    with path.open("r+b") as file:
        file.seek(-4096, os.SEEK_END)
        file.write(bytes(4096))
    with Repository(path) as repo:
        assert repo.verify().problems[0].place == "database"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ("UPDATE records SET name = CAST(x'ff' AS TEXT)", "not UTF-8"),
        ("UPDATE rejects SET reason = CAST(x'ff' AS TEXT)", "not UTF-8"),
        ("UPDATE sources SET layout = replace(layout, '{', '[')", "layout of the source @1"),
        ("UPDATE sources SET layout = replace(layout, 'delimiter', 'x')", "cannot be read"),
    ],
)
def test_verify_reports_ruined_texts(tmp_path, damage, cause):
    (tmp_path / "a.csv").write_text("name,smiles\na,C\nb,C(\n")
    with Repository(tmp_path / "index.db") as repo:
        repo.ingest(tmp_path / "a.csv")
        sql(tmp_path / "index.db", damage)
        [problem] = repo.verify().problems
    assert cause in problem.cause


def test_verify_reports_a_missing_value(tmp_path):
    path = tmp_path / "index.db"
    with Repository(path) as repo:
        repo.add("C")
    rename = "UPDATE sqlite_master SET sql = replace(sql, '{}', '{}') WHERE name = 'entries'"
    strict, lax = '"key" BLOB NOT NULL', '"key"  BLOB'
    for statement in (
        rename.format(strict, lax),
        "UPDATE entries SET key = NULL",
        rename.format(lax, strict),
    ):
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(f"PRAGMA writable_schema = ON; {statement}")
    with Repository(path) as repo:
        assert repo.verify().problems[0] == Problem("database", "NULL value in entries.key")


def test_a_file_cut_short_is_called_damaged(tmp_path):
    path = tmp_path / "index.db"
    with Repository(path) as repo:
        repo.ingest(chains(2000, 1))
    os.truncate(path, path.stat().st_size // 2)
    with pytest.raises(StoreError, match="damaged"):
        Repository(path).stats()


@pytest.mark.slow
@pytest.mark.parametrize("locked", ["file", "folder"])
def test_a_read_only_file_answers_lookups(tmp_path, locked):
    as_a_user = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    if as_a_user and (not shutil.which("setpriv") or subprocess.call([*as_a_user, "true"])):
        pytest.skip("root may write anything, and cannot give that up here")
    path = tmp_path / "odd ?#% name.db"
    with Repository(path) as repo:
        repo.ingest(["C[C@H](N)O", "C[C@@H](N)O"])
    before = path.read_bytes()
    (path if locked == "file" else tmp_path).chmod(0o555)
    assert "read-only" in python(READ_ONLY_USE, path, before=as_a_user)
    assert list(tmp_path.iterdir()) == [path] and path.read_bytes() == before
    tmp_path.chmod(0o755)


@pytest.mark.slow
def test_a_read_only_connection_answers_lookups(repo, location, engine):
    repo.add("C[C@H](N)O")
    repo.lookup("C", "stereo")  # so that one loose key is stored, and one is not
    repo.add("C[C@@H](N)O")
    address = f"sqlite:///file:{location}?mode=ro&uri=true"
    if engine == "postgres":
        address = address_with(search_path=schema_of(location), default_transaction_read_only="on")
    assert "read-only" in python(READ_ONLY_USE, address)
    assert repo.stats().records == 2


def test_a_read_only_index_is_searched_for_new_entries_only_when_it_has_some(tmp_path, monkeypatch):
    path = tmp_path / "index.db"
    with Repository(path) as repo, Repository(f"sqlite:///file:{path}?mode=ro&uri=true") as reader:
        first = repo.add("C[C@H](N)O")
        assert reader.lookup("CC(N)O", "stereo").records == [first]
        with monkeypatch.context() as patch:
            patch.delattr("graphindex.index.derived_keys.entries_to_loosen")
            assert reader.lookup("CC(N)O", "stereo").records == [first]
        repo.remove(first)
        second = repo.add("C[C@@H](N)O")
        assert reader.lookup("CC(N)O", "stereo").records == [second]


def test_a_role_that_may_only_select(tmp_path):
    location = new_location("postgres", tmp_path)
    with Repository(location) as repo:
        repo.ingest(["C[C@H](N)O", "C[C@@H](N)O"])
    schema = schema_of(location)
    role = f"reader_of_{schema}"
    sql(location, f"CREATE ROLE {role} IN ROLE pg_read_all_data")
    assert "read-only" in python(READ_ONLY_USE, address_with(search_path=schema, role=role))


def fill_up(location, path):
    resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, 150_000))
    with pytest.raises(StoreError, match="disk is full"):
        Repository(location).ingest(path)


@pytest.mark.slow
def test_a_full_disk_loses_nothing(tmp_path, small_chunks, monkeypatch):
    path, location = tmp_path / "a.smi", tmp_path / "index.db"
    write_chains(path, 1500, 1)
    with running(fill_up, location, path) as process:
        process.join()
    assert process.exitcode == 0

    def open_with_little_room(self, open=sqlite.SQLite._open):
        connection = open(self)
        connection.execute("PRAGMA max_page_count = 30")
        return connection

    with monkeypatch.context() as patch:
        patch.setattr(sqlite.SQLite, "_open", open_with_little_room)
        with Repository(location) as repo, pytest.raises(StoreError, match=r"the disk is full \("):
            repo.ingest(path)
    with Repository(location) as repo:
        assert repo.ingest(path).skipped > 0
    assert_whole(location, calm_contents(path))


def test_a_full_server_changes_nothing(tmp_path):
    location = new_location("postgres", tmp_path)
    with Repository(location) as repo:
        repo.add("C")
        before = contents(repo)
        sql(
            location,
            """CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS
               $$ BEGIN RAISE disk_full USING MESSAGE = 'No space left on device'; END $$;
               CREATE TRIGGER no_room BEFORE INSERT ON records EXECUTE FUNCTION no_room()""",
        )
        with pytest.raises(StoreError, match="the server's disk is full"):
            repo.add("N")
    assert_whole(location, before)


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("postgresql://ann:s3cret@/db?host={folder}", "cannot connect to the server"),
        ("postgres://ann@/db?host={folder}&password=s3cret", "cannot connect to the server"),
        ("postgresql://ann:s3cret@/db?host={folder}&nonsense=1", "nonsense"),
        ("postgresql://ann:p@s3cret@/db?host={folder}", "malformed"),
        ("postgresql://ann:s3cret/db?host={folder}", "malformed"),
        ("postgresql://ann:p@s3cret?x@/db?host={folder}", "malformed"),
        ("postgresql://ann:s3cret@/db?host={folder}&port=x", "malformed"),
        ("postgresql://ann@/db?host={folder}&PASSWORD=s3cret", "PASSWORD"),
        ("postgresql//ann:s3cret@/db", "as text"),
        ("sqlite://index.db", "three slashes"),
        ("{folder}/new/", "a folder"),
        ("host={folder} password=s3cret", "cannot connect to the server"),
        ("mysql://ann:s3cret@/db", "SQLite or Postgres"),
    ],
)
def test_a_server_that_is_down_or_misspelt(address, cause, tmp_path):
    with pytest.raises(StoreError, match=cause) as caught:
        Repository(address.format(folder=tmp_path))
    assert "s3cret" not in str(caught.value) and "\n" not in str(caught.value)
    assert caught.value.__cause__ is None


def test_a_password_is_neither_shown_nor_stored(tmp_path):
    location = new_location("postgres", tmp_path).replace(":@", ":s3cret@")
    assert "s3cret" in location
    with Repository(location) as repo, Repository(tmp_path / "copy.db") as copy:
        repo.add("C")
        copy.merge(location)
        assert "s3cret" not in repr(repo)
    assert b"s3cret" not in (tmp_path / "copy.db").read_bytes()
    with pytest.raises(StoreError, match="as text"):
        Repository(Path(location))


def test_opening_a_current_index_imports_little(tmp_path):
    with Repository(tmp_path / "index.db") as repo:
        repo.add("CCO")
    program = """
import sys
from graphindex.repository import Repository
assert "OCC" in Repository(sys.argv[1])
print(*{"alembic", "psycopg", "distributed", "scipy", "networkx"} & set(sys.modules))
"""
    assert python(program, tmp_path / "index.db").split() == []
