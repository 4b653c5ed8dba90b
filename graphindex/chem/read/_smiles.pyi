import numpy as np
from numpy.typing import NDArray

from graphindex.chem.rules._rules import Rules
from graphindex.model.arrays import Ints

class SmilesReader:
    def __init__(self, rules: Rules) -> None: ...
    def read(self, line: bytes) -> tuple[Ints, Ints, Ints, Ints] | None: ...
    def pack(
        self, lines: list[bytes]
    ) -> tuple[NDArray[np.uint8], Ints, tuple[Ints, Ints, Ints, Ints]]: ...
