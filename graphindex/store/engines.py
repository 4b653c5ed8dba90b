"""Chooses the engine for a location."""

from graphindex.errors import StoreError
from graphindex.store.database import Database
from graphindex.store.location import Location


def open_database(location: Location, scheme: str | None) -> Database:
    """The Database at ``location``, not yet connected. With no ``scheme``, any is accepted."""
    if location.url is None:
        from graphindex.store.sqlite import SQLite

        return SQLite(location, scheme)
    try:
        from graphindex.store.postgres import Postgres
    except ImportError as error:
        raise StoreError(
            f"{location}: Postgres needs graphindex's extra 'postgres' ({error})"
        ) from None
    return Postgres(location, scheme)
