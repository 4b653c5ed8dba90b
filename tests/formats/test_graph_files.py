"""Graph formats, against what NetworkX, igraph and SciPy write."""

import json
import random
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
from format_samples import (
    SAMPLES,
    key,
    keys,
    node_link,
    notices,
    only_graph,
    outcomes,
    saved,
    saved_collection,
)
from scipy import sparse

from graphindex.errors import InputError
from graphindex.formats import read
from graphindex.graph import Graph

CASES = json.loads((Path(__file__).parents[1] / "cases/graphs.json").read_text())


def undirected(edges):
    return sorted(tuple(sorted(edge)) for edge in edges)


def random_network(seed, kind):
    rng = random.Random(seed)
    network = kind()
    network.add_nodes_from((vertex, {"element": rng.choice("CNO")}) for vertex in range(7))
    for tail in [*range(7), *rng.choices(range(7), k=6)]:
        network.add_edge(tail, rng.randrange(7), weight=rng.choice([1, 2, 0.5, -3]))
    return network


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_cases_as_node_link_json(tmp_path, case):
    groups = [
        {keys(saved(tmp_path, "case.json", json.dumps(graph)))[0] for graph in group}
        for group in case["groups"]
    ]
    assert all(len(group) == 1 for group in groups)
    assert len(set.union(*groups)) == len(groups)


def test_graph6_and_sparse6_as_networkx_writes_them(tmp_path):
    sizes = [*range(18), 31, 32, 33, 62, 63, 64, 200]
    networks = [nx.gnp_random_graph(n, p, seed=n) for n in sizes for p in (0, 0.2, 0.6, 1)]
    multigraphs = [random_network(seed, nx.MultiGraph) for seed in range(20)]
    for encode, originals in (
        (nx.to_graph6_bytes, networks),
        (nx.to_sparse6_bytes, [*networks[4:], *multigraphs]),
    ):
        lines = [encode(network, header=n % 3 == 0) for n, network in enumerate(originals)]
        items = read(saved(tmp_path, "all.g6", b"".join(lines)))
        for item, network in zip(items, originals, strict=True):
            assert item.graph.vertices == list(network)
            assert undirected(item.graph.edges) == undirected(network.edges())


def test_digraph6_example_of_its_specification(tmp_path):
    path = saved(tmp_path, "a.d6", "&DI?AO?\n")
    assert only_graph(path).edges == [(0, 2), (0, 4), (3, 1), (3, 4)]
    assert only_graph(path).directed
    assert not only_graph(path, directed=False).directed


def write_json(network, path):
    path.write_text(json.dumps(nx.node_link_data(network, edges="links"), indent=1))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize(
    ("name", "write", "vertex_label"),
    [
        ("a.graphml", nx.write_graphml, "element"),
        ("a.gml", nx.write_gml, "element"),
        ("a.json", write_json, "element"),
        ("a.net", nx.write_pajek, "element"),
        ("a.edges", nx.write_edgelist, None),
        ("a.edges", nx.write_weighted_edgelist, None),
    ],
)
def test_what_networkx_writes(tmp_path, kind, name, write, vertex_label):
    for seed in range(3):
        network = random_network(seed, kind)
        write(network, tmp_path / name)
        options = {"directed": network.is_directed()} if name == "a.edges" else {}
        expected = Graph.from_networkx(network, vertex_label, "weight")
        assert keys(tmp_path / name, **options) == [key(expected)]
        bare = keys(tmp_path / name, vertex_label="none", edge_label=(), **options)
        assert bare == [key(Graph.from_networkx(network))]


