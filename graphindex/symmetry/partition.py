"""Millions of groups without an object for each."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, TypeVar, overload

import numpy as np

from graphindex.symmetry.segments import Array, stretches

Group = TypeVar("Group")
_BATCH = 4096
_SHOWN = 20


class Partition(Sequence[Group]):
    """A read-only list of orbits or clusters. Each is built when it is asked for.

    >>> import graphindex as gi
    >>> orbits = gi.canonize(gi.Graph.from_smiles("CC(C)C")).symmetry.orbits()
    >>> len(orbits), sorted(max(orbits, key=len))
    (2, [0, 2, 3])
    """

    def __init__(
        self, labels: Array, items_at: Callable[[Array], list[Any]], group: Callable[[Any], Group]
    ) -> None:
        self._members = np.argsort(labels, kind="stable")
        self._bounds = np.append(stretches(labels[self._members])[0], len(labels))
        self._items_at = items_at
        self._group = group

    @property
    def sizes(self) -> Array:
        """The size of each group, as an array.

        >>> import graphindex as gi
        >>> gi.canonize(gi.Graph.from_smiles("c1ccccc1")).symmetry.orbits().sizes.tolist()
        [6]
        """
        return np.diff(self._bounds)

    def __len__(self) -> int:
        return len(self._bounds) - 1

    @overload
    def __getitem__(self, index: int) -> Group: ...
    @overload
    def __getitem__(self, index: slice) -> list[Group]: ...
    def __getitem__(self, index: int | slice) -> Group | list[Group]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[each] for each in chosen]
        return self._groups(chosen, 1)[0]

    def __iter__(self) -> Iterator[Group]:
        for first in range(0, len(self), _BATCH):
            yield from self._groups(first, _BATCH)

    def _groups(self, first: int, count: int) -> list[Group]:
        bounds = self._bounds[first : first + count + 1]
        items = self._items_at(self._members[bounds[0] : bounds[-1]])
        return [self._group(items[a:b]) for a, b in pairwise((bounds - bounds[0]).tolist())]

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, list | Partition) else NotImplemented

    def __repr__(self) -> str:
        more = f", ... {len(self) - _SHOWN:,} more" if len(self) > _SHOWN else ""
        return f"[{', '.join(map(repr, self[:_SHOWN]))}{more}]"
