"""verify and migrate."""

import os
import shutil
import signal
from functools import partial
from importlib.resources import files

import networkx as nx
import pytest
from alembic.script import ScriptDirectory
from index_support import Mistaken, assert_whole, contents, running, sql, write_chains
from rdkit import Chem
from sqlalchemy import NullPool, create_engine, inspect

from graphindex import canon
from graphindex.errors import SchemeError, StoreError
from graphindex.graph import Graph
from graphindex.repository import Repository
from graphindex.results import Migration
from graphindex.store import revisions, schema
from graphindex.store.sqlite_tables import create_tables


def test_the_schema_module_matches_the_revisions(repo):
    scripts = ScriptDirectory(str(files("graphindex.migrations"))).walk_revisions()
    assert tuple(one.revision for one in scripts)[::-1] == schema.REVISIONS
    repo.register("C")
    inspector = inspect(repo._database.engine)
    made = {t: [c["name"] for c in inspector.get_columns(t)] for t in inspector.get_table_names()}
    tables = *schema.TABLES, *schema.ID_TABLES, schema.version
    assert made == {table.name: table.c.keys() for table in tables}


def test_a_new_sqlite_index_is_what_the_revisions_make():
    def dump(make):
        with create_engine("sqlite://", poolclass=NullPool).begin() as connection:
            make(connection)
            return [" ".join(line.split()) for line in connection.connection.iterdump()]

    assert dump(create_tables) == dump(partial(revisions.upgrade, revision=schema.BASE_REVISION))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "column"),
    [("entries", "key"), ("entries", "certificate"), ("entries", "tree"), ("records", "labeling")],
)
def test_verify_finds_any_flipped_byte(repo, location, table, column):
    repo.add("C[C@H](N)c1ccccc1")
    repo.add(Graph.from_networkx(nx.relabel_nodes(nx.cycle_graph(5), str)))
    assert repo.verify().ok
    update = f"UPDATE {table} SET {column} = :value WHERE id = :id"
    for id, value in sql(location, f"SELECT id, {column} FROM {table}"):
        for at in range(0, len(value), 1 if column != "key" else 31):
            flipped = bytearray(value)
            flipped[at] ^= (0x01, 0xFF, 0x10)[at % 3]
            sql(location, update, value=bytes(flipped), id=id)
            assert repo.verify(jobs=1).problems, (id, at)
        sql(location, update, value=value, id=id)
    assert repo.verify().ok


@pytest.mark.slow
@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ("DELETE FROM records WHERE name = 'b'", "it has no record"),
        ("DELETE FROM loose_keys", "--ignore stereo is missing"),
        ("UPDATE loose_keys SET key = (SELECT key FROM entries LIMIT 1)", "stereo is wrong"),
        ("UPDATE records SET text = (SELECT text FROM records WHERE name = 'b')", "labeling"),
        ("UPDATE records SET properties = '{'", "properties are damaged"),
        ("UPDATE records SET id = id * 5 WHERE name = 'b'", "source is missing"),
    ],
)
def test_verify_finds_rows_that_do_not_belong_together(repo, location, damage, cause):
    repo.add("C[C@H](N)O", "a")
    repo.add("C[C@@H](N)O", "b")
    repo.lookup("C", "stereo")
    sql(location, damage)
    assert any(cause in problem.cause for problem in repo.verify().problems)


def fill(repo, folder):
    write_chains(folder / "chains.smi", 300, 1, length=4)
    (folder / "chiral.csv").write_text("name,smiles,lot\nr,C[C@H](N)O,007\ns,C[C@@H](N)O,8\n")
    (folder / "small.g6").write_text("Bw\nIheA@GUAo\n")
    repo.ingest([folder / "chains.smi", folder / "chiral.csv", folder / "small.g6"])
    repo.add(Graph.from_rdkit(Chem.MolFromSmiles("F/C=C/F")), "trans", {"nul": "\0"})
    repo.add(Graph.from_edges([("a", 1), (1, 1)], directed=True, edge_labels=["x", 2.5]), "loop")
    repo.ingest(["F/C=C\\F", "C("])
    repo.lookup("C", "isotopes")


