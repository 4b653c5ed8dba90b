"""The files in a tar archive, read where they lie."""

import tarfile
from contextlib import ExitStack
from functools import partial
from typing import IO, cast

from graphindex.errors import InputError
from graphindex.formats.input.files import File


def members(stream: IO[bytes], stack: ExitStack) -> tuple[list[File], list[str]]:
    """The files, and the names of the links that are not followed."""
    try:
        archive = stack.enter_context(tarfile.TarFile(fileobj=stream, errors="replace"))
        entries = archive.getmembers()
    except (MemoryError, OverflowError, ValueError, IndexError) as error:
        raise InputError(f"the archive is damaged ({error!r})") from None
    # tarfile takes a missing or damaged header for the end, and the files after it would be lost.
    stream.seek(archive.offset)
    if stream.read(tarfile.BLOCKSIZE) != bytes(tarfile.BLOCKSIZE):
        raise InputError("the archive is cut short or damaged (its closing block is missing)")

    def opened(entry: tarfile.TarInfo) -> IO[bytes]:
        return cast(IO[bytes], archive.extractfile(entry))

    # A hard link is how tar stores a file's second name; a symbolic link may lead anywhere.
    stored = {entry.name: entry for entry in entries if entry.isreg()}
    files, links = [], []
    for entry in entries:
        content = stored.get(entry.linkname, entry) if entry.islnk() else entry
        name = entry.name.removeprefix("./")
        if content.isreg():
            files.append(File(name, partial(opened, content), content.size))
        elif content.issym() or content.islnk():
            links.append(name)
    return files, links
