import itertools
import math
import pickle
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

import networkx as nx
import numpy as np
import pytest
from index_support import chains, classes, contents, new_location, running, sql, write_chains
from rdkit import Chem

from graphindex.canonical import canonize
from graphindex.errors import InputError, NotFoundError
from graphindex.formats import Item
from graphindex.graph import Graph
from graphindex.repository import Repository
from graphindex.results import IngestReport, SourceTotals
from graphindex.store.queries import Selection

AWKWARD = [
    'O\'Brien "quoted"',
    "nul\0inside",
    "nul\uffff0000inside",
    "🧪 ü",
    "'); DROP TABLE records; --",
    "%s %(x)s :name $among \\",
    "lone \ud800 surrogate",
    " line\nbreak\t",
    "".join(random.Random(0).choices("🧪abcdefgh", k=20_000)),
]


def test_a_file_is_stored_row_by_row(repo, tmp_path):
    path = tmp_path / "vendor.csv"
    path.write_text("name,smiles,lot\nethanol,CCO,007\nbroken,C1C,8\n\nagain,OCC,9\n")
    assert repo.ingest(path) == IngestReport(records=2, new=1, duplicates=1, rejected=1)
    assert [(r.name, r.source, r.position, r.line, r.properties) for r in repo.records()] == [
        ("ethanol", str(path), 1, 2, {"lot": "007"}),
        ("again", str(path), 3, 5, {"lot": "9"}),
    ]
    [reject] = repo.rejects()
    assert (reject.name, reject.line, reject.text) == ("broken", 3, "broken,C1C,8")
    assert "ring" in reject.reason and not reject.retryable
    assert repo.text("again") == "again,OCC,9"
    assert repo.stats().sources == [SourceTotals(str(path), 2, 1)]
    assert repo.find("again").key == canonize(Graph.from_smiles("CCO")).key


def test_awkward_names_and_properties_come_back_as_given(repo):
    graph = Graph.from_smiles("C")
    given = [{text: text, "nan": math.nan, "deep": [1, {"a": None}, math.inf]} for text in AWKWARD]
    repo.ingest(map(Item, AWKWARD, itertools.repeat(graph), given), source=AWKWARD[1])
    for name, properties in zip(AWKWARD, given, strict=True):
        record = repo.find(name)
        assert (record.name, record.source) == (name, AWKWARD[1])
        assert repr(record.properties) == repr(properties)
        assert repo.lookup(graph).mapping(record) == {0: 0}
    assert repo.remove(source=AWKWARD[1]) == len(AWKWARD)


def test_properties_outside_json(repo):
    stored = repo.add("C", "a", {"n": np.int64(3), "v": np.arange(2), "z": 1j}).properties
    assert stored == {"n": 3, "v": [0, 1], "z": "1j"}
    with pytest.raises(InputError, match="properties cannot be stored"):
        repo.add("C", "b", {(1, 2): 3})
    assert repo.stats().records == 1


def test_objects_that_are_no_graphs_are_rejects(repo):
    odd_ids = Graph.from_edges([(object(), 1)])
    report = repo.ingest(["CC", None, math.nan, "C\0C(", odd_ids, "", Graph.from_edges([])])
    assert (report.records, report.rejected) == (2, 5)
    assert [reject.position for reject in repo.rejects()] == [2, 3, 4, 5, 6]
    with pytest.raises(InputError, match="type int is no structure"):
        repo.add(7)
    with pytest.raises(InputError, match="cannot ingest a dict"):
        repo.ingest({"a": "CC"})


def random_graph(chance):
    size = chance.randint(1, 5)
    edges = [chance.choices(range(size), k=2) for _ in range(chance.randint(0, 6))]
    labels = chance.choice([[None], "ab"])
    return (
        chance.random() < 0.5,
        chance.choices(labels, k=size),
        [(*edge, chance.choice(labels)) for edge in edges],
    )


def renamed(chance, directed, labels, edges):
    ids = chance.sample([*range(-3, 9), "x", "y", (1, "z"), 2**70], len(labels))
    edges = chance.sample(edges, len(edges))
    return Graph.from_edges(
        [(ids[tail], ids[head]) for tail, head, _ in edges],
        chance.sample(ids, len(ids)),
        directed,
        dict(zip(ids, labels, strict=True)),
        [label for *_, label in edges],
    )


def image(graph, mapping, directed):
    labels = graph.edge_labels or itertools.repeat(None)
    ends = tuple if directed else frozenset
    edges = zip(graph.edges, labels, strict=False)
    return (
        {mapping[v]: (graph.vertex_labels or {}).get(v) for v in graph.vertices},
        Counter((ends(map(mapping.get, edge)), label) for edge, label in edges),
    )


