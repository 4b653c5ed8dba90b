"""Kekule forms as matchings, by Edmonds' search with blossoms.

``mate[atom]`` is the atom that it shares its one double bond with. Between searches
``parent[atom] == NONE``, ``base[atom] == atom`` and ``outer[atom] == 0``: a search restores what it
touched, so it costs no more than the ring system that it runs in.
"""

cimport cython
from libc.limits cimport INT_MAX

import numpy as np

from graphindex.chem.rules._structure cimport AROMATIC, NONE


@cython.final
cdef class Matching:
    def __init__(self, Structure structure):
        self.structure, self.limit = structure, INT_MAX

    cdef int reserve(self) except -1 nogil:
        cdef int size = self.structure.capacity
        if self.capacity < size:
            with gil:
                self.mate, self.outer, self.tree, self.queue = np.zeros((4, size), np.intc)
                self.parent = np.full(size, NONE, np.intc)
                self.base = np.arange(size, dtype=np.intc)
                self.stamp = np.zeros(size, np.longlong)
            self.capacity = size
        return 0

    cdef bint kekulize(self) except -1 nogil:
        """Give each FREE atom one double bond among its aromatic ring bonds, if that can be."""
        cdef int bond, tail, head
        for bond in range(self.structure.m):
            if self.structure.order[bond] == AROMATIC and self.structure.in_ring[bond]:
                head, tail = self.structure.tip[2 * bond], self.structure.tip[2 * bond + 1]
                if self.mate[tail] == FREE and self.mate[head] == FREE:
                    self.mate[tail], self.mate[head] = head, tail
        for tail in range(self.structure.n):
            if self.mate[tail] == FREE and not self.augment(tail, NONE):
                return False
        for bond in range(self.structure.m):
            if self.structure.order[bond] == AROMATIC:
                head, tail = self.structure.tip[2 * bond], self.structure.tip[2 * bond + 1]
                self.structure.order[bond] = 2 if self.mate[tail] == head else 1
        return True

    cdef int pair_double_bonds(self) except -1 nogil:
        """Match the ends of each double bond that shares no atom with another multiple bond."""
        cdef int atom, half, other
        for atom in range(self.structure.n):
            self.mate[atom] = FREE
        for half in range(2 * self.structure.m):
            if self.structure.order[half >> 1] >= 2:
                atom, other = self.structure.tip[half ^ 1], self.structure.tip[half]
                if self.mate[atom] != FREE or self.structure.order[half >> 1] > 2:
                    other = LEFT_OUT
                self.mate[atom] = other
        for atom in range(self.structure.n):
            if self.mate[atom] < 0 or self.mate[self.mate[atom]] != atom:
                self.mate[atom] = LEFT_OUT
        return 0

    cdef bint can_be_single(self, int bond) except -1 nogil:
        """Whether some Kekule form lacks this double bond. Call ``pair_double_bonds`` first."""
        cdef int head = self.structure.tip[2 * bond], tail = self.structure.tip[2 * bond + 1]
        if self.mate[tail] != head:
            return self.mate[tail] != LEFT_OUT  # an earlier call moved to a form without it
        self.mate[tail] = self.mate[head] = FREE
        if self.augment(tail, bond):
            return True
        self.mate[tail], self.mate[head] = head, tail
        return False

    cdef bint augment(self, int root, int banned) except -1 nogil:
        """Match ``root`` over ring bonds: all but ``banned``, or if that is NONE the aromatic."""
        cdef int done = 0, end = NONE, atom, half, bond, other
        self.reached = self.queued = 0
        self.reach(root, True)
        while done < self.queued and end == NONE and self.reached < self.limit:
            atom = self.queue[done]
            done += 1
            half = self.structure.first[atom]
            while half != NONE and end == NONE and self.reached < self.limit:
                bond, other = half >> 1, self.structure.tip[half]
                half = self.structure.after[half]
                if (
                    not self.structure.in_ring[bond]
                    or bond == banned
                    or (banned == NONE and self.structure.order[bond] != AROMATIC)
                    or self.mate[other] == LEFT_OUT
                    or self.mate[atom] == other
                    or self.base_of(atom) == self.base_of(other)
                ):
                    continue
                if self.outer[other]:
                    self.contract(atom, other)
                elif self.parent[other] == NONE:
                    self.parent[other] = atom
                    self.reach(other, False)
                    if self.mate[other] == FREE:
                        end = other
                    else:
                        self.reach(self.mate[other], True)
        other = end
        while other != NONE:
            atom = self.parent[other]
            self.mate[other] = atom
            self.mate[atom], other = other, self.mate[atom]
        for done in range(self.reached):
            atom = self.tree[done]
            self.parent[atom], self.base[atom], self.outer[atom] = NONE, atom, False
        return end != NONE

    cdef int reach(self, int atom, bint is_outer) except -1 nogil:
        self.tree[self.reached] = atom
        self.reached += 1
        if is_outer:
            self.outer[atom] = True
            self.queue[self.queued] = atom
            self.queued += 1
        return 0

    cdef int base_of(self, int atom) except -1 nogil:
        """The base of the largest blossom that holds an atom. ``base`` is a union-find forest."""
        while self.base[atom] != atom:
            self.base[atom] = self.base[self.base[atom]]
            atom = self.base[atom]
        return atom

    cdef int contract(self, int atom, int other) except -1 nogil:
        """Shrink the odd cycle that a bond between two outer atoms closes."""
        cdef int stem = self.base_of(atom), waiting = self.base_of(other)
        self.clock += 1
        # The two sides climb in turn, so the cost is that of the cycle and not of the whole tree.
        while stem == NONE or self.stamp[stem] != self.clock:
            if stem != NONE:
                self.stamp[stem] = self.clock
                if self.mate[stem] == FREE:
                    stem = NONE
                else:
                    stem = self.base_of(self.parent[self.mate[stem]])
            stem, waiting = waiting, stem
        self.absorb_path(atom, stem, other)
        self.absorb_path(other, stem, atom)
        return 0

    cdef int absorb_path(self, int atom, int stem, int child) except -1 nogil:
        """Put the path from ``atom`` up to ``stem`` in the blossom, with all its atoms outer."""
        while self.base_of(atom) != stem:
            self.parent[atom] = child
            child = self.mate[atom]
            if not self.outer[child]:
                self.outer[child] = True
                self.queue[self.queued] = child
                self.queued += 1
            if self.base[atom] == atom:
                self.base[atom] = stem
            if self.base[child] == child:
                self.base[child] = stem
            atom = self.parent[child]
        return 0
