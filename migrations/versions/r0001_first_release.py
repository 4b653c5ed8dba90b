"""The tables of the first release."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

# SQLite keeps a row under its primary key only if that is spelled INTEGER.
Id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "settings",
        sa.Column("name", sa.Text, primary_key=True),
        sa.Column("value", sa.Text, nullable=False),
    )
    op.create_table(
        "sources",
        sa.Column("id", Id, primary_key=True),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.Column("place", sa.LargeBinary, nullable=False),
        sa.Column("layout", sa.Text),
        sa.UniqueConstraint("content", "place", name="sources_by_content"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "chunks",
        sa.Column("source", Id, sa.ForeignKey("sources.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("start", Id, primary_key=True),
        sa.Column("length", sa.Integer, nullable=False),
    )
    op.create_table(
        "entries",
        sa.Column("id", Id, primary_key=True),
        sa.Column("key", sa.LargeBinary, nullable=False),
        sa.Column("tree", sa.LargeBinary, nullable=False),
        sa.Column("certificate", sa.LargeBinary, nullable=False),
        sa.UniqueConstraint("key", name="entries_by_key"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "records",
        sa.Column("id", Id, primary_key=True, autoincrement=False),
        sa.Column("entry", Id, sa.ForeignKey("entries.id", ondelete="RESTRICT"), nullable=False),
        sa.Column("line", Id),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("properties", sa.Text),
        sa.Column("labeling", sa.LargeBinary, nullable=False),
        sa.Column("text", sa.LargeBinary, nullable=False),
    )
    op.create_index("records_by_entry", "records", ["entry"])
    op.create_index("records_by_name", "records", [sa.text("substr(name, 1, 200)")])
    op.create_table(
        "rejects",
        sa.Column("id", Id, primary_key=True, autoincrement=False),
        sa.Column("line", Id),
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("properties", sa.Text),
        sa.Column("reason", sa.Text, nullable=False),
        sa.Column("retryable", sa.Boolean, nullable=False),
        sa.Column("text", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "loosenings",
        sa.Column("words", sa.Text, primary_key=True),
        sa.Column("derived_up_to", Id, nullable=False),
    )
    op.create_table(
        "loose_keys",
        sa.Column("entry", Id, sa.ForeignKey("entries.id", ondelete="CASCADE"), primary_key=True),
        sa.Column("words", sa.Text, primary_key=True),
        sa.Column("key", sa.LargeBinary, nullable=False),
    )
    op.create_index("loose_keys_by_key", "loose_keys", ["key"])