@pytest.mark.parametrize("suffix", ["graphml", "gml", "net"])
def test_what_igraph_writes(tmp_path, suffix):
    network = igraph.Graph.Famous("Petersen")
    network.vs["x"] = network.vs["y"] = [vertex / 10 for vertex in range(10)]
    network.vs["color"] = ["red", "blue"] * 5
    network.write(str(path := tmp_path / f"a.{suffix}"))
    assert keys(path) == [key(Graph.from_igraph(network))]


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
def test_what_scipy_writes(tmp_path, dense, symmetry):
    rng = np.random.default_rng(1)
    for _ in range(5):
        matrix = rng.choice([0, 0, 0, 1, 2.5], (5, 5))
        matrix += {"general": 0, "symmetric": 1, "skew-symmetric": -1}[symmetry] * matrix.T.copy()
        for stated in (symmetry, "general"):
            written = matrix if dense else sparse.coo_array(matrix)
            scipy.io.mmwrite(path := tmp_path / "a.mtx", written, symmetry=stated)
            assert keys(path) == [key(Graph.from_scipy(matrix))]
            assert keys(path, directed=True) == [key(Graph.from_scipy(matrix, directed=True))]


@pytest.mark.parametrize(
    ("name", "content", "edges"),
    [
        ("a.txt", "7 5\n5\t9 # last\n", [(7, 5), (5, 9)]),
        ("a.txt", "% note\n-1 99999999999\n", [(-1, 99999999999)]),
        ("a.txt", "007 7\n7 x\n", [("007", "7"), ("7", "x")]),
        ("a.txt", "A B\nB C\nC N\nN O\n", [("A", "B"), ("B", "C"), ("C", "N"), ("N", "O")]),
        ("a.txt", "u v\nv w\n", [("u", "v"), ("v", "w")]),
        ("a.txt", "node1 node2\nnode3 node4\n", [("node1", "node2"), ("node3", "node4")]),
        ("a.tsv", "New York\tOslo\nOslo\tLa Paz\n", [("New York", "Oslo"), ("Oslo", "La Paz")]),
        ("a.csv", "Rio de Janeiro,Oslo\nOslo,Ur\n", [("Rio de Janeiro", "Oslo"), ("Oslo", "Ur")]),
        ("a.csv", "who,whom,year\nal,bo,1999\nbo,cy,2001\n", [("al", "bo"), ("bo", "cy")]),
        ("a.txt", "1.000e+00 1.200e+01\n1.200e+01 0.000e+00\n", [(1, 12), (12, 0)]),
        ("a.csv", "Links,\n\n1,2.0\n2,3.0\n", [(1, 2), (2, 3)]),
        ("a.edges", "1 1.000\n", [("1", "1.000")]),
        ("a.csv", "1, 2\n2, 3\n,\n", [(1, 2), (2, 3)]),
        ("a.csv", "author,paper\n1,2\n2,3\n", [(1, 2), (2, 3)]),
        ("a.csv", "Our links\nTARGET;SOURCE\nCO;NO\n", [("NO", "CO")]),
        ("a.csv", '"","from","to"\n"1","a ""b""","c"\n', [('a "b"', "c")]),
    ],
)
def test_edge_lists(tmp_path, name, content, edges):
    graph = only_graph(saved(tmp_path, name, content))
    assert (graph.edges, graph.directed, graph.edge_labels) == (edges, False, None)


@pytest.mark.parametrize(
    ("name", "vertices", "vertex_labels", "edges", "edge_labels"),
    [
        ("graph.dimacs", [1, 2, 3, 4], [5, 0, 0, 0], [(1, 2), (2, 3)], None),
        ("graph.edges", [10, 20, 30], None, [(10, 20), (20, 30), (30, 10)], [1.5, 1, 1]),
        ("graph.gml", [1, 2], None, [(1, 2)], [3]),
        ("graph.mtx", [1, 2, 3], None, [(1, 2), (3, 1)], [0.5, 2]),
        (
            "graph.net",
            [1, 2, 3, 4],
            None,
            [(1, 2), (2, 3), (2, 4), (3, 2), (4, 2)],
            [3, 1, 1, 1, 1],
        ),
        ("graphs.graphml", list("abc"), ["é", None, None], [("a", "b"), ("b", "c")], [2.5, 1]),
        ("graphs.gspan", [0, 1], [2, 3], [(0, 1)], [2]),
    ],
)
def test_ids_and_default_labels(tmp_path, name, vertices, vertex_labels, edges, edge_labels):
    graph = next(read(saved(tmp_path, name, SAMPLES[name]))).graph
    assert (graph.vertices, graph.edges, graph.edge_labels) == (vertices, edges, edge_labels)
    assert graph.vertex_labels == (
        vertex_labels and dict(zip(vertices, vertex_labels, strict=True))
    )


