"""The one array type that crosses module borders."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Ints = NDArray[np.int32]


def frozen_ints(values: ArrayLike, width: int | None = None) -> Ints:
    """A read-only, contiguous int32 view or copy of ``values``, in rows of ``width`` if given."""
    array = np.ascontiguousarray(values, dtype=np.int32)
    array = array.reshape(-1) if width is None else array.reshape(-1, width)
    array.flags.writeable = False
    return array


def inverse(permutation: NDArray[np.integer] | list[int]) -> Ints:
    """``old_to_new`` from ``new_to_old``, and back."""
    result = np.empty(len(permutation), dtype=np.int32)
    result[permutation] = np.arange(len(permutation), dtype=np.int32)
    return frozen_ints(result)
