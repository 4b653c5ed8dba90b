"""The workspace that every reader fills, and its conversion to a Graph."""

from __future__ import annotations

import threading

from graphindex.chem.read._mol_pickle import MolReader
from graphindex.chem.read._molfile import MolfileReader
from graphindex.chem.read._smiles import SmilesReader
from graphindex.chem.rules._rules import Rules
from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph, Origin


class _Workspace(threading.local):
    def __init__(self) -> None:
        self.rules = Rules()
        self.smiles = SmilesReader(self.rules)
        self.molfiles = MolfileReader(self.rules)
        self.mols = MolReader(self.rules)


WORKSPACE = _Workspace()


def molecule(arrays: tuple[Ints, Ints, Ints, Ints], origin: Origin) -> Graph:
    """The Graph of the rows that the rules gave."""
    ids, ends, atoms, marks = arrays
    return Graph(ids, ends, False, None, None, atoms, marks, origin)
