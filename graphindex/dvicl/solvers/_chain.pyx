"""A permutation group as a stabilizer chain, built by the random Schreier-Sims method.

There is a level for each point ``p`` that is moved by some element which fixes all smaller points.
The level holds the orbit of ``p`` under those elements, and the group's order is the product of
the orbits' sizes. Until the chain is complete its orbits are too small, so a known order says
when to stop.

Invariant: the levels and their orbits depend on the group alone. So do ``least`` and
``generators``, whichever generators the group came from.

In a product ``g s``, ``s`` acts first. Multiplying ``g`` by ``s`` then touches only the points that
``s`` moves.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint64_t

from bisect import bisect_left, insort
from math import log10

import numpy as np

cdef enum:
    DEEPEST_TREE = 12  # each step down a level's tree costs one multiplication
    MOST_IDLE_STEPS = 50  # a random element extends an incomplete chain at least half of the time

# An orbit that lacks one point of 10^8 is further off than this; 13 printed digits are closer.
cdef double LOG_TOLERANCE = 1e-9


@cython.final
cdef class Move:
    """A permutation, as a product of ``swaps``, by which an element is multiplied in place.

    Once its level has a newer move, it also lists the points that it moves, rising, and their
    images. If it moves many, it lists the images of all points, which are quicker to look up.
    """

    cdef int[::1] points, images, swaps
    cdef bint lists_all

    cdef int image(self, int point) except -1:
        if self.lists_all:
            return self.images[point]
        cdef int count = self.points.shape[0], low = 0, high = count, middle
        while low < high:
            middle = (low + high) // 2
            if self.points[middle] < point:
                low = middle + 1
            else:
                high = middle
        return self.images[low] if low < count and self.points[low] == point else point


@cython.final
cdef class Level:
    """An orbit as a tree: ``moves[by[i]]`` takes ``points[parent[i]]`` to ``points[i]``."""

    cdef list moves
    cdef int[::1] points, parent, by
    cdef int size


@cython.final
cdef class Chain:
    """A group on the points ``0 ... size - 1``. It is trivial until generators are added."""

    cdef readonly object order
    cdef int size
    cdef list levels, moves  # by point, None where there is no level; the moves of all levels
    cdef list bases  # the points that have a level, rising
    cdef int[::1] moved, element, points, parent, by, depth
    cdef unsigned char[::1] in_orbit  # all 0 between calls
    cdef uint64_t random

    def __cinit__(self, int size):
        self.order, self.size, self.random = 1, size, 0x9E3779B97F4A7C15
        self.levels, self.moves, self.bases = [None] * size, [], []
        cdef int[:, ::1] rows = np.empty((6, size), dtype=np.int32)
        self.moved, self.element, self.points = rows[0], rows[1], rows[2]
        self.parent, self.by, self.depth = rows[3], rows[4], rows[5]
        self.in_orbit = np.zeros(size, dtype=np.uint8)

    def add(self, const int[::1] generator):
        """Take one more generator, which maps ``i`` to ``generator[i]``."""
        self.element[:] = generator
        self.sift(self.element)

    def complete(self, double log10_order):
        """Add random elements until the order is the given one. Returns whether it is."""
        cdef int[::1] walker = self.identity()
        cdef int idle = 0
        cdef Move move
        while log10(self.order) < log10_order - LOG_TOLERANCE and idle < MOST_IDLE_STEPS:
            for move in self.moves:
                if self.coin():
                    self.multiply(walker, move)
            before = self.order
            self.add(walker)
            idle = idle + 1 if self.order == before else 0
        return abs(log10(self.order) - log10_order) <= LOG_TOLERANCE

    def least(self, const int[::1] values):
        """The lexicographically least of ``values[g]``, over the elements ``g``."""
        result = np.array(values)
        self.minimize(result, 0)
        return result

    def generators(self):
        """From the last level up, the least element that reaches each point not yet reached."""
        cdef int[::1] leader = self.identity(), element
        cdef int base, point, index
        cdef Level level
        found = []
        for base in reversed(self.bases):
            level = self.levels[base]
            for index in np.argsort(level.points).tolist():
                if find(leader, level.points[index]) != find(leader, base):
                    element = self.identity()
                    self.descend(element, level, index)
                    self.minimize(element, base + 1)
                    found.append(element.base)
                    for point in range(base, self.size):
                        if element[point] != point:
                            leader[find(leader, point)] = find(leader, element[point])
        return found

    cdef int sift(self, int[::1] element) except -1:
        """Reduce an element to the identity. Each level whose orbit it leaves keeps it."""
        cdef int base
        cdef Level level
        PyErr_CheckSignals()
        for base in range(self.size):
            if element[base] == base:
                continue
            level = self.levels[base]
            if level is None or not self.keeps_orbit(element, level):
                self.minimize(element, base + 1)  # the least of its coset tends to move few points
                level = self.extend(base, element)
            self.descend(element, level, lowest(element, level))
        return 0

    cdef int minimize(self, int[::1] values, int first) except -1:
        cdef int base
        cdef Level level
        PyErr_CheckSignals()
        for base in self.bases[bisect_left(self.bases, first) :]:
            level = self.levels[base]
            self.descend(values, level, lowest(values, level))
        return 0

    cdef int descend(self, int[::1] values, Level level, int index) except -1:
        """Multiply by the tree's element that takes the level's own point to ``points[index]``."""
        while index:
            self.multiply(values, level.moves[level.by[index]])
            index = level.parent[index]
        return 0

    cdef int multiply(self, int[::1] values, Move move) except -1:
        cdef Py_ssize_t i
        cdef int a, b
        for i in range(move.swaps.shape[0] // 2):
            a, b = move.swaps[2 * i], move.swaps[2 * i + 1]
            values[a], values[b] = values[b], values[a]
        return 0

    cdef bint keeps_orbit(self, int[::1] element, Level level) except -1:
        cdef int i, inside = 0
        for i in range(level.size):
            self.in_orbit[level.points[i]] = 1
        for i in range(level.size):
            inside += self.in_orbit[element[level.points[i]]]
        for i in range(level.size):
            self.in_orbit[level.points[i]] = 0
        return inside == level.size

    cdef Level extend(self, int base, int[::1] element):
        """Give the level of ``base`` one more move, and shortcuts while its tree is too deep."""
        cdef Level level = self.levels[base]
        if level is None:
            level = self.levels[base] = Level()
            level.moves, level.size = [], 1
            insort(self.bases, base)
        self.order //= level.size
        self.moves.append(self.add_move(level, element))
        while not self.grow(level, base, element):
            element = self.identity()
            self.descend(element, level, level.size - 1)
            self.add_move(level, element)
        self.order *= level.size
        return level

    cdef bint grow(self, Level level, int base, int[::1] newest_move) except -1:
        """Build a level's tree, breadth first. False if it was cut off for its depth."""
        cdef int at = 0, size = 1, i, image, move_count = len(level.moves)
        cdef int deepest = max(DEEPEST_TREE, move_count)
        self.points[0], self.depth[0], self.in_orbit[base] = base, 0, 1
        while at < size and self.depth[at] <= deepest:
            for i in range(move_count):
                if i < move_count - 1:
                    image = (<Move>level.moves[i]).image(self.points[at])
                else:
                    image = newest_move[self.points[at]]
                if not self.in_orbit[image]:
                    self.in_orbit[image] = 1
                    self.points[size], self.parent[size], self.by[size] = image, at, i
                    self.depth[size] = self.depth[at] + 1
                    size += 1
            at += 1
        cdef int[:, ::1] rows = np.empty((3, size), dtype=np.int32)
        for i in range(size):
            rows[0, i], rows[1, i], rows[2, i] = self.points[i], self.parent[i], self.by[i]
            self.in_orbit[self.points[i]] = 0
        level.points, level.parent, level.by, level.size = rows[0], rows[1], rows[2], size
        return at == size

    cdef Move add_move(self, Level level, int[::1] element):
        cdef Move move = Move()
        if level.moves:
            self.list_images(level.moves[len(level.moves) - 1])
        move.swaps = self.swaps_of(element, self.moved_by(element))
        level.moves.append(move)
        return move

    cdef int list_images(self, Move move) except -1:
        cdef int[::1] element = self.identity(), moved
        cdef int[:, ::1] rows
        cdef int i
        self.multiply(element, move)
        moved = self.moved_by(element)
        if 3 * moved.shape[0] > self.size:
            move.images, move.lists_all = element, True
        else:
            rows = np.empty((2, moved.shape[0]), dtype=np.int32)
            for i in range(moved.shape[0]):
                rows[0, i], rows[1, i] = moved[i], element[moved[i]]
            move.points, move.images = rows[0], rows[1]
        return 0

    cdef int[::1] moved_by(self, int[::1] element):
        """The points that an element moves, rising. The next call overwrites them."""
        cdef int[::1] moved = self.moved
        cdef int point, count = 0
        for point in range(self.size):
            moved[count] = point
            count += element[point] != point
        return moved[:count]

    cdef int[::1] swaps_of(self, int[::1] element, int[::1] moved):
        """Each point of a cycle, except its last, and after each its image."""
        cdef int[::1] swaps = np.empty(2 * moved.shape[0], dtype=np.int32)
        cdef int i, point, length = 0
        for i in range(moved.shape[0]):
            point = moved[i]
            while not self.in_orbit[moved[i]] and element[point] != moved[i]:
                swaps[length], swaps[length + 1] = point, element[point]
                point, length = element[point], length + 2
                self.in_orbit[point] = 1
        for i in range(moved.shape[0]):
            self.in_orbit[moved[i]] = 0
        return swaps[:length].copy()

    cdef int[::1] identity(self):
        return np.arange(self.size, dtype=np.int32)

    cdef bint coin(self) noexcept:
        """The top bit of a linear congruential generator."""
        self.random = self.random * 6364136223846793005ULL + 1
        return self.random >> 63


cdef int lowest(int[::1] values, Level level) except -1:
    """The index of the orbit's point that has the least value."""
    cdef int i, best = 0
    for i in range(1, level.size):
        if values[level.points[i]] < values[level.points[best]]:
            best = i
    return best


cdef int find(int[::1] leader, int point) except -1:
    while leader[point] != point:
        leader[point] = leader[leader[point]]
        point = leader[point]
    return point
