"""A standby takes over without the latest commits, and gives their ids out again."""

import pytest
from index_support import calm_contents, contents, write_chains
from postgres_servers import administer
from private_postgres import PrivatePostgres

from graphindex.errors import StoreError
from graphindex.repository import Repository

pytestmark = pytest.mark.slow


class Pair:
    """A primary, and an address that leads to whichever server can write."""

    def __init__(self, primary):
        self.primary, self.standby = primary, None
        self.link = primary.folder.with_name(f"{primary.folder.name}-link")
        self.link.symlink_to(primary.folder)
        self.address = f"postgresql://postgres@/postgres?host={self.link}"

    def lag(self):
        """The standby gets all that is committed now, and nothing later."""
        self.standby = PrivatePostgres(copy_of=self.primary)
        administer("ALTER SYSTEM SET primary_conninfo = ''", self.standby.address())
        self.standby.stop()
        self.standby.start()

    def fail_over(self):
        self.primary.stop("immediate")
        self.standby.promote()
        self.link.unlink()
        self.link.symlink_to(self.standby.folder)


@pytest.fixture
def pair(small_chunks):
    yield (pair := Pair(PrivatePostgres()))
    pair.link.unlink()
    for server in filter(None, (pair.primary, pair.standby)):
        server.discard()


def at_chunks(actions):
    """A progress callback that acts after the chunks with these numbers."""
    numbers = iter(range(1, 10**6))
    return lambda _: actions.get(next(numbers), lambda: None)()


@pytest.mark.parametrize("replace", [False, True])
def test_lost_chunks_are_named_and_the_next_run_stores_them(pair, tmp_path, replace):
    (path := tmp_path / "stock.smi").write_text("P earlier\n")
    with Repository(pair.address) as repo:
        repo.ingest(path, jobs=1)
        write_chains(path, 300, 1)
        events = at_chunks({1: pair.lag, 3: pair.fail_over})
        with pytest.raises(StoreError, match=r"lacks \d+ rows of .*stock\.smi") as error:
            repo.ingest(path, jobs=1, replace=replace, progress=events)
        assert "P" in repo
        again = repo.ingest(path, jobs=1, replace=True)
        assert f"lacks {again.records + again.rejected} rows" in str(error.value)
        assert contents(repo) == calm_contents(path)


def test_register_stops_when_its_ids_are_lost(pair, tmp_path):
    write_chains(path := tmp_path / "stock.smi", 300, 1)
    with Repository(pair.address) as repo:
        with pytest.raises(StoreError, match=r"has lost GI-\d+"):
            repo.register_many(path, jobs=1, progress=at_chunks({1: pair.lag, 3: pair.fail_over}))
        assert repo.register_many(path, jobs=1)[0].id == "GI-000001" and repo.verify(jobs=1).ok


def test_no_chunk_goes_to_a_source_that_got_the_id_of_a_lost_one(pair, tmp_path):
    write_chains(ours := tmp_path / "ours.smi", 300, 1)
    (theirs := tmp_path / "theirs.smi").write_text("P theirs\n")
    with Repository(pair.address) as repo, Repository(":memory:") as other:

        def another_writer_comes_first():
            pair.fail_over()
            repo.ingest(theirs, jobs=1)
            assert repo.find("theirs").id == "@1:1"

        repo.merge(other)  # makes the tables
        other.ingest(ours, jobs=1)
        pair.lag()
        with pytest.raises(StoreError, match=r"rows of .*ours\.smi"):
            repo.merge(other, progress=at_chunks({2: another_writer_comes_first}))
        assert contents(repo) == calm_contents(theirs)
        repo.merge(other)
        assert contents(repo) == calm_contents(theirs, ours)
