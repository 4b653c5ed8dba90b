import gzip
import io
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from index_support import (
    HUNG_IN,
    LONG,
    Drifted,
    Touchy,
    assert_whole,
    calm_contents,
    chains,
    classes,
    contents,
    ingest_into,
    is_gone,
    running,
    wait_until,
    write_chains,
)
from rdkit import Chem

from graphindex import canon, keys
from graphindex.errors import GraphIndexError, InputError, SchemeError
from graphindex.formats import Item
from graphindex.graph import Graph
from graphindex.pipeline import worker
from graphindex.pipeline.file_keys import FileKeyer
from graphindex.pipeline.pool import Workforce
from graphindex.repository import Repository
from graphindex.results import IngestReport

HANGS, KILLS = "C" * 11, "C" * 13


@pytest.mark.slow
def test_any_number_of_jobs_stores_the_same(repo, tmp_path, small_chunks):
    smiles = write_chains(tmp_path / "a.smi", 600, 1)
    seen = []
    report = repo.ingest(tmp_path / "a.smi", jobs=3, timeout=60, progress=seen.append)
    assert report == IngestReport(594, classes(smiles), 594 - classes(smiles), 6)
    assert contents(repo) == calm_contents(tmp_path / "a.smi")
    assert len(seen) > 5 and (seen[-1].done, seen[-1].fraction) == (600, 1)


@pytest.mark.slow
def test_a_repeated_ingest_adds_nothing_and_says_so(repo, tmp_path, monkeypatch):
    path, notices = tmp_path / "a.smi", []
    write_chains(path, 100, 1)
    repo.ingest(path)
    monkeypatch.chdir(tmp_path)
    for spelling in (path, "a.smi", ["./a.smi"]):
        assert repo.ingest(spelling, format="smiles", notice=notices.append) == IngestReport(
            skipped=100
        )
    assert "a.smi: already ingested; nothing added" in notices
    assert repo.ingest(path.rename("b.smi")).duplicates == 99
    write_chains(path, 101, 1)
    assert repo.ingest(path).records == 100


def test_the_first_rejects_are_told(tmp_path):
    path, notices = tmp_path / "a.smi", []
    write_chains(path, 700, 1)
    ingest_into(tmp_path / "index.db", path, notice=notices.append)
    assert [text.partition(": ")[0] for text in notices[-6:-1]] == [
        f"{path}:{line}" for line in (100, 200, 300, 400, 500)
    ]
    assert notices[-1] == "and 2 more rejected; `graphindex rejects` lists them"


def test_a_notice_that_many_files_share_is_counted(tmp_path):
    notices = []
    for number in range(8):
        (tmp_path / f"{number}.edges").write_text("a b\n")
    ingest_into(":memory:", tmp_path, notice=notices.append)
    places, texts = zip(*(text.split(": ", 1) for text in notices), strict=True)
    assert places == (*(f"{tmp_path}/{number}.edges" for number in range(5)), "and 3 more")
    assert len(set(texts)) == 1


def test_standard_input_is_known_by_its_content(repo, monkeypatch):
    for content, skipped in ((b"CCO a\n", 0), (b"CCO a\n", 1), (b"CCN a\n", 0)):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
        assert repo.ingest("-").skipped == skipped


@pytest.mark.slow
def test_a_truncated_archive_is_not_a_shorter_file(repo, tmp_path):
    write_chains(tmp_path / "a.smi", 100, 1)
    rows = "".join(f"C {'x' * 200}{n}\n" for n in range(30_000))
    (tmp_path / "b.smi.gz").write_bytes(gzip.compress(rows.encode(), 1)[:-100])
    seen = []
    with pytest.raises(InputError, match=r"b\.smi\.gz"):
        repo.ingest([tmp_path / "a.smi", tmp_path / "b.smi.gz"], progress=seen.append)
    assert seen[-1].done > 100
    assert contents(repo) == calm_contents(tmp_path / "a.smi")


@pytest.mark.slow
def test_a_truncated_archive_goes_whole_after_a_resume(repo, tmp_path, monkeypatch):
    monkeypatch.setattr("graphindex.index.committer._MOST_SECONDS", 0)
    rows = "".join(f"C {'x' * 200}{n}\n" for n in range(30_000))
    (tmp_path / "a.smi.gz").write_bytes(gzip.compress(rows.encode(), 1)[:-100])
    with pytest.raises(ZeroDivisionError):
        repo.ingest(tmp_path / "a.smi.gz", jobs=1, progress=lambda _: 1 / 0)
    assert repo.stats().records > 0
    with pytest.raises(InputError):
        repo.ingest(tmp_path / "a.smi.gz")
    assert contents(repo) == (0, [])


