"""Files that nothing announces: headers, counts, and which kind of list or matrix they are."""

import json
from pathlib import Path

import pytest
from format_samples import key, keys, notices, only_graph, outcomes, saved

from graphindex.errors import InputError
from graphindex.formats import Layout, current_layout, open_sources, parse_one, read_options
from graphindex.graph import Graph

CASES = json.loads((Path(__file__).parents[1] / "cases/files.json").read_text())
PATH = [(0, 1), (1, 2)]
STAR = [(0, 1), (0, 2), (0, 3)]
SQUARE = [(0, 1), (1, 2), (2, 3), (3, 0)]


def graph_key(edges, **more):
    return key(Graph.from_edges(edges, **more))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_the_cases(tmp_path, case):
    right = case["graph"]
    graph = Graph.from_smiles(right["smiles"]) if "smiles" in right else Graph.from_edges(**right)
    assert keys(saved(tmp_path, case["file"], case["text"])) == [key(graph)]


@pytest.mark.parametrize(
    ("content", "edges", "more", "notice"),
    [
        ("3 2\n10 20\n20 30\n", PATH, {}, "line 1 is taken for counts"),
        ("# copy\n3 2\n10\t20\n20\t30\n", PATH, {}, "line 2 is taken for counts"),
        ("3 2\nal,bo\nbo,cy\n", PATH, {}, "3 vertices and 2 edges"),
        ("4 4\n1 2\n2 3\n3 4\n4 1\n", SQUARE, {}, "counts"),
        ("6 2\n0 1\n1 2\n", PATH, {"vertices": 6}, "6 vertices"),
        ("3 2\n5 6 .5\n6 7 2\n", PATH, {"edge_labels": [0.5, 2]}, "counts"),
        ("4 4 2\n1 2 7\n2 3 8\n", PATH, {"vertices": 4, "edge_labels": [7, 8]}, "counts"),
        ("3 2\n5 6\n6 5\n6 7\n7 6\n", PATH * 2, {}, "counts"),
        ("4\n2\n0 1\n1 2\n", PATH, {"vertices": 4}, "line 2 is taken for counts"),
        ("2\n0 1\n1 2\n", PATH, {}, "3 vertices and 2 edges"),
        ("3\n0 1\n1 2\n2 0\n", [*PATH, (2, 0)], {}, "counts"),
        ("x1 x2\nal bo\nbo cy\n", PATH, {}, "header is on line 1"),
        ("protein_a\tprotein_b\np53\tmdm2\natm\tchk\n", [(0, 1), (2, 3)], {}, "header"),
        (",Gene1,Gene2\n0,TP53,MDM2\n1,MDM2,ATM\n", PATH, {}, "header"),
        ("source,target\n1,2\nsource,target\n2,3\n", PATH, {}, "header"),
        ("v0 v1\n", PATH[:1], {}, "no header"),
        ("x1 x2\nx2 al\n", PATH, {}, "no header"),
        ("BRCA1,BRCA2\nBRCA2,TP53\n", PATH, {}, "no header"),
        ("3 4\n1 2\n2 3\n", [*PATH, (2, 3)], {}, "no header"),
        ("0 1 2\n1 2 3\n2 3 4\n", [*PATH, (2, 3)], {"edge_labels": [2, 3, 4]}, "edge list"),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", SQUARE, {}, "METIS"),
        ("4 1\n\n3\n2\n\n", PATH[:1], {"vertices": 4}, "METIS"),
        ("0 1 2 3\n1\n2\n3\n", STAR, {}, "adjacency list"),
        ("0: 1, 2, 3\n1: 0\n", STAR, {}, "adjacency list"),
        ("al -> bo\nbo -> al cy\ncy -> bo\n", PATH, {}, "adjacency list"),
        ("0 1 0\n1 0 1\n0 1 0\n", PATH, {}, "matrix with no names"),
        ("3\n0 1 0\n1 0 1\n0 1 0\n", PATH, {}, "matrix"),
        ("0101\n1010\n0101\n1010\n", SQUARE, {}, "matrix"),
        ("0;2,5;0\n2,5;0;1\n0;1;0\n", PATH, {"edge_labels": [2.5, 1]}, "matrix"),
        ("a,b,c\n0,1,0\n1,0,1\n0,1,0\n", PATH, {}, "column names"),
        ("0,1,2\n0,1,0\n1,0,1\n0,1,0\n", PATH, {}, "column names"),
        ("a 0 1 0\nb 1 0 1\nc 0 1 0\n", PATH, {}, "row names"),
        ('"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0\n', PATH, {}, "row and column names"),
        ("Our data\nwho;c;a;b\na;;;1\nb;1;1\nc;;;1\n", PATH, {}, "row and column names"),
        (",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n", PATH, {}, "row and column names"),
        ("Gene B,Gene A\nTP53,MDM2\nMDM2,ATM\n", PATH, {}, "header"),
        (",C,N,O\nC,0,1,0\nN,1,0,1\nO,0,1,0\n", PATH, {}, "row and column names"),
    ],
)
def test_evidence_settles_the_reading_and_is_announced(tmp_path, content, edges, more, notice):
    path = saved(tmp_path, "a.txt", content)
    assert keys(path) == [graph_key(edges, **more)]
    assert notice in notices(path)


