"""Graphs and collections that come as several files."""

import gzip
import json
import random
from pathlib import Path

import pandas as pd
import pytest
from format_samples import key, keys, notices, only_graph, saved, summary, zipped
from pyarrow import parquet

import graphindex as gi
from graphindex import Graph, InputError
from graphindex.formats import ReadOptions, parse
from graphindex.formats.base import NO_LIMITS
from graphindex.formats.graphs import attributes, collection, plain_collection

GEPHI = {
    "cast [Nodes].csv": 'Id,Label,timeset\n1,"Ng, A",\n2,Bo,\n3,Cy,\n4,Di,\n',
    "cast [Edges].csv": "Source;Target;Type;Id;Weight\n1;2;Directed;0;2,5\n2;3;Directed;1;1\n",
}
NEO4J = {
    "people_header.csv": "id:ID(Person),name,:LABEL\n",
    "people-1.csv": "1,Al,Person;Actor\n2,Bo,Actor;Person\n",
    "movies.csv": "id:ID(Movie),year:int,:LABEL\n1,1999,Movie\n2,2003,Movie\n",
    "roles.csv": ":START_ID(Person),role,:END_ID(Movie),:TYPE\n1,x,1,ACTS\n2,y,1,DIRECTS\n",
}
OGB = {
    "num-node-list": "3\n3\n2\n",
    "num-edge-list": "2\n2\n0\n",
    "edge": "0,1\n1,2\n2,0\n0,1\n",
    "node-feat": "6,0\n7,1\n8,0\n7,1\n8,0\n6,0\n6,0\n6,0\n",
    "edge-feat": "1\n2\n1\n2\n",
    "graph-label": "0\n1\n1\n",
    "node_year": "1\n2\n3\n4\n5\n6\n7\n8\n",
}
EDGES = pd.DataFrame({"a": [0, 0, 1, 2], "b": [1, 3, 2, 0], "year": [1, 2, 1, 2]})
PAW = key(Graph.from_edges(EDGES[["a", "b"]].to_numpy()))


def folder_of(folder, files):
    for name, content in files.items():
        saved(folder, name, content)
    return folder


def ogb_folder(folder, **changes):
    parts = {f"raw/{k}.csv.gz": gzip.compress(v.encode()) for k, v in (OGB | changes).items()}
    return folder_of(folder, parts | {"split/scaffold/train.csv": "0\n1\n"})


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (GEPHI, Graph.from_edges([(0, 1), (1, 2)], 4, True, edge_labels=[2.5, 1])),
        (
            NEO4J,
            Graph.from_edges(
                [(0, 2), (1, 2)], 4, True, ["Actor;Person"] * 2 + ["Movie"] * 2, ["ACTS", "DIRECTS"]
            ),
        ),
    ],
)
def test_tables_of_nodes_and_edges_are_one_graph(tmp_path, files, expected):
    folder = folder_of(tmp_path / "in", files)
    assert keys(folder) == keys(saved(tmp_path, "in.zip", zipped(files))) == [key(expected)]
    for copy in (f"{tmp_path}/out/", tmp_path / "out.zip"):
        gi.dedup(folder, copy, jobs=1)
        assert keys(copy) == [key(expected)]


def test_pairs_of_tables_go_by_their_names_in_folders_and_workbooks(tmp_path):
    nodes, edges = pd.DataFrame({"id": range(5)}), EDGES.rename(columns={"a": "from", "b": "to"})
    nodes.to_csv(tmp_path / "one_nodes.csv")
    edges.to_csv(tmp_path / "one_edges.csv")
    nodes.to_parquet(tmp_path / "two-vertices.parquet")
    edges.to_parquet(tmp_path / "two-links.parquet")
    with pd.ExcelWriter(tmp_path / "three.xlsx") as book:
        nodes.to_excel(book, sheet_name="Nodes", index=False)
        edges.to_excel(book, sheet_name="Edges", index=False)
    expected = key(Graph.from_edges(EDGES[["a", "b"]].to_numpy(), 5))
    assert [one[:2] for one in summary(tmp_path)] == [
        (n, expected) for n in ("one", "two", "three")
    ]


@pytest.mark.parametrize(
    ("edges", "cause"),
    [("x,y\n", "ids such as 'x', which no node has"), ("1,2\n,2\n", "edges.csv: line 3, ',2'")],
)
def test_faults_in_the_tables_are_named(tmp_path, edges, cause):
    with pytest.raises(InputError, match=cause):
        keys(folder_of(tmp_path, {"nodes.csv": "id\n1\n2\n", "edges.csv": f"from,to\n{edges}"}))