def test_what_an_iterable_gave_before_it_raised_is_kept(repo):
    def faulty():
        yield from ("C", "N")
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        repo.ingest(faulty())
    assert repo.stats().records == 2


@pytest.mark.slow
def test_a_slow_or_deadly_record_is_one_reject_and_can_be_retried(location, tmp_path, monkeypatch):
    rows = chains(300, 1)
    rows[7], rows[290], rows[291] = HANGS, KILLS, "C("
    path = tmp_path / "a.csv"
    path.write_text("name,smiles,lot\n" + "".join(f"n{n},{s},{n}\n" for n, s in enumerate(rows)))
    item = Item("object", Graph.from_smiles(KILLS), {"kept": True})
    with monkeypatch.context() as patch:
        patch.setitem(canon.SCHEMES, "dvicl-1", Touchy())
        with Repository(location) as repo:
            assert repo.ingest(path, timeout=LONG).records == 297
            assert repo.ingest([item], timeout=60).rejected == 1
            assert [(r.line, r.reason) for r in repo.rejects() if r.retryable] == [
                (9, f"timed out after {LONG} s"),
                (292, "killed its worker (Killed)"),
                (None, "killed its worker (Killed)"),
            ]
    with Repository(":memory:") as calm:
        calm.ingest(path)
        calm.ingest([item])
        expected = contents(calm)
    path.unlink()
    with Repository(location) as repo:
        assert repo.retry() == IngestReport(3, 2, 1)
        assert repo.retry() == IngestReport()
    assert_whole(location, expected)


@pytest.mark.slow
def test_a_timeout_runs_out_by_the_clock(tmp_path, monkeypatch):
    monkeypatch.setitem(canon.SCHEMES, "dvicl-1", Touchy())
    with Repository(":memory:") as repo:
        start = time.monotonic()
        repo.ingest([HANGS], timeout=0.3)
        assert time.monotonic() - start >= 0.3
        assert [reject.reason for reject in repo.rejects()] == ["timed out after 0.3 s"]


@pytest.mark.slow
def test_a_single_job_survives_a_deadly_record(tmp_path, monkeypatch):
    monkeypatch.setitem(canon.SCHEMES, "dvicl-1", Touchy())
    (tmp_path / "a.smi").write_text(f"C\n{KILLS}\nN\n")
    assert ingest_into(":memory:", tmp_path / "a.smi", jobs=1) == IngestReport(2, 2, 0, 1)


@pytest.mark.slow
def test_a_raised_limit_lets_a_reject_in(repo, tmp_path):
    (tmp_path / "a.smi").write_text("C\nCCCC\n")
    assert repo.ingest(tmp_path / "a.smi", limits={"vertices": 2}).rejected == 1
    assert repo.ingest(tmp_path / "a.smi").skipped == 2
    assert repo.retry(everything=True).records == 1 and "CCCC" in repo


@pytest.mark.slow
def test_a_worker_killed_from_outside_costs_no_record(tmp_path, small_chunks):
    write_chains(tmp_path / "a.smi", 600, 1)
    before = set(psutil.Process().children())
    rounds = []

    def kill_the_workers(progress):
        # Twice: a record is blamed for the third death that it is present at.
        if len(rounds) < 2 and (workers := set(psutil.Process().children()) - before):
            rounds.append(workers)
            for child in workers:
                child.kill()
            wait_until(lambda: all(map(is_gone, workers)))

    with Repository(":memory:") as repo:
        repo.ingest(tmp_path / "a.smi", jobs=2, progress=kill_the_workers)
        assert len(rounds) == 2
        assert contents(repo) == calm_contents(tmp_path / "a.smi")


@pytest.mark.slow
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
@pytest.mark.parametrize("forks", [True, False])
def test_workers_stuck_in_c_end_with_their_parent(tmp_path, monkeypatch, stop, forks):
    if stop == signal.SIGKILL and sys.platform != "linux":
        pytest.skip("only Linux tells a busy process that its parent has died")
    monkeypatch.setitem(canon.SCHEMES, "dvicl-1", Touchy())
    if not forks:
        monkeypatch.setattr(worker, "can_fork", lambda: False)
    (tmp_path / "a.smi").write_text(f"{HANGS}\n")
    monkeypatch.setenv(HUNG_IN, str(tmp_path))

    def ingest():
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
        ingest_into(tmp_path / "index.db", tmp_path / "a.smi", jobs=1)

    with running(ingest) as process:
        [sign] = wait_until(lambda: list(tmp_path.glob("*.hung")))
        child = psutil.Process(int(sign.stem))
        os.kill(process.pid, stop)
        wait_until(lambda: not process.is_alive() and is_gone(child))


