from graphindex.chem.rules._structure cimport Structure

cdef list mark_clear_centres(Structure s, bint says_3d, bint has_parity)
