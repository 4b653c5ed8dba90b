"""A SQLite index whose file is replaced while it is open."""

import os
import shutil

import pytest
from commands import graphindex, json_lines
from serving import names, served

from graphindex.errors import StoreError
from graphindex.repository import Repository

OLD, NEW = ["C[C@H](N)O", "CCO"], ["CCN", *("C" * n for n in range(1, 90)), "C[C@H](F)O"]


def made(path, smiles, source, **options):
    with Repository(path, **options) as repo:
        repo.ingest(smiles, source=source, jobs=1)
    return path


@pytest.fixture
def index(tmp_path):
    return made(tmp_path / "index.db", OLD, "old")


@pytest.fixture
def new(tmp_path):
    return made(tmp_path / "new.db", NEW, "new")


def assert_sound(path, records):
    with Repository(path, create=False) as repo:
        verdict = repo.verify(jobs=1)
    assert (verdict.problems, verdict.records) == ([], records)


@pytest.mark.parametrize("has_attributes", [True, False])
@pytest.mark.parametrize("is_used_again", [True, False])
def test_both_files_stay_whole(index, new, monkeypatch, is_used_again, has_attributes):
    if not has_attributes:
        monkeypatch.delattr(os, "setxattr", raising=False)
    with Repository(index) as repo:
        repo.add("P")  # which is only in the log so far
        backup = index.rename(index.with_name("backup.db"))
        new.rename(index)
        if is_used_again:
            assert "CCN" in repo and "CCO" not in repo
            repo.add("S")
    assert sorted(os.listdir(index.parent)) == ["backup.db", "index.db"]
    assert_sound(index, len(NEW) + is_used_again)
    assert_sound(backup, len(OLD) + 1)


@pytest.mark.skipif(not hasattr(os, "setxattr"), reason="needs extended attributes")
def test_a_newcomer_does_not_use_the_old_log(index, new):
    with Repository(index) as idle:
        idle.add("P")
        new.rename(index)
        with Repository(f"sqlite:///file:{index}?mode=ro&uri=true") as reader:
            assert reader.stats().records == len(NEW)
        with Repository(index) as newcomer:
            newcomer.add("S")
            assert "S" in idle and "P" not in idle
    assert_sound(index, len(NEW) + 1)


def test_a_copy_keeps_its_log(index, tmp_path):
    with Repository(index) as repo:
        repo.add("P")
        for suffix in "", "-wal":
            shutil.copy2(f"{index}{suffix}", tmp_path / f"copy.db{suffix}")
    assert_sound(tmp_path / "copy.db", len(OLD) + 1)


def test_loose_keys_in_memory_are_forgotten(index, new):
    with Repository(f"sqlite:///file:{index}?mode=ro&uri=true") as repo:
        assert repo.lookup("CC(N)O", "stereo")
        new.rename(index)
        assert repo.lookup("CC(N)O", "stereo") is None and repo.lookup("CC(F)O", "stereo")


@pytest.mark.slow
def test_the_scheme_is_that_of_the_new_file(index, tmp_path):
    pytest.importorskip("passagemath_nauty")
    with Repository(index) as repo:
        made(tmp_path / "new.db", ["CCN"], "new", scheme="dvicl-traces-1").rename(index)
        assert "CCN" in repo and repo.scheme == "dvicl-traces-1"


def test_a_link_may_be_pointed_at_another_index(index, new, tmp_path):
    (link := tmp_path / "current.db").symlink_to(index)
    with Repository(link) as repo:
        repo.add("P")
        (tmp_path / "next").symlink_to(new)
        (tmp_path / "next").rename(link)
        assert "CCN" in repo and "P" not in repo
    assert_sound(index, len(OLD) + 1)


def test_a_removed_index_is_an_error_until_there_is_another(index, new):
    with Repository(index) as repo:
        index.unlink()
        with pytest.raises(StoreError, match="no such index"):
            repo.lookup("CCO")
        new.rename(index)
        assert "CCN" in repo


def test_an_ingest_stops_when_its_index_is_replaced(index, new):
    with Repository(index) as repo, pytest.raises(StoreError, match="was replaced"):
        repo.ingest(["P"], progress=lambda _: new.rename(index))
    assert_sound(index, len(NEW))


@pytest.mark.slow
def test_the_service_answers_from_the_new_file(index, new, tmp_path):
    (tmp_path / "more.smi").write_text("P phosphane\n")
    with served(tmp_path, "--db", "index.db", "--offer", "stereo") as client:

        def found(query, **more):
            return names(client.get("/api/lookup", params={"q": query, **more}).json())

        assert found("CC(N)O", ignore="stereo") == ["old:1"]
        graphindex("ingest", "more.smi", "--db", index, cwd=tmp_path)
        new.rename(index)
        [stats] = json_lines(graphindex("stats", "--json", "--db", index, cwd=tmp_path))
        assert stats["records"] == len(NEW)
        assert found("CCN") == ["new:1"] and found("CC(N)O", ignore="stereo") == []
    assert_sound(index, len(NEW))
