"""Queries on an AutoTree: the automorphism group, and what follows from it."""

from graphindex.symmetry.group import Symmetry
from graphindex.symmetry.partition import Partition
from graphindex.symmetry.tree import Node, Tree

__all__ = ["Node", "Partition", "Symmetry", "Tree"]
