"""Whatever happens on the way, the index ends as one calm run would leave it."""

import itertools
import os
import random
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from threading import Thread

import pytest
from index_support import (
    FORK,
    LONG,
    assert_whole,
    calm_contents,
    chains,
    contents,
    ingest_into,
    new_location,
    running,
    sql,
    wait_until,
    write_chains,
)
from postgres_servers import postgres_server
from sqlalchemy import Engine, event

from graphindex.errors import StoreError
from graphindex.pipeline.pool import Workforce
from graphindex.repository import Repository
from graphindex.store.postgres_transaction import PostgresTransaction


@pytest.mark.slow
def test_many_writers_with_readers_and_removers(location, engine, tmp_path, small_chunks):
    count = {"sqlite": 8, "postgres": 32}[engine]
    paths = [tmp_path / f"{number}.smi" for number in range(count)]
    for seed, path in enumerate(paths):
        write_chains(path, 100, seed, length=5)
    expected = calm_contents(*paths)
    start, finished, totals = FORK.Barrier(count + 4), FORK.Event(), FORK.SimpleQueue()

    def write(first):
        start.wait()
        totals.put(ingest_into(location, (paths * 2)[first : first + 2], jobs=1).records)

    def read():
        start.wait()
        with Repository(location) as repo:
            seen = 0
            while not finished.wait(0.05):
                stats = repo.stats()
                ours = sum(one.records for one in stats.sources if one.name.endswith(".smi"))
                assert seen <= ours and stats.entries <= stats.records
                seen = ours
                assert all(
                    hit.records for hit in repo.lookup_many(chains(20, 1, 5), "stereo") if hit
                )

    def remove(name):
        start.wait()
        with Repository(location) as repo:
            for seed in itertools.count():
                repo.ingest(chains(150, seed, length=5), source=name)
                for record in list(repo.records(source=name))[:5]:
                    assert repo.remove(record) == 1
                assert repo.remove(source=name) == 145
                if finished.is_set():
                    return

    with ExitStack() as stack:
        writers = [stack.enter_context(running(write, first)) for first in range(count)]
        others = [stack.enter_context(running(read)) for _ in range(2)]
        others += [stack.enter_context(running(remove, name)) for name in ("brief", "fleeting")]
        for process in writers:
            process.join(120)
        finished.set()
        for process in others:
            process.join(120)
        assert [process.exitcode for process in writers + others] == [0] * (count + 4)
    assert sum(totals.get() for _ in writers) == count * 99
    assert_whole(location, expected)


def test_an_entry_that_a_writer_has_found_outlives_its_last_record(tmp_path, monkeypatch):
    location = new_location("postgres", tmp_path)
    with Repository(location) as repo:
        old = repo.add("CCO", "old")
        remover = Thread(target=repo.remove, args=[old])

        def entry_ids_then_remove(self, wanted, entry_ids=PostgresTransaction.entry_ids):
            found = entry_ids(self, wanted)
            remover.start()
            wait_until(lambda: sql(location, "SELECT 1 FROM pg_locks WHERE NOT granted"))
            return found

        monkeypatch.setattr(PostgresTransaction, "entry_ids", entry_ids_then_remove)
        new = repo.add("OCC", "new")
        remover.join()
        assert repo.lookup("CCO").records == [new]


@pytest.mark.slow
def test_removing_a_source_stops_its_ingest(repo, tmp_path, small_chunks):
    path = tmp_path / "a.smi"
    write_chains(path, 300, 1)
    with pytest.raises(StoreError, match="removed"):
        repo.ingest(path, progress=lambda _: repo.remove(source=str(path)))
    assert contents(repo) == (0, [])


