"""The tables of permanent ids. An index gets them at its first registration."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

Id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")

# Every lookup reads the new tables, so each role gets the rights that it has on the records.
_COPY_PRIVILEGES = """DO $$ DECLARE given record; BEGIN
    FOR given IN SELECT privilege_type AS privilege,
            CASE grantee WHEN 0 THEN 'PUBLIC' ELSE CAST(CAST(grantee AS regrole) AS text) END AS who
        FROM pg_class, aclexplode(coalesce(relacl, acldefault('r', relowner)))
        WHERE oid = CAST('records' AS regclass)
    LOOP
        EXECUTE 'GRANT ' || given.privilege
            || ' ON registrations, registered_layouts, record_tags TO ' || given.who;
    END LOOP;
END $$"""


def upgrade() -> None:
    op.create_table(
        "registered_layouts",
        sa.Column("id", Id, primary_key=True, autoincrement=False),
        sa.Column("layout", sa.Text, nullable=False),
    )
    op.create_table(
        "registrations",
        sa.Column("position", Id, primary_key=True, autoincrement=False),
        sa.Column("id", sa.Text, nullable=False),
        sa.Column("tag", sa.Text, nullable=False),
        sa.Column("time", sa.Text, nullable=False),
        sa.Column("replaced_by", sa.Text),
        sa.Column("key", sa.LargeBinary, nullable=False),
        sa.Column("loose_key", sa.LargeBinary, nullable=False),
        sa.Column("certificate", sa.LargeBinary, nullable=False),
        sa.Column("readers", Id, nullable=False),
        sa.Column("layout", Id),
        sa.Column("text", sa.LargeBinary, nullable=False),
        sa.UniqueConstraint("id", name="registrations_by_id"),
    )
    op.create_index("registrations_by_key", "registrations", ["key"])
    op.create_index("registrations_by_loose_key", "registrations", ["loose_key"])
    op.create_table(
        "record_tags",
        sa.Column("record", Id, primary_key=True, autoincrement=False),
        sa.Column("tag", sa.Text, nullable=False),
    )
    if op.get_bind().dialect.name == "postgresql":
        op.execute(_COPY_PRIVILEGES)
