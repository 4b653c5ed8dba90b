"""When a worker may be a fork of this process, and how to tell that fork from others."""

import os
import signal
import sys
import threading
import time
import warnings
from contextlib import suppress
from pathlib import Path

_THREADS = Path("/proc/self/task")
_HARMLESS = b"jemalloc_bg_thd\n"  # Arrow's allocator, which takes its own locks around a fork
_MOMENTS_TO_END = 20  # of a millisecond: the system lists a thread a little longer than it runs

_forking_a_worker = threading.Lock()
_lasting: set[str] = set()  # native threads that were seen to run on through a fork


def can_fork() -> bool:
    """A fork is nearly free, but a lock that another thread holds would stay locked in it.

    Native threads count too, unless their library stops them for a fork, as OpenBLAS does.
    Nothing marks such threads, so a trial shows which they are.
    """
    if sys.platform != "linux" or threading.active_count() > 1 or not _THREADS.is_dir():
        return False
    if not (others := _other_threads()):
        return True
    if others.isdisjoint(_lasting):
        _probe_fork()
        for _ in range(_MOMENTS_TO_END):
            if not (others := _other_threads()):
                return True
            time.sleep(0.001)
        _lasting.update(others)
    return False


def _other_threads() -> set[str]:
    others = set()
    for thread in _THREADS.iterdir():
        with suppress(OSError):  # it has just ended
            if (thread / "comm").read_bytes() != _HARMLESS:
                others.add(thread.name)
    return others - {os.readlink("/proc/thread-self").rpartition("/")[2]}


def _probe_fork() -> None:
    with warnings.catch_warnings(action="ignore"):  # about forking with threads
        child = fork_worker()
    if child == 0:
        os._exit(0)
    with suppress(ProcessLookupError, ChildProcessError):  # a host may reap children itself
        os.kill(child, signal.SIGKILL)  # it may hang on such a lock before it gets to exit
        os.waitpid(child, 0)


def fork_worker() -> int:
    """``os.fork`` for a child that only runs tasks."""
    with _forking_a_worker:
        return os.fork()


def is_forking_a_worker() -> bool:
    """For a fork handler: whether the child will be a worker, which touches no index."""
    return _forking_a_worker.locked()
