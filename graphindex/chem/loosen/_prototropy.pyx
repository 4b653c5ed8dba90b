"""Which hydrogens can move, without listing the tautomers.

A *move* takes a hydrogen from one atom to another and leaves a Kekule form. One of the two is a
heteroatom, and the other is a heteroatom or a carbon *near* it. A *system* is a set of atoms that
pool their hydrogens. It stands for every way to share them out that leaves a Kekule form. Each atom
starts as its own system, and two systems merge while any of those forms has a move between them.

A move can be undone, and merging only adds forms. So all forms end with the same systems, in
whatever order the moves are found. They are found in rounds, and systems merge between rounds.

In the graph of ``_bonding.pyx``, a hydrogen that may move is one more node, which each atom of its
system can reach. With that node taken out, an atom that can be left unmatched can receive it.

An edge from every hydrogen to every atom of its system would take quadratic space. They are joined
through *hubs* instead: matched pairs of nodes, one joined to the atoms and one to the hydrogens.
Two hubs are enough, as a shortest alternating path crosses a system at most once in each direction.
"""

cimport cython
from libc.limits cimport INT_MAX
from libc.stdint cimport uint8_t

import numpy as np

from graphindex.chem.loosen._bonding cimport (
    CARBON, NITROGEN, OXYGEN, Bonding, is_fused, is_hetero, usual_valence
)
from graphindex.chem.rules._kekule cimport FREE, LEFT_OUT
from graphindex.chem.rules._structure cimport NONE, Structure
from graphindex.model._columns cimport (
    ELEMENT, FIRST_SLOT, HYDROGENS, KIND, MOBILE_HYDROGENS, PLANAR, VALENCE
)

cdef enum:  # an atom's role
    FIXED, ACCEPTOR, DONOR

cdef enum:
    HUBS = 2
    FIRST_LIMIT = 128  # on the nodes that one search reaches
    MOST_NEAR = 512  # no atom on a path has over four neighbours


def find_systems(Bonding bonding):
    """For each atom its system, named by one member, or -1. A marked atom is in none."""
    cdef _Search search = _Search(bonding)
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


def pool_hydrogens(int[:, ::1] atoms, const int[::1] systems):
    """In place, give each member the hydrogens and the size of its system, and none of its own.

    Without its size, one system with two hydrogens would look like two with two each.
    """
    cdef int[:, ::1] totals = np.zeros((systems.shape[0], 2), np.intc)
    cdef int atom
    for atom in range(systems.shape[0]):
        if systems[atom] != NONE:
            totals[systems[atom], 0] += atoms[atom, HYDROGENS]
            totals[systems[atom], 1] += 1
    for atom in range(systems.shape[0]):
        if systems[atom] != NONE:
            atoms[atom, MOBILE_HYDROGENS] = totals[systems[atom], 0]
            atoms[atom, VALENCE], atoms[atom, HYDROGENS] = totals[systems[atom], 1], 0


def release_marks(
    const int[:, ::1] atoms, const int[:, ::1] marks, uint8_t[::1] holds, const int[::1] systems
):
    """Clear ``holds`` for each mark on an imine, enol or enamine. Returns their first centres.

    With ``systems``, a heteroatom that has a hydrogen in another form makes an enol or enamine too.
    """
    cdef int mark, end, slot, centre, ligand, element
    cdef bint has_gap, has_oxygen, may_give
    released = []
    for mark in range(marks.shape[0]):
        for end in range(2 if marks[mark, KIND] == PLANAR else 0):
            centre = atoms[marks[mark, FIRST_SLOT + end], ELEMENT]
            has_gap = has_oxygen = may_give = False
            for slot in range(2):
                ligand = marks[mark, FIRST_SLOT + 2 + 2 * end + slot]
                element = atoms[ligand, ELEMENT] if ligand >= 0 else 0
                has_gap |= element == 0
                has_oxygen |= element == OXYGEN
                if centre == CARBON and is_hetero(element):
                    may_give |= atoms[ligand, HYDROGENS] > 0
                    may_give |= systems is not None and systems[ligand] != NONE
            if holds[mark] and (may_give or (centre == NITROGEN and has_gap and not has_oxygen)):
                holds[mark] = False
                released.append(marks[mark, FIRST_SLOT])
    return released


