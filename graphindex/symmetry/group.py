"""Symmetry: the public API of an AutoTree."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain, islice
from typing import Any

import numpy as np

from graphindex.dvicl import AutoTree, decode_tree
from graphindex.dvicl.stored import Outline, encode_tree
from graphindex.errors import InputError
from graphindex.model.graph import Graph
from graphindex.symmetry import cliques, derived, edges
from graphindex.symmetry.clustering import Moves, first_in_cluster
from graphindex.symmetry.factors import Factors
from graphindex.symmetry.generators import carrying, generator_batches
from graphindex.symmetry.integers import brief, printable
from graphindex.symmetry.matching import Matches
from graphindex.symmetry.names import Names, in_order, taken
from graphindex.symmetry.partition import Partition
from graphindex.symmetry.segments import Array
from graphindex.symmetry.totals import Totals, bare_tree, totals_of
from graphindex.symmetry.tree import Tree


class Symmetry:
    """The automorphism group of one graph or molecule, in that graph's own vertex ids.

    Get one from ``canonize(graph).symmetry`` or ``Repository.symmetry(name_or_key)``.

    Args:
        tree: The stored AutoTree, or the outline from which it is made when a query needs it.
        ids: The vertex ids, in canonical order.
        graph: Gives the canonical graph, for the queries that need its edges.
        solver: The scheme's solver, for vertex sets that meet a non-singleton leaf.

    >>> import graphindex as gi, networkx as nx
    >>> gi.canonize(gi.Graph.from_networkx(nx.petersen_graph())).symmetry
    <Symmetry: 10 vertices, order 120>
    """

    _outline: Outline | None = None

    def __init__(
        self,
        tree: bytes | Outline,
        ids: Sequence[Hashable] | Array,
        graph: Callable[[], Graph],
        solver: str = "bliss",
    ) -> None:
        self._names, self._canonical_graph, self._solver = Names(ids), graph, solver
        if isinstance(tree, tuple):
            self._outline = tree
            return
        self._arrays = decode_tree(tree)
        if self._factors.size != len(ids):
            raise InputError("the stored tree and labeling differ in their number of vertices")

    @cached_property
    def _arrays(self) -> AutoTree:
        assert self._outline
        return decode_tree(encode_tree(*self._outline, self._solver))

    @cached_property
    def _factors(self) -> Factors:
        return Factors(self._arrays, self._solver)

    @cached_property
    def _totals(self) -> Totals:
        if self._outline and "_arrays" not in vars(self):
            return totals_of(self._outline, self._solver)
        return self._factors.totals

    def _solve(self, with_generators: bool) -> Totals:
        """Calls the solver now, and not at the first query."""
        return self._factors.totals if with_generators else self._totals

    @cached_property
    def order(self) -> int:
        """The exact number of automorphisms. It can be printed however many digits it has.

        >>> import graphindex as gi
        >>> len(str(gi.canonize(gi.Graph.from_edges([], vertices=10_000)).symmetry.order))
        35660
        """
        return printable(self._totals.order)

    @property
    def log10_order(self) -> float:
        """The logarithm of ``order``, which is quicker to find for a large network.

        >>> import graphindex as gi
        >>> round(gi.canonize(gi.Graph.from_smiles("c1ccccc1")).symmetry.log10_order, 3)
        1.079
        """
        return self._totals.log10_order

    @cached_property
    def tree(self) -> Tree:
        """The AutoTree.

        >>> import graphindex as gi
        >>> gi.canonize(gi.Graph.from_smiles("CCO")).symmetry.tree
        <Tree: 4 nodes, depth 1>
        """
        arrays = bare_tree(self._outline[0]) if self._outline else self._arrays
        return Tree(arrays, self._names, self._totals.leaf_orders)

    def orbits(self) -> Partition[frozenset[Any]]:
        """The classes of symmetric vertices. Isomorphic graphs list theirs in the same order.

        >>> import graphindex as gi
        >>> sorted(map(sorted, gi.canonize(gi.Graph.from_smiles("CC(C)O")).symmetry.orbits()))
        [[0, 2], [1], [3]]
        """
        return Partition(self._totals.least, self._names.at, frozenset)

    def orbit_ids(self) -> Array:
        """For each vertex, in rising order of the ids, the index of its orbit in ``orbits``.

        >>> import graphindex as gi
        >>> gi.canonize(gi.Graph.from_smiles("CC(C)O")).symmetry.orbit_ids().tolist()
        [1, 0, 1, 2]
        """
        return self._totals.orbit_of.take(self._names.by_id())

    def edge_orbits(self) -> Partition[list[Any]]:
        """The classes of symmetric edges, which have the same label and keep their direction.

        Returns:
            Lists of pairs of ids, or of triples with the label if the edges have labels. An
            undirected edge has its ends in either order, and a repeated one is listed each time.

        >>> import graphindex as gi
        >>> path = gi.canonize(gi.Graph.from_edges([(0, 1), (1, 2), (2, 3)])).symmetry
        >>> sorted(sorted(map(sorted, orbit)) for orbit in path.edge_orbits())
        [[[0, 1], [2, 3]], [[1, 2]]]
        """
        graph = self._canonical_graph()
        least = edges.least_edges(graph, generator_batches(self._factors))
        return Partition(
            least, partial(edges.edges_at, graph, self._names, graph.edge_labels), list
        )

    def generators(self) -> list[dict[Any, Any]]:
        """Automorphisms that generate the group. Each dict holds only the vertices that move.

        >>> import graphindex as gi
        >>> gi.canonize(gi.Graph.from_smiles("CC(C)O")).symmetry.generators() == [{0: 2, 2: 0}]
        True
        """
        generators = []
        for sources, targets, lengths in generator_batches(self._factors):
            pairs = zip(self._names.at(sources), self._names.at(targets), strict=True)
            generators += [dict(islice(pairs, length)) for length in lengths.tolist()]
        return generators

    def are_symmetric(self, u: Hashable, v: Hashable) -> bool:
        """Whether some automorphism takes the vertex ``u`` to ``v``.

        Args:
            u: A vertex id.
            v: Another, or the same.

        Raises:
            InputError: The graph has no such vertex.

        >>> import graphindex as gi
        >>> propane = gi.canonize(gi.Graph.from_smiles("CCC")).symmetry
        >>> propane.are_symmetric(0, 2), propane.are_symmetric(0, 1)
        (True, False)
        """
        first, second = self._totals.least[self._names.positions([u, v])]
        return bool(first == second)

    def automorphism(self, u: Hashable, v: Hashable) -> dict[Any, Any] | None:
        """One that takes ``u`` to ``v``, as a dict of the vertices that move, or None.

        Args:
            u: A vertex id.
            v: Another, or the same.

        Raises:
            InputError: The graph has no such vertex.

        >>> import graphindex as gi
        >>> sorted(gi.canonize(gi.Graph.from_smiles("CCCC")).symmetry.automorphism(0, 3).items())
        [(0, 3), (1, 2), (2, 1), (3, 0)]
        """
        if not self.are_symmetric(u, v):
            return None
        old_to_new = carrying(self._factors, *self._names.positions([u, v]).tolist())
        moved = np.flatnonzero(old_to_new != np.arange(len(old_to_new)))
        return dict(zip(self._names.at(moved), self._names.at(old_to_new[moved]), strict=True))

    def count_matches(self, vertices: Iterable[Hashable]) -> int:
        """How many vertex sets are symmetric to ``vertices``, itself included. None is listed.

        Args:
            vertices: Vertex ids, in any order. Repeats count once.

        Raises:
            InputError: The graph has no such vertex.

        >>> import graphindex as gi
        >>> star = gi.canonize(gi.Graph.from_edges([(0, v) for v in range(1, 101)])).symmetry
        >>> star.count_matches(range(51))
        100891344545564193334812497256
        """
        return printable(Matches(self._factors, self._names.positions(vertices)).count())

    def matches(self, vertices: Iterable[Hashable]) -> Iterator[frozenset[Any]]:
        """Each set that is symmetric to ``vertices``, once, and found only when asked for.

        Args:
            vertices: Vertex ids, in any order. Repeats count once.

        Raises:
            InputError: The graph has no such vertex.

        >>> import graphindex as gi
        >>> benzene = gi.canonize(gi.Graph.from_smiles("c1ccccc1")).symmetry
        >>> sorted(map(sorted, benzene.matches([0, 3])))
        [[0, 3], [1, 4], [2, 5]]
        """
        found = Matches(self._factors, self._names.positions(vertices))
        return (frozenset(self._names.at(positions)) for positions in found)

    def cluster(self, vertex_sets: Iterable[Collection[Hashable]] | Array) -> Partition[list[Any]]:
        """The sets, in lists of those that are symmetric to each other, in order of appearance.

        Args:
            vertex_sets: Collections of vertex ids, or the result of ``triangles`` or
                ``max_cliques``, or an array with a set in each row, which comes back as a tuple.

        Raises:
            InputError: An item is not a set of this graph's vertices.

        >>> import graphindex as gi
        >>> butane = gi.canonize(gi.Graph.from_smiles("CCCC"))
        >>> butane.symmetry.cluster([(0, 1), (1, 2), (2, 3)])
        [[(0, 1), (2, 3)], [(1, 2)]]
        """
        if isinstance(vertex_sets, np.ndarray) and vertex_sets.ndim == 2:
            rows = self._names.positions(vertex_sets.ravel()).reshape(vertex_sets.shape)
            vertex_sets = cliques.VertexSets(rows, self._names)
        if isinstance(vertex_sets, cliques.VertexSets) and vertex_sets._names is self._names:
            table = vertex_sets._positions
            lengths = np.broadcast_to(table.shape[1], len(table))
            firsts = first_in_cluster(self._factors, self._moves, table.ravel(), lengths)
            return Partition(firsts, vertex_sets._at, list)
        sets = list(vertex_sets)
        try:
            lengths = np.fromiter(map(len, sets), dtype=np.int64)
        except TypeError:
            odd = next(each for each in sets if not isinstance(each, Collection))
            raise InputError(f"cluster takes sets of vertices, and {odd!r} is not one") from None
        positions = self._names.positions(chain.from_iterable(sets))
        firsts = first_in_cluster(self._factors, self._moves, positions, lengths)
        return Partition(firsts, partial(taken, sets), list)

    @cached_property
    def _moves(self) -> Moves:
        return Moves.of(self._factors.size, generator_batches(self._factors))

    def triangles(self) -> Sequence[tuple[Any, ...]]:
        """Every three vertices that are joined to each other, whatever the edges' direction.

        Returns:
            A read-only list of tuples of ids. ``cluster`` takes it without building them.

        >>> import graphindex as gi, networkx as nx
        >>> wheel = gi.canonize(gi.Graph.from_networkx(nx.wheel_graph(6))).symmetry
        >>> len(wheel.triangles()), len(wheel.cluster(wheel.triangles()))
        (5, 1)
        """
        return cliques.VertexSets(cliques.triangles(self._canonical_graph()), self._names)

    def max_cliques(self) -> Sequence[tuple[Any, ...]]:
        """The cliques of the greatest size, whatever the edges' direction.

        Returns:
            A list like that of ``triangles``. On a dense graph the search can take very long.

        >>> import graphindex as gi, networkx as nx
        >>> barbell = gi.canonize(gi.Graph.from_networkx(nx.barbell_graph(4, 0))).symmetry
        >>> sorted(map(sorted, barbell.max_cliques()))
        [[0, 1, 2, 3], [4, 5, 6, 7]]
        """
        return cliques.VertexSets(cliques.largest(self._canonical_graph()), self._names)

    def quotient(self) -> Graph:
        """The graph of the orbits, in their order, each named by its least vertex id.

        It keeps direction and labels. Edges with the same ends and label become one, and an
        edge within an orbit becomes a loop. A molecule's quotient is a labelled graph.

        >>> import graphindex as gi
        >>> gi.canonize(gi.Graph.from_edges([(0, 1), (0, 2), (0, 3)])).symmetry.quotient()
        <Graph: 2 vertices, 1 edges>
        """
        ids = [in_order(orbit)[0] for orbit in self.orbits()]
        return derived.quotient(self._canonical_graph(), self._totals.least, ids)

    def entropy(self) -> float:
        """The entropy of the orbit sizes in bits: 0 for one orbit, log2(n) for no symmetry.

        >>> import graphindex as gi
        >>> gi.canonize(gi.Graph.from_smiles("CCCC")).symmetry.entropy()
        1.0
        """
        shares = self.orbits().sizes / max(len(self._names.ids), 1)
        return float(shares @ np.log2(1 / shares))

    def anonymize(self, k: int) -> Graph:
        """A graph that has this one as an induced subgraph, and no orbit of under ``k`` vertices.

        It takes simple undirected graphs, with or without vertex labels. New vertices are
        numbered on from the largest id, or named ``copy1``, ``copy2``... if ids are not integers.

        Args:
            k: The least size of an orbit, from 1.

        Raises:
            InputError: The graph is of another kind, or the result would be too large.

        >>> import graphindex as gi
        >>> gi.canonize(gi.Graph.from_edges([(0, 1), (0, 2), (0, 3)])).symmetry.anonymize(2)
        <Graph: 5 vertices, 6 edges>
        """
        if not isinstance(k, int | np.integer) or isinstance(k, bool) or k < 1:
            raise InputError(f"k is a whole number of at least 1, not {k!r}")
        ids = self._names.at(np.arange(self._factors.size))
        graph = self._canonical_graph()
        return derived.anonymized(graph, self._arrays, self._totals.least, ids, int(k))

    def __repr__(self) -> str:
        log = self.log10_order
        order = brief(self.order) if log < 30 else f"about 10^{log:.0f}"
        return f"<Symmetry: {len(self._names.ids):,} vertices, order {order}>"
