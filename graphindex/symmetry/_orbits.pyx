"""Orbits, and the factors of the order, in one pass over the AutoTree.

Nodes come in preorder, so the sibling before a node is complete when the node is reached.
"""

import numpy as np


def walk(
    const int[::1] start,
    const int[::1] size,
    const int[::1] depth,
    const unsigned char[::1] repeats,
    const int[::1] leaf,
    list leaf_groups,
):
    """The order as a dict from bases to exponents, and the least vertex in the orbit of each.

    ``leaf_groups`` has the order and those least vertices for each shape of leaf.
    """
    cdef int node, vertex, last, count = repeats.shape[0], total = size[0] if count else 0
    cdef dict powers = {}
    result = np.arange(total, dtype=np.int32)
    cdef int[::1] least = result
    # By depth, the place of the latest node in its run. By place, how many nodes have it.
    cdef int[:, ::1] tallies = np.zeros((2, count + 2), dtype=np.int32)
    for node in range(count):
        tallies[0, depth[node]] = tallies[0, depth[node]] + 1 if repeats[node] else 1
        tallies[1, tallies[0, depth[node]]] += 1
        if leaf[node] >= 0:
            order, within = leaf_groups[leaf[node]]
            powers[order] = powers.get(order, 0) + 1
            for vertex in range(size[node]):
                least[start[node] + vertex] = start[node] + <int>within[vertex]
    for node in range(count):
        for vertex in range(start[node], start[node] + size[node] * repeats[node]):
            least[vertex] = least[vertex - size[node]]
    for last in range(2, count + 2):
        if not tallies[1, last]:
            break
        powers[last] = powers.get(last, 0) + tallies[1, last]
    return powers, result
