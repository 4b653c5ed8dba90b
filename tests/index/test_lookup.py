"""Tiers, InChIKeys, names and columns, and groups too large to load."""

import csv
import gzip
import pickle
import tracemalloc
from itertools import combinations

import pytest
from commands import graphindex, json_lines
from fastapi.testclient import TestClient
from rdkit import Chem, rdBase

import graphindex as gi
from graphindex.index import lookup
from graphindex.store import classes

STOCK = """smiles,Name,CAS
C[C@H](N)C(=O)O,L-alanine,56-41-7
N[C@@H](C)C(O)=O,Ala,56-41-7
CCN.Cl,ethylamine hydrochloride,557-66-4
Oc1ccccn1,2-hydroxypyridine,142-08-5
C[C@H](O)[C@@H](N)C(=O)O,threonine,
CC(O)CC,2-butanol,78-92-2
c1ccccc1C1(CCCCC1)N1CCCCC1,PCP,77-10-1
C[C@H](O)[C@@H](O)C,butanediol,AB-1
CCCC,butane,ab-1
"""
UNSPECIFIED = "stereoisomer (unspecified in the {})".format
NEAREST = [
    ("OC(=O)[C@@H](N)C", "exact", "L-alanine"),
    ("NCC", "salt form", "ethylamine hydrochloride"),
    ("O=c1cccc[nH]1", "tautomer", "2-hydroxypyridine"),
    ("C[C@@H](N)C(=O)O", "stereoisomer", "L-alanine"),
    ("[13CH3][C@H](N)C(=O)O", "isotopologue", "L-alanine"),
    ("C[C@@H](N)C(=O)[O-].[Na+]", "salt form, stereoisomer", "L-alanine"),
    ("O=c1cc[13cH]c[nH]1.Cl", "salt form, tautomer, isotopologue", "2-hydroxypyridine"),
    ("CC(N)C(=O)O", UNSPECIFIED("query"), "L-alanine"),
    ("C[C@H](O)CC", UNSPECIFIED("record"), "2-butanol"),
    ("CC(O)[C@@H](N)C(=O)O", UNSPECIFIED("query"), "threonine"),
    ("CC(O)[C@H](N)C(=O)O", "stereoisomer", "threonine"),
    ("CC(O)[C@@H](O)C", UNSPECIFIED("query"), "butanediol"),
    ("CCCCC", None, None),
]


@pytest.fixture
def stock(repo, tmp_path):
    (tmp_path / "stock.csv").write_text(STOCK)
    repo.ingest(tmp_path / "stock.csv", jobs=1)
    return repo


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("lookup")
    (folder / "stock.csv").write_text(STOCK)
    with gi.Repository(folder / "graphindex.db") as repo:
        repo.ingest(folder / "stock.csv", jobs=1)
    return folder


def names(hit):
    return hit and [record.name for record in hit.records]


@pytest.mark.slow
def test_closest_says_how_the_nearest_records_differ(stock):
    hits = stock.closest_many([query for query, _, _ in NEAREST])
    assert [(hit.match, names(hit)[0]) if hit else (None, None) for hit in hits] == [
        row[1:] for row in NEAREST
    ]
    for (query, _, _), hit in zip(NEAREST[:-1], hits, strict=False):
        record = hit.records[0]
        assert gi.key(query, hit.ignore) == gi.key(stock.graph(record), hit.ignore) == hit.key
        assert hit.mapping(record) and pickle.loads(pickle.dumps(hit)) == hit
    assert stock.closest("NCC", ignore="stereo") is None
    assert stock.lookup("NCC", "parent,stereo").match == "salt form"


@pytest.mark.slow
def test_one_lookup_answers_as_a_column_does(stock, location):
    def whole(hit):
        return hit and (hit.key, hit.size, hit.match, list(map(vars, hit.records)))

    texts = [text for text, *_ in NEAREST] + ["CCCC", "O"]
    with gi.Repository(location) as other:
        for change in (
            lambda: None,
            lambda: [other.register("CCCC", tag=tag) for tag in ("peak 1", None, "peak 2")],
            lambda: other.ingest(["O"] * 150, jobs=1),
            lambda: other.remove(source="objects"),
        ):
            change()
            for most in None, None, 0, 1:
                alone = [whole(stock.lookup(text, most_records=most)) for text in texts]
                assert alone == list(map(whole, stock.lookup_many(texts, most_records=most)))
    ids = [record.permanent_id for record in stock.lookup("CCCC").records]
    assert ids == ["GI-000002", "GI-000001", "GI-000002", "GI-000003"]
    gi.Repository.migrate(location, scheme="dvicl-traces-1", jobs=1)
    with pytest.raises(gi.SchemeError):
        stock.lookup("CCCC")


def test_a_structure_is_not_in_the_index_because_a_record_is_named_so(stock):
    assert stock.lookup("PCP").match == "name"
    assert ("PCP" in stock, "butane" in stock, "CCCC" in stock) == (False, True, True)


