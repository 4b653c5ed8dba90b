import random
import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from hashlib import sha256
from itertools import combinations

import igraph
import numpy as np
import pytest
from small_graphs import (
    all_numberings,
    cases,
    composed_graph,
    described,
    mixed_graph,
    order_of,
    shuffled,
)

from graphindex.canon import (
    decode_certificate,
    deserialize,
    is_automorphism,
    is_isomorphism,
    pack_certificates,
    scheme_named,
    serialize,
)
from graphindex.canon._digest import Hasher
from graphindex.canonical import canonize
from graphindex.dvicl import decode_tree
from graphindex.errors import InputError
from graphindex.graph import Graph


def node_link(spec):
    return Graph.from_edges(
        [(edge["source"], edge["target"]) for edge in spec["edges"]],
        [node["id"] for node in spec["nodes"]],
        spec["directed"],
        [node.get("label") for node in spec["nodes"]],
        [edge.get("label") for edge in spec["edges"]],
    )


@pytest.mark.parametrize("case", cases("graphs"), ids=lambda case: case["name"])
def test_case(case):
    keys = [{canonize(node_link(spec)).key for spec in group} for group in case["groups"]]
    assert [len(group) for group in keys] == [1] * len(keys)
    assert len(set.union(*keys)) == len(keys)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_keys_and_orders_agree_with_brute_force(seed):
    rng = random.Random(seed)
    pairs = set()
    for _ in range(600):
        graph = mixed_graph(rng, rng.randrange(6))
        numberings = all_numberings(graph)
        form = scheme_named().form(graph)
        other = scheme_named().form(shuffled(rng, graph))
        assert (other.key, other.tree()) == (form.key, form.tree())
        assert order_of(decode_tree(form.tree())) == numberings.count(numberings[0])
        pairs.add((form.key, frozenset(numberings)))

        canonical = canonize(graph)
        identity = {v: v for v in canonical.graph.vertices}
        assert described(graph, canonical.labeling) == described(canonical.graph, identity)
        assert canonize(canonical.graph).key == canonical.key
    keys, classes = map(set, zip(*pairs, strict=True))
    assert 200 < len(keys) == len(classes) == len(pairs) < 550


@pytest.mark.parametrize("small_leaf", [scheme_named().small_leaf, 0], ids=["nauty", "bliss"])
def test_composed_graphs_agree_with_bliss(small_leaf):
    scheme, rng = replace(scheme_named(), small_leaf=small_leaf), random.Random(small_leaf)
    pairs, reached = set(), Counter()
    for _ in range(500):
        graph = composed_graph(rng, rng.randrange(1, 5))
        form, other = scheme.form(graph), scheme.form(shuffled(rng, graph))
        assert (other.key, other.tree()) == (form.key, form.tree())
        assert is_isomorphism(decode_certificate(form.certificate), graph, form.new_to_old)

        peer, tree = igraph.Graph(len(graph.vertices), graph.edges), decode_tree(form.tree())
        assert order_of(tree) == peer.count_automorphisms()
        peer = peer.permute_vertices(peer.canonical_permutation())
        pairs.add((form.key, (peer.vcount(), frozenset(peer.get_edgelist()))))
        reached["leaf"] += bool(tree.leaves)
        reached["twins in a leaf"] += any(leaf.widths.max() > 1 for leaf in tree.leaves)
        reached["deep"] += tree.depth.max() >= 3
    keys, classes = map(set, zip(*pairs, strict=True))
    assert len(keys) == len(classes) == len(pairs)
    assert min(reached.values()) > 20


@pytest.mark.parametrize("seed", range(2))
def test_directed_and_labelled_copies_of_composed_graphs(seed):
    rng = random.Random(seed)
    for _ in range(150):
        base = composed_graph(rng, rng.randrange(1, 4))
        edges = base.edges + [edge[::-1] for edge in base.edges if rng.random() < 0.95]
        labels = [rng.random() < 0.03 for _ in edges]
        graph = Graph.from_edges(edges, base.vertices, True, edge_labels=labels)
        form, other = scheme_named().form(graph), scheme_named().form(shuffled(rng, graph))
        assert (other.key, other.tree()) == (form.key, form.tree())
        size = len(base.vertices)
        arcs = [arc for i, (a, b) in enumerate(edges) for arc in ((a, size + i), (size + i, b))]
        peer = igraph.Graph(size + len(edges), arcs, directed=True)
        colours = [2] * size + list(map(int, labels))
        assert order_of(decode_tree(form.tree())) == peer.count_automorphisms(color=colours)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("repeated", [0, 1])
@pytest.mark.parametrize("density", [0.004, 0.05, 0.6])
@pytest.mark.parametrize("size", [128, 129, 300])
def test_a_certificate_holds_its_graph_at_any_density(size, density, repeated, directed):
    """Edges are sorted as bits or by counting, and both ways must write them alike."""
    rng = np.random.default_rng(size)
    matrix = rng.random((size, size)) < density
    edges = np.argwhere(matrix if directed else np.triu(matrix)).tolist()
    graph = Graph.from_edges(edges + edges[:repeated], range(size), directed)
    form = scheme_named().form(graph)
    ends = np.argsort(form.new_to_old)[graph.ends]
    expected = sorted((ends if directed else np.sort(ends)).tolist())
    decoded = decode_certificate(form.certificate).ends
    assert sorted((decoded if directed else np.sort(decoded)).tolist()) == expected


