import numpy as np
from numpy.typing import NDArray

from graphindex.model.arrays import Ints

def walk(
    start: Ints,
    size: Ints,
    depth: Ints,
    repeats: NDArray[np.uint8],
    leaf: Ints,
    leaf_groups: list[tuple[int, list[int]]],
) -> tuple[dict[int, int], Ints]: ...
