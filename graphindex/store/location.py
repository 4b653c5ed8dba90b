"""Where an index is, and how to name that place without its password."""

import os
import re
from dataclasses import dataclass, replace
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import parse_qsl, unquote

from sqlalchemy import URL

from graphindex.errors import StoreError

IN_MEMORY = ":memory:"

_SCHEME = re.compile(r"(\w+)(\+\w+)?://")
_SETTING = re.compile(r"\s*\w+\s*=")
# Enough to know a keyword string where psycopg, which knows all the keywords, is not installed.
_MAIN_KEYWORDS = ("host", "hostaddr", "port", "dbname", "user", "password", "service")
_PASSWORD = re.compile(r"(password|\bpwd)\s*=", re.IGNORECASE)
# Path() folds a URL's two slashes into one, and a typo can lose more.
_BROKEN_URL = re.compile(r"postgres.*:(/|.*@)|[^/]*:[^/]*@|.*/postgres[\w+]*:/")
_AS_TEXT = "give a Postgres index as text: postgresql://USER@HOST/DATABASE"
_YES = ("1", "true", "yes", "on")


@dataclass(frozen=True, repr=False)
class Location:
    """A SQLite file, a Postgres database, or neither for a throwaway index."""

    shown: str
    path: Path | None = None
    url: str | None = None  # for libpq, with any password
    read_only: bool = False
    must_exist: bool = False
    is_secret: bool = False  # a password may have been taken for a host or a database
    link: Path | None = None  # ``path`` as it was given, before symbolic links were followed

    def followed_again(self) -> "Location":
        """With the file that its path leads to now."""
        return replace(self, path=Path(os.path.realpath(self.link))) if self.link else self

    def __repr__(self) -> str:
        return self.shown

    def without_password(self, message: str) -> str:
        """A driver's ``message``, which may quote any part of the address but its password."""
        return "the cause is not shown, as it may quote a password" if self.is_secret else message


def locate(place: str | os.PathLike[str] | URL | Location) -> Location:
    """The Location of a path, a SQLite URL, or any address that libpq takes.

    >>> locate("postgresql://ann:secret@db/compounds?sslpassword=secret")
    postgresql://ann:***@db/compounds
    >>> locate("host=db port=5433 dbname=compounds")
    postgresql://db:5433/compounds
    """
    if isinstance(place, Location):
        return place
    if isinstance(place, URL):
        if place.get_backend_name() == "sqlite" and not place.host:
            options = {name: values[-1] for name, values in place.normalized_query.items()}
            return _sqlite(place.database or "", options, is_encoded=False)
        driver = f"{place.get_backend_name()}+psycopg"  # marks it as SQLAlchemy's spelling
        place = place.set(drivername=driver).render_as_string(hide_password=False)
    text = os.fspath(place)
    if "\0" in text:
        raise StoreError("the index's address holds a NUL character")
    if _is_keyword_string(text):
        if os.path.lexists(text):
            raise StoreError(
                "the index's address is a Postgres keyword string, but a file has that name too; "
                "put ./ before it for the file, or rename the file"
            )
        return _postgres(text)
    if text.startswith("file:") and "?" in text:
        text = f"sqlite:///{text}&uri=true"
    if not (scheme := _SCHEME.match(text)):
        if "://" in text or (_BROKEN_URL.match(text) and not os.path.exists(text)):
            raise StoreError(f"the index's URL is malformed; {_AS_TEXT}")
        return _file(text)
    if scheme[1] in ("postgresql", "postgres"):
        return _postgres(text)
    if scheme[1] != "sqlite":
        raise StoreError(f"an index is kept in SQLite or Postgres, not in {scheme[1]}")
    name, _, query = text[scheme.end() :].partition("?")
    if name[:1] not in ("", "/"):  # else sqlite://a.db would be a throwaway index
        raise StoreError("a SQLite URL has three slashes before its path: sqlite:///PATH")
    return _sqlite(name[1:], dict(parse_qsl(query)), is_encoded=True)


def _is_keyword_string(text: str) -> bool:
    """Whether it is like ``host=db dbname=compounds``, and not like the file ``run=3.db``."""
    if not _SETTING.match(text):
        return False
    names = set(re.findall(r"(?:^|\s)(\w+)\s*=", text.lower()))
    if not names.isdisjoint(_MAIN_KEYWORDS):
        return True
    if not find_spec("psycopg"):
        return False
    from graphindex.store.addresses import KEYWORDS

    return not names.isdisjoint(KEYWORDS)


def _postgres(text: str) -> Location:
    try:
        from graphindex.store import addresses
    except ImportError as error:
        raise StoreError(f"Postgres needs graphindex's extra 'postgres' ({error})") from None
    settings = addresses.parse(text)
    is_secret = addresses.may_hold_a_stray_password(text, settings)
    shown = "postgresql://***" if is_secret else addresses.shown(settings)
    return Location(shown, url=addresses.as_url(settings), is_secret=is_secret)


def _sqlite(name: str, options: dict[str, str], is_encoded: bool) -> Location:
    """Parsed here, as releases of SQLAlchemy differ on whether a path is percent-encoded."""
    if options.get("uri", "").lower() in _YES and name.startswith("file:"):
        name, is_encoded = re.sub("^file:(//(localhost)?(?=/))?", "", name), True
    mode = options.get("mode", "rwc")
    if mode not in ("ro", "rw", "rwc", "memory"):
        raise StoreError(f"a SQLite URL's mode is ro, rw, rwc or memory, not {mode!r}")
    if not name or mode == "memory" or options.get("vfs") == "memdb":
        return _file(IN_MEMORY)
    location = _file(unquote(name, errors="surrogateescape") if is_encoded else name)
    if location.shown != name and os.path.exists(name):
        raise StoreError(
            f"this URL means the file {location.shown!r}, but there is a file {name!r}; "
            "give the one that you mean as a plain path"
        )
    read_only = mode == "ro" or options.get("immutable", "").lower() in _YES
    return replace(location, read_only=read_only, must_exist=mode == "rw")


def _file(name: str) -> Location:
    if _PASSWORD.search(name):
        raise StoreError(f"an index's path may not hold a password; {_AS_TEXT}")
    if not name or "\0" in name:
        raise StoreError(f"the index's path {'holds a NUL character' if name else 'is empty'}")
    if name.endswith(os.sep):
        raise StoreError(f"{name}: this is a folder, not an index")
    if name == IN_MEMORY:
        return Location(name)
    return Location(name, link=Path(os.path.expanduser(name)).absolute()).followed_again()
