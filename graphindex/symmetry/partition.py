"""Millions of groups without an object for each."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any, TypeVar, overload

import numpy as np

from graphindex.symmetry.segments import Array, bounds_of

Item = TypeVar("Item")
Group = TypeVar("Group")
_BATCH = 4096
_SHOWN = 20


class LazyList(Sequence[Item]):
    """A read-only list whose items are built when they are asked for."""

    @abstractmethod
    def _items(self, first: int, count: int) -> list[Item]: ...

    @overload
    def __getitem__(self, index: int) -> Item: ...
    @overload
    def __getitem__(self, index: slice) -> list[Item]: ...
    def __getitem__(self, index: int | slice) -> Item | list[Item]:
        chosen = range(len(self))[index]
        if isinstance(chosen, range):
            return [self[each] for each in chosen]
        return self._items(chosen, 1)[0]

    def __iter__(self) -> Iterator[Item]:
        for first in range(0, len(self), _BATCH):
            yield from self._items(first, _BATCH)

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, list | LazyList) else NotImplemented

    def __repr__(self) -> str:
        more = f", ... {len(self) - _SHOWN:,} more" if len(self) > _SHOWN else ""
        return f"[{', '.join(map(repr, self[:_SHOWN]))}{more}]"


class Partition(LazyList[Group]):
    """A read-only list of orbits or clusters. Each is built when it is asked for.

    >>> import graphindex as gi
    >>> orbits = gi.canonize(gi.Graph.from_smiles("CC(C)C")).symmetry.orbits()
    >>> len(orbits), sorted(max(orbits, key=len))
    (2, [0, 2, 3])
    """

    def __init__(
        self, labels: Array, items_at: Callable[[Array], list[Any]], group: Callable[[Any], Group]
    ) -> None:
        pairs = labels.astype(np.int64) << 32
        pairs |= np.arange(len(labels), dtype=np.int32)
        pairs.sort()  # several times as fast as a stable argsort
        self._members = pairs.astype(np.int32)
        sizes = np.bincount(labels)
        self._bounds = bounds_of(sizes[sizes > 0])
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

    def first(self, index: int, count: int) -> list[Any]:
        """The first few items of one group, without building the rest of it.

        Args:
            index: Which group.
            count: The most items to give.

        >>> import graphindex as gi
        >>> benzene = gi.canonize(gi.Graph.from_smiles("c1ccccc1")).symmetry
        >>> benzene.cluster([(0, 1), (1, 2), (2, 3)]).first(0, 2)
        [(0, 1), (1, 2)]
        """
        index = range(len(self))[index]
        return self._items_at(self._members[self._bounds[index] : self._bounds[index + 1]][:count])

    def __len__(self) -> int:
        return len(self._bounds) - 1

    def _items(self, first: int, count: int) -> list[Group]:
        bounds = self._bounds[first : first + count + 1]
        items = self._items_at(self._members[bounds[0] : bounds[-1]])
        return [self._group(items[a:b]) for a, b in pairwise((bounds - bounds[0]).tolist())]
