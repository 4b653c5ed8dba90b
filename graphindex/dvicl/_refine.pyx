"""Refinement: a graph and the coarsest equitable colouring below a given one, in O(m log n).

A colouring is *equitable* when two vertices of one cell have equally many neighbours in every
cell. A vertex's colour is the number of vertices in earlier cells.

Invariant: every choice here depends on colours and weights alone, never on a vertex's number or its
place within its cell. So the order of the cells is the same for any numbering of the graph. That
order is part of the scheme.

To colour a graph: ``load`` it, ``weigh`` the vertices by a label and ``split`` (once for each
label), then ``refine``.
"""

cimport cython

import numpy as np

from graphindex.dvicl._sorter cimport item_at, key_at, new_ints, set_pair, sort_pairs


@cython.final
cdef class Colouring:
    def __cinit__(self):
        self.sorter = Sorter()
        self.degree = self.neighbours = new_ints(0)

    cdef int reserve(self, Py_ssize_t n, Py_ssize_t m) except -1 nogil:
        if 2 * m > self.neighbours.shape[0]:
            with gil:
                self.neighbours = new_ints(2 * m + 1024)
        if n >= self.degree.shape[0]:
            n += 64
            with gil:
                self.offset = np.zeros(n, dtype=np.uint32)
                (
                    self.degree, self.elements, self.position, self.colour, self.cell_size,
                    self.weight, self.touched, self.hits, self.hit_cells, self.splitters, self.waiting,
                ) = new_ints((11, n))
            self.sorter.reserve(n)
        return 0

    cdef int load(self, int n, const int[:, ::1] ends, int first, int m) except -1 nogil:
        """Take the graph with the edges ``ends[first:][:m]``, all its vertices in one cell."""
        cdef int v, edge, tail, head
        cdef unsigned int total = 0
        self.n = n
        for v in range(n):
            self.degree[v] = self.colour[v] = self.weight[v] = self.waiting[v] = self.hits[v] = 0
            self.elements[v] = self.position[v] = v
        for edge in range(first, first + m):
            self.degree[ends[edge, 0]] += 1
            self.degree[ends[edge, 1]] += 1
        for v in range(n):
            total += self.degree[v]
            self.offset[v] = total
        for edge in range(first, first + m):
            tail, head = ends[edge, 0], ends[edge, 1]
            self.offset[tail] -= 1
            self.neighbours[self.offset[tail]] = head
            self.offset[head] -= 1
            self.neighbours[self.offset[head]] = tail
        self.cell_size[0] = n
        self.cells = n > 0
        self.weight[0] = -(n == 1)
        self.touched_count = self.splitter_count = 0
        return 0

    cdef bint is_simple(self) except -1 nogil:
        """Whether no vertex lists a neighbour twice, as a loop or a repeated edge makes it."""
        cdef int v
        cdef Py_ssize_t arc
        for v in range(self.n):
            self.touched[v] = -1
        for v in range(self.n):
            for arc in range(self.offset[v], self.offset[v] + self.degree[v]):
                if self.touched[self.neighbours[arc]] == v:
                    return False
                self.touched[self.neighbours[arc]] = v
        return True

    cdef int refine(self) except -1 nogil:
        cdef int v
        # Degrees are the counts towards the first cell, which therefore never has to wait.
        for v in range(self.n):
            weigh(self, v, self.degree[v])
        self.split()
        return self.propagate()

    cdef int propagate(self) except -1 nogil:
        """Split by the counts towards each waiting cell, until the colouring is equitable."""
        cdef int start, at, v
        cdef Py_ssize_t arc
        while self.splitter_count and self.cells < self.n:
            self.splitter_count -= 1
            start = self.splitters[self.splitter_count]
            self.waiting[start] = False
            for at in range(start, start + self.cell_size[start]):
                v = self.elements[at]
                for arc in range(self.offset[v], self.offset[v] + self.degree[v]):
                    weigh(self, self.neighbours[arc], 1)
            if self.touched_count:
                self.split()
        return 0

    cdef int split(self) except -1 nogil:
        """Split each cell by rising weight, and clear the weights. Untouched vertices cost nothing."""
        cdef int i, v, other, start, hits, source, target, count = 0
        for i in range(self.touched_count):
            v = self.touched[i]
            start, source = self.colour[v], self.position[v]
            hits = self.hits[start] + 1
            self.hits[start], self.hit_cells[count] = hits, start
            count += hits == 1
            target = start + self.cell_size[start] - hits
            other = self.elements[target]
            self.elements[source], self.position[other] = other, source
            self.elements[target], self.position[v] = v, target
        self.touched_count = 0
        if count > 1:
            for i in range(count):
                set_pair(self.sorter, i, self.hit_cells[i], 0)
            sort_pairs(self.sorter, count)
            for i in range(count):
                self.hit_cells[i] = key_at(self.sorter, i)
        for i in range(count):
            split_cell(self, self.hit_cells[i])
        return 0


cdef inline int split_cell(Colouring self, int start) except -1 nogil:
    """Split one cell, whose touched vertices stand at its end."""
    cdef int end = start + self.cell_size[start], first = end - self.hits[start]
    cdef int at, v, weight = self.weight[self.elements[first]], varying = 0
    self.hits[start] = 0
    for at in range(first, end):
        v = self.elements[at]
        set_pair(self.sorter, at - first, self.weight[v], v)
        varying |= self.weight[v] ^ weight
        self.weight[v], self.colour[v] = 0, first
    if varying:
        split_by_weight(self, start, first, end)
    elif first > start:
        halve(self, start, first, end)
    return 0


cdef inline int halve(Colouring self, int start, int first, int end) except -1 nogil:
    """The commonest case of ``split_by_weight``: all the touched vertices weigh the same."""
    self.cell_size[start], self.cell_size[first] = first - start, end - first
    self.cells += 1
    cdef int largest = first if (end - first > first - start) & (not self.waiting[start]) else start
    push_splitter(self, start, largest)
    return push_splitter(self, first, largest)


cdef int split_by_weight(Colouring self, int start, int first, int end) except -1 nogil:
    """The sorter holds the touched vertices, from ``first`` on, with their weights."""
    cdef int at, v, weight, previous = 0, part = start, largest = start
    sort_pairs(self.sorter, end - first)
    self.cell_size[start] = first - start
    for at in range(first, end):
        v, weight = item_at(self.sorter, at - first), key_at(self.sorter, at - first)
        part, previous = at if weight != previous else part, weight
        self.elements[at], self.position[v], self.colour[v] = v, at, part
        self.cell_size[part] = at + 1 - part
    part = end if self.waiting[start] else start
    while part < end:
        largest = part if self.cell_size[part] > self.cell_size[largest] else largest
        part += self.cell_size[part]
    self.cells -= 1
    part = start
    while part < end:
        self.cells += 1
        push_splitter(self, part, largest)
        part += self.cell_size[part]
    return 0


cdef inline int push_splitter(Colouring self, int part, int exempt) except -1 nogil:
    """Let a new cell wait as a splitter, unless it is the one part that is ``exempt``.

    That is the first part if the whole was waiting. Otherwise it is the largest (Hopcroft), since
    the counts towards it follow from those towards the whole and the rest.
    """
    self.waiting[part] |= part != exempt
    self.splitters[self.splitter_count] = part
    self.splitter_count += part != exempt
    self.weight[self.elements[part]] = -(self.cell_size[part] == 1)
    return 0
