"""Files as the tools of graph research write them, and files that only look like edge lists."""

import json
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from format_samples import key, keys, notices, only_graph, outcomes, saved
from scipy import io, sparse

import graphindex as gi
from graphindex import Graph, InputError
from graphindex.formats import Layout, current_layout

CASES = json.loads((Path(__file__).parents[1] / "cases" / "files-graph-tools.json").read_text())
FANO = [[1, 2, 3], [1, 4, 5], [1, 6, 7], [2, 4, 6], [2, 5, 7], [3, 4, 7], [3, 5, 6]]
INCIDENCE = np.array([[int(point in line) for point in range(1, 8)] for line in FANO])
PATH, TRIANGLE = (Graph.from_edges([(0, 1), (1, 2), *more]) for more in ([], [(2, 0)]))


def lines(rows, delimiter=" "):
    return "".join(delimiter.join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_each_case_is_read_without_flags_and_copied(tmp_path, case, newline):
    path = saved(tmp_path, case["file"], case["text"].replace("\n", newline))
    expected = [key(Graph.from_edges(**graph)) for graph in case["graphs"]]
    assert keys(path) == expected
    gi.dedup(path, copy := tmp_path / f"copy-{path.name}", jobs=1)
    assert keys(copy) == expected


@pytest.mark.parametrize("name", ["entrez.sif", "fan.sif", "t.tgf", "prose.net", "rels2.csv"])
def test_the_content_alone_shows_the_format(tmp_path, name):
    (case,) = (case for case in CASES if case["file"] == name)
    assert keys(saved(tmp_path, "a.txt", case["text"])) == keys(saved(tmp_path, name, case["text"]))


@pytest.mark.parametrize("directed", [None, True])
@pytest.mark.parametrize("form", [np.array, sparse.coo_array])
@pytest.mark.parametrize("matrix", [[[0, 1, 0], [1, 0, 1], [0, 1, 0]], [[0, 1], [0, 0]], [[2]]])
def test_matrix_market_agrees_with_scipy(tmp_path, matrix, form, directed):
    io.mmwrite(tmp_path / "a.mtx", form(matrix))
    assert keys(tmp_path / "a.mtx", directed=directed) == [key(Graph.from_scipy(matrix, directed))]


def test_sizes_in_a_comment_above_weighted_entries(tmp_path):
    text = "%MatrixMarket matrix coordinate real symmetric\n% 2 3 3\n2 1 1\n3 2 4\n"
    assert only_graph(saved(tmp_path, "a.mtx", text)).edge_labels == [1, 4]


@pytest.mark.parametrize("rows", [3, 4, 6, 7, 14])
@pytest.mark.parametrize("columns", [4, 7])
def test_rows_and_columns_in_every_format(tmp_path, rows, columns):
    matrix = np.tile(INCIDENCE, (2, 1))[:rows, :columns]
    names = [[f"r{at}", *row] for at, row in enumerate(matrix)]
    np.save(tmp_path / "a.npy", matrix)
    sparse.save_npz(tmp_path / "a.npz", sparse.csr_array(matrix))
    io.mmwrite(tmp_path / "dense.mtx", matrix)
    io.mmwrite(tmp_path / "sparse.mtx", sparse.coo_array(matrix))
    saved(tmp_path, "spaces.txt", lines(matrix))
    saved(tmp_path, "digits.txt", lines(matrix, ""))
    saved(tmp_path, "named.csv", lines([["", *"ABCDEFG"[:columns]], *names], ","))
    numbered = [[at, *row] for at, row in enumerate(matrix)]
    saved(tmp_path, "pandas.csv", lines([["", *range(columns)], *numbered], ","))
    expected = [key(Graph.from_incidence(matrix))] * 8
    assert keys(tmp_path, bipartite=True) == expected
    assert rows == columns or keys(tmp_path) == expected


def test_the_fano_plane_has_order_168(tmp_path):
    pairs = [(row, point) for row, line in enumerate(FANO, 1) for point in line]
    saved(tmp_path, "matrix.txt", lines(INCIDENCE))
    saved(tmp_path, "pairs.csv", lines([("block", "point"), *pairs], ","))
    saved(tmp_path, "lists.txt", lines([f"{row}:", *line] for row, line in enumerate(FANO, 1)))
    saved(tmp_path, "out.fano", "% bip unweighted\n" + lines(pairs))
    assert keys(tmp_path, bipartite=True) == [key(Graph.from_sets(FANO))] * 4
    assert gi.canonize(only_graph(tmp_path / "out.fano")).symmetry.order == 168
    with pytest.raises(InputError, match="--bipartite is for matrices and lists"):
        keys(saved(tmp_path, "a.g6", "Bw\n"), bipartite=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.txt", "0 1 1\n1 0 1\n1 1 0\n\n0 1 0\n1 0 1\n0 1 0\n"),
        (
            "a.txt",
            "# one\n0,1,1\n1,0,1\n1,1,0\n\n# two\n0,1,0\n1,0,1\n0,1,0\n",
        ),
        ("a.adjlist", "# NetworkX\n\na b c\nb c\nc\n\n\na b\nb c\nc\n"),
        ("a.csv", "graph_id,source,target\ng,1,2\nh,1,2\ng,2,3\nh,2,3\ng,3,1\n"),
    ],
)
def test_several_graphs_in_one_file_stay_apart(tmp_path, name, text):
    path = saved(tmp_path, name, text)
    assert keys(path) == [key(TRIANGLE), key(PATH)]
    gi.dedup([path, saved(tmp_path, f"again-{name}", text)], copy := tmp_path / f"copy-{name}")
    assert keys(copy) == keys(path)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Id,Label\n1,a\n2,b\n3,c\n", "table of vertices"),
        ("1 C\n2 N\n3 C\n", "table of vertices"),
        ("0.5 1.25\n0.75 2.5\n1.5 3.5\n", "measurements"),
        ("year,count\n2001,5\n2002,5\n2003,8\n", "figures, under 'year' and 'count'"),
        ("degree,frequency\n1,9\n2,3\n3,1\n", "figures"),
        ("plot,rainfall\n1,70\n2,55\n3,61\n", "figures"),
        ("epoch,loss,gain\n1,0.9,0.5\n2,0.7,0.6\n3,0.5,0.7\n", "figures"),
        ("id,target\n0,1\n1,0\n2,1\n3,0\n", "table of vertices"),
        ("id,age,zip\n0,31,7\n1,45,7\n2,27,8\n", "table of vertices"),
        ('"SUID","Degree"\n"101","1"\n"102","1"\n', "Cytoscape"),
        ("# 0\n1 4\n2 3\n# 1\n2 5\n", "LGL"),
        ("1 binds 2\n2 binds 3\n3 cuts 1\n", "triples"),
        ("1 -> 2\n1 -> 3\n2 -> 3\n", "'->' between"),
        (lines(FANO), "list of sets"),
        ("3 2\n0 1\n1 2\n3 3\n0 1\n1 2\n0 2\n", "several edge lists"),
        ("0 1\n1 2\n\n0 1\n1 2\n0 2\n", "several edge lists"),
        ("nodedef>name VARCHAR,label VARCHAR\n1,2\n2,3\n", "GDF"),
        ("\nGraph 1, order 3.\n3 2\n0 1  1 2\n", "showg"),
    ],
)
def test_other_files_are_refused_by_name(tmp_path, text, kind):
    with pytest.raises(InputError, match=f"this seems to be .*{kind}.*--format edgelist"):
        keys(saved(tmp_path, "a.txt", text))
    saved(tmp_path, "b.g6", "Bw\n")
    assert keys(tmp_path) == [key(TRIANGLE)] and kind in notices(tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        ",a,b\n0,5,6\n1,6,7\n",
        ",person,friend\n7,Al,Bo\n3,Bo,Cy\n",
        ",0,1\n0,0,1\n1,1,2\n2,2,3\n",
        "0,1\nAl,Bo\nBo,Cy\n",
        "Unnamed: 0,x,y\n0,5,6\n1,6,7\n",
        "source,target,0\nAl,Bo,1\nBo,Cy,1\n",
        "x,y,0\n5,6,1\n6,7,1\n",
        '"from" "to"\n"1" 5 6\n"2" 6 7\n"3" 7 8\n',
        "from to\n1 2 1\n2 3 1\n3 4 1\n",
        "graph_id,x,y\n0,5,6\n0,6,7\n",
        "edge_id,x,y\n0,0,1\n1,1,2\n",
        "id,parent,child\n0,5,6\n1,6,7\n",
        "timestamp,caller,callee\n20,5,6\n40,6,7\n",
        "customer,product\n1,101\n2,101\n2,102\n",
        "id,boss,floor\n1,2,7\n2,3,7\n",
    ],
)
def test_the_ends_under_unknown_headings(tmp_path, text):
    path = Graph.from_networkx(nx.path_graph(text.count("\n")))
    assert keys(saved(tmp_path, "a.csv", text)) == [key(path)]


