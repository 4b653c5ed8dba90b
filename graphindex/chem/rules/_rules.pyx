"""The rules of identity: from a molecule as written to the rows of its Graph.

Every reader calls this module last.

Invariant: two spellings of one molecule give rows that differ only in their numbering and in silent
marks, which need canonization to find.
"""

cimport cython

import numpy as np

from graphindex.chem.rules._double_bonds cimport mark_double_bonds, onward
from graphindex.chem.rules._structure cimport IN_GROUP, NONE
from graphindex.model._columns cimport (
    ATOM_WIDTH, AXIAL, CHARGE, ELEMENT, FIRST_SLOT, GROUP, HYDROGEN, HYDROGENS, ISOTOPE, KIND,
    LONE_PAIR, MARK_WIDTH, MOBILE_HYDROGENS, PLANAR, TETRAHEDRAL, VALENCE,
)

cdef extern from "Python.h" nogil:
    PyObject* item_of "PyTuple_GET_ITEM"(PyObject* items, Py_ssize_t index)

cdef object ndarray = np.ndarray, INT = np.dtype(np.intc)

cdef enum:
    FLEXIBLE_RING = 8  # the fewest atoms in a ring that can hold a trans double bond


@cython.final
cdef class Rules:
    """One thread's workspace. A reader fills ``structure``, and ``apply`` appends its rows."""

    def __init__(self):
        self.structure = Structure()
        self.matching = Matching(self.structure)
        self.position = self.charge = np.empty(0, np.intc)
        self.arrays = [np.empty((0, width), np.intc) for width in (1, 2, ATOM_WIDTH, MARK_WIDTH)]

    def finish(self):
        """The ids, ends, atoms and marks of the molecule in ``structure``."""
        self.restart()
        self.reserve()
        self.apply()
        return self.take()

    cdef int restart(self) except -1:
        self.vertex_count = self.edge_count = self.mark_count = 0
        return 0

    cdef int reserve(self) except -1 nogil:
        """Make room for whatever fits in ``structure``."""
        cdef Py_ssize_t size = self.structure.capacity
        self.matching.reserve()
        if self.position.shape[0] < size:
            with gil:
                self.position, self.charge = np.empty((2, size), np.intc)
        size += max(self.vertex_count, self.edge_count, self.mark_count)
        return self.grow(2 * size) if self.capacity < size else 0

    cdef int grow(self, Py_ssize_t size) except -1 with gil:
        grown = [np.empty((size, old.shape[1]), np.intc) for old in self.arrays]
        used = self.vertex_count, self.edge_count, self.vertex_count, self.mark_count
        for new, old, count in zip(grown, self.arrays, used):
            new[:count] = old[:count]
        self.capacity = size
        self.arrays = grown
        self.ids = grown[0].reshape(-1)
        self.ends, self.atoms, self.marks = grown[1:]
        return 0

    cdef tuple take(self):
        if not self.capacity:
            self.grow(1)
        return (
            copied(&self.ids[0], (self.vertex_count,)),
            copied(&self.ends[0, 0], (self.edge_count, 2)),
            copied(&self.atoms[0, 0], (self.vertex_count, ATOM_WIDTH)),
            copied(&self.marks[0, 0], (self.mark_count, MARK_WIDTH)),
        )

    cdef int apply(self) except -1 nogil:
        """Append the rows of ``structure``, which has its rings found and is in a Kekule form."""
        cdef int first = self.vertex_count, added = self.add_atoms(), bond, tail, head, mark
        for bond in range(self.structure.m):
            tail = self.position[self.structure.tip[2 * bond + 1]]
            head = self.position[self.structure.tip[2 * bond]]
            if tail == HYDROGEN or head == HYDROGEN:
                self.atoms[first + max(tail, head), HYDROGENS] += 1
            else:
                self.ends[self.edge_count, 0], self.ends[self.edge_count, 1] = tail, head
                self.edge_count += 1
        mark_double_bonds(self.structure)
        self.paired = False
        for mark in range(self.structure.mark_count):
            self.add_mark(mark)
        self.vertex_count += added
        return 0

    cdef int add_atoms(self) except -1 nogil:
        """Write a row for each atom that stays, and its ``position``; HYDROGEN for the others."""
        cdef int atom, other, column, row = self.vertex_count
        for atom in range(self.structure.n):
            self.charge[atom] = 0
            self.charge[self.structure.component[atom]] += self.structure.atoms[atom, CHARGE]
        for atom in range(self.structure.n):
            if is_plain_hydrogen(self.structure, atom):
                other = self.structure.tip[self.structure.first[atom]]
                if other < atom or not is_plain_hydrogen(self.structure, other):
                    self.position[atom] = HYDROGEN
                    continue
            self.position[atom] = row - self.vertex_count
            self.ids[row] = atom
            for column in range(CHARGE):
                self.atoms[row, column] = self.structure.atoms[atom, column]
            self.atoms[row, CHARGE] = self.charge[self.structure.component[atom]]
            self.atoms[row, VALENCE] = self.atoms[row, MOBILE_HYDROGENS] = 0
            if self.atoms[row, ELEMENT] == 0:
                self.atoms[row, VALENCE] = valence(self.structure, atom)
            row += 1
        return row - self.vertex_count

    cdef int add_mark(self, int mark) except -1 nogil:
        """Append a mark if it counts. Its centres' hydrogens take their first empty sites."""
        cdef int kind = self.structure.marks[mark, KIND], row = self.mark_count
        cdef int centre = self.structure.marks[mark, FIRST_SLOT], half = NONE
        cdef int start = FIRST_SLOT + 1, slot, ligand, other
        cdef int hydrogens = self.structure.atoms[centre, HYDROGENS]
        cdef int group = 0 if kind == PLANAR else self.structure.atoms[centre, IN_GROUP]
        cdef int[MARK_WIDTH] ligands
        if kind == PLANAR or kind == AXIAL:
            start += 1
            half = self.counted_axis(mark)
            if half == NONE:
                return 0
        elif kind == TETRAHEDRAL and not self.centre_counts(centre):
            return 0
        while kind == AXIAL and half != NONE and not group:
            group = self.structure.atoms[self.structure.tip[half], IN_GROUP]
            half = onward(self.structure, half)
        for slot in range(FIRST_SLOT, MARK_WIDTH):
            ligand = ligands[slot] = self.structure.marks[mark, slot]
            if slot == FIRST_SLOT + 4 and start == FIRST_SLOT + 2:
                start, hydrogens = slot, self.structure.atoms[ligands[FIRST_SLOT + 1], HYDROGENS]
            if ligand == LONE_PAIR and hydrogens:
                ligand = ligands[slot] = HYDROGEN
                hydrogens -= 1
            self.marks[row, slot] = self.position[ligand] if ligand >= 0 else ligand
            # A two-way mark with two identical ligands is silent, without canonization.
            if kind <= AXIAL and slot < FIRST_SLOT + (5 if kind == TETRAHEDRAL else 6):
                for other in range(start, slot):
                    if self.are_alike(ligand, ligands[other]):
                        return 0
        self.marks[row, KIND], self.marks[row, GROUP] = kind, group
        self.mark_count += 1
        return 0

    cdef bint are_alike(self, int ligand, int other) except -1 nogil:
        """Whether two ligands are both hydrogens, both empty, or equal terminal atoms."""
        cdef int one = self.position[ligand] if ligand >= 0 else ligand, column
        cdef int two = self.position[other] if other >= 0 else other, first = self.vertex_count
        if one < 0 or two < 0:
            return one == two
        for column in range(ATOM_WIDTH):
            if self.atoms[first + one, column] != self.atoms[first + two, column]:
                return False
        return is_terminal(self, ligand, one) and is_terminal(self, other, two)

    cdef bint centre_counts(self, int atom) except -1 nogil:
        cdef int ligands = self.structure.degree[atom] + self.structure.atoms[atom, HYDROGENS]
        cdef int element = self.structure.atoms[atom, ELEMENT], ring_bonds = 0
        cdef int half = self.structure.first[atom]
        if ligands != 3:
            return ligands == 4
        if element != 7:
            return element in (15, 16, 33, 34, 51, 52)  # P, S, As, Se, Sb, Te
        while half != NONE:
            if self.structure.in_ring_under(half >> 1, 4):
                return True
            ring_bonds += self.structure.in_ring[half >> 1]
            half = self.structure.after[half]
        return ring_bonds == 3

    cdef int counted_axis(self, int mark) except -2 nogil:
        """The half-bond from a mark's first end towards its second; NONE if it does not count."""
        cdef int end, atom, half
        for end in range(1, -1, -1):
            atom = self.structure.marks[mark, FIRST_SLOT + end]
            if self.structure.degree[atom] + self.structure.atoms[atom, HYDROGENS] > 3:
                return NONE
        half = self.structure.first[atom]
        while half != NONE and self.structure.tip[half] in (
            self.structure.marks[mark, FIRST_SLOT + 2], self.structure.marks[mark, FIRST_SLOT + 3]
        ):
            half = self.structure.after[half]
        if half == NONE or self.structure.in_ring_under(half >> 1, FLEXIBLE_RING):
            return NONE
        if self.structure.marks[mark, KIND] == PLANAR and self.structure.in_ring[half >> 1]:
            if not self.paired:
                self.matching.pair_double_bonds()
                self.paired = True
            if self.matching.can_be_single(half >> 1):
                return NONE
        return half


