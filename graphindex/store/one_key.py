"""The records of one exact key, in a single statement.

A transaction and its checks take several times as long as the query. So this statement also reads
what ``Database`` checks in each transaction, and gives up if that has changed.
"""

from functools import cache
from typing import Any

from sqlalchemy import null, select

from graphindex.store import registrations
from graphindex.store.classes import Members
from graphindex.store.database import Database
from graphindex.store.queries import as_record
from graphindex.store.schema import (
    BASE_REVISION,
    STRIDE,
    entries,
    records,
    settings,
    sources,
    version,
)
from graphindex.store.transaction import among
from graphindex.store.values import unescaped

_MOST_RECORDS = 100


def members_of_key(database: Database, scheme: str, key: bytes) -> Members | None:
    """The records of a key. None if it has many, or if a full transaction must decide."""
    if (revision := database.checked_revision) is None:
        return None
    statement = _statement(revision != BASE_REVISION)
    rows = database.read_once(lambda transaction: transaction.each(statement, [key]))
    if not 0 < len(rows) < _MOST_RECORDS or tuple(rows[0][:2]) != (revision, scheme):
        return None
    found, forms = [], []
    with database.clear_errors():
        for _, _, id, entry, labeling, name, line, properties, source, permanent_id in sorted(rows):
            if id is not None:
                source = unescaped(source)
                found.append(as_record(id, key, name, line, properties, source, permanent_id))
                forms.append((labeling, entry))
    return Members(len(found), found, forms)


@cache
def _statement(has_ids: bool) -> Any:
    """It gives one row of NULLs, after the revision and the scheme, if there is no record."""
    scheme = select(settings.c.value).where(settings.c.name == "scheme").scalar_subquery()
    permanent_id = registrations.id_of_record() if has_ids else null()
    tables = (
        version.outerjoin(entries, among(entries.c.key))
        .outerjoin(records, records.c.entry == entries.c.id)
        .outerjoin(sources, sources.c.id == records.c.id // STRIDE)
    )
    own = (records.c[name] for name in ("id", "entry", "labeling", "name", "line", "properties"))
    query = select(version.c.version_num, scheme, *own, sources.c.name, permanent_id)
    return query.select_from(tables).limit(_MOST_RECORDS)
