"""Which hydrogens can move, without listing the tautomers.

A *move* takes a hydrogen from one atom to another and leaves a Kekule form. One of the two is a
heteroatom, and the other is a heteroatom or a carbon *near* it. A *system* is a set of atoms that
pool their hydrogens. It stands for every way to share them out that leaves a Kekule form. Each atom
starts as its own system, and two systems merge while any of those forms has a move between them.

The law: a move can be undone, and merging only adds forms. So every form ends with the same systems.

In the graph of ``_bonding.pyx``, a hydrogen that may move is one more node, joined to each atom of
its system. With that node taken out, an atom that can be left unmatched is one that can receive it.
"""

cimport cython

import numpy as np

from graphindex.chem.loosen._bonding cimport CARBON, NITROGEN, Bonding, is_hetero, usual_valence
from graphindex.chem.rules._kekule cimport FREE, LEFT_OUT
from graphindex.chem.rules._structure cimport NONE, Structure
from graphindex.model._columns cimport ELEMENT, HYDROGENS

import os
cdef int FLAGS = int(os.environ.get("PF", 0))

cdef enum:  # an atom's role
    FIXED, ACCEPTOR, DONOR

cdef enum:
    MOST_NEAR = 256


def find_systems(Bonding bonding, const unsigned char[::1] marked):
    """For each atom its system, named by one member, or -1. A ``marked`` atom is in none."""
    cdef _Search search = _Search(bonding, marked)
    cdef int root, spare, atom
    for root in range(bonding.skeleton.n):
        if bonding.skeleton.component[root] == root:
            spare = 256
            while not search.explore(root, spare):
                spare *= 4
    for atom in range(bonding.skeleton.n):
        if not search.is_mobile(atom):
            search.system[atom] = NONE
    return np.asarray(search.system)


