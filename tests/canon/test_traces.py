"""The scheme dvicl-traces-1 agrees with dvicl-1, and gives the same bytes on every run."""

import random
import sys
from collections import Counter
from dataclasses import replace
from itertools import combinations, islice, pairwise
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hard_graphs import TRACES, under_hubs, with_a_large_leaf
from nested_graphs import bliss_group, generated_order, is_automorphism, nested_graph
from small_graphs import shuffled

import graphindex as gi
from graphindex.canon import scheme_named
from graphindex.dvicl.solvers import traces, traces_search
from graphindex.dvicl.solvers._chain import Chain
from graphindex.dvicl.solvers._traces import (
    images_under,
    is_renumbering,
    path_text,
    places_on_path,
    read_cycles,
    sparse6,
)
from graphindex.model.arrays import frozen_ints

# With no leaf small enough for nauty, small graphs put Traces' labelings to the test too.
ONLY_TRACES = replace(scheme_named(TRACES), small_leaf=0)
ORDERS = {
    "ag2-49.dimacs": 27106329600,
    "pg2-49.dimacs": 132875227699200,
    "cfi-200.dimacs": 2**101,
    "mz-aug-50.dimacs": 2**103,
    "had-256.dimacs": 1401962828716231675084800,
    "grid-w-3-20.dimacs": 384000,
    "rnd-3-reg.s6": 1,
    "mz-aug2.s6": 2**78,
}


def assert_schemes_agree(graphs, rng, scheme=ONLY_TRACES):
    pairs = set()
    for graph in graphs:
        form, again = scheme.form(graph), scheme.form(shuffled(rng, graph))
        assert (form.key, form.tree()) == (again.key, again.tree())
        ours, theirs = gi.Canonical(form).symmetry, gi.canonize(graph)
        assert ours.order == theirs.symmetry.order
        assert set(ours.orbits()) == set(theirs.symmetry.orbits())
        pairs.add((form.key, theirs.key))
    assert len(pairs) == len(dict(pairs)) == len({theirs for _, theirs in pairs})
    return len(pairs)


def test_the_census_up_to_seven_vertices():
    graphs = map(gi.Graph.from_networkx, nx.graph_atlas_g())
    assert assert_schemes_agree(graphs, random.Random(0)) == 1253


@pytest.mark.parametrize(
    ("name", "step", "count"),
    [("sr251256", 1, 15), ("sr291467", 1, 41), ("sr351668", 200, 20), ("graph8c", 100, 112)],
)
def test_strongly_regular_graphs_and_the_census_on_eight(name, step, count, data):
    items = islice(gi.read(data / "hard" / f"{name}.g6"), 0, None, step)
    assert assert_schemes_agree((item.graph for item in items), random.Random(1)) == count


def test_small_coloured_graphs():
    rng = random.Random(2)
    assert_schemes_agree((nested_graph(rng, 30, n % 2, n % 3 == 0) for n in range(100)), rng)


@pytest.mark.parametrize("family", [with_a_large_leaf, under_hubs])
def test_large_leaves(family):
    rng = random.Random(3)
    graphs = [family(rng) for _ in range(16)]
    assert_schemes_agree(graphs, rng, scheme_named(TRACES))
    for graph in graphs[:6]:
        generators = gi.canonize(graph, scheme=TRACES).symmetry.generators()
        assert all(is_automorphism(graph, moves) for moves in generators)


@pytest.mark.slow
@pytest.mark.parametrize("name", ORDERS)
def test_hard_graphs(name, data):
    (item,) = gi.read(data / "hard" / f"{name}.gz")
    graph, size = item.graph, len(item.graph.ids)
    renumbered = gi.Graph.from_edges(np.random.default_rng(0).permutation(size)[graph.ends])
    ours = gi.canonize(graph, scheme=TRACES)
    assert ours.key == gi.canonize(renumbered, scheme=TRACES).key
    assert ours.symmetry.order == ORDERS[name]
    if name not in ("mz-aug2.s6", "rnd-3-reg.s6", "had-256.dimacs"):  # too slow for bliss
        assert set(ours.symmetry.orbits()) == set(gi.canonize(graph).symmetry.orbits())