@pytest.mark.slow
def test_class_counts_up_to_eight_vertices():
    """Every graph is a smaller one and one more vertex, so this meets them all."""
    rng = np.random.default_rng(0)
    classes, counts = [[]], [1]
    for size in range(2, 9):
        last, found = size - 1, {}
        stars = [
            [(v, last) for v in chosen]
            for k in range(size)
            for chosen in combinations(range(last), k)
        ]
        for edges in (smaller + star for smaller in classes for star in stars):
            ends = rng.permutation(size).astype(np.int32)[np.array(edges, dtype=int).reshape(-1, 2)]
            found.setdefault(scheme_named().form(Graph(range(size), ends)).key, edges)
        classes = list(found.values())
        counts.append(len(classes))
    assert counts == [1, 2, 4, 11, 34, 156, 1044, 12346]


def test_a_path_of_a_million_vertices():
    rng = np.random.default_rng(0)
    forms = [
        scheme_named().form(Graph.from_edges(np.column_stack([ids[:-1], ids[1:]])))
        for ids in (np.arange(10**6), rng.permutation(10**6))
    ]
    assert forms[0].key == forms[1].key
    assert decode_tree(forms[0].tree()).repeats.sum() == 1


def test_two_classes_of_twins_swap_as_wholes():
    square = Graph.from_edges([(0, 1), (1, 2), (2, 3), (3, 0)])
    tree = decode_tree(scheme_named().form(square).tree())
    assert tree.size.tolist() == [4, 2, 1, 1, 2, 1, 1]
    assert order_of(tree) == 8


def test_a_serialized_graph_keeps_its_ids():
    rng = random.Random(0)
    for ids in (["a", (1, "b"), -3, 2**70, None], [5, 4, 3, 2, 2**64], [9, 7, 8, 0, 1]):
        for _ in range(30):
            graph = replace(mixed_graph(rng, 5), ids=ids)
            restored, identity = deserialize(serialize(graph)), {v: v for v in ids}
            assert described(restored, identity) == described(graph, identity)


def test_the_checker_accepts_exactly_the_isomorphisms():
    rng, outcomes = random.Random(0), Counter()
    for _ in range(1500):
        a = mixed_graph(rng, 3)
        b = a if rng.random() < 0.7 else mixed_graph(rng, 3)
        images = rng.sample(range(3), 3)
        expected = described(a, dict(enumerate(images))) == described(b, {v: v for v in range(3)})
        assert is_isomorphism(a, b, np.array(images)) == expected
        assert a is not b or is_automorphism(a, np.array(images)) == expected
        outcomes[expected] += 1
    assert min(outcomes.values()) > 300
    assert not is_isomorphism(*[Graph.from_edges([], 2)] * 2, np.array([0, 0]))


@pytest.mark.slow
@pytest.mark.parametrize("part", ["certificate", "tree"])
def test_damaged_bytes_decode_or_are_refused(part):
    rng, refused = random.Random(0), 0
    for _ in range(3000):
        graph = mixed_graph(rng, 5) if part == "certificate" else composed_graph(rng, 2)
        form = scheme_named().form(graph)
        data = bytearray(form.certificate if part == "certificate" else form.tree())
        at = rng.randrange(len(data))
        data[at : at + rng.randrange(3)] = rng.randbytes(rng.randrange(3))
        try:
            (decode_certificate if part == "certificate" else decode_tree)(bytes(data))
        except InputError as error:
            assert "damaged" in str(error)
            refused += 1
    assert refused > 1500


def test_the_compiled_digest_is_sha256():
    rng = random.Random(0)
    for prefix in b"", b"dvicl-1\0", rng.randbytes(70):
        hasher = Hasher(prefix)
        for data in map(rng.randbytes, [*range(200), 100_000]):
            assert hasher(data) == sha256(prefix + data).digest()


def test_keys_are_the_same_in_a_python_without_openssl():
    code = "import sys; sys.modules['_hashlib'] = None; import graphindex as gi"
    command = [sys.executable, "-c", f"{code}; print(*gi.keys(['CCO']))"]
    assert subprocess.check_output(command, text=True).split() == [
        canonize(Graph.from_smiles("OCC")).key
    ]


@pytest.mark.parametrize("smiles", [[], ["C[C@H](N)/C=C/[13CH3]", "[NH4+].[Cl-]", "F[C@H](Cl)I"]])
def test_a_pack_of_certificates_holds_what_each_decodes_to(smiles):
    rng = random.Random(0)
    graphs = [*map(Graph.from_smiles, smiles), *(mixed_graph(rng, 4) for _ in range(5))]
    graphs += Graph.from_edges([(0, 1), (1, 2)], 4), Graph.from_edges([(0, 1), (0, 1)])
    sound = [scheme_named().form(graph).certificate for graph in graphs]
    damaged = [
        one[:at] + bytes([byte]) + one[at + cut :]
        for one in sound
        for at in range(len(one) + 1)
        for byte, cut in [(0, 1), (1, 0), (0x7F, 1), (0x83, 99)]
    ]
    certificates = [*sound, *damaged, b"", *sound]
    pack = pack_certificates(certificates)
    assert pack.flat.present[: len(smiles)].all() and pack.flat.present[-2] == (not smiles)
    assert not pack.flat.present[-1]
    for index, certificate in enumerate(certificates):
        if index in pack.errors:
            with pytest.raises(InputError, match=re.escape(pack.errors[index])):
                decode_certificate(certificate)
        else:
            assert serialize(pack.graph(index)) == serialize(decode_certificate(certificate))
