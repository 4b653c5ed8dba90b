"""``ingest --replace``."""

import pytest
from format_samples import saved, zipped
from index_support import calm_contents, contents, write_chains

from graphindex.errors import InputError
from graphindex.repository import Repository


def turnover(done):
    return done.came, done.went, done.stayed


@pytest.mark.slow
def test_a_new_version_replaces_all_earlier_ones_and_no_other_file(repo, tmp_path):
    path, other = tmp_path / "stock.smi", tmp_path / "other.smi"
    write_chains(other, 150, 0)
    repo.ingest(other)
    versions = []
    for seed in range(3):
        versions.append({min(one, one[::-1]) for one in write_chains(path, 300, seed)})
        done = repo.ingest(path, replace=seed == 2)
    old, new = versions[0] | versions[1], versions[2]
    assert turnover(done) == (len(new - old), len(old - new), len(new & old))
    assert contents(repo) == calm_contents(other, path) and repo.verify().ok
    assert repo.ingest(path, replace=True).skipped == 300
    assert contents(repo) == calm_contents(other, path)


@pytest.mark.slow
def test_readers_always_see_a_version(repo, location, tmp_path, small_chunks):
    path, seen = tmp_path / "stock.smi", []
    old = write_chains(path, 300, 1)
    repo.ingest(path)
    write_chains(path, 300, 2)
    with Repository(location) as reader:
        repo.ingest(path, replace=True, progress=lambda _: seen.append(reader.lookup_many(old)))
    assert len(seen) > 3 and all(map(all, seen))


@pytest.mark.slow
@pytest.mark.parametrize("text", ["", "C(\n"])
def test_an_unreadable_version_replaces_nothing(repo, tmp_path, text):
    path = tmp_path / "stock.smi"
    path.write_text("CCO\n")
    repo.ingest(path)
    path.write_text(text)
    with pytest.raises(InputError, match="the earlier version stays"):
        repo.ingest(path, replace=True)
    assert "CCO" in repo


@pytest.mark.slow
def test_a_namesake_in_another_folder_stays(repo, tmp_path, monkeypatch):
    notices = []
    for folder, smiles in ("a", "C"), ("b", "N"):
        (tmp_path / folder).mkdir()
        monkeypatch.chdir(tmp_path / folder)
        (tmp_path / folder / "stock.smi").write_text(smiles)
        repo.ingest("stock.smi", replace=True, notice=notices.append)
    assert "C" in repo and "N" in repo and "no earlier version" in notices[-1]


@pytest.mark.slow
def test_members_that_an_archive_has_lost_go_too(repo, tmp_path):
    for members in {"a.smi": "C", "b.smi": "N", "c.smi": "S"}, {"a.smi": "O", "c.smi": "S"}:
        saved(tmp_path, "stock.zip", zipped(members))
        done = repo.ingest(tmp_path / "stock.zip", replace=True)
    assert turnover(done) == (1, 2, 1)
    assert sorted(map(repo.text, repo.records())) == ["O", "S"]


def test_structures_are_counted_under_the_words(repo):
    repo.ingest(["C[C@H](N)O", "C"], source="stock")
    done = repo.ingest(["C[C@@H](N)O", "N"], source="stock", replace=True, ignore="stereo")
    assert turnover(done) == (1, 1, 1)


@pytest.mark.parametrize("data", ["-", ["CCO"]])
def test_only_what_has_a_name_can_be_replaced(data):
    with Repository(":memory:") as repo, pytest.raises(InputError, match="replace"):
        repo.ingest(data, replace=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "members",
    [{"a.smi": "O", "b.csv": "<html>404 Not Found</html>"}, {"c.smi": "C(", "d.smi": "N("}],
)
def test_an_unreadable_member_replaces_nothing(repo, tmp_path, members):
    saved(tmp_path, "stock.zip", zipped({"a.smi": "C", "b.csv": "smiles\nCCN\n"}))
    repo.ingest(tmp_path / "stock.zip")
    saved(tmp_path, "stock.zip", zipped(members))
    with pytest.raises(InputError, match="the earlier version stays"):
        repo.ingest(tmp_path / "stock.zip", replace=True)
    assert "C" in repo and "CCN" in repo


@pytest.mark.slow
def test_a_folder_is_replaced_file_by_file(repo, tmp_path, monkeypatch):
    (folder := tmp_path / "stock").mkdir()
    (folder / "gone.smi").write_text("P")
    saved(folder, "z.zip", zipped({"a.smi": "C", "b.smi": "N", "c.smi": "S"}))
    repo.ingest(folder)
    (folder / "gone.smi").unlink()
    saved(folder, "z.zip", zipped({"a.smi": "O", "c.smi": "S"}))
    monkeypatch.chdir(folder)
    notices = []
    assert turnover(repo.ingest(".", replace=True, notice=notices.append)) == (1, 2, 1)
    assert sorted(map(repo.text, repo.records())) == ["O", "P", "S"]
    assert "gone.smi is gone" in notices[-1]
