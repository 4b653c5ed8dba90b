"""Marks of every kind on abstract skeletons, against a search through all their automorphisms."""

import random
from dataclasses import replace
from itertools import combinations

import igraph
import networkx as nx
import numpy as np
import pytest
from small_graphs import order_of

from graphindex.canon import decode_certificate, is_automorphism, is_isomorphism, scheme_named
from graphindex.canon._cages import cages
from graphindex.canon._view import GraphView
from graphindex.dvicl import decode_tree
from graphindex.model import molecule as mol
from graphindex.model._columns import (
    ATOM_WIDTH,
    AXIAL,
    HYDROGEN,
    KIND,
    LONE_PAIR,
    MARK_WIDTH,
    OCTAHEDRAL,
    PLANAR,
    SQUARE_PLANAR,
    TETRAHEDRAL,
    TRIGONAL_BIPYRAMIDAL,
)
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph, induced

SKELETONS = {
    "ring": nx.cycle_graph(6),
    "corona": nx.corona_product(nx.cycle_graph(4), nx.empty_graph(1)),
    "tree": nx.balanced_tree(2, 2),
    "star": nx.star_graph(4),
    "spider": nx.Graph([(0, leg) for leg in (1, 3, 5)] + [(leg, leg + 1) for leg in (1, 3, 5)]),
    "prism": nx.circular_ladder_graph(3),
    "cube": nx.cubical_graph(),
    "bicycle": nx.complete_bipartite_graph(2, 3),
    "two triangles": nx.disjoint_union(nx.cycle_graph(3), nx.cycle_graph(3)),
}
ONE_CENTRE = [TETRAHEDRAL] * 5 + [SQUARE_PLANAR, TRIGONAL_BIPYRAMIDAL, OCTAHEDRAL]


def random_marks(rng, skeleton):
    """One kind for the whole molecule, so that marks can be mapped onto each other."""

    def ligands(centre, count, partner=None):
        real = [v for v in skeleton[centre] if v != partner]
        chosen = (real + [HYDROGEN, LONE_PAIR] * 3)[:count]
        return rng.sample(chosen, count) if 0 < len(real) <= count else None

    kind = rng.choice([*ONE_CENTRE, PLANAR, AXIAL])
    if kind in ONE_CENTRE:
        sites = [((v,), ligands(v, mol.GEOMETRIES[kind].length - 1), []) for v in skeleton]
    else:
        sites = [((a, b), ligands(a, 2, b), ligands(b, 2, a)) for a, b in skeleton.edges]
    groups = rng.choice([[0], [0], [0, 1], [1, 2], [0, -1, 3]])
    share = rng.choice([0.3, 1])
    return [
        mol.mark_row(kind, (*centres, *near, *far), rng.choice(groups))
        for centres, near, far in sites
        if near is not None and far is not None and rng.random() < share
    ]


def marked(skeleton, marks):
    atoms = frozen_ints([mol.Atom(6)] * len(skeleton), ATOM_WIDTH)
    ends = frozen_ints(list(skeleton.edges), 2)
    return Graph(range(len(skeleton)), ends, atoms=atoms, marks=frozen_ints(marks, MARK_WIDTH))


def respelled(rng, graph):
    """Other vertex numbers, rotations, group numbers and senses of groups."""
    numbers = dict(zip([1, 2, 3], rng.sample(range(1, 9), 3), strict=True)) | {0: 0}
    inverted = {group for group in (-1, 1, 2, 3) if rng.random() < 0.5}
    marks = []
    for row in rng.sample(graph.marks.tolist(), len(graph.marks)):
        kind, group = row[:2]
        slots = mol.slots_of(mol.mirrored(row) if group in inverted else row)
        slots = mol.permuted(slots, rng.choice(mol.GEOMETRIES[kind].rotations))
        marks.append(mol.mark_row(kind, slots, np.sign(group) * numbers[abs(group)]))
    new_to_old = frozen_ints(rng.sample(range(len(graph.ids)), len(graph.ids)))
    return induced(replace(graph, marks=frozen_ints(marks, MARK_WIDTH)), new_to_old)


