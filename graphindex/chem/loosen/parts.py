"""Unions taken apart and put together, for steps that add atoms or see only part of a structure."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphindex.chem.loosen.components import atoms_of
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph, induced
from graphindex.model.packs import owners_of
from graphindex.model.unions import side_by_side


def regrouped(union: Graph, owners: NDArray[Any]) -> Graph:
    """The union in which each atom belongs to the molecule given. Its ids are positions here."""
    ids = owners.astype(np.int64) << 32 | np.arange(len(owners))
    return _by_owner(replace(union, ids=ids))


def positions_of(parts: Graph) -> NDArray[np.int64]:
    """Where the atoms of a regrouped union came from."""
    return np.asarray(parts.ids, dtype=np.int64) & 0xFFFFFFFF


def merged(first: Graph, second: Graph) -> Graph:
    """The union whose molecules have their atoms of both."""
    return _by_owner(side_by_side([first, second]))


def atoms_like(union: Graph, positions: NDArray[Any], row: list[int]) -> Graph:
    """New atoms without bonds, each with the id of an atom of ``union``."""
    rows = np.zeros((len(positions), atoms_of(union).shape[1]), dtype=np.int32)
    rows[:, : len(row)] = row
    return Graph(np.asarray(union.ids)[positions], frozen_ints([], 2), atoms=rows)


def _by_owner(union: Graph) -> Graph:
    owners = owners_of(union)
    if (owners[1:] >= owners[:-1]).all():
        return union
    return induced(union, frozen_ints(np.argsort(owners, kind="stable")))
