cimport cython

from graphindex.chem.rules._structure cimport Structure

cdef enum:  # in place of a mate
    FREE = -1
    LEFT_OUT = -2


@cython.final
cdef class Matching:
    cdef Structure structure
    cdef int capacity, reached, queued
    cdef int limit  # ``augment`` gives up once it has reached so many atoms
    cdef long long clock
    cdef int[::1] mate, parent, base, outer, tree, queue
    cdef long long[::1] stamp

    cdef int reserve(self) except -1 nogil
    cdef bint kekulize(self) except -1 nogil
    cdef int pair_double_bonds(self) except -1 nogil
    cdef bint can_be_single(self, int bond) except -1 nogil
    cdef bint augment(self, int root, int banned) except -1 nogil
    cdef int reach(self, int atom, bint is_outer) except -1 nogil
    cdef int base_of(self, int atom) except -1 nogil
    cdef int contract(self, int atom, int other) except -1 nogil
    cdef int absorb_path(self, int atom, int stem, int child) except -1 nogil
