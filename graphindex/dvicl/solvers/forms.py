"""A leaf's graph as bytes."""

import numpy as np
from numpy.typing import NDArray

from graphindex.model.arrays import Ints


def split_form(form: bytes) -> tuple[Ints, Ints]:
    """The colours and edges in a leaf's form, as ``_combine.pyx`` writes it."""
    numbers = np.frombuffer(form, dtype=np.int32)
    size = int(numbers[0])
    return numbers[2 : 2 + size], numbers[2 + size :].reshape(-1, 2)


def renumbered(colours: Ints, ends: Ints, new_to_old: Ints) -> bytes:
    """Bytes that are equal exactly where two graphs are, each in its own new numbering."""
    edges = renumbered_edges(ends, new_to_old)
    return np.concatenate([[len(colours)], colours[new_to_old], edges], dtype="<i8").tobytes()


def renumbered_edges(ends: Ints, new_to_old: Ints) -> NDArray[np.int64]:
    """The ``edge_numbers`` in a new numbering, rising as a canonical form's do."""
    numbers = edge_numbers(np.argsort(new_to_old).astype(np.int32)[ends])
    numbers.sort()
    return numbers


def edge_numbers(ends: Ints) -> NDArray[np.int64]:
    """Each edge as one number, with its higher end in the upper half."""
    numbers: NDArray[np.int64] = np.maximum(*ends.T, dtype=np.int64)
    numbers <<= 32
    numbers |= np.minimum(*ends.T)
    return numbers