@pytest.mark.slow
@pytest.mark.parametrize("ignore", [(), "direction"])
def test_a_mapping_is_an_isomorphism(repo, ignore):
    chance = random.Random(5)
    shapes = [random_graph(chance) for _ in range(120)]
    stored = [renamed(chance, *shape) for shape in shapes * 2]
    repo.ingest(stored)
    queries = [renamed(chance, *shape) for shape in shapes]
    hits = repo.lookup_many(queries, ignore)
    repo.close()
    for number, (query, hit) in enumerate(zip(queries, hits, strict=True), 1):
        assert {number, number + len(shapes)} <= {record.position for record in hit.records}
        for record in hit.records:
            graph, directed = stored[record.position - 1], query.directed and not ignore
            itself = {v: v for v in graph.vertices}
            assert image(query, hit.mapping(record), directed) == image(graph, itself, directed)


def test_a_molecules_mapping_keeps_its_stereo(repo):
    for smiles in ["C[C@H]1CC[C@@H](C)CC1", "O[C@H](C(=O)O)[C@H](O)C(=O)O", "F/C=C/C=C\\F"]:
        mol = Chem.MolFromSmiles(smiles)
        spellings = Chem.MolToRandomSmilesVect(mol, 6, randomSeed=1)
        repo.ingest(spellings[1:])
        hit = repo.lookup(spellings[0])
        assert len(hit.records) == 5
        for record in hit.records:
            query, target = map(Chem.MolFromSmiles, (spellings[0], repo.text(record)))
            matches = target.GetSubstructMatches(query, uniquify=False, useChirality=True)
            assert tuple(hit.mapping(record).values()) in matches
    with pytest.raises(NotFoundError, match="@1:1"):
        hit.mapping(repo.find("@1:1"))


def test_the_tree_does_not_depend_on_which_record_came_first(engine, tmp_path):
    network = nx.disjoint_union_all([nx.petersen_graph(), nx.cycle_graph(6), nx.star_graph(3)] * 2)
    order = random.Random(1).sample(list(network), len(network))
    other = Graph.from_edges(
        [(f"v{a}", f"v{b}") for a, b in network.edges], [f"v{v}" for v in order]
    )
    pair = [Item("numbers", Graph.from_networkx(network), {}), Item("words", other, {})]
    stored = []
    for items in (pair, pair[::-1]):
        location = new_location(engine, tmp_path)
        with Repository(location) as repo:
            for item in items:
                repo.ingest([item])
            orbits = {
                frozenset(f"v{v}" for v in orbit) for orbit in repo.symmetry("numbers").orbits()
            }
            assert set(map(frozenset, repo.symmetry("words").orbits())) == orbits
            assert {"v16", "v36"} in orbits
            assert repo.symmetry("words").order == (120 * 12 * 6) ** 2 * 8
        stored.append(sql(location, "SELECT key, certificate, tree FROM entries"))
    assert stored[0] == stored[1] and len(stored[0]) == 1


@pytest.mark.slow
def test_bulk_lookups_and_duplicates_agree_with_a_count(repo):
    smiles, queries = chains(3000, 1), chains(5000, 2)
    assert repo.ingest(smiles).new == classes(smiles)
    positions = {}
    for position, one in enumerate(smiles, 1):
        positions.setdefault(min(one, one[::-1]), []).append(position)
    found = [hit and [r.position for r in hit.records] for hit in repo.lookup_many(queries)]
    assert found == [positions.get(min(one, one[::-1])) for one in queries]
    groups = sorted((p for p in positions.values() if len(p) > 1), key=len, reverse=True)
    assert [[r.position for r in group.records] for group in repo.duplicates()] == groups
    cut = [
        (g.size, [r.position for r in g.records]) for g in repo.duplicates(limit=3, most_records=2)
    ]
    assert cut == [(len(group), group[:2]) for group in groups[:3]]
    assert [r.position for r in repo.records(unique=True)] == [p[0] for p in positions.values()]
    with pytest.raises(InputError, match="index 1: "):
        repo.lookup_many(["C", "C("])
    with pytest.raises(InputError, match="not one str"):
        repo.lookup_many("CCO")


