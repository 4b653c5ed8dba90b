"""When a worker may be a fork of this process, and how to tell that fork from others."""

import os
import sys
import threading

_forking_a_worker = threading.Lock()


def can_fork() -> bool:
    """A fork is nearly free, but a lock that another thread holds would stay locked in it."""
    return sys.platform == "linux" and threading.active_count() == 1


def fork_worker() -> int:
    """``os.fork`` for a child that only runs tasks."""
    with _forking_a_worker:
        return os.fork()


def is_forking_a_worker() -> bool:
    """For a fork handler: whether the child will be a worker, which touches no index."""
    return _forking_a_worker.locked()