@pytest.mark.slow
def test_killed_ingests_resume(location, tmp_path, small_chunks):
    path, chance = tmp_path / "a.smi", random.Random(1)
    write_chains(path, 2000, 1)
    expected = calm_contents(path)

    def tell(writer, progress):
        writer.send("under way")
        while progress.done > 400:  # however late the kill, some rows are left for the next run
            time.sleep(1)

    for _ in range(4):
        reader, writer = FORK.Pipe()
        progress = partial(tell, writer)
        with running(ingest_into, location, path, jobs=2, progress=progress) as process:
            assert reader.poll(60)
            time.sleep(chance.uniform(0, 0.02))
            os.kill(process.pid, signal.SIGKILL)
    notices = []
    report = ingest_into(location, path, notice=notices.append)
    assert report.skipped > 0 and report.skipped + report.records + report.rejected == 2000
    assert any("already ingested" in text for text in notices)
    assert_whole(location, expected)


class Injected(Exception):
    pass


@pytest.mark.slow
def test_a_failure_at_each_statement(engine, tmp_path, monkeypatch):
    path = tmp_path / "a.smi"
    path.write_text("CCO a\nC( b\nOCC c\nN d\n")
    monkeypatch.setattr("graphindex.formats.input.sources.CHUNK_BYTES", 10)
    monkeypatch.setattr("graphindex.index.committer._MOST_SECONDS", 0)
    # Only the driver writes, so two hundred forks can be spared.
    monkeypatch.setattr(
        Workforce, "run", lambda self, tasks, isolated=0, run=Workforce.run: run(self, tasks)
    )
    expected = calm_contents(path)
    countdown = [-1]

    def step(*_):
        countdown[0] -= 1
        if countdown[0] == 0:
            raise Injected

    copy = PostgresTransaction.insert
    monkeypatch.setattr(PostgresTransaction, "insert", lambda *given: (step(), copy(*given)))
    with ExitStack() as stack:
        for name in ("before_cursor_execute", "commit"):
            event.listen(Engine, name, step)
            stack.callback(event.remove, Engine, name, step)
        for statement in itertools.count(1):
            location = new_location(engine, tmp_path)
            countdown[0] = statement
            with suppress(Injected):
                ingest_into(location, path, jobs=1)
                assert countdown[0] > 0, "the failure was swallowed"
                break
            with Repository(location) as repo:
                repo.ingest(path, jobs=1)
                assert contents(repo) == expected and repo.verify(jobs=1).ok
    assert statement > 40


@pytest.mark.slow
def test_a_postgres_restart_in_the_middle(tmp_path, small_chunks, monkeypatch):
    monkeypatch.setattr("graphindex.store.postgres._RESTART_RETRY_SECONDS", LONG)
    location, path, server = (
        new_location("postgres", tmp_path),
        tmp_path / "a.smi",
        postgres_server(),
    )
    write_chains(path, 1000, 1)
    reader, writer = FORK.Pipe()

    def pause_once(progress):
        if progress.done > 200 and not writer.closed:
            writer.send("under way")
            writer.recv()
            writer.close()

    with running(ingest_into, location, path, progress=pause_once) as process:
        assert reader.poll(60)
        server.stop()
        reader.send("the server is down")
        time.sleep(0.3)
        server.start()
        process.join(120)
        assert process.exitcode == 0
    assert_whole(location, calm_contents(path))


def with_dask(script, *arguments):
    """Runs a script in a process of its own, as Dask leaves threads behind."""
    pytest.importorskip("distributed")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    command = [sys.executable, Path(__file__).with_name(script), *arguments]
    done = subprocess.run(command, env=environment, capture_output=True, text=True, timeout=300)
    assert done.returncode == 0, done.stderr
    return done


@pytest.mark.slow
def test_a_dask_cluster_that_loses_a_worker(location, engine, tmp_path):
    done = with_dask("on_a_cluster.py", location, new_location(engine, tmp_path), tmp_path)
    assert f"rows passed through the driver: {engine == 'sqlite'}" in done.stdout


@pytest.mark.slow
def test_a_dask_cluster_that_loses_its_scheduler(tmp_path):
    done = with_dask("without_a_scheduler.py", tmp_path)
    error = "the connection to the scheduler was lost; run the same command again, and it resumes"
    assert [line.partition(": ")[2] for line in done.stdout.splitlines()] == [error] * 2
    assert "Traceback" not in done.stderr