@cython.final
cdef class _Search:
    cdef Bonding b
    cdef Structure skeleton
    cdef int[::1] role, system, next_member  # by atom; the members form a circle
    cdef int[::1] hydrogen                   # by atom: the node of the one that it brought, or NONE
    cdef int[::1] searched, receives         # by atom: values of ``clock``
    cdef int[::1] leader, size               # by system: a union-find forest of this round's merges
    cdef int[::1] first_hub                  # by system: the first of its hubs' nodes, or NONE
    cdef int[::1] heteros
    cdef int[MOST_NEAR] near
    cdef int near_count, clock
    cdef int limit
    cdef bint merged, cut_short, full

    def __init__(self, Bonding bonding):
        self.b, self.skeleton = bonding, bonding.skeleton
        cdef int[:, ::1] rows = np.zeros((10, self.skeleton.n), np.intc)
        self.role, self.system, self.next_member = rows[0], rows[1], rows[2]
        self.hydrogen, self.searched, self.receives = rows[3], rows[4], rows[5]
        self.leader, self.size, self.first_hub, self.heteros = rows[6], rows[7], rows[8], rows[9]

    cdef bint explore(self, int root, int spare) except -1:
        """Find the systems of one component. False if the graph ran out of room."""
        cdef int atom = root, count = 0, index, start
        self.b.pair(root, spare)
        self.b.pin_charges(root, spare)
        self.merged, self.full, self.limit = True, False, FIRST_LIMIT
        while atom != NONE:
            self.system[atom] = self.next_member[atom] = self.leader[atom] = atom
            self.hydrogen[atom] = self.first_hub[atom] = NONE
            self.size[atom] = 1
            self.role[atom] = self.role_of(atom)
            if self.role[atom] != FIXED and self.b.atoms[atom, ELEMENT] != CARBON:
                self.heteros[count] = atom
                count += 1
            atom = self.b.following[atom]
        for index in range(count):
            self.admit(self.heteros[index])
        while (self.merged or self.cut_short) and not self.full:
            self.merged, self.cut_short, start = False, False, self.clock
            for index in range(count):
                atom = self.heteros[index]
                if self.role[atom] == ACCEPTOR or self.is_mobile(atom):
                    self.take_from_carbons(atom)
                if self.searched[self.leader_of(atom)] <= start:
                    self.give_from(atom)
            self.merge_systems(root)
            # Short searches come first, so that few systems are left to search a long chain.
            self.limit = 2 * min(self.limit, INT_MAX // 2) if self.merged else INT_MAX
        return not self.full

    cdef int role_of(self, int atom) except -1 nogil:
        """Nothing moves where a charge or a radical is spread, so that moves leave those alone."""
        cdef int element = self.b.atoms[atom, ELEMENT], node
        if self.b.open_valences and (self.b.is_open[atom] or self.b.borders_open(atom)):
            for node in range(self.b.node_count[atom]):
                self.b.matching.mate[self.b.first_node[atom] + node] = LEFT_OUT
            return FIXED
        if self.b.marked[atom] or self.b.expanded[atom] or self.b.quaternary[atom]:
            return FIXED
        if element != CARBON and not is_hetero(element):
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
        self.b.matching.limit = self.limit
        self.b.matching.augment(node, NONE)
        self.b.matching.limit = INT_MAX
        self.cut_short |= self.b.matching.reached >= self.limit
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
            if atom != NONE and self.b.atoms[atom, ELEMENT] != CARBON:
                self.move(hetero, atom)
        member = hetero
        while True:
            for index in range(self.find_near(member)):
                self.move(member, self.near[index])
            member = self.next_member[member]
            if member == hetero:
                break
        self.searched[self.leader_of(hetero)] = self.clock
        return 0

    cdef int take_from_carbons(self, int hetero) except -1 nogil:
        """Make every move to a heteroatom from a carbon that is in no system yet."""
        cdef int index, carbon
        for index in range(self.find_near(hetero)):
            carbon = self.near[index]
            if self.role[carbon] == DONOR and not self.is_mobile(carbon):
                self.admit(carbon)
                if self.full:
                    break
                self.find_receivers(carbon)
                self.move(carbon, hetero)
        return 0

    cdef int find_near(self, int hetero) except -1 nogil:
        """Fill ``near`` with the carbons that a heteroatom may trade with, and count them."""
        cdef int first = self.skeleton.first[hetero], second, middle
        self.near_count = 0
        while first != NONE and self.b.atoms[hetero, ELEMENT] != CARBON:
            middle = self.skeleton.tip[first]
            second = self.skeleton.first[middle] if self.conducts(middle) else NONE
            while second != NONE:
                if second != first ^ 1 and self.may_trade(self.skeleton.tip[second]):
                    if self.is_usual_shift(first, second):
                        self.add_near(self.skeleton.tip[second])
                    if self.b.atoms[hetero, ELEMENT] != NITROGEN and is_meso(self.skeleton, middle):
                        self.add_across(self.skeleton.tip[second])
                second = self.skeleton.after[second]
            first = self.skeleton.after[first]
        return self.near_count

    cdef inline int add_near(self, int carbon) except -1 nogil:
        self.near[self.near_count] = carbon
        self.near_count += 1
        return 0

    cdef int add_across(self, int fused) except -1 nogil:
        """The one longer shift to carbon: across the middle ring, as from anthranol to anthrone."""
        cdef int first = self.skeleton.first[fused], second, other
        while first != NONE:
            other = self.skeleton.tip[first]
            second = self.skeleton.first[other] if self.conducts(other) else NONE
            while second != NONE and is_fused(self.skeleton, other):
                if self.may_trade(self.skeleton.tip[second]):
                    if is_meso(self.skeleton, self.skeleton.tip[second]):
                        self.add_near(self.skeleton.tip[second])
                second = self.skeleton.after[second]
            first = self.skeleton.after[first]
        return 0

    cdef inline bint conducts(self, int atom) except -1 nogil:
        """Whether an atom is a C or N that has a double bond in some form."""
        if self.b.atoms[atom, ELEMENT] != CARBON and self.b.atoms[atom, ELEMENT] != NITROGEN:
            return False
        return self.role[atom] == ACCEPTOR or self.is_mobile(atom) or self.b.expanded[atom] != 0

    cdef bint may_trade(self, int atom) except -1 nogil:
        """Whether an atom is a carbon that is free to, and not that of an acid, ester or amide."""
        if self.b.atoms[atom, ELEMENT] != CARBON or self.role[atom] == FIXED:
            return False
        return self.b.count_heteros(atom, False) < 2 or not self.b.count_heteros(atom, True)

    cdef bint is_usual_shift(self, int first, int second) except -1 nogil:
        """For the half-bonds from a heteroatom to a carbon. The others mostly join true isomers."""
        cdef int hetero = self.skeleton.tip[first ^ 1], middle = self.skeleton.tip[first], half
        if self.b.atoms[middle, ELEMENT] == NITROGEN and self.skeleton.in_ring[second >> 1]:
            return False  # cyclic azo compounds and nitrones
        if self.b.atoms[hetero, ELEMENT] != NITROGEN:
            return True
        if is_fused(self.skeleton, middle) or is_fused(self.skeleton, self.skeleton.tip[second]):
            return False
        half = self.skeleton.first[hetero] if self.skeleton.in_ring[first >> 1] else NONE
        while half != NONE:
            if half != first and self.b.count_heteros(self.skeleton.tip[half], True):
                return False  # the N of a lactam
            half = self.skeleton.after[half]
        return True

    cdef int move(self, int one, int other) except -1 nogil:
        """Note that two systems merge, if the last search, from ``one``, reached ``other``."""
        if self.receives[other] != self.clock:
            return 0
        one, other = self.leader_of(one), self.leader_of(other)
        if one != other:
            if self.size[one] < self.size[other]:
                one, other = other, one
            self.leader[other] = one
            self.size[one] += self.size[other]
            self.searched[one] = self.clock  # the next round searches from the merged system
            self.merged = True
        return 0

    cdef int leader_of(self, int atom) except -1 nogil:
        while self.leader[atom] != atom:
            atom = self.leader[atom]
        return atom

    cdef int merge_systems(self, int root) except -1 nogil:
        """Move the atoms of each system that merges into the system of its leader."""
        cdef int atom = root if self.merged else NONE, leader
        while atom != NONE and self.has_room(8 * HUBS):
            leader = self.leader_of(atom)
            if leader != self.system[atom]:
                if self.first_hub[leader] == NONE:
                    self.add_hubs(leader)
                if self.system[atom] == atom:
                    self.next_member[atom], self.next_member[leader] = (
                        self.next_member[leader], self.next_member[atom]
                    )
                self.system[atom] = leader
                self.join_hubs(atom)
            atom = self.b.following[atom]
        return 0

    cdef int add_hubs(self, int leader) except -1 nogil:
        cdef int hub
        self.first_hub[leader] = self.b.graph.n
        for hub in range(HUBS):
            self.b.join(self.b.add_node(NONE), self.b.add_node(NONE))
        return self.join_hubs(leader)

    cdef int join_hubs(self, int atom) except -1 nogil:
        cdef int hub, first = self.first_hub[self.system[atom]]
        for hub in range(HUBS):
            self.b.join(first + 2 * hub, self.b.first_node[atom])
            if self.hydrogen[atom] != NONE:
                self.b.join(first + 2 * hub + 1, self.hydrogen[atom])
        return 0


cdef bint is_meso(Structure s, int atom) except -1 nogil:
    """Whether an atom lies in one ring, between two that are fused, as C9 of anthracene does."""
    cdef int half = s.first[atom], count = 0
    while half != NONE:
        count += s.in_ring[half >> 1] & is_fused(s, s.tip[half])
        half = s.after[half]
    return count == 2 and not is_fused(s, atom)
