"""The workspace that every reader fills, and the way from it to a Graph.

``Structure.load`` takes a row ``element, isotope, hydrogens, charge, group`` for each atom and a
row ``tail, head, order, style`` for each bond. ``_structure.pxd`` has the same constants.
"""

from __future__ import annotations

import threading

from graphindex.arrays import Ints
from graphindex.chem._rules import Rules
from graphindex.chem._smiles import SmilesReader
from graphindex.graph import Graph, Origin

DATIVE = 0  # as an order; also any other bond that adds no valence
(
    PLAIN,
    UP,  # a slash: the head is above the tail
    DOWN,
    WEDGE,  # the head is nearer the viewer than the tail
    HASH,
    UNSTATED,  # a wavy single bond; a double bond that neither slashes nor coordinates speak for
    DRAWN,  # a double bond whose configuration is in the coordinates
) = range(7)


class _Workspace(threading.local):
    def __init__(self) -> None:
        self.rules = Rules()
        self.smiles = SmilesReader(self.rules)


WORKSPACE = _Workspace()


def molecule(arrays: tuple[Ints, Ints, Ints, Ints], origin: Origin) -> Graph:
    """The Graph of the rows that the rules gave."""
    ids, ends, atoms, marks = arrays
    return Graph(ids, ends, False, None, None, atoms, marks, origin)
