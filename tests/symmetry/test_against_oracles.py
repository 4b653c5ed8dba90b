"""Seeded graphs, checked against brute force and against bliss on the whole graph."""

import json
import math
import pickle
import random
from collections import Counter
from itertools import combinations, pairwise
from pathlib import Path

import igraph
import networkx as nx
import numpy as np
import pytest
from nested_graphs import (
    bliss_group,
    brute_force_group,
    edge_counts,
    generated_order,
    is_automorphism,
    nested_graph,
    orbit_of,
)

import graphindex as gi
from graphindex.canon import is_isomorphism, scheme_named
from graphindex.symmetry.tree import folded

KINDS = {"plain": {}, "labelled": {"labelled": True}, "rich": {"labelled": True, "rich": True}}
every_kind = pytest.mark.parametrize("kind", KINDS)


def samples(kind, count, most):
    for seed in range(count):
        rng = random.Random(f"{kind} {most} {seed}")
        graph = nested_graph(rng, most, **KINDS[kind])
        yield rng, graph, gi.canonize(graph).symmetry


def vertex_orbits(graph, generators):
    return {frozenset().union(*orbit_of([v], generators)) for v in graph.vertices}


@pytest.mark.slow
@every_kind
def test_small_graphs_agree_with_brute_force(kind):
    for _, graph, symmetry in samples(kind, 25, 6):
        group = brute_force_group(graph)
        assert symmetry.order == len(group)
        subsets = [s for size in range(7) for s in combinations(graph.vertices, size)]
        for cluster in symmetry.cluster(subsets):
            images = {frozenset(moves[v] for v in cluster[0]) for moves in group}
            assert set(map(frozenset, cluster)) == images
            assert symmetry.count_matches(cluster[-1]) == len(images)
            assert Counter(symmetry.matches(cluster[-1])) == Counter(images)


@pytest.mark.slow
@every_kind
def test_order_orbits_and_generators_agree_with_bliss(kind):
    for rng, graph, symmetry in samples(kind, 60, 36):
        order, generators = bliss_group(graph)
        orbits = vertex_orbits(graph, generators)
        assert symmetry.order == order
        assert symmetry.log10_order == pytest.approx(math.log10(order))
        assert Counter(symmetry.orbits()) == Counter(orbits)
        ours = symmetry.generators()
        assert all(moves and is_automorphism(graph, moves) for moves in ours)
        assert all(u != v for moves in ours for u, v in moves.items())
        assert generated_order(graph.vertices, ours) == order
        for orbit in orbits:
            u, v = rng.choices(sorted(orbit), k=2)
            moves = symmetry.automorphism(u, v)
            assert moves.get(u, u) == v and is_automorphism(graph, moves)
            other = rng.choice(graph.vertices)
            assert symmetry.are_symmetric(u, other) == (other in orbit)
            assert (symmetry.automorphism(u, other) is None) == (other not in orbit)


@pytest.mark.slow
@every_kind
def test_matches_and_clusters_agree_with_bliss(kind):
    for rng, graph, symmetry in samples(kind, 50, 30):
        generators, size = bliss_group(graph)[1], len(graph.vertices)
        expected = {}
        for wanted in 1, 2, 2, 3, 3, 4, 6, size - 2:
            chosen = rng.sample(graph.vertices, min(max(wanted, 0), size))
            if images := orbit_of(chosen, generators, most=400):
                assert symmetry.count_matches(chosen) == len(images)
                assert Counter(symmetry.matches(chosen)) == Counter(images)
                listed = sorted(map(sorted, images))
                expected[tuple(listed[0])] = rng.choice([listed, rng.choices(listed, k=3)])
        sets = [vertices for cluster in expected.values() for vertices in cluster]
        rng.shuffle(sets)
        clusters = symmetry.cluster(sets)
        assert sorted(map(sorted, clusters)) == sorted(map(sorted, expected.values()))
        pairs = [tuple(vertices) for vertices in sets if len(vertices) == 2]
        assert symmetry.cluster(np.array(pairs).reshape(-1, 2)) == symmetry.cluster(pairs)


