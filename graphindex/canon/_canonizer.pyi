from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from graphindex.canon._view import GraphView
from graphindex.dvicl.stored import Outline
from graphindex.model.arrays import Ints

_Filled = list[bytes | None]

class Canonizer:
    def __init__(self, solve_leaf: Callable[[bytes], bytes] | None) -> None: ...
    def label(self, view: GraphView, real_count: int) -> Ints | None: ...
    def outline(self) -> Outline: ...
    def write(self, view: GraphView, new_to_old: Ints) -> bytes: ...
    def doubts(self, view: GraphView) -> list[int]: ...
    def pack(
        self, view: GraphView, present: NDArray[np.uint8], key_prefix: bytes, stored: bool
    ) -> tuple[_Filled, _Filled, list[Outline | None], _Filled, list[int]]: ...
