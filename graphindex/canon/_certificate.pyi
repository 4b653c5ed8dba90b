from typing import Any

from graphindex.model.arrays import Ints

def read_arrays(
    data: bytes,
) -> tuple[tuple[int, bool, Ints, Ints | None, Ints | None, Ints | None, Ints | None], int]: ...
def read_flat(certificates: list[bytes]) -> list[Any]: ...
