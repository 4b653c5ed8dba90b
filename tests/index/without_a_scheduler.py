"""Ingests on a Dask cluster whose scheduler is killed on the way, and prints the error."""

import asyncio
import os
import sys
from pathlib import Path
from threading import Timer

import index_support as support
import pytest

from graphindex.errors import GraphIndexError
from graphindex.formats.input import sources
from graphindex.index import committer
from graphindex.pipeline import cluster


def serve(folder, addresses):
    from distributed import Scheduler, Worker

    async def run():
        local = {"host": "127.0.0.1", "dashboard": False, "dashboard_address": "127.0.0.1:0"}
        async with (
            Scheduler(**local) as scheduler,
            Worker(scheduler.address, nthreads=1, local_directory=folder, **local),
        ):
            addresses.put(scheduler.address)
            await scheduler.finished()

    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    asyncio.run(run())


def lose(process, address, path, delay, expected):
    def kill(_):
        Timer(delay, process.kill).start()
        process.join(None if delay == 0 else 0)

    location = path.with_name(f"{delay}.db")
    with pytest.raises(GraphIndexError) as caught:
        support.ingest_into(location, path, scheduler=address, progress=kill)
    print(caught.value)
    assert support.ingest_into(location, path).skipped > 0
    support.assert_whole(location, expected)


def main(folder):
    import distributed  # noqa: F401  (once, for all processes)

    cluster._CONNECT_SECONDS = 3
    sources.CHUNK_BYTES, committer._MOST_SECONDS = 700, 0
    path, addresses = folder / "a.smi", support.FORK.SimpleQueue()
    support.write_chains(path, 1000, 1)
    expected = support.calm_contents(path)
    with support.running(serve, folder, addresses) as first:
        address = addresses.get()
        with support.running(serve, folder, addresses) as second:
            lose(second, addresses.get(), path, 0, expected)  # between two calls to the scheduler
        lose(first, address, path, 0.005, expected)  # during one


if __name__ == "__main__":
    main(Path(sys.argv[1]))
