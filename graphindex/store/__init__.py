"""The tables and all SQL. SQLite and Postgres differ only in their two modules.

Nothing is imported here: a worker needs ``values`` but should not pay for SQLAlchemy.
"""
