"""Tells an index from a file of records, without loading the store."""

import os
import re
from typing import Any

from graphindex.formats.frames import Frame

_ADDRESS = re.compile(r"[a-z][a-z\d+]*://|\s*[a-z_]+\s*=")  # a URL, or libpq's keywords


def is_index(place: Any) -> bool:
    """Whether an argument that may be a file of records is a Repository, or names an index."""
    if isinstance(place, Frame) or not isinstance(place, str | os.PathLike):
        return not isinstance(place, Frame)
    if not os.path.exists(place):
        return bool(_ADDRESS.match(os.fspath(place)))
    # An index that is in use must not be read as a plain file: see ``store/file_locks.py``.
    if os.path.exists(f"{os.path.realpath(place)}-shm"):
        return True
    if not os.path.isfile(place):
        return False
    with open(place, "rb") as stream:
        return stream.read(16) == b"SQLite format 3\0"
