"""A molecule as it was written, before the rules of identity: the workspace that readers fill.

Bond ``b`` has two halves: ``2b`` leaves its tail and ``2b + 1`` its head. Half ``h`` points at the
atom ``tip[h]``. The halves that leave an atom are ``first[atom]``, ``after[first[atom]]`` and so
on, in the order they were written, which is the order that stereo marks refer to.
"""

cimport cython

import numpy as np

from graphindex.model._columns cimport HYDROGENS, MARK_WIDTH


@cython.final
cdef class Structure:
    cdef int clear(self, Py_ssize_t size) except -1 nogil:
        """Start a molecule of at most ``size`` atoms, as many bonds and as many marks."""
        self.n = self.m = self.mark_count = 0
        self.flat = True
        return 0 if size < self.capacity else self.grow(size)

    cdef int grow(self, Py_ssize_t size) except -1 with gil:
        if size > 1 << 28:
            raise MemoryError("the molecule is too large")
        size += size // 2 + 256
        self.capacity = 0
        self.atoms = np.empty((size, COLUMNS), np.intc)
        self.marks = np.empty((size, MARK_WIDTH), np.intc)
        self.places = np.empty((size, 3))
        self.first, self.last, self.degree, self.component = np.empty((4, size), np.intc)
        self.tip, self.after = np.empty((2, 2 * size), np.intc)
        self.order, self.style, self.in_ring = np.empty((3, size), np.intc)
        self.depth, self.low, self.entry, self.cursor = np.empty((4, size), np.intc)
        self.capacity = size
        return 0

    cdef int find_rings_and_components(self) except -1 nogil:
        """Find each atom's component, named by its first atom, and the bonds that lie in rings."""
        cdef int root, atom, half, other
        for atom in range(self.n):
            self.depth[atom] = NONE
        for root in range(self.n):
            if self.depth[root] != NONE:
                continue
            atom = self.component[root] = root
            self.depth[root] = self.low[root] = 0
            self.entry[root] = NONE
            self.cursor[root] = self.first[root]
            # low[atom] is the least depth that one bond reaches from the subtree of atom.
            while atom != root or self.cursor[root] != NONE:
                half = self.cursor[atom]
                if half == NONE:
                    half = self.entry[atom]
                    other = self.tip[half ^ 1]
                    self.in_ring[half >> 1] = self.low[atom] < self.depth[atom]
                    self.low[other] = min(self.low[other], self.low[atom])
                    atom = other
                    continue
                self.cursor[atom] = self.after[half]
                other = self.tip[half]
                if self.depth[other] == NONE:
                    self.depth[other] = self.low[other] = self.depth[atom] + 1
                    self.component[other] = root
                    self.entry[other] = half
                    self.cursor[other] = self.first[other]
                    atom = other
                elif half ^ 1 != self.entry[atom]:
                    self.in_ring[half >> 1] = True
                    self.low[atom] = min(self.low[atom], self.depth[other])
        for atom in range(self.n):
            self.depth[atom] = NONE
        return 0

    cdef bint in_ring_under(self, int bond, int size) except -1 nogil:
        """Whether a ring of fewer than ``size`` atoms holds the bond. Leaves ``depth`` all NONE."""
        cdef int goal = self.tip[2 * bond], done = 0, reached = 1, atom, half, other
        cdef bint found = False
        if not self.in_ring[bond]:
            return False
        self.cursor[0] = self.tip[2 * bond + 1]
        self.depth[self.cursor[0]] = 1
        while done < reached and not found and self.depth[self.cursor[done]] + 1 < size:
            atom = self.cursor[done]
            done += 1
            half = self.first[atom]
            while half != NONE:
                other = self.tip[half]
                if self.in_ring[half >> 1] and half >> 1 != bond and self.depth[other] == NONE:
                    found |= other == goal
                    self.depth[other] = self.depth[atom] + 1
                    self.cursor[reached] = other
                    reached += 1
                half = self.after[half]
        for done in range(reached):
            self.depth[self.cursor[done]] = NONE
        return found

    def load(self, list atoms, list bonds, const double[:, ::1] places):
        """Take rows ``element, isotope, hydrogens, charge, group`` and ``tail, head, order, style``."""
        cdef int atom, column, tail, head, order, style
        self.clear(len(atoms) + len(bonds))
        for row in atoms:
            atom = add_atom(self, 0, 0)
            for column in range(IN_GROUP + 1):
                self.atoms[atom, column] = row[column]
            for column in range(3):
                self.places[atom, column] = 0 if places is None else places[atom, column]
            self.flat &= abs(self.places[atom, 2]) < 1e-3
        for tail, head, order, style in bonds:
            attach(self, 2 * open_bond(self, tail, order, style) + 1, head)
        self.find_rings_and_components()

    def add_mark(self, list row):
        """Take a mark's row, with LONE_PAIR for each ligand that is not an atom."""
        cdef int column
        if self.mark_count >= self.n + self.m:
            raise IndexError("more marks than atoms and bonds")
        for column in range(MARK_WIDTH):
            self.marks[self.mark_count, column] = row[column]
        self.mark_count += 1

    def neighbours(self, int atom):
        """The atoms bonded to one, in the order of the bonds."""
        cdef int half = self.first[atom]
        found = []
        while half != NONE:
            found.append(self.tip[half])
            half = self.after[half]
        return found

    def ligand_count(self, int atom):
        """How many neighbours and hydrogens an atom has."""
        return self.degree[atom] + self.atoms[atom, HYDROGENS]
