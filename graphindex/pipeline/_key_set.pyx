"""A set of keys, in less than half the memory and time of Python's.

The keys lie end to end in the order in which they came. An open-addressed table finds them: a slot
holds a key's first four bytes, which as part of a digest are a hash already, and its number from 1.
"""

cimport cython
from cpython.bytearray cimport PyByteArray_AS_STRING, PyByteArray_Resize
from libc.stdint cimport UINT32_MAX, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy

import numpy as np

cdef enum:
    KEY_BYTES = 32


@cython.final
cdef class KeySet:
    cdef bytearray keys
    cdef uint64_t[::1] slots  # a power of two of them, at most half in use; 0 is free
    cdef Py_ssize_t count

    def __cinit__(self):
        self.keys, self.slots = bytearray(), np.zeros(64, np.uint64)

    def add_new(self, list keys not None):
        """Adds the keys, and returns the indices of those that were new. None is passed over."""
        cdef Py_ssize_t index
        cdef bytes key
        new = []
        self.reserve(self.count + len(keys))
        for index, key in enumerate(keys):
            if key is None:
                continue
            if len(key) != KEY_BYTES:
                raise ValueError(f"a key has {KEY_BYTES} bytes, not {len(key)}")
            if self.add(key):
                new.append(index)
        return new

    cdef bint add(self, const char* key) except -1:
        cdef char* stored = PyByteArray_AS_STRING(self.keys)
        cdef uint32_t start
        memcpy(&start, key, sizeof(start))
        cdef uint64_t slot, mask = self.slots.shape[0] - 1, at = start & mask
        while slot := self.slots[at]:
            if slot >> 32 == start:
                if not memcmp(stored + KEY_BYTES * ((slot & UINT32_MAX) - 1), key, KEY_BYTES):
                    return False
            at = (at + 1) & mask
        memcpy(stored + KEY_BYTES * self.count, key, KEY_BYTES)
        self.count += 1
        self.slots[at] = <uint64_t>start << 32 | self.count
        return True

    cdef int reserve(self, Py_ssize_t count) except -1:
        if count > UINT32_MAX:
            raise MemoryError
        PyByteArray_Resize(self.keys, KEY_BYTES * count)
        if 2 * count <= self.slots.shape[0]:
            return 0
        cdef uint64_t[::1] old = self.slots
        self.slots = np.zeros(2 << (<object>count).bit_length(), np.uint64)
        cdef uint64_t at, mask = self.slots.shape[0] - 1
        cdef Py_ssize_t index
        for index in range(old.shape[0]):
            if old[index]:
                at = old[index] >> 32 & mask
                while self.slots[at]:
                    at = (at + 1) & mask
                self.slots[at] = old[index]
        return 0