@every_kind
def test_triangles_and_largest_cliques_agree_with_networkx(kind):
    for _, graph, symmetry in samples(kind, 20, 14):
        simple = nx.Graph([edge for edge in graph.edges if edge[0] != edge[1]])
        simple.add_nodes_from(graph.vertices)
        cliques = list(map(frozenset, nx.enumerate_all_cliques(simple)))
        generators = bliss_group(graph)[1]
        for found, size in (symmetry.triangles(), 3), (symmetry.max_cliques(), len(cliques[-1])):
            assert Counter(map(frozenset, found)) == Counter(c for c in cliques if len(c) == size)
            clusters = symmetry.cluster(found)
            assert clusters == gi.canonize(graph).symmetry.cluster(found)
            for index, cluster in enumerate(clusters):
                assert set(map(frozenset, cluster)) == orbit_of(cluster[0], generators)
                assert clusters.first(index, 2) == cluster[:2]


def test_a_graph_without_vertices_has_no_cliques():
    symmetry = gi.canonize(gi.Graph.from_edges([])).symmetry
    assert symmetry.cluster(symmetry.triangles()) == symmetry.cluster(symmetry.max_cliques()) == []


def test_orbits_and_clusters_can_be_pickled():
    symmetry = gi.canonize(gi.Graph.from_networkx(nx.wheel_graph(6))).symmetry
    families = symmetry.triangles(), np.array([[1, 2], [2, 3], [0, 1]]), [{1}, {2}, {0, 3}]
    for result in symmetry.orbits(), symmetry.triangles(), *map(symmetry.cluster, families):
        assert pickle.loads(pickle.dumps(result)) == list(result) != []


@every_kind
def test_quotient_and_entropy_follow_from_the_orbits(kind):
    for _, graph, symmetry in samples(kind, 30, 30):
        orbits = vertex_orbits(graph, bliss_group(graph)[1])
        least = {v: min(orbit) for orbit in orbits for v in orbit}
        quotient = symmetry.quotient()
        assert quotient.vertices == [min(orbit) for orbit in symmetry.orbits()]
        assert edge_counts(quotient) == Counter(set(edge_counts(graph, least)))
        assert (quotient.vertex_labels or {}).items() <= (graph.vertex_labels or {}).items()
        shares = [len(orbit) / len(least) for orbit in orbits]
        assert symmetry.entropy() == pytest.approx(-sum(p * math.log2(p) for p in shares))


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["plain", "labelled"])
def test_anonymize_makes_every_orbit_large_and_keeps_the_input(kind):
    for rng, graph, symmetry in samples(kind, 80, 20):
        k = rng.choice([1, 2, 3, 5, 7])
        result = symmetry.anonymize(k)
        assert min(map(len, vertex_orbits(result, bliss_group(result)[1]))) >= k
        assert set(edge_counts(result).values()) <= {1}
        before, after = graph.to_networkx(), result.to_networkx().subgraph(graph.vertices)
        assert dict(after.nodes(data=True)) == dict(before.nodes(data=True))
        assert set(map(frozenset, after.edges)) == set(map(frozenset, before.edges))
        assert (len(result.vertices) == len(before)) == (symmetry.orbits().sizes.min() >= k)


@every_kind
def test_the_walk_agrees_with_the_figures(kind):
    for _, graph, symmetry in samples(kind, 30, 36):
        tree, nodes = symmetry.tree, list(symmetry.tree.walk())
        leaves = [node.vertices for node in nodes if not node.children]
        large = [len(leaf) for leaf in leaves if len(leaf) > 1]
        assert sorted(v for leaf in leaves for v in leaf) == graph.vertices
        assert (tree.nodes, tree.depth) == (len(nodes), max(node.depth for node in nodes))
        assert (tree.nonsingleton_leaves, tree.singleton_leaves) == (
            len(large),
            len(leaves) - len(large),
        )
        assert tree.mean_leaf_size == pytest.approx(sum(large) / max(len(large), 1))
        for before, node in (pair for parent in nodes for pair in pairwise(parent.children)):
            if node.repeats:
                a, b = before.vertices, node.vertices
                assert is_automorphism(graph, dict(zip(a + b, b + a, strict=True)))


