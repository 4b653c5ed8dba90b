"""Keeps what a pass over files must see again on disk, as a pipe cannot be read twice."""

import pickle
import tempfile
from collections.abc import Iterator
from typing import Generic, Self, TypeVar

T = TypeVar("T")


class Spool(Generic[T]):
    """Values, to be added and then read back in order. Use it in a ``with`` block."""

    def __enter__(self) -> Self:
        self._file = tempfile.TemporaryFile()  # it has no name, so no one else can write to it
        self._count = 0
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def add(self, value: T) -> None:
        pickle.dump(value, self._file, pickle.HIGHEST_PROTOCOL)
        self._count += 1

    def __iter__(self) -> Iterator[T]:
        self._file.seek(0)
        return (pickle.load(self._file) for _ in range(self._count))
