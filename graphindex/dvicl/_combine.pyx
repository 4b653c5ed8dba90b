"""CombineCL and CombineST: sort the tree into the AutoTree, and read the labeling off it.

A leaf's canonical form is its colours and edges in its solver's order. Any other node's is the
sorted list of its children's; the edges between them are left out, as colours imply them.

Invariant: siblings have equal forms exactly when an automorphism swaps them. Vertices are numbered
in the order of the sorted tree, so that a node is a range and that swap is a shift.

A leaf's form is written as int32: n, m, n colours that rise from 0, then m pairs (low, high) sorted
by high and then low.
"""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize

import numpy as np

from graphindex.dvicl._divide cimport Node, is_leaf
from graphindex.dvicl._sorter cimport key_at, lowest_bit, new_ints, set_pair, sort_pairs


@cython.final
cdef class Kernel:
    """DviCL. Load and refine ``colouring``, then ``run``. The workspace is reused between graphs.

    ``solve_leaf`` takes a leaf's form in any numbering and returns its ``new_to_old``, as bytes.
    """

    def __cinit__(self, solve_leaf):
        self.solve_leaf = solve_leaf
        self.colouring = Colouring()
        self.tree = Divider(self.colouring)
        self.rank = self.forms = new_ints(0)

    cdef int run(self, int real_count) except -1 nogil:
        self.real_count = real_count
        self.reserve(self.colouring.n)
        self.tree.collapse_twins()
        self.tree.divide()
        self.combine_cl()
        self.combine_st()
        return self.number()

    cdef int reserve(self, Py_ssize_t n) except -1 nogil:
        self.tree.reserve(n)
        if n >= self.rank.shape[0]:
            n += 64
            with gil:
                self.form_start = np.zeros(n, dtype=np.int64)
                self.row = np.zeros(n // 64 + 1, dtype=np.uint64)
                (
                    self.new_to_old, self.old_to_new, self.rank, self.children, self.real_size,
                    self.level, self.spare, self.cursor, self.local,
                ) = new_ints((9, n))
        return 0

    cdef int combine_cl(self) except -1 nogil:
        """CombineCL: put each non-singleton leaf's vertices in its solver's order."""
        cdef int node
        cdef Py_ssize_t used = 0, room = 2 * self.colouring.n + self.colouring.neighbours.shape[0]
        for node in range(self.tree.node_count):
            if is_leaf(&self.tree.nodes[node]):
                self.form_start[node] = used
                self.solve(node, room)
                used += self.write_form(node)
        return 0

    cdef int solve(self, int node, Py_ssize_t room) except -1 with gil:
        cdef int i, start = self.tree.nodes[node].start, size = self.tree.nodes[node].size
        if room > self.forms.shape[0]:
            self.forms = np.empty(2 * room, dtype=np.int32)
        self.write_form(node)
        cdef bytes solution = self.solve_leaf(self.form_of(node))
        if len(solution) != size * <Py_ssize_t>sizeof(int):
            raise ValueError("the leaf solver's answer has the wrong length")
        cdef const int* new_to_old = <const int*><const char*>solution
        for i in range(size):
            self.spare[i] = self.tree.order[start + new_to_old[i]]
        for i in range(size):
            self.tree.order[start + i] = self.spare[i]
        return 0

    cdef Py_ssize_t write_form(self, int node) except -1 nogil:
        """Write a leaf's form in its present order. Returns its length."""
        cdef int start = self.tree.nodes[node].start, size = self.tree.nodes[node].size
        cdef Py_ssize_t form = self.form_start[node], at = form + 2 + size
        cdef int i, v, colour = -1, previous = -1
        for i in range(size):
            self.local[self.tree.order[start + i]] = i
        for i in range(size):
            v = self.tree.order[start + i]
            colour += self.colouring.colour[v] != previous
            previous = self.colouring.colour[v]
            self.forms[form + 2 + i] = colour
            if i // 64 <= 4 * <Py_ssize_t>self.colouring.degree[v]:
                at = self.write_dense_row(v, at)
            else:
                at = self.write_sparse_row(v, at)
        self.forms[form], self.forms[form + 1] = size, (at - (form + 2 + size)) // 2
        return at - form

    cdef Py_ssize_t write_dense_row(self, int v, Py_ssize_t at) except -1 nogil:
        """Write the edges whose higher end is ``v``, sorted as bits. Returns where they end."""
        cdef int word, low, high = self.local[v]
        cdef Py_ssize_t arc, first = self.colouring.offset[v]
        cdef uint64_t bits
        for arc in range(first, first + self.colouring.degree[v]):
            low = self.local[self.colouring.neighbours[arc]]
            self.row[low >> 6] |= <uint64_t>(low < high) << (low & 63)
        for word in range(high // 64 + 1):
            bits, self.row[word] = self.row[word], 0
            while bits:
                self.forms[at], self.forms[at + 1] = 64 * word + lowest_bit(bits), high
                bits &= bits - 1
                at += 2
        return at

    cdef Py_ssize_t write_sparse_row(self, int v, Py_ssize_t at) except -1 nogil:
        """The same, for a vertex with too few neighbours to make a row of bits faster."""
        cdef int i, low, high = self.local[v], count = 0
        cdef Py_ssize_t arc, first = self.colouring.offset[v]
        for arc in range(first, first + self.colouring.degree[v]):
            low = self.local[self.colouring.neighbours[arc]]
            set_pair(self.colouring.sorter, count, low, 0)
            count += low < high
        sort_pairs(self.colouring.sorter, count)
        for i in range(count):
            self.forms[at + 2 * i], self.forms[at + 2 * i + 1] = key_at(self.colouring.sorter, i), high
        return at + 2 * count

    cdef bytes form_of(self, int node):
        return PyBytes_FromStringAndSize(
            <char*>&self.forms[self.form_start[node]], form_length(self, node) * sizeof(int)
        )

    cdef int combine_st(self) except -1 nogil:
        """CombineST: rank the nodes level by level from the bottom, which sorts every node's children."""
        cdef int i, node, parent, depth, first, last = self.tree.node_count
        self.level[0], first = 0, 1
        for i in range(last):  # breadth first, so that each level is a range of ``level``
            parent = self.level[i]
            self.cursor[parent] = self.tree.nodes[parent].first_child
            for node in range(self.tree.nodes[parent].child_count):
                self.level[first] = self.cursor[parent] + node
                first += 1
        while last > 1:
            first, depth = last - 1, self.tree.nodes[self.level[last - 1]].depth
            while self.tree.nodes[self.level[first - 1]].depth == depth:
                first -= 1
            self.sort_level(first, last)
            for i in range(first, last):
                node = self.level[i]
                self.rank[node] = i
                if i > first and self.compare(self.level[i - 1], node) == 0:
                    self.rank[node] = self.rank[self.level[i - 1]]
                parent = self.tree.nodes[node].parent
                self.children[self.cursor[parent]] = node
                self.cursor[parent] += 1
            last = first
        return 0

    cdef int sort_level(self, int first, int last) except -1 nogil:
        """Merge sort of ``level[first:last]``; linear when the nodes are all equal."""
        cdef int middle = first + (last - first) // 2, left = first, right = middle, i
        if last - first < 2:
            return 0
        self.sort_level(first, middle)
        self.sort_level(middle, last)
        if self.compare(self.level[middle - 1], self.level[middle]) <= 0:
            return 0
        for i in range(first, middle):
            self.spare[i] = self.level[i]
        i = first
        while left < middle:
            if right < last and self.compare(self.level[right], self.spare[left]) < 0:
                self.level[i] = self.level[right]
                right += 1
            else:
                self.level[i] = self.spare[left]
                left += 1
            i += 1
        return 0

    cdef int compare(self, int a, int b) except? -1 nogil:
        """Order two nodes of one level by their canonical forms."""
        cdef Node* x = &self.tree.nodes[a]
        cdef Node* y = &self.tree.nodes[b]
        cdef Py_ssize_t i
        cdef int gap = x.size - y.size or x.singles - y.singles or x.child_count - y.child_count
        if gap:
            return gap
        for i in range(own_count(x)):
            gap = (
                self.colouring.colour[self.tree.order[x.start + i]]
                - self.colouring.colour[self.tree.order[y.start + i]]
            )
            if gap:
                return gap
        for i in range(x.child_count):
            gap = self.rank[self.children[x.first_child + i]] - self.rank[self.children[y.first_child + i]]
            if gap:
                return gap
        if is_leaf(x):
            for i in range(form_length(self, a)):
                gap = self.forms[self.form_start[a] + i] - self.forms[self.form_start[b] + i]
                if gap:
                    return gap
        return 0

    cdef int number(self) except -1 nogil:
        """Number the real vertices in tree order. Twins come back, next to their stand-in."""
        cdef int index, i, v, free, child
        cdef Node* node
        for index in range(self.tree.node_count - 1, -1, -1):
            node = &self.tree.nodes[index]
            free = 0
            for i in range(own_count(node)):
                free += width(self, self.tree.order[node.start + i])
            for i in range(node.child_count):
                free += self.real_size[node.first_child + i]
            self.real_size[index] = free
        self.cursor[0] = 0
        for index in range(self.tree.node_count):
            node = &self.tree.nodes[index]
            free = self.cursor[index]
            for i in range(own_count(node)):
                v = self.tree.order[node.start + i]
                while 0 <= v < self.real_count:
                    self.new_to_old[free] = v
                    self.old_to_new[v] = free
                    free += 1
                    v = self.tree.next_twin[v]
            for i in range(node.child_count):
                child = self.children[node.first_child + i]
                self.cursor[child] = free
                free += self.real_size[child]
        return 0


cdef inline int own_count(Node* node) noexcept nogil:
    """How many of a node's vertices are in no child node."""
    return node.size if is_leaf(node) else node.singles


cdef inline Py_ssize_t form_length(Kernel kernel, int node) except -1 nogil:
    cdef Py_ssize_t form = kernel.form_start[node]
    return 2 + kernel.forms[form] + 2 * <Py_ssize_t>kernel.forms[form + 1]
