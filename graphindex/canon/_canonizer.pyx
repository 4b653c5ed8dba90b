"""From a graph's rows, through the kernel, to its labeling, certificate and AutoTree outline.

Invariant: one graph at a time and a whole pack go through the same ``colour`` and ``run``, so a
record's key does not depend on how it was read.
"""

cimport cython
from libc.stdint cimport uint8_t

import numpy as np

from graphindex.model._bytes cimport unsigned_of
from graphindex.canon._certificate cimport CertificateWriter
from graphindex.canon._digest cimport DIGEST_BYTES, Hasher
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
cdef object ndarray = np.ndarray, INT = np.dtype(np.int32)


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

    cdef int load(self, GraphView view) except -1 nogil:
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

    cdef int run(self, GraphView view, int real_count) except -1 nogil:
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
        new_to_old = self.numbering()
        if view.m > MOST_EDGES_KEPT:
            self.renew_kernel(self.kernel.solve_leaf)
        return new_to_old

    cdef bint canonize(self, GraphView view) except -1 nogil:
        """Number the loaded graph as it is. False if it may have silent marks."""
        self.colour(view)
        if view.mark_count and self.may_drop_marks(view):
            return False
        self.run(view, view.n)
        return True

    cdef int certify(self, GraphView view) except -1 nogil:
        return self.certificates.write(view, self.kernel.new_to_old, self.kernel.old_to_new)

    def certificate(self, GraphView view):
        """That of one graph such as a pack could hold in its flat arrays; None for any other."""
        if view.directed or view.labelled or view.edge_labelled:
            return None
        self.load(view)
        if not (self.colouring.is_simple() and self.canonize(view)):
            return None
        self.certify(view)
        return self.certificates.out.finish()

    def numbering(self):
        """The ``new_to_old`` of the graph that has just got its certificate."""
        cdef int count = self.kernel.real_count
        self.last_outline = self.outlines.write()
        return ndarray(count, INT, bytearray((<char*>&self.kernel.new_to_old[0])[: count * sizeof(int)]))

    def outline(self):
        """The outline and leaf shapes of the AutoTree of the graph numbered last."""
        return self.last_outline

    def write(self, GraphView view, const int[::1] new_to_old):
        """The bytes of a graph in any numbering."""
        cdef int[::1] old_to_new = np.empty(view.n, dtype=np.int32)
        cdef int v
        for v in range(view.n):
            old_to_new[new_to_old[v]] = v
        self.certificates.write(view, new_to_old, old_to_new)
        return self.certificates.out.finish()

    def doubts(self, GraphView view):
        """For each mark of a molecule: FIXED (0), MOVABLE (1) or AMBIGUOUS (2)."""
        self.load(view)
        self.colour(view)
        return [self.marks.doubt(view, mark) for mark in range(view.mark_count)]

    cdef bint may_drop_marks(self, GraphView view) except -1 nogil:
        """False only if ``silent.py`` would surely leave the marks as they are."""
        cdef int mark, doubt, movable = 0  # tetrahedral centres
        for mark in range(view.first_mark, view.first_mark + view.mark_count):
            doubt = self.marks.doubt(view, mark - view.first_mark)
            if doubt == AMBIGUOUS or view.marks[mark, GROUP]:
                return True
            movable += doubt != FIXED and view.marks[mark, KIND] == TETRAHEDRAL
        return movable > 1 and self.share_a_cage(view)

    cdef bint share_a_cage(self, GraphView view) except -1 with gil:
        """Whether two movable tetrahedral centres do."""
        cdef int mark
        cdef list cage_of = cages(view), found = []
        for mark in range(view.first_mark, view.first_mark + view.mark_count):
            if view.marks[mark, KIND] == TETRAHEDRAL:
                if self.marks.doubt(view, mark - view.first_mark) != FIXED:
                    found.append(cage_of[view.marks[mark, FIRST_SLOT]])
        return len(set(found)) < len(found)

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

    cdef bint canonize_at(self, GraphView view, int index) except -1 nogil:
        view.select(index)
        self.load(view)
        return self.canonize(view)

    def keys(self, GraphView view, const uint8_t[::1] present, Hasher hasher):
        """A pack's keys, or None, and the indices left to do singly. Other threads run meanwhile."""
        cdef int index, count = present.shape[0]
        cdef list keys = [None] * count, left = []
        cdef bytearray room = bytearray(count * <Py_ssize_t>(1 + DIGEST_BYTES))
        cdef char* done = room
        cdef char* digests = done + count
        with nogil:
            for index in range(count):
                done[index] = present[index] and self.canonize_at(view, index)
                if done[index]:
                    self.certify(view)
                    self.digest(hasher, digests + <Py_ssize_t>index * DIGEST_BYTES)
        for index in range(count):
            if done[index]:
                keys[index] = (digests + <Py_ssize_t>index * DIGEST_BYTES)[:DIGEST_BYTES]
            elif present[index]:
                left.append(index)
        return keys, left

    cdef int digest(self, Hasher hasher, char* key) except -1 nogil:
        return hasher.digest(<char*>&self.certificates.out.data[0], self.certificates.out.length, key)

    def rows(self, GraphView view, const uint8_t[::1] present, Hasher hasher):
        """As ``keys``, with lists of certificates, outlines and labelings after the keys."""
        cdef int index, count = present.shape[0]
        cdef char key[DIGEST_BYTES]
        cdef list keys, certificates, outlines, labelings, left = []
        keys, certificates, outlines, labelings = [[None] * count for _ in range(4)]
        for index in range(count):
            if present[index] and self.canonize_at(view, index):
                self.certify(view)
                self.digest(hasher, key)
                keys[index], certificates[index] = key[:DIGEST_BYTES], self.certificates.out.finish()
                outlines[index], labelings[index] = self.outlines.write(), self.short_labeling(view)
            if present[index] and labelings[index] is None:
                left.append(index)
        return keys, certificates, outlines, labelings, left

    def each_outline(self, GraphView view, const uint8_t[::1] present, work):
        """What ``work`` makes of each graph's outline; None for one that is left to do singly."""
        cdef int index
        return [
            work(self.outlines.write()) if present[index] and self.canonize_at(view, index) else None
            for index in range(present.shape[0])
        ]

    def numberings(self, GraphView view):
        """The canonical ``old_to_new`` of each graph of a pack without marks, end to end."""
        cdef int index, v, count = view.vertex_starts.shape[0] - 1
        result = np.empty(view.vertex_starts[count], INT)
        cdef int[::1] old_to_new = result
        with nogil:
            for index in range(count):
                self.canonize_at(view, index)
                for v in range(view.n):
                    old_to_new[view.first_vertex + v] = self.kernel.old_to_new[v]
        return result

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