def test_a_hexagon_is_not_taken_for_two_triangles():
    """nauty's own ``labelg -t`` gives this graph two forms."""
    graph = nx.empty_graph(2)
    for cube in "ab":
        for corner, other in nx.hypercube_graph(3).edges:
            graph.add_edges_from([((cube, corner), (cube, other))])
            graph.add_edges_from(((cube, each), each[0]) for each in (corner, other))
    for hub, ring in (0, range(2, 8)), (1, range(8, 11)), (1, range(11, 14)):
        nx.add_cycle(graph, ring)
        graph.add_edges_from((hub, v) for v in ring)
    rng, graph = random.Random(0), gi.Graph.from_networkx(graph)
    assert len({ONLY_TRACES.form(shuffled(rng, graph)).key for _ in range(30)}) == 1


def test_the_group_is_whole_though_traces_leaves_a_generator_out():
    """It does so in about one search of ten on this ring with edge labels."""
    rng, size = random.Random(0), 78
    edges = [(v, (v + step) % size) for v in range(size) for step in (1, 2)]
    graph = gi.Graph.from_edges(edges, edge_labels=[0, 1] * size)
    for _ in range(60):
        assert gi.canonize(shuffled(rng, graph), scheme=TRACES).symmetry.order == 2 * size


@pytest.mark.slow
def test_a_long_chain_of_rings_is_solved_in_any_numbering():
    """Traces does not finish on it unless the search with spokes numbers it breadth first."""
    rng = random.Random(0)
    graph = gi.Graph.from_networkx(nx.read_sparse6(Path(__file__).parents[1] / "cases/necklace.s6"))
    keys = {gi.canonize(shuffled(rng, graph), scheme=TRACES).key for _ in range(6)}
    assert keys == {"825091d1b20d1d30d4edef5bdf04d84e263c7055be8367d45d3619920dacc046"}


def test_hubs_keep_a_leaf_of_many_parts_from_traces(monkeypatch):
    prisms = nx.cartesian_product(nx.complete_graph(2), nx.complete_graph(60))
    prisms.add_edges_from([(v[0], v) for v in prisms])
    monkeypatch.setattr(traces, "search", None)
    symmetry = gi.canonize(gi.Graph.from_edges(list(prisms.edges)), scheme=TRACES).symmetry
    assert symmetry.tree.nonsingleton_leaves == 1
    assert symmetry.order == 2 * np.prod(range(1, 61), dtype=object)


@pytest.mark.parametrize("forgetful", [False, True], ids=["group remembered", "group sought again"])
def test_a_result_does_not_depend_on_what_was_solved_before(forgetful, monkeypatch):
    def results(graphs):
        forms = {id(graph): scheme_named(TRACES).form(graph) for graph in graphs}
        return {name: (form.key, form.labeling(), form.tree()) for name, form in forms.items()}

    rng = random.Random(4)
    graphs = [with_a_large_leaf(rng) for _ in range(10)]
    first = results(graphs)
    if forgetful:
        monkeypatch.setattr(traces, "_solved", [])
        monkeypatch.setattr(traces, "_remember", lambda leaf: None)
    assert results(graphs[::-1]) == first
    monkeypatch.setattr(traces_search, "_MOST_EDGES_FOR_A_KEPT_CHILD", 0)
    assert results(graphs) == first


