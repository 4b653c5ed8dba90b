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
    return prefix + bytes([63 + (size >> at & 63) for at in range(top, -1, -6)]) + text[:length]


def read_cycles(const uint8_t[::1] text, const int[::1] old_to_new):
    """The images under a permutation such as ``(0 2)(3 5 4)``, with its points renumbered.

    Cycles of points that have no new number are left out.
    """
    result = np.arange(old_to_new.shape[0], dtype=np.int32)
    cdef int[::1] images = result
    cdef Py_ssize_t i, number = -1
    cdef int first = -1, last = -1, point
    for i in range(text.shape[0]):
        if c"0" <= text[i] <= c"9":
            number = 10 * max(number, 0) + text[i] - c"0"
        elif number >= old_to_new.shape[0]:
            number = -1
        elif number >= 0:
            point, number = old_to_new[number], -1
            if first < 0:
                first = point
            else:
                images[last] = point
            last = point
            if text[i] == c")":
                images[last], first = first, -1
    return result
