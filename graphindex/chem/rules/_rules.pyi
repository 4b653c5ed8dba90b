import numpy as np
from numpy.typing import NDArray

from graphindex.chem.rules._structure import Structure
from graphindex.model.arrays import Ints

class Rules:
    structure: Structure
    def finish(self) -> tuple[Ints, Ints, Ints, Ints]: ...

class Reader:
    def __init__(self, rules: Rules) -> None: ...
    def pack(
        self, texts: list[bytes]
    ) -> tuple[NDArray[np.uint8], Ints, tuple[Ints, Ints, Ints, Ints]]: ...