def test_an_ogb_folder_is_a_collection_and_is_copied_as_one(tmp_path):
    folder = ogb_folder(tmp_path / "in")
    path = Graph.from_edges([(0, 1), (1, 2)], 3, False, [(6, 0), (7, 1), (8, 0)], [1, 2])
    expected = [key(path), key(path), key(Graph.from_edges([], 2, False, [(6, 0)] * 2))]
    assert keys(folder) == keys(folder / "raw") == keys(folder / "raw/edge.csv.gz") == expected
    assert [item.properties["label"] for item in gi.read(folder)] == ["0", "1", "1"]
    assert "train.csv: only the folder raw" in notices(folder)
    assert gi.dedup(folder, tmp_path / "out", jobs=1).new == 2
    assert keys(tmp_path / "out") == expected[1:]
    years = gzip.decompress((tmp_path / "out/raw/node_year.csv.gz").read_bytes())
    assert years.split() == b"1 2 3 7 8".split()


@pytest.mark.parametrize(
    ("part", "text", "cause"),
    [
        ("edge", "0,1\n", "edge.csv has 1 lines, not 4"),
        ("edge-feat", "1\n", "edge-feat.csv has 1 lines, not 4"),
        ("num-node-list", "3\n3\n2000000000\n", "past the limit"),
    ],
)
def test_ogb_parts_that_disagree_are_refused(tmp_path, part, text, cause):
    with pytest.raises(InputError, match=cause):
        keys(ogb_folder(tmp_path, **{part: text}))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["tu", "ogb"])
@pytest.mark.parametrize("options", [{}, {"edge_label": ()}, {"directed": False}])
def test_parsing_a_chunk_on_arrays_agrees_with_parsing_each_record(name, options):
    rng, layout = random.Random(5), attributes.layout_for(name, ReadOptions(**options))

    def record(parts):
        first = rng.randrange(50)
        nodes = [*range(first, first + rng.randrange(6)), *[99] * (rng.random() < 0.1)]
        arcs = [(*rng.choices(nodes, k=2), rng.choice("12")) for _ in nodes[1:]]
        arcs += [(b, a, rng.choice([c] * 20 + ["1.0"])) for a, b, c in arcs if name == "tu"]
        arcs = rng.sample(arcs, len(arcs))[rng.random() < 0.1 :]
        labels = {
            "edge_attributes": [rng.choice("0001") for _ in arcs],
            "edge_labels": [arc[2] for arc in arcs],
            "graph_labels": [rng.choice(["-1", "é", *"0" * 200])],
            "node_labels": [rng.choice(["1", "1.0", "C", "2,3", "10"]) for _ in nodes],
        }
        whole = {"nodes": nodes, "A": [arc[:2] for arc in arcs]} | {k: labels[k] for k in parts}
        return json.dumps(whole, separators=(",", ":")).encode()

    def seen(pack):
        graphs = map(pack.graph, range(len(pack)))
        described = [(key(g), g.vertices, g.edges, g.vertex_labels, g.edge_labels) for g in graphs]
        return described, pack.properties

    plain = 0
    for _ in range(30):
        parts = rng.sample(["edge_attributes", "edge_labels", "graph_labels", "node_labels"], 2)
        texts = [record(parts) for _ in range(12)]
        assert seen(parse(layout, texts)) == seen(collection.parse_each(layout, texts, NO_LIMITS))
        plain += len(plain_collection.parse(layout, texts).graphs)
    assert 60 < plain < 300


@pytest.mark.parametrize("index", [["a", "b"], ["a"]])
def test_a_pandas_index_can_hold_the_ends(tmp_path, index):
    EDGES.rename(columns={"year": "weight"}).set_index(index).to_parquet(tmp_path / "a.parquet")
    assert only_graph(tmp_path / "a.parquet", directed=True).edges == [
        (0, 1),
        (0, 3),
        (1, 2),
        (2, 0),
    ]
    assert keys(Path(__file__).parents[1] / "cases/inputs/grouped-edges.parquet") == [PAW]


