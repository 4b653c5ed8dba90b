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


def bounds_of(lengths: Array) -> Array:
    """Where each sequence starts, and then where the last one ends."""
    bounds = np.zeros(len(lengths) + 1, dtype=np.int64)
    np.cumsum(lengths, out=bounds[1:])
    return bounds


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


def distinct(values: Array) -> Array:
    """Each value once, rising. Several times as fast as ``np.unique``, which hashes."""
    rising = np.sort(values)
    return rising[stretches(rising)[0]]


def first_equal(values: Array, lengths: Array) -> Array:
    """For each sequence of natural numbers, the index of the first one that equals it."""
    firsts, starts = np.empty(len(lengths), dtype=np.int64), offsets(lengths)
    for length in np.flatnonzero(np.bincount(lengths)):
        chosen = np.flatnonzero(lengths == length)
        keys = _row_keys(values[starts[chosen, None] + np.arange(length)].astype(np.int64))
        by_key = np.argsort(keys)
        opens, counts = stretches(keys[by_key])
        firsts[chosen[by_key]] = np.repeat(np.minimum.reduceat(chosen[by_key], opens), counts)
    return firsts


def _row_keys(rows: Array) -> Array:
    """Numbers that are equal exactly for equal rows, by pairing columns until one is left."""
    while (half := rows.shape[1] // 2) > 0:
        if rows.max() >= 2**31:
            rows = np.unique(rows, return_inverse=True)[1].reshape(rows.shape)
        pairs = rows[:, :half] * (rows.max() + 1) + rows[:, half : 2 * half]
        rows = np.hstack([pairs, rows[:, 2 * half :]])
    keys: Array = rows.sum(axis=1)  # of one column, or none
    return keys


def least_linked(count: int, tails: Array, heads: Array) -> Array:
    """For each of ``count`` items, the least one that a chain of the given links leads to."""
    least = np.arange(count)
    while (least[tails] != least[heads]).any():
        ends = least[tails], least[heads]
        np.minimum.at(least, np.maximum(*ends), np.minimum(*ends))
        while (least[least] != least).any():
            least = least[least]
    return least
