"""SQLite's own spelling of the statements that work in bulk."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sqlalchemy import Connection, Insert, NullPool, TableClause, create_engine, select
from sqlalchemy.dialects.sqlite import insert

from graphindex.store.schema import entries
from graphindex.store.sqlite_tables import create_tables
from graphindex.store.transaction import Columns, Transaction, among, picked

CACHE_BYTES = 2**25
_KEYS_IN_CACHE = CACHE_BYTES // 64
_VALUES_AT_ONCE = 900  # more gain nothing, and fill the cache of statements
_LAST_ID = "SELECT seq FROM sqlite_sequence WHERE name = 'entries'"
_IDS_AFTER = "SELECT group_concat(id) FROM entries WHERE id > ?"
_ENTRIES_AT_ONCE = 2**17
_FEW_ENTRIES = 30_000
_MOST_REPEATS_AS_TEXT = 20_000_000  # they may all be of one entry, and so in one text
_EXTENT = """SELECT (SELECT max(id) FROM entries),
    (SELECT count(*) FROM records) - (SELECT count(*) FROM entries)"""
_ENTRIES_OF_RECORDS = "SELECT group_concat(entry) FROM records WHERE entry BETWEEN ? AND ?"
_IDS_OF_KEYS = select(entries.c.key, entries.c.id).where(among(entries.c.key))


class SQLiteTransaction(Transaction):
    def __init__(self, connection: Connection) -> None:
        super().__init__(connection)
        # A short query takes ten times as long through SQLAlchemy.
        driver: Any = connection.connection.dbapi_connection
        self.execute_directly = driver.execute

    def value(self, query: Any) -> Any:
        rows = self.execute_directly(self._sql(query, "")).fetchall()
        return rows[0][0] if rows else None

    def each(self, statement: Any, values: Sequence[Any]) -> list[Any]:
        rows: list[Any] = []
        values = _bindable(values)
        for start in range(0, len(values), _VALUES_AT_ONCE):
            some = tuple(values[start : start + _VALUES_AT_ONCE])
            sql = self._sql(statement, f"IN ({','.join('?' * len(some))})")
            rows += self.execute_directly(sql, some).fetchall()
        return rows

    def insert(self, table: TableClause, columns: Columns) -> None:
        self._insert(table, columns)

    def _insert(self, table: TableClause, columns: Columns, ending: str = "") -> int:
        # Many rows to a statement: executemany with one each spends most of its time between them.
        width = len(columns)
        flat: list[Any] = [None] * sum(map(len, columns.values()))
        for offset, column in enumerate(columns.values()):
            flat[offset::width] = _bindable(column)
        step = _VALUES_AT_ONCE // width * width
        batches = [tuple(flat[start : start + step]) for start in range(0, len(flat), step)]
        row = f"({','.join('?' * width)})"
        inserted = 0
        for alike in filter(None, (batches[:-1], batches[-1:])):
            rows = ",".join([row] * (len(alike[0]) // width))
            # OR FAIL spares SQLite a journal for each statement; we roll back all or nothing.
            sql = f"INSERT OR FAIL INTO {table.name} ({','.join(columns)}) VALUES {rows} {ending}"
            inserted += self.connection.exec_driver_sql(sql, alike).rowcount
        return inserted

    def insert_if_new(self, table: TableClause) -> Insert:
        return insert(table).on_conflict_do_nothing()

    def entry_ids(self, wanted: Columns) -> tuple[list[int], int]:
        # Most keys are new, so all are offered, each with an id, and only the rest are looked up.
        keys = wanted["key"]
        last = self.connection.exec_driver_sql(_LAST_ID).scalar() or 0
        ids = list(range(last + 1, last + 1 + len(keys)))
        offered = wanted | {"id": ids}
        if last > _KEYS_IN_CACHE:  # then each page of the key index should be visited only once
            order = sorted(range(len(keys)), key=keys.__getitem__)
            offered = picked(wanted, order) | {"id": ids.copy()}
            for id, at in enumerate(order, last + 1):
                ids[at] = id
        new = self._insert(entries, offered, "ON CONFLICT (key) DO NOTHING")
        if new < len(keys):
            is_taken = np.isin(ids, self._integers(_IDS_AFTER, last))
            rest = np.flatnonzero(~is_taken).tolist()
            found = dict(self.each(_IDS_OF_KEYS, list({keys[at] for at in rest})))
            for at in rest:
                ids[at] = found[keys[at]]
        return ids, new

    def entries_of_largest_groups(self, groups: int) -> list[int] | None:
        # NumPy counts a column three times as fast as GROUP BY does.
        last, repeats = self.connection.exec_driver_sql(_EXTENT).one()
        if groups > _FEW_ENTRIES or repeats > _MOST_REPEATS_AS_TEXT:
            return None
        ids = sizes = np.empty(0, np.int64)
        least = 2
        for start in range(0, (last or 0) + 1, _ENTRIES_AT_ONCE):
            some = self._integers(_ENTRIES_OF_RECORDS, start, start + _ENTRIES_AT_ONCE - 1)
            counts = np.bincount(some - start)
            found = np.flatnonzero(counts >= least)
            ids, sizes = np.append(ids, found + start), np.append(sizes, counts[found])
            if len(sizes) > groups > 0:
                least = np.partition(sizes, -groups)[-groups]
                ids, sizes = ids[sizes >= least], sizes[sizes >= least]
        return ids.tolist() if len(ids) <= _FEW_ENTRIES else None

    def _integers(self, query: str, *values: int) -> NDArray[np.int64]:
        """A column that ``query`` joins into one text, which is far quicker to fetch than rows."""
        text = self.connection.exec_driver_sql(query, values).scalar()
        return np.fromstring(text or "", np.int64, sep=",")

    def damage(self) -> list[str]:
        findings = self.connection.exec_driver_sql("PRAGMA integrity_check").scalars()
        return [" ".join(finding.split()) for finding in findings if finding != "ok"]


def _bindable(values: Sequence[Any]) -> Sequence[Any]:
    # sqlite3 searches for an adapter for each bytes object, but binds a bytearray at once.
    return list(map(bytearray, values)) if values and type(values[0]) is bytes else values


@contextmanager
def empty_index() -> Iterator[Transaction]:
    """The tables without rows, in memory."""
    with create_engine("sqlite://", poolclass=NullPool).begin() as connection:
        create_tables(connection)
        yield SQLiteTransaction(connection)
