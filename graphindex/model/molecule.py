"""How a Graph holds a molecule: a row of numbers for each atom and for each stereo mark.

``_columns.pxd`` numbers the columns and the kinds of mark.

A mark's row is ``kind, group, slot 0 ... slot 6``. The slots hold its centres, then its ligands,
then UNUSED. A ligand is a vertex, HYDROGEN (one folded into the centre's count) or LONE_PAIR
(also an empty site). Two rows are the same mark when a rotation of their kind turns one into the
other. ``group`` is 0 for an absolute mark, g > 0 in AND group g, and -g in OR group g.

====================  ==================  ====================================================
TETRAHEDRAL           c, l1 l2 l3 l4      seen from l1, the rest run anticlockwise (SMILES @)
PLANAR                a b, a1 a2 b1 b2    the ends of a double bond or cumulene; a1 is cis to b1
AXIAL                 a b, a1 a2 b1 b2    allene or atropisomer; seen from a1, a2 b1 b2 run
                                          anticlockwise
SQUARE_PLANAR         c, l1 l2 l3 l4      in order around the square
TRIGONAL_BIPYRAMIDAL  c, t e1 e2 e3 u     seen from the apex t, the equator runs anticlockwise
OCTAHEDRAL            c, t e1 e2 e3 e4 u  likewise
====================  ==================  ====================================================
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import permutations
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from graphindex.model._columns import FIRST_SLOT, GROUP, KIND, MARK_WIDTH, UNUSED
from graphindex.model.arrays import Ints, frozen_ints


class Atom(NamedTuple):
    """A molecule's vertex label, and the columns of its row."""

    element: int  # atomic number; 0 for a dummy atom
    isotope: int = 0  # mass number; a dummy's R-group number
    hydrogens: int = 0
    charge: int = 0  # of the whole connected component
    valence: int = 0  # of a dummy; 0 for a real atom
    mobile_hydrogens: int = 0  # of the whole component; 0 unless tautomers are ignored


NO_MARKS = frozen_ints([], MARK_WIDTH)

Slots = tuple[int, ...]


@dataclass(frozen=True)
class Geometry:
    """One kind of mark. A permutation ``p`` turns ``slots`` into ``[slots[i] for i in p]``."""

    centres: int
    generators: tuple[Slots, ...]  # of the rotation group
    mirror: Slots

    @property
    def length(self) -> int:
        """How many slots are in use."""
        return len(self.mirror)

    @cached_property
    def rotations(self) -> list[Slots]:
        """The whole rotation group, sorted, so the identity is first."""
        found = [tuple(range(self.length))]
        for rotation in found:
            products = {permuted(rotation, generator) for generator in self.generators}
            found.extend(products.difference(found))
        return sorted(found)

    @cached_property
    def rearrangements(self) -> list[Slots]:
        """One permutation for each other way to arrange the ligands."""
        if self.centres == 2:
            return [(0, 1, 3, 2, 4, 5)]
        orders = ((0, *ligands) for ligands in permutations(range(1, self.length)))
        return sorted({self.least_rotation(order) for order in orders})[1:]

    def least_rotation(self, slots: Slots) -> Slots:
        """The one spelling of a mark that all its rotations share."""
        return min([rotate(slots) for rotate in self._rotators])

    @cached_property
    def _rotators(self) -> list[Callable[[Slots], Slots]]:
        return [itemgetter(*rotation) for rotation in self.rotations]


def permuted(slots: Slots, permutation: Slots) -> Slots:
    """``slots`` in the order that ``permutation`` picks them."""
    return tuple(slots[position] for position in permutation)


_TWO_ENDS = ((0, 1, 3, 2, 5, 4), (1, 0, 4, 5, 2, 3))

GEOMETRIES = (  # indexed by kind
    Geometry(1, ((0, 1, 3, 4, 2), (0, 2, 1, 4, 3)), mirror=(0, 2, 1, 3, 4)),
    Geometry(2, _TWO_ENDS, mirror=(0, 1, 2, 3, 4, 5)),
    Geometry(2, _TWO_ENDS, mirror=(0, 1, 3, 2, 4, 5)),
    Geometry(1, ((0, 2, 3, 4, 1), (0, 4, 3, 2, 1)), mirror=(0, 1, 2, 3, 4)),
    Geometry(1, ((0, 1, 3, 4, 2, 5), (0, 5, 4, 3, 2, 1)), mirror=(0, 5, 2, 3, 4, 1)),
    Geometry(1, ((0, 1, 3, 4, 5, 2, 6), (0, 2, 6, 3, 1, 5, 4)), mirror=(0, 6, 2, 3, 4, 5, 1)),
)


def mark_row(kind: int, slots: Slots, group: int = 0) -> list[int]:
    """The row of one mark."""
    return [kind, group, *slots, *[UNUSED] * (MARK_WIDTH - FIRST_SLOT - len(slots))]


def slots_of(row: list[int]) -> Slots:
    """The centres and ligands in a mark's row."""
    return tuple(row[FIRST_SLOT : FIRST_SLOT + GEOMETRIES[row[KIND]].length])


def mirrored(row: list[int]) -> list[int]:
    """The row of a mark's mirror image."""
    return mark_row(row[KIND], permuted(slots_of(row), GEOMETRIES[row[KIND]].mirror), row[GROUP])


def made_absolute(rows: list[list[int]], groups: list[int]) -> list[list[int]]:
    """The rows of marks, with those of some AND or OR groups in no group."""
    return [[kind, 0 if group in groups else group, *slots] for kind, group, *slots in rows]


def renumbered_marks(marks: Ints, old_to_new: Ints) -> Ints:
    """``marks`` with each vertex in their slots replaced."""
    rows = marks.copy()
    slots = rows[:, FIRST_SLOT:]
    is_vertex = np.nonzero(slots >= 0)
    slots[is_vertex] = old_to_new[slots[is_vertex]]
    return frozen_ints(rows, MARK_WIDTH)
