from graphindex.chem.rules._structure cimport Structure

cdef int mark_double_bonds(Structure s) except -1 nogil
cdef int onward(Structure s, int half) except -2 nogil
