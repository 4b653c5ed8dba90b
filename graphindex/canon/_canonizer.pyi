from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from graphindex.arrays import Ints
from graphindex.canon._rows import Rows
from graphindex.dvicl.stored import Outline

_Filled = list[bytes | None]

class Canonizer:
    def __init__(self, solve_leaf: Callable[[bytes], bytes]) -> None: ...
    def label(self, rows: Rows, real_count: int) -> Ints | None: ...
    def outline(self) -> Outline: ...
    def write(self, rows: Rows, new_to_old: Ints) -> bytes: ...
    def doubts(self, rows: Rows) -> list[int]: ...
    def pack(
        self, rows: Rows, present: NDArray[np.uint8], key_prefix: bytes, stored: bool
    ) -> tuple[_Filled, _Filled, list[Outline | None], _Filled, list[int]]: ...
