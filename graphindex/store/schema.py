"""The tables as queries see them. The revisions in ``migrations/`` create and constrain them.

A record's id is ``source * STRIDE + position``. So a source's records are a range of the primary
key, no position can be stored twice, and ids do not depend on which worker finished first.
"""

from sqlalchemy import BigInteger, Boolean, LargeBinary, Text, column, func, literal_column, table

REVISIONS = ("0001", "0002")  # oldest first; listed here so that opening an index needs no Alembic
# Every index needs this one. It gets a later one only for a feature, as older releases refuse it.
BASE_REVISION = "0001"
IDS_REVISION = "0002"
STRIDE = 10**10
# The number rises with each release that corrects the reading of some file; see ``readers.py``.
READERS_SETTING, READERS = "readers", "3"

version = table("graphindex_version", column("version_num", Text))
settings = table("settings", column("name", Text), column("value", Text))
sources = table(
    "sources",
    column("id", BigInteger),
    column("name", Text),
    column("content", LargeBinary),
    column("place", LargeBinary),
    column("layout", Text),
)
chunks = table(
    "chunks",
    column("source", BigInteger),
    column("start", BigInteger),
    column("length", BigInteger),
)
entries = table(
    "entries",
    column("id", BigInteger),
    column("key", LargeBinary),
    column("tree", LargeBinary),
    column("certificate", LargeBinary),
)
records = table(
    "records",
    column("id", BigInteger),
    column("entry", BigInteger),
    column("line", BigInteger),
    column("name", Text),
    column("properties", Text),
    column("labeling", LargeBinary),
    column("text", LargeBinary),
)
rejects = table(
    "rejects",
    column("id", BigInteger),
    column("line", BigInteger),
    column("name", Text),
    column("properties", Text),
    column("reason", Text),
    column("retryable", Boolean),
    column("text", LargeBinary),
)
loosenings = table("loosenings", column("words", Text), column("derived_up_to", BigInteger))
loose_keys = table(
    "loose_keys", column("entry", BigInteger), column("words", Text), column("key", LargeBinary)
)
registrations = table(
    "registrations",
    column("position", BigInteger),
    column("id", Text),
    column("tag", Text),
    column("time", Text),
    column("replaced_by", Text),
    column("key", LargeBinary),
    column("loose_key", LargeBinary),
    column("certificate", LargeBinary),
    column("readers", BigInteger),
    column("layout", BigInteger),
    column("text", LargeBinary),
)
registered_layouts = table("registered_layouts", column("id", BigInteger), column("layout", Text))
record_tags = table("record_tags", column("record", BigInteger), column("tag", Text))

TABLES = (settings, sources, chunks, entries, records, rejects, loosenings, loose_keys)
ID_TABLES = (registrations, registered_layouts, record_tags)
records_with_entries = records.join(entries, records.c.entry == entries.c.id)

# Postgres cannot index a long text, so only the start of a name is indexed.
INDEXED_LENGTH = 200
indexed_name = func.substr(records.c.name, literal_column("1"), literal_column(str(INDEXED_LENGTH)))