def test_labels_are_chosen_and_announced(tmp_path):
    path = saved(tmp_path, "a.gml", SAMPLES["graph.gml"])
    assert notices(path) == (
        "read as directed, with any loops and repeats (--undirected, --simple); "
        "no vertex labels, not using 'label', 'graphics' (--vertex-label); "
        "edge labels from 'value' (--edge-label)"
    )
    assert only_graph(path, vertex_label="label").vertex_labels == {1: "é", 2: "b"}
    both = only_graph(path, vertex_label=["label", "graphics"])
    assert both.vertex_labels == {1: ("é", {"x": 1.5}), 2: ("b", None)}
    with pytest.raises(InputError, match=r"no vertex has the attribute 'lable'.*'label'"):
        only_graph(path, vertex_label="lable")
    repeated = saved(tmp_path, "b.gml", SAMPLES["graph.gml"].replace("é", "b"))
    assert only_graph(repeated).vertex_labels == {1: "b", 2: "b"}


def test_text_among_numbers_is_pointed_out(tmp_path):
    path = saved(tmp_path, "a.csv", 'source,target,weight\n1,2,"2,500.25"\n2,3,4\n')
    assert "column 3 has numbers, and text such as '2,500.25'" in notices(path)


def test_simple_drops_direction_loops_and_repeats(tmp_path):
    path = saved(tmp_path, "a.txt", "# Directed graph\n1 2\n2 1\n2 2\n")
    assert only_graph(path).directed
    assert only_graph(path, directed=False).edges == [(1, 2), (2, 1), (2, 2)]
    assert only_graph(path, simple=True).edges == [(1, 2)]


def test_tu_collections(tmp_path):
    folder = saved_collection(tmp_path)
    items = list(read(folder))
    assert [(item.name, item.properties) for item in items][1] == ("TOY:2", {"label": "-1"})
    assert (items[1].graph.edges, items[1].graph.vertex_labels) == ([(4, 5)], {4: 0, 5: 2})
    assert (items[0].graph.edge_labels, items[0].graph.directed) == ([1, 2], False)
    assert keys(folder / "TOY_A.txt") == keys(folder)
    saved(folder, "TOY_A.txt", "1, 2\n2, 1\n2, 3\n2, 3\n4, 6\n5, 4\n6, 7\n7, 6\n")
    directed, crossing, sound = outcomes(folder)
    assert (directed.graph.directed, len(directed.graph.edges), sound.error) == (True, 3, None)
    assert "vertex 6" in crossing.error
    saved(folder, "TOY_node_labels.txt", "0\n1\n")
    with pytest.raises(InputError, match=r"_node_labels\.txt has 2 lines, not 7"):
        outcomes(folder)


def test_tu_arcs_with_different_labels_keep_their_direction(tmp_path):
    saved(tmp_path, "T_A.txt", "1, 2\n2, 1\n2, 3\n3, 2\n4, 5\n5, 4\n5, 6\n6, 5\n")
    saved(tmp_path, "T_graph_indicator.txt", "1\n1\n1\n2\n2\n2\n")
    saved(tmp_path, "T_edge_labels.txt", "7\n8\n7\n8\n7\n8\n8\n7\n")
    arcs = [(0, 1), (1, 0), (1, 2), (2, 1)]
    assert keys(tmp_path) == [
        key(Graph.from_edges(arcs, directed=True, edge_labels=labels))
        for labels in ([7, 8, 7, 8], [7, 8, 8, 7])
    ]
    assert keys(tmp_path, edge_label="none") == 2 * [key(Graph.from_edges(arcs[::2]))]


