cimport cython
from libc.stdint cimport uint64_t

from graphindex.model._bytes cimport Writer
from graphindex.canon._marks cimport Geometries
from graphindex.canon._view cimport GraphView
from graphindex.dvicl._sorter cimport Sorter


@cython.final
cdef class CertificateWriter:
    cdef Writer out
    cdef Geometries geometries
    cdef Sorter sorter
    cdef int[::1] minor_end, major_end       # where each vertex's bucket ends
    cdef int[::1] majors, minors             # edges by minor end; then by major and minor
    cdef int[::1] codes_by_minor, codes      # their labels, likewise
    cdef uint64_t[::1] matrix

    cdef int write(
        self, GraphView view, const int[::1] new_to_old, const int[::1] old_to_new
    ) except -1 nogil
    cdef int put_labels(self, GraphView view, const int[::1] new_to_old) except -1 nogil
    cdef bint fill_matrix(self, GraphView view, const int[::1] old_to_new) except -1 nogil
    cdef int put_matrix(self, GraphView view) except -1 nogil
    cdef int sort_edges(self, GraphView view, const int[::1] old_to_new) except -1 nogil
    cdef int put_edges(self, GraphView view) except -1 nogil
    cdef int put_marks(self, GraphView view, const int[::1] old_to_new) except -1 nogil