@pytest.mark.slow
@pytest.mark.parametrize("name", SKELETONS)
def test_keys_and_orders_agree_with_a_search(name):
    rng, skeleton = random.Random(name), nx.convert_node_labels_to_integers(SKELETONS[name])
    maps = np.array(igraph.Graph(list(skeleton.edges)).get_automorphisms_vf2(), dtype=np.int32)
    forms = []
    for _ in range(40):
        graph = marked(skeleton, random_marks(rng, skeleton))
        form, other = scheme_named().form(graph), scheme_named().form(respelled(rng, graph))
        assert (other.key, other.tree()) == (form.key, form.tree())
        canonical = decode_certificate(form.certificate)
        assert is_isomorphism(canonical, form.graph, form.new_to_old)
        assert scheme_named().form(canonical).key == form.key
        symmetries = sum(is_isomorphism(form.graph, form.graph, images) for images in maps)
        assert symmetries == sum(is_automorphism(form.graph, images) for images in maps)
        assert order_of(decode_tree(form.tree())) == symmetries
        forms.append(form)
    for a, b in combinations(forms, 2):
        if sorted(a.graph.marks[:, KIND]) == sorted(b.graph.marks[:, KIND]):
            assert (a.key == b.key) == any(is_isomorphism(a.graph, b.graph, p) for p in maps)
        else:
            assert a.key != b.key


@pytest.mark.parametrize("name", ["ring", "corona", "tree", "star", "spider"])
def test_absolute_marks_are_dropped_as_the_rule_says(name):
    rng, skeleton = random.Random(name), nx.convert_node_labels_to_integers(SKELETONS[name])
    maps = np.array(igraph.Graph(list(skeleton.edges)).get_automorphisms_vf2(), dtype=np.int32)

    def is_silent(mark, rest):
        geometry, slots = mol.GEOMETRIES[mark[KIND]], mol.slots_of(mark)
        centres = list(slots[: geometry.centres])
        holding = [images for images in maps if set(images[centres]) == set(centres)]
        graph = marked(skeleton, [mark, *rest])
        others = (mol.mark_row(mark[0], mol.permuted(slots, p)) for p in geometry.rearrangements)
        return all(
            any(is_isomorphism(graph, marked(skeleton, [other, *rest]), p) for p in holding)
            for other in others
        )

    dropped = 0
    for _ in range(40):
        given = marks = [[kind, 0, *slots] for kind, _, *slots in random_marks(rng, skeleton)]
        while True:
            silent = [m for m in marks if is_silent(m, [other for other in marks if other != m])]
            gone = [m for m in silent if is_silent(m, [one for one in marks if one not in silent])]
            if not gone:
                break
            marks = [mark for mark in marks if mark not in gone]
        assert scheme_named().without_silent_marks(marked(skeleton, given)).marks.tolist() == marks
        dropped += len(given) - len(marks)
    assert dropped


def test_cages_agree_with_a_search_through_all_paths():
    caged = 0
    for seed in range(60):
        skeleton = nx.gnm_random_graph(12, 14 + seed % 3, seed)
        ties = nx.empty_graph(12)
        for a, b in combinations(skeleton, 2):
            paths = [path[1:-1] for path in nx.all_simple_paths(skeleton, a, b, 6) if len(path) > 2]
            for inner in (x + y + z for x, y, z in combinations(paths, 3)):
                if len(set(inner)) == len(inner) <= 7:
                    ties.add_edge(a, b)
        expected = [min(nx.node_connected_component(ties, v)) for v in range(12)]
        assert cages(GraphView.of_graph(marked(skeleton, []))) == expected
        caged += bool(ties.edges)
    assert 15 < caged < 60
