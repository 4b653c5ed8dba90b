"""Large answers, clients that stall or leave, and stopping the server."""

import json
import os
import socket
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from threading import Thread

import httpx2
import psutil
import pytest
import uvicorn
from index_support import is_gone, wait_until
from serving import hard_graph, names, served

import graphindex as gi
from graphindex.serve import limits, server

GROUP = 3000
PADDING = "x" * 5000  # so that an answer does not fit in the sockets' buffers


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("large")
    rows = "".join(f"CCN,batch {number},{PADDING}\n" for number in range(GROUP))
    (folder / "batches.csv").write_text(f"smiles,name,note\n{rows}CCO,ethanol,\n")
    with gi.Repository(folder / "graphindex.db") as repo:
        repo.ingest(folder / "batches.csv", jobs=1)
    return folder


@contextmanager
def in_this_process(folder):
    """As ``served``, but under limits that a test has changed."""
    with (
        gi.Repository(folder / "graphindex.db") as repo,
        server.listen("127.0.0.1", 0, False) as at,
    ):
        running = uvicorn.Server(uvicorn.Config(gi.asgi_app(repo, jobs=1), log_config=None))
        thread = Thread(target=running.run, args=[[at]])
        thread.start()
        try:
            with httpx2.Client(base_url=server.address_of(at), timeout=60, trust_env=False) as one:
                yield one
        finally:
            running.should_exit = True
            thread.join()


def sent(client, target, body=b"", missing=0):
    """A connection that has sent a request, but for some bytes of its body, and reads nothing."""
    connection = socket.socket()
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    connection.settimeout(60)
    connection.connect(("127.0.0.1", client.base_url.port))
    head = f"{'POST' if body else 'GET'} {target} HTTP/1.1\r\nHost: localhost\r\n"
    connection.sendall(f"{head}Content-Length: {len(body) + missing}\r\n\r\n".encode() + body)
    return closing(connection)


def not_reading(client):
    with ExitStack() as stack:
        connection = stack.enter_context(sent(client, "/api/lookup?q=CCN"))
        assert connection.recv(12) == b"HTTP/1.1 200"
        return stack.pop_all()


def workers_of(client):
    [process] = [
        child
        for child in psutil.Process().children()
        if any(one.laddr.port == client.base_url.port for one in child.net_connections())
    ]
    return process.children()


@pytest.mark.slow
def test_large_answers_are_whole_while_other_clients_stall(folder, monkeypatch):
    monkeypatch.setattr(limits, "LARGE_AT_WORK", 1)
    expected = [f"batch {number}" for number in range(GROUP)]
    with in_this_process(folder) as client, not_reading(client):
        with (
            sent(client, "/api/lookup", b" " * 100_000, missing=1),
            ThreadPoolExecutor() as threads,
        ):
            one = threads.submit(client.get, "api/lookup?q=NCC")
            batch = threads.submit(client.post, "api/lookup", json={"queries": ["CCN", "OCC"] * 2})
            groups = client.get("api/duplicates?most_records=1000").json()
            assert names(one.result().json()) == expected
            assert list(map(names, batch.result().json())) == [expected, ["ethanol"]] * 2
        assert list(map(names, groups)) == [expected[:1000]]


@pytest.mark.slow
def test_a_stalled_client_loses_its_place(folder, monkeypatch):
    monkeypatch.setattr(limits, "LARGE_OPEN", 1)
    monkeypatch.setattr(limits, "STALL_SECONDS", 1)
    with in_this_process(folder) as client:
        with sent(client, "/api/lookup", b" " * 100_000, missing=1) as connection:
            assert connection.recv(12) == b"HTTP/1.1 408"
        start = time.monotonic()
        with not_reading(client):
            assert client.get("api/duplicates?most_records=1").status_code == 200
        assert time.monotonic() - start > limits.STALL_SECONDS  # it had to wait for the one place


@pytest.mark.slow
def test_work_stops_when_its_client_leaves_and_when_the_server_does(folder):
    body = json.dumps({"queries": [hard_graph()] * 20}).encode()

    def busy_worker():
        [worker] = wait_until(lambda: workers_of(client))
        before = worker.cpu_times().user
        wait_until(lambda: worker.cpu_times().user > before + 1.5)
        return worker

    with ExitStack() as outliving, served(folder, "-j1", "--timeout", "600") as client:
        assert client.get("api/lookup?q=CCO").json()["found"]
        with sent(client, "/api/lookup", body):
            worker = busy_worker()
        wait_until(lambda: is_gone(worker))
        assert client.get("api/lookup?q=CCO").json()["found"]

        outliving.enter_context(not_reading(client))
        outliving.enter_context(sent(client, "/api/lookup", b"{", missing=1))
        outliving.enter_context(sent(client, "/api/lookup", body))
        busy_worker()
        start = time.monotonic()
    assert time.monotonic() - start < limits.STALL_SECONDS


@pytest.mark.slow
def test_sigterm_during_an_upload_leaves_no_temporary_folder(folder, tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    file = {"file": ("hard.s6", hard_graph().encode() * 50)}
    with ThreadPoolExecutor() as threads, served(folder, "-j1", "--timeout", "600") as client:
        threads.submit(httpx2.post, client.base_url, files=file, timeout=60, trust_env=False)
        wait_until(lambda: list(tmp_path.glob("graphindex-*/hard.s6")))
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
def test_under_gunicorn_with_preload(folder, tmp_path):
    (tmp_path / "site_app.py").write_text(
        "import graphindex as gi\n"
        f"repo = gi.Repository({str(folder / 'graphindex.db')!r})\n"
        "app = gi.asgi_app(repo, offer='stereo', jobs=1)"
    )
    with server.listen("127.0.0.1", 0, False) as listener:
        flags = f"--preload -w2 -k uvicorn_worker.UvicornWorker -b fd://{listener.fileno()}"
        command = [sys.executable, "-m", "gunicorn", *flags.split(), "site_app:app"]
        with subprocess.Popen(
            command,
            cwd=tmp_path,
            env=os.environ | {"HOME": str(tmp_path)},
            pass_fds=[listener.fileno()],
        ) as gunicorn:
            try:
                for ignore in ["", "stereo"] * 3:
                    address = f"{server.address_of(listener)}api/lookup?q=OCC&ignore={ignore}"
                    answer = httpx2.get(address, timeout=60, trust_env=False)
                    assert names(answer.json()) == ["ethanol"]
            finally:
                gunicorn.terminate()
    assert gunicorn.returncode == 0
