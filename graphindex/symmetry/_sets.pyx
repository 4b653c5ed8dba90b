"""Loops over millions of vertex sets. Set ``i`` is ``members[bounds[i]:bounds[i + 1]]``."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport INT32_MAX, int64_t, uint8_t, uint64_t
from libc.stdlib cimport qsort

import numpy as np

cdef enum:
    NEIGHBOURS = 32  # even, so that steps of one more visit every slot


def list_triangles(const int64_t[::1] first_arc, const int[::1] heads):
    """The triangles of a graph whose edges are given as arcs without a cycle, in rows."""
    cdef int size = first_arc.shape[0] - 1, a, b
    cdef int[::1] seen_from = np.full(size, -1, dtype=np.int32)
    cdef int[:, ::1] rows
    cdef int64_t arc, onward, count = 0
    cdef bint filling
    for filling in range(2):  # the first pass only counts
        result = np.empty((count, 3), dtype=np.int32)
        rows, count = result, 0
        for a in range(size):
            PyErr_CheckSignals()
            for arc in range(first_arc[a], first_arc[a + 1]):
                seen_from[heads[arc]] = a
            for arc in range(first_arc[a], first_arc[a + 1]):
                b = heads[arc]
                for onward in range(first_arc[b], first_arc[b + 1]):
                    if seen_from[heads[onward]] == a:
                        if filling:
                            rows[count, 0], rows[count, 1], rows[count, 2] = a, b, heads[onward]
                        count += 1
    return result


def sort_sets(int[::1] members, int64_t[::1] bounds):
    """Sort each set and drop its repeats, in place."""
    cdef int64_t index, at, start = 0, kept = 0
    for index in range(1, bounds.shape[0]):
        sort(members, start, bounds[index])
        for at in range(start, bounds[index]):
            if at == start or members[at] != members[kept - 1]:
                members[kept] = members[at]
                kept += 1
        start, bounds[index] = bounds[index], kept


@cython.final
cdef class Family:
    """Sorted sets in a hash table, in groups that grow as generators take one set to another."""

    cdef const int[::1] members
    cdef const int64_t[::1] bounds
    cdef int[::1] table   # the index of a set, or -1
    cdef int[::1] leader  # an earlier set of the same group, or the set itself
    cdef int[::1] wanted  # the set to look for
    cdef int count, shift

    def __cinit__(self, members, bounds):
        self.members, self.bounds, self.count = members, bounds, len(bounds) - 1
        bits = (2 * len(bounds)).bit_length()
        self.table, self.shift = np.full(1 << bits, -1, dtype=np.int32), 64 - bits
        self.leader = np.arange(self.count, dtype=np.int32)
        self.wanted = np.empty(np.diff(bounds).max(initial=0), dtype=np.int32)
        cdef int index, i, length
        cdef int64_t slot
        for index in range(self.count):
            length = self.bounds[index + 1] - self.bounds[index]
            for i in range(length):
                self.wanted[i] = self.members[self.bounds[index] + i]
            slot = self.slot(length)
            if self.table[slot] < 0:
                self.table[slot] = index
            self.leader[index] = self.table[slot]

    def link(
        self, const int64_t[::1] first_move, const int[::1] mover, const int[::1] image, int longest
    ):
        """Each set's first linked set, and whether the sets so linked are less than an orbit.

        The generators ``mover[first_move[v]:first_move[v + 1]]``, rising, take ``v`` to the same
        places of ``image``. Sets of more than ``longest`` vertices are not tried.
        """
        cdef int64_t[::1] cursor = np.empty(self.wanted.shape[0], dtype=np.int64)
        cdef uint8_t[::1] leads_out = np.zeros(self.count, dtype=np.uint8)
        cdef int index, i, v, length, generator, upcoming, found
        for index in range(self.count):
            if index % 4096 == 0:
                PyErr_CheckSignals()
            length = self.bounds[index + 1] - self.bounds[index]
            if length > longest:
                leads_out[index] = True
                continue
            for i in range(length):
                cursor[i] = first_move[self.members[self.bounds[index] + i]]
            generator = -1  # moves nothing, and only finds the first that does
            while generator < INT32_MAX:
                upcoming = INT32_MAX
                for i in range(length):
                    v = self.wanted[i] = self.members[self.bounds[index] + i]
                    if cursor[i] < first_move[v + 1] and mover[cursor[i]] == generator:
                        self.wanted[i] = image[cursor[i]]
                        cursor[i] += 1
                    if cursor[i] < first_move[v + 1]:
                        upcoming = min(upcoming, mover[cursor[i]])
                if generator >= 0:
                    sort(self.wanted, 0, length)
                    found = self.table[self.slot(length)]
                    if found < 0:
                        leads_out[index] = True
                    else:
                        self.join(index, found)
                generator = upcoming
        for index in range(self.count):
            self.leader[index] = self.leader[self.leader[index]]
            leads_out[self.leader[index]] |= leads_out[index]
        return np.asarray(self.leader), np.asarray(leads_out).view(np.bool_)[self.leader]

    cdef inline int64_t slot(self, int length) except -1:
        """Where the table has ``wanted[:length]``, or else where it would go.

        Sets that differ only a little, in their last vertex, get neighbouring slots. They tend to
        be looked for one after another, and this way the processor's cache already has them.
        """
        cdef uint64_t digest = 1
        cdef int i, other, offset = self.wanted[length - 1] % NEIGHBOURS if length else 0
        for i in range(length):
            digest = (digest ^ digest >> 32) + self.wanted[i] - (offset if i == length - 1 else 0)
            digest *= 0x9E3779B97F4A7C15ULL
        cdef int64_t mask = self.table.shape[0] - 1, slot = (digest >> self.shift) + offset & mask
        while self.table[slot] >= 0:
            other = self.table[slot]
            if self.bounds[other + 1] - self.bounds[other] == length:
                for i in range(length):
                    if self.members[self.bounds[other] + i] != self.wanted[i]:
                        break
                else:
                    break
            slot = slot + NEIGHBOURS + 1 & mask
        return slot

    cdef inline int join(self, int a, int b) except -1:
        """Rem's union: it climbs from the later of the two, and shortens the way as it goes."""
        cdef int above
        while self.leader[a] != self.leader[b]:
            if self.leader[a] < self.leader[b]:
                a, b = b, a
            above = self.leader[a]
            self.leader[a] = self.leader[b]
            a = above
        return 0


cdef inline int sort(int[::1] values, int64_t start, int64_t stop) except -1:
    cdef int64_t at, to
    cdef int value
    if stop - start > 32:
        qsort(&values[start], stop - start, sizeof(int), compare)
        return 0
    for at in range(start + 1, stop):
        value, to = values[at], at
        while to > start and values[to - 1] > value:
            values[to] = values[to - 1]
            to -= 1
        values[to] = value
    return 0


cdef int compare(const void* a, const void* b) noexcept nogil:
    return (<const int*>a)[0] - (<const int*>b)[0]
