"""Hydrogen counts and Kekule forms for the compiled readers.

Invariant: if ``resolve_valences`` returns True, RDKit would accept the molecule and count the same
hydrogens. It returns False for all that is invalid or unusual, and RDKit then decides.
"""

from graphindex.chem.rules._kekule cimport FREE, LEFT_OUT
from graphindex.chem.rules._structure cimport AROMATIC, IMPLICIT, IS_AROMATIC, NONE, UNPAIRED
from graphindex.model._columns cimport CHARGE, ELEMENT, HYDROGENS

from graphindex.chem.rules.elements import NONMETALS, SYMBOLS, UNBOUNDED, VALENCES

cdef enum:
    ELEMENT_COUNT = 104
    NITROGEN = 7
    OXYGEN = 8
    PHOSPHORUS = 15

cdef int[26][27] by_symbol
cdef int[ELEMENT_COUNT] allowed  # bit v is set if v is a usual valence
cdef int[ELEMENT_COUNT] most     # NONE where there is no limit
cdef bint[ELEMENT_COUNT] is_metal

for number, symbol in enumerate(SYMBOLS[1:ELEMENT_COUNT], 1):
    by_symbol[ord(symbol[0]) - ord("A")][ord(symbol[1]) - ord("a") if symbol[1:] else 26] = number
    allowed[number] = sum([1 << valence for valence in VALENCES.get(symbol, ())])
    most[number] = max(VALENCES[symbol]) if symbol in VALENCES.keys() - UNBOUNDED else NONE
    is_metal[number] = symbol not in NONMETALS


cdef int element_of(unsigned char capital, unsigned char small) noexcept nogil:
    """The atomic number of a symbol, whose second letter may be 0; 0 if there is none."""
    if not (c"A" <= capital <= c"Z" and (small == 0 or c"a" <= small <= c"z")):
        return 0
    return by_symbol[capital - c"A"][small - c"a" if small else 26]


cdef bint resolve_valences(Structure s, Matching matching) except -1 nogil:
    """Find components and rings, and replace every IMPLICIT count and AROMATIC bond."""
    cdef int atom, half, order, valence, doubles, aromatic_bonds
    cdef bint any_aromatic = False, may_open_ring = False
    s.find_rings_and_components()
    for atom in range(s.n):
        valence = max(s.atoms[atom, HYDROGENS], 0)
        doubles = aromatic_bonds = 0
        half = s.first[atom]
        while half != NONE:
            order = s.order[half >> 1]
            valence += 1 if order == AROMATIC else order
            doubles += order == 2
            aromatic_bonds += (order == AROMATIC) & s.in_ring[half >> 1]
            half = s.after[half]
        matching.mate[atom] = LEFT_OUT
        if s.atoms[atom, IS_AROMATIC]:
            any_aromatic = True
            if not aromatic_bonds or not resolve_aromatic(s, matching, atom, valence, doubles):
                return False
        elif s.atoms[atom, ELEMENT] == PHOSPHORUS and doubles > 1:
            return False
        elif not resolve_plain(s, atom, valence - separate_charges(s, atom, valence)):
            return False
        elif s.degree[atom] > 1 and exceeds_valence(s, atom, valence):
            may_open_ring |= has_ring_bond(s, atom) and has_bond_to_metal(s, atom)
    # RDKit sees no ring through a bond that it has made dative, and so no aromatic atoms in it.
    return not any_aromatic or (not may_open_ring and matching.kekulize())


cdef inline bint exceeds_valence(Structure s, int atom, int valence) except -1 nogil:
    """Whether RDKit would make one of the atom's bonds dative, if it goes to a metal."""
    cdef int element = s.atoms[atom, ELEMENT], like = element - s.atoms[atom, CHARGE]
    return (
        0 < like < ELEMENT_COUNT
        and 0 < most[like] < valence
        and not is_metal[element]
        and element not in (0, 1, 2, 9, 10)
    )


cdef bint has_ring_bond(Structure s, int atom) except -1 nogil:
    cdef int half = s.first[atom]
    while half != NONE and not s.in_ring[half >> 1]:
        half = s.after[half]
    return half != NONE


cdef inline int separate_charges(Structure s, int atom, int valence) except -1 nogil:
    """Respell five-valent N=O as [N+][O-]. Returns by how much the valence fell."""
    cdef int half = s.first[atom], other
    if valence != 5 or s.atoms[atom, ELEMENT] != NITROGEN or s.atoms[atom, CHARGE]:
        return 0
    while half != NONE:
        other = s.tip[half]
        if s.order[half >> 1] == 2 and s.atoms[other, ELEMENT] == OXYGEN:
            if s.atoms[other, CHARGE]:
                return 0
            s.order[half >> 1], s.atoms[atom, CHARGE], s.atoms[other, CHARGE] = 1, 1, -1
            return 1
        half = s.after[half]
    return 0


cdef inline bint resolve_plain(Structure s, int atom, int valence) except -1 nogil:
    cdef int element = s.atoms[atom, ELEMENT], charge = s.atoms[atom, CHARGE], hydrogens = 0
    cdef int like = element - charge  # an ion bonds like the element with as many electrons
    if not allowed[element] or (element == 1 and charge == 1 and valence == 0):
        s.atoms[atom, HYDROGENS] = max(s.atoms[atom, HYDROGENS], 0)
        return True
    if not 0 < like < ELEMENT_COUNT:
        return False
    if exceeds_valence(s, atom, valence):
        valence -= has_bond_to_metal(s, atom)
    if (15 <= element <= 16 < like) or (33 <= element <= 34 < like):  # as in PF6-
        like, valence = element, valence - charge
    if s.atoms[atom, HYDROGENS] != IMPLICIT:
        return most[element] == NONE or most[like] == NONE or valence <= most[like]
    valence += s.atoms[atom, UNPAIRED]
    if most[like] == NONE and element > 1 and (valence > 8 or not allowed[like] >> valence):
        s.atoms[atom, HYDROGENS] = 0
        return True
    if valence > 8 or not allowed[like] >> valence or (element == 1 and valence != 1):
        return False
    while not allowed[like] >> (valence + hydrogens) & 1:
        hydrogens += 1
    s.atoms[atom, HYDROGENS] = hydrogens
    return True


cdef bint has_bond_to_metal(Structure s, int atom) except -1 nogil:
    cdef int half = s.first[atom]
    while half != NONE:
        if s.order[half >> 1] == 1 and is_metal[s.atoms[s.tip[half], ELEMENT]]:
            return True
        half = s.after[half]
    return False


cdef inline bint resolve_aromatic(
    Structure s, Matching matching, int atom, int valence, int doubles
) except -1 nogil:
    """``valence`` counts an aromatic bond as single: an atom one short needs a double bond."""
    cdef int element = s.atoms[atom, ELEMENT], charge = s.atoms[atom, CHARGE], usual = 0
    if abs(charge) > 1 or s.degree[atom] + max(s.atoms[atom, HYDROGENS], 0) > 3:
        return False
    while not allowed[element - charge] >> usual & 1:
        usual += 1
    if s.atoms[atom, HYDROGENS] == IMPLICIT:
        s.atoms[atom, HYDROGENS] = element == 6 and valence == 2
        valence += s.atoms[atom, HYDROGENS]
    if valence == usual - 1 and not doubles:
        matching.mate[atom] = FREE
        return True
    return valence == usual
