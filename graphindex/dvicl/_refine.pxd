cimport cython

from graphindex.dvicl._sorter cimport Sorter


@cython.final
cdef class Colouring:
    cdef int n
    cdef unsigned int[::1] offset  # v's neighbours are neighbours[offset[v]:][:degree[v]]
    cdef int[::1] degree, neighbours

    cdef int cells
    cdef int[::1] elements   # the vertices, cell by cell
    cdef int[::1] position   # elements[position[v]] == v
    cdef int[::1] colour     # v's cell is elements[colour[v]:][:cell_size[colour[v]]]
    cdef int[::1] cell_size

    cdef int[::1] weight     # -1 for a vertex alone in its cell; else 0 unless it is in `touched`
    cdef int[::1] touched
    cdef Py_ssize_t touched_count  # no int, so that the compiler knows no array can overwrite it
    cdef int[::1] hits       # by colour: how many of the cell's vertices are touched
    cdef int[::1] hit_cells
    cdef int[::1] splitters  # a stack of the colours c with waiting[c]
    cdef int[::1] waiting
    cdef Py_ssize_t splitter_count
    cdef Sorter sorter

    cdef int reserve(self, Py_ssize_t n, Py_ssize_t m) except -1 nogil
    cdef int load(self, int n, const int[:, ::1] ends, int first, int m) except -1 nogil
    cdef bint is_simple(self) except -1 nogil
    cdef int split(self) except -1 nogil
    cdef int refine(self) except -1 nogil
    cdef int propagate(self) except -1 nogil


cdef inline int weigh(Colouring colouring, int vertex, int amount) except -1 nogil:
    """Add to a vertex's weight, for the next ``split``."""
    cdef int before = colouring.weight[vertex]
    if amount:
        # Without a branch on ``before``, which no processor can predict.
        colouring.weight[vertex] = before + amount * (before >= 0)
        colouring.touched[colouring.touched_count] = vertex
        colouring.touched_count += before == 0
    return 0


cdef inline bint is_alone(Colouring colouring, int vertex) except -1 nogil:
    return colouring.weight[vertex] < 0