def test_parquet_parts_of_edges_are_one_graph(tmp_path):
    for number, part in enumerate([EDGES[:0], EDGES[:1], EDGES[1:]]):
        part.to_parquet(saved(tmp_path, f"parts/part-0000{number}.snappy.parquet", ""))
    schema = parquet.read_schema(tmp_path / "parts/part-00001.snappy.parquet")
    parquet.write_metadata(schema, tmp_path / "parts/_metadata")
    EDGES.to_parquet(tmp_path / "years", partition_cols=["year"])
    assert [one[:2] for one in summary(tmp_path)] == [("parts", PAW), ("years", PAW)]
    assert sorted(only_graph(tmp_path / "years", edge_label="year").edge_labels) == [1, 1, 2, 2]
    gi.dedup(tmp_path / "parts", tmp_path / "copy.parquet", jobs=1)
    assert keys(tmp_path / "copy.parquet") == [PAW]


def test_files_that_are_no_parts_stay_apart(tmp_path):
    for name in ("graph1", "graph2"):
        EDGES.to_parquet(tmp_path / f"{name}.parquet")
    EDGES.rename(columns={"year": "graph"}).to_parquet(tmp_path / "set", partition_cols=["graph"])
    assert [(one.name, len(one.graph.edges)) for one in gi.read(tmp_path)] == [
        ("graph1", 4), ("graph2", 4), ("1", 2), ("2", 2),
    ]  # fmt: skip


def test_hive_partitions_are_properties(tmp_path):
    table = pd.DataFrame({"smiles": ["CCO"] * 2, "year": [2020, 2021], "site": ["a/b", None]})
    table.to_parquet(folder := tmp_path / "run=1", partition_cols=["year", "site"])
    expected = [{"year": 2020, "site": "a/b"}, {"year": 2021}]
    assert [item.properties for item in gi.read(folder)] == expected
    with gi.Repository(":memory:") as repo:  # the two files have the same bytes
        assert repo.ingest(folder, jobs=1).records == 2
    gi.dedup(folder, tmp_path / "copy.parquet", jobs=1)
    assert [item.properties for item in gi.read(tmp_path / "copy.parquet")] == expected[:1]


@pytest.mark.parametrize(
    ("nodes", "edges"),
    [
        (",age\n0,1\n1,2\n2,9\n3,8\n", "0,1\n1,2\n"),
        (",name\n0,a\n1,b\n2,c\n3,d\n", "a,b\nb,c\n"),
        ("id\n0\n1\n2\n3\n", "0,1.0\n1,2.0\n"),
    ],
)
def test_nodes_and_edges_as_pandas_writes_them(tmp_path, nodes, edges):
    folder_of(tmp_path, {"nodes.csv": nodes, "edges.csv": f"source,target\n{edges}"})
    assert keys(tmp_path) == [key(Graph.from_edges([(0, 1), (1, 2)], 4))]


@pytest.mark.parametrize(
    ("nodes", "edges", "cause"),
    [
        ("9,x\n0,a\n1,b\n", "source,target\n0,1\n", "a header or a node"),
        ("id\n0\n1\n", "graph_id,source,target\n0,0,1\n1,0,1\n", "several graphs"),
    ],
)
def test_tables_that_would_give_another_graph_are_refused(tmp_path, nodes, edges, cause):
    with pytest.raises(InputError, match=cause):
        keys(folder_of(tmp_path, {"nodes.csv": nodes, "edges.csv": edges}))


def test_the_notes_beside_a_network_are_no_graphs(tmp_path):
    files = {
        "out.x": "% sym unweighted\n1 2\n2 3\n",
        "meta.x": "name: X\ncode: XX\n",
        "ent.x.person.name": "1 Al\n1 Bo\n",
        "RELEASE_v1.txt": "First release\n",
    }
    assert keys(folder_of(tmp_path, files)) == [key(Graph.from_edges([(0, 1), (1, 2)]))]


@pytest.mark.parametrize(("start", "count"), [("0000000", 1), ("2020010", 2)])
def test_the_parts_of_polars_are_joined_but_not_dates(tmp_path, start, count):
    for part in (0, 1):
        EDGES[part::2].to_parquet(tmp_path / f"{start}{part}.parquet", index=False)
    assert len(found := keys(tmp_path)) == count and (PAW in found) == (count == 1)


def test_edges_that_are_nothing_but_a_pandas_index(tmp_path):
    EDGES.set_index(["a", "b"])[[]].to_parquet(tmp_path / "a.parquet")
    assert keys(tmp_path / "a.parquet") == [PAW]
