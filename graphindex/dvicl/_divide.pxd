cimport cython

from graphindex.dvicl._refine cimport Colouring


cdef struct Node:
    int start, size   # its vertices are order[start:][:size]
    int singles       # the first so many are singleton children, by rising colour
    int parent, depth
    int first_child, child_count  # its other children, which are nodes


@cython.final
cdef class Divider:
    cdef Colouring colouring
    cdef int[::1] class_size  # of a stand-in; 0 for the other members of its class
    cdef int[::1] next_twin   # the next member of the vertex's class, or -1
    cdef int[::1] order       # the stand-ins
    cdef Node[::1] nodes      # a node's children are a range, somewhere after it
    cdef int node_count

    cdef int[::1] part        # GONE, UNSEEN or the vertex's component within the node
    cdef int[::1] part_size
    cdef int[::1] local_size  # by colour: the size of the cell within the node
    cdef int[::1] tally       # by colour; 0 between uses
    cdef int[::1] undivided   # a stack of nodes
    cdef int[::1] scratch

    cdef int reserve(self, Py_ssize_t n) except -1 nogil
    cdef int collapse_twins(self) except -1 nogil
    cdef int find_twins(self, int start, int size) except -1 nogil
    cdef int absorb_twins(self, int first, int last) except -1 nogil
    cdef int divide(self) except -1 nogil
    cdef int divide_i(self, int start, int end) except -1 nogil
    cdef bint divide_s(self, int start, int end) except -1 nogil
    cdef int find_components(self, int start, int end) except -1 nogil
    cdef int add_children(self, int node, int components) except -1 nogil


cdef inline bint is_leaf(Node* node) noexcept nogil:
    return node.singles == 0 and node.child_count == 0
