"""Traces' processes end when they should, and a slow bliss gets one notice."""

import os
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import networkx as nx
import psutil
import pytest
from hard_graphs import TRACES, switched_latin_square
from index_support import is_gone, running, wait_until

import graphindex as gi
from graphindex.dvicl.solvers import slow_notice

RINGS = [gi.Graph.from_networkx(nx.cycle_graph(size)) for size in range(65, 85)]


@pytest.fixture(scope="module")
def slow():
    return switched_latin_square(random.Random(0), 40)


def key(graph):
    return gi.canonize(graph, scheme=TRACES).key


def complaints_of(code, folder):
    """The standard error of a fresh interpreter that imports from ``folder`` first."""
    code = f"import sys; sys.path.insert(0, {str(folder)!r})\n{code}"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    return done.stderr.splitlines()


def children(pid=None):
    found = []
    for process in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.NoSuchProcess):
            found += [process] if process.name() == "dreadnaut" and not is_gone(process) else []
    return found


@contextmanager
def when_traces_is_busy(act):
    """Calls ``act`` from a thread, once for each child that gets deep into a graph."""
    done, seen = threading.Event(), []
    before = {child: child.cpu_times().user for child in children()}

    def watch():
        while not done.wait(0.1):
            for child in children():
                with suppress(psutil.NoSuchProcess):
                    if child not in seen and child.cpu_times().user > before.get(child, 0) + 0.1:
                        seen.append(child)
                        act(child)

    watcher = threading.Thread(target=watch)
    watcher.start()
    try:
        yield seen
    finally:
        done.set()
        watcher.join()


def busy_child_of(pid):
    return wait_until(lambda: [one for one in children(pid) if one.cpu_times().user > 0.1])[0]


def test_one_child_serves_many_graphs_and_outlives_the_thread_that_started_it():
    for child in children():
        child.kill()  # while idle, which costs no graph
        wait_until(lambda child=child: is_gone(child))
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(key, RINGS[0]).result()
    (child,) = children()
    assert first in [key(ring) for ring in RINGS]
    assert children() == [child]


@pytest.mark.slow
def test_a_graph_and_its_generators_may_both_be_longer_than_a_pipe():
    side = 160
    torus = gi.Graph.from_networkx(nx.grid_2d_graph(side, side, periodic=True))
    with gi.Repository(":memory:", scheme=TRACES) as repo:
        repo.add(torus, "torus", timeout=60)
        assert repo.symmetry("torus").order == 8 * side**2


def test_threads_do_not_share_a_child():
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(key, RINGS * 3)) == list(map(key, RINGS)) * 3


def test_a_fork_leaves_its_parents_child_alone():
    expected, before = list(map(key, RINGS)), children()

    def in_the_fork():
        assert list(map(key, RINGS)) == expected and len(children()) == 1

    with running(in_the_fork) as fork:
        assert list(map(key, RINGS)) == expected
        fork.join()
    assert fork.exitcode == 0 and children() == before


@pytest.mark.slow
def test_ctrl_c_ends_the_child(slow):
    with (
        when_traces_is_busy(lambda _: os.kill(os.getpid(), signal.SIGINT)) as seen,
        pytest.raises(KeyboardInterrupt),
    ):
        key(slow)
    assert not seen[0].is_running()
    assert gi.canonize(RINGS[0], scheme=TRACES).symmetry.order == 130


@pytest.mark.parametrize("death", [signal.SIGKILL, signal.SIGALRM])
def test_the_child_dies_with_its_parent_though_a_fork_lives_on(slow, death):
    def parent():
        signal.signal(signal.SIGALRM, signal.SIG_DFL)
        key(RINGS[0])
        if os.fork() == 0:
            signal.pause()
        threading.Thread(target=key, args=[slow]).start()

    with running(parent) as process:
        child = busy_child_of(process.pid)
        (fork,) = set(psutil.Process(process.pid).children()) - {child}
        try:
            child.suspend()  # so that it cannot end by finishing
            os.kill(process.pid, death)
            wait_until(lambda: is_gone(child), 10)
        finally:
            fork.kill()


@pytest.mark.slow
def test_a_timeout_leaves_no_child(slow):
    with (
        when_traces_is_busy(psutil.Process.suspend) as seen,
        gi.Repository(":memory:", scheme=TRACES) as repo,
        pytest.raises(gi.InputError, match="timed out"),
    ):
        repo.add(slow, timeout=3)
    assert len(seen) == 1
    wait_until(lambda: is_gone(seen[0]), 10)


def test_a_crash_costs_one_reject(slow, tmp_path):
    gi.export([gi.Item("", graph, {}) for graph in (RINGS[0], slow, RINGS[1])], tmp_path / "a.g6")
    with when_traces_is_busy(psutil.Process.kill), gi.Repository(":memory:", scheme=TRACES) as repo:
        repo.ingest(tmp_path / "a.g6", jobs=1)
        assert [reject.reason for reject in repo.rejects()] == ["Traces crashed (Killed)"]
        assert repo.lookup(RINGS[0]) and repo.lookup(RINGS[1])


@pytest.mark.parametrize(
    ("program", "cause"),
    [
        (None, "Traces, which is not installed"),
        ("", "Traces cannot be run"),
        ("#!/bin/sh\necho 'Nauty&Traces version 2.8090 (64 bits)'", "needs Traces 2.9300"),
    ],
)
def test_the_error_says_what_to_install(program, cause, tmp_path):
    (tmp_path / "sage_wheels/bin").mkdir(parents=True)
    (tmp_path / "passagemath_nauty").mkdir()
    (tmp_path / "passagemath_nauty/__init__.py").touch()
    if program:
        (tmp_path / "sage_wheels/bin/dreadnaut").write_text(program)
        (tmp_path / "sage_wheels/bin/dreadnaut").chmod(0o755)
    code = "import sys; sys.modules['passagemath_nauty'] = None; " if program is None else ""
    code += f"import graphindex as gi; gi.canonize(gi.Graph.from_edges([]), scheme='{TRACES}')"
    message = complaints_of(code, tmp_path)[-1]
    assert "SchemeError" in message and cause in message
    assert message.endswith('pip install "graphindex[traces]"')


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(slow_notice, "SECONDS", 0.05)
    slow_notice.give_notice.cache_clear()


def test_the_notice_comes_while_bliss_runs_and_starts_no_thread(slow, impatient, monkeypatch):
    threads = threading.active_count()

    def give_up():
        raise TimeoutError(threading.active_count())

    monkeypatch.setattr(slow_notice, "on_running_out", give_up)
    gi.canonize(RINGS[0])
    with pytest.raises(TimeoutError, match=str(threads)):
        gi.canonize(slow)
    assert signal.getitimer(signal.ITIMER_VIRTUAL) == (0, 0)


@pytest.mark.slow
def test_workers_give_one_notice_between_them():
    code = (
        "import graphindex as gi, random, hard_graphs\n"
        "from graphindex.dvicl.solvers import slow_notice\n"
        "slow_notice.SECONDS = 0.02\n"
        "slow = hard_graphs.switched_latin_square(random.Random(0), 24)\n"
        "summary = gi.Repository(':memory:').ingest([slow, slow], jobs=2, timeout=1)"
    )
    assert complaints_of(code, os.path.dirname(os.path.dirname(__file__))) == [slow_notice.NOTICE]
    assert TRACES in slow_notice.NOTICE