@pytest.mark.slow
def test_loose_keys_follow_the_index(repo, location):
    repo.ingest(["C[C@H](N)O", "CC"])
    assert list(repo.duplicates("stereo")) == []
    repo.remove("objects:2")  # the entry with the highest id, which must not be used again
    salt = repo.add("Cl.O[C@H](N)C", "salt")
    repo.add("C[C@@H](N)O", "mirror")
    assert [group.size for group in repo.duplicates("stereo")] == [2]
    hit = repo.lookup("NC(C)O", "stereo,salts")
    assert [record.name for record in hit.records] == ["objects:1", "salt", "mirror"]
    assert hit.mapping(salt) == {0: 3, 1: 2, 2: 4, 3: 1}
    assert hit.key == canonize(Graph.from_smiles("NC(C)O"), "salts,stereo").key
    assert repo.lookup_keys([hit.key], "salts,stereo") == [hit.records]
    assert repo.lookup_keys([hit.key], "isotopes") == [[]]
    assert sql(location, "SELECT count(*) FROM loose_keys WHERE words = 'stereo'") == [(3,)]
    assert repo.verify().ok


@pytest.mark.slow
def test_unknown_and_ambiguous_names(repo):
    first, second = repo.add("C", "twin"), repo.add("N", "twin")
    with pytest.raises(InputError, match=f"'twin'.*pick one by id: {first.id}.*{second.id}"):
        repo.symmetry("twin")
    assert repo.find(second.id) == repo.find(second.key[:6].upper()) == second
    assert list(repo.records(name="twin")) == [first, second]
    for call in (repo.find, repo.graph, repo.remove, lambda name: repo.remove(source=name)):
        with pytest.raises(NotFoundError, match="'nobody'"):
            call("nobody")
    repo.ingest(chains(1500, 3, length=9))
    prefixes = Counter(record.key[:4] for record in repo.records(unique=True))
    with pytest.raises(InputError, match="give more digits"):
        repo.remove(key=prefixes.most_common(1)[0][0])


def test_sqlite_finds_a_name_without_a_scan(tmp_path):
    with Repository(tmp_path / "index.db") as repo:
        repo.add("C")
        with repo._database.read() as transaction:
            query = Selection(name="x").query(transaction)
            statement = query.compile(compile_kwargs={"literal_binds": True})
    assert "records_by_name" in str(sql(tmp_path / "index.db", f"EXPLAIN QUERY PLAN {statement}"))


@pytest.mark.slow
def test_an_entry_goes_with_its_last_record(repo, tmp_path):
    path = tmp_path / "a.smi"
    path.write_text("CCO one\nOCC two\nN three\nC( bad\n")
    repo.ingest(path)
    assert repo.remove("one") == 1 and "CCO" in repo
    assert repo.remove(repo.find("two")) == 1 and "CCO" not in repo
    assert repo.ingest(path) == IngestReport(skipped=4)
    kept = repo.add("N")
    assert repo.remove(source=str(path)) == 1
    assert (list(repo.records()), list(repo.rejects())) == ([kept], [])
    assert repo.ingest(path) == IngestReport(3, 1, 2, 1)
    assert repo.remove(key=kept.key[:10]) == 2
    assert repo.stats().entries == 1 and repo.verify().ok
    with pytest.raises(InputError, match="one thing"):
        repo.remove()


def test_a_record_of_another_index_removes_nothing(repo):
    repo.add("C")
    with Repository(":memory:") as other, pytest.raises(NotFoundError):
        repo.remove(other.add("N"))


def test_arguments_as_a_script_has_them(repo, tmp_path):
    series = pytest.importorskip("pandas").Series
    path = tmp_path / "a.smi"
    path.write_text("C 7\nC 8\nC( 9\n")
    repo.ingest(path, jobs=np.int64(1))
    [record] = repo.records(source=path, name=7)
    assert [reject.name for reject in repo.rejects(source=path)] == ["9"]
    assert [group.size for group in repo.duplicates(limit=2**70)] == [2]
    for dtype in (object, "string"):
        assert list(map(len, repo.lookup_keys(series([record.key, None], dtype=dtype)))) == [2, 0]
    repo.ingest(["N"], source=path)
    with pytest.raises(InputError, match="known by its path"):
        repo.ingest(path, source="vendor")
    with pytest.raises(TypeError, match="pass its location"):
        pickle.dumps(repo)
    assert repo.remove(source=path) == 3


def test_overlap(repo):
    sources = {name: chains(200, name, length=4) for name in "abc"}
    for name, smiles in sources.items():
        repo.ingest(smiles[:100], source=name)
        repo.ingest(smiles[100:], source=name)
    assert {(pair.first, pair.second): pair.entries for pair in repo.overlap()} == {
        (a, b): classes(sources[a]) + classes(sources[b]) - classes(sources[a] + sources[b])
        for a, b in itertools.combinations_with_replacement("abc", 2)
    }
    assert len(list(repo.records(source="b"))) == 200
    assert len(list(repo.items(source="b", unique=True))) == classes(sources["b"])


