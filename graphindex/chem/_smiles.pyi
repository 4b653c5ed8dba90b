import numpy as np
from numpy.typing import NDArray

from graphindex.arrays import Ints
from graphindex.chem._rules import Rules

class SmilesReader:
    def __init__(self, rules: Rules) -> None: ...
    def read(self, line: bytes) -> tuple[Ints, Ints, Ints, Ints] | None: ...
    def pack(
        self, lines: list[bytes]
    ) -> tuple[NDArray[np.uint8], Ints, tuple[Ints, Ints, Ints, Ints]]: ...
