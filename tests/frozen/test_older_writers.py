"""Records that an earlier release misreads into an index of this release."""

from pathlib import Path

import pytest
from index_support import sql
from test_frozen_indexes import thawed

from graphindex.index import outdated
from graphindex.repository import Repository
from graphindex.store.schema import READERS

MISREAD = Path(__file__).parent / "1.0.0" / "misread"


def is_current(repo):
    return outdated.is_current(repo._index.database)


@pytest.mark.slow
@pytest.mark.parametrize("readers", ["2", READERS])
def test_they_are_found_whatever_the_setting_says(engine, tmp_path, readers):
    location = thawed(MISREAD, engine, tmp_path)
    with Repository(location) as repo, Repository(":memory:") as merged:
        wrong = repo.verify(jobs=1).outdated
        # 1.0.0 leaves this setting as it finds it.
        sql(location, "INSERT INTO settings VALUES ('readers', :readers)", readers=readers)
        repo.add("CCO")
        assert repo.verify(jobs=1).outdated == wrong and not is_current(repo)
        merged.merge(repo)
        assert not is_current(merged)
        assert Repository.migrate(location, jobs=1).rekeyed == len(wrong) > 5
        assert is_current(repo)


def test_only_the_writes_of_another_release_raise_doubt(repo, location, tmp_path):
    (path := tmp_path / "stock.smi").write_text("CCO\nC(\nCCCCCCCC\nN\n")
    repo.ingest(path, jobs=1, limits={"vertices": 5})
    repo.add("P")
    repo.ingest(["S"], source="gone")
    assert repo.retry(everything=True, jobs=1).records == 1
    repo.remove("@1:1"), repo.remove(source="gone")
    with Repository(":memory:") as merged:
        merged.merge(repo)
        assert is_current(repo) and is_current(merged)
    # What an earlier release leaves when it resumes a file that this one began.
    sql(location, "INSERT INTO chunks VALUES (1, 4, 1)")
    assert not is_current(repo)