@pytest.mark.slow
@pytest.mark.parametrize("family", [with_a_large_leaf, under_hubs])
def test_queries_on_an_index_agree_and_never_call_bliss(family, monkeypatch):
    rng, expected = random.Random(5), []
    graphs = [family(rng) for _ in range(4)]
    for graph in graphs:
        sets = [rng.sample(graph.vertices, 2) for _ in range(12)]
        symmetry = gi.canonize(graph).symmetry
        expected.append((sets, symmetry.cluster(sets), list(map(symmetry.count_matches, sets))))
    monkeypatch.setitem(sys.modules, "igraph", None)
    with gi.Repository(":memory:", scheme=TRACES) as repo:
        for number, (graph, (sets, *answers)) in enumerate(zip(graphs, expected, strict=True)):
            repo.add(graph, f"graph {number}")
            symmetry = repo.symmetry(f"graph {number}")
            assert [symmetry.cluster(sets), list(map(symmetry.count_matches, sets))] == answers
        assert repo.verify(jobs=1).problems == []


def test_a_chain_depends_on_the_group_and_not_on_its_generators():
    rng = random.Random(6)
    for _ in range(30):
        graph = nested_graph(rng, 20)
        ids, (order, generators) = graph.vertices, bliss_group(graph)
        images = [frozen_ints([ids.index(moves[v]) for v in ids]) for moves in generators]
        # Each times the one before: other generators of the same group.
        products = images[:1] + [a[b] for a, b in pairwise(images)]
        values, results = frozen_ints(rng.sample(range(99), len(ids))), []
        for given in images, products[::-1]:
            chain = Chain(len(ids))
            for each in given:
                chain.add(each)
                values = values[each]
            assert chain.complete(np.log10(float(order))) and chain.order == order
            assert not chain.complete(np.log10(2.0 * order))
            results.append([each.tolist() for each in [chain.least(values), *chain.generators()]])
        assert results[0] == results[1]
        found = [dict(enumerate(each)) for each in results[0][1:]]
        assert generated_order(range(len(ids)), found) == order


@pytest.mark.parametrize("size", [2, 3, 4, 8, 16, 17, 62, 63, 64, 5000])
def test_networkx_reads_our_sparse6(size):
    rng = random.Random(size)
    for count in range(12):
        pairs = {tuple(sorted(rng.sample(range(size), 2))) for _ in range(count)}
        ends = frozen_ints(sorted(pairs, key=lambda pair: pair[::-1]), 2)
        read = nx.from_sparse6_bytes(sparse6(size, ends))
        assert (len(read), Counter(list(read.edges()))) == (size, Counter(pairs))


def test_cycles_are_renumbered_and_those_of_added_points_left_out():
    cycles = read_cycles(b" (0 2)(1 4 3)(5 12 7)")
    assert images_under(cycles, frozen_ints([4, 3, 2, 1, 0])).tolist() == [1, 3, 4, 0, 2]


@pytest.mark.parametrize("size", [1, 2, 10, 11, 101])
def test_a_renumbered_path_gives_the_numbering_back(size):
    heads = list(map(int, path_text(size).split(b";")))
    assert heads == [*range(1, size), size - 1]
    new_to_old = random.Random(size).sample(range(size), size)
    lines = (
        b"%3d : %d;\n" % (new, new_to_old.index(heads[old])) for new, old in enumerate(new_to_old)
    )
    assert places_on_path(b"".join(lines), size).tolist() == new_to_old


@pytest.mark.parametrize("text", [b"0 : 1;\n", b"0 : 1;\n1 : 2;\n"])
def test_a_path_that_does_not_fit_is_refused(text):
    with pytest.raises(ValueError, match="does not fit"):
        places_on_path(text, 2)


def test_a_solved_leaf_is_recognized_by_its_edges():
    rng, answers = random.Random(7), Counter()
    pairs = sorted(combinations(range(4), 2), key=lambda pair: pair[::-1])
    for _ in range(2000):
        old, new = (sorted(rng.sample(range(6), rng.choice([3, 4]))) for _ in range(2))
        old, new = [pairs[at] for at in old], [pairs[at] for at in new]
        to = rng.sample(range(4), 4)
        expected = {frozenset((to[a], to[b])) for a, b in old} == set(map(frozenset, new))
        assert is_renumbering(frozen_ints(old, 2), frozen_ints(to), frozen_ints(new, 2)) == expected
        answers[expected] += 1
    assert min(answers[True], answers[False]) > 20
