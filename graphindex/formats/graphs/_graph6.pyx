"""Decoders for nauty's text formats.

Each character from ``?`` to ``~`` holds six bits, highest first. A text opens with its vertex count.
In graph6 the bits after that are the pairs (0,1), (0,2), (1,2), (0,3)..., padded to a character.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

cdef enum:
    BIAS = 63
    LARGEST = 126


cdef inline int count_bits(int six) noexcept nogil:
    six -= (six >> 1) & 0x15
    return (six & 3) + ((six >> 2) & 3) + (six >> 4)


cdef inline Py_ssize_t read_size(
    const uint8_t[::1] data, Py_ssize_t start, Py_ssize_t end, int64_t* size
) noexcept nogil:
    """Where the vertex count ends, or -1 if the text does first."""
    cdef int digits = 1
    if start < end and data[start] == LARGEST:
        start += 1
        digits = 3
        if start < end and data[start] == LARGEST:
            start += 1
            digits = 6
    if start + digits > end:
        return -1
    size[0] = 0
    for _ in range(digits):
        size[0] = size[0] * 64 + (data[start] - BIAS)
        start += 1
    return start


def vertex_count(const uint8_t[::1] data):
    """The count that opens a text, and where it ends: -1 if the text is too short."""
    cdef int64_t size = 0
    cdef Py_ssize_t end = read_size(data, 0, data.shape[0], &size)
    return size, end


def pack_graph6(list texts, int64_t most_vertices, int64_t most_edges):
    """The first four fields of FlatGraphs. Only plain, valid graph6 within the limits is in."""
    cdef Py_ssize_t count = len(texts), index, start = 0, end, place, body
    cdef const uint8_t[::1] data = b"".join(texts)
    present_array = np.zeros(count, np.uint8)
    vertex_array = np.zeros(count + 1, np.int32)
    edge_array = np.zeros(count + 1, np.int32)
    cdef uint8_t[::1] present = present_array
    cdef int32_t[::1] vertex_starts = vertex_array, edge_starts = edge_array
    cdef int64_t[::1] bodies = np.empty(count, np.int64)
    cdef int64_t size = 0, edges, padding
    cdef int six = 0, bit, tail, head
    cdef bint valid

    for index in range(count):
        end = start + len(<bytes?> texts[index])
        body = read_size(data, start, end, &size)
        valid = body >= 0 and 0 <= size <= min(most_vertices, 1 << 30)
        padding = 6 * (end - body) - size * (size - 1) // 2 if valid else -1
        valid = 0 <= padding < 6
        edges = 0
        for place in range(start, end if valid else start):
            valid &= BIAS <= data[place] <= LARGEST
            if place >= body:
                six = (data[place] - BIAS) & 63
                edges += count_bits(six >> padding if place == end - 1 else six)
        if valid and edges <= min(most_edges, 0x7FFFFFFF - edge_starts[index]):
            present[index] = 1
            bodies[index] = body
        else:
            size = edges = 0
        vertex_starts[index + 1] = vertex_starts[index] + size
        edge_starts[index + 1] = edge_starts[index] + edges
        start = end

    # Every pair is written, and kept only if its bit is set: no branch, but a spare row.
    ends_array = np.empty((edge_starts[count] + 1, 2), np.int32)
    cdef int32_t[:, ::1] ends = ends_array
    with nogil:
        edges = 0
        for index in range(count):
            if not present[index]:
                continue
            place, bit = bodies[index], 0
            for head in range(1, vertex_starts[index + 1] - vertex_starts[index]):
                for tail in range(head):
                    if bit == 0:
                        six, bit = data[place] - BIAS, 6
                        place += 1
                    bit -= 1
                    ends[edges, 0], ends[edges, 1] = tail, head
                    edges += (six >> bit) & 1
    return present_array, vertex_array, edge_array, ends_array[:edges]


def sparse6_edges(const uint8_t[::1] body, int64_t size, int32_t[:, ::1] ends):
    """How many edges a sparse6 text has after its vertex count. Those that fit go into ``ends``.

    The bits are steps: one that moves on to the next vertex, then a vertex's number. A higher
    number is a jump to it, and any other an edge. Steps past the last vertex are padding.
    """
    cdef int width = 0, held = 0
    cdef int64_t bits = 0, current = 0, other, count = 0
    cdef Py_ssize_t place
    while (<int64_t> 1 << width) < size:
        width += 1
    with nogil:
        for place in range(body.shape[0]):
            bits = bits << 6 | (body[place] - BIAS)
            held += 6
            while held > width:
                held -= width + 1
                current += (bits >> (held + width)) & 1
                other = (bits >> held) & ((<int64_t> 1 << width) - 1)
                bits &= (<int64_t> 1 << held) - 1
                if other > current:
                    current = other
                elif current < size:
                    if count < ends.shape[0]:
                        ends[count, 0], ends[count, 1] = other, current
                    count += 1
    return count
