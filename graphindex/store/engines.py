"""Chooses the engine for a location."""

from graphindex.store.database import Database
from graphindex.store.location import Location


def open_database(location: Location, scheme: str | None) -> Database:
    """The Database at ``location``, not yet connected. With no ``scheme``, any is accepted."""
    if location.url is None:
        from graphindex.store.sqlite import SQLite

        return SQLite(location, scheme)
    from graphindex.store.postgres import Postgres

    return Postgres(location, scheme)
