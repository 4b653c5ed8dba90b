"""Files of graph tools that release 1.1.0 misread, in an index that it wrote."""

import lzma
import sqlite3
from contextlib import closing

from freeze_graph_tools import CASES, write_files

import graphindex as gi


def test_they_are_outdated_until_migrated(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with closing(sqlite3.connect("index.db")) as connection:
        dump = lzma.decompress((CASES / "graph-tools-1.1.0.sql.xz").read_bytes())
        connection.executescript(dump.decode())
    right = {
        name: gi.keys([gi.Graph.from_edges(**graph) for graph in graphs])
        for name, graphs in write_files(tmp_path).items()
    }

    def keys_by_source(repo):
        found = {}
        for record in repo.records():
            found.setdefault(record.source, []).append(record.key)
        return found

    with gi.Repository("index.db", create=False) as repo:
        stored, verdict = keys_by_source(repo), repo.verify()
        assert len(stored) == 9 and all(keys != right[name] for name, keys in stored.items())
        assert verdict.problems == [] and len(verdict.outdated) == 9

        gi.Repository.migrate("index.db")
        several = ["hog-two.lst", "two.adjlist"]  # one record cannot become two
        assert keys_by_source(repo) == {name: right[name] for name in stored.keys() - several}
        assert [one.source for one in repo.rejects() if "2 graphs" in one.reason] == several
        assert (repo.verify().problems, repo.verify().outdated) == ([], ())

        repo.ingest(several, jobs=1)
        assert keys_by_source(repo) == {name: right[name] for name in stored}
