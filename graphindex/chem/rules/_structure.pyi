import numpy as np
from numpy.typing import NDArray

PLAIN: int
UP: int
DOWN: int
WEDGE: int
HASH: int
UNSTATED: int
DRAWN: int
DATIVE: int

class Structure:
    def load(
        self, atoms: list[list[int]], bonds: list[list[int]], places: NDArray[np.float64] | None
    ) -> None: ...
    def add_mark(self, row: list[int]) -> None: ...
    def neighbours(self, atom: int) -> list[int]: ...
    def ligand_count(self, atom: int) -> int: ...
