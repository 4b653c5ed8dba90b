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

    cdef int reserve(self, Py_ssize_t count) except -1 nogil:
        if count > self.pairs.shape[0]:
            with gil:
                self.pairs = np.empty(2 * count, dtype=np.int64)
                self.spare = np.empty(2 * count, dtype=np.int64)
        return 0

    cdef int sort(self, int count) except -1 nogil:
        cdef int i
        cdef int64_t bits = 0
        for i in range(count):
            bits |= self.pairs[i]
        if bits >> 32 < 64:
            return self.counting_sort(count)
        return self.radix_sort(count) if count > 48 else insertion_sort(self, count)

    cdef int counting_sort(self, int count) except -1 nogil:
        """For keys below 64, as in small graphs. It has no branch on their order to mispredict."""
        cdef int i, key, total = 0
        cdef uint64_t keys = 0
        for i in range(count):
            self.spare[i], key = self.pairs[i], key_at(self, i)
            self.tally[key] += 1
            keys |= 1ULL << key
        while keys:
            key = lowest_bit(keys)
            keys &= keys - 1
            self.tally[key], total = total, total + self.tally[key]
        for i in range(count):
            key = self.spare[i] >> 32
            self.pairs[self.tally[key]] = self.spare[i]
            self.tally[key] += 1
        memset(self.tally, 0, sizeof(self.tally))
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
