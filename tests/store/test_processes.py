"""A fork, or a look into an index's own folder, must not cost SQLite its locks."""

import os
import subprocess
import sys

import pytest
from index_support import FORK, running, sql

from graphindex.errors import InputError, StoreError
from graphindex.formats import read
from graphindex.repository import Repository


def in_a_child(function, *arguments):
    with running(function, *arguments) as process:
        process.join()
    assert process.exitcode == 0


def names(location):
    with Repository(location) as repo:
        return sorted(record.name for record in repo.records())


@pytest.mark.parametrize("opens_its_own", [False, True])
def test_a_child_writes_on_after_its_parent_has_closed(repo, location, opens_its_own):
    repo.add("C", "a")
    ours, theirs = FORK.Pipe()

    def write():
        index = Repository(location) if opens_its_own else repo
        index.add("N", "b")
        theirs.send("connected")
        theirs.recv()
        index.add("O", "c")

    with running(write) as process:
        assert ours.poll(60)
        repo.close()
        ours.send("closed")
        process.join()
    assert names(location) == ["a", "b", "c"]


def test_a_child_forked_during_a_listing_is_refused_sqlite(tmp_path):
    def refused():
        with pytest.raises(StoreError, match="forked while a listing"):
            Repository(tmp_path / "index.db")
        Repository(tmp_path / "other.db").add("C")

    with Repository(tmp_path / "index.db") as repo:
        repo.add("C", "a")
        for _ in repo.records():
            in_a_child(refused)
        in_a_child(repo.add, "N", "b")
    assert names(tmp_path / "index.db") == ["a", "b"]


def test_a_child_closes_only_what_is_its_own(tmp_path, engine, location):
    with Repository(":memory:" if engine == "sqlite" else location) as repo:
        repo.add("C")
        in_a_child(repo.close)
        with repo._database.engine.connect() as connection:  # as it is, with no second try
            assert connection.exec_driver_sql("SELECT count(*) FROM records").scalar() == 1


def test_children_that_get_the_same_process_id_lose_nothing(repo, location):
    def add(name):
        os.getpid = lambda: 1
        repo.add("C", name)

    for name in "ab":
        in_a_child(add, name)
    assert sql(location, "SELECT name FROM records ORDER BY name") == [("a",), ("b",)]


@pytest.mark.slow
def test_ingesting_the_folder_that_holds_the_index(tmp_path):
    def add_elsewhere(name):
        program = f"import graphindex as gi\nwith gi.Repository('i.db') as r: r.add('C', {name!r})"
        subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True)

    (tmp_path / "a.smi").write_text("N b\n")
    with Repository(tmp_path / "i.db") as repo:
        repo.add("C", "a")
        listing = repo.records()
        next(listing)  # its connection stays in use
        repo.ingest(tmp_path)
        assert [item.name for item in read(tmp_path)] == ["b"]
        with pytest.raises(InputError, match="open SQLite database"):
            list(read(tmp_path / "i.db"))
        list(listing)
        add_elsewhere("c")
        repo.add("C", "d")
        add_elsewhere("e")
        assert len(repo.stats().sources) == 2
    assert names(tmp_path / "i.db") == list("abcde")


def test_a_throwaway_index_ends_when_it_is_closed():
    with Repository(":memory:") as repo:
        repo.add("C")
        folder = repo._database._path.parent
    assert not folder.exists()
    with pytest.raises(StoreError, match="ended when it was closed"):
        repo.stats()
