"""Every release opens the indexes of every release before it, whole. See ``freeze.py``."""

import json
import sqlite3
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

import pytest
from index_support import new_postgres_database

from graphindex import canon
from graphindex.repository import Repository

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/expected.json"))


def thawed(release, engine, folder):
    dump = (release / f"{engine}.sql").read_text(encoding="utf-8")
    if engine == "sqlite":
        with closing(sqlite3.connect(folder / "index.db")) as connection:
            connection.executescript(dump)
        return folder / "index.db"
    import psycopg

    address = new_postgres_database()
    with psycopg.connect(address, client_encoding="utf8") as connection:
        connection.execute(dump)
    return address


def test_there_is_a_frozen_release():
    assert RELEASES


@pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)
def test_a_frozen_index_opens_whole(release, engine, tmp_path, monkeypatch):
    expected = json.loads((release / "expected.json").read_text())
    location = thawed(release, engine, tmp_path)
    is_rekeyed = Repository.migrate(location).rekeyed > 0
    assert is_rekeyed == (expected["scheme"] != canon.SCHEME.name)
    with Repository(location, create=False) as repo:
        assert repo.verify().problems == []
        for record, item, frozen in zip(
            repo.records(), repo.items(), expected["records"], strict=True
        ):
            now = asdict(record) | {
                "text": repo.text(record),
                "order": str(repo.symmetry(record).order),
            }
            if is_rekeyed:
                now["key"] = frozen["key"]
            assert json.dumps({name: now[name] for name in frozen}) == json.dumps(frozen)
            assert record.id in [found.id for found in repo.lookup(item.graph).records]
        assert list(map(asdict, repo.rejects())) == expected["rejects"]
        for words, groups in expected["duplicates"].items():
            assert [[r.id for r in group.records] for group in repo.duplicates(words)] == groups

        monkeypatch.chdir(tmp_path)
        for name, content in expected["files"].items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(content, encoding="utf-8")
        again = repo.ingest(sorted({name.partition("/")[0] for name in expected["files"]}))
        assert (again.records, again.rejected) == (0, 0)
        assert repo.retry().new == 1
        assert repo.add("C(O)C") in repo.lookup("CCO", "stereo").records
        assert repo.remove(source="table.csv") == 2 and repo.verify().ok
