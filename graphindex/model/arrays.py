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