@pytest.mark.parametrize(
    ("content", "as_header", "as_edge"),
    [
        ("3 2\n1 2\n1 3\n", (3, 2), (3, 3)),
        ("2 1\n0 1\n", (2, 1), (3, 2)),
        ("3 9\n0 1\n1 2\n", (3, 2), (5, 3)),
        ("9 2\nal bo\nbo cy\n", (9, 2), (5, 3)),
        ("person,friend\nal,bo\nbo,cy\n", (3, 2), (5, 3)),
        ("from to\ngo to\nto be\n", (3, 2), (4, 3)),
        ("BRCA1,BRCA2\nTP53,MDM2\nMDM2,ATM\n", (3, 2), (5, 3)),
    ],
)
def test_where_both_readings_fit_a_flag_settles_it(tmp_path, content, as_header, as_edge):
    path = saved(tmp_path, "a.txt", content)
    with pytest.raises(InputError, match=r"line 1.*--header or --no-header"):
        only_graph(path)
    for header, size in ((True, as_header), (False, as_edge)):
        graph = only_graph(path, header=header)
        assert (len(graph.ids), len(graph.edges)) == size


def test_a_lone_number_may_count_vertices_or_edges(tmp_path):
    path = saved(tmp_path, "a.txt", "5\n0 1\n1 2\n2 3\n3 0\n0 2\n")
    with pytest.raises(InputError, match="--header if it counts the vertices"):
        only_graph(path)
    assert only_graph(path, header=True).vertices == [0, 1, 2, 3, 4]


@pytest.mark.parametrize(
    ("content", "other", "edges"),
    [
        ("0 1\n1 0\n", "matrix", (2, 1)),
        ("0 1 2\n1 0 3\n2 1 0\n", "matrix", (3, 6)),
        ("1 2 5 9\n2 3 5 9\n3 4 6 9\n4 1 6 9\n", "matrix", (4, 16)),
        ("0 1 2\n1 2\n2 3\n", "adjlist", (3, 4)),
    ],
)
def test_where_two_formats_fit_a_flag_settles_it(tmp_path, content, other, edges):
    path = saved(tmp_path, "a.txt", content)
    with pytest.raises(InputError, match=f"--format edgelist or --format {other}"):
        only_graph(path)
    assert tuple(len(only_graph(path, format=name).edges) for name in ("edgelist", other)) == edges


def test_the_header_flags_hold_for_molecules_too(tmp_path):
    path = saved(tmp_path, "a.csv", "thing,what\nCCO,ethanol\nCCN,ethylamine\n")
    assert [bool(row.error) for row in outcomes(path)] == [True, False, False]
    assert [row.line for row in outcomes(path, header=True)] == [2, 3]
    path = saved(tmp_path, "b.csv", "smiles,name\nCCO,ethanol\nCCN,ethylamine\n")
    assert [bool(row.error) for row in outcomes(path, header=False)] == [True, False, False]


@pytest.mark.parametrize("names", [("TP53", "tp53"), ("caf\u00e9", "cafe\u0301")])
def test_names_that_nearly_agree_are_pointed_out(tmp_path, names):
    path = saved(tmp_path, "a.txt", "{} hub\nhub {}\n".format(*names))
    assert len(only_graph(path).ids) == 3
    assert "differ only in case or Unicode normalization" in notices(path)


def stored(path, **options):
    for source in open_sources(path, read_options(**options)):
        return source.layout, next(source.chunks()).texts[0]


def test_a_stored_file_gets_todays_layout_with_the_users_choices(tmp_path):
    settings = {"directed": True, "whole_file": True, "delimiter": " ", "columns": []}
    settings |= {"ends": [0, 1], "lines_before": 0, "stated_directed": False}
    old = Layout("edgelist", settings | {"vertex_label": [], "edge_label": []})
    for name, text, edges in (
        ("a.txt", b"3 2\n5 6 1\n6 7 2", [(5, 6), (6, 7)]),
        ("a.adjlist", b"0 1 2\n1 2 3", [(0, 1), (0, 2), (1, 2), (1, 3)]),
    ):
        graph = parse_one(current_layout(name, old, text), text).graph
        assert (graph.edges, graph.directed, graph.edge_labels) == (edges, True, None)
    assert current_layout("a.txt", old, b"0 1\n1 2") == old
    assert current_layout("a.txt", old, b"3 2\n1 2\n1 3") == old  # today it would be refused


@pytest.mark.parametrize(
    ("content", "options"),
    [
        ("3 2\n5 6\n6 7\n", {"header": False}),
        ("0 1\n5 6\n6 7\n", {"header": True}),
        ("0 1 0\n1 0 1\n0 1 0\n", {"format": "edgelist"}),
        ("a b:c\nc:d e\n", {"delimiter": ":", "header": False}),
    ],
)
def test_a_reading_that_flags_chose_is_never_revised(tmp_path, content, options):
    layout, text = stored(saved(tmp_path, "a.txt", content), **options)
    assert current_layout("a.txt", layout, text) == layout


def test_a_flag_that_changes_nothing_makes_no_new_layout(tmp_path):
    path = saved(tmp_path, "a.txt", "0 1\n1 2\n")
    assert stored(path) == stored(path, header=False) == stored(path, format="edgelist")
