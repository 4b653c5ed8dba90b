"""Peak memory on one entry with a million records, beside one with 10,000."""

import json
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path
from urllib.parse import quote

import numpy as np

from benchmarks.measure import Bench, Row, duration
from benchmarks.service import server

SIZES = 1_000_000, 10_000
ALANINE = "C[C@H](N)C(=O)O"
COMMANDS = [
    f"lookup {ALANINE}",
    f"lookup {ALANINE} --json",
    f"lookup {ALANINE} --ignore stereo",
    "duplicates",
    "conflicts --on purity",
    "report --on purity -o report.html",
]
REQUESTS = {
    "`GET /api/lookup`": (f"/api/lookup?q={quote(ALANINE)}", None),
    "`POST /api/lookup`": ("/api/lookup", {"queries": [ALANINE]}),
    "the page's lookup": (f"/?q={quote(ALANINE)}", None),
    "a record's page": ("/?record=@1:1", None),
    "the page of duplicates": ("/?duplicates=1", None),
}
CLIENTS = 24


def large_groups(bench: Bench) -> Iterator[Row]:
    indexes = [_index(bench, size) for size in SIZES]
    yield from commands(bench, indexes)
    yield from requests(bench, indexes)
    yield from many_batches(bench, indexes[1])


def commands(bench: Bench, indexes: list[Path]) -> Iterator[Row]:
    for command in COMMANDS:
        finding_is_no_error = ["sh", "-c", '"$@" || [ $? = 1 ]', "sh", "graphindex"]
        whole = [*finding_is_no_error, *command.split(), "--db"]
        name = command.replace(f" {ALANINE}", "").partition(" -o")[0]
        yield _row(f"`{name}`", *(bench.peak_bytes(*whole, db) for db in indexes))


def requests(bench: Bench, indexes: list[Path]) -> Iterator[Row]:
    waits = []
    for name, request in REQUESTS.items():
        peaks = []
        for db in indexes:
            with server(bench, db) as (process, port), ThreadPoolExecutor(1) as thread:
                _ask(port, "/api/lookup?q=CCO")
                large = thread.submit(_ask, port, *request)
                while db == indexes[0] and not large.done():
                    waits.append(_ask(port, "/api/lookup?q=CCO"))
                    time.sleep(0.05)
                large.result()
                peaks.append(_peak_bytes(process.pid))
        yield _row(f"`serve`, {name}", *peaks)
    median, slowest = map(duration, np.percentile(waits, [50, 100]))
    yield Row("other lookups meanwhile, median", median, f"slowest: {slowest}", "", "")


def many_batches(bench: Bench, db: Path) -> Iterator[Row]:
    batch, peaks = {"queries": [f"CCO {'x' * 1000}"] * 20_000}, []
    for clients in CLIENTS, CLIENTS // 3:
        with server(bench, db) as (process, port), ThreadPoolExecutor(clients) as threads:
            list(threads.map(_ask, [port] * clients, ["/api/lookup"] * clients, [batch] * clients))
            peaks.append(_peak_bytes(process.pid))
    work = f"peak memory of `serve`, {CLIENTS} batches of 20 MB at once"
    yield _compared(work, peaks[0], f"{CLIENTS // 3} at once", peaks[1])


def _index(bench: Bench, size: int) -> Path:
    path, db = bench.folder / "batches.csv", bench.folder / f"group-{size}.db"
    rows = (f"{ALANINE},batch-{number},{90 + number % 10}\n" for number in range(size))
    path.write_text(f"smiles,name,purity\n{''.join(rows)}CCO,ethanol,99\n")
    bench.run("graphindex", "ingest", path, "--db", db, all_cores=True)
    return db


def _row(work: str, large: int, small: int) -> Row:
    work = f"peak memory of {work}, a group of {SIZES[0]:,}"
    return _compared(work, large, f"of {SIZES[1]:,}", small)


def _compared(work: str, ours: int, name: str, theirs: int) -> Row:
    beside = f"{name}: {theirs / 1e6:.0f} MB"
    return Row(work, f"{ours / 1e6:.0f} MB", beside, f"{ours / theirs:.2f}x", "flat")


def _peak_bytes(pid: int) -> int:
    return 1024 * int(Path(f"/proc/{pid}/status").read_text().partition("VmHWM:")[2].split()[0])


def _ask(port: int, target: str, body: object = None) -> float:
    """The seconds until the answer's last byte."""
    start = time.perf_counter()
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        method, headers = "POST" if body else "GET", {"Content-Type": "application/json"}
        connection.request(method, target, body and json.dumps(body), headers)
        response = connection.getresponse()
        assert response.status == 200, response.read()
        while response.read(1 << 20):
            pass
    return time.perf_counter() - start


SECTIONS = [large_groups]
