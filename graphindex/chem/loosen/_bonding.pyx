"""Double bonds and charges, worked out again from elements and hydrogen counts.

An atom has a *node* for each bond that it lacks, and nodes of bonded atoms are joined, so a Kekule
form is a matching. A node left unmatched is an *open valence*: a charge or a radical. An atom is
*open* if some resonance form has one there.

An *expanded* atom, such as the S of a sulfone or the N of a nitro group, has a node for each spare
electron. Two of those that match each other are a lone pair.
"""

cimport cython
from libc.limits cimport INT_MAX

import numpy as np

from graphindex.chem.rules._kekule cimport FREE
from graphindex.chem.rules._structure cimport (
    AROMATIC, NONE, PLAIN, add_atom, are_bonded, attach, open_bond
)
from graphindex.model._columns cimport (
    CHARGE, ELEMENT, FIRST_SLOT, HYDROGENS, KIND, KIND_COUNT, PLANAR, VALENCE
)

from graphindex.chem.rules.elements import SYMBOLS
from graphindex.model.molecule import GEOMETRIES

cdef int[KIND_COUNT] centres

for kind, geometry in enumerate(GEOMETRIES):
    centres[kind] = geometry.centres

cdef enum:
    ELEMENT_COUNT = 54
    MOST_NODES = 5  # of one atom, as in iodonium

cdef int[ELEMENT_COUNT] electrons  # in the outer shell; 0 for a metal or a noble gas

for count, symbols in enumerate(["B", "C Si", "N P As", "O S Se Te", "F Cl Br I"], 3):
    for symbol in symbols.split():
        electrons[SYMBOLS.index(symbol)] = count


cdef int usual_valence(int element) noexcept nogil:
    """0 for hydrogen, a dummy, a metal or a noble gas."""
    cdef int count = electrons[element] if 0 <= element < ELEMENT_COUNT else 0
    return min(count, 8 - count)


cdef bint is_metal(int element) noexcept nogil:
    return element > 2 and not usual_valence(element)


cdef bint is_fused(Structure s, int atom) except -1 nogil:
    """Whether an atom has three ring bonds or more."""
    cdef int half = s.first[atom], count = 0
    while half != NONE:
        count += s.in_ring[half >> 1]
        half = s.after[half]
    return count > 2


def component_roots(graph):
    """For each atom, the first atom of its component. This is Rem's union-find algorithm."""
    cdef const int[:, ::1] ends = graph.ends
    result = np.arange(len(graph.ids), dtype=np.intc)
    cdef int[::1] root = result
    cdef int bond, one, other, above
    for bond in range(ends.shape[0]):
        one, other = ends[bond, 0], ends[bond, 1]
        while root[one] != root[other]:
            if root[one] < root[other]:
                one, other = other, one
            above = root[one]
            root[one] = root[other]
            one = above
    for one in range(root.shape[0]):
        root[one] = root[root[one]]
    return result


