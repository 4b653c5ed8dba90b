cimport cython


@cython.final
cdef class GraphView:
    cdef int tag  # of the kind
    cdef bint directed, molecule, labelled, edge_labelled
    cdef const int[:, ::1] ends, atoms, marks
    cdef const int[::1] vertex_codes, edge_codes
    cdef int n, m, mark_count                    # of the graph in view
    cdef int first_vertex, first_edge, first_mark

    cdef const int[::1] vertex_starts, edge_starts, mark_starts, ids
    cdef int select(self, int index) except -1 nogil
