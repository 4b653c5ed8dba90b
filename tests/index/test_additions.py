"""``add`` says what is new, and many adds share one transaction."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest

import graphindex as gi
from graphindex.index import additions


def test_add_says_whether_the_structure_was_new(repo):
    added = [repo.add("CCO", "a\0", {"bp": (78, 79)}), repo.add("OCC"), repo.add("N")]
    assert [record.new for record in added] == [True, False, True]
    assert added == list(repo.records()) and len({*added, *repo.records()}) == 3
    assert pickle.loads(pickle.dumps(added[1])).new is False
    assert repo.find(added[0].id).new is None


def test_a_transaction_commits_at_its_end(repo, location, monkeypatch):
    monkeypatch.setattr(additions, "_MOST_WAITING_ROWS", 3)
    first = repo.add("C")
    values = ["C", "CC", "CCO", "CC", gi.Graph.from_edges(["ab"]), "OCC", "N", "[NH3]"]
    with gi.Repository(location) as other:
        with repo.transaction():
            added = [repo.add(value, properties={"at": at}) for at, value in enumerate(values)]
            with pytest.raises(gi.InputError):
                repo.add("C(")
            assert repo.lookup("CCO").records == [added[2], added[5]]
            assert list(other.records()) == [first]
            added.append(repo.add("C(C)O"))
        assert list(other.records()) == [first, *added]
    assert [record.new for record in added] == [0, 1, 1, 0, 1, 0, 1, 0, 0]
    assert repo.verify(jobs=1).ok


def test_a_transaction_that_raises_stores_nothing(repo):
    kept = repo.add("C")
    with pytest.raises(ZeroDivisionError), repo.transaction():
        repo.add("C[C@H](N)O")
        assert repo.lookup("CC(N)O", "stereo")
        repo.add("N")
        raise ZeroDivisionError
    again = repo.add("F[C@H](Cl)Br")
    assert list(repo.records()) == [kept, again] and repo.add("N").new
    assert not repo.lookup("CC(N)O", "stereo") and repo.lookup("FC(Cl)Br", "stereo")
    assert repo.verify(jobs=1).ok


def test_other_work_joins_a_transaction(repo):
    with repo.transaction():
        repo.add("C")
        assert repo.ingest(["C", "O"], jobs=2).new == 1
        for record in repo.records():  # the listing does not grow meanwhile
            assert not repo.add(repo.graph(record)).new
        repo.remove(source="added")
        assert repo.add("S").new
        with pytest.raises(gi.StoreError, match="nested"), repo.transaction():
            pass
    assert repo.stats().records == 3 and repo.verify(jobs=1).ok


def test_a_failed_write_ends_a_transaction_even_if_it_is_caught(repo, monkeypatch):
    def half_done(transaction, chunks, store=additions.inserts.store_chunks):
        store(transaction, chunks)
        raise MemoryError

    with pytest.raises(gi.StoreError, match="stores nothing"), repo.transaction():
        repo.add("C")
        with monkeypatch.context() as patch, pytest.raises(MemoryError):
            patch.setattr(additions.inserts, "store_chunks", half_done)
            repo.lookup("C")
    assert repo.stats().records == 0


def test_another_thread_waits_for_a_transaction(repo):
    with ThreadPoolExecutor(1) as threads:
        with repo.transaction():
            ours = [repo.add("C")]
            theirs = threads.submit(repo.add, "C")
            with pytest.raises(TimeoutError):
                theirs.result(0.3)
            ours.append(repo.add("N"))
        assert theirs.result().new is False
    assert {*repo.records()} == {*ours, theirs.result()} and repo.verify(jobs=1).ok
