"""An index keeps the scheme that it was made with, until it is migrated to another."""

import os
import signal

import pytest
from commands import graphindex, json_lines
from index_support import contents, new_location, running, write_chains

import graphindex as gi
from graphindex.errors import InputError, SchemeError
from graphindex.repository import Repository

PLAIN, TRACES = "dvicl-1", "dvicl-traces-1"
RING = gi.Graph.from_edges([(vertex, (vertex + 1) % 70) for vertex in range(70)])


def fill(location, scheme, folder):
    write_chains(folder / "chains.smi", 200, 1)
    with Repository(location, scheme=scheme) as repo:
        repo.ingest(folder / "chains.smi")
        repo.add(RING, "ring")
        return contents(repo)


@pytest.mark.slow
def test_an_index_uses_its_scheme_unasked(location, tmp_path):
    with Repository(location) as early:  # opened before there is an index
        fill(location, TRACES, tmp_path)
        assert early.lookup(RING).key == gi.canonize(RING, scheme=TRACES).key
        assert early.scheme == early.stats().scheme == TRACES
        assert early.symmetry("ring").order == 140 and early.verify().ok
        assert gi.dedup(tmp_path / "chains.smi", tmp_path / "new.smi", against=location).new == 0
    with pytest.raises(SchemeError, match=f"is '{TRACES}', not '{PLAIN}'.*--scheme {PLAIN}"):
        Repository(location, scheme=PLAIN)
    with pytest.raises(InputError, match="there is no scheme 'traces'"):
        Repository(location, scheme="traces")


@pytest.mark.slow
@pytest.mark.parametrize(("old", "new"), [(PLAIN, TRACES), (TRACES, PLAIN)])
def test_a_killed_change_of_scheme_goes_on(location, tmp_path, old, new):
    def die(progress):
        os.kill(os.getpid(), signal.SIGKILL)

    fill(location, old, tmp_path)
    assert Repository.migrate(location).rekeyed == 0
    with running(Repository.migrate, location, scheme=new, progress=die) as process:
        process.join()
    with pytest.raises(SchemeError, match="unfinished"):
        Repository(location)
    assert Repository.migrate(location).rekeyed == 1  # the ring, after the page of chains
    with Repository(location) as repo:
        assert contents(repo) == fill(":memory:", new, tmp_path)
        assert repo.scheme == new and repo.verify().ok


@pytest.mark.slow
def test_merge_needs_one_scheme(location, tmp_path):
    other = new_location("sqlite", tmp_path)
    expected = fill(other, TRACES, tmp_path)
    with Repository(":memory:") as plain, pytest.raises(SchemeError, match="migrate --scheme"):
        plain.add("C")
        plain.merge(other)
    with Repository(location) as new:
        new.merge(other)
        assert (new.scheme, contents(new)) == (TRACES, expected)


@pytest.mark.slow
def test_the_commands_take_a_scheme(tmp_path):
    (tmp_path / "a.smi").write_text("CCO\n")

    def first(*arguments):
        return json_lines(graphindex(*arguments, "--json", cwd=tmp_path))[0]

    [key] = gi.keys(["CCO"], scheme=TRACES)
    first("ingest", "a.smi", "--scheme", TRACES)
    assert first("key", "a.smi", "--scheme", TRACES)["key"] == key != gi.keys(["CCO"])[0]
    assert first("lookup", "OCC")["key"] == first("lookup", "a.smi")["key"] == key
    graphindex("ingest", "a.smi", "--scheme", PLAIN, cwd=tmp_path, expect=2)
    assert first("migrate", "--scheme", PLAIN)["rekeyed"] == 1
    assert first("lookup", "OCC")["key"] == gi.keys(["CCO"])[0]
