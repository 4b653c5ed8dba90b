cimport cython

from graphindex.canon._view cimport GraphView
from graphindex.dvicl._refine cimport Colouring
from graphindex.model._columns cimport KIND_COUNT, MAX_SLOTS

cdef enum:
    MAX_ROTATIONS = 24

cpdef enum:  # what the colouring of the bare molecule says about a mark
    FIXED = 0      # every automorphism fixes its centres and its ligands
    MOVABLE = 1    # its ligands differ, but its centres may be moved
    AMBIGUOUS = 2  # two ligands of one centre have one colour


cdef struct Slots:
    int at[MAX_SLOTS]


cdef struct Geometry:
    int centres, length, rotation_count
    Slots mirror
    Slots rotations[MAX_ROTATIONS]


@cython.final
cdef class Geometries:
    cdef Geometry kinds[KIND_COUNT]

    cdef Slots least_rotation(self, int kind, Slots* slots) noexcept nogil


@cython.final
cdef class MarkEncoder:
    cdef Colouring colouring
    cdef Geometries geometries
    cdef int[:, ::1] labels, ends  # of the graph with its auxiliary vertices
    cdef int[::1] state_of         # by mark: the first of its group's two vertices
    cdef int n, m

    cdef int doubt(self, GraphView view, int mark) except -1 nogil
    cdef int encode(self, GraphView view) except -1 nogil
    cdef int add_group(self, GraphView view, int mark) except -1 nogil
    cdef int add_mark(self, int kind, Slots* slots, int state) except -1 nogil
    cdef int add_vertex(self, int role) except -1 nogil
    cdef int add_edge(self, int a, int b) except -1 nogil
    cdef Slots colours_of(self, Slots* slots) except * nogil
