"""Compressed files: how they are known, unpacked under the limits, and written."""

from __future__ import annotations

import io
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial, reduce
from importlib import import_module
from typing import IO, Any, NamedTuple, cast

from graphindex.errors import InputError
from graphindex.formats.base import Limits

BLOCK_BYTES = 1 << 20
FREE_EXPANSION = 32 << 20  # this much may come from a file of any size
_INPUT_BYTES = 1 << 13
_ZSTD = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"


class Compression(NamedTuple):
    """One way to compress a file."""

    module: str  # has ``open``
    magic: bytes  # a pattern
    # Makes the decompressor of one stream from the module. None where ``open`` reads correctly.
    decompressor: Callable[[Any], Any] | None = None
    padding: int = 0  # zero bytes may follow a stream, in multiples of this number


def _zstd_decompressor(zstd: Any) -> Any:
    window = zstd.DecompressionParameter.window_log_max  # the default is too small for --long=31
    return zstd.ZstdDecompressor(options={window: window.bounds()[1]})


COMPRESSIONS = {
    ".gz": Compression("gzip", rb"\x1f\x8b"),
    ".bz2": Compression("bz2", rb"BZh[1-9]", lambda bz2: bz2.BZ2Decompressor(), 1),
    ".xz": Compression("lzma", rb"\xfd7zX", lambda xz: xz.LZMADecompressor(xz.FORMAT_XZ), 4),
    # The second pattern is that of a skippable frame.
    ".zst": Compression(_ZSTD, rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", _zstd_decompressor),
}


class _Streams(io.RawIOBase):
    """The content of all streams in a compressed file.

    ``bz2.open`` and ``lzma.open`` take padding or a damaged later stream for the end of the file.
    """

    def __init__(self, file: IO[bytes], new_decompressor: Callable[[], Any], padding: int) -> None:
        self._file, self._new_decompressor, self._padding = file, new_decompressor, padding
        self._decompressor = new_decompressor()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        while True:
            data = b""
            if self._decompressor.eof:
                if not (data := self._after_padding()):
                    return 0
                self._decompressor = self._new_decompressor()
            elif self._decompressor.needs_input and not (data := self._file.read(_INPUT_BYTES)):
                raise EOFError("it ends inside a compressed stream")
            if content := self._decompressor.decompress(data, len(buffer)):
                buffer[: len(content)] = content
                return len(content)

    def _after_padding(self) -> bytes:
        """The start of the next stream, or nothing at the end of the file."""
        data: bytes = self._decompressor.unused_data or self._file.read(_INPUT_BYTES)
        zeros = 0
        while self._padding and data.startswith(b"\0"):
            rest = data.lstrip(b"\0")
            zeros += len(data) - len(rest)
            data = rest or self._file.read(_INPUT_BYTES)
        if zeros and zeros % self._padding:
            raise EOFError(f"{zeros} zero bytes after a stream are no valid padding")
        return data


@contextmanager
def unpacking() -> Iterator[None]:
    """Turn what the decompressors raise into an InputError."""
    from lzma import LZMAError
    from zipfile import BadZipFile

    try:
        yield
    except (EOFError, zlib.error, LZMAError, BadZipFile, UnicodeDecodeError) as error:
        raise InputError(f"the archive is cut short or damaged ({error})") from None
    except (NotImplementedError, RuntimeError) as error:  # zipfile: its method, or a password
        raise InputError(f"the archive cannot be unpacked ({error})") from None
    except OSError as error:
        raise InputError(error.strerror or f"the archive is damaged ({error})") from None
    except Exception as error:
        if type(error).__module__ not in ("tarfile", _ZSTD):  # these two load only when needed
            raise
        raise InputError(f"the archive is cut short or damaged ({error})") from None


def check_expansion(limits: Limits, unpacked: int, packed: int) -> None:
    """Refuse an archive that unpacks to too much."""
    limits.check("decompressed_bytes", unpacked, "it unpacks to {} bytes or more")
    if unpacked > FREE_EXPANSION:
        ratio = unpacked // max(packed, 1)
        limits.check("expansion", ratio, "it unpacks to {} times its size or more")


def decompressed(stream: IO[bytes]) -> tuple[IO[bytes], bytes]:
    """The content of a stream, which is itself unless it is compressed, and how that starts."""
    layers: list[Compression] = []

    def from_the_start() -> IO[bytes]:
        stream.seek(0)
        return reduce(_decompressing, layers, stream)

    for _ in range(3):  # a download is sometimes compressed twice
        start = from_the_start().read(512)
        found = next((one for one in COMPRESSIONS.values() if re.match(one.magic, start)), None)
        if found is None:
            break
        layers.append(found)
    return from_the_start(), start


def _decompressing(stream: IO[bytes], compression: Compression) -> IO[bytes]:
    module = import_module(compression.module)
    if compression.decompressor is None:
        return cast(IO[bytes], module.open(stream))
    new_decompressor = partial(compression.decompressor, module)
    return io.BufferedReader(_Streams(stream, new_decompressor, compression.padding))


def compressing(path: str, suffix: str) -> IO[bytes]:
    """A new file, compressed as ``suffix`` says."""
    opener = import_module(COMPRESSIONS[suffix].module).open if suffix else open
    stream: IO[bytes] = opener(path, "wb")
    return stream
