"""A process that runs tasks, and that may be lost to one without harm."""

import ctypes
import gc
import os
import signal
import subprocess
import sys
import traceback
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection, Pipe

from graphindex.dvicl.solvers import slow_notice
from graphindex.pipeline.forks import can_fork, fork_worker

_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
_PR_SET_PDEATHSIG = 1
_OUT_OF_MEMORY = 12
_LONGEST_TIMEOUT = 1e8  # what every system's timer can hold
# A fresh interpreter that, unlike multiprocessing's, never imports the caller's script.
_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[3:]; from graphindex.pipeline.worker import serve; "
    "serve(int(sys.argv[1]), int(sys.argv[2]))"
)


class Worker:
    """The parent's handle. The worker first sends None, and then one reply for each task."""

    def __init__(self) -> None:
        self.connection, far_end = Pipe()
        self._spawned = None
        parent = os.getpid()
        with far_end:
            if can_fork():
                self.pid = fork_worker()
                if self.pid == 0:
                    serve(far_end.fileno(), parent)
            else:
                self._spawned = subprocess.Popen(
                    [
                        sys.executable,
                        "-c",
                        _PROGRAM,
                        *map(str, (far_end.fileno(), parent, *sys.path)),
                    ],
                    stdin=subprocess.DEVNULL,
                    pass_fds=[far_end.fileno()],
                    env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
                    start_new_session=True,  # Ctrl-C is the parent's to handle
                )
                self.pid = self._spawned.pid

    def stop(self) -> int:
        """Ends the process if it still runs. Its exit code, or minus the signal that ended it."""
        self.connection.close()
        if self._spawned:
            self._spawned.kill()
            return self._spawned.wait()
        with suppress(ProcessLookupError, ChildProcessError):  # a host may reap children itself
            os.kill(self.pid, signal.SIGKILL)
            return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])
        return 0


def cause_of_death(code: int, timeout: float | None) -> str:
    """What a worker's exit code says about the record that it was working on."""
    if code == -signal.SIGALRM and timeout:
        return f"timed out after {timeout:g} s"
    if code == _OUT_OF_MEMORY:
        return "killed its worker (out of memory)"
    return f"killed its worker ({signal.strsignal(-code) if code < 0 else f'exit code {code}'})"


def serve(descriptor: int, parent: int) -> None:
    """The worker's whole life. It never returns into a forked parent's code or exit hooks."""
    code = 1
    try:
        gc.freeze()  # inherited garbage, such as a connection, is not ours to finalize
        signal.set_wakeup_fd(-1)
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.signal(signal.SIGALRM, signal.SIG_DFL)  # fatal, so it ends even a loop in C
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
        if _prctl:  # without it a worker ends when it finds its pipe closed
            _prctl(_PR_SET_PDEATHSIG, int(signal.SIGKILL))
        if os.getppid() == parent:
            _answer(Connection(descriptor))
    except MemoryError:
        code = _OUT_OF_MEMORY
    finally:
        os._exit(code)


def _answer(connection: Connection) -> None:
    slow_notice.on_running_out = partial(connection.send, slow_notice.NOTICE)
    connection.send(None)
    while True:
        try:
            task, timeout = connection.recv()
            if timeout:
                task.scheme.check()  # the imports that this causes are no record's fault
            signal.setitimer(signal.ITIMER_REAL, min(timeout or 0, _LONGEST_TIMEOUT))
            reply = task.run()
        except (EOFError, MemoryError):
            raise
        except Exception as error:
            error.add_note(f"In a worker:\n{traceback.format_exc()}")
            reply = error
        signal.setitimer(signal.ITIMER_REAL, 0)
        connection.send(reply)
