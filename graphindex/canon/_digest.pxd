cimport cython
from libc.stdint cimport uint8_t, uint32_t


@cython.final
cdef class Hasher:
    cdef bytes prefix
    cdef uint32_t state[8]
    cdef uint8_t block[64]
    cdef int filled  # of the block

    cdef bytes digest(self, bytes data)
    cdef void absorb(self, const uint8_t* data, Py_ssize_t length) noexcept nogil
    cdef void compress(self) noexcept nogil
