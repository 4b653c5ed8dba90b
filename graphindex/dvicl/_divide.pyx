"""Structural equivalence, DivideI and DivideS: from an equitable colouring to an unsorted tree.

*Twins* are vertices of one colour with the same neighbours. One *stand-in* takes the place of each
class of them. A node is a set of stand-ins with the edges that no ancestor has dropped.

Invariant: an edge is dropped only with all the edges between two cells of its node, and only if
those cells are completely joined. Colours alone then say where the dropped edges were, so each
node keeps an equitable colouring and its automorphism group. Dropping shortens the colouring's
neighbour lists in place.
"""

cimport cython
from libc.stdint cimport uint64_t

import numpy as np

from graphindex.dvicl._refine cimport weigh
from graphindex.dvicl._sorter cimport item_at, key_at, new_ints, set_pair, sort_pairs

cdef enum:
    GONE = -2  # a singleton child or an absorbed twin: its edges are dropped
    UNSEEN = -1

NODE = np.dtype([(name, np.int32) for name in
                 "start size singles parent depth first_child child_count".split()])


cdef inline uint64_t scrambled(uint64_t vertex) noexcept nogil:
    vertex = (vertex + 1) * 0x9E3779B97F4A7C15ULL
    return (vertex ^ vertex >> 29) * 0xBF58476D1CE4E5B9ULL


