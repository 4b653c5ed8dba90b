"""Runs the Alembic revisions. Imported only when an index is made or upgraded."""

from importlib.resources import files
from threading import Lock

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection

_ONE_AT_A_TIME = Lock()  # Alembic keeps the migration under way in module globals


def upgrade(connection: Connection, revision: str) -> None:
    """Brings the tables up to a revision, within the connection's transaction."""
    config = Config(attributes={"connection": connection})
    folder = str(files("graphindex.migrations"))
    config.set_main_option("script_location", folder.replace("%", "%%"))
    with _ONE_AT_A_TIME:
        command.upgrade(config, revision)
