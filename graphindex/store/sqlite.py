"""SQLite: one writer at a time, in WAL mode, with every commit synced."""

import os
import shutil
import sqlite3
import weakref
from collections.abc import Callable, Iterator
from contextlib import closing, suppress
from pathlib import Path
from tempfile import mkdtemp
from typing import Any

from sqlalchemy import Connection, NullPool, QueuePool, create_engine
from sqlalchemy.exc import DBAPIError

from graphindex.errors import StoreError
from graphindex.store import file_locks, sqlite_files
from graphindex.store.database import Database, Mode, ReadOnlyError, T
from graphindex.store.location import Location
from graphindex.store.schema import BASE_REVISION
from graphindex.store.sqlite_tables import create_tables
from graphindex.store.sqlite_transaction import CACHE_BYTES, SQLiteTransaction
from graphindex.store.transaction import Transaction

_LOCK_RETRY_SECONDS = 3600.0
_BUSY_TIMEOUT = 0.1  # Ctrl-C cannot end SQLite's own wait, so the long wait is ours
# A page that several commits change is copied back from the log only once.
_LEAST_LOG_PAGES = 16_000
_LOG_SHARE = 8  # the log of a large file may grow to an eighth of it


class SQLite(Database):
    driver_error = sqlite3.Error
    useful_writers = 1

    def __init__(self, location: Location, scheme: str | None) -> None:
        super().__init__(location, scheme)
        # A throwaway index is a file too, as a database in memory allows only one connection.
        self._path = location.path or Path(mkdtemp(prefix="graphindex-"), "index.db")
        self._discard = None
        if not location.path:
            self._discard = weakref.finalize(self, _discard, self._path.parent, os.getpid())
        self._is_read_only = location.read_only or any(
            os.path.exists(path) and not os.access(path, os.W_OK)
            for path in (self._path, self._path.parent)
        )
        self._file: str | None = None  # the identity of the one file that this object ever uses
        self._log: str | None = None
        self._release_file: Callable[[], object] = lambda: None
        pooling: dict[str, Any] = {"poolclass": QueuePool, "max_overflow": -1}
        self.engine = create_engine(
            "sqlite://",
            creator=self._open,
            **({"poolclass": NullPool} if self._is_read_only else pooling),
        )

    def is_replaced(self) -> bool:
        path = self.location.link
        return bool(path and self._file and sqlite_files.identity(path) != self._file)

    def close(self) -> None:
        self._leave_inherited_connections()
        if self.is_replaced() and sqlite_files.identity(self._path) != self._file:
            self._retire_log()
        super().close()
        self._release_file()
        if self._discard:
            self._discard()

    def read_once(self, work: Callable[[Transaction], T]) -> T:
        if not (self._is_read_only or self.is_held()):
            self._leave_inherited_connections()
            # After any error, a full transaction retries or explains it.
            with suppress(sqlite3.Error, DBAPIError), self._connect("read") as connection:
                if connection.info.get("log"):  # ``_begin`` has set it up
                    return work(SQLiteTransaction(connection))
        return super().read_once(work)

    def stream(self, listing: Callable[..., Iterator[T]], *arguments: Any) -> Iterator[T]:
        # A file restored from a dump has no log. A write during the listing would wait for its end.
        if self.checked_revision and not (self._log or self._is_read_only or self.is_held()):
            self._leave_inherited_connections()
            with suppress(sqlite3.Error, DBAPIError), self._connect("read") as connection:
                connection.exec_driver_sql("PRAGMA journal_mode = WAL").all()
        yield from super().stream(listing, *arguments)

    def _retire_log(self) -> None:
        """SQLite leaves the log of a file that was moved, for the next file to be damaged by."""
        if self._is_read_only:
            return
        # The old file may live on under another name, and then needs its last commits.
        with suppress(StoreError, sqlite3.Error), closing(self.engine.raw_connection()) as idle:
            idle.cursor().execute("PRAGMA wal_checkpoint(TRUNCATE)")
        with suppress(OSError):
            sqlite_files.remove_log(self._path, self._log)
        self._log = None

    def _require_same_file(self) -> None:
        if self.is_replaced():
            raise StoreError(
                f"{self.location}: the index's file was replaced or removed while it was in use; "
                "try again"
            )

    def _hold_file(self) -> None:
        self._file = sqlite_files.identity(self._path)
        if self._file and hasattr(os, "O_PATH"):
            # So that no later file gets its identity. Closing such a descriptor drops no lock.
            self._release_file = weakref.finalize(self, os.close, os.open(self._path, os.O_PATH))

    def _open(self) -> sqlite3.Connection:
        if self._file is None:
            self._hold_file()
        self._require_same_file()
        foreign_log = sqlite_files.foreign_log(self._path)
        access = "mode=rw" if self.is_known_to_exist else "mode=rwc"
        if self._is_read_only:
            # Without a log nobody is writing, and a reader can do without making one.
            has_log = os.path.exists(f"{self._path}-wal") and not foreign_log
            access = "mode=ro" if has_log else "immutable=1"
        else:
            sqlite_files.remove_log(self._path, foreign_log)
        connection = sqlite3.connect(
            f"{self._path.as_uri()}?{access}",
            timeout=_BUSY_TIMEOUT,
            isolation_level=None,
            check_same_thread=False,
            uri=True,
            factory=file_locks.Connection,
        )
        if self._file is None:  # it has just been made
            self._hold_file()
        if access != "immutable=1":
            connection.watch(self._path, self.engine.pool)
        return connection

    def _may_exist(self) -> bool:
        if os.path.isdir(self._path):
            raise StoreError(f"{self.location}: this is a folder, not an index")
        return os.path.exists(self._path)

    def _connect(self, mode: Mode) -> Connection:
        if self._discard and not self._discard.alive:
            raise StoreError(f"{self.location}: this throwaway index ended when it was closed")
        if file_locks.is_inherited(self._path):
            raise StoreError(
                f"{self.location}: this process was forked while a listing or another thread was "
                "using the index; make the listing a list first, or start processes with 'spawn'"
            )
        if mode != "read" and self._is_read_only:
            raise ReadOnlyError(f"{self.location}: the index or its folder is read-only")
        if mode != "read" and not self._path.parent.is_dir():
            raise StoreError(f"{self.location}: there is no folder {self._path.parent}")
        self._require_same_file()
        return self.engine.connect()

    def _begin(self, connection: Connection, mode: Mode) -> Transaction:
        transaction, run = SQLiteTransaction(connection), connection.exec_driver_sql
        if not connection.info:
            run("PRAGMA synchronous = FULL")
            run(f"PRAGMA cache_size = -{CACHE_BYTES // 1024}")
            connection.info["is_set_up"] = True
        if mode == "read":
            transaction.execute_directly("BEGIN")
            # This takes the snapshot now, while we can still retry.
            transaction.execute_directly("PRAGMA schema_version").fetchall()
        else:
            run("PRAGMA journal_mode = WAL").all()
            pages = max(run("PRAGMA page_count").scalar_one() // _LOG_SHARE, _LEAST_LOG_PAGES)
            run(f"PRAGMA wal_autocheckpoint = {pages}").all()
            # Rebuilding a table drops it, which would cascade to the rows that refer to it. And
            # what an appender refers to, it has just found or made, with no other writer about.
            run(f"PRAGMA foreign_keys = {mode not in ('schema', 'append')}")
            run("BEGIN IMMEDIATE")
        self._require_same_file()
        if self._file and not self._is_read_only and not connection.info.get("log"):
            self._log = connection.info["log"] = sqlite_files.mark_log(self._path, self._file)
        return transaction

    def _commit_writes(self, connection: Connection) -> None:
        connection.commit()
        self._require_same_file()  # or what was written is not in the index

    def _make_tables(self, connection: Connection, is_new: bool, revision: str) -> None:
        if is_new:
            create_tables(connection)
        if not (is_new and revision == BASE_REVISION):
            super()._make_tables(connection, is_new, revision)

    def _tables(self, connection: Connection) -> set[str]:
        return set(connection.exec_driver_sql("SELECT tbl_name FROM sqlite_master").scalars())

    def _is_taken(self, tables: set[str], ours: set[str]) -> bool:
        return bool(tables)

    def _retry_seconds(self, error: Exception) -> float:
        is_locked = _code(error) in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_PROTOCOL)
        return _LOCK_RETRY_SECONDS if is_locked else 0

    def _may_be_damage(self, error: Exception) -> bool:
        return _code(error) in (sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT)

    def _error(self, error: Exception, message: str) -> StoreError:
        if _code(error) == sqlite3.SQLITE_READONLY:
            return ReadOnlyError(f"{self.location}: the index is read-only")
        if message.startswith("Could not decode to UTF-8"):  # Python's error, so it has no code
            return self._damaged("a text is not UTF-8")
        if _code(error) == sqlite3.SQLITE_CORRUPT:
            return self._damaged(message)
        cause = {
            sqlite3.SQLITE_NOTADB: "this is not an index",
            sqlite3.SQLITE_FULL: "the disk is full",
            sqlite3.SQLITE_IOERR: "the disk is full or failing",
        }.get(_code(error), "the index cannot be used")
        return StoreError(f"{self.location}: {cause} ({message})")


def _discard(folder: Path, owner: int) -> None:
    if os.getpid() == owner:  # not in a forked child
        shutil.rmtree(folder, ignore_errors=True)


def _code(error: Exception) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF
