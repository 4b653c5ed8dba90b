"""Answers from a reopened index, against published and independently computed figures."""

import random

import pytest
from nested_graphs import bliss_group, is_automorphism, nested_graph, orbit_of

import graphindex as gi
from graphindex.canon import Scheme, scheme_named

# vertices, edges, orbits, singleton orbits, log10 order, tree nodes, depth, non-singleton leaves
NETWORKS = {
    "wiki-Vote": (7_115, 100_762, 5_789, 5_283, 730.160, 7_139, 2, 0),
    "soc-Epinions1": (75_879, 405_740, 53_067, 45_552, 15_985.694, 76_919, 3, 0),
    "web-NotreDame": (325_729, 1_090_108, 115_038, 89_791, 246_936.600, None, None, None),
    "ca-GrQc": (5_242, 14_484, 3_383, 2_751, 1_096.940, None, None, 0),
    "email-Enron": (36_692, 183_831, 20_417, 17_068, 17_264.737, None, None, 0),
}
# sets, clusters and the largest cluster: of the triangles, then of the maximum cliques
CLUSTERS = {
    "wiki-Vote": [(608_389, 608_366, 6), (23, 23, 1)],
    "soc-Epinions1": [(1_624_481, 1_622_735, 35), (18, 18, 1)],
}
MAXIMUM_CLIQUE = {"wiki-Vote": 17, "soc-Epinions1": 23}
HARD = {
    "ag2-49": 27106329600,
    "pg2-49": 132875227699200,
    "cfi-200": 2**101,
    "mz-aug-50": 2**103,
    "had-256": 1401962828716231675084800,
    "grid-w-3-20": 384000,
}


@pytest.fixture
def reopened(tmp_path, monkeypatch):
    """Stores graphs by name, then gives their symmetries with canonization made impossible."""

    def symmetries(graphs):
        with gi.Repository(tmp_path / "index.db") as repo:
            for name, graph in graphs.items():
                repo.add(graph, name=name)
        for method in "form", "rows":
            monkeypatch.delattr(Scheme, method)
        with gi.Repository(tmp_path / "index.db") as repo:
            return [repo.symmetry(name) for name in graphs]

    return symmetries


@pytest.mark.slow
@pytest.mark.parametrize("name", NETWORKS)
def test_networks(name, data, reopened):
    (item,) = gi.read(data / "networks" / f"{name}.txt.gz", simple=True)
    graph, (symmetry,) = item.graph, reopened({name: item.graph})
    sizes, tree = symmetry.orbits().sizes, symmetry.tree
    *group, nodes, depth, large_leaves = NETWORKS[name]
    ours = [sizes.sum(), len(graph.ends), len(sizes), (sizes == 1).sum(), symmetry.log10_order]
    assert ours == pytest.approx(group, abs=0.0005)
    assert len(str(symmetry.order)) == int(symmetry.log10_order) + 1
    assert nodes in (None, tree.nodes)
    assert depth in (None, tree.depth) and large_leaves in (None, tree.nonsingleton_leaves)
    if name in CLUSTERS:
        found = symmetry.triangles(), symmetry.max_cliques()
        assert len(found[1][0]) == MAXIMUM_CLIQUE[name]
        for sets, expected in zip(found, CLUSTERS[name], strict=True):
            sizes = symmetry.cluster(sets).sizes
            assert (sizes.sum(), len(sizes), sizes.max()) == expected


@pytest.mark.slow
@pytest.mark.parametrize("name", HARD)
def test_hard_graphs(name, data, reopened):
    (item,) = gi.read(data / "hard" / f"{name}.dimacs.gz", simple=True)
    assert reopened({name: item.graph})[0].order == HARD[name]


def renamed(graph, rng):
    """The same graph with text for ids, and its vertices in another order."""
    names = [f"v{number}" for number in range(len(graph.vertices))]
    name = dict(zip(graph.vertices, rng.sample(names, len(names)), strict=True))
    return gi.Graph.from_edges(
        [(name[u], name[v]) for u, v in graph.edges],
        names,
        graph.directed,
        {name[v]: label for v, label in (graph.vertex_labels or {}).items()},
        graph.edge_labels,
    )


def test_each_record_of_an_entry_is_answered_in_its_own_ids(reopened):
    rng, graphs = random.Random(4), {}
    for number in range(20):
        graph = nested_graph(rng, 24, labelled=number % 2, rich=number % 3)
        pair = graphs[f"first {number}"], graphs[f"second {number}"] = graph, renamed(graph, rng)
        assert len({scheme_named().form(each).tree() for each in pair}) == 1
    for graph, symmetry in zip(graphs.values(), reopened(graphs), strict=True):
        order, generators = bliss_group(graph)
        assert symmetry.order == order
        assert all(is_automorphism(graph, moves) for moves in symmetry.generators())
        assert set(symmetry.matches(graph.vertices[:2])) == orbit_of(graph.vertices[:2], generators)
        assert set(symmetry.quotient().vertices) == set(map(min, symmetry.orbits()))
