"""The edges and labels of graphs that come as an incidence structure, or in PyTorch's layout."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from graphindex.errors import InputError
from graphindex.model.numbering import sparse_rows

Array = np.ndarray[Any, Any]


def incidence_entries(matrix: Any) -> tuple[int, int, Array, Array]:
    """A matrix's numbers of rows and columns, its edges (columns follow rows) and their entries."""
    entries = sparse_rows(matrix, "a matrix").tocoo()
    if entries.ndim != 2:
        raise InputError(f"this is not a matrix of numbers, but of the shape {entries.shape}")
    height, width = entries.shape
    ends = np.column_stack([entries.row, entries.col.astype(np.int64) + height])
    return height, width, ends, entries.data


def members_of(sets: Iterable[Iterable[Hashable]]) -> list[list[Hashable]]:
    """Each set's distinct members, in its own order."""
    if isinstance(sets, Mapping):
        sets = sets.values()
    elif hasattr(sets, "columns"):  # iterating over a frame gives its columns or their names
        raise InputError("pass a frame's .to_numpy() if each row is a set, or see from_incidence")
    try:
        found = [list(dict.fromkeys(members)) for members in sets]
    except TypeError as error:
        raise InputError(f"expected sets of hashable members ({error})") from None
    if any(member != member for members in found for member in members):
        raise InputError("NaN cannot be a member of a set, as it does not equal itself")
    return found


def as_array(tensor: Any, name: str) -> Array:
    """A tensor on any device, or anything else that NumPy takes."""
    try:
        return np.asarray(tensor.detach().cpu() if hasattr(tensor, "detach") else tensor)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} is not an array ({error})") from None


def feature_labels(features: Any, name: str) -> list[Any] | None:
    """A label for each row: its one value, its class if all rows are one-hot, else the row."""
    if features is None:
        return None
    rows = as_array(features, name)
    if not rows.ndim:
        raise InputError(f"{name} has a row for each item, and is no single number")
    if not rows.size:
        return [None] * len(rows)
    rows = rows.reshape(len(rows), -1)
    if rows.shape[1] == 1:
        return list(rows[:, 0].tolist())
    if ((rows == 1).sum(axis=1) == 1).all() and np.count_nonzero(rows) == len(rows):
        return list(rows.argmax(axis=1).tolist())
    return list(map(tuple, rows.tolist()))


def is_symmetric(arcs: list[tuple[int, int, Any]]) -> bool:
    """Whether each labelled arc has its opposite."""
    return Counter(arcs) == Counter((head, tail, label) for tail, head, label in arcs)
