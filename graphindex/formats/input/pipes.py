"""A pipe that is read as its data comes, and can still be opened several times like a file."""

from __future__ import annotations

import io
import os
from typing import IO, Any

from graphindex.formats.compression import BLOCK_BYTES


class Pipe:
    """Keeps what it has read in ``spool``, until it is told that nothing will be read again."""

    def __init__(self, stream: Any, spool: IO[bytes]) -> None:
        self._stream, self._spool = stream, spool
        self._kept = 0  # bytes in the spool
        self._is_keeping = True
        self.size: int | None = None  # known once the spool has everything

    def open(self) -> IO[bytes]:
        """A stream of all that comes through the pipe."""
        return io.BufferedReader(_Reader(self))

    def stop_keeping(self) -> None:
        """From now on, only one stream reads further."""
        self._is_keeping = False

    def read(self, offset: int, count: int) -> bytes:
        """Up to ``count`` bytes from that offset."""
        while self._is_keeping and self.size is None and self._kept <= offset:
            block = self._next(BLOCK_BYTES)
            self._spool.seek(self._kept)
            self._kept += self._spool.write(block)
            self.size = None if block else self._kept
        if offset < self._kept or self.size is not None:
            self._spool.seek(offset)
            return self._spool.read(count)
        return self._next(count)

    def _next(self, count: int) -> bytes:
        """``read`` loops in C, where a signal between two parts would wait for the next part."""
        parts = []
        while count > 0 and (part := self._stream.read1(count)):
            parts.append(part)
            count -= len(part)
        return b"".join(parts)

    def drained_size(self) -> int:
        """The size, for which all the rest has to be read."""
        assert self._is_keeping or self.size is not None
        while self.size is None:
            self.read(self._kept, 0)
        return self.size


class _Reader(io.RawIOBase):
    def __init__(self, pipe: Pipe) -> None:
        self._pipe, self._offset = pipe, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        if whence != os.SEEK_SET:
            offset += self._offset if whence == os.SEEK_CUR else self._pipe.drained_size()
        if offset < 0:
            raise OSError("cannot seek to before the start")
        self._offset = offset
        return offset

    def readinto(self, buffer: Any) -> int:
        data = self._pipe.read(self._offset, len(buffer))
        buffer[: len(data)] = data
        self._offset += len(data)
        return len(data)
