"""Non-negative numbers as bytes: seven bits a byte, lowest first, the top bit set if more follow.

Certificates and AutoTrees are written this way, so they read alike on any platform. Labelings are
not: see ``encode_labeling`` in ``canon/certificate.py``.
"""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize
from libc.stdint cimport INT64_MAX

import numpy as np

cdef enum:
    LONGEST_NUMBER = 9


@cython.final
cdef class Writer:
    def __cinit__(self):
        self.data = np.empty(256, dtype=np.uint8)

    cdef int restart(self, Py_ssize_t most_numbers) except -1 nogil:
        """Empty the buffer. Room for the worst case costs nothing until it is written to."""
        if LONGEST_NUMBER * most_numbers > self.data.shape[0]:
            with gil:
                self.data = np.empty(2 * LONGEST_NUMBER * most_numbers, dtype=np.uint8)
        self.length = 0
        return 0

    cdef bytes finish(self):
        return PyBytes_FromStringAndSize(<char*>&self.data[0], self.length)


@cython.final
cdef class Reader:
    """Raises ValueError where the bytes are not what a Writer wrote."""

    def __cinit__(self, data, Py_ssize_t offset=0):
        self.data = data
        self.offset = offset

    cdef int64_t take(self, int64_t largest) except -1:
        cdef int64_t number = 0
        cdef int group
        cdef uint8_t byte
        for group in range(LONGEST_NUMBER):
            if self.offset >= self.data.shape[0]:
                raise ValueError("it is cut short")
            byte = self.data[self.offset]
            self.offset += 1
            number |= <int64_t>(byte & 0x7F) << (7 * group)
            if byte < 0x80:
                if number <= largest:
                    return number
                break
        raise ValueError(f"a number is out of range at byte {self.offset}")


def pack_lists(list lists):
    """Lists or arrays of numbers, each after its length."""
    cdef Writer out = Writer()
    cdef const int[:] numbers
    cdef Py_ssize_t i
    out.restart(len(lists) + sum(map(len, lists)))
    for each in lists:
        numbers = np.asarray(each, dtype=np.int32)
        put(out, numbers.shape[0])
        for i in range(numbers.shape[0]):
            put(out, numbers[i])
    return out.finish()


def unpack_numbers(data, Py_ssize_t offset=0):
    cdef Reader source = Reader(data, offset)
    result = np.empty(len(data), dtype=np.int64)
    cdef int64_t[::1] numbers = result
    cdef Py_ssize_t count = 0
    while source.offset < source.data.shape[0]:
        numbers[count] = source.take(INT64_MAX)
        count += 1
    return result[:count]
