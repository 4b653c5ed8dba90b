"""A graph in a given numbering, as bytes. In canonical numbering, that is its certificate.

Invariant: the bytes depend on the numbered graph alone, not on the order of its edges and marks or
on how a mark is rotated, and they decode back to it. All are numbers (see ``_bytes.pyx``):

- flags, with the tag of the kind; the number of vertices, the number of edges;
- the vertex labels, as runs: a label, then how many vertices have it. A label is a code, or for an
  atom its element, ``16 * hydrogens`` plus a bit for each other column in use, and those columns,
  and in a reaction its role;
- the edges, as steps between their sorted places in the adjacency matrix: the whole matrix for a
  directed graph, else its lower triangle. With edge labels, a code follows each step;
- if it has atoms, the number of marks, and for each its kind, its group and its least rotation.

``certificate.py`` adds the tables that the codes point to. Signed numbers are zigzag-coded.
"""

cimport cython
from libc.stdint cimport INT32_MAX, int64_t, uint8_t
from libc.string cimport memset

import numpy as np

from graphindex.model._bytes cimport Reader, put, signed_of, unsigned_of
from graphindex.canon._marks cimport Slots
from graphindex.dvicl._sorter cimport item_at, lowest_bit, new_ints, set_pair, sort_pairs
from graphindex.model._columns cimport (
    ATOM_WIDTH, ELEMENT, FIRST_SLOT, GROUP, HYDROGENS, ISOTOPE, KIND, KIND_COUNT, MARK_WIDTH,
    MAX_SLOTS, UNUSED,
)

cdef enum:
    DIRECTED = 1
    VERTEX_LABELS = 2
    EDGE_LABELS = 4
    MOLECULE = 8  # it has atoms and marks
    ROLES = 16  # only with MOLECULE: it is a reaction

cdef enum:
    RARE_COLUMNS = 4  # of an atom: the isotope, and those after the hydrogens
    ROLE = ATOM_WIDTH  # as in model/reaction.py
    SMALL = 128  # in vertices
    SHORTEST_MARK = 7  # in bytes
    LARGEST_FLAT = 1 << 10  # in vertices; a larger graph gains nothing from being in flat arrays


cdef inline int rare_column(int index) noexcept nogil:
    return HYDROGENS + index if index else ISOTOPE


