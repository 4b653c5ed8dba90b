"""A signal ends any command quietly, and leaves no temporary file."""

import os
import signal
import subprocess
import sys
from contextlib import contextmanager

import psutil
import pytest
from index_support import wait_until

# Sends Ctrl-C when a module is imported, and treats the exception as some libraries do.
DURING_IMPORT = """
import runpy, signal, sys

class Finder:
    def find_spec(self, name, *_):
        if name == {module!r}:
            try:
                signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                {reaction}

signal.signal(signal.SIGINT, signal.default_int_handler)
sys.meta_path.insert(0, Finder())
sys.argv[1:] = ["compare", "C", "N"]
runpy.run_module("graphindex", run_name="__main__")
"""


@contextmanager
def started(folder, *arguments, ignored=()):
    def set_signals():
        for number in signal.SIGINT, signal.SIGHUP:
            signal.signal(number, signal.SIG_IGN if number in ignored else signal.SIG_DFL)

    with subprocess.Popen(
        [sys.executable, "-m", "graphindex", *arguments],
        cwd=folder,
        env=os.environ | {"TMPDIR": str(folder)},
        preexec_fn=set_signals,
        **dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "number", "status"),
    [
        ("conflicts - --names", signal.SIGTERM, -signal.SIGTERM),
        ("report - -o report.html", signal.SIGHUP, -signal.SIGHUP),
        ("report - -o report.html", signal.SIGINT, 130),
        ("dedup - -o clean.smi", signal.SIGTERM, -signal.SIGTERM),
    ],
)
def test_no_temporary_folder_is_left(tmp_path, arguments, number, status):
    with started(tmp_path, *arguments.split(), "-j1") as process:
        process.stdin.write(b"".join(b"CCO %0100d\n" % line for line in range(30_000)))
        process.stdin.flush()
        wait_until(lambda: list(tmp_path.glob("*graphindex-*")))
        process.send_signal(number)
        assert process.wait(60) == status
        assert b"Traceback" not in process.stderr.read()
    assert not list(tmp_path.iterdir())


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="it needs Linux")
def test_sigterm_does_not_wait_for_a_stalled_writer(tmp_path):
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})  # so that the signal comes with the last of the data
    try:
        with started(tmp_path, "conflicts", "-", "--names", "-j1") as process:
            process.stdin.write(b"CCO name\n" * 280_000)
            process.stdin.flush()
            process.terminate()
            assert process.wait(60) == -signal.SIGTERM
    finally:
        os.sched_setaffinity(0, cores)


def test_sigterm_does_not_wait_for_a_stalled_reader(tmp_path):
    (tmp_path / "many.smi").write_text("CCO\n" * 5000)
    with started(tmp_path, "key", "many.smi", "-j1") as process:
        process.stdout.readline()
        wait_until(lambda: psutil.Process(process.pid).status() == psutil.STATUS_SLEEPING)
        process.terminate()
        assert process.wait(60) == -signal.SIGTERM


def test_an_ignored_signal_stays_ignored(tmp_path):
    with started(tmp_path, "conflicts", "-", "--names", ignored=[signal.SIGHUP]) as process:
        wait_until(lambda: list(tmp_path.glob("graphindex-*")))
        process.send_signal(signal.SIGHUP)
        process.communicate(b"CCO ethanol\n")
        assert process.returncode == 0


@pytest.mark.parametrize(
    ("module", "reaction"), [("typer", "raise"), ("numpy", "raise ImportError('failed')")]
)
def test_ctrl_c_during_start_up(module, reaction):
    program = DURING_IMPORT.format(module=module, reaction=reaction)
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "")