@pytest.mark.slow
@pytest.mark.parametrize("file", ["molecules.json", "molecules-extended-stereo.json"])
def test_molecules_agree_with_the_skeletons_symmetries_that_keep_the_stereo(file):
    cases = json.loads((Path(__file__).parents[1] / "cases" / file).read_text())
    checked = 0
    for smiles in (spellings[0] for case in cases for spellings in case["groups"]):
        molecule = scheme_named().without_silent_marks(gi.Graph.from_smiles(smiles))
        skeleton, ids = igraph.Graph(len(molecule.ids), molecule.ends.tolist()), molecule.vertices
        if skeleton.count_automorphisms() > 200:
            continue
        group = [
            {vertex: ids[image] for vertex, image in zip(ids, images, strict=True)}
            for images in skeleton.get_automorphisms_vf2()
            if is_isomorphism(molecule, molecule, np.array(images, dtype=np.int32))
        ]
        symmetry = gi.canonize(gi.Graph.from_smiles(smiles)).symmetry
        assert symmetry.order == len(group) == generated_order(ids, symmetry.generators())
        for cluster in symmetry.cluster(molecule.edges):
            assert set(map(frozenset, cluster)) == orbit_of(cluster[0], group)
            assert symmetry.count_matches(cluster[0]) == len(cluster)
        checked += 1
    assert checked > 10


@pytest.mark.slow
@every_kind
def test_edge_orbits_agree_with_brute_force_and_bliss(kind):
    small = ((g, s, brute_force_group(g)) for _, g, s in samples(kind, 25, 6))
    large = ((g, s, bliss_group(g)[1]) for _, g, s in samples(kind, 40, 30))
    for graph, symmetry, generators in [*small, *large]:
        pair, counts = tuple if graph.directed else frozenset, edge_counts(graph)
        linked = nx.Graph()
        linked.add_nodes_from(counts)
        for moves in generators:
            linked.add_edges_from((e, (pair(map(moves.get, e[0])), e[1])) for e in counts)
        orbits = [
            [(pair(edge[:2]), edge[2] if graph.edge_labels else None) for edge in orbit]
            for orbit in symmetry.edge_orbits()
        ]
        assert Counter(edge for orbit in orbits for edge in orbit) == counts
        expected = map(frozenset, nx.connected_components(linked))
        assert Counter(map(frozenset, orbits)) == Counter(expected)


@every_kind
def test_orbit_ids_number_the_orbits_with_or_without_a_stored_tree(kind):
    with gi.Repository(":memory:") as repo:
        for _, graph, symmetry in samples(kind, 20, 30):
            stored, ids = repo.symmetry(repo.add(graph)), symmetry.orbit_ids()
            orbits = symmetry.orbits()
            assert all(v in orbits[id] for v, id in zip(sorted(graph.vertices), ids, strict=True))
            assert ids.tolist() == stored.orbit_ids().tolist()
            assert symmetry.order == stored.order
            titles = [[fold.title for fold in folded(one.tree)] for one in (symmetry, stored)]
            assert titles[0] == titles[1]


def test_orbit_ids_of_named_vertices_and_of_no_vertices():
    ids = gi.canonize(gi.Graph.from_edges(["cb", "ba"])).symmetry.orbit_ids()
    assert ids[0] == ids[2] != ids[1]
    nothing = gi.canonize(gi.Graph.from_edges([])).symmetry
    assert (nothing.order, nothing.orbit_ids().tolist(), nothing.edge_orbits()) == (1, [], [])


@pytest.mark.parametrize("hubs", [2, 3])
def test_a_large_leaf_with_few_hubs_agrees_with_bliss(hubs):
    """Each hub is in a share of every ring, so nothing divides until one hub is chosen."""
    edges = []
    for ring, length in enumerate([2 * hubs] * 14 + [3 * hubs] * 3):
        for at in range(length):
            edges += [((ring, at), (ring, (at + 1) % length)), ((ring, at), (-1, at % hubs))]
    graph = gi.Graph.from_edges(edges)
    symmetry, (order, generators) = gi.canonize(graph).symmetry, bliss_group(graph)
    assert symmetry.tree.mean_leaf_size > 64
    assert symmetry.order == order
    assert set(symmetry.orbits()) == vertex_orbits(graph, generators)


def test_a_small_leaf_with_an_order_that_nauty_rounds():
    rook = nx.cartesian_product(nx.complete_graph(8), nx.complete_graph(8))
    assert gi.canonize(rook).symmetry.order == 2 * math.factorial(8) ** 2
    triangular = nx.line_graph(nx.complete_graph(11))
    assert gi.canonize(triangular).symmetry.order == math.factorial(11)
    five = nx.cartesian_product(nx.complete_graph(5), nx.complete_graph(12))
    assert gi.canonize(five).symmetry.order == math.factorial(5) * math.factorial(12)
