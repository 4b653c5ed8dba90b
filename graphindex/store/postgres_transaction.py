"""Postgres's own spelling of the statements that work in bulk."""

import struct
from collections.abc import Sequence
from typing import Any

import psycopg
from psycopg.adapt import AdaptersMap, Dumper, PyFormat
from sqlalchemy import Insert, TableClause, select
from sqlalchemy.dialects.postgresql import insert

from graphindex.store.schema import entries
from graphindex.store.transaction import Columns, Transaction, among, picked

_COPY_TYPES = {int: "int8", str: "text", bytes: "bytea", bool: "bool"}
_BYTEA = psycopg.postgres.types["bytea"]

_LOCKED_IDS = (
    select(entries.c.key, entries.c.id)
    .where(among(entries.c.key))
    .order_by(entries.c.key)
    .with_for_update(read=True, key_share=True)
)
# Writers that all insert in key order cannot deadlock on each other's new keys.
_ADMIT = """INSERT INTO entries (key, tree, certificate)
    SELECT unnest(%b), unnest(%b), unnest(%b) ON CONFLICT DO NOTHING RETURNING key, id"""


class ByteStrings(tuple[bytes, ...]):
    """A parameter of the type ``bytea[]``."""


class ByteStringsDumper(Dumper):
    """Several times as fast as psycopg's for a list, which looks into each element's type."""

    format = psycopg.pq.Format.BINARY
    oid = _BYTEA.array_oid

    def dump(self, values: ByteStrings) -> bytes:
        parts = [b""] * (2 * len(values))
        parts[0::2] = map(struct.Struct("!i").pack, map(len, values))
        parts[1::2] = values
        # One dimension, no NULL, the elements' type, their number, the first index.
        return b"".join([struct.pack("!5i", 1, 0, _BYTEA.oid, len(values), 1), *parts])


def register_dumpers(adapters: AdaptersMap) -> None:
    """Makes a connection send bytes quickly."""
    adapters.register_dumper(ByteStrings, ByteStringsDumper)
    # COPY chooses by the column's type, and would get a dumper that is written in Python.
    adapters.register_dumper(None, adapters.get_dumper(bytes, PyFormat.BINARY))


class PostgresTransaction(Transaction):
    def each(self, statement: Any, values: Sequence[Any]) -> list[Any]:
        if not values:
            return []
        array = ByteStrings(values) if type(values[0]) is bytes else list(values)
        result = self.connection.exec_driver_sql(self._sql(statement, "= ANY(%b)"), (array,))
        return list(result.all()) if result.returns_rows else []

    def insert(self, table: TableClause, columns: Columns) -> None:
        driver: Any = self.connection.connection.driver_connection
        sql = f"COPY {table.name} ({', '.join(columns)}) FROM STDIN (FORMAT BINARY)"
        with driver.cursor() as cursor, cursor.copy(sql) as copy:
            copy.set_types([_COPY_TYPES[table.c[column].type.python_type] for column in columns])
            for row in zip(*columns.values(), strict=True):
                copy.write_row(row)

    def insert_if_new(self, table: TableClause) -> Insert:
        return insert(table).on_conflict_do_nothing()

    def entry_ids(self, wanted: Columns) -> tuple[list[int], int]:
        index_of = {key: index for index, key in enumerate(wanted["key"])}
        keys = sorted(index_of)
        ids: dict[bytes, int] = dict(self.each(_LOCKED_IDS, keys))
        found = len(ids)
        if new := [key for key in keys if key not in ids]:
            rows = picked(wanted, [index_of[key] for key in new])
            arrays = tuple(ByteStrings(rows[name]) for name in ("key", "tree", "certificate"))
            ids.update(self.connection.exec_driver_sql(_ADMIT, arrays).all())
        admitted = len(ids) - found
        ids.update(self.each(_LOCKED_IDS, [key for key in new if key not in ids]))
        if len(ids) < len(index_of):
            raise psycopg.errors.SerializationFailure("an entry came and went meanwhile")
        return list(map(ids.__getitem__, wanted["key"])), admitted

    def damage(self) -> list[str]:
        return []  # the server checks its pages as it reads them
