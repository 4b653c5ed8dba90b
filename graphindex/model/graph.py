"""A Graph: arrays of edges, labels, atoms and marks, made from and into other libraries' graphs."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from graphindex.errors import InputError
from graphindex.model import adapters
from graphindex.model._columns import FIRST_SLOT
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.labels import LabelColumn, encode_value
from graphindex.model.molecule import NO_MARKS, Atom, renumbered_marks
from graphindex.model.numbering import matrix_edges, number_vertices
from graphindex.model.reaction import ReactionAtom, has_roles

AttributeNames = str | Sequence[str] | None


class Origin(NamedTuple):
    """The text a molecule was made from. It keeps what a Graph leaves out, such as bond orders."""

    notation: str  # a key of graphindex.chem.NOTATIONS
    text: str


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """A graph, molecule or reaction. Make one with a ``from_*`` method; compare two by keys.

    >>> Graph.from_edges([("a", "b"), ("b", "c")])
    <Graph: 3 vertices, 2 edges>
    """

    # Arrays speak in positions: vertex i is the one with the id ``ids[i]``.
    ids: Sequence[Hashable] | np.ndarray[Any, Any]
    ends: Ints  # (m, 2); loops and repeats are allowed, except in a molecule
    directed: bool = False
    vertex_column: LabelColumn | None = None
    edge_column: LabelColumn | None = None
    atoms: Ints | None = None  # a row for each atom, which has no other label; see molecule.py
    marks: Ints = field(default_factory=lambda: NO_MARKS)
    origin: Origin | None = None

    @staticmethod
    def from_edges(
        edges: Iterable[Sequence[Hashable]] | np.ndarray[Any, Any],
        vertices: Iterable[Hashable] | int | None = None,
        directed: bool = False,
        vertex_labels: Mapping[Any, Any] | Iterable[Any] | None = None,
        edge_labels: Mapping[Any, Any] | Iterable[Any] | None = None,
    ) -> Graph:
        """A graph from its edges. A repeated pair is a repeated edge.

        Args:
            edges: Pairs of vertex ids, or an (m, 2) array.
            vertices: Every id, isolated ones too; a number n stands for ``range(n)``. By default
                the ids in ``edges`` and the keys of ``vertex_labels``: in rising order if they are
                all integers, else in order of appearance.
            directed: Whether each edge runs from its first vertex to its second.
            vertex_labels: A sequence in the order of the vertices, or a dict by id.
            edge_labels: A sequence in the order of the edges, or a dict by pair.

        Raises:
            InputError: If an edge is no pair of known ids, or the labels do not fit.

        >>> Graph.from_edges([(0, 1), (0, 2)], vertex_labels={0: "O", 1: "H", 2: "H"}).vertex_labels
        {0: 'O', 1: 'H', 2: 'H'}
        """
        if vertex_labels is None and edge_labels is None:
            return Graph(*number_vertices(edges, vertices, ()), bool(directed))
        labelled = vertex_labels if isinstance(vertex_labels, Mapping) else ()
        graph = Graph(*number_vertices(edges, vertices, labelled), directed=bool(directed))
        if isinstance(vertex_labels, Mapping):
            vertex_labels = [vertex_labels.get(vertex) for vertex in graph.vertices]
        elif hasattr(vertex_labels, "keys"):
            _check_series(graph, vertex_labels)
        if isinstance(edge_labels, Mapping):
            edge_labels = _labels_by_pair(graph, edge_labels)
        return replace(
            graph,
            vertex_column=_column(vertex_labels, len(graph.ids), "vertices"),
            edge_column=_column(edge_labels, len(graph.ends), "edges"),
        )

    @staticmethod
    def from_networkx(
        G: Any, vertex_label: AttributeNames = None, edge_label: AttributeNames = None
    ) -> Graph:
        """A graph from any of NetworkX's four classes.

        Args:
            G: The graph. Its nodes become the vertex ids.
            vertex_label: The attribute that labels the vertices, or a list of them; by default
                none.
            edge_label: Likewise for the edges.

        Raises:
            InputError: If nothing has such an attribute, or a value cannot be a label.

        >>> import networkx as nx
        >>> Graph.from_networkx(nx.petersen_graph())
        <Graph: 10 vertices, 15 edges>
        """
        edges = list(G.edges(data=True))
        return Graph.from_edges(
            [edge[:2] for edge in edges],
            list(G.nodes),
            G.is_directed(),
            _attribute_labels([data for _, data in G.nodes(data=True)], vertex_label, "vertex"),
            _attribute_labels([edge[2] for edge in edges], edge_label, "edge"),
        )

    @staticmethod
    def from_igraph(
        g: Any, vertex_label: AttributeNames = None, edge_label: AttributeNames = None
    ) -> Graph:
        """A graph from igraph.

        Args:
            g: The graph. Its vertex indices become the ids.
            vertex_label: The attribute that labels the vertices, or a list of them; by default
                none.
            edge_label: Likewise for the edges.

        Raises:
            InputError: If nothing has such an attribute, or a value cannot be a label.

        >>> import igraph
        >>> Graph.from_igraph(igraph.Graph.Famous("Petersen"))
        <Graph: 10 vertices, 15 edges>
        """
        return Graph.from_edges(
            np.array(g.get_edgelist(), dtype=np.int64).reshape(-1, 2),
            g.vcount(),
            g.is_directed(),
            _attribute_labels((vertex.attributes() for vertex in g.vs), vertex_label, "vertex"),
            _attribute_labels((edge.attributes() for edge in g.es), edge_label, "edge"),
        )

    @staticmethod
    def from_scipy(A: Any, directed: bool | None = None) -> Graph:
        """A graph from an adjacency matrix.

        Args:
            A: A square matrix, sparse or dense. Each entry other than 0 is an edge, and is its
                label unless all are 1.
            directed: By default, whether the matrix is asymmetric. If false, one triangle is
                enough.

        Raises:
            InputError: If it is not a square matrix of numbers, or cannot be undirected.

        >>> Graph.from_scipy([[0, 1], [1, 0]]).edges
        [(0, 1)]
        """
        size, ends, values, directed = matrix_edges(A, directed)
        labels = None if (values == 1).all() else values.tolist()
        return Graph.from_edges(ends, size, directed, edge_labels=labels)

    @staticmethod
    def from_incidence(matrix: Any) -> Graph:
        """A matrix up to permutations of its rows and of its columns, as a bipartite graph.

        The rows are the vertices from 0, and the columns follow them. Their labels are "row" and
        "column", so a matrix does not equal its transpose.

        Args:
            matrix: Sparse or dense. Each entry other than 0 is an edge, and is its label unless all
                are 1.

        Raises:
            InputError: If it is not a matrix of numbers.

        >>> Graph.from_incidence([[1, 1, 0], [0, 1, 1]]).edges
        [(0, 2), (0, 3), (1, 3), (1, 4)]
        """
        rows, columns, ends, values = adapters.incidence_entries(matrix)
        sides = ["row"] * rows + ["column"] * columns
        labels = None if (values == 1).all() else values.tolist()
        return Graph.from_edges(ends, rows + columns, vertex_labels=sides, edge_labels=labels)

    @staticmethod
    def from_sets(sets: Iterable[Iterable[Hashable]]) -> Graph:
        """A hypergraph or a design, as ``from_incidence`` of the matrix with a row for each set.

        The vertex ids are ``("row", index)`` and ``("column", member)``.

        Args:
            sets: The hyperedges or blocks, or a dict of them. A repeated one counts each time.

        Raises:
            InputError: If one is not a collection of hashable members.

        >>> Graph.from_sets(["ab", "bc"]).edges[0]
        (('row', 0), ('column', 'a'))
        """
        rows = {("row", at): members for at, members in enumerate(adapters.members_of(sets))}
        edges = [(row, ("column", member)) for row, members in rows.items() for member in members]
        ids = [*rows, *dict.fromkeys(column for _, column in edges)]
        return Graph.from_edges(edges, ids, vertex_labels=[side for side, _ in ids])

    @staticmethod
    def from_edge_index(
        edge_index: Any,
        num_nodes: int | None = None,
        x: Any = None,
        edge_attr: Any = None,
        directed: bool | None = None,
    ) -> Graph:
        """A graph in PyTorch Geometric's layout, from tensors or arrays.

        A row of features is one label. One-hot rows stand for their classes, as in a TU collection.

        Args:
            edge_index: The arcs, in the shape (2, m). Or a ``Data`` object, which has all of this.
            num_nodes: By default the number of rows of ``x``, else the highest vertex plus one.
            x: A row of features for each vertex.
            edge_attr: A row of features for each arc.
            directed: By default, whether some arc lacks an opposite one with the same features.
                Two opposite arcs make one undirected edge.

        Raises:
            InputError: If the shapes do not fit each other.

        >>> Graph.from_edge_index([[0, 1, 1, 2], [1, 0, 2, 1]], x=[[0, 1], [1, 0], [0, 1]])
        <Graph: 3 vertices, 2 edges>
        """
        if hasattr(data := edge_index, "edge_index"):
            given = {"num_nodes": num_nodes, "x": x, "edge_attr": edge_attr}
            parts = {k: getattr(data, k, None) if v is None else v for k, v in given.items()}
            return Graph.from_edge_index(data.edge_index, **parts, directed=directed)
        ends = adapters.as_array(edge_index, "edge_index")
        if ends.ndim != 2 or len(ends) != 2 or (ends.size and ends.dtype.kind not in "iu"):
            found = f"{ends.dtype} in {ends.shape}"
            raise InputError(f"edge_index is integers in the shape (2, m), not {found}")
        if num_nodes is not None and adapters.as_array(num_nodes, "num_nodes").ndim:
            raise InputError("num_nodes is a whole number; pass features as x=")
        vertex_labels = adapters.feature_labels(x, "x")
        if num_nodes is None:
            num_nodes = int(ends.max(initial=-1)) + 1 if x is None else len(vertex_labels or ())
        labels = adapters.feature_labels(edge_attr, "edge_attr")
        if labels is not None and len(labels) != ends.shape[1]:
            raise InputError(f"edge_attr has {len(labels)} rows for {ends.shape[1]} arcs")
        arcs = list(zip(*ends.tolist(), labels or [None] * ends.shape[1], strict=True))
        is_paired = not directed and adapters.is_symmetric(arcs)
        if is_paired:
            arcs = [arc for arc in arcs if arc[0] <= arc[1]]
        directed = not is_paired if directed is None else directed
        edges, labels = [arc[:2] for arc in arcs], [arc[2] for arc in arcs]
        return Graph.from_edges(edges, int(num_nodes), directed, vertex_labels, labels)

    @staticmethod
    def from_smiles(text: str) -> Graph:
        """A molecule from SMILES or CXSMILES. Vertex ids are the atoms' places in the text.

        Args:
            text: The SMILES. What follows it after white space is a name, and is left out.

        Raises:
            InputError: If it is not valid, or is a query or a reaction.

        >>> Graph.from_smiles("CCO")
        <Graph: molecule, 3 vertices, 2 edges>
        """
        from graphindex import chem

        return chem.from_smiles(text)

    @staticmethod
    def from_rdkit(mol: Any) -> Graph:
        """A molecule from RDKit, with its atom indices as vertex ids.

        Args:
            mol: An RDKit Mol, which is left as it is.

        Raises:
            InputError: If it is no Mol, or not a whole molecule with possible valences.

        >>> from rdkit import Chem
        >>> Graph.from_rdkit(Chem.MolFromSmiles("c1ccccc1"))
        <Graph: molecule, 6 vertices, 6 edges>
        """
        from graphindex import chem

        return chem.from_rdkit(mol)

    @staticmethod
    def from_reaction(reaction: Any, atom_maps: bool = False) -> Graph:
        """A reaction. Vertex ids count the atoms of its reactants, its agents and its products.

        Args:
            reaction: A reaction SMILES or CXSMILES, the text of an RXN file, or an RDKit reaction.
            atom_maps: Whether the atom mapping counts. Its numbers never do.

        Raises:
            InputError: If it is not valid, or is a template with query atoms.

        >>> Graph.from_reaction("CC=C>[Pd]>CCC")
        <Graph: reaction, 7 vertices, 4 edges>
        """
        from graphindex import chem

        return chem.Conventions(atom_maps).reaction(reaction)

    @property
    def vertices(self) -> list[Any]:
        """The vertex ids."""
        return self.ids.tolist() if isinstance(self.ids, np.ndarray) else list(self.ids)

    @property
    def edges(self) -> list[tuple[Any, Any]]:
        """The edges, as pairs of vertex ids."""
        ids = self.vertices
        return [(ids[tail], ids[head]) for tail, head in self.ends.tolist()]

    @property
    def vertex_labels(self) -> dict[Any, Any] | None:
        """Each vertex's label, or None if there are none. A molecule's are named tuples."""
        if self.atoms is not None:
            label = ReactionAtom if self.is_reaction else Atom
            return dict(zip(self.vertices, map(label._make, self.atoms.tolist()), strict=True))
        if self.vertex_column is None:
            return None
        return dict(zip(self.vertices, self.vertex_column.values(), strict=True))

    @property
    def edge_labels(self) -> list[Any] | None:
        """The labels in the order of ``edges``, or None if there are none."""
        return None if self.edge_column is None else self.edge_column.values()

    @property
    def is_molecule(self) -> bool:
        """Whether the rules for molecules apply."""
        return self.atoms is not None and not self.is_reaction

    @property
    def is_reaction(self) -> bool:
        """Whether it is a reaction, whose atoms have roles."""
        return has_roles(self.atoms)

    def to_networkx(self) -> Any:
        """A NetworkX graph with labels in the attribute ``label``. Stereo marks are left out.

        >>> Graph.from_edges([(0, 1), (0, 1)]).to_networkx().is_multigraph()
        True
        """
        import networkx as nx

        pairs = self.ends if self.directed else np.sort(self.ends, axis=1)
        if len(np.unique(pairs, axis=0)) < len(pairs):
            result = nx.MultiDiGraph() if self.directed else nx.MultiGraph()
        else:
            result = nx.DiGraph() if self.directed else nx.Graph()
        vertex_labels = self.vertex_labels or {}
        edge_labels = self.edge_labels or [None] * len(pairs)
        result.add_nodes_from((v, _label_data(vertex_labels.get(v))) for v in self.vertices)
        result.add_edges_from(
            (*edge, _label_data(label)) for edge, label in zip(self.edges, edge_labels, strict=True)
        )
        return result

    def __repr__(self) -> str:
        kind = "directed, " if self.directed else ""
        if self.atoms is not None:
            kind = "reaction, " if self.is_reaction else "molecule, "
        return f"<Graph: {kind}{len(self.ids):,} vertices, {len(self.ends):,} edges>"

    def _repr_svg_(self) -> str | None:
        from graphindex.render.notebook import graph_svg

        return graph_svg(self)


def ids_at(graph: Graph, positions: Ints) -> Sequence[Hashable] | np.ndarray[Any, Any]:
    """The ids of the vertices at ``positions``: an array where the ids are integers."""
    if isinstance(graph.ids, range):
        return positions.astype(np.int64) * graph.ids.step + graph.ids.start
    if isinstance(graph.ids, np.ndarray):
        picked: np.ndarray[Any, Any] = graph.ids.take(positions)
        return picked
    return [graph.ids[position] for position in positions.tolist()]


def induced(graph: Graph, new_to_old: Ints) -> Graph:
    """The subgraph on the positions given, in that order. A mark goes with any of its vertices."""
    old_to_new = np.full(len(graph.ids), -1, dtype=np.int32)
    old_to_new[new_to_old] = np.arange(len(new_to_old))
    ends = old_to_new.take(graph.ends)
    kept_edges = np.minimum(ends[:, 0], ends[:, 1]) >= 0
    atoms = None if graph.atoms is None else graph.atoms.take(new_to_old, axis=0)
    slots = graph.marks[:, FIRST_SLOT:]
    kept_marks = ((slots < 0) | (old_to_new[np.maximum(slots, 0)] >= 0)).all(axis=1)
    return Graph(
        ids_at(graph, new_to_old),
        frozen_ints(ends.compress(kept_edges, axis=0), 2),
        graph.directed,
        graph.vertex_column and graph.vertex_column.take(new_to_old),
        graph.edge_column and graph.edge_column.take(kept_edges),
        None if atoms is None else frozen_ints(atoms, atoms.shape[1]),
        renumbered_marks(graph.marks[kept_marks], old_to_new),
    )


def simplified(graph: Graph) -> Graph:
    """``graph`` without direction, loops or repeated edges.

    Merged edges that differ in label get the set of their labels, so that the result does not
    depend on which of them came first.
    """
    if graph.atoms is not None:  # bonds have none of these
        return graph
    size = len(graph.ids)
    tails, heads = graph.ends.T
    proper = tails != heads
    pairs = (np.minimum(tails, heads).astype(np.int64) * size + np.maximum(tails, heads))[proper]
    column = graph.edge_column and graph.edge_column.take(proper)
    if column is None:
        pairs.sort()
        pairs = pairs[np.diff(pairs, prepend=-1) != 0]
    else:
        pairs, merged_into = np.unique(pairs, return_inverse=True)
        column = column.merged(merged_into, len(pairs))
    ends = np.empty((len(pairs), 2), dtype=np.int32)
    np.divmod(pairs, max(size, 1), out=(ends[:, 0], ends[:, 1]), casting="unsafe")
    return Graph(graph.ids, frozen_ints(ends, 2), False, graph.vertex_column, column)


def _label_data(label: Any) -> dict[str, Any]:
    return {} if label is None else {"label": label}


def _check_series(graph: Graph, labels: Any) -> None:
    """Refuse a pandas Series that gives other labels by its index than by position."""
    index, ids = list(labels.keys()), graph.vertices
    if index != ids and set(index) == set(ids):
        raise InputError(
            "vertex_labels is indexed by the vertices, but in another order; pass its "
            ".to_dict() to go by the index, or its .tolist() to go by position"
        )


def _column(labels: Iterable[Any] | None, count: int, items: str) -> LabelColumn | None:
    if labels is None:
        return None
    if isinstance(labels, Set) or not isinstance(labels, Iterable):
        raise InputError(f"the {items}' labels are a sequence or dict, not {type(labels).__name__}")
    values = labels if isinstance(labels, np.ndarray) else list(labels)
    if len(values) != count:
        raise InputError(f"there are {len(values)} labels for {count} {items}")
    return LabelColumn.of(values)


def _labels_by_pair(graph: Graph, labels: Mapping[Any, Any]) -> list[Any]:
    edges = graph.edges
    written = set(edges)
    for pair in (pair for pair in labels if pair not in written):
        opposite = pair[::-1] if isinstance(pair, tuple) else None
        if graph.directed or opposite not in written:
            raise InputError(f"edge_labels names {pair!r}, which is not an edge")
        if encode_value(labels.get(opposite, labels[pair])) != encode_value(labels[pair]):
            raise InputError(f"edge_labels gives the undirected edge {opposite!r} two labels")
    if graph.directed:
        return [labels.get(edge) for edge in edges]
    return [labels.get(edge, labels.get(edge[::-1])) for edge in edges]


def _attribute_labels(
    items: Iterable[Mapping[str, Any]], names: AttributeNames, item: str
) -> list[Any] | None:
    """As in a file: the value of the one attribute named, or the tuple of several."""
    if names is None:
        return None
    chosen = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    attributes = list(items)
    for name in chosen:
        # A misspelt name would otherwise merge graphs that differ only in their labels.
        if attributes and not any(name in data for data in attributes):
            raise InputError(f"no {item} has the attribute {name!r}")
    if len(chosen) == 1:
        return [data.get(chosen[0]) for data in attributes]
    return [tuple(map(data.get, chosen)) for data in attributes] if chosen else None