@pytest.fixture
def outdated(location, tmp_path, monkeypatch):
    """Fills the index under another scheme, and gives what it should hold under ours."""
    with monkeypatch.context() as patch:
        patch.setitem(canon.SCHEMES, "dvicl-1", Mistaken())
        with Repository(location) as repo:
            fill(repo, tmp_path)
            assert repo.find("r").key == repo.find("s").key
            assert any(repo.lookup(text) != repo.lookup(text[::-1]) for text in ("CCCN", "CCCO"))
    with Repository(":memory:") as calm:
        fill(calm, tmp_path)
        expected = contents(calm)
    for name in ("chains.smi", "chiral.csv", "small.g6"):
        (tmp_path / name).unlink()
    return expected


@pytest.mark.slow
def test_migrate_merges_and_splits_entries(location, outdated):
    with pytest.raises(SchemeError, match=r"'mistaken'.*graphindex migrate"):
        Repository(location)
    assert Repository.migrate(location) == Migration(False, 304, 0)
    assert_whole(location, outdated)
    assert Repository.migrate(location) == Migration(False, 0, 0)
    with Repository(location) as repo:
        assert [record.name for record in repo.lookup("C[C@H](N)O", "isotopes").records] == ["r"]


@pytest.mark.slow
def test_a_killed_migrate_goes_on(location, outdated):
    def die(progress):
        os.kill(os.getpid(), signal.SIGKILL)

    for _ in range(2):
        with running(Repository.migrate, location, progress=die) as process:
            process.join()
        with pytest.raises(SchemeError, match="unfinished"):
            Repository(location)
    assert Repository.migrate(location).rekeyed == 304 - 297 - 2
    assert_whole(location, outdated)


@pytest.mark.slow
@pytest.mark.parametrize("text", ["r,C(,007", "\0 no zlib stream,C,007"])
def test_migrate_keeps_a_record_that_it_cannot_read(location, outdated, text):
    sql(location, "UPDATE records SET text = :text WHERE name = 'r'", text=text.encode())
    assert Repository.migrate(location) == Migration(False, 303, 1)
    with Repository(location) as repo:
        assert text in [reject.text for reject in repo.rejects()] and repo.verify().ok


@pytest.mark.slow
def test_an_open_repository_notices_a_migration(repo, location, monkeypatch):
    repo.add("C")
    monkeypatch.setitem(canon.SCHEMES, "dvicl-1", Mistaken())
    Repository.migrate(location)
    for call in (repo.add, repo.lookup):
        with pytest.raises(SchemeError):
            call("C")


NEXT_REVISION = """
import sqlalchemy as sa
from alembic import op
revision, down_revision = "next", {last!r}
def upgrade():
    with op.batch_alter_table("sources") as table:  # on SQLite this drops and remakes the table
        table.add_column(sa.Column("note", sa.Text))
        table.alter_column("name", nullable=True)
    {ending}
"""


@pytest.mark.slow
def test_a_later_revision_is_applied_whole_or_not_at_all(repo, location, tmp_path, monkeypatch):
    fill(repo, tmp_path)
    expected = contents(repo)
    folder = shutil.copytree(str(files("graphindex.migrations")), tmp_path / "migrations")
    monkeypatch.setattr("graphindex.store.revisions.files", lambda _: folder)
    monkeypatch.setattr("graphindex.store.database.REVISIONS", (*schema.REVISIONS, "next"))
    monkeypatch.setattr("graphindex.store.database.BASE_REVISION", "next")
    script, last = folder / "versions" / "next.py", schema.REVISIONS[-1]
    script.write_text(NEXT_REVISION.format(last=last, ending="raise KeyboardInterrupt"))
    with pytest.raises(KeyboardInterrupt):
        Repository.migrate(location)
    with pytest.raises(StoreError, match="older release; run `graphindex migrate"):
        Repository(location)
    script.write_text(NEXT_REVISION.format(last=last, ending=""))
    assert Repository.migrate(location) == Migration(True, 0, 0)
    assert_whole(location, expected)
    with Repository(location) as upgraded:
        assert upgraded.ingest(tmp_path / "small.g6").skipped == 2
