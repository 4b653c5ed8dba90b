"""``verify`` checks a page of rows at once, and must still name exactly the damaged ones."""

import sqlite3
from contextlib import closing
from itertools import pairwise, permutations

import numpy as np
import pytest

from graphindex import Graph, Repository, canon
from graphindex.index import checks

MOLECULES = [
    "CCO",
    "C[C@H](N)c1ccccc1",
    "C[C@@H](N)c1ccccc1",
    "C[C@H](C)O",  # a silent mark
    "C[C@H]1CC[C@@H](C)CC1",
    "C[C@H](N)[C@H](O)F |&1:1,3|",
    "F/C=C/F",
    "F/C=C\\F",
    "C1CCCCC1.C1CCCCC1",
    "[H]OC(C)(C)C",
]


@pytest.fixture
def index(tmp_path):
    (tmp_path / "a.smi").write_text("\n".join(MOLECULES))
    (tmp_path / "b.g6").write_text("?\nCF\nIheA@GUAo\nDQc\n")
    with Repository(tmp_path / "index.db") as repo:
        assert repo.ingest([tmp_path / "a.smi", tmp_path / "b.g6"], jobs=1).rejected == 0
        assert repo.verify(jobs=1).ok
        with closing(sqlite3.connect(tmp_path / "index.db", isolation_level=None)) as file:
            yield repo, file


@pytest.mark.slow
@pytest.mark.parametrize(
    ("table", "column", "cause"),
    [
        ("records", "text", "labeling"),
        ("records", "entry", "labeling"),
        ("entries", "tree", "tree"),
    ],
)
def test_a_neighbours_value_is_found_in_its_own_row(index, table, column, cause):
    repo, file = index
    rows = file.execute(f"SELECT id, {column} FROM {table} ORDER BY id").fetchall()
    update = f"UPDATE {table} SET {column} = ? WHERE id = ?"
    places = []
    for (id, own), (_, other) in pairwise(rows[:10]):
        if own != other:
            file.execute(update, (other, id))
            (problem,) = (p for p in repo.verify(jobs=1).problems if p.cause != "it has no record")
            assert cause in problem.cause
            places.append(problem.place)
            file.execute(update, (own, id))
    assert len(set(places)) == len(places) > 5


def test_a_false_symmetry_is_found_among_true_ones():
    forms = [canon.scheme_named().form(Graph.from_smiles(s)) for s in ("CC(C)O", "C1CCCCC1", "OCO")]
    other = canon.scheme_named().form(Graph.from_smiles("NCO"))
    trees = [form.tree() for form in forms]

    def holds(forms):
        pack = canon.pack_certificates([form.certificate for form in forms])
        return all(checks._generates_automorphisms(*p) for p in checks._with_trees(pack, trees))

    assert holds(forms)
    assert not holds([*forms[:2], other])


@pytest.mark.parametrize(
    ("smiles", "order"),
    [("CC(C)O", 2), ("F/C=C/F", 2), ("F/C=C/Cl", 1), ("C1CCC1", 8)],
)
def test_automorphisms_are_the_isomorphisms_onto_itself(smiles, order):
    graph = Graph.from_smiles(smiles)
    maps = np.array(list(permutations(range(4))), dtype=np.int32)
    found = [canon.is_automorphism(graph, images) for images in maps]
    assert found == [canon.is_isomorphism(graph, graph, images) for images in maps]
    assert sum(found) == order
    assert not canon.is_automorphism(graph, np.zeros(4, dtype=np.int32))