def test_a_graph_has_no_looser_tier_unless_asked(repo):
    repo.add(gi.Graph.from_edges([(0, 1)], vertex_labels="ab"), "edge")
    query = gi.Graph.from_edges([(0, 1)], directed=True)
    assert repo.closest(query) is None
    hit = repo.closest(query, "vertex-labels,edge-labels,direction")
    assert (hit.match, hit.ignore) == ("vertex-labels, direction", ("vertex-labels", "direction"))


@pytest.mark.slow
def test_the_command_and_the_service_give_the_same_nearest_records(folder):
    queries = [query for query, _, _ in NEAREST]
    (folder / "queries.smi").write_text("\n".join(queries))
    done = graphindex(
        "lookup", *queries, "queries.smi", "--closest", "--json", cwd=folder, expect=1
    )
    assert [one["match"] for one in json_lines(done)] == [row[1] for row in NEAREST] * 2
    with (
        gi.Repository(folder / "graphindex.db") as repo,
        TestClient(gi.asgi_app(repo, jobs=1), "http://localhost") as client,
    ):
        batch = client.post("api/lookup", json={"queries": queries, "closest": True}).json()
        assert batch == json_lines(done)[: len(queries)]
        assert client.get("api/lookup?q=NCC&closest=true").json() == batch[1]
        for asked in "q=77-10-1&by=cas", "q=PCP", "q=pcp", "q=JTJMJGYZQZDUJJ-UHFFFAOYSA-N":
            assert client.get(f"api/lookup?{asked}").json()["records"][0]["name"] == "PCP"


@pytest.mark.slow
def test_an_inchi_and_its_key_find_every_tautomer_that_has_them(stock):
    stock.add("O=c1cccc[nH]1", "2-pyridone")
    stock.add(gi.Graph.from_edges([(0, 1)]))
    inchi = Chem.MolToInchi(Chem.MolFromSmiles("O=c1cccc[nH]1"))
    for query in inchi, Chem.InchiToInchiKey(inchi), f"InChIKey={Chem.InchiToInchiKey(inchi)}":
        hit = stock.lookup(query)
        assert names(hit) == ["2-hydroxypyridine", "2-pyridone"]
        assert [len(hit.mapping(record)) for record in hit.records] == [7, 7]
    methane = "VNWKTOKETHGBQD-UHFFFAOYSA-N"
    assert stock.lookup(methane) is None
    stock.add("C", "methane")
    assert names(stock.lookup_many([methane])[0]) == ["methane"]
    assert stock.verify().ok


@pytest.mark.slow
def test_resonance_forms_are_each_found_by_their_own_inchikey(repo):
    forms = ["CCOC(=O)C1C([O-])=CC(=O)CC1c1ccccc1", "CCOC(=O)C1C(=O)C=C([O-])CC1c1ccccc1"]
    inchikeys = {Chem.MolToInchiKey(Chem.MolFromSmiles(form)) for form in forms}
    assert (repo.ingest(forms).new, len(inchikeys)) == (1, 2)
    assert [hit.size for hit in repo.lookup_many(inchikeys)] == [2, 2]
    assert repo.verify().ok


def test_a_file_of_inchikeys(folder):
    (folder / "keys.txt").write_text("JTJMJGYZQZDUJJ-UHFFFAOYSA-N\nVNWKTOKETHGBQD-UHFFFAOYSA-N\n")
    done = graphindex("lookup", "keys.txt", "--by", "InChIKey", "--json", cwd=folder, expect=1)
    assert [one["found"] for one in json_lines(done)] == [True, False]


@pytest.mark.slow
def test_bbbp_is_found_by_inchi_and_inchikey_and_its_tiers_are_minimal(data):
    path = data / "molecules/BBBP.csv.gz"
    with gzip.open(path, "rt") as stream, rdBase.BlockLogs():
        texts = [row["smiles"] for row in csv.DictReader(stream)]
        mols = {at: mol for at, mol in enumerate(map(Chem.MolFromSmiles, texts), 1) if mol}
        inchis = [Chem.MolToInchi(mol) for mol in mols.values()]
    with gi.Repository(":memory:") as repo:
        repo.ingest(path, jobs=1)
        for queries in inchis, list(map(Chem.InchiToInchiKey, inchis)):
            found = [[r.position for r in hit.records] for hit in repo.lookup_many(queries)]
            assert (
                len(mols) == sum(at in some for at, some in zip(mols, found, strict=True)) == 2039
            )
        with gzip.open(data / "molecules/tox21.csv.gz", "rt") as stream:
            queries = [row["smiles"] for row in csv.DictReader(stream)]
        hits = repo.closest_many(queries)
    units, fewest = ("parent", "prototropy", "stereo", "isotopes"), {}
    for words in [one for size in range(5) for one in combinations(units, size)]:
        known = set(gi.keys(texts, words)) - {None}
        fewest = {at: words for at, k in enumerate(gi.keys(queries, words)) if k in known} | fewest
    loosest = {at for at, key in enumerate(gi.keys(queries, units)) if key in known}
    assert {at: hit.ignore for at, hit in enumerate(hits) if hit} == {
        at: fewest[at] for at in loosest
    }