@cython.final
cdef class Divider:
    def __cinit__(self, Colouring colouring):
        self.colouring = colouring
        self.order = new_ints(0)

    cdef int reserve(self, Py_ssize_t n) except -1 nogil:
        if n >= self.order.shape[0]:
            n += 64
            with gil:
                self.nodes = np.zeros(n, dtype=NODE)
                (
                    self.class_size, self.next_twin, self.order, self.part, self.part_size,
                    self.local_size, self.tally, self.undivided, self.scratch,
                ) = new_ints((9, n))
        return 0

    cdef int collapse_twins(self) except -1 nogil:
        """Choose the stand-ins, and refine by the sizes of their classes.

        Refinement never separates twins, so it comes first, and leaves few cells to search.
        """
        cdef int v, start = 0
        for v in range(self.colouring.n):
            self.class_size[v] = 1
            self.next_twin[v] = self.scratch[v] = -1
        if self.colouring.cells == self.colouring.n:
            return 0
        while start < self.colouring.n:
            if self.colouring.cell_size[start] > 1:
                self.find_twins(start, self.colouring.cell_size[start])
            start += self.colouring.cell_size[start]
        self.colouring.split()
        return self.colouring.propagate()

    cdef int find_twins(self, int start, int size) except -1 nogil:
        """Sort a cell by a hash of the neighbours, and compare those whose hashes agree."""
        cdef int i, v, first = 0
        cdef Py_ssize_t arc
        cdef uint64_t digest
        for i in range(size):
            v = self.colouring.elements[start + i]
            digest = 0
            for arc in range(
                self.colouring.offset[v], self.colouring.offset[v] + self.colouring.degree[v]
            ):
                digest += scrambled(self.colouring.neighbours[arc])
            set_pair(self.colouring.sorter, i, digest >> 33, v)
        sort_pairs(self.colouring.sorter, size)
        for i in range(1, size + 1):
            if i == size or key_at(self.colouring.sorter, i) != key_at(self.colouring.sorter, first):
                while first < i - 1:
                    self.absorb_twins(first, i)
                    first += 1
                first = i
        return 0

    cdef int absorb_twins(self, int first, int last) except -1 nogil:
        """Let the sorter's item ``first``, if it is still free, stand in for its twins up to ``last``."""
        cdef int stand_in = item_at(self.colouring.sorter, first)
        cdef int i, v, degree = self.colouring.degree[stand_in]
        cdef Py_ssize_t arc
        if self.class_size[stand_in] == 0:
            return 0
        for arc in range(self.colouring.offset[stand_in], self.colouring.offset[stand_in] + degree):
            self.scratch[self.colouring.neighbours[arc]] = stand_in
        for i in range(first + 1, last):
            v = item_at(self.colouring.sorter, i)
            for arc in range(self.colouring.offset[v], self.colouring.offset[v] + degree):
                if self.scratch[self.colouring.neighbours[arc]] != stand_in:
                    break
            else:
                self.class_size[stand_in] += 1
                self.class_size[v] = 0
                self.next_twin[v] = self.next_twin[stand_in]
                self.next_twin[stand_in] = v
        v = stand_in
        while v >= 0:
            weigh(self.colouring, v, self.class_size[stand_in] - 1)
            v = self.next_twin[v]
        return 0

    cdef int divide(self) except -1 nogil:
        """Build the tree depth first, so that a subtree is finished while it is in the cache."""
        cdef int at, v, start, end, singles, components, node, child, waiting, count = 0
        for at in range(self.colouring.n):
            v = self.colouring.elements[at]
            if self.class_size[v]:
                self.order[count] = v
                count += 1
            else:
                self.part[v] = GONE
        self.nodes[0] = Node(0, count, 0, -1, 0, 0, 0)
        self.node_count = waiting = count > 0
        self.undivided[0] = 0
        while waiting:
            waiting -= 1
            node = self.undivided[waiting]
            start = self.nodes[node].start
            end = start + self.nodes[node].size
            singles = self.divide_i(start, end)
            if singles == end - start:
                self.nodes[node].singles = singles
            else:
                # Only the root can be disconnected before anything is taken from it.
                components = self.find_components(start, end) if singles or node == 0 else 1
                if singles == 0 and components == 1 and self.divide_s(start, end):
                    components = self.find_components(start, end)
                if singles or components > 1:
                    self.add_children(node, components)
                    for child in range(self.node_count - 1, self.nodes[node].first_child - 1, -1):
                        self.undivided[waiting] = child
                        waiting += 1
        return 0

    cdef int divide_i(self, int start, int end) except -1 nogil:
        """DivideI: take out each vertex that is alone in its colour here. Returns how many."""
        cdef int at, colour, singles = 0, first = start
        while first < end:
            colour = self.colouring.colour[self.order[first]]
            at = first + 1
            while at < end and self.colouring.colour[self.order[at]] == colour:
                self.part[self.order[at]] = UNSEEN
                at += 1
            self.local_size[colour] = at - first
            self.part[self.order[first]] = GONE if at == first + 1 else UNSEEN
            singles += at == first + 1
            first = at
        return singles

    cdef bint divide_s(self, int start, int end) except -1 nogil:
        """DivideS: drop the edges of cliques and of complete joins. Returns whether there were any."""
        cdef int at, v, own, other, i, degree, first = start
        cdef Py_ssize_t arc, kept
        cdef bint drops, dropped = False
        while first < end:
            # The colouring is equitable, so the cell's first vertex represents all of it.
            v = self.order[first]
            own, degree, drops = self.colouring.colour[v], self.colouring.degree[v], False
            for i in range(degree):
                other = self.colouring.colour[self.colouring.neighbours[self.colouring.offset[v] + i]]
                self.scratch[i] = other
                self.tally[other] += 1
                drops |= self.tally[other] == self.local_size[other] - (other == own)
            for at in range(first, first + self.local_size[own]):
                v = self.order[at]
                self.part[v] = UNSEEN
                if not drops:
                    continue
                kept = self.colouring.offset[v]
                for arc in range(kept, kept + degree):
                    other = self.colouring.colour[self.colouring.neighbours[arc]]
                    if self.tally[other] < self.local_size[other] - (other == own):
                        self.colouring.neighbours[kept] = self.colouring.neighbours[arc]
                        kept += 1
                self.colouring.degree[v] = kept - self.colouring.offset[v]
            dropped |= drops
            for i in range(degree):
                self.tally[self.scratch[i]] = 0
            first += self.local_size[own]
        return dropped

    cdef int find_components(self, int start, int end) except -1 nogil:
        """Number the components of what is left, dropping edges to vertices that are gone."""
        cdef int at, v, other, reached, done, components = 0
        cdef Py_ssize_t arc, kept
        for at in range(start, end):
            if self.part[self.order[at]] != UNSEEN:
                continue
            self.scratch[0] = self.order[at]
            self.part[self.order[at]] = components
            reached, done = 1, 0
            while done < reached:
                v = self.scratch[done]
                done += 1
                kept = self.colouring.offset[v]
                for arc in range(kept, kept + self.colouring.degree[v]):
                    other = self.colouring.neighbours[arc]
                    if self.part[other] == GONE:
                        continue
                    self.colouring.neighbours[kept] = other
                    kept += 1
                    if self.part[other] == UNSEEN:
                        self.part[other] = components
                        self.scratch[reached] = other
                        reached += 1
                self.colouring.degree[v] = kept - self.colouring.offset[v]
            if reached == 1:
                self.part[self.order[at]] = GONE
            self.part_size[components] = reached
            components += 1
        return components

    cdef int add_children(self, int node, int components) except -1 nogil:
        """Regroup the node's range: singletons, then a child for each component, all in colour order."""
        cdef int start = self.nodes[node].start, size = self.nodes[node].size
        cdef int i, v, component, singles = 0, free
        for i in range(size):
            v = self.order[start + i]
            self.scratch[i] = v
            if self.part[v] == GONE:
                self.order[start + singles] = v
                singles += 1
        self.nodes[node].singles = singles
        self.nodes[node].first_child = self.node_count
        free = start + singles
        for component in range(components):
            if self.part_size[component] > 1:
                self.nodes[self.node_count] = Node(
                    free, self.part_size[component], 0, node, self.nodes[node].depth + 1, 0, 0
                )
                self.node_count += 1
                self.nodes[node].child_count += 1
                # From here on, part_size says where the component's next vertex goes.
                self.part_size[component], free = free, free + self.part_size[component]
        for i in range(size):
            component = self.part[self.scratch[i]]
            if component != GONE:
                self.order[self.part_size[component]] = self.scratch[i]
                self.part_size[component] += 1
        return 0
