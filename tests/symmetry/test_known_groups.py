"""Graphs and molecules whose answers can be worked out on paper."""

import math
import pickle
import sys
from dataclasses import replace
from itertools import combinations, islice

import networkx as nx
import numpy as np
import pytest

import graphindex as gi
from graphindex.canon import decode_certificate, is_isomorphism, scheme_named
from graphindex.dvicl import decode_tree
from graphindex.errors import InputError
from graphindex.symmetry.generators import permutations_to_verify


def symmetry_of(edges, **options):
    return gi.canonize(gi.Graph.from_edges(edges, **options)).symmetry


def ring(*vertices):
    return list(zip(vertices, vertices[1:] + vertices[:1], strict=True))


def hub(centre, others):
    return [(centre, other) for other in others]


def test_a_square_and_a_triangle_under_one_hub():
    symmetry = symmetry_of(ring(0, 1, 2, 3) + ring(4, 5, 6) + hub(7, range(7)))
    assert symmetry.order == 48
    assert sorted(map(sorted, symmetry.orbits())) == [[0, 1, 2, 3], [4, 5, 6], [7]]


def test_two_triangles_with_pendants():
    evens = range(2, 13, 2)
    pendants = [(v, v + 1) for v in evens]
    symmetry = symmetry_of(ring(2, 4, 6) + ring(8, 10, 12) + hub(1, evens) + pendants)
    assert (symmetry.order, symmetry.tree.nonsingleton_leaves) == (72, 0)
    assert symmetry.count_matches({3, 2, 6}) == 12
    assert set(symmetry.matches({3, 2, 6})) == {
        frozenset({v, v + 1, w}) for v in evens for w in evens if v != w and (v < 7) == (w < 7)
    }


def test_equal_leaves_under_unequal_parents_are_not_symmetric():
    first, second, third = (tuple(range(start, start + 6)) for start in (6, 12, 18))
    rings = ring(0, 1, 2) + ring(3, 4, 5) + ring(*first) + ring(*second) + ring(*third)
    symmetry = symmetry_of(rings + hub("a", range(12)) + hub("b", range(12, 24)))
    assert symmetry.order == 248_832
    assert symmetry.cluster([first, second, third]) == [[first], [second, third]]
    assert [symmetry.count_matches(hexagon) for hexagon in (first, second, third)] == [1, 2, 2]
    assert symmetry.automorphism(6, 12) is None


def test_a_match_in_a_leaf_is_more_than_an_isomorphic_subgraph():
    hexagon = symmetry_of(ring(*range(6)))
    assert hexagon.count_matches([0, 2]) == 6 and hexagon.count_matches([0, 3]) == 3


def test_twins_inside_a_leaf():
    edges = [((u, i), (v, j)) for u, v in ring(*range(5)) for i in range(3) for j in range(3)]
    symmetry = symmetry_of(edges)
    assert (symmetry.order, symmetry.tree.nodes) == (10 * 6**5, 1)
    assert symmetry.count_matches([(0, 0), (0, 1), (1, 0)]) == 10 * 3 * 3


@pytest.mark.parametrize(
    ("smiles", "order", "orbits"),
    [
        ("Cc1ccccc1", 2, [[0], [1], [2, 6], [3, 5], [4]]),
        ("CC(=O)[O-]", 2, [[0], [1], [2, 3]]),
        ("C[C@H](O)[C@@H](C)O", 1, [[0], [1], [2], [3], [4], [5]]),  # meso: only a mirror
        ("C[C@H](O)[C@H](C)O", 2, [[0, 4], [1, 3], [2, 5]]),
        ("C12C3C4C1C5C2C3C45", 48, [list(range(8))]),
    ],
)
def test_a_molecules_orbits_are_its_equivalent_atoms(smiles, order, orbits):
    symmetry = gi.canonize(gi.Graph.from_smiles(smiles)).symmetry
    assert (symmetry.order, sorted(map(sorted, symmetry.orbits()))) == (order, orbits)
    assert len(symmetry.quotient().vertices) == len(orbits)


def test_stereo_marks_inside_a_leaf_stay_out_of_the_answers():
    all_cis = gi.canonize(gi.Graph.from_smiles("C[C@H]1C[C@@H](C)C[C@@H](C)C1")).symmetry
    assert all_cis.order == 3
    assert sorted(map(sorted, all_cis.matches([1, 2]))) == [[1, 2], [3, 5], [6, 8]]
    assert all_cis.cluster([(1, 2), (2, 3), (3, 5)]) == [[(1, 2), (3, 5)], [(2, 3)]]


def test_a_graph_without_vertices():
    symmetry = symmetry_of([])
    assert (symmetry.order, symmetry.log10_order, symmetry.entropy()) == (1, 0, 0)
    assert symmetry.orbits() == symmetry.generators() == symmetry.cluster([]) == []
    assert (symmetry.count_matches([]), list(symmetry.matches([]))) == (1, [frozenset()])
    assert (symmetry.tree.nodes, str(symmetry.tree)) == (0, "")
    assert symmetry.quotient().vertices == symmetry.anonymize(3).vertices == []


