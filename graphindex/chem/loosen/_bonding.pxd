cimport cython

from graphindex.chem.rules._kekule cimport Matching
from graphindex.chem.rules._structure cimport Structure

cdef enum:
    BORON = 5
    CARBON = 6
    NITROGEN = 7
    OXYGEN = 8


@cython.final
cdef class Bonding:
    cdef Structure skeleton, graph
    cdef Matching matching
    cdef int[:, ::1] atoms
    cdef int[::1] following                    # by atom: the next of its component, or NONE
    cdef int[::1] held, first_node, node_count  # by atom
    cdef int[::1] expanded, is_open            # by atom
    cdef int[::1] marked, quaternary           # by atom
    cdef int[::1] atom_of                      # by node; NONE for one that is no atom's
    cdef int open_valences, evident_charge

    cdef int pair(self, int root, int spare) except -1
    cdef int pin_charges(self, int root, int spare) except -1
    cdef int count_nodes(self, int atom) except -1 nogil
    cdef int add_node(self, int atom) except -1 nogil
    cdef int join(self, int node, int other) except -1 nogil
    cdef int join_neighbours(self, int atom) except -1 nogil
    cdef bint may_share(self, int atom, int other) except -1 nogil
    cdef bint borders_open(self, int atom) except -1 nogil
    cdef int count_heteros(self, int atom, bint only_ends) except -1 nogil


cdef inline bint is_hetero(int element) noexcept nogil:
    """N, O, S, Se or Te."""
    return element in (NITROGEN, OXYGEN, 16, 34, 52)


cdef int usual_valence(int element) noexcept nogil
cdef bint is_metal(int element) noexcept nogil
cdef bint is_fused(Structure s, int atom) except -1 nogil
