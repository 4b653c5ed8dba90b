"""Compressed files: how they are known, unpacked under the limits, and written."""

from __future__ import annotations

import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import IO, NamedTuple

from graphindex.errors import InputError
from graphindex.formats.base import Limits

BLOCK_BYTES = 1 << 20
FREE_EXPANSION = 32 << 20  # this much may come from a file of any size
_ZSTD = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"


class Compression(NamedTuple):
    """One way to compress a file."""

    module: str  # has ``open``
    magic: bytes  # a pattern


COMPRESSIONS = {
    ".gz": Compression("gzip", rb"\x1f\x8b"),
    ".bz2": Compression("bz2", rb"BZh[1-9]"),
    ".xz": Compression("lzma", rb"\xfd7zX"),
    ".zst": Compression(_ZSTD, rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18"),  # or a skipped frame
}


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
    for _ in range(3):  # a download is sometimes compressed twice
        start = stream.read(512)
        stream.seek(0)
        found = next((one for one in COMPRESSIONS.values() if re.match(one.magic, start)), None)
        if found is None:
            break
        stream = import_module(found.module).open(stream)
    return stream, start


def compressing(path: str, suffix: str) -> IO[bytes]:
    """A new file, compressed as ``suffix`` says."""
    opener = import_module(COMPRESSIONS[suffix].module).open if suffix else open
    stream: IO[bytes] = opener(path, "wb")
    return stream
