"""Graphs with a leaf that is too large for nauty, and so goes to bliss or Traces."""

from itertools import combinations

import networkx as nx

import graphindex as gi

TRACES = "dvicl-traces-1"


def switched_latin_square(rng, order):
    """Cells that share a row, a column or a symbol. Any solver takes long from the order 40."""
    square = [[(row + column) % order for column in range(order)] for row in range(order)]
    for _ in range(order):
        top, bottom = rng.sample(square, 2)
        cycle = [rng.randrange(order)]
        while (column := top.index(bottom[cycle[-1]])) != cycle[0]:
            cycle.append(column)
        for column in cycle:
            top[column], bottom[column] = bottom[column], top[column]
    lines = {}
    for cell in range(order * order):
        row, column = divmod(cell, order)
        for line in enumerate([row, column, square[row][column]]):
            lines.setdefault(line, []).append(cell)
    return gi.Graph.from_edges([pair for line in lines.values() for pair in combinations(line, 2)])


def under_hubs(rng):
    """Many small parts, each with one share for each of a few hubs."""
    hubs = rng.choice([2, 3])
    graph, kinds = nx.empty_graph(hubs), [nx.empty_graph(1), nx.path_graph(3), nx.cycle_graph(4)]
    while len(graph) < 90:
        share = rng.choice(kinds) if rng.random() < 0.9 else nx.cycle_graph(5)
        first = len(graph)
        graph = nx.disjoint_union(graph, nx.cartesian_product(nx.complete_graph(hubs), share))
        graph.add_edges_from((v, (v - first) // len(share)) for v in range(first, len(graph)))
    if rng.random() < 0.5:  # these make the hubs unequal, though refinement cannot see it
        for hub in range(hubs):
            first = len(graph)
            for ring in [range(6)] if hub else [range(3), range(3, 6)]:
                nx.add_cycle(graph, [first + v for v in ring])
            graph.add_edges_from((hub, first + v) for v in range(6))
    return gi.Graph.from_edges(graph.edges)


def with_a_large_leaf(rng):
    """A seeded graph of 66 or more vertices that is regular but for its labels and pendants."""
    seed, size = rng.randrange(2**30), rng.randrange(66, 90, 6)
    graph = rng.choice(
        [
            lambda: nx.random_regular_graph(3, size, seed),
            lambda: nx.circulant_graph(size, rng.sample(range(1, size // 2), rng.randint(1, 3))),
            lambda: nx.grid_graph([6, size // 6], periodic=True),
            lambda: nx.line_graph(nx.complete_graph(13)),
            lambda: nx.hypercube_graph(7),
            lambda: nx.tensor_product(nx.random_regular_graph(3, 16, seed), nx.cycle_graph(5)),
            lambda: nx.lexicographic_product(nx.cycle_graph(size // 3), nx.path_graph(3)),
            lambda: nx.corona_product(nx.cycle_graph(size // 3), nx.path_graph(rng.randint(2, 4))),
            lambda: nx.rooted_product(nx.cycle_graph(18), nx.balanced_tree(2, 2), 0),
        ]
    )()
    graph, period = nx.convert_node_labels_to_integers(graph), rng.choice([1, 1, 2, 3, 6])
    edges = [tuple(sorted(edge)) for edge in graph.edges]
    return gi.Graph.from_edges(
        edges,
        vertex_labels=[v % period for v in range(len(graph))],
        edge_labels=[(v - u) % 2 for u, v in edges] if rng.random() < 0.15 else None,
    )