cdef class Reader:
    """What the compiled readers of each notation share."""

    def __init__(self, Rules rules):
        self.rules, self.s = rules, rules.structure

    def pack(self, list texts):
        """Which texts were read; the vertex, edge and mark starts; and the four arrays."""
        cdef Py_ssize_t index
        present_array = np.zeros(len(texts), np.uint8)
        starts_array = np.zeros((3, len(texts) + 1), np.intc)
        cdef unsigned char[::1] present = present_array
        cdef int[:, ::1] starts = starts_array
        cdef tuple held = tuple(texts)  # which no other thread can change
        for text in held:
            if not isinstance(text, bytes):
                raise TypeError("a text must be bytes")
        self.rules.restart()
        with nogil:
            for index in range(present.shape[0]):
                present[index] = self.append_freely(item_of(<PyObject*>held, index))
                starts[0, index + 1] = self.rules.vertex_count
                starts[1, index + 1] = self.rules.edge_count
                starts[2, index + 1] = self.rules.mark_count
        return present_array, starts_array, self.rules.take()

    cdef bint append(self, bytes text) except -1:
        """Append the rows of one molecule to the rules', or return False and leave it to RDKit."""
        raise NotImplementedError

    cdef bint append_freely(self, PyObject* text) except -1 nogil:
        """``append``, called without the GIL. A reader that needs none overrides this instead."""
        with gil:
            return self.append(<bytes>text)


cdef object copied(const int* first, tuple shape):
    """A read-only array. One over bytes is the quickest to make."""
    cdef Py_ssize_t length = sizeof(int)
    for extent in shape:
        length *= <Py_ssize_t>extent
    return ndarray(shape, INT, (<const char*>first)[:length])


cdef inline bint is_terminal(Rules rules, int atom, int position) except -1 nogil:
    cdef int folded = rules.atoms[rules.vertex_count + position, HYDROGENS]
    return rules.structure.degree[atom] + rules.structure.atoms[atom, HYDROGENS] - folded == 1


cdef inline bint is_plain_hydrogen(Structure s, int atom) except -1 nogil:
    return (
        s.atoms[atom, ELEMENT] == 1
        and s.degree[atom] == 1
        and not s.atoms[atom, ISOTOPE]
        and not s.atoms[atom, HYDROGENS]
    )


cdef int valence(Structure s, int atom) except -1 nogil:
    cdef int total = s.atoms[atom, HYDROGENS], half = s.first[atom]
    while half != NONE:
        total += max(s.order[half >> 1], 1)
        half = s.after[half]
    return total
