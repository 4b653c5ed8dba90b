"""Postgres: many writers at once. No state outlasts a transaction, so a pooler does no harm."""

import os
import time
from contextlib import suppress
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict
from sqlalchemy import Connection, create_engine
from sqlalchemy.exc import DBAPIError

from graphindex.errors import StoreError
from graphindex.store.database import Database, Mode, ReadOnlyError
from graphindex.store.location import Location
from graphindex.store.postgres_transaction import PostgresTransaction, register_dumpers
from graphindex.store.receipts import Fate, Receipt, end_session, fate_of, receipt_of
from graphindex.store.schema import version
from graphindex.store.transaction import Transaction

_CONFLICT_RETRY_SECONDS = 3600.0
_RESTART_RETRY_SECONDS = 30.0
_WRITERS_LOCK = int.from_bytes(b"graphidx")
_CONFLICTS = ("40001", "40P01", "55P03")
_READ_ONLY = ("25006", "42501")
_DAMAGED = ("XX001", "XX002")
# A server that falls silent is given up after a minute, not after the system's two hours.
_KEEPALIVES = {"keepalives_idle": 30, "keepalives_interval": 10, "keepalives_count": 3}

_WRITING = "SET TRANSACTION ISOLATION LEVEL READ COMMITTED"
_SHARE = f"SELECT pg_advisory_xact_lock_shared({_WRITERS_LOCK})"
_ALONE = f"SELECT pg_advisory_xact_lock({_WRITERS_LOCK})"
_TIMEOUT = "SET LOCAL lock_timeout"
_BEGIN: dict[Mode, str] = {
    "read": "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY",
    # An appender may be a thread, whose wait Ctrl-C cannot end. So it waits in short spells.
    "append": f"{_WRITING}; {_TIMEOUT} = 1000; {_SHARE}; {_TIMEOUT} = DEFAULT",
    "write": f"{_WRITING}; {_SHARE}",
    "alone": f"{_WRITING}; {_ALONE}",
    "schema": f"{_WRITING}; {_ALONE}",
}
# Another schema on the search path may have tables of the same names.
_PUT_OUR_SCHEMA_FIRST = f"""SELECT set_config(
    'search_path', relnamespace::regnamespace || ',' || current_setting('search_path'), true
) FROM pg_class WHERE oid = to_regclass('{version.name}')"""
_TABLES = """SELECT relname FROM pg_class JOIN pg_namespace ON pg_namespace.oid = relnamespace
    WHERE nspname = current_schema()"""


class Postgres(Database):
    driver_error = psycopg.Error
    useful_writers = 3  # more would wait for Python to send their rows

    def __init__(self, location: Location, scheme: str | None) -> None:
        super().__init__(location, scheme)
        self.engine = create_engine("postgresql+psycopg://", creator=self._open, max_overflow=-1)
        self._has_connected = False

    def _open(self) -> psycopg.Connection:
        assert self.location.url is not None
        settings: dict[str, Any] = {
            "connect_timeout": os.environ.get("PGCONNECT_TIMEOUT") or 10,
            **_KEEPALIVES,
            **conninfo_to_dict(self.location.url),
            "client_encoding": "utf8",
        }
        # A plan prepared while a table was small would go on scanning it once it is large.
        connection = psycopg.connect(**settings, prepare_threshold=None)
        register_dumpers(connection.adapters)
        self._has_connected = True
        return connection

    def _begin(self, connection: Connection, mode: Mode) -> Transaction:
        connection.exec_driver_sql(f"{_BEGIN[mode]}; {_PUT_OUR_SCHEMA_FIRST}")
        return PostgresTransaction(connection)

    def _commit_writes(self, connection: Connection) -> None:
        receipt = receipt_of(connection)
        try:
            connection.commit()
        except DBAPIError as error:
            if not _is_outage(error.orig):
                raise
            if receipt.id is None:  # it wrote nothing, but may still hold the writers' lock
                with suppress(DBAPIError), self.engine.connect() as other:
                    end_session(receipt, other)
            elif not self._has_committed(receipt):
                raise

    def _has_committed(self, receipt: Receipt) -> bool:
        fate: Fate = "in progress"
        deadline = time.monotonic() + _RESTART_RETRY_SECONDS
        while fate == "in progress" and time.monotonic() < deadline:
            try:
                with self.engine.connect() as connection:
                    fate = fate_of(receipt, connection)
            except DBAPIError:
                pass  # the server may be restarting
            time.sleep(0.05 * (fate == "in progress"))
        if fate not in ("committed", "aborted"):
            raise StoreError(
                f"{self.location}: the connection was lost during a commit, and the server cannot "
                "say whether it took effect; look before you repeat an add, but a command on files "
                "can simply be run again"
            ) from None
        return fate == "committed"

    def _tables(self, connection: Connection) -> set[str]:
        return set(connection.exec_driver_sql(_TABLES).scalars())

    def _is_taken(self, tables: set[str], ours: set[str]) -> bool:
        return bool(tables & ours)

    def _retry_seconds(self, error: Exception) -> float:
        if _state(error) in _CONFLICTS:
            return _CONFLICT_RETRY_SECONDS
        # A server that was there a moment ago may be restarting.
        was_there = self.is_known_to_exist or self._has_connected
        return _RESTART_RETRY_SECONDS if _is_outage(error) and was_there else 0

    def _error(self, error: Exception, message: str) -> StoreError:
        if _state(error) in _READ_ONLY:
            return ReadOnlyError(f"{self.location}: the index is read-only or barred ({message})")
        if _state(error) in _DAMAGED:
            return self._damaged(message)
        cause = "the index cannot be used"
        if _state(error) == "53100":
            cause = "the server's disk is full"
        elif _is_outage(error):
            cause = "cannot connect to the server"
        return StoreError(f"{self.location}: {cause} ({message})")


def _state(error: BaseException | None) -> str:
    return getattr(error, "sqlstate", None) or ""


def _is_outage(error: BaseException | None) -> bool:
    state = _state(error)
    return isinstance(error, psycopg.OperationalError) and (
        not state or state.startswith(("08", "57P"))
    )
