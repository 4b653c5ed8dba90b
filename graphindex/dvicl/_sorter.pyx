"""A stable sort of (key, item) pairs, both non-negative, in linear time.

Fill it with ``set_pair``, call ``sort_pairs``, and read it with ``key_at`` and ``item_at``.
"""

cimport cython
from libc.string cimport memset

import numpy as np


@cython.final
cdef class Sorter:
    def __cinit__(self):
        self.pairs = self.spare = np.empty(0, dtype=np.int64)

    cdef int reserve(self, Py_ssize_t count) except -1:
        if count > self.pairs.shape[0]:
            self.pairs = np.empty(2 * count, dtype=np.int64)
            self.spare = np.empty(2 * count, dtype=np.int64)
        return 0

    cdef int radix_sort(self, int count) except -1 nogil:
        cdef int starts[257]
        cdef int i, byte, shift, digit
        cdef int64_t varying = 0
        for i in range(count):
            varying |= self.pairs[i] ^ self.pairs[0]
        for byte in range(4, 8):
            shift = 8 * byte
            if varying >> shift & 0xFF == 0:
                continue
            memset(starts, 0, sizeof(starts))
            for i in range(count):
                self.spare[i] = self.pairs[i]
                starts[(self.pairs[i] >> shift & 0xFF) + 1] += 1
            for i in range(256):
                starts[i + 1] += starts[i]
            for i in range(count):
                digit = self.spare[i] >> shift & 0xFF
                self.pairs[starts[digit]] = self.spare[i]
                starts[digit] += 1
        return 0
