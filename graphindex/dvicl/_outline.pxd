cimport cython

from graphindex.model._bytes cimport Writer
from graphindex.dvicl._combine cimport Kernel


@cython.final
cdef class OutlineWriter:
    cdef Kernel kernel
    cdef Writer out
    cdef dict shapes     # (form, widths) of each distinct leaf -> its index
    cdef int unwritten   # unequal singletons that the next item will have to follow
    cdef int[::1] open_nodes, next_child
    cdef int depth

    cdef tuple write(self)
    cdef int put_item(self, int kind, int count) except -1
    cdef int put_singletons(self, int count) except -1
    cdef int put_node(self, int node, int count) except -1
    cdef int put_singles(self, int node) except -1
    cdef int only_real_child(self, int node) except -2
