"""Seeded small graphs with every feature mixed, and brute-force answers about them."""

import json
import math
from collections import Counter
from itertools import combinations, permutations
from pathlib import Path

from graphindex.graph import Graph


def cases(name):
    return json.loads((Path(__file__).parent / "cases" / f"{name}.json").read_text())


def mixed_graph(rng, size):
    """Few kinds of anything, so that isomorphic pairs and symmetries are common."""
    directed, loops, repeats, vertex_labels, edge_labels = (rng.random() < 0.4 for _ in range(5))
    pairs = list((permutations if directed else combinations)(range(size), 2))
    pairs += [(v, v) for v in range(size) if loops]
    density = rng.choice([0.15, 0.5, 0.9])
    edges = [pair for pair in pairs * (1 + repeats) if rng.random() < density]
    return Graph.from_edges(
        edges,
        size,
        directed,
        rng.choices([1, 1.0, "1"], k=size) if vertex_labels else None,
        rng.choices([None, None, None, (0, "a")], k=len(edges)) if edge_labels else None,
    )


def composed_edges(rng, depth):
    """(size, edges) from unions, joins, complements, twins and hubs, over cycles and cliques."""
    if depth == 0:
        size = rng.choice([1, 2, 3, 5, 6])
        return size, {frozenset((v, (v + 1) % size)) for v in range(size) if size > 1}
    size, edges = composed_edges(rng, depth - 1)
    step = rng.choice(["union", "join", "complement", "twins", "hub", "pendants"])
    if step == "complement":
        return size, set(map(frozenset, combinations(range(size), 2))) - edges
    if step == "twins":
        shifts = (0, size)
        return 2 * size, {
            frozenset((a + i, b + j)) for a, b in edges for i in shifts for j in shifts
        }
    if step == "hub":
        return size + 1, edges | {frozenset((v, size)) for v in range(size)}
    if step == "pendants":
        return 2 * size, edges | {frozenset((v, v + size)) for v in range(size)}
    other_size, other = (size, edges) if rng.random() < 0.6 else composed_edges(rng, depth - 1)
    edges = edges | {frozenset((a + size, b + size)) for a, b in other}
    if step == "join":
        edges |= {frozenset((a, size + b)) for a in range(size) for b in range(other_size)}
    return size + other_size, edges


def composed_graph(rng, depth):
    size, edges = composed_edges(rng, depth)
    return Graph.from_edges(sorted(map(sorted, edges)), size)


def shuffled(rng, graph):
    """The same graph under other ids, its vertices and edges in another order."""
    names = dict(zip(graph.vertices, rng.sample(range(999_999), len(graph.vertices)), strict=True))
    labels = graph.edge_labels or [None] * len(graph.edges)
    edges = [
        ([names[v] for v in (edge if graph.directed else rng.sample(edge, 2))], label)
        for edge, label in zip(graph.edges, labels, strict=True)
    ]
    rng.shuffle(edges)
    return Graph.from_edges(
        [edge for edge, _ in edges],
        sorted(names.values()),
        graph.directed,
        {names[v]: label for v, label in (graph.vertex_labels or {}).items()},
        [label for _, label in edges],
    )


def described(graph, names):
    """All that counts about a graph whose vertices are renamed by the dict ``names``."""
    vertex_labels = graph.vertex_labels or {}
    labels = graph.edge_labels or [None] * len(graph.edges)
    kind = tuple if graph.directed else frozenset
    edges = Counter(
        (kind(names[v] for v in edge), label)
        for edge, label in zip(graph.edges, labels, strict=True)
    )
    vertices = frozenset((names[v], vertex_labels.get(v)) for v in graph.vertices)
    return graph.directed, vertices, frozenset(edges.items())


def all_numberings(graph):
    return [
        described(graph, dict(zip(graph.vertices, order, strict=True)))
        for order in permutations(range(len(graph.vertices)))
    ]


def order_of(tree):
    """The group's order, straight from the tree's definition."""
    order, runs = 1, {}
    for node, (parent, leaf) in enumerate(zip(tree.parent.tolist(), tree.leaf, strict=True)):
        runs[parent] = runs[parent] + 1 if tree.repeats[node] else 1
        order *= runs[parent]
        if leaf >= 0:
            widths = tree.leaves[leaf].widths.tolist()
            order *= tree.leaves[leaf].order * math.prod(map(math.factorial, widths))
    return order