@pytest.mark.parametrize(
    ("options", "notice"), [({"index": False}, "pandas' header"), ({"header": False}, "index")]
)
def test_what_only_may_be_from_pandas_gets_a_notice(tmp_path, options, notice):
    pd.DataFrame(list(nx.petersen_graph().edges)).to_csv(tmp_path / "a.csv", **options)
    assert notice in notices(tmp_path / "a.csv")


@pytest.mark.parametrize(
    "graph", [nx.petersen_graph(), nx.florentine_families_graph(), nx.gn_graph(120, seed=1)]
)
def test_an_adjacency_matrix_in_parquet(tmp_path, graph):
    nx.to_pandas_adjacency(graph).to_parquet(tmp_path / "a.parquet")
    assert keys(tmp_path / "a.parquet") == [key(Graph.from_networkx(graph))]


@pytest.mark.parametrize("graph", [nx.star_graph(6), nx.wheel_graph(6), nx.star_graph("abcde")])
def test_an_adjacency_list_that_starts_with_a_hub_is_no_matrix(tmp_path, graph):
    nx.write_adjlist(graph, tmp_path / "a.txt")
    assert keys(tmp_path / "a.txt") == [key(Graph.from_networkx(graph))]
    text, stored = (tmp_path / "a.txt").read_bytes().strip(), Layout("matrix", {"whole_file": True})
    assert current_layout("a.txt", stored, text).format == "adjlist"


