cimport cython

cdef enum:  # an atom's columns, after ELEMENT, ISOTOPE, HYDROGENS and its own CHARGE
    IN_GROUP = 4
    IS_AROMATIC = 5
    UNPAIRED = 6  # electrons that take the place of IMPLICIT hydrogens
    COLUMNS = 7

cdef enum:
    NONE = -1
    IMPLICIT = -1  # a hydrogen count that the valence rules have yet to compute
    AROMATIC = 5   # as an order; 1 to 4 are themselves

cpdef enum:
    DATIVE = 0  # as an order; also any other bond that adds no valence

cpdef enum:  # a bond's style
    PLAIN
    UP        # a slash: the head is above the tail
    DOWN
    WEDGE     # the head is nearer the viewer than the tail
    HASH
    UNSTATED  # a wavy single bond; a double bond with no geometry from slashes or coordinates
    DRAWN     # a double bond whose configuration is in the coordinates


@cython.final
cdef class Structure:
    cdef int n, m, mark_count, capacity
    cdef bint flat
    cdef int[:, ::1] atoms, marks
    cdef double[:, ::1] places
    cdef int[::1] first, last, degree, component  # by atom
    cdef int[::1] tip, after                      # by half-bond
    cdef int[::1] order, style, in_ring           # by bond
    cdef int[::1] depth, low, entry, cursor       # scratch, by atom

    cdef int clear(self, Py_ssize_t size) except -1 nogil
    cdef int grow(self, Py_ssize_t size) except -1 with gil
    cdef int find_rings_and_components(self) except -1 nogil
    cdef bint in_ring_under(self, int bond, int size) except -1 nogil


cdef inline int add_atom(Structure s, int element, int hydrogens) except -1 nogil:
    cdef int atom = s.n, column
    for column in range(COLUMNS):
        s.atoms[atom, column] = 0
    s.atoms[atom, 0] = element
    s.atoms[atom, 2] = hydrogens
    s.first[atom] = NONE
    s.degree[atom] = 0
    s.n += 1
    return atom


cdef inline int attach(Structure s, int half, int atom) except -1 nogil:
    """Make ``half`` the last half-bond that leaves ``atom``."""
    s.tip[half ^ 1] = atom
    s.after[half] = NONE
    if s.first[atom] == NONE:
        s.first[atom] = half
    else:
        s.after[s.last[atom]] = half
    s.last[atom] = half
    s.degree[atom] += 1
    return 0


cdef inline int open_bond(Structure s, int tail, int order, int style) except -1 nogil:
    """A bond that waits for ``attach(s, 2 * bond + 1, head)``."""
    cdef int bond = s.m
    s.order[bond] = order
    s.style[bond] = style
    s.tip[2 * bond] = NONE
    attach(s, 2 * bond, tail)
    s.m += 1
    return bond


cdef inline bint are_bonded(Structure s, int atom, int other) except -1 nogil:
    cdef int half = s.first[atom]
    while half != NONE and s.tip[half] != other:
        half = s.after[half]
    return half != NONE


cdef inline int slash(Structure s, int half) except -2 nogil:
    """1 if a slash puts the tip of ``half`` above the atom that it leaves, -1 if below, else 0."""
    cdef int side = (s.style[half >> 1] == UP) - (s.style[half >> 1] == DOWN)
    return -side if half & 1 else side
