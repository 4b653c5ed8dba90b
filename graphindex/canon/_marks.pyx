"""Stereo marks as auxiliary vertices: one mechanism for every kind.

It starts from the equitable colouring of the molecule without marks. Of a mark's rotations, those
whose colours read least are kept, and each becomes a *hub*: a vertex coloured by that reading and
joined to the atoms in it. Where two slots have one colour, a vertex coloured by the position
stands between. So a mark whose ligands differ costs one vertex, and one that nothing can move
costs none. A group is two joined vertices: one holds its marks, the other their mirror images.

Invariant: the automorphisms of the result are those of the marked molecule, and only the identity
fixes every atom.
"""

cimport cython

import numpy as np

from graphindex.dvicl._refine cimport is_alone, weigh
from graphindex.model._columns cimport FIRST_SLOT, GROUP, KIND, UNUSED

from graphindex.model.molecule import GEOMETRIES

cdef enum:  # the first column of a vertex's label; the others hold colours
    ATOM, POSITION, AND_STATE, OR_STATE, FIRST_HUB

cdef enum:
    LABEL_WIDTH = 1 + MAX_SLOTS
    MOST_HUBS = 2 * MAX_ROTATIONS


cdef inline Slots permuted(Slots* slots, Slots* permutation) noexcept nogil:
    cdef Slots result
    cdef int i
    for i in range(MAX_SLOTS):
        result.at[i] = slots.at[permutation.at[i]]
    return result


cdef inline int compare(Slots* a, Slots* b) noexcept nogil:
    cdef int i
    for i in range(MAX_SLOTS):
        if a.at[i] != b.at[i]:
            return -1 if a.at[i] < b.at[i] else 1
    return 0


cdef inline Slots slots_of(GraphView view, int mark) except * nogil:
    cdef Slots slots
    cdef int i
    for i in range(MAX_SLOTS):
        slots.at[i] = view.marks[view.first_mark + mark, FIRST_SLOT + i]
    return slots


@cython.final
cdef class Geometries:
    """The tables of ``molecule.GEOMETRIES``. Unused slots stay where they are."""

    def __cinit__(self):
        cdef Geometry* target
        for kind, geometry in enumerate(GEOMETRIES):
            target = &self.kinds[<int>kind]
            unused = tuple(range(geometry.length, MAX_SLOTS))
            target.centres, target.length = geometry.centres, geometry.length
            target.mirror.at = geometry.mirror + unused
            target.rotation_count = len(geometry.rotations)
            for index, rotation in enumerate(geometry.rotations):
                target.rotations[<int>index].at = rotation + unused

    cdef Slots least_rotation(self, int kind, Slots* slots) noexcept nogil:
        cdef Slots turned, least = slots[0]
        cdef int rotation
        for rotation in range(1, self.kinds[kind].rotation_count):
            turned = permuted(slots, &self.kinds[kind].rotations[rotation])
            if compare(&turned, &least) < 0:
                least = turned
        return least


