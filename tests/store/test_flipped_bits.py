"""A damaged index is called damaged, and nothing else is."""

import random
from contextlib import suppress

import pytest
from index_support import sql

import graphindex as gi
from graphindex.errors import GraphIndexError, StoreError
from graphindex.repository import Repository
from graphindex.store import queries

SMILES = ["CCO", "OCC", "C[C@H](N)O", "C[C@@H](N)O", "C(", "c1ccccc1", "C" * 300]
QUESTIONS = [
    lambda repo: repo.export("out.jsonl", source="stock.csv"),
    lambda repo: list(repo.items()),
    lambda repo: list(repo.conflicts("v")),
    lambda repo: list(repo.conflicts(names=True)),
    lambda repo: list(repo.duplicates("stereo")),
    lambda repo: list(repo.rejects()),
    lambda repo: (repo.stats(), repo.overlap()),
    lambda repo: repo.lookup_many(["CCO", "c1ccccc1"]),
    lambda repo: [(repo.symmetry(one).order, repo.text(one)) for one in list(repo.records())],
]


@pytest.fixture
def index(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = "".join(f"{smiles},n{n},{n}\n" for n, smiles in enumerate(SMILES))
    (tmp_path / "stock.csv").write_text(f"smiles,name,v\n{rows}")
    with Repository(tmp_path / "index.db") as repo:
        repo.ingest("stock.csv", jobs=1, ignore="stereo")
        repo.add(gi.Graph.from_edges([(0, 1), (1, 2)]), "path", {"v": 1})
    return tmp_path / "index.db"


@pytest.mark.slow
def test_no_flipped_bit_gives_a_foreign_exception(index):
    sound, chance, called_damaged = index.read_bytes(), random.Random(1), 0
    used = [at for at in range(4096, len(sound)) if sound[at] or sound[at - 1]]
    for _ in range(100):
        flipped = bytearray(sound)
        for at in chance.sample(used, 3):
            flipped[at] ^= 1 << chance.randrange(8)
        index.write_bytes(flipped)
        with suppress(GraphIndexError), Repository(index) as repo:
            for question in QUESTIONS:
                try:
                    question(repo)
                except GraphIndexError as error:
                    called_damaged += "the index is damaged" in str(error)
    assert called_damaged > 20


@pytest.mark.slow
@pytest.mark.parametrize(
    "damage",
    [
        "UPDATE records SET properties = '{'",
        "UPDATE records SET properties = '7'",
        "UPDATE records SET name = CAST(name AS BLOB)",
        "UPDATE sources SET layout = replace(layout, 'delimiter', 'delimites')",
        "DELETE FROM sources WHERE id = 1",
        "UPDATE records SET text = x'0078'",
        "DELETE FROM settings",
        "ALTER TABLE records RENAME COLUMN line TO lime",
    ],
)
def test_a_listing_says_that_the_index_is_damaged(index, damage):
    sql(index, damage)
    with pytest.raises(StoreError, match="the index is damaged"), Repository(index) as repo:
        list(repo.items())


def test_a_fault_in_the_code_is_not_blamed_on_a_sound_index(index, monkeypatch):
    monkeypatch.setattr(queries, "count", None)
    with Repository(index) as repo, pytest.raises(TypeError):
        repo.stats()


def test_a_callers_exception_is_not_blamed_on_a_damaged_index(index):
    def progress(_):
        raise ValueError("the caller's")

    sql(index, "DELETE FROM entries WHERE id = 1")
    with Repository(":memory:") as repo, pytest.raises(ValueError, match="the caller's"):
        repo.merge(index, progress=progress)
