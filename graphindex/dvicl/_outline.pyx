"""An AutoTree's outline as bytes: the whole tree but for the insides of its non-singleton leaves.

The outline is the number of vertices, then the root as an item. An item starts with the number
``4 * count + kind``:

==========  ==============================================================================
UNEQUAL     ``count`` singleton leaves, none equal to a sibling. With a count of 0: the end
            of a node's children.
SINGLETONS  ``count`` equal singleton leaves.
NODES       ``count`` equal nodes; the children of one follow, up to their end.
LEAVES      ``count`` equal non-singleton leaves; their size and the index of their shape follow.
==========  ==============================================================================

Invariant: auxiliary vertices do not appear. A node with no real vertex is left out, and one with
a single real child is replaced by that child.
"""

cimport cython
from libc.stdint cimport INT32_MAX, int64_t, uint8_t

import numpy as np

from graphindex.model._bytes cimport Reader, put
from graphindex.dvicl._combine cimport width
from graphindex.dvicl._divide cimport Node, is_leaf
from graphindex.dvicl._sorter cimport new_ints

cdef enum:
    UNEQUAL, SINGLETONS, NODES, LEAVES


@cython.final
cdef class OutlineWriter:
    def __cinit__(self, Kernel kernel):
        self.kernel = kernel
        self.out = Writer()
        self.open_nodes = new_ints(0)

    cdef tuple write(self):
        """The outline of the kernel's tree, and the (form, widths) of each shape of leaf in it."""
        cdef int node, first, last, end
        if self.kernel.tree.node_count >= self.open_nodes.shape[0]:
            self.open_nodes, self.next_child = new_ints((2, self.kernel.tree.node_count + 64))
        self.out.restart(4 * <Py_ssize_t>self.kernel.real_count + 4)
        self.shapes = {}
        self.unwritten = self.depth = 0
        put(self.out, self.kernel.real_count)
        if self.kernel.real_count == 1:
            self.put_item(UNEQUAL, 1)
        elif self.kernel.real_count:
            self.put_node(0, 1)
        while self.depth:
            node = self.open_nodes[self.depth - 1]
            first = last = self.next_child[self.depth - 1]
            end = self.kernel.tree.nodes[node].first_child + self.kernel.tree.nodes[node].child_count
            if first == end:
                self.put_item(UNEQUAL, 0)
                self.depth -= 1
                continue
            node = self.kernel.children[first]
            while last < end and self.kernel.rank[self.kernel.children[last]] == self.kernel.rank[node]:
                last += 1
            self.next_child[self.depth - 1] = last
            self.put_node(node, last - first)
        return self.out.finish(), tuple(self.shapes)

    cdef int put_item(self, int kind, int count) except -1:
        if self.unwritten:
            put(self.out, 4 * <int64_t>self.unwritten + UNEQUAL)
            self.unwritten = 0
        return put(self.out, 4 * <int64_t>count + kind)

    cdef int put_singletons(self, int count) except -1:
        if count > 1:
            return self.put_item(SINGLETONS, count)
        self.unwritten += count
        return 0

    cdef int put_node(self, int node, int count) except -1:
        """Write ``count`` equal nodes. If they have child nodes, those are left to ``write``."""
        cdef int size = self.kernel.real_size[node], child = node, at, start
        if size <= 1:
            return self.put_singletons(size * count)
        while child >= 0:
            node, child = child, self.only_real_child(child)
        if is_leaf(&self.kernel.tree.nodes[node]):
            start = self.kernel.tree.nodes[node].start
            widths = tuple([
                width(self.kernel, self.kernel.tree.order[at])
                for at in range(start, start + self.kernel.tree.nodes[node].size)
            ])
            self.put_item(LEAVES, count)
            put(self.out, size)
            shape = self.kernel.form_of(node), widths
            return put(self.out, self.shapes.setdefault(shape, len(self.shapes)))
        self.put_item(NODES, count)
        self.open_nodes[self.depth] = node
        self.next_child[self.depth] = self.kernel.tree.nodes[node].first_child
        self.depth += 1
        return self.put_singles(node)

    cdef int only_real_child(self, int node) except -2:
        cdef int child, first = self.kernel.tree.nodes[node].first_child
        for child in range(first, first + self.kernel.tree.nodes[node].child_count):
            if self.kernel.real_size[child] == self.kernel.real_size[node]:
                return child
        return -1

    cdef int put_singles(self, int node) except -1:
        """Write a node's singleton children, with each stand-in's twins."""
        cdef int first = self.kernel.tree.nodes[node].start
        cdef int end = first + self.kernel.tree.nodes[node].singles
        cdef int last, twins, colour
        while first < end:
            colour = self.kernel.colouring.colour[self.kernel.tree.order[first]]
            twins = width(self.kernel, self.kernel.tree.order[first])
            last = first + 1
            while last < end and self.kernel.colouring.colour[self.kernel.tree.order[last]] == colour:
                last += 1
            if twins > 1 and last - first > 1:
                # Equal classes swap as wholes, so each needs a node of its own.
                self.put_item(NODES, last - first)
                self.put_item(SINGLETONS, twins)
                self.put_item(UNEQUAL, 0)
            else:
                self.put_singletons(twins * (last - first))
            first = last
        return 0


