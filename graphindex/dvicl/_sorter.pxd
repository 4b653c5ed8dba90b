cimport cython
from libc.stdint cimport int64_t, uint64_t


cdef extern from * nogil:
    int lowest_bit "__builtin_ctzll"(uint64_t bits)  # the position of the lowest bit that is set


@cython.final
cdef class Sorter:
    cdef int64_t[::1] pairs, spare
    cdef int tally[64]  # by key; 0 between uses

    cdef int reserve(self, Py_ssize_t count) except -1 nogil
    cdef int sort(self, int count) except -1 nogil
    cdef int counting_sort(self, int count) except -1 nogil
    cdef int radix_sort(self, int count) except -1 nogil


cdef inline int set_pair(Sorter sorter, int index, int key, int item) except -1 nogil:
    sorter.pairs[index] = <int64_t>key << 32 | item
    return 0


cdef inline int key_at(Sorter sorter, int index) except -1 nogil:
    return sorter.pairs[index] >> 32


cdef inline int item_at(Sorter sorter, int index) except -1 nogil:
    return <int>sorter.pairs[index]


cdef inline int sort_pairs(Sorter sorter, int count) except -1 nogil:
    return sorter.sort(count) if count > 3 else insertion_sort(sorter, count)


cdef inline int insertion_sort(Sorter sorter, int count) except -1 nogil:
    cdef int i, j
    cdef int64_t pair
    for i in range(1, count):
        pair = sorter.pairs[i]
        j = i
        while j > 0 and sorter.pairs[j - 1] >> 32 > pair >> 32:
            sorter.pairs[j] = sorter.pairs[j - 1]
            j -= 1
        sorter.pairs[j] = pair
    return 0


cdef inline object new_ints(shape):
    """Zeros. Several arrays are best made as rows of one, which can then get huge pages."""
    import numpy as np

    return np.zeros(shape, dtype=np.int32)
