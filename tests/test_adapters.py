"""Matrices up to row and column order, sets, and PyTorch Geometric's layout."""

import random
import zipfile
from itertools import permutations, product
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import graphindex as gi
from graphindex import Graph

FANO = [{1, 2, 3}, {1, 4, 5}, {1, 6, 7}, {2, 4, 6}, {2, 5, 7}, {3, 4, 7}, {3, 5, 6}]


def key(graph):
    return gi.canonize(graph).key


def test_the_fano_plane_has_order_168_as_sets_and_as_a_matrix():
    matrix = [[int(point in line) for point in range(1, 8)] for line in FANO]
    graphs = [Graph.from_sets(FANO), *map(Graph.from_incidence, [matrix, sparse.coo_array(matrix)])]
    assert [gi.canonize(graph).symmetry.order for graph in graphs] == [168] * 3
    assert len(set(map(key, graphs))) == 1


@pytest.mark.parametrize(("shape", "entries"), [((3, 3), (0, 1)), ((2, 3), (0, 1, 2))])
def test_matrices_are_equal_exactly_up_to_row_and_column_order(shape, entries):
    classes = set()
    for cells in product(entries, repeat=shape[0] * shape[1]):
        matrix = np.reshape(cells, shape)
        least = min(sorted(matrix[:, order].tolist()) for order in permutations(range(shape[1])))
        classes.add((key(Graph.from_incidence(matrix)), str(least)))
    assert len(dict(classes)) == len({least for _, least in classes}) == len(classes)


def test_a_repeated_set_and_an_empty_one_count():
    families = [["ab"], ["ab", "ab"], ["ab", ""], ["aab"]]
    assert [key(Graph.from_sets(sets)) == key(Graph.from_sets(["xy"])) for sets in families] == [
        *(True, False, False, True)
    ]


def test_an_edge_index_is_undirected_only_if_each_arc_has_its_opposite():
    both = [[0, 1, 1], [1, 0, 1]]
    assert Graph.from_edge_index(both).edges == [(0, 1), (1, 1)]
    assert Graph.from_edge_index(both, edge_attr=[1, 2, 3]).directed
    assert len(Graph.from_edge_index(both, directed=True).edges) == 3
    assert not Graph.from_edge_index([[0], [1]], directed=False).directed
    assert Graph.from_edge_index(np.empty((2, 0)), x=np.ones((3, 2))).vertices == [0, 1, 2]
    for bad in {"edge_index": [[0, 1]] * 3}, {"edge_index": both, "x": [1]}:
        with pytest.raises(gi.InputError):
            Graph.from_edge_index(**bad)


def test_one_hot_features_give_the_keys_of_the_tu_reader(data):
    with zipfile.ZipFile(data / "tu/MUTAG.zip") as archive:
        arcs, owner, atoms, bonds = (
            np.loadtxt(archive.open(name), int, delimiter=",")
            for part in ("_A", "_graph_indicator", "_node_labels", "_edge_labels")
            for name in archive.namelist()
            if name.endswith(f"/MUTAG{part}.txt") and "__MACOSX" not in name
        )
    items = list(gi.read(data / "tu/MUTAG.zip", vertex_label="label", edge_label="label"))
    for at in random.Random(0).sample(range(len(items)), 30):
        nodes, ours = np.flatnonzero(owner == at + 1), owner[arcs[:, 0] - 1] == at + 1
        given = SimpleNamespace(
            edge_index=(arcs[ours] - 1 - nodes[0]).T,
            x=np.eye(7, dtype=np.float32)[atoms[nodes]],
            edge_attr=np.eye(4, dtype=np.float32)[bonds[ours]],
        )
        assert key(Graph.from_edge_index(given)) == key(items[at].graph)


def test_sets_may_be_the_values_of_a_dict():
    sets = {"first": [1, 2], "second": [2, 3, 4]}
    assert Graph.from_sets(sets).edges == Graph.from_sets([[1, 2], [2, 3, 4]]).edges


def test_what_would_give_other_sets_or_sizes_is_refused():
    with pytest.raises(gi.InputError, match="to_numpy"):
        Graph.from_sets(pd.DataFrame({"a": [1, 2], "b": [2, 3]}))
    with pytest.raises(gi.InputError, match="NaN"):
        Graph.from_sets(np.array([[0, np.nan], [1, 2]]))
    with pytest.raises(gi.InputError, match="pass features as x="):
        Graph.from_edge_index([[0, 1], [1, 0]], np.eye(2))
