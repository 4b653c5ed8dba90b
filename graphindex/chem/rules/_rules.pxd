cimport cython
from cpython.object cimport PyObject

from graphindex.chem.rules._kekule cimport Matching
from graphindex.chem.rules._structure cimport Structure


@cython.final
cdef class Rules:
    cdef readonly Structure structure
    cdef Matching matching
    cdef bint paired
    cdef int[::1] position, charge  # by atom of the structure

    # The molecules so far, end to end.
    cdef int vertex_count, edge_count, mark_count, capacity
    cdef object arrays
    cdef int[::1] ids
    cdef int[:, ::1] atoms, ends, marks

    cdef int restart(self) except -1
    cdef int reserve(self) except -1 nogil
    cdef int grow(self, Py_ssize_t size) except -1 with gil
    cdef int apply(self) except -1 nogil
    cdef int add_atoms(self) except -1 nogil
    cdef int add_mark(self, int mark) except -1 nogil
    cdef bint centre_counts(self, int atom) except -1 nogil
    cdef int counted_axis(self, int mark) except -2 nogil
    cdef bint are_alike(self, int ligand, int other) except -1 nogil
    cdef tuple take(self)


cdef class Reader:
    cdef Rules rules
    cdef Structure s

    cdef bint append(self, bytes text) except -1
    cdef bint append_freely(self, PyObject* text) except -1 nogil