@cython.final
cdef class Bonding:
    """Any number of molecules, whose components are paired one at a time.

    It keeps ``atoms``, and follows changes to their hydrogens. The double bond of each of ``marks``
    is *held*: it is taken as given, and has no nodes. Their centres are *marked*.
    """

    def __init__(self, atoms, ends, marks):
        self.skeleton, self.graph = Structure(), Structure()
        self.matching = Matching(self.graph)
        self.atom_of = self.following = np.empty(0, np.intc)
        self.load(atoms, ends, marks)

    def load(self, int[:, ::1] atoms, const int[:, ::1] ends, const int[:, ::1] marks):
        """Take other molecules, and keep the room that was made for the last."""
        cdef int n = atoms.shape[0], atom, bond, mark, root, centre
        self.atoms, self.matching.limit = atoms, INT_MAX
        if n >= self.following.shape[0]:
            (
                self.held, self.first_node, self.node_count, self.expanded, self.is_open,
                self.marked, self.quaternary, self.following,
            ) = np.empty((8, n + 64), np.intc)
        for atom in range(n):
            self.held[atom] = self.first_node[atom] = self.node_count[atom] = 0
            self.expanded[atom] = self.is_open[atom] = self.marked[atom] = self.quaternary[atom] = 0
            self.following[atom] = NONE
        self.skeleton.clear(max(n, ends.shape[0]))
        for atom in range(n):
            add_atom(self.skeleton, 0, 0)
        for bond in range(ends.shape[0]):
            open_bond(self.skeleton, ends[bond, 0], 1, PLAIN)
            attach(self.skeleton, 2 * bond + 1, ends[bond, 1])
        self.skeleton.find_rings_and_components()
        for atom in range(n - 1, -1, -1):
            root = self.skeleton.component[atom]
            if root != atom:
                self.following[atom], self.following[root] = self.following[root], atom
        for mark in range(marks.shape[0]):
            for centre in range(centres[marks[mark, KIND]]):
                self.marked[marks[mark, FIRST_SLOT + centre]] = True
            if marks[mark, KIND] == PLANAR and are_bonded(
                self.skeleton, marks[mark, FIRST_SLOT], marks[mark, FIRST_SLOT + 1]
            ):
                self.held[marks[mark, FIRST_SLOT]] += 1
                self.held[marks[mark, FIRST_SLOT + 1]] += 1

    cdef int pair(self, int root, int spare) except -1:
        """Match the nodes of the component that begins at ``root``, and find its open atoms.

        ``graph`` keeps room for ``spare`` more nodes and edges.
        """
        cdef int atom = root, node, index, other
        cdef Py_ssize_t size = spare
        self.open_valences = self.evident_charge = 0
        while atom != NONE:
            self.count_nodes(atom)
            size += self.node_count[atom] * MOST_NODES * (1 + self.skeleton.degree[atom])
            atom = self.following[atom]
        self.graph.clear(size)
        self.matching.reserve()
        if self.atom_of.shape[0] < self.graph.capacity:
            self.atom_of = np.empty(self.graph.capacity, np.intc)
        atom = root
        while atom != NONE:
            if self.node_count[atom]:
                self.first_node[atom] = self.graph.n
                for index in range(self.node_count[atom]):
                    node = self.add_node(atom)
                    for other in range(self.first_node[atom], node if self.expanded[atom] else 0):
                        self.join(node, other)
                self.join_neighbours(atom)
            atom = self.following[atom]
        for node in range(self.graph.n):
            if self.matching.mate[node] == FREE and not self.matching.augment(node, NONE):
                self.open_valences += 1
                for index in range(self.matching.queued):
                    self.is_open[self.atom_of[self.matching.queue[index]]] = True
        return 0

    cdef int pin_charges(self, int root, int spare) except -1:
        """After ``pair``: if a cation has one tertiary N for each open valence, as pyridinium has,
        make those *quaternary*. Each gets a node, so that no charge is spread any more.
        """
        cdef int atom = root
        if not 0 < self.open_valences == self.atoms[root, CHARGE] - self.evident_charge:
            return 0
        nitrogens = []
        while atom != NONE:
            if self.atoms[atom, ELEMENT] == NITROGEN and self.skeleton.degree[atom] == 3:
                if not (self.expanded[atom] or self.held[atom] or self.atoms[atom, HYDROGENS]):
                    nitrogens += [atom] * self.borders_open(atom)
            atom = self.following[atom]
        if len(nitrogens) == self.open_valences:
            for atom in nitrogens:
                self.quaternary[atom] = True
            self.pair(root, spare)
        return 0

    cdef int count_nodes(self, int atom) except -1 nogil:
        """Also adds to ``evident_charge`` what an atom's ligands alone show, as in ammonium."""
        cdef int element = self.atoms[atom, ELEMENT], valence = usual_valence(element)
        cdef int ligands = self.skeleton.degree[atom] + self.atoms[atom, HYDROGENS]
        self.first_node[atom], self.is_open[atom], self.expanded[atom] = NONE, False, False
        if element == NITROGEN:
            self.expanded[atom] = is_five_valent(self, atom)
        elif element > 10 and valence:
            self.expanded[atom] = ligands > valence
        if self.expanded[atom]:
            valence = electrons[element]
        elif element == 0:
            valence = min(self.atoms[atom, VALENCE], ligands + MOST_NODES)
        ligands += self.held[atom] - self.quaternary[atom]
        self.node_count[atom] = max(valence - ligands, 0)
        if ligands > valence > 0 and element:
            if self.expanded[atom] or element == BORON:
                self.evident_charge -= ligands - valence
            else:
                self.evident_charge += ligands - valence
        return 0

    cdef int add_node(self, int atom) except -1 nogil:
        cdef int node = add_atom(self.graph, 0, 0)
        self.atom_of[node], self.matching.mate[node] = atom, FREE
        return node

    cdef int join(self, int node, int other) except -1 nogil:
        """Add an edge, which is matched at once if it can be."""
        cdef int edge = open_bond(self.graph, node, AROMATIC, PLAIN)
        attach(self.graph, 2 * edge + 1, other)
        self.graph.in_ring[edge] = True  # a Matching follows only aromatic ring bonds
        if self.matching.mate[node] == FREE and self.matching.mate[other] == FREE:
            self.matching.mate[node], self.matching.mate[other] = other, node
        return 0

    cdef int join_neighbours(self, int atom) except -1 nogil:
        """Join an atom's nodes to those that its neighbours have so far."""
        cdef int half = self.skeleton.first[atom], other, one, two
        while half != NONE:
            other = self.skeleton.tip[half]
            if self.first_node[other] != NONE and self.may_share(atom, other):
                for one in range(self.node_count[atom]):
                    for two in range(self.node_count[other]):
                        self.join(self.first_node[atom] + one, self.first_node[other] + two)
            half = self.skeleton.after[half]
        return 0

    cdef bint may_share(self, int atom, int other) except -1 nogil:
        """Whether a bond can be double. One from an expanded P or S goes only to a heteroatom."""
        if self.expanded[other]:
            atom, other = other, atom
        if not self.expanded[atom]:
            return True
        return not self.expanded[other] and (
            self.atoms[atom, ELEMENT] == NITROGEN or is_hetero(self.atoms[other, ELEMENT])
        )

    cdef bint borders_open(self, int atom) except -1 nogil:
        """Whether a node of this atom would be joined to an open atom's."""
        cdef int half = self.skeleton.first[atom]
        while half != NONE and not (
            self.is_open[self.skeleton.tip[half]] and self.may_share(atom, self.skeleton.tip[half])
        ):
            half = self.skeleton.after[half]
        return half != NONE

    cdef int count_heteros(self, int atom, bint only_ends) except -1 nogil:
        """Among an atom's neighbours. An *end* has no other, as the O of a carbonyl group."""
        cdef int half = self.skeleton.first[atom], count = 0, other
        while half != NONE:
            other = self.skeleton.tip[half]
            if is_hetero(self.atoms[other, ELEMENT]):
                count += not only_ends or self.skeleton.degree[other] == 1
            half = self.skeleton.after[half]
        return count


cdef bint is_five_valent(Bonding b, int nitrogen) except -1 nogil:
    """Whether an N may be that of an N-oxide, a nitro group, an azide or a diazo group."""
    cdef int degree = b.skeleton.degree[nitrogen], half = b.skeleton.first[nitrogen], other
    if b.atoms[nitrogen, HYDROGENS] or not 2 <= degree <= 3:
        return False
    while half != NONE:
        other = b.skeleton.tip[half]
        if b.skeleton.degree[other] == 1:
            if degree == 3 and b.atoms[other, ELEMENT] == OXYGEN:
                return True
            if degree == 2 and b.atoms[other, ELEMENT] == NITROGEN:
                if not b.atoms[other, HYDROGENS]:
                    return True
        half = b.skeleton.after[half]
    return False
