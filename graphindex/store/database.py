"""Opening an index, and running transactions on it: checked, retried and with clear errors."""

import os
import random
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from threading import Event, get_ident
from typing import Any, Literal, TypeVar

from sqlalchemy import Connection, Engine, select
from sqlalchemy.exc import DBAPIError

from graphindex.errors import SchemeError, StoreError
from graphindex.store import damage
from graphindex.store.errors import DamagedError, ReadOnlyError
from graphindex.store.location import Location
from graphindex.store.schema import (
    BASE_REVISION,
    IDS_REVISION,
    READERS,
    READERS_SETTING,
    REVISIONS,
    TABLES,
    registrations,
    version,
)
from graphindex.store.sqlite_transaction import empty_index
from graphindex.store.transaction import Transaction

__all__ = ["DamagedError", "Database", "Mode", "ReadOnlyError"]

T = TypeVar("T")
# "append" only adds rows; "alone" shuts out other writers; "schema" also lets tables be rebuilt.
Mode = Literal["read", "append", "write", "alone", "schema"]

_REVISION = select(version.c.version_num)


def _includes(revision: str | None, wanted: str) -> bool:
    return revision in REVISIONS[REVISIONS.index(wanted) :]


@dataclass
class _Held:
    """A transaction that one thread keeps open; see ``Database.hold``."""

    transaction: Transaction
    flush: Callable[[Transaction], None]
    has_failed: bool = False


