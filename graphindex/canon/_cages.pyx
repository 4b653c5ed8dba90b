"""Small cages, which cannot turn inside out.

Two atoms are *tied* if three paths join them that share no inner atom, each with at least one and
with at most 7 in all. The shortest of the three then has at most 2 inner atoms and the middle one
at most 3, which bounds the search. A cage is a set of atoms linked by ties.
"""

cimport cython

import numpy as np

from graphindex.canon._view cimport GraphView
from graphindex.dvicl._refine cimport Colouring
from graphindex.dvicl._sorter cimport new_ints

cdef enum:
    PATHS = 3
    INNER_ATOMS = 7


def cages(GraphView view):
    """For each atom, the least atom of its cage; itself if it is in none."""
    cdef _Search search = _Search(view)
    cdef int v
    for v in range(view.n):
        if search.graph.degree[v] >= PATHS:
            search.source, search.target = v, -1
            search.used[v] = True
            search.extend(v, 0, 0, 1, INNER_ATOMS)
            search.used[v] = False
    return [search.cage_of(v) for v in range(view.n)]


@cython.final
cdef class _Search:
    cdef Colouring graph
    cdef int[::1] used, leader
    cdef int source, target  # the first path chooses the target

    def __cinit__(self, GraphView view):
        self.graph = Colouring()
        self.graph.reserve(view.n, view.m)
        self.graph.load(view.n, view.ends, view.first_edge, view.m)
        self.used = new_ints(view.n)
        self.leader = np.arange(view.n, dtype=np.int32)

    cdef int cage_of(self, int v) except -1 nogil:
        while self.leader[v] != v:
            self.leader[v] = self.leader[self.leader[v]]
            v = self.leader[v]
        return v

    cdef bint extend(self, int tip, int path, int inner, int fewest, int budget) except -1 nogil:
        """Go on from ``tip``, the ``inner``-th inner atom of a path. True once the pair is tied.

        Paths come shortest first: this one needs ``fewest`` inner atoms, and with the later ones
        may have ``budget``.
        """
        cdef Py_ssize_t arc
        cdef int other, a, b
        cdef bint tied = False
        for arc in range(self.graph.offset[tip], self.graph.offset[tip] + self.graph.degree[tip]):
            other = self.graph.neighbours[arc]
            if path and other == self.target:
                if inner >= fewest and (
                    path == PATHS - 1 or self.extend(self.source, path + 1, 0, inner, budget - inner)
                ):
                    return True
            elif not self.used[other]:
                self.used[other] = True
                if path == 0 and inner and other > self.source and self.graph.degree[other] >= PATHS:
                    self.target = other
                    a, b = self.cage_of(self.source), self.cage_of(other)
                    if a != b and self.extend(self.source, 1, 0, inner, budget - inner):
                        self.leader[max(a, b)] = min(a, b)
                if (inner + 1) * (PATHS - path) <= budget:
                    tied = self.extend(other, path, inner + 1, fewest, budget)
                self.used[other] = False
                if tied:
                    return True
        return False
