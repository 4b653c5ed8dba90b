"""The notice that a graph is keeping bliss busy, and that the other scheme may be quicker.

bliss holds the GIL, so no other thread can print while it runs. But it lets Python handle signals,
and a timer of CPU time sends one. Only the main thread handles signals, so any other thread gives
the notice after bliss returns.
"""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from time import thread_time

SECONDS = 5.0
NOTICE = (
    "a hard graph is keeping bliss busy; the scheme dvicl-traces-1 may be far quicker, "
    'but its keys differ: pip install "graphindex[traces]", then use --scheme dvicl-traces-1'
)


@cache
def give_notice() -> None:
    """Once in a process, on standard error unless ``logging`` is set up otherwise."""
    import logging

    logging.getLogger("graphindex").warning(NOTICE)


# A worker puts a message to its parent here, so that all workers together give one notice.
on_running_out: Callable[[], object] = give_notice


@contextmanager
def timed() -> Iterator[None]:
    """Calls ``on_running_out`` if the block computes for more than ``SECONDS``."""
    if _install_handler():
        signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    else:
        start = thread_time()
        yield
        if thread_time() - start > SECONDS:
            on_running_out()


def _install_handler() -> bool:
    """Installs a handler for the timer's signal, unless the host program has one."""
    if threading.current_thread() is not threading.main_thread():
        return False
    if (handler := signal.getsignal(signal.SIGVTALRM)) is signal.SIG_DFL:
        signal.signal(signal.SIGVTALRM, handler := _on_signal)
    return handler is _on_signal


def _on_signal(*_: object) -> None:
    on_running_out()
