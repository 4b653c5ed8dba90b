"""The AutoTree as bytes: its outline (see ``_outline.pyx``), then each shape of leaf as numbers.

A shape is lists of numbers, each after its length: colours, widths, the steps between the edges'
higher ends, their lower ends, the order's bytes, the number of generators, and for each generator
the vertices it moves and their images. Generators are found after the leaf is canonically
numbered, so every record of an entry gives the same bytes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from graphindex.dvicl._outline import read_outline
from graphindex.dvicl.solvers.forms import split_form
from graphindex.dvicl.solvers.leaves import (
    REMEMBERED_FORM_BYTES,
    REMEMBERED_LEAVES,
    SOLVERS,
)
from graphindex.dvicl.tree import AutoTree, Leaf
from graphindex.errors import InputError
from graphindex.model._bytes import pack_lists, unpack_numbers
from graphindex.model.arrays import frozen_ints

Shape = tuple[bytes, tuple[int, ...]]  # a leaf's canonical form and its widths
Outline = tuple[bytes, Sequence[Shape]]


def encode_tree(outline: bytes, shapes: Sequence[Shape], solver: str) -> bytes:
    """The stored AutoTree. This is where the leaves' groups are computed."""
    if not shapes:
        return outline
    return outline + b"".join(
        (_remembered_shape if len(form) <= REMEMBERED_FORM_BYTES else _shape)(form, widths, solver)
        for form, widths in shapes
    )


def _shape(form: bytes, widths: tuple[int, ...], solver: str) -> bytes:
    colours, ends = split_form(form)
    order, generators = SOLVERS[solver].group(colours, ends)
    steps = ends[:, 1].copy()
    steps[1:] -= ends[:-1, 1]
    lists: list[Any] = [
        colours,
        widths,
        steps,
        ends[:, 0],
        list(order.to_bytes((order.bit_length() + 7) // 8, "big")),
        [len(generators)],
    ]
    for images in generators:
        moved = np.flatnonzero(images != np.arange(len(images)))
        lists += (moved, images[moved])
    return pack_lists(lists)


_remembered_shape = lru_cache(REMEMBERED_LEAVES)(_shape)


def decode_tree(data: bytes) -> AutoTree:
    """The AutoTree that ``encode_tree`` stored."""
    try:
        columns, end = read_outline(data)
        lists = _lists(unpack_numbers(data, end))
        tree = AutoTree(*columns, [_leaf(colours, lists) for colours in lists])
        if tree.leaves or tree.leaf.max(initial=-1) >= 0:
            _check_leaves(tree)
    except (ValueError, IndexError, StopIteration) as error:
        raise InputError(f"the AutoTree is damaged: {error or 'it is cut short'}") from None
    return tree


def _lists(numbers: Any) -> Iterator[Any]:
    at = 0
    while at < len(numbers):
        start, at = at + 1, at + 1 + int(numbers[at])
        if at > len(numbers):
            raise ValueError("it is cut short")
        yield numbers[start:at]


def _leaf(colours: Any, lists: Iterator[Any]) -> Leaf:
    widths, steps, lows, order, (generator_count,) = [next(lists) for _ in range(5)]
    ends = np.column_stack([lows, np.cumsum(steps)])
    if len(widths) != len(colours) or not ((ends >= 0) & (ends < len(colours))).all():
        raise ValueError("a leaf's graph does not fit its vertices")
    generators = []
    for _ in range(generator_count):
        moved, targets = next(lists), next(lists)
        if not np.array_equal(moved, np.unique(targets)) or len(moved) != len(targets):
            raise ValueError("a generator is not a permutation")
        images = np.arange(len(colours))
        images[moved] = targets
        generators.append(frozen_ints(images))
    return Leaf(
        frozen_ints(colours),
        frozen_ints(widths),
        frozen_ints(ends, 2),
        generators,
        int.from_bytes(bytes(order.tolist()), "big"),
    )


def _check_leaves(tree: AutoTree) -> None:
    nodes = np.flatnonzero(tree.leaf >= 0)
    sizes = np.array([leaf.widths.sum() for leaf in tree.leaves], dtype=np.int64)
    shapes = tree.leaf[nodes]
    if len(np.unique(shapes)) != len(sizes) or (sizes[shapes] != tree.size[nodes]).any():
        raise ValueError("its leaves do not fit its outline")
