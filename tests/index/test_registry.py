"""Permanent ids."""

import pickle
from dataclasses import replace

import networkx as nx
import pandas as pd
import pytest
from index_support import Mistaken, chains, classes, new_location, sql, write_chains

from graphindex import canon
from graphindex.errors import InputError, NotFoundError
from graphindex.formats import Item, read
from graphindex.repository import Repository
from graphindex.results import Record

ALANINE, L, D = "CC(N)C(=O)O", "C[C@H](N)C(=O)O", "C[C@@H](N)C(=O)O"


def ids(answers):
    return [one.id for one in answers]


def shown(repo, **selection):
    return [(record.name, record.permanent_id) for record in repo.records(**selection)]


@pytest.mark.slow
def test_one_structure_and_tag_has_one_id(repo):
    first, again = repo.register("CCN", "a", prefix="GRP"), repo.register("NCC", "b", {"lot": 2})
    assert (first.id, first.new, again.id, again.new) == ("GRP-000001", True, "GRP-000001", False)
    peak = repo.register("CCN", "c", tag=" peak 1 ")
    assert (peak.id, peak.tag) == ("GRP-000002", "peak 1")
    assert peak.related == {first.id: "same structure"}
    assert repo.register("NCC", "d", tag="peak 1").id == peak.id
    repo.add("C(C)N", "e"), repo.add("O", "f")
    assert shown(repo, name=first.id) == [(name, first.id) for name in "abe"]
    assert shown(repo, name=peak.id) == [(name, peak.id) for name in "cd"]
    assert repo.find("f").permanent_id is None and repo.verify().ok


def test_relatives_say_how_they_differ(repo):
    texts = [L, D, ALANINE, f"{L}.Cl", "[13CH3][C@H](N)C(=O)O", "Oc1ccccn1", "O=c1cccc[nH]1", "CCO"]
    found = [one.related for one in repo.register_many(texts, prefix="A")]
    assert found[:2] == [{}, {"A-000001": "stereoisomer"}]
    assert set(found[2].values()) == {"stereoisomer (unspecified in the query)"}
    assert list(found[3].items())[:2] == [
        ("A-000001", "salt form"),
        ("A-000002", "salt form, stereoisomer"),
    ]
    assert found[4]["A-000001"] == "isotopologue"
    assert found[5:] == [{}, {"A-000006": "tautomer"}, {}]
    with Repository(":memory:") as singly:
        assert [singly.register(text, prefix="A").related for text in texts] == found
    repo.remove(source="registered")
    assert repo.register("Oc1ccccn1").related == {"A-000007": "tautomer"}


@pytest.mark.slow
def test_graphs_and_molecules_register_side_by_side(repo):
    path, other = nx.path_graph(3), nx.Graph([("b", "a"), ("a", "c")])
    found = repo.register_many([path, "CCC", other, Item("ring", nx.cycle_graph(3), {})])
    assert ids(found) == ["GI-000001", "GI-000002", "GI-000001", "GI-000003"]
    assert repo.symmetry("GI-000003").order == 6 and repo.verify().ok


@pytest.mark.slow
def test_a_file_gets_an_answer_for_each_row(repo, tmp_path, small_chunks):
    good = write_chains(path := tmp_path / "a.smi", 300, 1, length=4)
    repo.ingest(path, jobs=1)
    found = repo.register_many(path, jobs=2)
    assert [one.name for one in found] == [f"a-{n}" for n in range(1, 301)]
    assert [at for at, one in enumerate(found) if one.error and not one.id] == [99, 199, 299]
    numbers = {}
    expected = [numbers.setdefault(min(one, one[::-1]), len(numbers) + 1) for one in good]
    assert [one.id for one in found if one.id] == [f"GI-{n:06}" for n in expected]
    assert sum(one.new for one in found) == classes(good)
    again = repo.register_many(str(path), jobs=1)
    assert ids(again) == ids(found) and not any(one.new for one in again)
    assert repo.register_many(path, dry_run=True, jobs=1) == again
    assert shown(repo) == [(one.name, one.id) for one in found if one.id] and repo.verify().ok


@pytest.mark.slow
def test_tags_from_a_column(repo, tmp_path):
    (path := tmp_path / "a.csv").write_text("name,smiles,peak\na,CCO,1\nb,OCC,2\nc,CCO,\nd,CCO,1\n")
    with pytest.raises(InputError, match="column 'Peek'; the columns are 'name', 'peak'"):
        repo.register_many(path, tag_column="Peek")
    with pytest.raises(InputError, match="a tag is one text"):
        repo.register_many(["C", "C"], tag=["1", "2"])
    found = repo.register_many(path, tag_column="peak")
    assert [(one.id[-1], one.tag) for one in found] == [
        *zip("1231", ["1", "2", None, "1"], strict=True)
    ]
    assert shown(repo) == [(one.name, one.id) for one in found]
    assert ids(repo.register_many(pd.read_csv(path), tag_column="peak")) == ids(found)
    assert [one.tag for one in repo.register_many(path, tag_column="name")] == list("abcd")
    [id] = set(ids(repo.register_many(path, tag="all")))
    assert shown(repo, name=id) == [(name, id) for name in "abcd"]


