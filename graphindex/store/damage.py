"""Tells whether an unexpected exception comes from a damaged index.

SQLite has no checksums, so a flipped bit can surface as almost any exception. An exception is
blamed on the index only if a search then finds damage. Otherwise it is a fault in the code.
"""

import sys
from collections.abc import Iterator
from traceback import walk_tb

from sqlalchemy import exists, func, select
from sqlalchemy.exc import SQLAlchemyError

from graphindex import formats
from graphindex.errors import GraphIndexError
from graphindex.store.schema import ID_TABLES, STRIDE, TABLES, entries, records, rejects, sources
from graphindex.store.transaction import Transaction
from graphindex.store.values import load_layout, salvaged

_SYMPTOMS = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, SQLAlchemyError)
_OUR_CODE = {"graphindex", "sqlalchemy", "numpy", *sys.stdlib_module_names}
_SQLITE_TYPES = {int: "integer", bool: "integer", str: "text", bytes: "blob"}


def may_be_damage(error: Exception) -> bool:
    """Whether it is of a kind that damage causes, and was not raised by a caller's function."""
    *_, (frame, _) = walk_tb(error.__traceback__)
    is_ours = frame.f_globals.get("__name__", "").partition(".")[0] in _OUR_CODE
    return is_ours and isinstance(error, _SYMPTOMS) and not isinstance(error, GraphIndexError)


def findings(transaction: Transaction) -> Iterator[str]:
    """The damage that can be found without canonizing, with the quickest checks first."""
    if transaction.connection.dialect.name == "sqlite":
        yield from _missing_columns(transaction)
    yield from _unusable_layouts(transaction)
    yield from transaction.damage()
    if transaction.connection.dialect.name == "sqlite":
        yield from _wrong_types(transaction)
    for table, partner, cause in (
        (records, entries.c.id == records.c.entry, "a record's entry is missing"),
        (entries, entries.c.id == records.c.entry, "an entry has no record"),
        (records, sources.c.id == records.c.id // STRIDE, "a record's source is missing"),
        (rejects, sources.c.id == rejects.c.id // STRIDE, "a reject's source is missing"),
    ):
        if transaction.execute(select(table.c.id).where(~exists().where(partner)).limit(1)).all():
            yield cause


def _missing_columns(transaction: Transaction) -> Iterator[str]:
    for table in TABLES + ID_TABLES * transaction.has_ids:
        found = transaction.connection.exec_driver_sql(f"PRAGMA table_info({table.name})")
        for name in set(table.c.keys()) - {row.name for row in found}:
            yield f"the column {table.name}.{name} is missing"


def _wrong_types(transaction: Transaction) -> Iterator[str]:
    tables = TABLES + ID_TABLES * transaction.has_ids
    for column in (column for table in tables for column in table.c):
        is_wrong = func.typeof(column).not_in(["null", _SQLITE_TYPES[column.type.python_type]])
        if transaction.scalar(select(exists().where(is_wrong))):
            yield f"a value in {column} has the wrong type"


def _unusable_layouts(transaction: Transaction) -> Iterator[str]:
    """Those that can no longer parse the first record that was parsed with them."""
    is_its = records.c.id.between(sources.c.id * STRIDE, sources.c.id * STRIDE + (STRIDE - 1))
    first = select(records.c.text).where(is_its).limit(1).scalar_subquery()
    for page in transaction.pages(select(sources.c.id, sources.c.layout, first), 1):
        for source, layout, text in page:
            try:
                if text:
                    formats.parse(load_layout(layout), [salvaged(text)[0]], formats.NO_LIMITS)
            except _SYMPTOMS:
                yield f"the source @{source} cannot be read with its layout"
