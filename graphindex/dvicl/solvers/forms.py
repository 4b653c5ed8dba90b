"""A leaf's graph as bytes."""

import numpy as np

from graphindex.model.arrays import Ints


def split_form(form: bytes) -> tuple[Ints, Ints]:
    """The colours and edges in a leaf's form, as ``_combine.pyx`` writes it."""
    numbers = np.frombuffer(form, dtype=np.int32)
    size = int(numbers[0])
    return numbers[2 : 2 + size], numbers[2 + size :].reshape(-1, 2)


def renumbered(colours: Ints, ends: Ints, new_to_old: Ints) -> bytes:
    """Bytes that are equal exactly where two graphs are, each in its own new numbering."""
    tails, heads = np.argsort(new_to_old)[ends].T  # 64 bits wide, unlike ``inverse``
    edges = np.sort(np.maximum(tails, heads) << 32 | np.minimum(tails, heads))
    return np.concatenate([[len(colours)], colours[new_to_old], edges], dtype="<i8").tobytes()