def test_a_dry_run_and_a_bad_value_change_nothing(repo, location):
    def found():
        answers = repo.register_many(["CCN", "NCC", "CCN.Cl"], dry_run=True)
        return [(one.id, one.new, one.related) for one in answers]

    assert found() == [(None, True, {}), (None, False, {}), (None, True, {})]
    assert not repo._database.exists()
    repo.add("C")
    found()
    with pytest.raises(InputError):
        repo.register("C(")
    Repository.migrate(location)
    assert sql(location, "SELECT * FROM graphindex_version") == [("0001",)]
    id = repo.register("CCN").id
    before = repo.stats()
    assert found() == [(id, False, {}), (id, False, {}), (None, True, {id: "salt form"})]
    assert repo.stats() == before and repo.register("O").id == "GI-000002"


def test_a_string_in_a_list_is_never_a_path(tmp_path):
    (path := tmp_path / "a.smi").write_text("CCO\n")
    [answer] = Repository(":memory:").register_many([str(path)])
    assert answer.error and answer.id is None


@pytest.mark.slow
def test_the_first_registration_sets_the_prefix(repo):
    for prefix in "", "1A", "A B", "A-", "É", "A" * 25:
        with pytest.raises(InputError, match="is no prefix"):
            repo.register("C", prefix=prefix)
    assert repo.register("C", prefix="LAB-2").id == "LAB-2-000001"
    for dry_run in False, True:
        with pytest.raises(InputError, match="prefix LAB-2, not GRP"):
            repo.register("N", prefix="GRP", dry_run=dry_run)
    assert repo.register("N", prefix="LAB-2").id == "LAB-2-000002" and repo.verify().ok


def test_an_id_works_as_a_name(repo):
    id = repo.register("OCC", "first").id
    repo.add("N", id)
    assert repo.remove(repo.lookup("N").records[0]) == 1
    repo.register("CCO", "second")
    assert repo.lookup(id) == repo.lookup("CCO") == repo.closest(id) == repo.lookup(id.lower())
    assert repo.lookup_many([id, "GI-000009"], by="name") == [repo.lookup(id), None]
    with pytest.raises(InputError, match="no structure is registered as 'GI-000009'"):
        repo.lookup("GI-000009")
    assert (repo.find(id).name, repo.text(id), len(repo.graph(id).vertices)) == ("first", "OCC", 3)
    assert [one.name for one in repo.structures(id)] == ["first"]
    assert [one.permanent_id for one in next(repo.duplicates()).records] == [id, id]
    with pytest.raises(InputError, match="several records"):
        repo.remove(id)
    assert repo.remove("first") == repo.remove(id) == 1
    with pytest.raises(NotFoundError, match="records have been removed"):
        repo.find(id)
    with pytest.warns(UserWarning, match="records have been removed"):
        assert repo.lookup(id) is None


@pytest.mark.slow
def test_ids_outlive_their_records(repo, tmp_path):
    (path := tmp_path / "a.csv").write_text("name,smiles\na,CCO\nb,CCN\n")
    first, second = ids(repo.register_many(path))
    path.write_text("name,smiles\nc,O\nb,NCC\n")
    repo.ingest(path, replace=True)
    assert shown(repo) == [("c", None), ("b", second)]
    repo.remove(source=str(path))
    assert repo.registration(first).text == "a,CCO" and repo.verify().ok
    assert ids(repo.register_many(["P", "OCC"])) == ["GI-000003", first]


@pytest.mark.parametrize("suffix", ["csv", "sdf", "parquet", "jsonl"])
def test_export_writes_ids(suffix, tmp_path):
    with Repository(":memory:") as repo:
        repo.add("O"), repo.register("C"), repo.register("N", "n", {"permanent_id": "theirs"})
        repo.export(path := tmp_path / f"out.{suffix}")
    assert [{k: v for k, v in item.properties.items() if v} for item in read(path)] == [
        {},
        {"permanent_id_": "GI-000001"},  # the column of the user's own values has none of ours
        {"permanent_id": "theirs", "permanent_id_": "GI-000002"},
    ]


@pytest.mark.slow
def test_a_superseded_id_keeps_its_structure(repo):
    wrong, right, third = ids(repo.register_many([L, D, "C"]))
    assert repo.supersede(wrong, right) == repo.supersede(wrong, right) == repo.registration(wrong)
    again = repo.register(L)
    assert (again.id, again.new, again.replaced_by) == (wrong, False, right)
    with pytest.warns(UserWarning, match=f"{wrong} is superseded by {right}"):
        assert repo.lookup(wrong) == repo.lookup(L)
    assert list(repo.register(ALANINE).related) == [right]
    for old, new in (wrong, third), (right, wrong), (third, third):
        with pytest.raises(InputError):
            repo.supersede(old, new)
    with pytest.raises(NotFoundError):
        repo.supersede(third, "GI-000099")
    assert repo.verify().ok


