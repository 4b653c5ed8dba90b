"""Runs the revisions inside the transaction that ``graphindex.store.revisions`` has begun."""

from alembic import context

# Importing this module, as a doctest run does, must not migrate anything.
if hasattr(context, "config"):
    context.configure(
        connection=context.config.attributes["connection"],
        version_table="graphindex_version",
        transactional_ddl=True,
    )
    context.run_migrations()
