"""The few statements that each engine spells its own way, for speed or for locking."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any

from sqlalchemy import (
    ColumnElement,
    Connection,
    Dialect,
    Insert,
    TableClause,
    literal_column,
    select,
)

from graphindex.store.schema import settings

Columns = dict[str, Sequence[Any]]
_AMONG = "$among"


def among(column: ColumnElement[Any]) -> ColumnElement[bool]:
    """The condition that ``column`` is one of the values given to ``Transaction.each``."""
    return column.bool_op("")(literal_column(_AMONG))


_SETTINGS = select(settings.c.value).where(among(settings.c.name))


def picked(columns: Columns, indices: Sequence[int]) -> Columns:
    """Some of the rows."""
    return {name: [column[index] for index in indices] for name, column in columns.items()}


class Transaction(ABC):
    """An open transaction. A reading one sees a single moment of the index."""

    def __init__(self, connection: Connection) -> None:
        self.connection = connection
        self.execute = connection.execute
        self.scalar = connection.scalar
        self.has_ids = False  # whether the tables of permanent ids exist

    def pages(self, query: Any, size: int) -> Iterator[Sequence[Any]]:
        """The rows of ``query``, streamed in lists."""
        with self.execute(query, execution_options={"yield_per": size}) as result:
            yield from result.partitions(size)

    def setting(self, name: str) -> str | None:
        """One value of the table ``settings``."""
        return next((value for (value,) in self.each(_SETTINGS, [name])), None)

    def value(self, query: Any) -> Any:
        """``scalar`` of a query that is made once and has no parameters."""
        return self.scalar(query)

    def set_setting(self, name: str, value: str | None) -> None:
        """Sets a value, or with None deletes it. Only for a writer that is alone."""
        self.execute(settings.delete().where(settings.c.name == name))
        if value is not None:
            self.execute(settings.insert().values(name=name, value=value))

    def entries_of_largest_groups(self, groups: int) -> list[int] | None:
        """A few entries among which those with the most records are, if that is quick to tell."""
        return None

    def _sql(self, statement: Any, test: str) -> str:
        return _with_test(statement, self.connection.dialect, test)

    @abstractmethod
    def each(self, statement: Any, values: Sequence[Any]) -> list[Any]:
        """The tuples of a statement that uses ``among``; several times as fast as ``in_``."""

    @abstractmethod
    def insert(self, table: TableClause, columns: Columns) -> None:
        """Inserts rows in bulk."""

    @abstractmethod
    def insert_if_new(self, table: TableClause) -> Insert:
        """An INSERT that passes over rows that are already there."""

    @abstractmethod
    def entry_ids(self, wanted: Columns) -> tuple[list[int], int]:
        """Each key's id, and how many were new and so were inserted with their columns.

        No other writer can remove these entries before this transaction ends.
        """

    @abstractmethod
    def damage(self) -> list[str]:
        """What the engine itself finds wrong with its files."""


@lru_cache(maxsize=128)
def _with_test(statement: Any, dialect: Dialect, test: str) -> str:
    return _compiled(statement, dialect).replace(_AMONG, test)


@lru_cache(maxsize=128)
def _compiled(statement: Any, dialect: Dialect) -> str:
    return str(statement.compile(dialect=dialect, compile_kwargs={"literal_binds": True}))
