"""SQLite's own spelling of the statements that work in bulk."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Insert, NullPool, TableClause, create_engine, select
from sqlalchemy.dialects.sqlite import insert

from graphindex.store.schema import entries
from graphindex.store.transaction import Columns, Transaction, among, picked

_VALUES_AT_ONCE = 900  # every build of SQLite allows 999
_IDS_OF_KEYS = select(entries.c.key, entries.c.id).where(among(entries.c.key))


class SQLiteTransaction(Transaction):
    def each(self, statement: Any, values: Sequence[Any]) -> list[Any]:
        rows: list[Any] = []
        values = _bindable(values)
        for start in range(0, len(values), _VALUES_AT_ONCE):
            some = tuple(values[start : start + _VALUES_AT_ONCE])
            sql = self._sql(statement, f"IN ({','.join('?' * len(some))})")
            result = self.connection.exec_driver_sql(sql, some)
            if result.returns_rows:
                rows += result.all()
        return rows

    def insert(self, table: TableClause, columns: Columns) -> None:
        # Many rows to a statement: executemany with one each spends most of its time between them.
        width = len(columns)
        flat: list[Any] = [None] * sum(map(len, columns.values()))
        for offset, column in enumerate(columns.values()):
            flat[offset::width] = _bindable(column)
        step = _VALUES_AT_ONCE // width * width
        batches = [tuple(flat[start : start + step]) for start in range(0, len(flat), step)]
        row = f"({','.join('?' * width)})"
        for alike in filter(None, (batches[:-1], batches[-1:])):
            rows = ",".join([row] * (len(alike[0]) // width))
            # OR FAIL spares SQLite a journal for each statement; we roll back all or nothing.
            self.connection.exec_driver_sql(
                f"INSERT OR FAIL INTO {table.name} ({','.join(columns)}) VALUES {rows}", alike
            )

    def insert_if_new(self, table: TableClause) -> Insert:
        return insert(table).on_conflict_do_nothing()

    def entry_ids(self, wanted: Columns) -> tuple[dict[bytes, int], int]:
        index_of = {key: index for index, key in enumerate(wanted["key"])}
        keys = sorted(index_of)  # so that each page of the key index is visited once
        ids: dict[bytes, int] = dict(self.each(_IDS_OF_KEYS, keys))
        if new := [key for key in keys if key not in ids]:
            highest = "SELECT seq FROM sqlite_sequence WHERE name = 'entries'"
            first = (self.connection.exec_driver_sql(highest).scalar() or 0) + 1
            new_ids = range(first, first + len(new))
            self.insert(entries, picked(wanted, [index_of[key] for key in new]) | {"id": new_ids})
            ids.update(zip(new, new_ids, strict=True))
        return ids, len(new)

    def damage(self) -> list[str]:
        findings = self.connection.exec_driver_sql("PRAGMA integrity_check").scalars()
        return [" ".join(finding.split()) for finding in findings if finding != "ok"]


def _bindable(values: Sequence[Any]) -> Sequence[Any]:
    # sqlite3 searches for an adapter for each bytes object, but binds a bytearray at once.
    return list(map(bytearray, values)) if values and type(values[0]) is bytes else values


@contextmanager
def empty_index() -> Iterator[Transaction]:
    """The tables without rows, in memory."""
    from graphindex.store.revisions import upgrade

    with create_engine("sqlite://", poolclass=NullPool).begin() as connection:
        upgrade(connection)
        yield SQLiteTransaction(connection)
