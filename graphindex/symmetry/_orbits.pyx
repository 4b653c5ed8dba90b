"""Orbits in one pass over the AutoTree.

Nodes come in preorder, so the sibling before a node is complete when the node is reached.
"""


def copy_to_repeats(
    int[::1] values, const int[::1] start, const int[::1] size, const unsigned char[::1] repeats
):
    """Give each vertex the value of its counterpart in the equal sibling just before it."""
    cdef Py_ssize_t node, vertex
    with nogil:
        for node in range(repeats.shape[0]):
            if repeats[node]:
                for vertex in range(start[node], start[node] + size[node]):
                    values[vertex] = values[vertex - size[node]]