def test_names_and_columns(stock):
    assert names(stock.lookup("56-41-7", by="CAS")) == ["L-alanine", "Ala"]
    assert names(stock.lookup("THREONINE")) == names(stock.lookup("Threonine", by="name"))
    assert (names(stock.lookup("PCP")), stock.lookup("PCP").match) == (["PCP"], "name")
    assert stock.lookup_many(["PCP"]) == [None]
    hits = stock.lookup_many(["78-92-2", None, "0-0-0", "AB-1", "ab-1", "7_-92-2"], by="cas")
    assert list(map(names, hits)) == [["2-butanol"], None, None, ["butanediol"], ["butane"], None]
    with pytest.raises(gi.InputError, match="'AB-1' and 'ab-1' differ"):
        stock.lookup("Ab-1", by="CAS")
    with pytest.raises(gi.InputError, match="column 'Lot'"):
        stock.lookup("1", by="Lot")
    stock.add("O", "Ärger", {"number": 12.0})
    assert names(stock.lookup("ärger")) == names(stock.lookup(12, by="number")) == ["Ärger"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("list.txt", "78-92-2\r\n\r\n0-0-0\r\n77-10-1\r\n"),
        ("headed.txt", "\ufeffCAS\n78-92-2\n0-0-0\n77-10-1"),
        ("table.csv", 'Order;cas\n1;78-92-2\n2;0-0-0\n"3; last";77-10-1\n'),
    ],
)
def test_a_file_of_queries_by_column(folder, file, text):
    (folder / file).write_text(text)
    done = graphindex("lookup", file, "--by", "CAS", "--json", cwd=folder, expect=1)
    assert [(one["query"], one["found"]) for one in json_lines(done)] == [
        *(("78-92-2", True), ("0-0-0", False), ("77-10-1", True))
    ]


def test_one_unknown_name_does_not_stop_the_others(folder):
    flags = "--json", "--ignore", "salts"
    done = graphindex("lookup", "nothing", "BUTANE", *flags, cwd=folder, expect=2)
    unknown, butane = json_lines(done)
    assert "'nothing' is not a file" in unknown["error"] and butane["found"]
    assert "--ignore parent is better" in done.stderr


def test_compare_uses_the_current_words():
    assert gi.compare("[Mg+2].[O-]S([O-])(=O)=O", "[Zn+2].[O-]S([O-])(=O)=O").ignore is None


def test_groups_that_are_cut_short_keep_their_size_and_can_be_streamed(repo, monkeypatch):
    monkeypatch.setattr(classes, "_MANY_ROWS", 3)
    texts = ["C[C@H](N)O", "C[C@@H](N)O", "N"] * 4 + ["O"]
    repo.ingest(gi.Item("x", text, {"lot": at // 10}) for at, text in enumerate(texts))
    hits = repo.lookup_many(["CC(N)O", "O", "N"], "stereo", most_records=3)
    assert [(hit.size, [one.position for one in hit.records]) for hit in hits] == [
        *((8, [1, 2, 4]), (1, [13]), (4, [3, 6, 9]))
    ]
    streamed = repo.records(key=hits[0].key, ignore="stereo")
    assert [record.position for record in streamed] == [1, 2, 4, 5, 7, 8, 10, 11]
    conflicts = list(repo.conflicts("lot", most_records=2))
    assert [[one.position for one in conflict.records] for conflict in conflicts] == [
        [2, 11],
        [3, 12],
    ]


@pytest.mark.slow
def test_a_large_group_is_printed_and_served_whole(tmp_path):
    count = classes._MANY_ROWS + lookup.FEW_RECORDS
    (tmp_path / "a.csv").write_text("smiles,lot\n" + "".join(f"CCO,{n}\n" for n in range(count)))
    graphindex("ingest", "a.csv", cwd=tmp_path)
    for *command, status in (
        ["lookup", "OCC", 0],
        ["duplicates", 0],
        ["conflicts", "--on", "lot", 1],
    ):
        [printed] = json_lines(graphindex(*command, "--json", cwd=tmp_path, expect=status))
        assert [record["position"] for record in printed["records"]] == [*range(1, count + 1)]
    with gi.Repository(tmp_path / "graphindex.db") as repo:
        with TestClient(gi.asgi_app(repo, jobs=1), "http://localhost") as client:
            assert client.get("api/lookup?q=OCC").json()["records"] == printed["records"]
            batch = client.post("api/lookup", json={"queries": ["N", "OCC", "OCC", "C("]}).json()
            assert [len(answer["records"]) for answer in batch] == [0, count, count, 0]
        tracemalloc.start()
        assert sum(1 for _ in repo.records(key=printed["key"])) == count
        streaming = tracemalloc.get_traced_memory()[1]
        assert len(repo.lookup("OCC").records) == count
        assert 5 * streaming < tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
