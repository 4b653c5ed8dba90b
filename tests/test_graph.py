from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import igraph
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import graphindex as gi
from graphindex.model.graph import simplified
from graphindex.model.labels import decode_values, encode_value


def key(graph, ignore=()):
    return gi.canonize(graph, ignore).key


def test_every_adapter_gives_one_key():
    petersen = nx.petersen_graph()
    edges = np.array(petersen.edges)
    matrix = nx.to_scipy_sparse_array(petersen)
    graphs = [
        gi.Graph.from_networkx(petersen),
        gi.Graph.from_igraph(igraph.Graph.Famous("Petersen")),
        gi.Graph.from_scipy(matrix),
        gi.Graph.from_scipy(matrix.toarray()),
        gi.Graph.from_scipy(sparse.tril(matrix), directed=False),
        gi.Graph.from_edges(edges),
        gi.Graph.from_edges(edges * 3),
        gi.Graph.from_edges(edges.astype(np.uint64) + 2**63),
        gi.Graph.from_edges(edges - 4),
        gi.Graph.from_edges(edges.astype(str)),
        gi.Graph.from_edges(iter(petersen.edges), vertices=range(10)),
    ]
    assert len(set(map(key, graphs))) == 1
    assert graphs[6].edges == [(3 * a, 3 * b) for a, b in petersen.edges]


def test_labels_survive_each_adapter():
    source = nx.MultiDiGraph([(0, 1, {"w": 2}), (0, 1, {"w": 2.5}), (1, 1, {})])
    source.add_node(2, kind="x")
    graph = gi.Graph.from_networkx(source, "kind", "w")
    assert (graph.vertex_labels, graph.edge_labels) == ({0: None, 1: None, 2: "x"}, [2, 2.5, None])
    assert key(gi.Graph.from_igraph(igraph.Graph.from_networkx(source), "kind", "w")) == key(graph)
    assert key(gi.Graph.from_networkx(graph.to_networkx(), "label", "label")) == key(graph)
    assert gi.Graph.from_scipy([[0, 2.5], [1, 0]]).edge_labels == [2.5, 1]


def test_a_graph_does_not_follow_the_array_it_was_made_from():
    edges = np.array([[0, 1], [1, 2]], dtype=np.int32)
    graphs = gi.Graph.from_edges(edges), gi.Graph.from_edges(edges, 3)
    edges[0] = 2
    assert [graph.edges for graph in graphs] == [[(0, 1), (1, 2)]] * 2


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"edges": [(0, 1, 2)]}, "edge 0 is"),
        ({"edges": np.zeros((2, 3), dtype=int)}, "shape"),
        ({"edges": np.array([[0, 3]]), "vertices": 3}, "vertex 3 is used"),
        ({"edges": [], "vertices": "aa"}, "'a' is listed twice"),
        ({"edges": [(0, 1)], "vertex_labels": ["a"]}, "1 labels for 2 vertices"),
        ({"edges": [(0, 1)], "edge_labels": {(0, 2): "a"}}, "not an edge"),
        ({"edges": [(0, 1)], "edge_labels": [(1, float("nan"))]}, "NaN"),
        ({"edges": [(0, 1)], "edge_labels": np.array([np.nan])}, "NaN"),
        ({"edges": [(0, 1)], "edge_labels": [object()]}, "cannot be a label"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(gi.InputError, match=message):
        gi.Graph.from_edges(**arguments)


def test_a_misspelt_attribute_is_refused():
    with pytest.raises(gi.InputError, match="no vertex has the attribute 'colour'"):
        gi.Graph.from_networkx(nx.karate_club_graph(), vertex_label="colour")


ATOMS = st.sampled_from(
    [None, True, 0, -0.0, 1, 1.0, "1", b"1", "", 0.5, Fraction(1, 2), Decimal("0.1"), 0.1, -129]
) | st.sampled_from([Fraction(1, 10), 2**53 + 1, float(2**53), float("inf"), Decimal("inf")])
LABELS = ATOMS | st.tuples(ATOMS, ATOMS) | st.frozensets(ATOMS | st.tuples(ATOMS), max_size=2)


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(LABELS, min_size=2, max_size=12))
def test_labels_compare_as_python_compares_them(labels):
    for a, b in combinations(labels, 2):
        assert (encode_value(a) == encode_value(b)) == (a == b)
    assert decode_values(b"".join(map(encode_value, labels))) == labels


