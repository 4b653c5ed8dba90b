"""From a graph's rows, through the kernel, to its labeling, certificate and AutoTree outline.

The law: one graph at a time and a whole pack go through the same ``colour`` and ``run``, so a
record's key does not depend on how it was read.
"""

cimport cython
from libc.stdint cimport uint8_t

import numpy as np

from graphindex.model._bytes cimport unsigned_of
from graphindex.canon._certificate cimport CertificateWriter
from graphindex.canon._digest cimport Hasher
from graphindex.canon._marks cimport AMBIGUOUS, FIXED, Geometries, MarkEncoder
from graphindex.canon._view cimport GraphView
from graphindex.dvicl._combine cimport Kernel
from graphindex.dvicl._outline cimport OutlineWriter
from graphindex.dvicl._refine cimport Colouring, weigh
from graphindex.model._columns cimport ATOM_WIDTH, FIRST_SLOT, GROUP, KIND, TETRAHEDRAL

from graphindex.canon._cages import cages

cdef enum:
    MOST_EDGES_KEPT = 1 << 16  # a larger graph's arrays are freed, to make room for its certificate

cdef Geometries GEOMETRIES = Geometries()


@cython.final
cdef class Canonizer:
    """A workspace, reused from graph to graph. It serves one thread."""

    cdef Kernel kernel
    cdef Colouring colouring
    cdef MarkEncoder marks
    cdef CertificateWriter certificates
    cdef OutlineWriter outlines
    cdef tuple last_outline

    def __cinit__(self, solve_leaf):
        self.certificates = CertificateWriter(GEOMETRIES)
        self.renew_kernel(solve_leaf)

    cdef int renew_kernel(self, solve_leaf) except -1:
        self.kernel = Kernel(solve_leaf)
        self.colouring = self.kernel.colouring
        self.marks = MarkEncoder(self.colouring, GEOMETRIES)
        self.outlines = OutlineWriter(self.kernel)
        return 0

    cdef int load(self, GraphView view) except -1:
        self.colouring.reserve(view.n, view.m)
        return self.colouring.load(view.n, view.ends, view.first_edge, view.m)

    cdef int colour(self, GraphView view) except -1 nogil:
        """Refine the loaded graph, without its marks."""
        cdef int v, column
        cdef int[ATOM_WIDTH] used = [0, 0, 0, 0, 0, 0]  # most columns are all zeros
        if view.labelled:
            for v in range(view.n):
                weigh(self.colouring, v, view.vertex_codes[v])
            self.colouring.split()
        for v in range(view.first_vertex, view.first_vertex + view.n if view.molecule else 0):
            for column in range(ATOM_WIDTH):
                used[column] |= view.atoms[v, column]
        for column in range(ATOM_WIDTH):
            if not used[column]:
                continue
            for v in range(view.n):
                weigh(self.colouring, v, unsigned_of(view.atoms[view.first_vertex + v, column]))
            self.colouring.split()
        for column in range(ATOM_WIDTH, view.atoms.shape[1] if view.molecule else 0):  # the role
            for v in range(view.n):
                weigh(self.colouring, v, view.atoms[view.first_vertex + v, column])
            self.colouring.split()
        return self.colouring.refine()

    cdef int run(self, GraphView view, int real_count) except -1:
        if view.mark_count:
            self.marks.encode(view)
        return self.kernel.run(real_count)

    def label(self, GraphView view, int real_count):
        """The canonical ``new_to_old``; None if the graph has loops or repeated edges."""
        self.load(view)
        if not self.colouring.is_simple():
            return None
        with nogil:
            self.colour(view)
        self.run(view, real_count)
        new_to_old = np.array(self.kernel.new_to_old[:real_count])
        self.last_outline = self.outlines.write()
        if view.m > MOST_EDGES_KEPT:
            self.renew_kernel(self.kernel.solve_leaf)
        return new_to_old

    def outline(self):
        """The outline and leaf shapes of the AutoTree of the graph labelled last."""
        return self.last_outline

    def write(self, GraphView view, const int[::1] new_to_old):
        """The bytes of a graph in any numbering."""
        cdef int[::1] old_to_new = np.empty(view.n, dtype=np.int32)
        cdef int v
        for v in range(view.n):
            old_to_new[new_to_old[v]] = v
        return self.certificates.write(view, new_to_old, old_to_new)

    def doubts(self, GraphView view):
        """For each mark of a molecule: FIXED (0), MOVABLE (1) or AMBIGUOUS (2)."""
        self.load(view)
        self.colour(view)
        return [self.marks.doubt(view, mark) for mark in range(view.mark_count)]

    cdef bint may_drop_marks(self, GraphView view) except -1:
        """False only if ``silent.py`` would surely leave the marks as they are."""
        cdef int mark, doubt
        cdef list movable = []  # tetrahedral centres
        for mark in range(view.first_mark, view.first_mark + view.mark_count):
            doubt = self.marks.doubt(view, mark - view.first_mark)
            if doubt == AMBIGUOUS or view.marks[mark, GROUP]:
                return True
            if doubt != FIXED and view.marks[mark, KIND] == TETRAHEDRAL:
                movable.append(view.marks[mark, FIRST_SLOT])
        if len(movable) < 2:
            return False
        cage_of = cages(view)
        return len({cage_of[centre] for centre in movable}) < len(movable)

    def doubtful(self, GraphView view):
        """The indices of a pack's molecules that may have silent marks."""
        cdef int index
        cdef list found = []
        for index in range(view.vertex_starts.shape[0] - 1):
            view.select(index)
            if view.mark_count:
                self.load(view)
                self.colour(view)
                if self.may_drop_marks(view):
                    found.append(index)
        return found

    def pack(self, GraphView view, const uint8_t[::1] present, bytes key_prefix, bint stored):
        """Lists of keys, certificates, outlines and labelings, and the indices left to do singly.

        The last three lists are filled only if ``stored``. What is not filled is None.
        """
        cdef int index, count = present.shape[0]
        cdef list keys, certificates, outlines, labelings, left = []
        keys, certificates, outlines, labelings = [[None] * count for _ in range(4)]
        cdef Hasher hasher = Hasher(key_prefix)
        for index in range(count):
            if not present[index]:
                continue
            view.select(index)
            self.load(view)
            self.colour(view)
            if view.mark_count and self.may_drop_marks(view):
                left.append(index)
                continue
            self.run(view, view.n)
            certificate = self.certificates.write(
                view, self.kernel.new_to_old, self.kernel.old_to_new
            )
            keys[index] = hasher.digest(certificate)
            if stored:
                certificates[index], outlines[index] = certificate, self.outlines.write()
                labelings[index] = self.short_labeling(view)
                if labelings[index] is None:
                    left.append(index)
        return keys, certificates, outlines, labelings, left

    cdef bytes short_labeling(self, GraphView view):
        """The stored labeling (see ``certificate.py``) if each id fits in a byte, else None."""
        cdef uint8_t labeling[257]
        cdef int v, old
        labeling[0] = 1
        for v in range(view.n):
            old = self.kernel.new_to_old[v]
            if view.molecule:
                old = view.ids[view.first_vertex + old]
            if old > 255 or v > 255:
                return None
            labeling[v + 1] = old
        return labeling[: view.n + 1]
