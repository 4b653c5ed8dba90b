import numpy as np
from numpy.typing import NDArray

from graphindex.chem.loosen._bonding import Bonding
from graphindex.model.arrays import Ints

def find_systems(bonding: Bonding, marked: NDArray[np.uint8]) -> Ints: ...
