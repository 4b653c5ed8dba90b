"""The ``graphindex`` command's entry point, also run by ``python -m graphindex``.

It handles signals before it imports anything large, so that they are handled during start-up too.
"""

import atexit
import os
import signal
import sys

_INTERRUPTED = 130  # what a shell reports after Ctrl-C
_CLEANUP_SECONDS = 5

_received: list[int] = []


def main() -> None:
    """Runs the command. Ctrl-C, SIGTERM and SIGHUP end it quietly, without temporary files left."""
    atexit.register(_end_by_signal)  # the first to be registered runs last
    try:
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            if signal.getsignal(number) is not signal.SIG_IGN:  # as it is under nohup
                signal.signal(number, _interrupt)
        from graphindex import cli

        cli.main()
    finally:
        signal.alarm(0)
        if _received:
            sys.exit(_INTERRUPTED)


def _interrupt(number: int, _: object) -> None:
    if not _received:
        _received.append(number)
        # A library that is being imported may turn the exception into another, or swallow it.
        sys.excepthook = lambda *_: None
        sys.unraisablehook = lambda _: None
        signal.signal(signal.SIGALRM, _interrupt)
        signal.alarm(_CLEANUP_SECONDS)
        if number != signal.SIGINT:  # flushing would wait for a reader that has stalled
            os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    raise KeyboardInterrupt


def _end_by_signal() -> None:
    """Service managers count the signal as a clean stop, but an exit status as a failure."""
    if _received and _received[0] != signal.SIGINT:
        signal.signal(_received[0], signal.SIG_DFL)
        signal.raise_signal(_received[0])


if __name__ == "__main__":
    main()
