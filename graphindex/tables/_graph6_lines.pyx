"""graph6 of many graphs at once. ``formats/graphs/_graph6.pyx`` describes the format."""

from libc.stdint cimport int64_t, uint8_t

cdef enum:
    BIAS = 63


def graph6_lines(
    const uint8_t[::1] chosen,
    const int[::1] vertex_starts,
    const int[::1] edge_starts,
    const int[:, ::1] ends,
    const int[::1] old_to_new,
):
    """The line of each chosen flat graph of under 2^18 vertices, in its new numbering."""
    cdef list lines = [None] * chosen.shape[0]
    cdef uint8_t[::1] line = bytearray(64)
    cdef int index, edge, first, head
    cdef int64_t size, low, high, place, length
    for index in range(chosen.shape[0]):
        if not chosen[index]:
            continue
        first = vertex_starts[index]
        size = vertex_starts[index + 1] - first
        head = 1 if size < 63 else 4
        length = head + (size * (size - 1) // 2 + 5) // 6
        if length > line.shape[0]:
            line = bytearray(length)
        for place in range(length):
            line[place] = BIAS
        line[0] += min(size, 63)
        for place in range(1, head):
            line[place] += size >> 6 * (3 - place) & 63
        for edge in range(edge_starts[index], edge_starts[index + 1]):
            low, high = old_to_new[first + ends[edge, 0]], old_to_new[first + ends[edge, 1]]
            low, high = min(low, high), max(low, high)
            place = high * (high - 1) // 2 + low
            line[head + place // 6] += 32 >> place % 6
        lines[index] = (<char*>&line[0])[:length].decode("ascii")
    return lines