class Database(ABC):
    """An index, or the place where the first write will make one."""

    engine: Engine
    driver_error: type[Exception]
    useful_writers: int  # how many of one process's transactions can get on at once

    def __init__(self, location: Location, scheme: str | None) -> None:
        self.location = location
        self.scheme = scheme
        self.is_known_to_exist = False
        self.checked_revision: str | None = None  # what the last transaction found and accepted
        self._process = os.getpid()
        self._held: dict[tuple[int, int], _Held] = {}  # by process and thread

    def open(self, must_exist: bool) -> None:
        """Raises now what would be wrong with any later use."""
        try:
            if must_exist or self.location.must_exist:
                self.require()
            if self.exists():
                self._run("read", self._check)
        except BaseException:
            self.close()
            raise

    def exists(self) -> bool:
        """Whether there is an index. It is an error if there is something else."""
        if not self.is_known_to_exist and self._may_exist():
            self.is_known_to_exist = self._run("read", self._revision) is not None
        return self.is_known_to_exist

    def is_replaced(self) -> bool:
        """Whether the index's file is gone from its path. Every transaction then fails."""
        return False

    def stored_scheme(self) -> str | None:
        """The name of the scheme that the index was made with; None if there is no index yet."""
        if not self.exists():
            return None
        return self._run("read", lambda transaction: transaction.setting("scheme"))

    def require(self) -> None:
        """Raises unless there is an index."""
        if not self.exists():
            raise StoreError(f"{self.location}: there is no such index")

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        """A snapshot. An index that does not exist yet reads as an empty one."""
        if self.is_held():
            with self._joined("read") as transaction:
                yield transaction
            return
        if not self.exists():
            with empty_index() as transaction:
                yield transaction
            return
        transaction = self._retried(lambda: self._begun("read"))
        with self.clear_errors(), transaction.connection:
            self._check(transaction)
            yield transaction

    def read_once(self, work: Callable[[Transaction], T]) -> T:
        """For work that runs one statement, and so needs no snapshot. It may skip the checks."""
        with self.read() as transaction:
            return work(transaction)

    def stream(self, listing: Callable[..., Iterator[T]], *arguments: Any) -> Iterator[T]:
        """What ``listing`` yields from one snapshot, which lasts as long as the iterator."""
        with self.read() as transaction:
            if not self.is_held():
                yield from listing(transaction, *arguments)
                return
            # A held transaction is no snapshot, and may end before the iterator does.
            items = list(listing(transaction, *arguments))
        yield from items

    @contextmanager
    def hold(self, flush: Callable[[Transaction], None]) -> Iterator[None]:
        """One transaction for all that this thread reads and writes in the block.

        Other writers wait. ``flush`` stores what the caller has put off, before each use.
        """
        if self.is_held():
            raise StoreError(f"{self.location}: transactions cannot be nested")
        if not self.exists():
            self.ensure()
        transaction = self._retried(lambda: self._begun("alone"))
        try:
            self._held[this_thread()] = _Held(transaction, flush)
            with self.clear_errors():
                self._check(transaction)
            yield
            with self._joined("write"):
                self._commit_writes(transaction.connection)
        finally:
            self._held.pop(this_thread(), None)
            with self.clear_errors():
                transaction.connection.close()

    def is_held(self) -> bool:
        """Whether this thread is within ``hold``."""
        return bool(self._held) and this_thread() in self._held

    def peek(self, work: Callable[[Transaction], T]) -> T:
        """Reads from the held transaction without a flush."""
        with self._joined("read", flushed=False) as transaction:
            return work(transaction)

    @contextmanager
    def _joined(self, mode: Mode, flushed: bool = True) -> Iterator[Transaction]:
        held = self._held[this_thread()]
        if held.has_failed:
            raise StoreError(f"{self.location}: this transaction has failed, and stores nothing")
        if mode == "schema":
            raise StoreError(f"{self.location}: the tables cannot be changed within a transaction")
        is_writing = flushed
        try:
            with self.clear_errors():
                if flushed:
                    held.flush(held.transaction)
                is_writing = mode != "read"
                yield held.transaction
        except BaseException as error:
            # Half of a write must not be committed, and the engine may have rolled back already.
            held.has_failed |= is_writing or isinstance(error, StoreError)
            raise

    def write(self, work: Callable[[Transaction], T], alone: bool = False) -> T:
        """Commits all of ``work`` once, or none of it.

        It runs again after a deadlock or a lost connection, but only if it has not committed.
        """
        return self._write("alone" if alone else "write", work)

    def append(self, work: Callable[[Transaction], T], give_up: Event | None = None) -> T:
        """``write`` for work that deletes nothing. Once ``give_up`` is set, it tries no more."""
        return self._write("append", work, give_up)

    def _write(
        self, mode: Mode, work: Callable[[Transaction], T], give_up: Event | None = None
    ) -> T:
        def checked(transaction: Transaction) -> T:
            self._check(transaction)
            return work(transaction)

        if not self.exists():
            self.ensure()
        return self._run(mode, checked, give_up)

    def ensure(self, wanted: str | None = None) -> bool:
        """Makes the tables of a revision, by default the base. Says whether there was need."""
        wanted = wanted or BASE_REVISION
        if self.exists() and _includes(self._run("read", self._revision), wanted):
            return False

        def work(transaction: Transaction) -> bool:
            revision = self._revision(transaction)
            if _includes(revision, wanted):
                return False
            self._make_tables(transaction.connection, revision is None, wanted)
            if revision is None:
                transaction.set_setting("scheme", self.scheme)
                transaction.set_setting(READERS_SETTING, READERS)
            return True

        upgraded = self._run("schema", work)
        self.is_known_to_exist = True
        return upgraded

    def close(self) -> None:
        """Closes every idle connection."""
        self._leave_inherited_connections()
        self.engine.dispose()

    def _leave_inherited_connections(self) -> None:
        if self._process != os.getpid():  # a forked child must neither use nor close them
            self.engine.dispose(close=False)
            self._process = os.getpid()

    def _revision(self, transaction: Transaction) -> str | None:
        tables = self._tables(transaction.connection)
        if version.name not in tables:
            if self._is_taken(tables, {table.name for table in TABLES}):
                raise StoreError(f"{self.location}: this is not an index: it has other tables")
            return None
        return self._known_revision(transaction)

    def _known_revision(self, transaction: Transaction) -> str:
        revision = transaction.value(_REVISION)
        if not (isinstance(revision, str) and revision.isalnum()):
            raise self._damaged("its revision is missing")
        if revision not in REVISIONS:
            raise StoreError(
                f"{self.location}: the index is from a newer release (its revision is "
                f"{revision!r}); upgrade graphindex"
            )
        return str(revision)

    def _check(self, transaction: Transaction) -> None:
        # In every transaction, as another process may have migrated the index since the last.
        cure = f"run `graphindex migrate --db {self.location}`"
        revision = self._known_revision(transaction)
        transaction.has_ids = _includes(revision, IDS_REVISION)
        if not _includes(revision, BASE_REVISION):
            raise StoreError(f"{self.location}: the index is from an older release; {cure}")
        if self.scheme is not None and (found := transaction.setting("scheme")) != self.scheme:
            if not isinstance(found, str):
                raise self._damaged("its scheme is missing")
            raise SchemeError(
                f"{self.location}: the index's scheme is {found!r}, not {self.scheme!r}; "
                f"to change it, {cure[:-1]} --scheme {self.scheme}`"
            )
        self.checked_revision = revision

    def _begun(self, mode: Mode) -> Transaction:
        self._leave_inherited_connections()
        connection = self._connect(mode)
        try:
            return self._begin(connection, mode)
        except BaseException:
            connection.close()
            raise

    def _run(self, mode: Mode, work: Callable[[Transaction], T], give_up: Event | None = None) -> T:
        if self.is_held():
            with self._joined(mode) as held:
                return work(held)

        def attempt() -> T:
            transaction = self._begun(mode)
            with transaction.connection as connection:
                result = work(transaction)
                if mode == "read":
                    connection.commit()
                else:
                    self._commit_writes(connection)
                return result

        return self._retried(attempt, give_up)

    def _retried(self, attempt: Callable[[], T], give_up: Event | None = None) -> T:
        first_failures: dict[float, float] = {}  # of each kind, which its retry_seconds stands for
        with self.clear_errors():
            while True:
                try:
                    return attempt()
                except (DBAPIError, self.driver_error) as error:
                    retry_seconds, now = (
                        self._retry_seconds(getattr(error, "orig", error)),
                        time.monotonic(),
                    )
                    waited = now - first_failures.setdefault(retry_seconds, now)
                    if waited >= retry_seconds or (give_up and give_up.is_set()):
                        raise
                time.sleep(random.SystemRandom().uniform(0, min(0.02 + waited, 0.25)))

    @contextmanager
    def clear_errors(self) -> Iterator[None]:
        """Turns a driver's error, or one that damage caused, into a StoreError."""
        try:
            yield
        except (DBAPIError, self.driver_error) as error:
            if self._may_be_damage(getattr(error, "orig", error)):
                self._raise_if_damaged()
            raise self._translated(error) from None
        except Exception as error:
            if damage.may_be_damage(error):
                self._raise_if_damaged()
            raise

    def _translated(self, error: Exception) -> StoreError:
        cause = getattr(error, "orig", error)
        first_line = self.location.without_password(str(cause)).strip().partition("\n")[0]
        return self._error(cause, first_line)

    def _raise_if_damaged(self) -> None:
        try:
            transaction = self._begun("read")
            with transaction.connection as connection:
                tables = self._tables(connection)
                is_index, transaction.has_ids = version.name in tables, registrations.name in tables
                finding = next(damage.findings(transaction), None) if is_index else None
        except (DBAPIError, self.driver_error) as error:
            if isinstance(translated := self._translated(error), DamagedError):
                raise translated from None
            return
        except UnicodeDecodeError:  # in a message of SQLite's that quotes the damaged bytes
            finding = "a name is not UTF-8"
        if finding:
            raise self._damaged(finding)

    def _damaged(self, cause: str) -> DamagedError:
        return DamagedError(f"{self.location}: the index is damaged ({cause})")

    def _may_be_damage(self, error: Exception) -> bool:
        """Whether a driver's error can come from damage, though it does not say so."""
        return False

    def _may_exist(self) -> bool:
        return True

    def _connect(self, mode: Mode) -> Connection:
        return self.engine.connect()

    def _make_tables(self, connection: Connection, is_new: bool, revision: str) -> None:
        from graphindex.store.revisions import upgrade

        upgrade(connection, revision)

    def _commit_writes(self, connection: Connection) -> None:
        """Commits. It raises a driver's error only if nothing was committed."""
        connection.commit()

    @abstractmethod
    def _begin(self, connection: Connection, mode: Mode) -> Transaction:
        """Begins a transaction, and takes the lock that ``mode`` calls for."""

    @abstractmethod
    def _tables(self, connection: Connection) -> set[str]:
        """The names of the tables where the index is, or would be made."""

    @abstractmethod
    def _is_taken(self, tables: set[str], ours: set[str]) -> bool:
        """Whether a database with these tables has no room for an index."""

    @abstractmethod
    def _retry_seconds(self, error: Exception) -> float:
        """For how many seconds it is worth trying again after a driver's error."""

    @abstractmethod
    def _error(self, error: Exception, message: str) -> StoreError:
        """A driver's error in the user's terms."""


def this_thread() -> tuple[int, int]:
    """The process and the thread, as a forked child keeps its thread's id."""
    return os.getpid(), get_ident()
