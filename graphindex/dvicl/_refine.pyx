"""Refinement: a graph and the coarsest equitable colouring below a given one, in O(m log n).

A colouring is *equitable* when two vertices of one cell have equally many neighbours in every
cell. A vertex's colour is the number of vertices in earlier cells.

The law: every choice here depends on colours and weights alone, never on a vertex's number or its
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

    cdef int reserve(self, Py_ssize_t n, Py_ssize_t m) except -1:
        if 2 * m > self.neighbours.shape[0]:
            self.neighbours = new_ints(2 * m + 1024)
        if n >= self.degree.shape[0]:
            n += 64
            self.offset = np.zeros(n, dtype=np.uint32)
            (
                self.degree, self.elements, self.position, self.colour, self.cell_size, self.weight,
                self.touched, self.hits, self.hit_cells, self.splitters, self.waiting,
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
        cdef int i, v, other, start, target, count = 0
        for i in range(self.touched_count):
            v = self.touched[i]
            start = self.colour[v]
            if self.hits[start] == 0:
                set_pair(self.sorter, count, start, 0)
                count += 1
            self.hits[start] += 1
            target = start + self.cell_size[start] - self.hits[start]
            other = self.elements[target]
            self.elements[self.position[v]] = other
            self.position[other] = self.position[v]
            self.elements[target] = v
            self.position[v] = target
        self.touched_count = 0
        sort_pairs(self.sorter, count)
        for i in range(count):
            self.hit_cells[i] = key_at(self.sorter, i)
        for i in range(count):
            self.split_cell(self.hit_cells[i])
        return 0

    cdef int split_cell(self, int start) except -1 nogil:
        """Split one cell, whose touched vertices stand at its end."""
        cdef int end = start + self.cell_size[start]
        cdef int count = self.hits[start]
        cdef int first = end - count
        cdef int i, v, weight, previous = 0, part = start, largest = start
        self.hits[start] = 0
        for i in range(count):
            v = self.elements[first + i]
            set_pair(self.sorter, i, self.weight[v], v)
            self.weight[v] = 0
        sort_pairs(self.sorter, count)
        if first == start:
            previous = key_at(self.sorter, 0)
            if previous == key_at(self.sorter, count - 1):
                return 0
        for i in range(count):
            v, weight = item_at(self.sorter, i), key_at(self.sorter, i)
            if weight != previous:
                self.cell_size[part] = first + i - part
                part, previous = first + i, weight
                self.cells += 1
            self.elements[first + i] = v
            self.position[v] = first + i
            self.colour[v] = part
        self.cell_size[part] = end - part

        # Hopcroft: counts towards the largest part follow from those towards the whole and the rest.
        if not self.waiting[start]:
            part = start
            while part < end:
                if self.cell_size[part] > self.cell_size[largest]:
                    largest = part
                part += self.cell_size[part]
        part = start
        while part < end:
            if part != largest:
                self.waiting[part] = True
                self.splitters[self.splitter_count] = part
                self.splitter_count += 1
            if self.cell_size[part] == 1:
                self.weight[self.elements[part]] = -1
            part += self.cell_size[part]
        return 0
