from graphindex.chem.rules._kekule cimport Matching
from graphindex.chem.rules._structure cimport Structure

cdef int element_of(unsigned char capital, unsigned char small) noexcept nogil
cdef bint resolve_valences(Structure s, Matching matching) except -1 nogil
