cimport cython
from libc.stdint cimport int64_t, uint64_t

from graphindex.dvicl._divide cimport Divider
from graphindex.dvicl._refine cimport Colouring


@cython.final
cdef class Kernel:
    cdef Colouring colouring
    cdef Divider tree
    cdef object solve_leaf
    cdef int real_count        # vertices from here on are auxiliary
    cdef int[::1] new_to_old, old_to_new  # the labeling, of the real vertices

    # By node:
    cdef int[::1] rank         # within its level; equal exactly for equal canonical forms
    cdef int[::1] children     # children[first_child:][:child_count], by rising rank
    cdef int[::1] real_size
    cdef int64_t[::1] form_start  # a leaf's canonical form is forms[form_start[node]:]
    cdef int[::1] forms
    cdef int[::1] level, spare, cursor, local
    cdef uint64_t[::1] row     # of a leaf's adjacency matrix; all 0 between uses

    cdef int run(self, int real_count) except -1 nogil
    cdef int reserve(self, Py_ssize_t n) except -1 nogil
    cdef int combine_cl(self) except -1 nogil
    cdef int solve(self, int node, Py_ssize_t room) except -1 with gil
    cdef Py_ssize_t write_form(self, int node) except -1 nogil
    cdef Py_ssize_t write_dense_row(self, int v, Py_ssize_t at) except -1 nogil
    cdef Py_ssize_t write_sparse_row(self, int v, Py_ssize_t at) except -1 nogil
    cdef bytes form_of(self, int node)
    cdef int combine_st(self) except -1 nogil
    cdef int sort_level(self, int first, int last) except -1 nogil
    cdef int compare(self, int a, int b) except? -1 nogil
    cdef int number(self) except -1 nogil


cdef inline int width(Kernel kernel, int stand_in) except -1 nogil:
    """How many real vertices a stand-in stands for."""
    return kernel.tree.class_size[stand_in] if stand_in < kernel.real_count else 0
