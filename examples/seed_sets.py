"""Pick influential vertices in a network, then find the seed sets that are just as good.

An automorphism preserves every cascade, so each set that is symmetric to a seed set has exactly
its expected spread. If one seed turns out to be unavailable, a match without it loses nothing.

    python examples/seed_sets.py [NETWORK_FILE] [--seeds 10] [--chance 0.2]

Without a file it uses the characters of Les Misérables, as NetworkX ships them.
"""

import argparse
from itertools import islice

import networkx as nx
import numpy as np
from scipy import sparse

import graphindex as gi


def sample_cascades(graph, chance, rounds=200):
    """In each round every edge passes influence on with ``chance``. Gives each vertex's reach.

    The result has a row for each round, which numbers the components of the edges that passed.
    """
    rng, size = np.random.default_rng(0), len(graph.vertices)
    position = {vertex: index for index, vertex in enumerate(graph.vertices)}
    ends = np.array([(position[u], position[v]) for u, v in graph.edges]).reshape(-1, 2)
    components = []
    for number in range(rounds):
        live = ends[rng.random(len(ends)) < chance]
        matrix = sparse.coo_array((np.ones(len(live)), live.T), shape=(size, size))
        components.append(sparse.csgraph.connected_components(matrix, False)[1] + number * size)
    return np.array(components)


def greedy_seeds(graph, components, count):
    """Each seed in turn is the vertex that reaches the most that no earlier one reached."""
    unreached, seeds = np.bincount(components.ravel()), []
    for _ in range(count):
        seeds.append(unreached[components].sum(axis=0).argmax())
        unreached[components[:, seeds[-1]]] = 0
    spread = (components.size - unreached.sum()) / len(components)
    return {graph.vertices[seed] for seed in seeds}, spread


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", nargs="?")
    parser.add_argument("--seeds", type=int, default=10)
    parser.add_argument("--chance", type=float, default=0.2)
    options = parser.parse_args()
    if options.file:
        graph = next(gi.read(options.file, simple=True)).graph
    else:
        graph = gi.Graph.from_networkx(nx.les_miserables_graph())

    seeds, spread = greedy_seeds(graph, sample_cascades(graph, options.chance), options.seeds)
    print("seeds:", *sorted(seeds))
    print(f"expected spread: {spread:.1f} of {len(graph.vertices):,} vertices")

    symmetry = gi.canonize(graph).symmetry
    print(f"equally good seed sets: {symmetry.count_matches(seeds):,}")
    for match in islice((match for match in symmetry.matches(seeds) if match != seeds), 5):
        print("  replace", *sorted(seeds - match), "with", *sorted(match - seeds))


if __name__ == "__main__":
    main()
