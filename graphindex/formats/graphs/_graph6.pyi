import numpy as np
from numpy.typing import NDArray

from graphindex.model.arrays import Ints

def vertex_count(data: bytes) -> tuple[int, int]: ...
def pack_graph6(
    texts: list[bytes], most_vertices: int, most_edges: int
) -> tuple[NDArray[np.uint8], Ints, Ints, Ints]: ...
def sparse6_edges(body: bytes, size: int, ends: Ints) -> int: ...