@pytest.mark.parametrize("edges", [[[0.0, 1], [1, 2], [2, 3]], [[0, 1, 0.5], [1, 2, 2]] * 2])
@pytest.mark.parametrize("turn", [np.array, np.transpose])
def test_an_array_of_edges_is_no_matrix(tmp_path, edges, turn):
    np.save(tmp_path / "a.npy", turn(edges))
    with pytest.raises(InputError, match="seems to be a list of edges"):
        keys(tmp_path / "a.npy")


@pytest.mark.parametrize("kind", [int, float, bool])
def test_the_three_checks_of_a_ternary_code_are_a_matrix(tmp_path, kind):
    checks = np.array([[1, 0, 0, 1, 2], [0, 1, 0, 2, 1], [0, 0, 1, 1, 1]]).astype(kind)
    np.save(tmp_path / "a.npy", checks)
    [item] = gi.read(tmp_path / "a.npy")
    assert gi.key(item.graph) == gi.key(gi.Graph.from_incidence(checks))


@pytest.mark.parametrize("case", [str.title, str.lower])
def test_gephi_says_of_each_edge_whether_it_is_directed(tmp_path, case):
    edges = [(at, at + 1) for at in range(200)]
    rows = [("source", "target", "type"), *((*edge, "undirected") for edge in edges)]
    path = saved(tmp_path, "a.csv", case(lines([*rows, (0, 5, "directed")], ",")))
    arcs = [*edges, *(edge[::-1] for edge in edges), (0, 5)]
    assert keys(path) == [key(Graph.from_edges(arcs, directed=True))]
    assert keys(path, directed=False) == [key(Graph.from_edges([*edges, (0, 5)]))]


def test_the_user_can_insist_on_an_edge_list(tmp_path):
    graph = only_graph(saved(tmp_path, "a.txt", lines(FANO)), format="edgelist")
    assert graph.edge_labels == [line[2] for line in FANO]


@pytest.mark.parametrize("bad", [",9,1,1", "9,,1,1", '"",9,1,1', "9", "8,9"])
def test_the_line_at_fault_is_named(tmp_path, bad):
    rows = [f"{at},{at + 1},1,1" for at in range(1000)]
    rows[5], rows[9], rows[701] = "# a comment", "", bad
    (outcome,) = outcomes(saved(tmp_path, "a.csv", "\n".join(rows)))
    assert outcome.error.startswith("line 702")


