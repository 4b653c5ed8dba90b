"""What the base revision comes to in SQLite, so that making an index needs no Alembic.

Importing that would take as long as storing 15,000 compounds. A test compares the two.
"""

from sqlalchemy import Connection

_STATEMENTS = """
CREATE TABLE graphindex_version (
    version_num VARCHAR(32) NOT NULL,
    CONSTRAINT graphindex_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO graphindex_version VALUES ('0001');
CREATE TABLE settings (
    name TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (name)
);
CREATE TABLE sources (
    id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL, content BLOB NOT NULL, place BLOB NOT NULL, layout TEXT,
    CONSTRAINT sources_by_content UNIQUE (content, place)
);
CREATE TABLE chunks (
    source INTEGER NOT NULL, start INTEGER NOT NULL, length INTEGER NOT NULL,
    PRIMARY KEY (source, start),
    FOREIGN KEY(source) REFERENCES sources (id) ON DELETE CASCADE
);
CREATE TABLE entries (
    id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "key" BLOB NOT NULL, tree BLOB NOT NULL, certificate BLOB NOT NULL,
    CONSTRAINT entries_by_key UNIQUE ("key")
);
CREATE TABLE records (
    id INTEGER NOT NULL, entry INTEGER NOT NULL, line INTEGER, name TEXT NOT NULL,
    properties TEXT, labeling BLOB NOT NULL, text BLOB NOT NULL,
    PRIMARY KEY (id),
    FOREIGN KEY(entry) REFERENCES entries (id) ON DELETE RESTRICT
);
CREATE INDEX records_by_entry ON records (entry);
CREATE INDEX records_by_name ON records (substr(name, 1, 200));
CREATE TABLE rejects (
    id INTEGER NOT NULL, line INTEGER, name TEXT NOT NULL, properties TEXT,
    reason TEXT NOT NULL, retryable BOOLEAN NOT NULL, text BLOB NOT NULL,
    PRIMARY KEY (id)
);
CREATE TABLE loosenings (
    words TEXT NOT NULL, derived_up_to INTEGER NOT NULL, PRIMARY KEY (words)
);
CREATE TABLE loose_keys (
    entry INTEGER NOT NULL, words TEXT NOT NULL, "key" BLOB NOT NULL,
    PRIMARY KEY (entry, words),
    FOREIGN KEY(entry) REFERENCES entries (id) ON DELETE CASCADE
);
CREATE INDEX loose_keys_by_key ON loose_keys ("key")
"""


def create_tables(connection: Connection) -> None:
    """Makes the tables of the base revision, within the connection's transaction."""
    for statement in _STATEMENTS.split(";"):
        connection.exec_driver_sql(statement.strip())