@cython.final
cdef class _Search:
    cdef Bonding b
    cdef Structure skeleton
    cdef const unsigned char[::1] marked
    cdef int[::1] role, system, next_member  # by atom; the members form a circle
    cdef int[::1] hydrogen                   # by atom: the node of the one that it brought, or NONE
    cdef int[::1] searched, receives         # by atom: values of ``clock``
    cdef int[::1] heteros
    cdef int[MOST_NEAR] near
    cdef int near_count, clock
    cdef bint merged, full

    def __init__(self, Bonding bonding, const unsigned char[::1] marked):
        self.b, self.skeleton, self.marked = bonding, bonding.skeleton, marked
        self.role, self.system, self.next_member = np.empty((3, self.skeleton.n), np.intc)
        self.hydrogen, self.heteros = np.empty((2, self.skeleton.n), np.intc)
        self.searched, self.receives = np.zeros((2, self.skeleton.n), np.intc)

    cdef bint explore(self, int root, int spare) except -1:
        """Find the systems of one component. False if the graph ran out of room."""
        cdef int atom = root, count = 0, index, start
        self.b.pair(root, spare)
        self.merged, self.full = True, False
        while atom != NONE:
            self.system[atom] = self.next_member[atom] = atom
            self.hydrogen[atom] = NONE
            self.role[atom] = self.role_of(atom)
            if self.role[atom] != FIXED and self.b.atoms[atom, ELEMENT] != CARBON:
                self.heteros[count] = atom
                count += 1
            atom = self.b.following[atom]
        for index in range(count):
            self.admit(self.heteros[index])
        while self.merged and not self.full:
            self.merged, start = False, self.clock
            for index in range(count):
                atom = self.heteros[index]
                if self.role[atom] == ACCEPTOR or self.is_mobile(atom):
                    self.take_from_carbons(atom)
                if self.searched[self.system[atom]] <= start:
                    self.give_from(atom)
        return not self.full

    cdef int role_of(self, int atom) except -1 nogil:
        """Nothing moves where a charge or a radical is spread, so that moves leave those alone."""
        cdef int element = self.b.atoms[atom, ELEMENT], node
        if self.b.open_valences and (self.b.is_open[atom] or self.b.borders_open(atom)):
            for node in range(self.b.node_count[atom]):
                self.b.matching.mate[self.b.first_node[atom] + node] = LEFT_OUT
            return FIXED
        if self.marked[atom] or self.b.expanded[atom] or not (element == CARBON or is_hetero(element)):
            return FIXED
        if self.b.node_count[atom] == 1:
            return ACCEPTOR
        if self.b.atoms[atom, HYDROGENS] and (
            self.skeleton.degree[atom] + self.b.atoms[atom, HYDROGENS] == usual_valence(element)
        ):
            return DONOR
        return FIXED

    cdef inline bint is_mobile(self, int atom) except -1 nogil:
        return self.next_member[atom] != atom

    cdef bint has_room(self, Py_ssize_t more) except -1 nogil:
        self.full |= max(self.b.graph.n, self.b.graph.m) + more >= self.b.graph.capacity
        return not self.full

    cdef int admit(self, int atom) except -1 nogil:
        """Give a donor its node, matched to that of its hydrogen."""
        if self.role[atom] == DONOR and self.hydrogen[atom] == NONE and self.has_room(32):
            self.b.first_node[atom], self.b.node_count[atom] = self.b.add_node(atom), 1
            self.hydrogen[atom] = self.b.add_node(NONE)
            self.b.join(self.b.first_node[atom], self.hydrogen[atom])
            self.b.join_neighbours(atom)
        return 0

    cdef int find_receivers(self, int donor) except -1 nogil:
        """Set ``receives`` to ``clock`` for each atom that can get a hydrogen of this system."""
        cdef int hydrogen = self.hydrogen[donor], node = self.b.matching.mate[hydrogen], index, atom
        self.clock += 1
        self.b.matching.mate[hydrogen], self.b.matching.mate[node] = LEFT_OUT, FREE
        self.b.matching.augment(node, NONE)
        self.b.matching.mate[hydrogen], self.b.matching.mate[node] = node, hydrogen
        for index in range(self.b.matching.queued):
            atom = self.b.atom_of[self.b.matching.queue[index]]
            if atom != NONE and (self.role[atom] == ACCEPTOR or self.is_mobile(atom)):
                self.receives[atom] = self.clock
        return 0

    cdef int give_from(self, int hetero) except -1 nogil:
        """Make every move that starts in a heteroatom's system."""
        cdef int member = hetero, index, atom
        while self.hydrogen[member] == NONE:
            member = self.next_member[member]
            if member == hetero:
                return 0
        self.find_receivers(member)
        for index in range(self.b.matching.queued):
            atom = self.b.atom_of[self.b.matching.queue[index]]
            if atom == NONE or self.receives[atom] != self.clock:
                continue
            if self.system[atom] != self.system[hetero] and (
                self.b.atoms[atom, ELEMENT] != CARBON or self.is_near(atom, self.system[hetero])
            ):
                self.merge(hetero, atom)
        self.searched[self.system[hetero]] = self.clock
        return 0

    cdef int take_from_carbons(self, int hetero) except -1 nogil:
        """Make every move to a heteroatom from a carbon that is in no system yet."""
        cdef int index, carbon
        self.near_count = 0
        self.find_near(hetero)
        for index in range(self.near_count):
            carbon = self.near[index]
            if self.role[carbon] == DONOR and not self.is_mobile(carbon):
                self.admit(carbon)
                if self.full:
                    break
                self.find_receivers(carbon)
                if self.receives[hetero] == self.clock:
                    self.merge(hetero, carbon)
        return 0

    cdef bint is_near(self, int carbon, int system) except -1 nogil:
        cdef int member = system, index
        while True:
            if self.b.atoms[member, ELEMENT] != CARBON:
                self.near_count = 0
                self.find_near(member)
                for index in range(self.near_count):
                    if self.near[index] == carbon:
                        return True
            member = self.next_member[member]
            if member == system:
                return False

    cdef int find_near(self, int hetero) except -1 nogil:
        cdef int[6] path
        path[0] = hetero
        return self.walk(path, 1, 0)

    cdef int walk(self, int* path, int length, int rings) except -1 nogil:
        cdef int half = self.skeleton.first[path[length - 1]], atom, element, now
        while half != NONE:
            atom = path[length] = self.skeleton.tip[half]
            element = self.b.atoms[atom, ELEMENT]
            now = rings | self.skeleton.in_ring[half >> 1] << (length - 1)
            half = self.skeleton.after[half]
            if self.role[atom] == FIXED or (length > 1 and atom == path[length - 2]):
                continue
            if element == CARBON and (length == 2 or length == 4 and self.allows(path, now)):
                self.near[self.near_count] = atom
                self.near_count += 1
            if length < 4 and (element == CARBON or element == NITROGEN) and (
                self.role[atom] == ACCEPTOR or self.is_mobile(atom)
            ):
                self.walk(path, length + 1, now)
        return 0

    cdef bint is_flat(self, int atom) except -1 nogil:
        return self.b.atoms[atom, ELEMENT] != CARBON or self.role[atom] == ACCEPTOR or self.is_mobile(atom)

    cdef bint closes(self, int first, int last, int before, int after) except -1 nogil:
        cdef int half = self.skeleton.first[last], one, two, other
        while half != NONE:
            one = self.skeleton.tip[half]
            half = self.skeleton.after[half]
            if one == before or not self.is_flat(one):
                continue
            other = self.skeleton.first[first]
            while other != NONE:
                two = self.skeleton.tip[other]
                other = self.skeleton.after[other]
                if two != after and self.is_flat(two) and (one == two or bonded(self.skeleton, one, two)):
                    return True
        return False

    cdef bint allows(self, int* path, int rings) except -1 nogil:
        if FLAGS & 1 and rings & 14 == 14 and self.closes(path[1], path[4], path[3], path[2]):
            return True
        if FLAGS & 2 and rings & 7 == 7 and self.closes(path[0], path[3], path[2], path[1]):
            return True
        return FLAGS & 4 != 0

    cdef int merge(self, int one, int other) except -1 nogil:
        cdef int member = other
        self.offer(one, other)
        self.offer(other, one)
        while self.system[member] != self.system[one]:
            self.system[member] = self.system[one]
            member = self.next_member[member]
        self.next_member[one], self.next_member[other] = (
            self.next_member[other], self.next_member[one]
        )
        self.merged = True
        return 0

    cdef int offer(self, int giver, int taker) except -1 nogil:
        """Join the hydrogens of one system to the atoms of another."""
        cdef int donor = giver, member = taker
        while True:
            while self.hydrogen[donor] != NONE and self.has_room(1):
                self.b.join(self.hydrogen[donor], self.b.first_node[member])
                member = self.next_member[member]
                if member == taker:
                    break
            donor = self.next_member[donor]
            if donor == giver:
                return 0

from graphindex.chem.rules._structure cimport are_bonded as bonded
