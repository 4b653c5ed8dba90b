"""From the vertex ids that a user gives to the positions that arrays use."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from graphindex.errors import InputError
from graphindex.model._pairs import counted_edges
from graphindex.model.arrays import Ints, frozen_ints

Array = np.ndarray[Any, Any]
MAX_VERTICES = 2**31 - 2


def number_vertices(
    edges: Iterable[Sequence[Hashable]] | Array,
    vertices: Iterable[Hashable] | int | None,
    labelled: Iterable[Hashable],
) -> tuple[Sequence[Hashable] | Array, Ints]:
    """The vertex ids, and the edges as pairs of positions among them."""
    if isinstance(vertices, int | np.integer):
        if not 0 <= vertices <= MAX_VERTICES:
            raise InputError(f"a graph has 0 to {MAX_VERTICES:,} vertices, not {vertices:,}")
        vertices = range(int(vertices))
    counted = isinstance(vertices, range) and vertices == range(len(vertices))
    if type(edges) is list and not labelled and (counted or vertices is None):
        plain = counted_edges(edges, len(vertices) if isinstance(vertices, range) else -1)
        if plain:
            return range(plain[0]), plain[1]
    if hasattr(edges, "__array__"):
        edges = np.asarray(edges)
        if edges.size and edges.shape[1:] != (2,):
            raise InputError(f"an edge array has the shape (m, 2), not {edges.shape}")
        if edges.dtype.kind in "iu" and edges.size and not labelled:
            if vertices is None:
                return _number_integers(edges)
            if counted and edges.min() >= 0 and edges.max() < len(vertices):  # type: ignore[arg-type]
                return vertices, frozen_ints(edges.astype(np.int32), 2)  # type: ignore[return-value]
        edges = edges.tolist()
    return _number_objects(edges, vertices, labelled)


def _number_integers(edges: Array) -> tuple[Sequence[Hashable] | Array, Ints]:
    largest = int(edges.max())
    if edges.min() < 0 or largest > 4 * edges.size:
        ids, ends = np.unique(edges, return_inverse=True)
        return ids, frozen_ints(ends, 2)
    # Ids this dense are looked up in a table: no sort, and no 64-bit copy of the edges.
    present = np.zeros(largest + 1, dtype=bool)
    present[edges] = True
    if present.all():
        return range(largest + 1), frozen_ints(edges.astype(np.int32), 2)
    positions = np.cumsum(present, dtype=np.int32) - 1
    return np.flatnonzero(present), frozen_ints(positions[edges], 2)


def _number_objects(
    edges: Iterable[Sequence[Hashable]],
    vertices: Iterable[Hashable] | None,
    labelled: Iterable[Hashable],
) -> tuple[Sequence[Hashable], Ints]:
    endpoints: list[Any] = []
    for index, edge in enumerate(edges):
        try:
            tail, head = edge
            hash((tail, head))
        except (TypeError, ValueError):
            raise InputError(f"edge {index} is {edge!r}, not a pair of vertex ids") from None
        endpoints += (tail, head)
    mentioned = dict.fromkeys([*endpoints, *labelled])
    try:
        ids: list[Any] = list(mentioned if vertices is None else vertices)
        if vertices is None and all(map(_is_whole_number, ids)):
            ids.sort()
        positions = {vertex: position for position, vertex in enumerate(ids)}
    except TypeError as error:
        raise InputError(f"vertices is a count or a list of hashable ids ({error})") from None
    for position, vertex in enumerate(ids):
        if vertex != vertex:
            raise InputError("NaN cannot be a vertex id, as it does not equal itself")
        if positions[vertex] != position:
            raise InputError(f"vertex {vertex!r} is listed twice")
    for vertex in mentioned:
        if vertex not in positions:
            raise InputError(f"vertex {vertex!r} is used but is not among the vertices")
    return tuple(ids), frozen_ints([positions[vertex] for vertex in endpoints], 2)


def _is_whole_number(vertex: Any) -> bool:
    """Also 2.0, so that the order of the vertices does not depend on an array's dtype."""
    if isinstance(vertex, float | np.floating):
        return float(vertex).is_integer()
    return isinstance(vertex, int | np.integer)


def sparse_rows(matrix: Any, kind: str) -> Any:
    """A copy of a matrix in CSR form, without repeated entries or stored zeros."""
    from scipy import sparse

    try:
        # SciPy would take a tuple of rows for a shape, or for the parts of a sparse matrix.
        rows = sparse.csr_array(list(matrix) if isinstance(matrix, tuple) else matrix, copy=True)
    except (TypeError, ValueError) as error:
        raise InputError(f"this is not {kind} of numbers ({error})") from None
    rows.sum_duplicates()
    rows.eliminate_zeros()
    return rows


def matrix_edges(matrix: Any, directed: bool | None) -> tuple[int, Array, Array, bool]:
    """An adjacency matrix's size, its edges, their entries, and whether they are directed."""
    from scipy import sparse

    rows = sparse_rows(matrix, "an adjacency matrix")
    if rows.ndim != 2 or rows.shape[0] != rows.shape[1]:
        raise InputError(f"an adjacency matrix is square, not of the shape {rows.shape}")
    symmetric = (rows != rows.T).nnz == 0
    if directed is None:
        directed = not symmetric
    if not directed:
        if symmetric:
            rows = sparse.triu(rows)
        elif sparse.triu(rows, 1).nnz and sparse.tril(rows, -1).nnz:
            raise InputError("an undirected graph's matrix is symmetric or triangular")
    entries = rows.tocoo()
    return rows.shape[0], np.column_stack([entries.row, entries.col]), entries.data, directed
