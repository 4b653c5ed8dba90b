"""Deriving an index's loose keys, and the time limits of single calls."""

import os
import signal

import pytest
from index_support import LONG, Touchy, chains, running, sql

from graphindex import canon, dedup, keys
from graphindex.errors import InputError
from graphindex.repository import Repository

SLOW = "C" * 11  # hangs a Touchy scheme


def loose_count(location):
    return sql(location, "SELECT count(*) FROM loose_keys")[0][0]


@pytest.mark.slow
def test_an_ingest_stores_loose_keys_as_it_goes(repo, location, tmp_path, small_chunks):
    repo.add("C[C@H](N)O")
    (tmp_path / "a.smi").write_text("\n".join(chains(300, 1)))
    counts, subjects = [], []

    def progress(now):
        counts.append(loose_count(location))
        subjects.append((now.subject, now.done))

    repo.ingest(tmp_path / "a.smi", ignore="stereo", progress=progress)
    assert 0 < counts[0] < counts[-1] == repo.stats().entries
    assert subjects[-1] == ("keys under --ignore stereo", 1)  # only the older entry was left
    assert repo.loosen("stereo", progress=pytest.fail) == [] and repo.verify().ok


def loosen(location, progress):
    with Repository(location) as repo:
        repo.loosen("tautomers", jobs=2, progress=progress)


@pytest.mark.slow
def test_a_killed_derivation_goes_on(repo, location, monkeypatch):
    monkeypatch.setattr("graphindex.store.scans._ENTRIES_TO_LOOSEN", 50)
    smiles, done = chains(300, 1), []
    total = repo.ingest(smiles).new
    with running(loosen, location, lambda _: os.kill(os.getpid(), signal.SIGKILL)) as process:
        process.join()
    assert loose_count(location) == 50
    loosen(location, done.append)
    assert (done[-1].done, done[-1].fraction) == (total - 50, 1)
    assert [hit.key for hit in repo.lookup_many(smiles, "tautomers")] == keys(smiles, "tautomers")


@pytest.mark.slow
def test_an_entry_that_runs_out_of_time_is_named_and_tried_again(repo, location, monkeypatch):
    repo.ingest(["C[C@H](N)O", SLOW, SLOW, "C[C@@H](N)O"])
    with monkeypatch.context() as patch:
        patch.setitem(canon.SCHEMES, "dvicl-1", Touchy())
        with Repository(location) as hurried:
            with pytest.warns(UserWarning, match=r"objects:2 \(@1:2\) ran out of time"):
                assert len(hurried.lookup("CC(N)O", "stereo", timeout=LONG).records) == 2
            assert len(list(hurried.duplicates("stereo"))) == 1
    assert repo.verify().ok and len(list(repo.duplicates("stereo"))) == 2


@pytest.mark.slow
def test_add_and_lookup_have_a_timeout(location, monkeypatch):
    monkeypatch.setitem(canon.SCHEMES, "dvicl-1", Touchy())
    with Repository(location) as repo:
        for call in repo.add, repo.lookup:
            with pytest.raises(InputError, match="timed out"):
                call(SLOW, timeout=LONG)
        assert repo.add("CCO", timeout=LONG) in repo.lookup("OCC", timeout=LONG).records
        assert repo.stats().records == 1


@pytest.mark.slow
@pytest.mark.parametrize("words", ["parent", "prototropy", "parent,prototropy"])
def test_the_newer_words_work_throughout(repo, tmp_path, words):
    first, second = ("OC(=O)CN", "[Na+].NCC(=O)[O-]")
    if "prototropy" in words:
        first, second = "CC(C)=O", "OC(C)=C"
    (tmp_path / "a.smi").write_text(f"{first} first\n{second} second\nCCS other\n")
    repo.ingest(tmp_path / "a.smi")
    assert [group.size for group in repo.duplicates(words)] == [2]
    hit = repo.lookup(first, words)
    atoms = [repo.graph(record).vertex_labels for record in hit.records]
    mapping = hit.mapping(hit.records[1])
    assert mapping.keys() == atoms[0].keys()
    assert all(
        atoms[0][ours].element == atoms[1][theirs].element for ours, theirs in mapping.items()
    )
    assert dedup(tmp_path / "a.smi", tmp_path / "b.smi", ignore=words).new == 2
    repo.report(tmp_path / "report.html", words)
    assert (tmp_path / "report.html").read_text().count("<figure>") == 2
    assert repo.verify().ok
