"""The Alembic revisions that make and upgrade an index. See docs/storage.md."""
