from graphindex.chem._kekule cimport Matching
from graphindex.chem._structure cimport Structure

cdef int element_of(unsigned char capital, unsigned char small) noexcept nogil
cdef bint settle(Structure s, Matching matching) except -1 nogil
