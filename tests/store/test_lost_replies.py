"""Whatever is lost around a COMMIT, each write happens once and is reported truly."""

import os
import re
import signal

import psutil
import psycopg
import pytest
from index_support import (
    contents,
    new_location,
    new_postgres_database,
    sql,
    wait_until,
    write_chains,
)
from postgres_servers import Proxy, administer, postgres_server

from graphindex.errors import StoreError
from graphindex.repository import Repository


def every_kind_of_write(location, folder):
    with Repository(location) as repo, Repository(folder / "other.db") as other:
        said = [
            repo.add("C[C@H](N)O", "a"),
            repo.add("C[C@@H](N)O", "b"),
            repo.ingest(folder / "a.smi", jobs=1),
            repo.ingest(["CCO", "OCC", "C("], source="few"),
            repo.lookup("CC(N)O", "stereo").records,
            repo.retry(everything=True, jobs=1),
            repo.register("CCN", "first"),
            repo.register_many(["NCC", "CCN.Cl", "C("], tag="x"),
            repo.supersede("GI-000001", "GI-000002").replaced_by,
            repo.merge(other),
            repo.remove("a"),
            repo.remove(key=repo.find("b").key),
            repo.remove(source="few"),
        ]
        assert repo.verify(jobs=1).ok
        return said, contents(repo)


@pytest.mark.slow
@pytest.mark.parametrize("lost", ["reply", "request"])
def test_every_kind_of_write(lost, tmp_path, small_chunks):
    write_chains(tmp_path / "a.smi", 150, 1)
    with Repository(tmp_path / "other.db") as other:
        other.ingest(["N", "CCO"], source="other")
        other.register("P", "theirs", tag="y", prefix="B")
    proxy = Proxy(lambda number: lost if lost == "reply" or number % 2 else None)
    with proxy.before(new_location("postgres", tmp_path)) as address:
        outcome = every_kind_of_write(address, tmp_path)
    assert proxy.losses >= 15
    assert without_ids(outcome) == without_ids(every_kind_of_write(":memory:", tmp_path))


def without_ids(outcome):
    """A write that was rolled back has used up a source's number."""
    return re.sub(r"id='@\d+", "", repr(outcome))


def crash_the_server():
    """Kills one of its processes, upon which it ends all others and recovers from its log."""
    with psycopg.connect(postgres_server().address(), autocommit=True) as connection:
        victim = psutil.Process(connection.info.backend_pid)
        others = victim.parent().children()
        os.kill(victim.pid, signal.SIGKILL)
    psutil.wait_procs(others)
    wait_until(is_up)


def is_up():
    try:
        administer("SELECT 1")
    except psycopg.OperationalError:
        return False
    return True


def crash_and_go_on():
    """Other clients commit under the transaction ids that the crash made the server forget."""
    crash_the_server()
    for _ in range(5):
        administer("SELECT txid_current()")


@pytest.fixture
def index():
    address = new_postgres_database()
    with Repository(address) as repo:
        repo.add("C", "a")
    administer("CHECKPOINT")
    return address


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lost", "then"),
    [("reply", crash_and_go_on), ("request", crash_and_go_on), ("request", crash_the_server)],
)
def test_a_crash_of_the_server_at_a_commit(index, lost, then):
    proxy = Proxy(lambda number: lost if number == 1 else None, then)
    with proxy.before(index) as address, Repository(address) as repo:
        assert repo.remove("a") == 1
    assert proxy.losses == 1 and sql(index, "SELECT * FROM records") == []


def test_a_lost_commit_of_nothing_leaves_no_lock(index):
    held = """SELECT pid FROM pg_locks JOIN pg_database ON pg_database.oid = database
        WHERE locktype = 'advisory' AND datname = current_database()"""
    proxy = Proxy(lambda _: "request")
    with proxy.before(index) as address, Repository(address) as repo:
        repo._database.write(lambda _: None)
        wait_until(lambda: not sql(index, held), 10)
    assert proxy.losses == 1


def test_a_commit_that_cannot_be_asked_after_is_not_repeated(index, monkeypatch):
    monkeypatch.setattr("graphindex.store.postgres._RESTART_RETRY_SECONDS", 0.2)
    name = psycopg.conninfo.conninfo_to_dict(index)["dbname"]
    admit = f"ALTER DATABASE {name} ALLOW_CONNECTIONS"
    proxy = Proxy(lambda _: "reply", lambda: administer(f"{admit} false"))
    with proxy.before(index) as address, pytest.raises(StoreError, match="cannot say whether"):
        Repository(address).add("N", "b")
    administer(f"{admit} true")
    assert sql(index, "SELECT name FROM records ORDER BY id") == [("a",), ("b",)]