def test_simplifying_does_not_depend_on_the_order_of_edges():
    edges, labels = [(0, 1), (1, 0), (1, 1), (1, 2)], ["a", "b", "c", "a"]
    forward = simplified(gi.Graph.from_edges(edges, directed=True, edge_labels=labels))
    backward = simplified(gi.Graph.from_edges(edges[::-1], edge_labels=labels[::-1]))
    assert (forward.edges, forward.edge_labels) == ([(0, 1), (1, 2)], [{"a", "b"}, "a"])
    assert key(forward) == key(backward)


@pytest.mark.parametrize(
    ("word", "difference"),
    [
        ("direction", {"directed": True}),
        ("vertex-labels", {"vertex_labels": "abc"}),
        ("edge-labels", {"edge_labels": "ab"}),
    ],
)
def test_each_word_for_graphs(word, difference):
    plain = gi.Graph.from_edges([(0, 1), (1, 2)])
    other = gi.Graph.from_edges([(0, 1), (1, 2)], **difference)
    assert key(other) != key(other, word) == key(plain)
    assert gi.compare(plain, other).ignore == (word,)


@pytest.mark.parametrize(
    ("first", "second", "words"),
    [
        ("CCO", "OCC", ()),
        ("C[C@H](N)O", "C[C@@H](N)O", ("stereo",)),
        ("[13CH3][C@H](N)O", "CC(N)O", ("stereo", "isotopes")),
        ("O=c1cccc[nH]1", "Oc1ccccn1", ("prototropy",)),
        ("CC(=O)[O-].[Na+]", "CC(=O)O", ("counterions", "charges")),
        ("CCO", "CCN", None),
    ],
)
def test_compare_finds_the_fewest_words(first, second, words):
    found = gi.compare(gi.Graph.from_smiles(first), gi.Graph.from_smiles(second))
    assert (found.ignore, bool(found)) == (words, words == ())


def test_attributes_can_be_named_in_a_list_of_any_length():
    karate = nx.karate_club_graph()
    by_club = key(gi.Graph.from_networkx(karate, "club"))
    assert key(gi.Graph.from_networkx(karate, ["club"])) == by_club
    assert key(gi.Graph.from_networkx(karate, iter(["club"]))) == by_club
    assert key(gi.Graph.from_networkx(karate, [], [])) == key(gi.Graph.from_networkx(karate))


def test_whole_numbers_are_in_rising_order_whatever_their_dtype():
    graph = gi.Graph.from_edges(np.array([[2.0, 0.0], [0.0, 1.0]]), vertex_labels="abc")
    assert graph.vertex_labels == {0: "a", 1: "b", 2: "c"}


def test_a_matrix_can_be_a_tuple_of_rows():
    assert gi.Graph.from_scipy(((0, 1, 0), (1, 0, 1), (0, 1, 0))).edges == [(0, 1), (1, 2)]
    with pytest.raises(gi.InputError, match="not an adjacency matrix"):
        gi.Graph.from_scipy([[0, "a"], ["a", 0]])


def test_edges_with_dicts_for_labels_can_be_merged():
    labels = [{"a": 1}, {"a": [2]}]
    one, other = (
        simplified(gi.Graph.from_edges([(0, 1), (1, 0)], edge_labels=each))
        for each in (labels, labels[::-1])
    )
    assert key(one) == key(other)
    assert sorted(one.edge_labels[0], key=str) == [{"a": (2,)}, {"a": 1}]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"vertex_labels": [np.timedelta64(1, "ns"), 1]}, "cannot be a label"),
        ({"vertex_labels": np.array([1, 2], "datetime64[ns]")}, "cannot be a label"),
        ({"vertex_labels": {"a", "b"}}, "not set"),
        ({"edge_labels": {(0, 1): "a", (1, 0): "b"}}, "two labels"),
        ({"vertices": [[0], [1]]}, "hashable"),
    ],
)
def test_what_has_no_one_meaning_is_refused(arguments, cause):
    with pytest.raises(gi.InputError, match=cause):
        gi.Graph.from_edges([(0, 1)], **arguments)


def test_a_series_of_labels_is_not_read_against_its_index():
    pandas = pytest.importorskip("pandas")
    labels = pandas.Series({"y": 1, "x": 2})
    assert gi.Graph.from_edges([("y", "x")], vertex_labels=labels).vertex_labels == {"y": 1, "x": 2}
    with pytest.raises(gi.InputError, match="to_dict"):
        gi.Graph.from_edges([("x", "y")], vertex_labels=labels)
