"""Reading a file so that all its bytes come from one version of it, however often it is opened."""

import io
import os
from array import array
from typing import IO, Any

from graphindex.errors import InputError

_BLOCK_BYTES = 1 << 16
_UNREAD = -1  # no hash has this value


class Checksums:
    """What has been read of one file. A block that differs later is an error, and is never used."""

    def __init__(self) -> None:
        self._sums = array("q")
        self._size: int | None = None
        self._status: tuple[int, ...] = ()

    def open(self, path: str) -> IO[bytes]:
        """The file, as a stream whose every read is checked."""
        return io.BufferedReader(_CheckedFile(io.FileIO(path), self))

    def block(self, descriptor: int, number: int) -> bytes:
        """A block of the file. It raises InputError if the file has changed."""
        block = self._checked(descriptor, number)
        status = os.fstat(descriptor)
        if self._size not in (None, status.st_size):
            raise _changed()
        # New times prove nothing, as `touch` and `chmod` set them too. The bytes decide.
        if self._status not in ((), now := (status.st_ino, status.st_mtime_ns, status.st_ctime_ns)):
            for earlier, checksum in enumerate(self._sums):
                if checksum != _UNREAD:
                    self._checked(descriptor, earlier)
        self._size, self._status = status.st_size, now
        return block

    def _checked(self, descriptor: int, number: int) -> bytes:
        block = os.pread(descriptor, _BLOCK_BYTES, number * _BLOCK_BYTES)
        if not block and number >= len(self._sums):  # a damaged archive may point far past its end
            return block
        self._sums.extend([_UNREAD] * (number + 1 - len(self._sums)))
        checksum = hash(block)  # 64 bits; a CRC would miss a change to data that carries its own
        if self._sums[number] not in (_UNREAD, checksum):
            raise _changed()
        self._sums[number] = checksum
        return block


def _changed() -> InputError:
    return InputError("the file changed while it was being read; try again when it is complete")


class _CheckedFile(io.RawIOBase):
    def __init__(self, file: io.FileIO, checksums: Checksums) -> None:
        self._file, self._checksums = file, checksums
        self._number, self._block = -1, b""

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._file.fileno()

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        return self._file.seek(offset, whence)

    def readinto(self, buffer: Any) -> int:
        number, start = divmod(self._file.tell(), _BLOCK_BYTES)
        if number != self._number or start >= len(self._block):  # the end is checked each time
            self._block, self._number = self._checksums.block(self.fileno(), number), number
        part = memoryview(self._block)[start : start + len(buffer)]
        buffer[: len(part)] = part
        self._file.seek(len(part), os.SEEK_CUR)
        return len(part)

    def close(self) -> None:
        self._file.close()
        super().close()
