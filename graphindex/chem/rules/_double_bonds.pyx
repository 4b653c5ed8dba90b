"""The marks that slashes or coordinates put on double bonds, allenes and cumulenes.

A *chain* is a longest run of double bonds whose inner atoms have no other ligand. Its ends lie in
one plane if it has an odd number of bonds, and at a right angle if an even number. ``_rules``
decides whether a mark counts.
"""

from graphindex.chem.rules._structure cimport DRAWN, HASH, NONE, PLAIN, UNSTATED, WEDGE, slash
from graphindex.chem.rules._vectors cimport Vector, between, dot, minus, unit, volume
from graphindex.model._columns cimport (
    AXIAL, ELEMENT, FIRST_SLOT, GROUP, HYDROGENS, ISOTOPE, KIND, LONE_PAIR, PLANAR, UNUSED
)

cdef double IN_LINE = 0.035  # the sine of two degrees: a ligand nearer the axis is on neither side

cdef struct End:
    int atom
    int[2] halves  # to its other neighbours, or NONE


cdef int mark_double_bonds(Structure s) except -1 nogil:
    cdef int start, half, length, styles = PLAIN
    cdef bint stated
    cdef End a, b
    for start in range(s.m):
        styles |= s.style[start]
    for start in range(0 if styles == PLAIN else 2 * s.m):
        if s.order[start >> 1] != 2 or not find_end(s, start, &a) or onward(s, start ^ 1) != NONE:
            continue
        half, length, stated = start, 1, s.style[start >> 1] != UNSTATED
        while onward(s, half) != NONE:
            half = onward(s, half)
            length += 1
            stated &= s.style[half >> 1] != UNSTATED
        if not stated or a.atom >= s.tip[half] or not find_end(s, half ^ 1, &b):
            continue
        if s.style[start >> 1] == DRAWN:
            add_mark(s, PLANAR if length & 1 else AXIAL, &a, &b, drawn_sense(s, &a, &b, length))
        elif length & 1:
            add_mark(s, PLANAR, &a, &b, slashed_side(s, &a) * slashed_side(s, &b))
    return 0


cdef int onward(Structure s, int half) except -2 nogil:
    """The half-bond by which a chain goes on past the tip of ``half``, or NONE."""
    cdef int atom = s.tip[half], other = s.first[atom]
    if s.degree[atom] != 2 or s.atoms[atom, HYDROGENS]:
        return NONE
    if other == half ^ 1:
        other = s.after[other]
    return other if s.order[other >> 1] == 2 else NONE


cdef inline bint find_end(Structure s, int axis, End* end) except -1 nogil:
    """Describe the atom that ``axis`` leaves. False if it can state no configuration."""
    cdef int atom = s.tip[axis ^ 1], half = s.first[atom], count = 0
    if not 2 <= s.degree[atom] <= 3:
        return False
    end.atom, end.halves[1] = atom, NONE
    while half != NONE:
        if half != axis:
            if s.style[half >> 1] == UNSTATED and s.order[half >> 1] == 1:
                # A wavy bond refers to its tail, unless that atom can have no configuration.
                if not half & 1 or is_never_stereogenic(s, s.tip[half]):
                    return False
            end.halves[count] = half
            count += 1
        half = s.after[half]
    return True


cdef bint is_never_stereogenic(Structure s, int atom) except -1 nogil:
    cdef int half = s.first[atom], branches = 0
    while half != NONE and s.order[half >> 1] != 2:
        branches += s.atoms[s.tip[half], ELEMENT] != 1 or s.atoms[s.tip[half], ISOTOPE] != 0
        half = s.after[half]
    return half == NONE and branches < 3


cdef inline int slashed_side(Structure s, End* end) except -2 nogil:
    """1 if the first ligand is above the end, -1 if below, else 0. The first slash decides."""
    cdef int side = slash(s, end.halves[0])
    return side if side or end.halves[1] == NONE else -slash(s, end.halves[1])


cdef int drawn_sense(Structure s, End* a, End* b, int length) except -2 nogil:
    """1 if the ligands in their order are cis, or anticlockwise; -1 if not; 0 if unclear."""
    cdef Vector axis = unit(between(s, a.atom, b.atom))
    cdef bint twisted = not length & 1
    cdef Vector u = drawn_side(s, a, axis, twisted), v = drawn_side(s, b, axis, twisted)
    cdef double sense = dot(u, v)
    if twisted:
        if min(ligands(s, a), ligands(s, b)) < 2:
            return 0  # a carbodiimide racemizes quickly
        sense = volume(axis, u, v)
    return (sense > IN_LINE) - (sense < -IN_LINE)


cdef inline int ligands(Structure s, End* end) except -1 nogil:
    return s.degree[end.atom] - 1 + s.atoms[end.atom, HYDROGENS]


cdef Vector drawn_side(Structure s, End* end, Vector axis, bint use_wedges) noexcept nogil:
    """The direction, across the axis, from the second ligand to the first; zero if unclear."""
    cdef Vector[2] across
    cdef Vector bond
    cdef int index, half
    for index in range(2):
        half = end.halves[index]
        across[index] = Vector(0, 0, 0)
        if half == NONE:
            continue
        bond = unit(between(s, end.atom, s.tip[half]))
        if use_wedges and s.flat and not half & 1 and s.style[half >> 1] in (WEDGE, HASH):
            bond.z = 1 if s.style[half >> 1] == WEDGE else -1
        bond = minus(bond, axis, dot(bond, axis))
        if dot(bond, bond) > IN_LINE * IN_LINE:
            across[index] = unit(bond)
    if dot(across[0], across[1]) > 1 - IN_LINE:
        return Vector(0, 0, 0)
    return unit(minus(across[0], across[1], 1))


cdef inline int add_mark(Structure s, int kind, End* a, End* b, int sense) except -1 nogil:
    cdef int row = s.mark_count, index, half
    if not sense:
        return 0
    s.mark_count += 1
    s.marks[row, KIND], s.marks[row, GROUP] = kind, 0
    s.marks[row, FIRST_SLOT], s.marks[row, FIRST_SLOT + 1] = a.atom, b.atom
    for index in range(4):
        half = a.halves[index ^ (sense < 0)] if index < 2 else b.halves[index - 2]
        s.marks[row, FIRST_SLOT + 2 + index] = LONE_PAIR if half == NONE else s.tip[half]
    s.marks[row, FIRST_SLOT + 6] = UNUSED
    return 0
