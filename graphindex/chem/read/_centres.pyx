"""The tetrahedral marks of a molfile, where its wedges or its conformer are unambiguous.

Invariant: a mark made here is the one that RDKit would make. Cramped drawings, clashing wedges and
distorted centres are left to it.
"""

from graphindex.chem.rules._structure cimport HASH, NONE, UNSTATED, WEDGE
from graphindex.chem.rules._vectors cimport Vector, between, dot, minus, unit, volume
from graphindex.model._columns cimport (
    ELEMENT, FIRST_SLOT, GROUP, HYDROGENS, ISOTOPE, KIND, LONE_PAIR, TETRAHEDRAL, UNUSED
)

cdef double NARROW = 0.97  # the cosine of 14 degrees
cdef double FLAT = 0.29    # cubic angstroms, just under what ``rdkit_stereo`` takes for flat


cdef list mark_clear_centres(Structure s, bint says_3d, bint has_parity):
    """Returns the centres that are still to be read; None if the molecule needs more than that."""
    cdef int atom, half, ring_bonds, hydrogens, ligands, sense
    cdef bint wedged, wavy, placed = s.n == 1, solid = says_3d or not s.flat
    unclear = []
    for atom in range(s.n):
        half, hydrogens = s.first[atom], s.atoms[atom, HYDROGENS]
        ligands, ring_bonds, wedged, wavy = s.degree[atom] + hydrogens, 0, False, False
        placed |= s.places[atom, 0] != 0 or s.places[atom, 1] != 0
        while half != NONE:
            ring_bonds += s.in_ring[half >> 1]
            hydrogens += s.atoms[s.tip[half], ELEMENT] == 1 and not s.atoms[s.tip[half], ISOTOPE]
            if not half & 1 and s.order[half >> 1] == 1:
                wedged |= s.style[half >> 1] in (WEDGE, HASH)
                wavy |= s.style[half >> 1] == UNSTATED
            half = s.after[half]
        if ligands < 4:
            # Perhaps an allene, an atropisomer or a centre with a lone pair.
            if wedged or solid and ligands == 3 and may_be_pyramid(s, atom, ring_bonds):
                return None
        elif not wavy and (wedged or solid and (hydrogens < 2 or s.atoms[atom, ELEMENT] > 10)):
            sense = clear_sense(s, atom) if ligands == 4 and solid != s.flat else 0
            if sense:
                add_mark(s, atom, sense)
            else:
                unclear.append(atom)
    # Without coordinates, the parities state the centres.
    return unclear if placed or not (has_parity or solid or unclear) else None


cdef bint may_be_pyramid(Structure s, int atom, int ring_bonds) except -1 nogil:
    cdef int half = s.first[atom], index
    cdef Vector[3] bonds
    if s.atoms[atom, ELEMENT] != 7 or ring_bonds != 3:
        return s.atoms[atom, ELEMENT] > 10
    for index in range(3):
        bonds[index] = between(s, atom, s.tip[half])
        half = s.after[half]
    return s.flat or abs(volume(bonds[0], bonds[1], bonds[2])) > FLAT


cdef int clear_sense(Structure s, int atom) except -2 nogil:
    """1 if the ligands run anticlockwise in the order of their bonds, -1 if not, 0 if unclear."""
    cdef Vector[4] tips
    cdef int[4] lifts
    cdef int count = s.degree[atom], half = s.first[atom], index, other, sense = 0, vote
    if count < 3 or s.atoms[atom, ELEMENT] not in (6, 7, 14, 15, 16):
        return 0
    tips[3] = Vector(0, 0, 0)  # a hydrogen that is not drawn is placed at the centre
    for index in range(count):
        tips[index] = between(s, atom, s.tip[half])
        if dot(tips[index], tips[index]) < 0.25 or (s.flat and s.order[half >> 1] != 1):
            return 0
        tips[index] = unit(tips[index])
        lifts[index] = (s.style[half >> 1] == WEDGE) - (s.style[half >> 1] == HASH)
        if half & 1:
            lifts[index] = 0
        for other in range(index):
            if dot(tips[index], tips[other]) > (NARROW if s.flat else 0.6):
                return 0
            if not s.flat and dot(tips[index], tips[other]) < -0.8:
                return 0
        half = s.after[half]
    if not s.flat:
        sense = turn(tips, 0.3)
        tips[3] = Vector(0, 0, 0)
        return sense if sense == turn(tips, 0.3) else 0
    if not surrounds_centre(tips, count):
        return 0
    for index in range(count):
        if lifts[index]:
            tips[index].z = lifts[index]
            vote = turn(tips, 0.2)
            tips[index].z = 0
            if not vote or vote == -sense:
                return 0
            sense = vote
    return sense


cdef inline int turn(Vector* tips, double least) noexcept nogil:
    cdef double size = volume(
        minus(tips[0], tips[3], 1), minus(tips[1], tips[3], 1), minus(tips[2], tips[3], 1)
    )
    return (size > least) - (size < -least)


cdef bint surrounds_centre(Vector* tips, int count) noexcept nogil:
    """Whether each bond of a drawing has another clearly within the half turn to its left."""
    cdef int index, other
    for index in range(count):
        for other in range(count):
            if volume(Vector(0, 0, 1), tips[index], tips[other]) > 0.2:
                break
        else:
            return False
    return True


cdef int add_mark(Structure s, int atom, int sense) except -1 nogil:
    cdef int row = s.mark_count, half = s.first[atom], index
    s.mark_count += 1
    s.marks[row, KIND], s.marks[row, GROUP], s.marks[row, FIRST_SLOT] = TETRAHEDRAL, 0, atom
    s.marks[row, FIRST_SLOT + 4] = LONE_PAIR
    s.marks[row, FIRST_SLOT + 5] = s.marks[row, FIRST_SLOT + 6] = UNUSED
    for index in range(s.degree[atom]):
        s.marks[row, FIRST_SLOT + 1 + (index ^ (sense < 0 and index < 2))] = s.tip[half]
        half = s.after[half]
    return 0
