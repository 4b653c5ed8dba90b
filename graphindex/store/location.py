"""Where an index is, and how to name that place without its password."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from graphindex.errors import StoreError

IN_MEMORY = ":memory:"


@dataclass(frozen=True, repr=False)
class Location:
    """A SQLite file, a Postgres database, or neither for a throwaway index."""

    shown: str
    path: Path | None = None
    url: URL | None = None
    read_only: bool = False

    def __repr__(self) -> str:
        return self.shown

    def without_password(self, message: str) -> str:
        """``message``, from a driver that may have quoted the URL."""
        if self.url is not None and self.url.password:
            return message.replace(f":{self.url.password}@", ":***@")
        return message


def locate(place: str | os.PathLike[str]) -> Location:
    """The Location of a path or a SQLAlchemy URL.

    >>> locate("postgresql://ann:secret@db/compounds?sslpassword=secret")
    postgresql://ann:***@db/compounds
    """
    text = place.render_as_string(False) if isinstance(place, URL) else os.fspath(place)
    if "://" not in text:
        # Path() folds a URL's two slashes into one; neither it nor this may be echoed.
        if "password=" in text or re.match("postgres.*:(/|.*@)", text):
            raise StoreError("give a Postgres index as text: postgresql://USER@HOST/DATABASE")
        return _file(text)
    try:
        url = make_url(text)
    except (ArgumentError, ValueError):
        url = None
    # What follows an @ in a password would be taken for the host, and shown.
    if url is None or (url.password is not None and re.search("://[^:]*:.*@.*@", text)):
        raise StoreError("the index's URL is malformed; in a password, write @ as %40")
    backend = url.get_backend_name()
    if backend == "sqlite":
        if url.host:  # else sqlite://a.db would be a throwaway index
            raise StoreError("a SQLite URL has three slashes before its path: sqlite:///PATH")
        name = url.database or IN_MEMORY
        if "uri" in url.query:
            name = unquote(name.removeprefix("file:"))
        return _file(name, read_only=url.query.get("mode") == "ro")
    if backend not in ("postgresql", "postgres"):
        raise StoreError(f"an index is kept in SQLite or Postgres, not in {backend}")
    shown = url.difference_update_query(name for name in url.query if "password" in name.lower())
    return Location(shown.render_as_string(), url=url.set(drivername="postgresql+psycopg"))


def _file(name: str, read_only: bool = False) -> Location:
    if not name:
        raise StoreError("the index's path is empty")
    if name.endswith(os.sep):
        raise StoreError(f"{name}: this is a folder, not an index")
    if name == IN_MEMORY:
        return Location(name)
    return Location(name, Path(os.path.realpath(os.path.expanduser(name))), read_only=read_only)