@pytest.mark.slow
def test_large_texts_are_compressed_and_come_back(repo, location, tmp_path):
    path = tmp_path / "ring.edges"
    path.write_text("".join(f"v{v} v{(v + 1) % 3000}\n" for v in range(3000)))
    repo.ingest(path)
    assert repo.text("ring").strip() == path.read_text().strip()
    assert sql(location, "SELECT length(text) FROM records")[0][0] < path.stat().st_size / 2
    assert repo.graph("ring").edges[0] == ("v0", "v1")


def test_a_row_that_is_too_large_is_a_reject(repo, monkeypatch):
    monkeypatch.setattr("graphindex.store.values.MAX_ROW_BYTES", 500)
    assert repo.ingest(["C", "CO" * 500]) == IngestReport(1, 1, 0, 1)
    assert "too large" in next(repo.rejects()).reason


def test_writing_while_a_listing_is_open(repo):
    repo.ingest(chains(60, 1, length=3))
    for group in repo.duplicates():
        for record in group.records[1:]:
            repo.remove(record)
    assert repo.stats().records == classes(chains(60, 1, length=3))


@pytest.mark.slow
def test_threads_share_a_repository(repo):
    smiles = chains(40, 1, length=3)
    with ThreadPoolExecutor(4) as threads:
        added = list(threads.map(repo.add, smiles))
    assert set(repo.records()) == set(added) and len(added) == 40
    assert repo.stats().entries == classes(smiles)


@pytest.mark.slow
@pytest.mark.parametrize("other_engine", ["sqlite", "postgres"])
def test_merge_copies_without_canonizing(repo, other_engine, tmp_path, small_chunks, monkeypatch):
    shared, ours, theirs = paths = [tmp_path / f"{name}.smi" for name in "abc"]
    for seed, path in enumerate(paths):
        write_chains(path, 200, seed)
    item = Item(AWKWARD[1], Graph.from_edges([("a", "b")]), {"x": math.nan})
    with Repository(":memory:") as calm:
        calm.ingest(paths)
        calm.ingest([item])
        expected = contents(calm)
    elsewhere = new_location(other_engine, tmp_path)
    with Repository(elsewhere) as other:
        other.ingest([item])
        other.ingest([theirs, shared])
    repo.ingest([shared, ours])
    with monkeypatch.context() as patch:
        patch.delattr("graphindex.canon.Scheme.form")
        patch.delattr("graphindex.canon.Scheme.rows")
        report = repo.merge(elsewhere)
        assert (report.records, report.rejected, report.skipped) == (199, 2, 200)
        assert repo.merge(elsewhere) == IngestReport(skipped=401)
        assert repo.merge(repo).records == 0
    assert contents(repo) == expected and repo.verify().ok
    assert repo.ingest(theirs) == IngestReport(skipped=200)


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_results_make_frames(library, tmp_path):
    """In a child, as Polars starts threads, and this process could then fork no more workers."""
    with running(make_frames, library, tmp_path) as process:
        process.join()
    assert process.exitcode == 0


def make_frames(library, tmp_path):
    frame = import_module(library).DataFrame
    path = tmp_path / "a.csv"
    path.write_text("name,smiles,lot\na,CCO,1\nb,OCC,2\nc,C(,3\n")
    with Repository(":memory:") as repo:
        repo.ingest(path)
        repo.add("N", "d")
        records = frame(list(repo.records()))
        assert list(records["name"]) == ["a", "b", "d"]
        assert list(records["properties"])[1] == {"lot": "2"}
        assert list(frame(list(repo.rejects()))["line"]) == [4]
        assert list(frame(list(repo.duplicates()))["size"]) == [2]
        hits = frame(repo.lookup_many(["CCO", "N"]))
        assert list(hits.columns) == ["key", "records", "ignore", "match"] and len(hits) == 2
        assert list(frame(repo.stats().sources)["records"]) == [2, 1]
        assert list(frame(repo.overlap())["entries"]) == [1, 1]


def test_a_hit_can_be_pickled_and_shown(repo):
    record = repo.add("CCO", "<b>ethanol</b>")
    hit = pickle.loads(pickle.dumps(repo.lookup("OCC")))
    assert hit.mapping(record) == {0: 2, 1: 1, 2: 0}
    assert "&lt;b&gt;ethanol" in hit._repr_html_()
