"""A list of edges between the vertices 0 to n - 1, as an array."""

import numpy as np

cdef object ndarray = np.ndarray, INT = np.dtype(np.int32)


def counted_edges(list edges, long count):
    """The number of vertices and the ends, or None unless all are pairs of such plain ints.

    A ``count`` of -1 stands for the vertices in use, which must then have no gap.
    """
    cdef Py_ssize_t end, at = 0, total = 2 * len(edges)
    cdef long vertex, distinct = 0, largest = -1, limit = total if count < 0 else count
    cdef bytes data = bytes(total * sizeof(int))
    cdef bytearray seen = bytearray(total if count < 0 else 0)
    cdef int* ends = <int*><char*>data
    for edge in edges:
        if not (type(edge) is tuple or type(edge) is list) or len(edge) != 2:
            return None
        for end in range(2):
            given = edge[end]
            if type(given) is not int or not 0 <= given < 1 << 30:
                return None
            vertex = given
            if vertex >= limit:
                return None
            ends[at] = vertex
            at += 1
            if count < 0:
                distinct, largest = distinct + (not seen[vertex]), max(largest, vertex)
                seen[vertex] = True
    if distinct != largest + 1:
        return None
    return distinct if count < 0 else count, ndarray((len(edges), 2), INT, data)