@pytest.mark.slow
def test_ids_follow_a_change_of_scheme_both_ways(repo, location, tmp_path):
    (path := tmp_path / "a.csv").write_text(f"name,smiles\na,{L}\nb,{D}\n")
    values = [nx.circular_ladder_graph(40), "CCO"]
    expected = ids(repo.register_many(path, tag="x") + repo.register_many(values))
    repo.remove("b")
    records = shown(repo)
    for scheme in "dvicl-traces-1", "dvicl-1":
        Repository.migrate(location, scheme=scheme, jobs=1)
        with Repository(location) as moved:
            assert shown(moved) == records and moved.verify(jobs=1).ok
            found = moved.register_many([L, D], tag="x", dry_run=True)
            assert ids(found + moved.register_many(values, dry_run=True)) == expected
            assert found[0].related == {expected[1]: "stereoisomer"}


@pytest.mark.slow
def test_two_ids_that_are_joined_both_stay_valid(location, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setitem(canon.SCHEMES, "dvicl-1", Mistaken())
        with Repository(location) as repo:
            first, second = ids(repo.register_many(["CCO", "OCC"]))
    Repository.migrate(location)
    with Repository(location) as repo:
        assert first != second and repo.lookup(first) == repo.lookup(second) == repo.lookup("CCO")
        again = repo.register("OCC")
        assert (again.id, again.related) == (first, {second: "same structure"})
        assert repo.verify().ok


@pytest.mark.slow
def test_migrate_corrects_a_registration_that_older_readers_misread(repo, location):
    first, second = ids(repo.register_many(["CCO", "CCN"]))
    change = "UPDATE registrations SET text = :text, readers = 1 WHERE position = 2"
    sql(location, change, text=b"smiles\nOCC")
    found = repo.verify()
    assert found.ok and [one.place for one in found.outdated] == [f"id {second}"]
    Repository.migrate(location)
    assert repo.lookup(second) == repo.lookup(first) and not repo.verify().outdated


@pytest.mark.slow
@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ("UPDATE registrations SET key = loose_key", "does not match its certificate"),
        ("UPDATE registrations SET loose_key = certificate", "not those of its text"),
        ("UPDATE registrations SET text = (SELECT text FROM records LIMIT 1)", "those of its text"),
        ("UPDATE registrations SET text = key", "cannot be read"),
        ("UPDATE registrations SET replaced_by = 'GI-000009'", "replaced it is missing"),
        ("DELETE FROM registrations WHERE position = 2", "there are 1, but 2 were given out"),
        ("DELETE FROM settings WHERE name = 'last id GI'", "there are 2, but 0 were given out"),
    ],
)
def test_verify_checks_ids(repo, location, damage, cause):
    repo.register_many([L, D])
    sql(location, damage)
    assert any(cause in problem.cause for problem in repo.verify().problems)


@pytest.mark.slow
def test_merge_brings_ids_along(repo, tmp_path):
    with Repository(new_location("sqlite", tmp_path)) as other:
        repo.register("CCO", "ours", prefix="A")
        other.register_many(["N", "OCC", "P"], prefix="B"), other.register("N", "peak", tag="1")
        other.supersede("B-000003", "B-000001")
        for _ in range(2):
            repo.merge(other)
            assert [id for _, id in shown(repo)] == [
                "A-000001", "B-000001", "A-000001", "B-000003", "B-000004"
            ]  # fmt: skip
        assert repo.lookup("B-000002") == repo.lookup("A-000001")
        assert repo.registration("B-000003") == other.registration("B-000003")
        assert repo.register("S").id == "A-000002" and repo.verify().ok


@pytest.mark.slow
def test_merge_refuses_an_id_that_would_mean_two_things(repo):
    repo.register_many(chains(5, 1), prefix="A")
    with Repository(":memory:") as copy:
        copy.merge(repo)
        repo.supersede("A-000001", "A-000002"), copy.supersede("A-000002", "A-000001")
        with pytest.raises(InputError, match="leads back to it; nothing was merged"):
            repo.merge(copy)
        assert copy.register("P").id == repo.register("B").id == "A-000006"
        copy.register("Cl")
        before = repo.stats()
        with pytest.raises(InputError, match="A-000006 stands for another structure"):
            repo.merge(copy)
    assert repo.stats() == before and repo.register("Cl").new and repo.verify().ok


def test_a_record_compares_and_unpickles_without_its_permanent_id():
    record = Record("@1:1", "00", "a", "added", 1, None, {})
    registered = replace(record, permanent_id="GI-000001")
    assert record == registered and hash(record) == hash(registered)
    del vars(record)["permanent_id"]
    assert pickle.loads(pickle.dumps(record)).permanent_id is None