@pytest.mark.filterwarnings("error")
def test_read_raises_if_no_record_can_be_read(tmp_path):
    with pytest.raises(InputError, match=r"no record could be read; .*a\.g6:1"):
        keys(saved(tmp_path, "a.g6", "B\nC\nD\n"))
    with pytest.warns(UserWarning) as warned:
        assert keys(saved(tmp_path, "a.g6", "B\nC\nBw\nD\n")) == [key(TRIANGLE)]
    assert len(warned) == 3


def test_the_labels_that_yed_draws_count_on_request(tmp_path):
    node = '<node id="{}"><data key="n"><y:ShapeNode><y:NodeLabel>{}<y:LabelModel/></y:NodeLabel>'
    nodes = "".join(node.format(*one) + "</y:ShapeNode></data></node>" for one in ("aC", "bO"))
    text = f"""<graphml xmlns:y="y"><key id="n" for="node" yfiles.type="nodegraphics"/>
    <key id="e" for="edge" yfiles.type="edgegraphics"/><graph>{nodes}<edge source="a" target="b">
    <data key="e"><y:Label><y:Label.Text>2</y:Label.Text></y:Label></data></edge>
    </graph></graphml>"""
    path = saved(tmp_path, "a.graphml", text)
    graph = only_graph(path, vertex_label="label", edge_label="label")
    assert (graph.vertex_labels, graph.edge_labels) == ({"a": "C", "b": "O"}, ["2"])
    assert only_graph(path).vertex_labels is None


@pytest.mark.parametrize("graph", [nx.grid_2d_graph(2, 3), nx.gn_graph(9, seed=1)])
def test_cytoscape_json_as_networkx_writes_it(tmp_path, graph):
    path = saved(tmp_path, "a.cyjs", json.dumps(nx.cytoscape_data(graph)))
    assert keys(path) == [key(Graph.from_networkx(graph))]


def test_features_beside_an_edge_index_are_labels(tmp_path):
    row = {"edge_index": [[0, 1], [1, 0]], "node_feat": [[6, 2], [8, 2]], "edge_attr": [[2], [2]]}
    (item,) = gi.read(path := saved(tmp_path, "a.jsonl", json.dumps(row | {"y": [1]})))
    assert (item.graph.vertex_labels, item.graph.edge_labels) == ({0: (6, 2), 1: (8, 2)}, [2])
    assert item.properties == {"y": [1]}
    assert only_graph(path, vertex_label="none").vertex_labels is None


def test_sif_ignores_repeats_and_keeps_spaces_between_tabs(tmp_path):
    graph = only_graph(saved(tmp_path, "a.sif", "p 53\tbinds to\tb\np 53\tbinds to\tb\nb\t-1\tc\n"))
    assert (graph.edges, graph.edge_labels) == ([("p 53", "b"), ("b", "c")], ["binds to", -1])


def test_a_cross_table_of_pandas(tmp_path):
    table = pd.crosstab(*np.transpose(list(nx.gnm_random_graph(12, 30, seed=1).edges)))
    table.to_csv(tmp_path / "a.csv")
    table.to_parquet(tmp_path / "a.parquet")
    assert keys(tmp_path, bipartite=True) == [key(Graph.from_incidence(table))] * 2
    with pytest.raises(InputError, match="--bipartite"):
        keys(tmp_path / "a.parquet")


def test_numbered_columns_of_parquet_are_no_weights(tmp_path):
    pd.DataFrame([("a", "b", 4), ("b", "c", 5)]).to_parquet(tmp_path / "a.parquet")
    assert keys(tmp_path / "a.parquet") == [key(PATH)]


def test_a_relation_called_directed_gives_no_direction(tmp_path):
    text = "source,target,type\nAl,Film,directed\nBo,Film,acted\n"
    assert keys(saved(tmp_path, "a.csv", text)) == [key(PATH)]


def test_edges_whose_graph_has_no_name(tmp_path):
    text = "source,target,graph_id\n1,2,\n2,3,\n1,2,g\n2,3,g\n3,1,g\n"
    assert keys(saved(tmp_path, "a.csv", text)) == [key(PATH), key(TRIANGLE)]
