"""Keeps an index's write-ahead log away from another file that has taken the index's name.

SQLite finds ``-wal`` and ``-shm`` by name alone. After ``mv new.db index.db`` it would apply the
old file's log to the new one, and damage it. So each log is marked with the file that it belongs
to, in an extended attribute, where the system has those. Nothing here opens a database file for
reading, as closing it would drop SQLite's locks.
"""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_ATTRIBUTE = "user.graphindex.log"


def identity(path: Path | str) -> str | None:
    """What tells the file at ``path`` from any other that exists; None if there is none."""
    try:
        status = os.stat(path)
    except (FileNotFoundError, NotADirectoryError):
        return None
    return f"{status.st_dev}:{status.st_ino}"


def mark_log(path: Path, owner: str) -> str | None:
    """Notes which file the log beside ``path`` belongs to, and returns the log's identity."""
    log = identity(f"{path}-wal")
    # With its own identity, so that a copy of both files is not taken for a mismatch.
    with suppress(OSError, AttributeError):
        os.setxattr(f"{path}-wal", _ATTRIBUTE, f"{log} {owner}".encode())
    return log


def foreign_log(path: Path) -> str | None:
    """The identity of the log beside ``path``, if it is marked as that of another file."""
    try:
        log, owner = os.getxattr(f"{path}-wal", _ATTRIBUTE).decode().split()
    except (OSError, AttributeError, ValueError):
        return None
    return log if log == identity(f"{path}-wal") and owner != identity(path) else None


def remove_log(path: Path, log: str | None) -> None:
    """Takes a log from beside ``path``, if it is still there. One with content is only renamed."""
    if log is None:
        return
    with _locked(path.parent):  # or we might remove the new log that another process has just made
        if identity(wal := Path(f"{path}-wal")) != log:
            return
        Path(f"{path}-shm").unlink(missing_ok=True)
        if wal.stat().st_size:
            wal.replace(f"{path}-wal.old")
        else:
            wal.unlink()


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        yield
    finally:
        fcntl.flock(descriptor, fcntl.LOCK_UN)  # a forked child may share the descriptor
        os.close(descriptor)
