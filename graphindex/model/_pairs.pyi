from typing import Any

from graphindex.model.arrays import Ints

def counted_edges(edges: list[Any], count: int) -> tuple[int, Ints] | None: ...
