"""An open index: its database, the scheme that it was made with, and what it has loosened."""

import os
from threading import Lock

from graphindex import canon
from graphindex.errors import SchemeError
from graphindex.store.database import Database
from graphindex.store.engines import open_database
from graphindex.store.location import Location, locate
from graphindex.store.loose_keys import Loosening

Place = str | os.PathLike[str]


class Index:
    """Takes on the scheme of its database as soon as that exists, unless a scheme was named.

    When a SQLite file is replaced, ``database`` becomes a new object. The old one then fails, so
    work that keeps to one ``database`` never mixes the two files.
    """

    def __init__(self, place: Place, scheme: str | None, create: bool) -> None:
        self._scheme, self._is_named = canon.scheme_named(scheme), scheme is not None
        self._database = open_database(locate(place), self._scheme.name)
        self._is_settled = False
        self._loosenings: dict[tuple[str, ...], Loosening] = {}
        self._reopening = Lock()
        try:
            self.database.open(must_exist=not create)
        except BaseException:
            self.close()
            raise

    @property
    def location(self) -> Location:
        return self._database.location

    @property
    def database(self) -> Database:
        self._settle()
        return self._database

    @property
    def scheme(self) -> canon.Scheme:
        self._settle()
        return self._scheme

    def loosening(self, words: tuple[str, ...]) -> Loosening:
        """What this process knows of the keys under some words, given in their one spelling."""
        self._settle()
        return self._loosenings.setdefault(words, Loosening(words))

    def forget_loosenings(self) -> None:
        """For after a rollback, as the ids of its entries will be given out again."""
        self._loosenings = {}

    def adopt(self, scheme: canon.Scheme) -> None:
        """Makes ``scheme`` that of an index that does not exist yet and was given none."""
        if not (self._is_named or self.database.exists()):
            self._scheme, self._database.scheme = scheme, scheme.name

    def close(self) -> None:
        self._database.close()

    def _reopen(self) -> None:
        """Turns to the file that is at the path now, and forgets all about the old one."""
        self._database.close()
        database = open_database(self.location.followed_again(), None)
        database.open(must_exist=True)  # an empty index in its place would answer "not found"
        database.scheme = self._scheme.name
        self._is_settled, self._loosenings = False, {}
        self._database = database  # last, as other threads wait only until this is done

    def _settle(self) -> None:
        if self._database.is_replaced():
            with self._reopening:
                if self._database.is_replaced():
                    self._reopen()
        if self._is_settled or (stored := self._database.stored_scheme()) is None:
            return
        if stored != self._scheme.name and stored not in canon.SCHEMES:
            raise SchemeError(
                f"{self.location}: the index's scheme is {stored!r}, which this release cannot "
                f"use; run `graphindex migrate --db {self.location}`"
            )
        if stored != self._scheme.name and not self._is_named:
            self._scheme, self._database.scheme = canon.scheme_named(stored), stored
        self._is_settled = True
