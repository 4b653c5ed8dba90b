"""Postgres: many writers at once, loading by COPY."""

from collections.abc import Sequence
from typing import Any

import psycopg
from sqlalchemy import Connection, Insert, TableClause, create_engine, select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.exc import ArgumentError

from graphindex.errors import StoreError
from graphindex.store.database import DamagedError, Database, Mode, ReadOnlyError
from graphindex.store.location import Location
from graphindex.store.schema import entries
from graphindex.store.transaction import Columns, Transaction, among, picked

_CONFLICT_PATIENCE = 600.0
_RESTART_PATIENCE = 30.0
_WRITERS_LOCK = int.from_bytes(b"graphidx")
_CONFLICTS = ("40001", "40P01")
_READ_ONLY = ("25006", "42501")
_DAMAGED = ("XX001", "XX002")
_COPY_TYPES = {int: "int8", str: "text", bytes: "bytea", bool: "bool"}

_LOCKED_IDS = (
    select(entries.c.key, entries.c.id)
    .where(among(entries.c.key))
    .order_by(entries.c.key)
    .with_for_update(read=True, key_share=True)
)
_MAKE_ARRIVALS = """CREATE TEMPORARY TABLE IF NOT EXISTS arrivals
    (key bytea, tree bytea, certificate bytea) ON COMMIT DELETE ROWS"""
# Writers that all insert in key order cannot deadlock on each other's new keys.
_ADMIT_ARRIVALS = """INSERT INTO entries (key, tree, certificate)
    SELECT key, tree, certificate FROM arrivals ORDER BY key
    ON CONFLICT DO NOTHING RETURNING key, id"""


class PostgresTransaction(Transaction):
    def each(self, statement: Any, values: Sequence[Any]) -> list[Any]:
        if not values:
            return []
        result = self.connection.exec_driver_sql(self._sql(statement, "= ANY(%b)"), (list(values),))
        return list(result.all()) if result.returns_rows else []

    def insert(self, table: TableClause, columns: Columns) -> None:
        self._copy(table.name, table, columns)

    def _copy(self, name: str, shape: TableClause, columns: Columns) -> None:
        driver: Any = self.connection.connection.driver_connection
        sql = f"COPY {name} ({', '.join(columns)}) FROM STDIN (FORMAT BINARY)"
        with driver.cursor() as cursor, cursor.copy(sql) as copy:
            copy.set_types([_COPY_TYPES[shape.c[column].type.python_type] for column in columns])
            for row in zip(*columns.values(), strict=True):
                copy.write_row(row)

    def insert_if_new(self, table: TableClause) -> Insert:
        return insert(table).on_conflict_do_nothing()

    def entry_ids(self, wanted: Columns) -> tuple[dict[bytes, int], int]:
        index_of = {key: index for index, key in enumerate(wanted["key"])}
        ids: dict[bytes, int] = dict(self.each(_LOCKED_IDS, list(index_of)))
        found = len(ids)
        if new := [key for key in index_of if key not in ids]:
            self.connection.exec_driver_sql(_MAKE_ARRIVALS)
            self._copy("arrivals", entries, picked(wanted, [index_of[key] for key in new]))
            ids.update(self.connection.exec_driver_sql(_ADMIT_ARRIVALS).all())
        admitted = len(ids) - found
        ids.update(self.each(_LOCKED_IDS, [key for key in new if key not in ids]))
        if len(ids) < len(index_of):
            raise psycopg.errors.SerializationFailure("an entry came and went meanwhile")
        return ids, admitted

    def damage(self) -> list[str]:
        return []  # the server checks its pages as it reads them


class Postgres(Database):
    driver_error = psycopg.Error

    def __init__(self, location: Location, scheme: str | None) -> None:
        super().__init__(location, scheme)
        assert location.url is not None
        # A plan prepared while a table was small would go on scanning it once it is large.
        options: dict[str, Any] = {"client_encoding": "utf8", "prepare_threshold": None}
        if "connect_timeout" not in location.url.query:
            options["connect_timeout"] = 10
        options["autocommit"] = False  # whatever the URL says
        try:
            self.engine = create_engine(location.url, connect_args=options, max_overflow=-1)
        except ArgumentError as error:
            raise StoreError(f"{location}: the URL is malformed ({error})") from None

    def _begin(self, connection: Connection, mode: Mode) -> Transaction:
        run = connection.exec_driver_sql
        if mode == "read":
            run("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        else:
            run("SET TRANSACTION ISOLATION LEVEL READ COMMITTED")
            run(f"SELECT pg_advisory_xact_lock{'_shared' * (mode == 'write')}({_WRITERS_LOCK})")
        return PostgresTransaction(connection)

    def _tables(self, connection: Connection) -> set[str]:
        sql = "SELECT relname FROM pg_class WHERE pg_table_is_visible(oid)"
        return set(connection.exec_driver_sql(sql).scalars())

    def _is_taken(self, tables: set[str], ours: set[str]) -> bool:
        return bool(tables & ours)

    def _patience(self, error: Exception) -> float:
        if _state(error) in _CONFLICTS:
            return _CONFLICT_PATIENCE
        # A server that was there a moment ago may be restarting.
        return _RESTART_PATIENCE if _is_outage(error) and self.is_known_to_exist else 0

    def _error(self, error: Exception, message: str) -> StoreError:
        if _state(error) in _READ_ONLY:
            return ReadOnlyError(f"{self.location}: the index is read-only or barred ({message})")
        if _state(error) in _DAMAGED:
            return DamagedError(f"{self.location}: the index is damaged ({message})")
        cause = "the index cannot be used"
        if _state(error) == "53100":
            cause = "the server's disk is full"
        elif _is_outage(error):
            cause = "cannot connect to the server"
        return StoreError(f"{self.location}: {cause} ({message})")


def _state(error: Exception) -> str:
    return getattr(error, "sqlstate", None) or ""


def _is_outage(error: Exception) -> bool:
    state = _state(error)
    return isinstance(error, psycopg.OperationalError) and (
        not state or state.startswith(("08", "57P"))
    )
