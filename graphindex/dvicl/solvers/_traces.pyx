"""The compiled part of the work around Traces: the kernel's help, and long texts."""

from libc.stdint cimport uint8_t, uint64_t

import numpy as np

from graphindex.dvicl._combine cimport Kernel
from graphindex.dvicl._outline cimport OutlineWriter
from graphindex.dvicl._refine cimport Colouring, weigh


def run_kernel(const int[::1] colours, const int[:, ::1] ends, solve_leaf):
    """DviCL on a coloured graph: its ``new_to_old``, and its tree's outline and shapes."""
    cdef Kernel kernel = Kernel(solve_leaf)
    cdef int v, size = colours.shape[0]
    load(kernel.colouring, size, ends)
    for v in range(size):
        weigh(kernel.colouring, v, colours[v])
    kernel.colouring.split()
    kernel.colouring.refine()
    kernel.run(size)
    return np.array(kernel.new_to_old[:size]), OutlineWriter(kernel).write()


def structural_cells(int size, const int[:, ::1] ends):
    """Each vertex's cell, after refining the graph from no colours at all."""
    cdef Colouring colouring = Colouring()
    load(colouring, size, ends)
    colouring.refine()
    return np.array(colouring.colour[:size])


cdef int load(Colouring colouring, int size, const int[:, ::1] ends) except -1:
    colouring.reserve(size, ends.shape[0])
    return colouring.load(size, ends, 0, ends.shape[0])


def sparse6(int size, const int[:, ::1] ends):
    """A graph in sparse6, which dreadnaut reads fastest. Edges (low, high) must rise by high."""
    cdef int width = (<object>size - 1).bit_length(), vertex = 0, held = 0, low, high
    cdef Py_ssize_t edge = 0, length = 0, edge_count = ends.shape[0]
    cdef uint64_t bits = 0, unit
    text = bytearray((edge_count + size) * (width + 1) // 6 + 1)
    cdef uint8_t[::1] out = text
    # The units go on to the last vertex, so that the padding cannot be read as an edge.
    while edge < edge_count or vertex < size - 1:
        low, high = -1, size - 1
        if edge < edge_count:
            low, high = ends[edge, 0], ends[edge, 1]
        if not (vertex <= high < size and low < high):
            raise ValueError("the edges are not in order")
        if high > vertex + 1 or low < 0:
            unit = high
        else:
            unit = <uint64_t>(high - vertex) << width | low
            edge += 1
        vertex, bits, held = high, bits << width + 1 | unit, held + width + 1
        while held >= 6:
            held -= 6
            out[length] = 63 + (bits >> held & 63)
            length += 1
    if held:
        out[length] = 63 + ((bits << 6 - held | 63 >> held) & 63)
        length += 1
    prefix, top = (b":", 0) if size < 63 else (b":~", 12) if size < 258048 else (b":~~", 30)
    return prefix + bytes([63 + (size >> at & 63) for at in range(top, -1, -6)]) + memoryview(text)[:length]


def read_cycles(const uint8_t[::1] text):
    """The points of a text such as ``(0 2)(3 5 4)``, with ``~p`` for the last of each cycle."""
    cdef int[::1] points = np.empty(text.shape[0] // 2 + 1, dtype=np.int32)
    cdef Py_ssize_t i = 0, count = 0, last = text.shape[0] - 1
    cdef int number
    while i < last:
        if c"0" <= text[i] <= c"9":
            number = 0
            while i < last and c"0" <= text[i] <= c"9":
                number, i = 10 * number + text[i] - c"0", i + 1
            points[count] = ~number if text[i] == c")" else number
            count += 1
        i += 1
    return points.base[:count].copy()


def images_under(const int[::1] cycles, const int[::1] old_to_new):
    """The permutation that ``read_cycles`` gave, with its points renumbered.

    Cycles of points that have no new number are left out.
    """
    cdef int[::1] images = np.arange(old_to_new.shape[0], dtype=np.int32)
    cdef Py_ssize_t i, first = 0
    cdef int point, image
    for i in range(cycles.shape[0]):
        if cycles[i] < 0:
            point, image = cycles[i], cycles[first]
            first = i + 1
        elif i + 1 < cycles.shape[0]:
            point, image = cycles[i], cycles[i + 1]
        else:
            raise ValueError("the last cycle has no end")
        point, image = max(point, ~point), max(image, ~image)
        if max(point, image) < old_to_new.shape[0]:
            images[old_to_new[point]] = old_to_new[image]
    return images.base


def path_text(int size):
    """The directed path from 0 up, with a loop at its end, for dreadnaut: ``1;2;2``."""
    cdef Py_ssize_t at, width = len(str(size))
    cdef int vertex, head
    text = bytearray(b";") * (size * (width + 1) - 1)
    cdef uint8_t[::1] out = text
    for vertex in range(size):
        head = min(vertex + 1, size - 1)
        for at in range(width - 1, -1, -1):
            out[vertex * (width + 1) + at] = c"0" + head % 10
            head //= 10
    return text


def places_on_path(text, int size):
    """Where each vertex stands on such a path, read from lines such as ``0 : 2;``."""
    heads = read_cycles(text)[1::2]  # without brackets, it gives the plain numbers
    entering = np.bincount(heads, minlength=size)
    if not len(heads) == len(entering) == size:
        raise ValueError("the path does not fit the graph")
    cdef const int[:] after = heads
    cdef int[::1] places = np.zeros(size, dtype=np.int32)
    cdef int place, vertex = entering.argmin()
    for place in range(size):
        places[vertex], vertex = place, after[vertex]
    return places.base


def is_renumbering(const int[:, ::1] ends, const int[::1] old_to_new, const int[:, ::1] new_ends):
    """Whether two simple graphs are equal once the first is renumbered. ``new_ends`` rise by high."""
    cdef Py_ssize_t edge, edge_count = ends.shape[0]
    cdef int a, b, high, size = old_to_new.shape[0]
    if new_ends.shape[0] != edge_count:
        return False
    # Each edge's lower end goes to the row that ``new_ends`` has for its higher end.
    cdef Py_ssize_t[::1] starts = np.searchsorted(new_ends[:, 1], np.arange(size + 1, dtype=np.int32))
    cdef Py_ssize_t[::1] free = starts.copy()
    cdef int[::1] lows = np.empty(edge_count, dtype=np.int32)
    cdef int[::1] row_of = np.full(size, -1, dtype=np.int32)
    for edge in range(edge_count):
        a, b = old_to_new[ends[edge, 0]], old_to_new[ends[edge, 1]]
        high = max(a, b)
        if free[high] == starts[high + 1]:
            return False
        lows[free[high]] = min(a, b)
        free[high] += 1
    for high in range(size):
        for edge in range(starts[high], starts[high + 1]):
            row_of[new_ends[edge, 0]] = high
        for edge in range(starts[high], starts[high + 1]):
            if row_of[lows[edge]] != high:
                return False
    return True
