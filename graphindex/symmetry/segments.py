"""Many short sequences, laid end to end in one array and told apart by their ``lengths``."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def offsets(lengths: Array) -> Array:
    """Where each sequence starts."""
    starts: Array = np.cumsum(lengths) - lengths
    return starts


def ranges(starts: Array | int, lengths: Array) -> Array:
    """``range(start, start + length)`` for each pair, end to end."""
    values: Array = np.repeat(starts - offsets(lengths), lengths) + np.arange(lengths.sum())
    return values


def stretches(values: Array) -> tuple[Array, Array]:
    """The start and the length of each stretch of equal values."""
    opens = np.ones(len(values) + 1, dtype=bool)
    opens[1:-1] = values[1:] != values[:-1]
    bounds = np.flatnonzero(opens)
    return bounds[:-1], bounds[1:] - bounds[:-1]


def sequence_numbers(values: Array, lengths: Array) -> Array:
    """A number for each sequence of natural numbers, equal exactly for equal sequences."""
    numbers = np.zeros(len(lengths), dtype=np.int64)
    starts, used = offsets(lengths), 1
    for length in np.unique(lengths[lengths > 0]):
        chosen = np.flatnonzero(lengths == length)
        rows = values[starts[chosen, None] + np.arange(length)].astype(np.int64)
        while (half := rows.shape[1] // 2) > 0:
            pairs = rows[:, :half] * (rows.max() + 1) + rows[:, half : 2 * half]
            ranks = np.unique(pairs, return_inverse=True)[1].reshape(pairs.shape)
            rows = np.hstack([ranks, rows[:, 2 * half :]])
        numbers[chosen] = used + rows[:, 0]
        used += int(rows.max()) + 1
    return numbers


def least_linked(count: int, tails: Array, heads: Array) -> Array:
    """For each of ``count`` items, the least one that a chain of the given links leads to."""
    least = np.arange(count)
    while (least[tails] != least[heads]).any():
        ends = least[tails], least[heads]
        np.minimum.at(least, np.maximum(*ends), np.minimum(*ends))
        while (least[least] != least).any():
            least = least[least]
    return least
