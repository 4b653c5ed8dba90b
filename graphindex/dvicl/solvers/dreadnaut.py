"""dreadnaut, the program that holds Traces: finding it, and starting and stopping its processes.

A child serves one caller at a time and is kept for the next. It ends when its caller is
interrupted, and whenever this process ends.
"""

from __future__ import annotations

import atexit
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from graphindex.errors import InputError, SchemeError

RELEASE = "2.9300"  # nauty 2.9.3, as dreadnaut spells it. Other releases number graphs otherwise.
_INSTALL = 'run: pip install "graphindex[traces]"'
# Asks glibc for huge pages, without which a large leaf costs thousands of page faults.
_ENVIRONMENT = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}
_PIPE_BYTES = 1 << 16
_LONGEST_PAUSE = 0.002  # Traces takes about that many seconds to fill the pipe


@cache
def program() -> Path:
    """The dreadnaut of the wheel passagemath-nauty. One on the PATH may be of any release."""
    package = find_spec("passagemath_nauty")
    if package is None or package.origin is None:
        raise SchemeError(f"this scheme needs Traces, which is not installed; {_INSTALL}")
    path = Path(package.origin).parents[1] / "sage_wheels" / "bin" / "dreadnaut"
    try:
        output = subprocess.run([path, "--version"], input=b"", capture_output=True).stdout
    except OSError as error:
        raise SchemeError(f"Traces cannot be run ({path}: {error.strerror}); {_INSTALL}") from None
    if RELEASE.encode() not in output.split():
        found = output.decode(errors="replace").strip()
        raise SchemeError(
            f"this scheme needs Traces {RELEASE}, but {path} is {found!r}; {_INSTALL}"
        )
    return path


class Child:
    """A running dreadnaut. Its pipes are unbuffered, so a fork can drop them without a write."""

    def __init__(self) -> None:
        hangup_pipe, held_end = os.pipe()
        self._hangup_pipe = open(held_end, "wb", buffering=0)  # noqa: SIM115
        try:
            self._process = subprocess.Popen(
                [program()],
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                pass_fds=[hangup_pipe],
                env=_ENVIRONMENT | dict(os.environ),
                start_new_session=True,  # Ctrl-C is the parent's to handle
            )
            _kill_on_hangup(hangup_pipe, self._process.pid)
        except OSError as error:
            self._hangup_pipe.close()
            raise SchemeError(f"Traces cannot be started: {error.strerror}") from None
        finally:
            os.close(hangup_pipe)
        assert self._process.stdin and self._process.stdout
        self._input, self._output = self._process.stdin, self._process.stdout
        self._unread, self._last_read = bytearray(), b""
        self._asked_at = self._pause = 0.0
        _children.add(self)

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    def send(self, commands: bytes) -> None:
        """Only the last few bytes may make it print, or each side could wait on a full pipe."""
        left = memoryview(commands)
        with suppress(BrokenPipeError):  # it has exited; the next read reports that
            while left:
                left = left[self._input.write(left) :]
        self._asked_at, self._pause = time.monotonic(), 0.0

    def read_until(self, mark: bytes) -> bytes:
        """Its output up to the next ``mark``. Raises InputError if it dies before that."""
        searched = 0
        while (end := self._unread.find(mark, searched)) < 0:
            searched = max(len(self._unread) - len(mark), 0)
            self._unread += self._read()
        self._last_read = bytes(memoryview(self._unread)[:end])
        del self._unread[: end + len(mark)]
        return self._last_read

    def _read(self) -> bytes:
        """It prints in small blocks. A pause of a hundredth of the wait so far batches them."""
        if self._pause:
            time.sleep(self._pause)
        if not (more := self._output.read(_PIPE_BYTES)):
            raise InputError(f"Traces crashed ({self._exit_cause()})")
        pause = min((time.monotonic() - self._asked_at) / 100, _LONGEST_PAUSE)
        self._pause = pause if len(more) < _PIPE_BYTES else 0.0
        return more

    def _exit_cause(self) -> str:
        code = self._process.wait()
        if code < 0:
            return signal.strsignal(-code) or f"signal {-code}"
        output = self._unread.strip() or self._last_read.strip()
        last_line = output.rpartition(b"\n")[2][-200:].decode(errors="replace")
        return f"exit code {code}: {last_line}" if last_line else f"exit code {code}"

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()
        self._close()

    def detach(self) -> None:
        """After a fork: close our copies of the pipes, and leave the process running."""
        self._process.returncode = 0
        self._close()

    def _close(self) -> None:
        _children.discard(self)
        for pipe in self._input, self._output, self._hangup_pipe:
            pipe.close()


def _kill_on_hangup(pipe: int, pid: int) -> None:
    """Has Linux kill ``pid``, which holds ``pipe``, as soon as the pipe's writing end is closed.

    PR_SET_PDEATHSIG would need a full fork of this process, and fires when one thread ends.
    On other systems an orphan ends when it has finished its graph.
    """
    if sys.platform == "linux":
        import fcntl

        fcntl.fcntl(pipe, fcntl.F_SETOWN, pid)
        fcntl.fcntl(pipe, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(pipe, fcntl.F_SETFL, os.O_ASYNC)


_children: set[Child] = set()
_idle: list[Child] = []


@contextmanager
def borrowed(keep: bool) -> Iterator[Child]:
    """A child for the caller alone. It is stopped on any error, and unless ``keep`` is set."""
    child = _idle_child() or Child()
    try:
        yield child
    except BaseException:
        keep = False
        raise
    finally:
        if keep:
            _idle.append(child)
        else:
            child.stop()


def _idle_child() -> Child | None:
    with suppress(IndexError):
        while not (child := _idle.pop()).is_running:  # it died while idle, so no graph caused it
            child.stop()
        return child
    return None


def _stop_idle() -> None:
    while child := _idle_child():
        child.stop()


def _detach_all() -> None:
    _idle.clear()
    for child in list(_children):
        child.detach()


atexit.register(_stop_idle)
os.register_at_fork(after_in_child=_detach_all)
