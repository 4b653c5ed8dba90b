"""Every release opens the indexes of every release before it, whole. See ``freeze.py``."""

import json
import lzma
import pickle
import sqlite3
from base64 import b64decode
from contextlib import closing
from dataclasses import asdict
from pathlib import Path

import pytest
from freeze_chunked import labelled, summary
from index_support import new_postgres_database, sql

import graphindex as gi
from graphindex.repository import Repository
from graphindex.results import Migration

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/expected.json"))
INDEXES = sorted(path.parent for path in HERE.rglob("expected.json"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.name)


def unpacked(path):
    packed = path.with_name(f"{path.name}.xz")
    return (lzma.decompress(packed.read_bytes()) if packed.exists() else path.read_bytes()).decode()


def thawed(release, engine, folder):
    dump = unpacked(release / f"{engine}.sql")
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


@pytest.mark.slow
@pytest.mark.parametrize("release", INDEXES, ids=lambda path: str(path.relative_to(HERE)))
def test_a_frozen_index_opens_whole(release, engine, tmp_path, monkeypatch):
    expected = json.loads((release / "expected.json").read_text())
    location = thawed(release, engine, tmp_path)
    assert Repository.migrate(location) == Migration(False, 0, 0)
    with Repository(location, create=False) as repo:
        assert repo.scheme == expected["scheme"]
        assert (repo.verify().problems, repo.verify().outdated) == ([], ())
        for record, item, frozen in zip(
            repo.records(), repo.items(), expected["records"], strict=True
        ):
            now = asdict(record) | {
                "text": repo.text(record),
                "order": str(repo.symmetry(record).order),
            }
            assert json.dumps({name: now[name] for name in frozen}) == json.dumps(frozen)
            assert record.id in [found.id for found in repo.lookup(item.graph).records]
        assert list(map(asdict, repo.rejects())) == expected["rejects"]
        for frozen in expected.get("registrations", ()):
            assert asdict(repo.registration(frozen["id"])) | {"time": None} == frozen
        for words, groups in expected["duplicates"].items():
            assert [[r.id for r in group.records] for group in repo.duplicates(words)] == groups

        monkeypatch.chdir(tmp_path)
        for name, content in expected["files"].items():
            Path(name).parent.mkdir(exist_ok=True)
            Path(name).write_text(content, encoding="utf-8")
        for name, content in expected.get("binary files", {}).items():
            Path(name).write_bytes(b64decode(content))
        names = [*expected["files"], *expected.get("binary files", ())]
        again = repo.ingest(sorted({name.partition("/")[0] for name in names}))
        assert (again.records, again.rejected) == (0, 0)
        assert repo.retry().new == 1
        assert repo.add("C(O)C") in repo.lookup("CCO", "stereo").records
        assert repo.remove(source="table.csv") == 2 and repo.verify().ok


@each_release
def test_a_restored_dump_can_be_written_during_a_listing(release, tmp_path, monkeypatch):
    monkeypatch.setattr("graphindex.store.sqlite._LOCK_RETRY_SECONDS", 2)
    with Repository(thawed(release, "sqlite", tmp_path)) as repo:
        assert all(repo.lookup(item.graph) for item in repo.items())  # an InChI's key is derived


@each_release
def test_a_frozen_index_gains_ids_at_its_first_registration(release, engine, tmp_path):
    location = thawed(release, engine, tmp_path)
    with Repository(location) as repo, Repository(location) as other:
        before = other.lookup("CCO").records
        repo.add("P")
        assert sql(location, "SELECT * FROM graphindex_version") == [("0001",)]
        id = repo.register("OCC", tag="").id
        after = other.lookup(id).records
        assert after[:-1] == before and {record.permanent_id for record in after} == {id}
        assert repo.verify(jobs=1).problems == []


@pytest.mark.slow
@each_release
def test_a_frozen_index_of_several_chunks_knows_its_files(release, engine, tmp_path, monkeypatch):
    folder = release / "chunked"
    expected = json.loads((folder / "summary.json").read_text())
    location = thawed(folder, engine, tmp_path)
    assert Repository.migrate(location).rekeyed == 0
    monkeypatch.chdir(tmp_path)
    files = json.loads(unpacked(folder / "files.json"))
    for name, content in files.items():
        Path(name).write_text(content)
    with Repository(location, create=False) as repo:
        sources = [one for one in repo.stats().sources if one.name in files]
        again = repo.ingest(list(files))
        assert (again.records, again.rejected) == (0, 0)
        assert again.skipped == sum(one.records + one.rejected for one in sources) > 29_000
        assert summary(repo) == expected
        assert repo.verify().problems == []


@pytest.mark.slow
def test_misread_records_are_outdated_until_migrated(engine, tmp_path):
    folder = HERE / "1.0.0" / "misread"
    cases = json.loads((Path(__file__).parents[1] / "cases" / "files.json").read_text())
    right = {case["file"]: case["graph"] for case in cases}
    location = thawed(folder, engine, tmp_path)

    def misread(repo):
        def key(graph):
            is_molecule = "smiles" in graph
            return gi.keys([graph["smiles"] if is_molecule else gi.Graph.from_edges(**graph)])[0]

        return [f"record {one.id}" for one in repo.records() if one.key != key(right[one.source])]

    with Repository(location, create=False) as repo, Repository(":memory:") as merged:
        wrong, texts, verdict = misread(repo), list(map(repo.text, repo.records())), repo.verify()
        assert verdict.ok and [one.place for one in verdict.outdated] == wrong and len(wrong) > 5
        merged.add("C")
        merged.merge(repo)
        assert len(merged.verify().outdated) == len(wrong)

        assert Repository.migrate(location) == Migration(False, len(wrong), 0)
        assert misread(repo) == [] and list(map(repo.text, repo.records())) == texts
        assert (repo.verify().problems, repo.verify().outdated) == ([], ())
    assert Repository.migrate(location) == Migration(False, 0, 0)


@each_release
def test_pickled_graphs_and_results_load(release):
    old = pickle.loads((release / "objects.pickle").read_bytes())
    alanine = gi.Graph.from_smiles("C[C@H](N)C(=O)O")
    assert gi.compare(old["molecule"], alanine) and gi.compare(old["item"].graph, alanine)
    assert gi.compare(old["labelled"], labelled())
    assert old["labels"] == [alanine.vertex_labels, labelled().vertex_labels]
    for hit in old["hit"], old["loose hit"]:
        assert hit.mapping(hit.records[1]) == {atom: atom for atom in range(6)}
    benzene = gi.canonize(gi.Graph.from_smiles("c1ccccc1"))
    assert (old["canonical"].key, old["canonical"].symmetry.order) == (benzene.key, 12)
    assert old["symmetry"].quotient().vertices == benzene.symmetry.quotient().vertices
    assert str(old["tree"]) == str(benzene.symmetry.tree)
    assert old["comparison"] == gi.compare(alanine, alanine)
    report, stats, verification, group, reject = old["results"]
    assert (report.new, stats.records, verification.ok) == (1, 2, True)
    assert (group.size, reject.text) == (2, "C1C")
    if "registered" in old:  # from release 1.2.0 on
        assert gi.compare(old["reaction"], "OC>>O=C")
        assert (old["closest"].match, old["closest"].ignore) == ("salt form", ("parent",))
        assert old["registered"].id == old["registration"].id == "GI-000001"
