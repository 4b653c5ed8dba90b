"""``graphindex serve`` over loopback. The server and its clients share the cores."""

import asyncio
import json
import os
import random
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from itertools import cycle
from pathlib import Path
from urllib.parse import quote, urlsplit

import numpy as np
import psutil

import graphindex as gi
from benchmarks.measure import Bench, Row, duration, race, slower
from benchmarks.molecules import smiles_file

CLIENTS, SECONDS, BATCH = 16, 15, 10_000


def service(bench: Bench) -> Iterator[Row]:
    path, db = smiles_file(bench, 10), bench.folder / "million.db"
    lines = path.read_text().splitlines()
    if not db.exists():  # the section `lookup` leaves such an index
        more = bench.folder / "more.smi"
        more.write_text("".join(f"[Ne].{line}\n" for line in lines[: len(lines) // 10]))
        bench.run("graphindex", "ingest", path, more, "--db", db, all_cores=True)
    sample = [line.split()[0] for line in random.Random(0).sample(lines, 100_000)]
    yield from measured(bench, db, sample, SECONDS)


def measured(bench: Bench, db: Path, stored: list[str], seconds: float) -> Iterator[Row]:
    """The rows for an index, and some SMILES that were ingested into it."""
    queries = [text for text, key in zip(stored, gi.keys(stored), strict=True) if key]
    with gi.Repository(db) as repo, server(bench, db) as (process, port):
        unasked = cycle(queries)
        asyncio.run(_load(port, unasked, seconds / 3))  # fills the database's cache
        before = _resident_megabytes(process)
        times = asyncio.run(_load(port, unasked, seconds))
        after = _resident_megabytes(process)

        work = f"`serve`, {repo.stats().entries:,} entries, {CLIENTS} clients: single lookups"
        yield Row(work, f"{len(times) / seconds:,.0f} a second", "", "", "1,000")
        median, slowest = np.percentile(times, [50, 99])
        yield Row(
            "their 99th percentile", duration(slowest), f"median: {duration(median)}", "", "50 ms"
        )
        yield Row(
            f"memory of server and workers, after {len(times):,} lookups",
            f"{after:.0f} MB",
            f"before: {before:.0f} MB",
            f"{after / before:.2f}x",
            "flat",
        )

        batch = queries[:BATCH]
        assert all(answer["found"] for answer in json.loads(_post(port, batch)))
        ours, theirs = race(lambda: _post(port, batch), lambda: repo.lookup_many(batch), runs=7)
        work = f"a batch of {len(batch):,} over HTTP, to the answer's last byte"
        yield slower(work, ours, "`lookup_many`", theirs, "1.5x")


@contextmanager
def server(bench: Bench, db: Path) -> Iterator[tuple[psutil.Process, int]]:
    ours = os.sched_getaffinity(0)
    os.sched_setaffinity(0, bench.cores)
    command = ["graphindex", "serve", "--db", db, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield psutil.Process(process.pid), urlsplit(process.stdout.readline().split()[-1]).port
        finally:
            process.terminate()
            os.sched_setaffinity(0, ours)


def _resident_megabytes(parent: psutil.Process) -> float:
    return sum(one.memory_info().rss for one in [parent, *parent.children(recursive=True)]) / 1e6


async def _load(port: int, queries: Iterator[str], seconds: float) -> list[float]:
    """The time of each lookup. A client asks again as soon as it has its answer."""
    times, end = [], time.perf_counter() + seconds

    async def client() -> None:
        # Bare HTTP: a client library would take more of the cores than the server does.
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        with closing(writer):
            while (start := time.perf_counter()) < end:
                target = f"/api/lookup?q={quote(next(queries))}"
                writer.write(f"GET {target} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode())
                head = await reader.readuntil(b"\r\n\r\n")
                length = int(head.partition(b"content-length:")[2].partition(b"\r")[0])
                assert json.loads(await reader.readexactly(length))["found"]
                times.append(time.perf_counter() - start)

    await asyncio.gather(*(client() for _ in range(CLIENTS)))
    return times


def _post(port: int, queries: list[str]) -> bytes:
    with closing(HTTPConnection("127.0.0.1", port)) as connection:
        body, headers = json.dumps({"queries": queries}), {"Content-Type": "application/json"}
        connection.request("POST", "/api/lookup", body, headers)
        return connection.getresponse().read()


SECTIONS = [service]
