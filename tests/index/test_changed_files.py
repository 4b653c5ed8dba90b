"""A file that changes while it is being ingested, or between two ingests."""

import gzip
import io
import os
import signal
import tarfile

import pytest
from format_samples import zipped
from index_support import calm_contents, chains, contents, running, sql

from graphindex.errors import InputError, StoreError
from graphindex.formats import compression, text
from graphindex.formats.input import sources
from graphindex.index.chunks import Cutter
from graphindex.repository import Repository

ROWS = 600


def version(seed):
    """Versions have the same size, and are cut at the same places."""
    return "".join(f"{one} {n:01000}\n" for n, one in enumerate(chains(ROWS, seed))).encode()


def tarred(content):
    with tarfile.open(fileobj=(buffer := io.BytesIO()), mode="w") as archive:
        (entry := tarfile.TarInfo("stock.smi")).size = len(content)
        archive.addfile(entry, io.BytesIO(content))
    return buffer.getvalue()


@pytest.fixture(autouse=True)
def small_reads(monkeypatch, small_chunks):
    monkeypatch.setattr(sources, "CHUNK_BYTES", 60_000)
    monkeypatch.setattr(text, "BLOCK_BYTES", compression.BLOCK_BYTES // 256)


@pytest.fixture
def path(tmp_path):
    (path := tmp_path / "stock.smi").write_bytes(version(1))
    return path


def overwrite(path, content):
    """Changes a file in place, and leaves its time of modification."""
    before = path.stat()
    with path.open("r+b") as file:
        file.write(content)
        file.truncate()
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def once(action):
    """A progress callback that acts when the first chunk is stored."""
    pending = [action]
    return lambda _: pending and pending.pop()()


@pytest.mark.parametrize("jobs", [1, pytest.param(2, marks=pytest.mark.slow)])
@pytest.mark.parametrize(
    "content",
    [version(2), version(1)[:400_000], version(1) + b"C\n", b"P" + version(1)[1:]],
    ids=["rewritten", "truncated", "extended", "changed where it was read"],
)
def test_a_changed_file_is_an_error_and_stores_nothing(repo, path, content, jobs):
    with pytest.raises(InputError, match=r"stock\.smi: the file changed"):
        repo.ingest(path, jobs=jobs, progress=once(lambda: overwrite(path, content)))
    assert contents(repo) == (0, []) and not repo.stats().sources
    repo.ingest(path, jobs=1)
    assert contents(repo) == calm_contents(path)


def test_the_bytes_decide_where_the_times_of_a_file_show_nothing(path, monkeypatch):
    status = path.stat()
    monkeypatch.setattr(os, "fstat", lambda _: status)
    with Repository(":memory:") as repo, pytest.raises(InputError, match="the file changed"):
        repo.ingest(path, jobs=1, progress=once(lambda: overwrite(path, version(2))))


@pytest.mark.parametrize(
    ("name", "packed"),
    [
        ("stock.tar", tarred),
        ("stock.zip", lambda content: zipped({"stock.smi": content})),
        ("stock.smi.gz", lambda content: gzip.compress(content, 0)),
    ],
)
def test_a_changed_archive_in_a_folder_stores_nothing(tmp_path, name, packed):
    def incompressible(seed):
        return b"".join(
            b"%s %s\n" % (one.encode(), os.urandom(500).hex().encode())
            for one in chains(ROWS, seed)
        )

    (tmp_path / "first.smi").write_text("P phosphane\n")
    (path := tmp_path / name).write_bytes(packed(incompressible(1)))
    change = once(lambda: overwrite(path, packed(incompressible(2))))
    with Repository(":memory:") as repo:
        with pytest.raises(InputError, match="the file changed"):
            repo.ingest(tmp_path, jobs=1, progress=lambda at: name in at.subject and change(at))
        assert [record.name for record in repo.records()] == ["phosphane"]


@pytest.mark.parametrize("change", [os.utime, lambda path: path.chmod(0o600)])
def test_new_times_alone_are_no_change(path, change):
    with Repository(":memory:") as repo:
        assert repo.ingest(path, jobs=1, progress=once(lambda: change(path))).records == ROWS


@pytest.mark.slow
def test_a_kill_before_the_clean_up_leaves_only_rows_of_the_original(location, path):
    def killed():
        Cutter.remove_unreadable = lambda _: os.kill(os.getpid(), signal.SIGKILL)
        change = once(lambda: overwrite(path, version(2)))
        Repository(location).ingest(path, jobs=1, progress=change)

    with running(killed) as process:
        process.join()
        assert process.exitcode == -signal.SIGKILL
    overwrite(path, version(1))
    with Repository(location) as repo:
        assert 0 < repo.ingest(path, jobs=1).skipped < ROWS
        assert contents(repo) == calm_contents(path)


@pytest.mark.slow
def test_a_changed_file_stores_nothing_on_a_cluster(repo, path):
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": None}
    with (
        distributed.Client(host="127.0.0.1", **settings) as client,
        pytest.raises(InputError, match="the file changed"),
    ):
        repo.ingest(path, scheduler=client, progress=once(lambda: overwrite(path, version(2))))
    assert contents(repo) == (0, [])


@pytest.mark.slow
@pytest.mark.parametrize(
    "read",
    [version(1)[:100_800] + version(2)[100_800:], version(1)[:400_000], version(1) + version(2)],
    ids=["mixed", "truncated", "extended"],
)
def test_replace_corrects_what_was_stored_under_the_digest_of_other_bytes(
    repo, location, path, read
):
    with Repository(original := path.with_name("original.db")) as other:
        other.ingest(path, jobs=1)
    [(digest,)] = sql(original, "SELECT content FROM sources")
    path.write_bytes(read)
    repo.ingest(path, jobs=1)
    sql(location, "UPDATE sources SET content = :digest", digest=digest)
    path.write_bytes(version(1))
    if len(read) < len(version(1)):
        with pytest.raises(StoreError, match="--replace"):
            repo.ingest(path, jobs=1)
    assert repo.ingest(path, replace=True, jobs=1).records == ROWS
    assert contents(repo) == calm_contents(path)
    assert repo.ingest(path, replace=True, jobs=1).skipped == ROWS


def test_replace_keeps_an_unchanged_file_as_it_is(repo, path):
    repo.ingest(path, jobs=1)
    repo.remove("@1:7")
    before = list(repo.records())
    assert repo.ingest(path, replace=True, jobs=1).skipped == ROWS
    assert list(repo.records()) == before


@pytest.mark.slow
def test_a_second_version_gets_a_notice_that_names_replace(repo, tmp_path):
    def notices(**options):
        repo.ingest(path, notice=(told := []).append, **options)
        return [one for one in told if "--replace" in one]

    (path := tmp_path / "stock.csv").write_text("smiles,name,lot\nCCO,ethanol,A7\n")
    assert notices() == notices() == []
    assert len(notices(name_column="lot")) == 1 and repo.stats().records == 2
    assert notices(name_column="lot", replace=True) == [] and repo.stats().records == 1
    path.write_text("smiles,name,lot\nCCN,ethylamine,A8\n")
    assert len(notices(name_column="lot")) == 1