cdef inline int64_t matrix_words(GraphView view) noexcept nogil:
    cdef int64_t n = view.n
    return (n * n if view.directed else n * (n + 1) // 2) // 64 + 1


cdef inline bint suits_matrix(GraphView view) noexcept nogil:
    """A small or dense graph's adjacency matrix is quicker to fill than its edges are to sort."""
    return not view.edge_labelled and (view.n <= SMALL or matrix_words(view) <= view.m)


cdef inline bint same_label(GraphView view, int a, int b) except -1 nogil:
    cdef int column, differences = 0
    if not view.molecule:
        return view.vertex_codes[a] == view.vertex_codes[b]
    for column in range(ATOM_WIDTH):
        differences |= view.atoms[a, column] ^ view.atoms[b, column]
    if view.tag & ROLES:
        differences |= view.atoms[a, ROLE] ^ view.atoms[b, ROLE]
    return differences == 0


cdef inline int put_atom(Writer out, GraphView view, int atom) except -1 nogil:
    cdef int i, used = 0
    for i in range(RARE_COLUMNS):
        used |= (view.atoms[atom, rare_column(i)] != 0) << i
    put(out, view.atoms[atom, ELEMENT])
    put(out, <int64_t>view.atoms[atom, HYDROGENS] << RARE_COLUMNS | used)
    for i in range(RARE_COLUMNS):
        if used >> i & 1:
            put(out, unsigned_of(view.atoms[atom, rare_column(i)]))
    if view.tag & ROLES:
        put(out, view.atoms[atom, ROLE])
    return 0


cdef inline int label_width(int flags) noexcept nogil:
    return ROLE + 1 if flags & ROLES else ATOM_WIDTH if flags & MOLECULE else 1


@cython.final
cdef class CertificateWriter:
    def __cinit__(self, Geometries geometries):
        self.geometries = geometries
        self.out = Writer()
        self.sorter = Sorter()
        self.minor_end = self.majors = new_ints(0)
        self.matrix = np.empty(0, dtype=np.uint64)

    cdef int write(
        self, GraphView view, const int[::1] new_to_old, const int[::1] old_to_new
    ) except -1 nogil:
        """Fill ``out``. Edges with labels must come in order of their codes."""
        self.sorter.reserve(view.mark_count)
        self.out.restart(
            4 + <Py_ssize_t>view.n * (label_width(view.tag) + 1) * (view.molecule or view.labelled)
            + <Py_ssize_t>view.m * (1 + view.edge_labelled) + <Py_ssize_t>view.mark_count * MARK_WIDTH
        )
        put(
            self.out,
            DIRECTED * view.directed + VERTEX_LABELS * view.labelled
            + EDGE_LABELS * view.edge_labelled + view.tag,
        )
        put(self.out, view.n)
        put(self.out, view.m)
        if view.molecule or view.labelled:
            self.put_labels(view, new_to_old)
        if suits_matrix(view) and self.fill_matrix(view, old_to_new):
            self.put_matrix(view)
        else:
            self.sort_edges(view, old_to_new)
            self.put_edges(view)
        if view.molecule:
            self.put_marks(view, old_to_new)
        return 0

    cdef int put_labels(self, GraphView view, const int[::1] new_to_old) except -1 nogil:
        cdef int v, last, first = 0
        while first < view.n:
            v = view.first_vertex + new_to_old[first]
            last = first + 1
            while last < view.n and same_label(view, v, view.first_vertex + new_to_old[last]):
                last += 1
            if view.molecule:
                put_atom(self.out, view, v)
            else:
                put(self.out, view.vertex_codes[v])
            put(self.out, last - first)
            first = last
        return 0

    cdef bint fill_matrix(self, GraphView view, const int[::1] old_to_new) except -1 nogil:
        """Sort the edges by setting a bit at each place. False if one is repeated."""
        cdef int edge
        cdef int64_t major, minor, place
        cdef uint64_t repeated = 0
        if matrix_words(view) > self.matrix.shape[0]:
            with gil:
                self.matrix = np.empty(matrix_words(view), dtype=np.uint64)
        memset(&self.matrix[0], 0, matrix_words(view) * sizeof(uint64_t))
        for edge in range(view.first_edge, view.first_edge + view.m):
            major, minor = old_to_new[view.ends[edge, 0]], old_to_new[view.ends[edge, 1]]
            if view.directed:
                place = major * view.n + minor
            else:
                major, minor = max(major, minor), min(major, minor)
                place = (major * (major + 1) >> 1) + minor
            repeated |= self.matrix[place >> 6] & 1ULL << (place & 63)
            self.matrix[place >> 6] |= 1ULL << (place & 63)
        return not repeated

    cdef int put_matrix(self, GraphView view) except -1 nogil:
        cdef int64_t word, place, previous = 0
        cdef uint64_t bits
        for word in range(matrix_words(view)):
            bits = self.matrix[word]
            while bits:
                place = 64 * word + lowest_bit(bits)
                bits &= bits - 1
                put(self.out, place - previous)
                previous = place
        return 0

    cdef int sort_edges(self, GraphView view, const int[::1] old_to_new) except -1 nogil:
        """Two stable counting sorts: by the minor end (the column), then by the major (the row)."""
        cdef int v, edge, major, minor, at, count, minor_total = 0, major_total = 0
        cdef bint directed = view.directed
        if view.n >= self.minor_end.shape[0]:
            with gil:
                self.minor_end, self.major_end = new_ints((2, view.n + 64))
        if view.m > self.majors.shape[0]:
            with gil:
                self.majors, self.minors, self.codes_by_minor, self.codes = new_ints((4, view.m + 256))
        for v in range(view.n):
            self.minor_end[v] = self.major_end[v] = 0
        for edge in range(view.first_edge, view.first_edge + view.m):
            major, minor = old_to_new[view.ends[edge, 0]], old_to_new[view.ends[edge, 1]]
            if not directed:
                major, minor = max(major, minor), min(major, minor)
            self.major_end[major] += 1
            self.minor_end[minor] += 1
        for v in range(view.n):
            self.minor_end[v], minor_total = minor_total, minor_total + self.minor_end[v]
            self.major_end[v], major_total = major_total, major_total + self.major_end[v]
        for edge in range(view.first_edge, view.first_edge + view.m):
            major, minor = old_to_new[view.ends[edge, 0]], old_to_new[view.ends[edge, 1]]
            if not directed:
                major, minor = max(major, minor), min(major, minor)
            at = self.minor_end[minor]
            self.minor_end[minor] = at + 1
            self.majors[at] = major
            if view.edge_labelled:
                self.codes_by_minor[at] = view.edge_codes[edge]
        count = 0
        for minor in range(view.n):
            for edge in range(count, self.minor_end[minor]):
                at = self.major_end[self.majors[edge]]
                self.major_end[self.majors[edge]] = at + 1
                self.minors[at] = minor
                if view.edge_labelled:
                    self.codes[at] = self.codes_by_minor[edge]
            count = self.minor_end[minor]
        return 0

    cdef int put_edges(self, GraphView view) except -1 nogil:
        cdef int major, edge, first = 0
        cdef int64_t row_start = 0, previous = 0
        for major in range(view.n):
            for edge in range(first, self.major_end[major]):
                put(self.out, row_start + self.minors[edge] - previous)
                previous = row_start + self.minors[edge]
                if view.edge_labelled:
                    put(self.out, self.codes[edge])
            first = self.major_end[major]
            row_start += view.n if view.directed else major + 1
        return 0

    cdef int put_marks(self, GraphView view, const int[::1] old_to_new) except -1 nogil:
        """In order of their centres and then their kind, which no two marks share."""
        cdef int i, slot, mark, kind, a, b, key
        cdef Slots slots
        put(self.out, view.mark_count)
        for key in range(3):
            for i in range(view.mark_count):
                mark = item_at(self.sorter, i) if key else view.first_mark + i
                kind = view.marks[mark, KIND]
                a = old_to_new[view.marks[mark, FIRST_SLOT]]
                b = old_to_new[view.marks[mark, FIRST_SLOT + self.geometries.kinds[kind].centres - 1]]
                set_pair(self.sorter, i, kind if key == 0 else max(a, b) if key == 1 else min(a, b), mark)
            sort_pairs(self.sorter, view.mark_count)
        for i in range(view.mark_count):
            mark = item_at(self.sorter, i)
            kind = view.marks[mark, KIND]
            for slot in range(MAX_SLOTS):
                a = view.marks[mark, FIRST_SLOT + slot]
                slots.at[slot] = old_to_new[a] if a >= 0 else a
            slots = self.geometries.least_rotation(kind, &slots)
            put(self.out, kind)
            put(self.out, unsigned_of(view.marks[mark, GROUP]))
            for slot in range(self.geometries.kinds[kind].length):
                put(self.out, slots.at[slot] - UNUSED)
        return 0


cdef Geometries GEOMETRIES = Geometries()


cdef struct Header:
    int flags, n, m


def read_arrays(data):
    """(n, directed, ends, vertex codes, edge codes, atoms, marks), and where they end."""
    cdef Reader source = Reader(data)
    cdef Header header = read_header(source)
    cdef bint molecule = header.flags & MOLECULE
    cdef Py_ssize_t start = source.offset
    vertex_codes = edge_codes = atoms = marks = None
    if header.flags & (MOLECULE | VERTEX_LABELS):
        # The first pass only checks, so damaged bytes cannot ask for much memory.
        read_labels(source, header, None, 0)
        labels, source.offset = new_ints((header.n, label_width(header.flags))), start
        read_labels(source, header, labels, 0)
        atoms, vertex_codes = (labels, None) if molecule else (None, labels[:, 0])
    ends = new_ints((header.m, 2))
    if header.flags & EDGE_LABELS:
        edge_codes = new_ints(header.m)
    read_edges(source, header, ends, edge_codes, 0)
    if molecule:
        marks = new_ints((len(data) // SHORTEST_MARK, MARK_WIDTH))
        marks = marks[: read_marks(source, header, marks, 0)].copy()
    directed = bool(header.flags & DIRECTED)
    return (header.n, directed, ends, vertex_codes, edge_codes, atoms, marks), source.offset


def read_flat(list certificates):
    """The fields of FlatGraphs. It has the sound molecules, else reactions, else plain graphs."""
    cdef _FlatReader reader = _FlatReader(certificates)
    return reader.fields()


@cython.final
cdef class _FlatReader:
    cdef int flags
    cdef uint8_t[::1] present
    cdef int[::1] vertex_starts, edge_starts, mark_starts, ids
    cdef int[:, ::1] ends, atoms, marks

    def __cinit__(self, list certificates):
        cdef int index, count = len(certificates)
        cdef Py_ssize_t vertices = 0, length = sum(map(len, certificates))
        tags = {data[0] for data in certificates if data}
        self.flags = min(tags & {MOLECULE, MOLECULE | ROLES}, default=0)
        for data in certificates if self.flags else ():
            try:
                vertices += min(read_header(Reader(data)).n, LARGEST_FLAT)
            except ValueError:
                pass
        self.present = np.zeros(count, dtype=np.uint8)
        self.vertex_starts, self.edge_starts, self.mark_starts = new_ints((3, count + 1))
        self.ends, self.marks = new_ints((length, 2)), new_ints((length // SHORTEST_MARK, MARK_WIDTH))
        self.ids, self.atoms = new_ints(vertices), new_ints((vertices, label_width(self.flags)))
        for index in range(count):
            self.vertex_starts[index + 1] = self.vertex_starts[index]
            self.edge_starts[index + 1] = self.edge_starts[index]
            self.mark_starts[index + 1] = self.mark_starts[index]
            try:
                self.present[index] = self.append(index, Reader(certificates[index]))
            except ValueError:
                pass  # ``read_arrays`` will tell the cause

    cdef bint append(self, int index, Reader source) except -1:
        cdef Header header = read_header(source)
        cdef int v, mark_count = 0
        if header.flags != self.flags or header.n > LARGEST_FLAT:
            return False
        if self.flags:
            read_labels(source, header, self.atoms, self.vertex_starts[index])
            for v in range(header.n):
                self.ids[self.vertex_starts[index] + v] = v
        if not read_edges(source, header, self.ends, None, self.edge_starts[index]):
            return False
        if self.flags:
            mark_count = read_marks(source, header, self.marks, self.mark_starts[index])
        if source.offset != source.data.shape[0]:
            return False
        self.vertex_starts[index + 1] += header.n
        self.edge_starts[index + 1] += header.m
        self.mark_starts[index + 1] += mark_count
        return True

    cdef list fields(self):
        cdef int last = self.present.shape[0], n = self.vertex_starts[last]
        fields = [self.present, self.vertex_starts, self.edge_starts, self.ends[: self.edge_starts[last]]]
        if self.flags:
            fields += self.atoms[:n], self.ids[:n], self.mark_starts, self.marks[: self.mark_starts[last]]
        return [np.asarray(field) for field in fields]


cdef Header read_header(Reader source) except *:
    cdef Header header
    header.flags = source.take(2 * ROLES - 1)
    header.n = source.take(INT32_MAX - 1)
    header.m = source.take(min(source.data.shape[0], INT32_MAX))
    if header.flags > MOLECULE and header.flags != MOLECULE | ROLES:
        raise ValueError("a molecule has no direction or labels of its own")
    return header


cdef int read_labels(Reader source, Header header, int[:, ::1] rows, int first) except -1:
    """Fill ``rows``, unless it is None, from ``first`` on."""
    cdef int label[ROLE + 1]
    cdef int i, v, used, run, done = 0
    while done < header.n:
        label[ELEMENT] = source.take(INT32_MAX)
        if header.flags & MOLECULE:
            used = source.take(INT32_MAX)
            label[HYDROGENS] = used >> RARE_COLUMNS
            for i in range(RARE_COLUMNS):
                label[rare_column(i)] = signed_of(source.take(INT32_MAX)) if used >> i & 1 else 0
        if header.flags & ROLES:
            label[ROLE] = source.take(2)
        run = source.take(header.n - done)
        for v in range(first + done, first + done + run if rows is not None else 0):
            for i in range(rows.shape[1]):
                rows[v, i] = label[i]
        done += run
    return 0


cdef bint read_edges(
    Reader source, Header header, int[:, ::1] ends, int[::1] codes, int first
) except -1:
    """Fill ``ends`` from ``first`` on. Returns whether there are no loops or repeated edges."""
    cdef int64_t step, major = 0, minor = 0, n = header.n
    cdef bint directed = header.flags & DIRECTED, simple = True
    cdef int edge
    for edge in range(first, first + header.m):
        step = source.take(n * n)
        minor += step
        while major < n and minor >= (n if directed else major + 1):
            minor -= n if directed else major + 1
            major += 1
        if major == n:
            raise ValueError("an edge lies outside the graph")
        simple &= step != 0 and major != minor
        ends[edge, 0], ends[edge, 1] = (major, minor) if directed else (minor, major)
        if header.flags & EDGE_LABELS:
            codes[edge] = source.take(INT32_MAX)
    return simple


cdef int read_marks(Reader source, Header header, int[:, ::1] marks, int first) except -1:
    """Fill ``marks`` from ``first`` on. Returns how many there are."""
    cdef int mark, slot, kind, count = source.take(source.data.shape[0] // SHORTEST_MARK)
    for mark in range(first, first + count):
        kind = marks[mark, KIND] = source.take(KIND_COUNT - 1)
        marks[mark, GROUP] = signed_of(source.take(INT32_MAX))
        for slot in range(MAX_SLOTS):
            marks[mark, FIRST_SLOT + slot] = UNUSED
        for slot in range(GEOMETRIES.kinds[kind].length):
            marks[mark, FIRST_SLOT + slot] += source.take(<int64_t>header.n - 1 - UNUSED)
            if slot < GEOMETRIES.kinds[kind].centres and marks[mark, FIRST_SLOT + slot] < 0:
                raise ValueError("a mark has no centre")
    return count
