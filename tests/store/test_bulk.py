"""The short cuts that a large index takes give the answers that counting gives."""

import random
import signal
import threading
from collections import Counter

import pytest
from index_support import chains, classes, sql

from graphindex.errors import StoreError
from graphindex.formats import OBJECTS
from graphindex.index import committer
from graphindex.index.chunks import object_slots, object_source
from graphindex.index.inputs import given
from graphindex.index.rows import storing
from graphindex.repository import Repository
from graphindex.store import inserts, sqlite_transaction


@pytest.mark.parametrize("keys_in_cache", [0, 10**6])
@pytest.mark.parametrize("few", [4, 1000])
def test_the_largest_groups(tmp_path, monkeypatch, keys_in_cache, few):
    monkeypatch.setattr(sqlite_transaction, "_KEYS_IN_CACHE", keys_in_cache)
    monkeypatch.setattr(sqlite_transaction, "_FEW_ENTRIES", few)
    monkeypatch.setattr(sqlite_transaction, "_ENTRIES_AT_ONCE", 16)
    smiles = chains(600, 1, length=4)
    sizes = Counter(min(one, one[::-1]) for one in smiles)
    expected = [(one, size) for one, size in sizes.most_common() if size > 1]
    with Repository(tmp_path / "index.db") as repo:
        new = sum(repo.ingest(smiles[at : at + 200]).new for at in (0, 200, 400))
        assert new == len(sizes) and repo.verify(jobs=1).ok
        for offset, limit in (0, 1), (0, 3), (2, 10), (60, 20), (0, 500):
            groups = list(repo.duplicates(limit=limit, offset=offset))
            texts = [repo.text(group.records[0]) for group in groups]
            found = [(min(t, t[::-1]), group.size) for t, group in zip(texts, groups, strict=True)]
            assert found == expected[offset : offset + limit]


def test_totals_while_records_are_removed(repo):
    for name, size in ("a", 5), ("b", 9), ("c", 2), ("a", 3):
        repo.ingest([*chains(size, size), "C("], source=name)
    left = list(repo.records())
    random.Random(0).shuffle(left)
    while left:
        repo.remove(left.pop())
        sizes = Counter(record.source for record in left)
        totals = [(one.name, one.records, one.rejected) for one in repo.stats().sources]
        assert totals == [("a", sizes["a"], 2), ("b", sizes["b"], 1), ("c", sizes["c"], 1)]


@pytest.fixture
def chunks(repo, monkeypatch):
    """Ten chunks of a new source, each a full batch."""
    monkeypatch.setattr(committer, "_FULL_ROWS", 1)
    row = object_source("many", b"token")
    source, _ = repo._index.database.write(lambda transaction: inserts.register(transaction, row))
    made = []
    for start in range(0, 500, 50):
        span, values = inserts.Span(source, start, 50), list(map(given, chains(500, 1, 4)))
        values = values[start : start + 50]
        outcome = storing(repo._index.scheme, OBJECTS, [one.text for one in values]).run()
        made.append((span, object_slots("many", span, values).filled(outcome)))
    return made


def commit_in_threads(repo, chunks):
    with committer.Committer(repo._index.database, jobs=3) as committing:
        for chunk in chunks:
            committing.add(*chunk)
        committing.commit()
    return committing.report


def test_threads_commit_each_batch_once(repo, chunks):
    threads, report = threading.active_count(), commit_in_threads(repo, chunks + chunks[:2])
    assert (report.records, report.new, report.skipped) == (500, classes(chains(500, 1, 4)), 100)
    assert repo.verify(jobs=1).ok and threading.active_count() == threads


def test_an_error_in_a_thread_is_raised(repo, chunks):
    repo.remove(source="many")
    with pytest.raises(StoreError, match="was removed"):
        commit_in_threads(repo, chunks)


def test_ctrl_c_ends_a_thread_that_waits_for_a_lock(repo, location, chunks, request):
    def interrupted_meanwhile(_):
        timer = threading.Timer(0.2, signal.pthread_kill, [threading.get_ident(), signal.SIGUSR1])
        timer.start()
        with pytest.raises(KeyboardInterrupt):
            commit_in_threads(repo, chunks)
        timer.join()

    # Not SIGINT itself, which a background job ignores.
    usual = signal.signal(signal.SIGUSR1, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGUSR1, usual))
    repo._index.database.write(interrupted_meanwhile, alone=True)
    assert sql(location, "SELECT count(*) FROM records") == [(0,)]
