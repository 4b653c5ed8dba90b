"""From a graph's rows, through the kernel, to its labeling, certificate and AutoTree outline.

The law: one graph at a time and a whole pack go through the same ``colour`` and ``run``, so a
record's key does not depend on how it was read.
"""

cimport cython
from libc.stdint cimport uint8_t

from hashlib import sha256

import numpy as np

from graphindex._bytes cimport unsigned_of
from graphindex.canon._certificate cimport CertificateWriter
from graphindex.canon._marks cimport AMBIGUOUS, FIXED, Geometries, MarkEncoder
from graphindex.canon._rows cimport Rows
from graphindex.dvicl._combine cimport Kernel
from graphindex.dvicl._outline cimport OutlineWriter
from graphindex.dvicl._refine cimport Partition, weigh
from graphindex.molecule cimport ATOM_WIDTH, GROUP, KIND, TETRAHEDRAL

cdef Geometries GEOMETRIES = Geometries()


@cython.final
cdef class Canonizer:
    """A workspace, reused from graph to graph. It serves one thread."""

    cdef Kernel kernel
    cdef Partition partition
    cdef MarkEncoder marks
    cdef CertificateWriter certificates
    cdef OutlineWriter outlines

    def __cinit__(self, solve_leaf):
        self.kernel = Kernel(solve_leaf)
        self.partition = self.kernel.partition
        self.marks = MarkEncoder(self.partition, GEOMETRIES)
        self.certificates = CertificateWriter(GEOMETRIES)
        self.outlines = OutlineWriter(self.kernel)

    cdef int load(self, Rows rows) except -1:
        self.partition.reserve(rows.n, rows.m)
        return self.partition.load(rows.n, rows.ends, rows.first_edge, rows.m)

    cdef int colour(self, Rows rows) except -1 nogil:
        """Refine the loaded graph, without its marks."""
        cdef int v, column
        if rows.labelled:
            for v in range(rows.n):
                weigh(self.partition, v, rows.vertex_codes[v])
            self.partition.split()
        for column in range(ATOM_WIDTH if rows.molecule else 0):
            for v in range(rows.n):
                weigh(self.partition, v, unsigned_of(rows.atoms[rows.first_vertex + v, column]))
            self.partition.split()
        return self.partition.refine()

    cdef int run(self, Rows rows, int real_count) except -1:
        if rows.mark_count:
            self.marks.encode(rows)
        return self.kernel.run(real_count)

    def label(self, Rows rows, int real_count):
        """The canonical ``new_to_old``; None if the graph has loops or repeated edges."""
        self.load(rows)
        if not self.partition.is_simple():
            return None
        with nogil:
            self.colour(rows)
        self.run(rows, real_count)
        return np.array(self.kernel.new_to_old[:real_count])

    def outline(self):
        """The outline and leaf shapes of the AutoTree of the graph labelled last."""
        return self.outlines.write()

    def write(self, Rows rows, const int[::1] new_to_old):
        """The bytes of a graph in any numbering."""
        cdef int[::1] old_to_new = np.empty(rows.n, dtype=np.int32)
        cdef int v
        for v in range(rows.n):
            old_to_new[new_to_old[v]] = v
        return self.certificates.write(rows, new_to_old, old_to_new)

    def doubts(self, Rows rows):
        """For each mark of a molecule: FIXED (0), MOVABLE (1) or AMBIGUOUS (2)."""
        self.load(rows)
        self.colour(rows)
        return [self.marks.doubt(rows, mark) for mark in range(rows.mark_count)]

    cdef bint may_drop_marks(self, Rows rows) except -1 nogil:
        """False only if ``silent.py`` would surely leave the marks as they are."""
        cdef int mark, doubt, movable = 0
        for mark in range(rows.mark_count):
            doubt = self.marks.doubt(rows, mark)
            if doubt == AMBIGUOUS or rows.marks[rows.first_mark + mark, GROUP]:
                return True
            movable += doubt != FIXED and rows.marks[rows.first_mark + mark, KIND] == TETRAHEDRAL
        return movable > 1

    def pack(self, Rows rows, const uint8_t[::1] present, bytes key_prefix, bint stored):
        """Lists of keys, certificates, outlines and labelings, and the indices left to do singly.

        The last three lists are filled only if ``stored``. What is not filled is None.
        """
        cdef int index, count = present.shape[0]
        cdef list keys, certificates, outlines, labelings, left = []
        keys, certificates, outlines, labelings = [[None] * count for _ in range(4)]
        digest = sha256
        for index in range(count):
            if not present[index]:
                continue
            rows.select(index)
            self.load(rows)
            self.colour(rows)
            if self.may_drop_marks(rows):
                left.append(index)
                continue
            self.run(rows, rows.n)
            certificate = self.certificates.write(
                rows, self.kernel.new_to_old, self.kernel.old_to_new
            )
            keys[index] = digest(key_prefix + certificate).digest()
            if stored:
                certificates[index], outlines[index] = certificate, self.outlines.write()
                labelings[index] = self.short_labeling(rows)
                if labelings[index] is None:
                    left.append(index)
        return keys, certificates, outlines, labelings, left

    cdef bytes short_labeling(self, Rows rows):
        """The stored labeling (see ``certificate.py``) if each id fits in a byte, else None."""
        cdef uint8_t labeling[257]
        cdef int v, old
        labeling[0] = 1
        for v in range(rows.n):
            old = self.kernel.new_to_old[v]
            if rows.molecule:
                old = rows.ids[rows.first_vertex + old]
            if old > 255 or v > 255:
                return None
            labeling[v + 1] = old
        return labeling[: rows.n + 1]