def read_outline(data):
    """The arrays of an AutoTree, in the order of its fields, and where the outline ends."""
    cdef _OutlineReader reader = _OutlineReader()
    # The first pass only counts and checks, so damaged bytes cannot ask for much memory.
    reader.read(data)
    columns = np.empty((5, reader.nodes), dtype=np.int32)
    repeats = np.empty(reader.nodes, dtype=np.uint8)
    reader.start, reader.size, reader.parent, reader.depth, reader.leaf = columns
    reader.repeats = repeats
    reader.filling = True
    end = reader.read(data)
    start, size, parent, depth, leaf = columns
    return (start, size, parent, depth, repeats.view(np.bool_), leaf), end


@cython.final
cdef class _OutlineReader:
    cdef int[::1] start, size, parent, depth, leaf
    cdef uint8_t[::1] repeats
    cdef bint filling
    cdef int64_t nodes, vertices, total

    cdef Py_ssize_t read(self, data) except -1:
        cdef Reader source = Reader(data)
        cdef list unfinished = []  # (node, its first vertex, its count, its parent)
        cdef int64_t head, count, node, first, size, shape, parent = -1
        self.nodes = self.vertices = 0
        self.total = source.take(INT32_MAX)
        while self.total and (unfinished or self.nodes == 0):
            head = source.take(4 * self.total + 3)
            count, node, first = head >> 2, self.nodes, self.vertices
            if head == 0 and unfinished:
                node, first, count, parent = unfinished.pop()
            elif count == 0 or (count > 1 and not unfinished):
                raise ValueError(f"an item is out of place at byte {source.offset}")
            else:
                size = source.take(self.total) if head & 3 == LEAVES else head & 3 != NODES
                shape = source.take(self.total) if head & 3 == LEAVES else -1
                if self.filling:
                    self.start[node], self.parent[node], self.depth[node] = first, parent, len(unfinished)
                    self.leaf[node], self.repeats[node] = shape, False
                self.nodes += 1
                self.vertices += size
                if head & 3 == NODES:
                    unfinished.append((node, first, count, parent))
                    parent = node
                    continue
            size = self.vertices - first
            if size < (1 if head and head & 3 != LEAVES else 2):
                raise ValueError(f"a node is too small at byte {source.offset}")
            self.copy(node, size, count - 1, head == 0 or head & 3 != UNEQUAL)
        if self.vertices != self.total:
            raise ValueError(f"it holds {self.vertices} of {self.total} vertices")
        return source.offset

    cdef int copy(self, int64_t node, int64_t size, int64_t times, bint equal) except -1:
        """Close the subtree that starts at ``node``, and follow it with so many copies."""
        cdef int64_t span = self.nodes - node, row
        self.vertices += size * times
        if self.vertices > self.total or self.nodes + span * times > 2 * self.total:
            raise ValueError(f"it holds more than its {self.total} vertices")
        self.nodes += span * times
        if self.filling:
            self.size[node] = size
            for row in range(node, node + span if times else node):
                self.copy_row(row, span, size, times, row == node, equal)
        return 0

    cdef inline int copy_row(
        self, int64_t row, int span, int shift, int64_t times, bint is_top, bint equal
    ) except -1:
        cdef int start = self.start[row], size = self.size[row], parent = self.parent[row]
        cdef int depth = self.depth[row], leaf = self.leaf[row]
        cdef bint repeats = equal if is_top else self.repeats[row]
        for _ in range(times):
            row += span
            start += shift
            parent += 0 if is_top else span
            self.start[row], self.size[row], self.parent[row] = start, size, parent
            self.depth[row], self.leaf[row], self.repeats[row] = depth, leaf, repeats
        return 0
