"""Between a record's vertex ids and canonical positions."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from graphindex.errors import InputError
from graphindex.symmetry.segments import Array


class Names:
    """``ids[p]`` is the record's name for the canonical vertex ``p``."""

    def __init__(self, ids: Sequence[Hashable] | Array) -> None:
        self.ids = ids

    def at(self, positions: Array) -> list[Any]:
        """The ids at ``positions``."""
        if isinstance(self.ids, np.ndarray):
            found: list[Any] = self.ids[positions].tolist()
            return found
        return taken(self.ids, positions)

    def positions(self, vertices: Iterable[Hashable] | Array) -> Array:
        """The position of each of ``vertices``."""
        if not isinstance(vertices, Iterable):
            raise InputError(f"expected a collection of vertices, not {vertices!r}")
        wanted: Any = vertices if isinstance(vertices, np.ndarray) else list(vertices)
        if isinstance(wanted, list) and set(map(type, wanted)) == {int}:
            with suppress(OverflowError):
                wanted = np.array(wanted, dtype=np.int64)
        if _are_integers(wanted) and _are_integers(self.ids) and len(self.ids):
            rising, by_id = self._sorted_ids
            places = np.searchsorted(rising, wanted)
            if (rising.take(places, mode="clip") == wanted).all():
                found: Array = by_id[places]
                return found
        listed = wanted.tolist() if isinstance(wanted, np.ndarray) else wanted
        return np.fromiter(map(self._position, listed), dtype=np.int64)

    def by_id(self) -> Array:
        """The positions, in the order that ``in_order`` gives their ids."""
        if isinstance(self.ids, np.ndarray) and self.ids.dtype.kind in "iu":
            return self.ids.argsort()
        return self.positions(in_order(self.at(np.arange(len(self.ids)))))

    @cached_property
    def _sorted_ids(self) -> tuple[Array, Array]:
        ids = np.asarray(self.ids)
        by_id = np.argsort(ids)
        return ids[by_id], by_id

    def _position(self, vertex: Hashable) -> int:
        try:
            return self._id_to_position[vertex]
        except (KeyError, TypeError):
            raise InputError(f"the graph has no vertex {vertex!r}") from None

    @cached_property
    def _id_to_position(self) -> dict[Hashable, int]:
        ids = self.ids.tolist() if isinstance(self.ids, np.ndarray) else self.ids
        return dict(zip(ids, range(len(ids)), strict=True))


def taken(items: Sequence[Any], indices: Array) -> list[Any]:
    """The items at ``indices``."""
    return [items[index] for index in indices.tolist()]


def in_order(vertices: Iterable[Any]) -> list[Any]:
    """Ids in rising order, or by their text if they cannot be compared."""
    listed = list(vertices)
    with suppress(TypeError):
        return sorted(listed)
    return sorted(listed, key=repr)


def _are_integers(values: object) -> bool:
    return isinstance(values, np.ndarray) and values.ndim == 1 and np.can_cast(values.dtype, "i8")