def test_a_huge_run_of_equal_siblings():
    limit, leaves = sys.get_int_max_str_digits(), 60_000
    star = symmetry_of(np.array(hub(0, range(1, leaves + 1))))
    assert star.order == math.factorial(leaves)
    text = str(star.order)
    assert len(text) == int(star.log10_order) + 1 > 250_000
    assert int(text[:15]) == star.order // 10 ** (len(text) - 15)
    assert text == f"{star.order}" == f"{star.order:,d}".replace(",", "")
    assert sys.get_int_max_str_digits() == limit
    assert sorted(map(len, star.generators())) == [2, leaves]
    assert star.count_matches(range(1, 101)) == math.comb(leaves, 100)
    assert len(set(islice(star.matches(range(1, 101)), 50))) == 50
    assert len(str(star.tree).splitlines()) == 3


def test_a_deep_tree():
    children = np.arange(2, 2**13)
    symmetry = symmetry_of(np.column_stack([children // 2, children]))
    assert symmetry.order == 2 ** (2**12 - 1)
    assert symmetry.count_matches([2**12, 2**12 + 2]) == 2**10 * 4
    assert symmetry.automorphism(2**12, 2**13 - 1)[2] == 3


def test_sets_in_a_large_leaf_are_clustered_by_distance():
    cycle = symmetry_of(ring(*range(101)))
    pairs = np.array(list(combinations(range(101), 2)))
    for given in pairs, pairs[::37]:
        distances = [{min(v - u, 101 - v + u) for u, v in c} for c in cycle.cluster(given)]
        assert all(len(found) == 1 for found in distances)
        assert len(set.union(*distances)) == len(distances)


def test_cluster_returns_the_very_sets_that_it_was_given():
    sets = [{0, 1}, [2, 1, 1], (), frozenset({0, 2}), ()]
    clusters = symmetry_of([(0, 1), (1, 2)]).cluster(iter(sets))
    assert clusters == [[{0, 1}, [2, 1, 1]], [(), ()], [{0, 2}]]
    assert clusters[0][1] is sets[1] and clusters[-1:] == [[sets[3]]]
    assert clusters.sizes.tolist() == [2, 2, 1]


def test_anonymize_copies_only_what_is_too_rare():
    symmetry = symmetry_of(ring(0, 1, 2, 3, 4) + ring(5, 6, 7) + hub(8, range(8)))
    assert sorted(symmetry.anonymize(4).vertices) == list(range(9 + 3 + 3))  # hubs, a triangle
    petersen = gi.canonize(gi.Graph.from_networkx(nx.petersen_graph())).symmetry
    assert petersen.anonymize(11).to_networkx().size() == 30
    named = symmetry_of([("copy1", "a"), ("a", "b")]).anonymize(2)
    assert set(named.vertices) == {"copy1", "a", "b", "copy2"}


@pytest.mark.parametrize("k", [0, -1, 2.5, "3", True, None, 10**5, 10**30])
def test_a_bad_k_is_named(k):
    with pytest.raises(InputError, match=f"k .*{k!r}"):
        symmetry_of([(0, 1), (1, 2)]).anonymize(k)


@pytest.mark.parametrize(
    ("edges", "options", "fault"),
    [
        ([(0, 1)], {"directed": True}, "directed"),
        ([(0, 1)], {"edge_labels": ["x"]}, "edge labels"),
        ([(0, 0)], {}, "loops"),
        ([(0, 1), (1, 0)], {}, "repeated edges"),
    ],
)
def test_anonymize_refuses_all_but_simple_graphs(edges, options, fault):
    with pytest.raises(InputError, match=fault):
        symmetry_of(edges, **options).anonymize(2)


def test_an_unknown_vertex_is_named_at_once():
    symmetry = symmetry_of([(0, 1), (1, 2)])
    for query in symmetry.count_matches, symmetry.matches:
        with pytest.raises(InputError, match="no vertex 'x'"):
            query([0, "x"])
    for sets in [[0, 7]], np.array([[0, 7]]):
        with pytest.raises(InputError, match="no vertex 7"):
            symmetry.cluster(sets)
    with pytest.raises(InputError, match="2 is not one"):
        symmetry.cluster([2])


def verified(graph, tree):
    return [is_isomorphism(graph, graph, each) for each in permutations_to_verify(tree)]


def test_thousands_of_generators_are_verified_in_a_few_passes():
    spine = np.arange(5000)
    edges = [(spine[:-1], spine[1:]), (spine, spine + 5000), (spine, spine + 10_000)]
    form = scheme_named().form(gi.Graph.from_edges(np.hstack(edges).T, directed=True))
    outcomes = verified(decode_certificate(form.certificate), decode_tree(form.tree()))
    assert all(outcomes) and 1 < len(outcomes) < 20


def test_two_false_swaps_do_not_hide_each_other():
    form = scheme_named().form(gi.Graph.from_edges([], vertices=4, vertex_labels="aabb"))
    graph, tree = decode_certificate(form.certificate), decode_tree(form.tree())
    assert all(verified(graph, tree))
    matched = replace(graph, ends=np.array([[0, 2], [1, 3]], dtype=np.int32))
    assert is_isomorphism(matched, matched, np.array([1, 0, 3, 2], dtype=np.int32))
    assert not all(verified(matched, tree))


def test_a_symmetry_can_be_sent_to_another_process():
    symmetry = gi.canonize(gi.Graph.from_networkx(nx.star_graph(3))).symmetry
    copy = pickle.loads(pickle.dumps(symmetry))
    assert (copy.order, copy.quotient().edges) == (6, symmetry.quotient().edges)


def test_one_vertex_is_no_set():
    with pytest.raises(gi.InputError, match="a collection of vertices, not 3"):
        gi.canonize(gi.Graph.from_networkx(nx.star_graph(3))).symmetry.count_matches(3)