@cython.final
cdef class MarkEncoder:
    def __cinit__(self, Colouring colouring, Geometries geometries):
        self.colouring = colouring
        self.geometries = geometries
        self.labels = self.ends = np.empty((0, 2), dtype=np.int32)

    cdef Slots colours_of(self, Slots* slots) except * nogil:
        """Non-negative, with hydrogens and lone pairs below every atom."""
        cdef Slots colours
        cdef int i, ligand
        for i in range(MAX_SLOTS):
            ligand = slots.at[i]
            colours.at[i] = (self.colouring.colour[ligand] if ligand >= 0 else ligand) - UNUSED
        return colours

    cdef int doubt(self, GraphView view, int mark) except -1 nogil:
        cdef Geometry* geometry = &self.geometries.kinds[view.marks[view.first_mark + mark, KIND]]
        cdef Slots slots = slots_of(view, mark)
        cdef Slots colours = self.colours_of(&slots)
        cdef int i, j, per_centre = (geometry.length - geometry.centres) // geometry.centres
        for i in range(geometry.centres, geometry.length):
            for j in range(i - (i - geometry.centres) % per_centre, i):
                if colours.at[i] == colours.at[j]:
                    return AMBIGUOUS
        for i in range(geometry.length):
            if slots.at[i] >= 0 and not is_alone(self.colouring, slots.at[i]):
                return MOVABLE
        return FIXED

    cdef int encode(self, GraphView view) except -1 nogil:
        """Replace the colouring's refined molecule by the refined graph that holds its marks too."""
        cdef int mark, kind, state, v, column
        cdef Slots slots
        cdef Py_ssize_t most = 0
        for mark in range(view.mark_count):
            if view.marks[view.first_mark + mark, GROUP] or self.doubt(view, mark) != FIXED:
                most += 2 + MOST_HUBS * LABEL_WIDTH
        if most == 0:
            return 0
        if view.n + most > self.labels.shape[0] or view.m + 2 * most > self.ends.shape[0]:
            with gil:
                self.labels = np.empty((2 * (view.n + most), LABEL_WIDTH), dtype=np.int32)
                self.ends = np.empty((2 * (view.m + 2 * most), 2), dtype=np.int32)
                self.state_of = np.empty(self.labels.shape[0], dtype=np.int32)

        self.n = self.m = 0
        for v in range(view.n):
            self.add_vertex(ATOM)
            self.labels[v, 1] = self.colouring.colour[v]
        for v in range(view.first_edge, view.first_edge + view.m):
            self.add_edge(view.ends[v, 0], view.ends[v, 1])
        for mark in range(view.mark_count):
            kind, slots = view.marks[view.first_mark + mark, KIND], slots_of(view, mark)
            if view.marks[view.first_mark + mark, GROUP]:
                state = self.add_group(view, mark)
                self.add_mark(kind, &slots, state)
                slots = permuted(&slots, &self.geometries.kinds[kind].mirror)
                self.add_mark(kind, &slots, state + 1)
            elif self.doubt(view, mark) != FIXED:
                self.add_mark(kind, &slots, -1)

        self.colouring.reserve(self.n, self.m)
        self.colouring.load(self.n, self.ends, 0, self.m)
        for column in range(LABEL_WIDTH):
            for v in range(self.n):
                weigh(self.colouring, v, self.labels[v, column])
            self.colouring.split()
        return self.colouring.refine()

    cdef int add_group(self, GraphView view, int mark) except -1 nogil:
        """The first of the two vertices of a mark's group, which its first mark adds."""
        cdef int earlier, group = view.marks[view.first_mark + mark, GROUP]
        cdef int role = AND_STATE if group > 0 else OR_STATE
        for earlier in range(mark):
            if view.marks[view.first_mark + earlier, GROUP] == group:
                return self.state_of[earlier]
        self.state_of[mark] = self.add_vertex(role)
        self.add_edge(self.state_of[mark], self.add_vertex(role))
        return self.state_of[mark]

    cdef int add_mark(self, int kind, Slots* slots, int state) except -1 nogil:
        cdef Geometry* geometry = &self.geometries.kinds[kind]
        cdef Slots colours = self.colours_of(slots)
        cdef Slots least = self.geometries.least_rotation(kind, &colours)
        cdef Slots reading, turned
        cdef Slots kept[MAX_ROTATIONS]
        cdef int rotation, i, j, hub, tie, alike, kept_count = 0
        for rotation in range(geometry.rotation_count):
            reading = permuted(&colours, &geometry.rotations[rotation])
            turned = permuted(slots, &geometry.rotations[rotation])
            # With two hydrogens in it, two rotations can give one tuple.
            alike = 0
            for i in range(kept_count):
                alike += compare(&kept[i], &turned) == 0
            if alike or compare(&reading, &least):
                continue
            kept[kept_count] = turned
            kept_count += 1
            hub = self.add_vertex(FIRST_HUB + kind)
            if state >= 0:
                self.add_edge(hub, state)
            for i in range(geometry.length):
                self.labels[hub, 1 + i] = least.at[i]
                if turned.at[i] < 0 or is_alone(self.colouring, turned.at[i]):
                    continue
                alike = 0
                for j in range(geometry.length):
                    alike += least.at[j] == least.at[i]
                tie = hub
                if alike > 1:
                    tie = self.add_vertex(POSITION)
                    self.labels[tie, 1] = i
                    self.add_edge(hub, tie)
                self.add_edge(tie, turned.at[i])
        return 0

    cdef int add_vertex(self, int role) except -1 nogil:
        cdef int column
        self.labels[self.n, 0] = role
        for column in range(1, LABEL_WIDTH):
            self.labels[self.n, column] = 0
        self.n += 1
        return self.n - 1

    cdef int add_edge(self, int a, int b) except -1 nogil:
        self.ends[self.m, 0], self.ends[self.m, 1] = a, b
        self.m += 1
        return 0
