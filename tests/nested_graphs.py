"""Random graphs with symmetry inside symmetry, and answers about them that use no AutoTree."""

import math
from collections import Counter
from itertools import permutations

import igraph
import networkx as nx

import graphindex as gi

SEEDS = [
    nx.empty_graph(1),
    nx.empty_graph(1),
    nx.path_graph(2),
    nx.path_graph(3),
    nx.cycle_graph(3),
    nx.cycle_graph(5),
    nx.cycle_graph(6),
    nx.path_graph(4),
    nx.circular_ladder_graph(3),
    nx.petersen_graph(),
]


def nested_graph(rng, most, labelled=False, rich=False):
    """A Graph of up to ``most`` shuffled vertices. ``rich`` adds edge labels, loops and repeats."""
    directed = rich and rng.random() < 0.5

    def edge_label():
        return rng.choice([None, None, "x"]) if rich else None

    def seed():
        shape = rng.choice([graph for graph in SEEDS if len(graph) <= most])
        size, kind = len(shape), edge_label()
        edges = [(u, v, kind) if v - u < size - 1 else (v, u, kind) for u, v in shape.edges]
        if rich and rng.random() < 0.3:
            edges += rng.choice([edges[::2], [(v, v, None) for v in range(0, size, 2)]])
        period = rng.choice([1, 2, 3])
        return [v % period if labelled else None for v in range(size)], edges

    def beside(parts, joined):
        labels, edges, kind = [], [], edge_label()
        for part_labels, part_edges in parts:
            shift = len(labels)
            labels += part_labels
            edges += [(u + shift, v + shift, label) for u, v, label in part_edges]
            across = [
                (u, v) for u in range(shift if joined else 0) for v in range(shift, len(labels))
            ]
            edges += [(u, v, kind) for u, v in across + [e[::-1] for e in across if directed]]
        return labels, edges

    def with_twins(labels, edges):
        doubled = range(0, len(labels), rng.choice([1, 2, 3]))
        classes = [[v] for v in range(len(labels))]
        for extra, v in enumerate(doubled, len(labels)):
            classes[v].append(extra)
        return labels + [labels[v] for v in doubled], [
            (a, b, label) for u, v, label in edges for a in classes[u] for b in classes[v]
        ]

    def with_pendants(labels, edges):
        size = len(labels)
        return labels * 2, edges + [(v, v + size, None) for v in range(size)]

    graph = seed()
    for _ in range(rng.randrange(7)):
        grown = rng.choice(
            [
                beside([graph] * rng.choice([2, 2, 3, 4]), rng.random() < 0.3),
                beside([graph, seed()], rng.random() < 0.6),
                with_twins(*graph),
                with_pendants(*graph),
            ]
        )
        graph = grown if len(grown[0]) <= most else graph
    labels, edges = graph
    ids = rng.sample(range(100, 100 + 3 * len(labels)), len(labels))
    return gi.Graph.from_edges(
        [(ids[u], ids[v]) for u, v, _ in edges],
        sorted(ids),
        directed,
        dict(zip(ids, labels, strict=True)),
        [label for *_, label in edges],
    )


def edge_counts(graph, moves=None):
    """The multiset of labelled edges, after ``moves``."""
    pair = tuple if graph.directed else frozenset
    labels = graph.edge_labels or [None] * len(graph.edges)
    return Counter(
        (pair((moves or {}).get(v, v) for v in edge), label)
        for edge, label in zip(graph.edges, labels, strict=True)
    )


def is_automorphism(graph, moves):
    labels = graph.vertex_labels or {}
    return (
        set(moves) == set(moves.values())
        and all(labels.get(u) == labels.get(v) for u, v in moves.items())
        and edge_counts(graph, moves) == edge_counts(graph)
    )


def brute_force_group(graph):
    every = (dict(zip(graph.vertices, p, strict=True)) for p in permutations(graph.vertices))
    return [moves for moves in every if is_automorphism(graph, moves)]


def bliss_group(graph):
    """The order and generators, by bliss on a graph with two more vertices for each edge."""
    ids, labels = graph.vertices, graph.vertex_labels or {}
    position = {v: i for i, v in enumerate(ids)}
    colours, edges = [("vertex", labels.get(v)) for v in ids], []
    for (ends, label), times in edge_counts(graph).items():
        first = len(colours)
        colours += [(side * graph.directed, label, times) for side in range(len(ends))]
        edges += [(position[v], first + side) for side, v in enumerate(ends)]
        edges += [(first, first + 1)] * (len(ends) - 1)
    numbers = {colour: number for number, colour in enumerate(dict.fromkeys(colours))}
    options = {"color": [numbers[colour] for colour in colours]}
    encoded = igraph.Graph(len(colours), edges)
    generators = encoded.automorphism_group(**options)
    return encoded.count_automorphisms(**options), [
        {v: ids[images[position[v]]] for v in ids} for images in generators
    ]


def orbit_of(vertices, generators, most=math.inf):
    """Every image of a set, or None if there are more than ``most``."""
    queue = [frozenset(vertices)]
    seen = set(queue)
    for current in queue:
        images = {frozenset(moves.get(v, v) for v in current) for moves in generators}
        queue += images - seen
        seen |= images
        if len(seen) > most:
            return None
    return seen


def generated_order(vertices, generators):
    """The order of a permutation group, by Schreier and Sims."""
    position = {v: i for i, v in enumerate(vertices)}
    identity = tuple(range(len(vertices)))
    cosets = [{level: identity} for level in identity]  # by where they take vertex `level`
    strong = [[] for _ in identity]

    def then(p, q):
        return tuple(q[i] for i in p)

    def strip(p, level):
        return then(p, sorted(identity, key=cosets[level][p[level]].__getitem__))

    def add(p, level):
        rest = p
        for deeper in identity[level:]:
            if rest[deeper] not in cosets[deeper]:
                break
            rest = rest if rest[deeper] == deeper else strip(rest, deeper)
        else:
            return
        strong[level].append(p)
        queue = [then(coset, p) for coset in cosets[level].values()]
        for q in queue:
            if q[level] in cosets[level]:
                add(strip(q, level), level + 1)
            else:
                cosets[level][q[level]] = q
                queue += [then(q, generator) for generator in strong[level]]

    for moves in generators:
        add(tuple(position[moves.get(v, v)] for v in vertices), 0)
    return math.prod(map(len, cosets))
