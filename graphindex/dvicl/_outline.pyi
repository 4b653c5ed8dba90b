import numpy as np
from numpy.typing import NDArray

from graphindex.model.arrays import Ints

def read_outline(
    data: bytes,
) -> tuple[tuple[Ints, Ints, Ints, Ints, NDArray[np.bool_], Ints], int]: ...
