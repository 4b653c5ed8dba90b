"""The links of mapped reactions: an edge between two atoms of one number and different roles."""

from libc.stdint cimport uint32_t

import numpy as np

from graphindex.errors import InputError

cdef enum:
    NONE = -1
    MOST_ATOMS_OF_A_NUMBER = 100  # their links grow as the square


def with_links(
    const int[::1] vertex_starts,
    const int[::1] edge_starts,
    const int[:, ::1] bonds,
    const int[:] roles,
    const int[::1] numbers,
):
    """The ``ends`` and ``edge_starts`` of flat reactions, links added. The number 0 is no map."""
    cdef int index, first, last, bond, atom, other, done = 0, count = vertex_starts.shape[0] - 1
    cdef int[::1] earlier = np.empty(numbers.shape[0], np.intc)
    cdef int[::1] table = np.empty(2 * np.diff(vertex_starts).max(initial=1), np.intc)
    cdef Py_ssize_t total = edge_starts[count]
    for index in range(count):
        first, last = vertex_starts[index], vertex_starts[index + 1]
        total += chain(first, last, roles, numbers, table, earlier)

    cdef int[:, ::1] ends = np.empty((total, 2), np.intc)
    cdef int[::1] starts = np.zeros(count + 1, np.intc)
    for index in range(count):
        first, last = vertex_starts[index], vertex_starts[index + 1]
        for bond in range(edge_starts[index], edge_starts[index + 1]):
            ends[done, 0], ends[done, 1] = bonds[bond, 0], bonds[bond, 1]
            done += 1
        for atom in range(first, last):
            other = earlier[atom]
            while other != NONE:
                if roles[other] != roles[atom]:
                    ends[done, 0], ends[done, 1] = other - first, atom - first
                    done += 1
                other = earlier[other]
        starts[index + 1] = done
    return np.asarray(ends), np.asarray(starts)


cdef Py_ssize_t chain(
    int first,
    int last,
    const int[:] roles,
    const int[::1] numbers,
    int[::1] table,
    int[::1] earlier,
) except -1:
    """Set each atom's ``earlier`` to the last one before it of its number, and count the links.

    ``table`` is room for a hash table of the last atom of each number.
    """
    cdef uint32_t slot, size = 2 * (last - first)
    cdef int atom, other, alike
    cdef Py_ssize_t links = 0
    table[:size] = NONE
    for atom in range(first, last):
        earlier[atom] = NONE
        if not numbers[atom]:
            continue
        slot = <uint32_t>numbers[atom] * 2654435761U % size
        while table[slot] != NONE and numbers[table[slot]] != numbers[atom]:
            slot = (slot + 1) % size
        earlier[atom], table[slot] = table[slot], atom
        other, alike = earlier[atom], 1
        while other != NONE:
            links += roles[other] != roles[atom]
            other, alike = earlier[other], alike + 1
        if alike > MOST_ATOMS_OF_A_NUMBER:
            raise InputError(f"more than {alike - 1} atoms have the map number {numbers[atom]}")
    return links
