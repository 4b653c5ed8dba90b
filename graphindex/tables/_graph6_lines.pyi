import numpy as np
from numpy.typing import NDArray

from graphindex.model.arrays import Ints

def graph6_lines(
    chosen: NDArray[np.uint8], vertex_starts: Ints, edge_starts: Ints, ends: Ints, old_to_new: Ints
) -> list[str | None]: ...
