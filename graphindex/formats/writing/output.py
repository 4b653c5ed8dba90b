"""Output that is written whole or not at all, and never over an input."""

from __future__ import annotations

import os
import re
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO

from graphindex.errors import InputError
from graphindex.formats.compression import compressing
from graphindex.formats.text import split_name

PathName = str | os.PathLike[str]


def refuse_overwriting(output: str, inputs: Iterable[PathName]) -> None:
    """Raise if ``output`` is one of the inputs under any name, or a file of an input folder."""
    target = Path(output).resolve()
    if output == "-" or not target.exists():
        return
    for path in map(Path, inputs):
        if str(path) == "-":
            is_same = target.is_file() and _is_standard_input(target)
        else:
            is_same = path.exists() and (path.samefile(target) or path.resolve() in target.parents)
        if is_same:
            raise InputError(f"{output}: is also an input; choose another name for the output")


def _is_standard_input(path: Path) -> bool:
    try:
        return os.path.samestat(os.fstat(sys.stdin.fileno()), path.stat())
    except (OSError, ValueError, AttributeError):
        return False


@contextmanager
def staged(output: str) -> Iterator[Path]:
    """A path to make a file or folder at. It becomes ``output`` if the block ends well."""
    is_stream = output == "-" or (os.path.exists(output) and not _is_stored(output))
    target = Path(output).resolve()  # a link stays a link
    with _writing(output):
        folder = tempfile.mkdtemp(prefix=".graphindex-", dir=None if is_stream else target.parent)
        try:
            draft = Path(folder, target.name or "output")
            yield draft
            if is_stream:
                send(draft, output)
                return
            for path in filter(Path.is_file, [draft, *draft.rglob("*")]):
                with path.open("r+b") as stream:
                    os.fsync(stream.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)
        finally:
            shutil.rmtree(folder)


def _is_stored(path: str) -> bool:
    """Whether a path that exists is a file or folder, and not a device, pipe or descriptor."""
    return (os.path.isfile(path) or os.path.isdir(path)) and not _is_descriptor(Path(path))


def _is_descriptor(path: Path) -> bool:
    """Such as /dev/stdout, which leads to a file that the shell may have opened for appending."""
    if re.fullmatch(r"/dev/fd|/proc/.*/fd", str(path.parent.resolve())):
        return True
    return path.is_symlink() and _is_descriptor(path.parent / path.readlink())


def send(draft: Path, output: str) -> None:
    """Copy a file to a stream, or to standard output (``-``)."""
    with draft.open("rb") as source:
        if output != "-":
            with open(output, "ab") as pipe:
                shutil.copyfileobj(source, pipe)
            return
        sys.stdout.flush()
        if sys.stdout.isatty():  # where a name's control characters would act
            controls = dict.fromkeys({*range(32), *range(127, 160)} - {9, 10}, "\ufffd")
            for line in source:
                text = line.decode(errors="replace").replace("\r\n", "\n")
                sys.stdout.write(text.translate(controls))
        else:
            shutil.copyfileobj(source, sys.stdout.buffer)
        sys.stdout.flush()


@contextmanager
def _writing(output: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{output}: cannot be written: {error.strerror or error}") from None


def open_compressed(path: Path) -> IO[bytes]:
    """A new file, compressed as its name says."""
    return compressing(str(path), split_name(path.name)[2])


def _zip(files: list[Path], archive: Path) -> None:
    from zipfile import ZIP_DEFLATED, ZipFile

    with ZipFile(archive, "w", ZIP_DEFLATED) as writer:
        for path in files:
            for file in filter(Path.is_file, [path, *sorted(path.rglob("*"))]):
                writer.write(file, file.relative_to(path.parent))


def _tar(files: list[Path], archive: Path, compression: str = "") -> None:
    import tarfile

    stream = compressing(str(archive), compression or split_name(archive.name)[2])
    with stream, tarfile.open(fileobj=stream, mode="w|") as writer:
        for path in files:
            writer.add(path, path.name)


# By suffix, what makes an archive of some files.
ARCHIVERS: dict[str, Callable[[list[Path], Path], None]] = {
    ".zip": _zip,
    ".tar": _tar,
    ".tgz": partial(_tar, compression=".gz"),
}
