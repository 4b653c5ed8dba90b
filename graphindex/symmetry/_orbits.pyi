import numpy as np
from numpy.typing import NDArray

from graphindex.model.arrays import Ints

def copy_to_repeats(values: Ints, start: Ints, size: Ints, repeats: NDArray[np.uint8]) -> None: ...
