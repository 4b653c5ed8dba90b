"""The tables and all SQL. SQLite and Postgres differ only in their two modules."""
