"""Keeps this process's locks on SQLite files true.

The system gives a file's locks to a process, not to a connection. A forked child gets none, and
closing any other descriptor of the file drops them all. SQLite notices neither. The next process
to leave then thinks itself the last and deletes the log, and commits made after that are lost.
So no connection may be open while the process forks, and ``formats`` never opens such a file.
"""

import os
import sqlite3
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from graphindex.pipeline.forks import is_forking_a_worker

_pools: WeakValueDictionary[int, Any] = WeakValueDictionary()
_open: WeakValueDictionary[int, "Connection"] = WeakValueDictionary()
_inherited: list["Connection"] = []  # kept, as closing one here could harm the parent's work


class Connection(sqlite3.Connection):
    """A connection that a fork can find."""

    path: Path

    def watch(self, path: Path, pool: Any) -> None:
        """Notes which file it locks, and which pool keeps it while it is idle."""
        self.path = path
        _open[id(self)], _pools[id(pool)] = self, pool

    def close(self) -> None:
        super().close()
        _open.pop(id(self), None)


def is_inherited(path: Path) -> bool:
    """Whether the file was in use when this process was forked, so that it cannot be locked."""
    return any(connection.path == path for connection in _inherited)


def _alive(objects: WeakValueDictionary[int, Any]) -> list[Any]:
    # Unlike iteration, ``valuerefs`` is safe while another thread adds one.
    return [one for reference in objects.valuerefs() if (one := reference()) is not None]


def _prepare_fork() -> None:
    """Closes every idle connection. The next transaction opens a new one."""
    if not is_forking_a_worker():  # workers are forked only by a process with one thread
        for pool in _alive(_pools):
            pool.dispose()


def _inherit() -> None:
    _inherited.extend(_alive(_open))
    _open.clear()
    _pools.clear()


os.register_at_fork(before=_prepare_fork, after_in_child=_inherit)
