"""The chirality classes of SMILES, as orders of the ligands.

``ORDERS[kind][number]`` picks the ligands, as they are written, in the order of a mark's slots.
"""

from __future__ import annotations

from graphindex.model._columns import OCTAHEDRAL, SQUARE_PLANAR, TETRAHEDRAL, TRIGONAL_BIPYRAMIDAL
from graphindex.model.molecule import Slots, permuted

_U, _FOUR, _Z = (0, 1, 2, 3), (0, 3, 1, 2), (0, 1, 3, 2)  # paths over a square's corners

# By the two ligands on the axis: the numbers for an equator that runs anticlockwise and clockwise.
_BIPYRAMIDS = {
    (0, 4): (1, 2), (0, 3): (3, 4), (0, 2): (5, 6), (0, 1): (7, 8), (1, 4): (9, 11),
    (1, 3): (10, 12), (1, 2): (13, 14), (2, 4): (15, 20), (2, 3): (16, 19), (3, 4): (17, 18),
}  # fmt: skip
# Likewise by the path over the equator, for an axis from ligand 0 to ligand 5, 4, 3, 2 and 1.
_OCTAHEDRA = {
    _U: ((1, 2), (3, 16), (6, 18), (19, 24), (25, 30)),
    _Z: ((4, 14), (5, 15), (7, 17), (20, 23), (26, 29)),
    _FOUR: ((10, 8), (11, 9), (13, 12), (22, 21), (28, 27)),
}


def _around(top: int, bottom: int, path: Slots, numbers: tuple[int, int]) -> dict[int, Slots]:
    equator = permuted(tuple(sorted(set(range(len(path) + 2)) - {top, bottom})), path)
    return {numbers[0]: (top, *equator, bottom), numbers[1]: (top, *equator[::-1], bottom)}


ORDERS: dict[int, dict[int, Slots]] = {
    TETRAHEDRAL: {1: (0, 1, 2, 3), 2: (1, 0, 2, 3)},
    SQUARE_PLANAR: {1: _U, 2: _FOUR, 3: _Z},
    TRIGONAL_BIPYRAMIDAL: {
        number: order
        for axis, numbers in _BIPYRAMIDS.items()
        for number, order in _around(*axis, (0, 1, 2), numbers).items()
    },
    OCTAHEDRAL: {
        number: order
        for path, by_axis in _OCTAHEDRA.items()
        for index, numbers in enumerate(by_axis)
        for number, order in _around(0, 5 - index, path, numbers).items()
    },
}
