# The columns and codes of a molecule's rows, for compiled code and Python. See molecule.py.

cpdef enum:
    ELEMENT, ISOTOPE, HYDROGENS, CHARGE, VALENCE, MOBILE_HYDROGENS, ATOM_WIDTH

cpdef enum:
    KIND = 0
    GROUP = 1
    FIRST_SLOT = 2
    MAX_SLOTS = 7
    MARK_WIDTH = 9

cpdef enum:
    HYDROGEN = -1
    LONE_PAIR = -2
    UNUSED = -3

cpdef enum:
    TETRAHEDRAL, PLANAR, AXIAL, SQUARE_PLANAR, TRIGONAL_BIPYRAMIDAL, OCTAHEDRAL, KIND_COUNT
