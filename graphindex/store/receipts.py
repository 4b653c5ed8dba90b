"""Asking Postgres what became of a transaction, when the reply to its COMMIT was lost.

The server remembers the fate of each transaction id. But after a crash it may give its newest ids
out again, and so may a standby that takes over. So a receipt also names the server's "life": the
time at which its statistics began, which both events renew.
"""

from typing import Literal, NamedTuple

from psycopg.errors import InvalidParameterValue
from sqlalchemy import Connection, text
from sqlalchemy.exc import DBAPIError

Fate = Literal["committed", "aborted", "in progress", "unknown"]

_LIFE = "extract(epoch FROM pg_stat_get_bgwriter_stat_reset_time())::float8"
_RECEIPT = f"""SELECT txid_current_if_assigned(), {_LIFE},
    extract(epoch FROM now())::float8, pg_backend_pid()"""
_SERVER = f"SELECT pg_is_in_recovery(), {_LIFE}"
_STATUS = text("SELECT txid_status(:id)")
# Recovery ends with a checkpoint that has no other record inside it, and that notes the next id.
_FIRST_ID_SINCE_RECOVERY = text(
    """SELECT (split_part(next_xid, ':', 1)::int8 << 32) + split_part(next_xid, ':', 2)::int8
    FROM pg_control_checkpoint()
    WHERE checkpoint_lsn = redo_lsn AND extract(epoch FROM checkpoint_time) >= floor(:began)"""
)
_END_SESSION = text(
    """SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE pid = :pid AND extract(epoch FROM xact_start)::float8 = :began
    AND state = 'idle in transaction'"""
)


class Receipt(NamedTuple):
    """What is needed to ask after a transaction."""

    id: int | None  # None if it has written nothing
    life: float
    began: float
    pid: int  # of the server's process


def receipt_of(connection: Connection) -> Receipt:
    """The receipt of the transaction that is about to commit."""
    return Receipt(*connection.exec_driver_sql(_RECEIPT).one())


def end_session(receipt: Receipt, connection: Connection) -> None:
    """Frees the locks of a transaction that still waits for its COMMIT.

    The server may not notice for hours that its client has gone.
    """
    connection.execute(_END_SESSION, receipt._asdict())


def fate_of(receipt: Receipt, connection: Connection) -> Fate:
    """What became of a transaction. One that still waits for its COMMIT is made to abort."""
    is_standby, life = connection.exec_driver_sql(_SERVER).one()
    if is_standby:  # it may not have heard yet
        return "in progress"
    values = receipt._asdict()
    try:
        status: Fate = connection.scalar(_STATUS, values) or "unknown"
    except DBAPIError as error:
        if isinstance(error.orig, InvalidParameterValue):  # the server has yet to reach this id
            return "aborted"
        raise
    if life != receipt.life and status != "aborted":
        if (first := connection.scalar(_FIRST_ID_SINCE_RECOVERY, values)) is None:
            return "unknown"
        return status if receipt.id < first else "aborted"
    if status == "in progress":
        end_session(receipt, connection)
    return status