@pytest.mark.parametrize("size", [3, 4, 7])
def test_an_adjacency_matrix_is_not_taken_for_edges(tmp_path, size):
    np.savetxt(tmp_path / "numpy.txt", nx.to_numpy_array(nx.path_graph(size)))
    igraph.Graph.Ring(size).write_adjacency(str(tmp_path / "igraph.txt"))
    for path in tmp_path.iterdir():
        expected = nx.path_graph(size) if path.stem == "numpy" else nx.cycle_graph(size)
        assert keys(path) == keys(path, edge_label="none") == [key(Graph.from_networkx(expected))]
        assert len(only_graph(path, format="edgelist").edges) == size


@pytest.mark.parametrize(
    ("line", "edge"), [("New York\tv1", ("New York", "v1")), ("v3 v1", ("v3", "v1"))]
)
def test_a_space_far_down_a_file_with_tabs(tmp_path, line, edge):
    content = "".join(f"v{n}\tv{n + 1}\n" for n in range(9000)) + line
    graph = only_graph(saved(tmp_path, "a.txt", content))
    assert (graph.edges[-1], graph.edge_labels) == (edge, None)


def test_ids_that_open_like_comments(tmp_path):
    quoted = saved(tmp_path, "a.csv", '# tags\nsource,target\n"#a",b\nb,"#c"\n')
    assert only_graph(quoted).edges == [("#a", "b"), ("b", "#c")]
    bare = saved(tmp_path, "b.csv", "source,target\n#a,b\nb,c\n")
    assert "rows such as '#a,b' are skipped as comments" in notices(bare)


def test_a_matrix_of_unsigned_integers(tmp_path):
    matrix = sparse.coo_array(np.array([[0, 2], [2, 0]], np.uint32))
    scipy.io.mmwrite(tmp_path / "a.mtx", matrix)
    assert keys(tmp_path / "a.mtx") == [key(Graph.from_edges([(0, 1)], edge_labels=[2]))]


