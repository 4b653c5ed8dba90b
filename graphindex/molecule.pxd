# The constants of molecule.py, which explains them. Nothing here exists at run time.

cdef enum:
    ELEMENT, ISOTOPE, HYDROGENS, CHARGE, VALENCE, MOBILE_HYDROGENS, ATOM_WIDTH

cdef enum:
    KIND = 0
    GROUP = 1
    FIRST_SLOT = 2
    MAX_SLOTS = 7
    MARK_WIDTH = 9

cdef enum:
    HYDROGEN = -1
    LONE_PAIR = -2
    UNUSED = -3

cdef enum:
    TETRAHEDRAL, PLANAR, AXIAL, SQUARE_PLANAR, TRIGONAL_BIPYRAMIDAL, OCTAHEDRAL, KIND_COUNT