def test_a_script_needs_no_main_guard(tmp_path):
    """With a thread running, as in a notebook, workers are fresh interpreters."""
    write_chains(tmp_path / "a.smi", 100, 1)
    (tmp_path / "script.py").write_text("""
import threading, time
from graphindex.repository import Repository
print(Repository("forked.db").ingest("a.smi", jobs=2).records)
threading.Thread(target=time.sleep, args=[600], daemon=True).start()
print(Repository("spawned.db").ingest("a.smi", jobs=2).records)
""")
    command = [sys.executable, "script.py"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("99\n99\n", "")


def test_workers_that_cannot_start_are_an_error(tmp_path, monkeypatch):
    (tmp_path / "a.smi").write_text("C\n")
    monkeypatch.setattr(worker, "_PROGRAM", "raise SystemExit(3)")
    with ThreadPoolExecutor() as threads, pytest.raises(GraphIndexError, match="do not start"):
        threads.submit(ingest_into, ":memory:", tmp_path / "a.smi").result()


def test_a_workers_refusal_stops_the_ingest(tmp_path, monkeypatch):
    (tmp_path / "a.smi").write_text("C\n")
    monkeypatch.setitem(canon.SCHEMES, "dvicl-1", Drifted())
    with Repository(":memory:") as repo:
        with pytest.raises(SchemeError, match="the probes differ"):
            repo.ingest(tmp_path / "a.smi")
        assert contents(repo) == (0, [])


@pytest.mark.parametrize(
    "options", [{"jobs": 0}, {"timeout": 0}, {"timeout": "1"}, {"colour": 1}, {"simple": True}]
)
def test_bad_options(options):
    with pytest.raises(InputError):
        ingest_into(":memory:", ["C"], **options)


@pytest.mark.skipif(sys.platform != "linux", reason="needs CPU affinity")
def test_all_cores_means_those_we_may_use():
    allowed = os.sched_getaffinity(0)
    try:
        os.sched_setaffinity(0, {min(allowed)})
        assert Workforce().size == 1
    finally:
        os.sched_setaffinity(0, allowed)


@pytest.mark.slow
def test_the_stream_of_keys_is_in_order_for_any_jobs(tmp_path, small_chunks):
    paths = [tmp_path / "a.smi", tmp_path / "b.g6"]
    write_chains(paths[0], 500, 1)
    paths[1].write_text("Bw\nCF\n")
    with Repository(":memory:") as repo:
        repo.ingest(paths)
        expected = [(record.name, record.key) for record in repo.records()]
    for jobs, timeout in ((1, None), (3, None), (1, 60)):
        chunks = list(
            FileKeyer(canon.scheme_named(), workforce=Workforce(jobs, timeout)).chunks(paths)
        )
        pairs = [pair for one in chunks for pair in zip(one.names, one.keys, strict=True)]
        assert [(name, key.hex()) for name, key in pairs if key] == expected
        bad_lines = [one.chunk.lines[index] for one in chunks for index in one.errors]
        assert bad_lines == [100, 200, 300, 400, 500]
    assert expected[-1][0] == "b:2"


@pytest.mark.parametrize("library", ["pandas", "polars"])
def test_keys_of_a_column(library):
    frames = pytest.importorskip(library)
    column = frames.Series(["C[C@H](N)O", None, "C(", "", "O[C@H](C)N", "CC(N)O"])
    exact = keys(column)
    assert exact[1:4] == [None] * 3 and exact[0] == exact[4] != exact[5]
    assert set(keys(column, "stereo")) == {None, *keys([Graph.from_smiles("NC(C)O")])}
    with pytest.raises(InputError, match="a column"):
        keys(frames.DataFrame({"smiles": column}))


def test_a_column_is_read_as_the_cells_of_a_table():
    ethanols = [" CCO ", "InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3", Chem.MolFromSmiles("OCC")]
    assert keys(ethanols) == keys(["CCO"]) * 3 != [None] * 3
    assert keys(["NO STRUCTURE", "CC O"]) == [None, None]
