cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t


@cython.final
cdef class Writer:
    cdef uint8_t[::1] data
    cdef Py_ssize_t length

    cdef int restart(self, Py_ssize_t most_numbers) except -1 nogil
    cdef bytes finish(self)


@cython.final
cdef class Reader:
    cdef const uint8_t[::1] data
    cdef readonly Py_ssize_t offset

    cdef int64_t take(self, int64_t largest) except -1


cdef inline int put(Writer out, uint64_t number) except -1 nogil:
    cdef Py_ssize_t at = out.length
    while number >= 0x80:
        out.data[at] = number & 0x7F | 0x80
        number >>= 7
        at += 1
    out.data[at] = number
    out.length = at + 1
    return 0


# Zigzag coding: 0, -1, 1, -2 ... become 0, 1, 2, 3 ...
cdef inline int64_t unsigned_of(int64_t number) noexcept nogil:
    return 2 * number if number >= 0 else -2 * number - 1


cdef inline int64_t signed_of(int64_t number) noexcept nogil:
    return -(number >> 1) - 1 if number & 1 else number >> 1