GOOD = node_link([(0, 1)], "CO")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.g6", "Bw\nB!\nBw\n"),
        ("a.jsonl", f"{GOOD}\n{GOOD[:-9]}\n{GOOD}\n"),
        ("a.json", f'[{GOOD}, {{"nodes": [oops]}}, {GOOD}]'),
        ("a.dot", "graph { a }\ndigraph { a -> \ndigraph { b }\n"),
        ("a.dre", "n=2 g 1.\nn=2 g 5.\nn=3 g 1;2.\n"),
        ("a.gspan", "t # 0\nv 0 1\nt # 1\nv 0 1\ne 0 5 1\nt # 2\nv 0 1\n"),
        ("a.graphml", '<graphml><graph/><graph><node id="a"></graph><graph/></graphml>'),
    ],
)
def test_a_broken_graph_takes_no_neighbour(tmp_path, name, content):
    found = outcomes(saved(tmp_path, name, content))
    assert [bool(record.error) for record in found] == [False, True, False]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.dimacs", "p edge 3 1\ne 1 4\n", "'4' is not one of the vertices 1 to 3"),
        ("a.dimacs", "p edge 3 2\ne 1 2\ne 3\n", "line 3 is 'e 3'"),
        ("a.dimacs", "p edge 2 0\nn 1 1\nn 1 2\n", "vertex 1 has two colours"),
        ("a.edges", "1 2\n3\n", "line 2 is '3'"),
        ("a.edges", "0 1 2 3\n1 2\n", "adjacency list"),
        ("a.edges", "(0, 0) (0, 1)\n(0, 0) (1, 0)\n", "ids have spaces"),
        ("a.edges", "Ann Lee E1 {}\nAnn Roe E1 {}\n", "ids have spaces"),
        ("a.csv", "source,target\n#a,b\nb,#a\n", "'#a' opens with '#'"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern symmetric\n2 3 0\n", "square"),
        ("a.mtx", "%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n", "2 entries"),
        ("a.gml", "graph [ node [ id 1 ] node [ id 1 ] ]", "listed twice"),
        ("a.gml", "graph [ node [ id 1 ]", "brackets"),
        ("a.net", "*Vertices 2\n*Edges\n1 3\n", "line 3: '3' is not one of"),
        ("a.json", '{"nodes": [{"id": 1, "label": NaN}], "edges": []}', "NaN"),
        ("a.graphml", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedges"),
        ("a.graphml", "<graphml><graph><locator/></graph></graphml>", "another file"),
        ("a.gml", "graph [ node [ ] node [ id 1 ] edge [ source 0 target 1 ] ]", "vertex 0"),
        ("a.metis", "3 2\n2\n1 3\n1\n", "between 1 and 3 is not listed alike"),
        ("a.metis", "2 1\n2\n1\n1\n", "declares 2 vertices, but 3"),
        ("a.graph", "3 3\n2\n1 3\n2\n", "declares 3 edges, but 2"),
        ("a.metis", "2 1 1\n2 5\n1\n", "vertex 2 lacks a weight"),
        ("a.metis", "2 1\n2\n1.5\n", "'1.5' is no count"),
        ("a.matrix", "0 1 1\n1 0\n1 0 0\n", "row 2 of 3 has 2 entries"),
        ("a.matrix", ",a,b\nc,0,1\nd,1,0\n", "same names"),
        ("a.csv", ",a,b,c\na,0,1,x\nb,1,0,0\nc,1,0,0\n", "'x', which is no number"),
        ("a.csv", "a,b,c,\n0,1,2,a\n1,0,1,b\n2,1,0,c\n", "matrix"),
        ("a.csv", ";a;b\na;0;2,5\nb;1.200;0\n", "'1.200' may have a thousands mark"),
        ("a.adjlist", "a 1\nb {}\nb 0\n", "multiline"),
        ("a.dot", "graph {\n a -> b }", "line 2 has '->' where '--' should be"),
        ("a.dot", "graph { a -- 2b }", "'2b' where a name"),
        ("a.dot", "digraph { a -> b", "the end of the text"),
        ("a.gexf", "<gexf><graph><edges><edge source='a'/></edges></graph></gexf>", "no target"),
        ("a.dre", "n=3 g 1; 7.", "between 1 and 7 is outside"),
        ("a.dre", "n=3 g 1; 2", "does not end"),
        ("a.dre", "n=3 g 1; 2. _", "'_', which is not read"),
        ("a.dre", "n=3 g 0.", "needs 'd'"),
        ("a.npy", "0 1\n", "no npy file"),
        ("a.s6", ";An\n", "incremental"),
    ],
)
def test_a_bad_graph_gets_its_cause(tmp_path, name, content, cause):
    with pytest.raises(InputError, match=cause):
        only_graph(saved(tmp_path, name, content))


@pytest.mark.parametrize(("weights", "labels"), [([1, 2], [1, 2]), ([1, 1], None)])
def test_a_weighted_graph_has_one_key_by_every_route(tmp_path, weights, labels):
    a, b = weights
    routes = [
        Graph.from_edges([(0, 1), (1, 2)], edge_labels=labels),
        Graph.from_scipy([[0, a, 0], [a, 0, b], [0, b, 0]]),
        only_graph(saved(tmp_path, "a.edges", f"0 1 {a}\n1 2 {b}\n")),
        only_graph(saved(tmp_path, "a.net", f"*Vertices 3\n*Edges\n1 2\n2 3 {b}\n")),
    ]
    assert len(set(map(key, routes))) == 1
