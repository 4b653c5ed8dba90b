"""The AutoTree for people: in a record's own vertex ids, to walk and to print."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from graphindex.dvicl.tree import AutoTree
from graphindex.symmetry.factors import group_of_leaf
from graphindex.symmetry.integers import brief
from graphindex.symmetry.names import Names, in_order
from graphindex.symmetry.segments import Array, ranges, stretches

_IDS_SHOWN = 8


class Tree:
    """The AutoTree and its figures. Printing it folds each run of equal siblings into one.

    ``mean_leaf_size`` is over the non-singleton leaves, and the root has the depth 0.

    >>> import graphindex as gi
    >>> tree = gi.canonize(gi.Graph.from_edges([(0, 1), (0, 2), (0, 3)])).symmetry.tree
    >>> tree.nodes, tree.singleton_leaves, tree.nonsingleton_leaves, tree.depth
    (5, 4, 0, 1)
    >>> print(tree)
    4 vertices
    ├─ 3 x singleton: 1, 2, 3
    └─ singleton: 0
    """

    def __init__(self, arrays: AutoTree, names: Names, leaf_orders: list[int]) -> None:
        self._arrays, self._names, self._leaf_orders = arrays, names, leaf_orders
        leaf_sizes = arrays.size[arrays.leaf >= 0]
        self.nodes = len(arrays.size)
        self.singleton_leaves = int((arrays.size == 1).sum())
        self.nonsingleton_leaves = len(leaf_sizes)
        self.mean_leaf_size = float(leaf_sizes.mean()) if len(leaf_sizes) else 0.0
        self.depth = int(arrays.depth.max(initial=0))

    def walk(self) -> Iterator[Node]:
        """Every node, each before its children. The first is the root.

        >>> import graphindex as gi
        >>> tree = gi.canonize(gi.Graph.from_smiles("CCO")).symmetry.tree
        >>> [len(node.vertices) for node in tree.walk()]
        [3, 1, 1, 1]
        """
        return (Node(self, index) for index in range(self.nodes))

    @cached_property
    def _leaf_orders(self) -> list[int]:  # for a pickle that has none
        return [group_of_leaf(leaf)[0] for leaf in self._arrays.leaves]

    @cached_property
    def _by_parent(self) -> tuple[Array, Array]:
        nodes = np.argsort(self._arrays.parent, kind="stable")
        return nodes, np.searchsorted(self._arrays.parent[nodes], np.arange(self.nodes + 1))

    def _children(self, index: int) -> Array:
        nodes, bounds = self._by_parent
        return nodes[bounds[index] : bounds[index + 1]]

    def __str__(self) -> str:
        return "\n".join(lines(self))

    def __repr__(self) -> str:
        return f"<Tree: {self.nodes:,} nodes, depth {self.depth}>"

    def _repr_svg_(self) -> str:
        from graphindex.render.trees import tree_svg

        return tree_svg(self)


@dataclass(frozen=True, repr=False)
class Node:
    """One node of a Tree. A node without children is a leaf.

    >>> import graphindex as gi
    >>> root = next(gi.canonize(gi.Graph.from_smiles("CC")).symmetry.tree.walk())
    >>> sorted(root.vertices), root.depth, [child.repeats for child in root.children]
    ([0, 1], 0, [False, True])
    """

    _tree: Tree
    _index: int

    @property
    def vertices(self) -> list[Any]:
        """Its vertex ids. Pairing them with an equal sibling's, in order, is a symmetry."""
        arrays = self._tree._arrays
        return self._tree._names.at(arrays.start[self._index] + np.arange(arrays.size[self._index]))

    @property
    def children(self) -> list[Node]:
        """The nodes that it was divided into, with equal ones side by side."""
        return [Node(self._tree, index) for index in self._tree._children(self._index).tolist()]

    @property
    def depth(self) -> int:
        """How far below the root it is."""
        return int(self._tree._arrays.depth[self._index])

    @property
    def repeats(self) -> bool:
        """Whether it equals the sibling just before it."""
        return bool(self._tree._arrays.repeats[self._index])

    def __repr__(self) -> str:
        return f"<Node: {listing(self.vertices)}>"


class Fold(NamedTuple):
    """A line of the folded tree: a run of equal siblings, or all of a node's lone vertices."""

    depth: int
    last: bool  # among its siblings
    kind: str  # "node", "leaf", "vertex", "fixed" or "more"
    copies: int
    title: str
    vertices: list[Any]  # of all the singletons, or of the first leaf


def folded(tree: Tree, widest: int | None = None) -> Iterator[Fold]:
    """The tree in preorder, entering only the first of equal siblings.

    Large runs come first. Under each node, those after the first ``widest`` are only counted.
    """
    arrays = tree._arrays
    pending = [("run", np.array([0]), True)] if tree.nodes else []
    while pending:
        kind, nodes, last = pending.pop()
        first, size, copies = nodes[0], int(arrays.size[nodes[0]]), len(nodes)
        times, positions = f"{copies:,} x " if copies > 1 else "", nodes[:0]
        if kind == "more":
            copies, title = 1, f"{copies:,} more with {arrays.size[nodes].sum():,} vertices"
        elif kind == "fixed" or size * copies == 1:
            title = "singletons" if copies > 1 else "singleton"
            kind, copies, positions = "fixed", 1, arrays.start[nodes]
        elif size == 1:
            kind, title, positions = "vertex", f"{times}singleton", arrays.start[nodes]
        elif arrays.leaf[first] >= 0:
            kind, positions = "leaf", arrays.start[first] + np.arange(size)
            order = tree._leaf_orders[arrays.leaf[first]]
            title = f"{times}leaf of {size:,}, order {brief(order)}"
        else:
            kind, title = "node", f"{times}{size:,} vertices"
            groups = _groups(arrays, tree._children(first), widest)
            pending += [(*group, group is groups[-1]) for group in reversed(groups)]
        yield Fold(int(arrays.depth[first]), last, kind, copies, title, tree._names.at(positions))


def _groups(arrays: AutoTree, children: Array, widest: int | None) -> list[tuple[str, Array]]:
    firsts, lengths = stretches(np.cumsum(~arrays.repeats[children]))
    spans = lengths * arrays.size[children[firsts]]
    runs = np.argsort(-spans, kind="stable")[: (spans > 1).sum()]
    shown = runs[:widest]
    rest = runs[len(shown) :]
    groups = [("run", children[firsts[run] : firsts[run] + lengths[run]]) for run in shown]
    groups += [("more", children[ranges(firsts[rest], lengths[rest])])]
    groups += [("fixed", children[firsts[spans == 1]])]
    return [group for group in groups if len(group[1])]


def lines(tree: Tree, widest: int | None = None) -> Iterator[str]:
    """The folded tree as text."""
    rails: list[str] = []
    for fold in folded(tree, widest):
        del rails[fold.depth :]
        branch = "".join(rails[1:]) + ("└─ " if fold.last else "├─ ") if fold.depth else ""
        yield branch + fold.title + (f": {listing(fold.vertices)}" if fold.vertices else "")
        rails.append("   " if fold.last else "│  ")


def listing(vertices: list[Any], most: int = _IDS_SHOWN) -> str:
    """The first few ids, and how many more there are. Control characters are escaped."""
    texts = map(str, islice(in_order(vertices), most))
    shown = ", ".join(text if text.isprintable() else repr(text) for text in texts)
    return shown + (f" and {len(vertices) - most:,} more" if len(vertices) > most else "")
