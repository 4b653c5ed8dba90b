"""Freezes an index whose sources have several chunks: ``python tests/frozen/freeze_chunked.py``.

How a file is cut into chunks decides whether an index knows it again, and a small file shows
nothing of that. The script also pickles a Graph and each kind of result. It uses only public names.
"""

import json
import lzma
import os
import pickle
import sqlite3
import tempfile
from contextlib import closing
from dataclasses import asdict
from hashlib import sha256
from itertools import product
from pathlib import Path

from freeze import new_postgres_database, postgres_dump
from rdkit import Chem

import graphindex as gi

WORDS = ["stereo", "isotopes", "tautomers", "salts", "vertex-labels", "edge-labels", "direction"]
FIELDS = ["id", "key", "name", "source", "position", "line", "properties"]  # in every release
HEADS = ["C", "N", "O", "[2H]O", "[13CH3]", "Cl.N", "[Na+].[O-]", "F/C=C/"]
CORES = ["C", "[C@H](F)", "[C@@H](F)", "C(=O)", "C(=S)", "c1ccc(cc1)"]
MOLECULES = ["".join(parts) for parts in product(HEADS, CORES, ["C", "N", "O", "NC"])]


def smiles(row):
    return "C1C" if row % 1000 == 999 else MOLECULES[row % len(MOLECULES)]


def arcs(row):
    nodes = [{"id": vertex, "label": row >> vertex & 1} for vertex in range(3)]
    links = [{"source": 0, "target": 1 + row % 2, "label": row % 3}, {"source": 2, "target": 1}]
    return json.dumps({"directed": True, "nodes": nodes, "links": links})


def files():
    """Each is cut at least once: by its number of records, or for wide.csv by its bytes."""
    molfiles = [Chem.MolToMolBlock(Chem.MolFromSmiles(text)) for text in MOLECULES[:40]]
    return {
        "long.smi": "".join(f"{smiles(row)} m\n" for row in range(8300)),
        "long.csv": "smiles,name\n" + "".join(f"{smiles(row + 7)},c\n" for row in range(4200)),
        "wide.csv": "smiles,note\n" + "".join(f"{text},{'x' * 12_000}\n" for text in MOLECULES),
        "long.sdf": "".join(f"s{molfiles[row % 40]}$$$$\n" for row in range(520)),
        "steps.smi": "".join(f"{MOLECULES[row % 150]}>>CO r\n" for row in range(4200)),
        "long.g6": "".join(f"C{chr(63 + row % 64)} g\n" for row in range(16_400)),
        "long.jsonl": "".join(f"{arcs(row)}\n" for row in range(300)),
    }


def digest(values):
    return sha256(json.dumps(values).encode()).hexdigest()


def summary(repo):
    """What an index answers, in short."""
    return {
        "stats": asdict(repo.stats()),
        "records": digest(
            [{name: getattr(one, name) for name in FIELDS} for one in repo.records()]
        ),
        "rejects": digest([(one.id, one.line, one.text) for one in repo.rejects()]),
        "duplicates": {
            words: digest([(group.key, group.size) for group in repo.duplicates(words)])
            for words in ["", *WORDS]
        },
    }


def labelled():
    return gi.Graph.from_edges([("a", 1), (1, 2)], None, True, {"a": {"x": 1}}, [0.5, None])


def fill(location, names):
    with gi.Repository(location) as repo:
        repo.ingest(names)
        repo.ingest([gi.Item("o", gi.Graph.from_smiles(text), {}) for text in MOLECULES * 22])
        repo.add(labelled(), "labelled", {"lot": 7})
        repo.add("OC(=O)[C@@H](N)C", "alanine")
        return summary(repo)


def objects():
    """One of each thing that users may have pickled."""
    alanine = gi.Graph.from_smiles("C[C@H](N)C(=O)O")
    with gi.Repository(":memory:") as repo:
        report = repo.ingest(["OC(=O)[C@@H](N)C", "C[C@H](N)C(=O)O", "C1C"])
        found = {
            "molecule": alanine,
            "labelled": labelled(),
            "labels": [alanine.vertex_labels, labelled().vertex_labels],
            "item": next(repo.items()),
            "hit": repo.lookup(alanine),
            "loose hit": repo.lookup("CC(N)C(=O)O.Cl", "stereo,salts"),
            "canonical": gi.canonize(gi.Graph.from_smiles("c1ccccc1")),
            "symmetry": gi.canonize(gi.Graph.from_smiles("c1ccccc1")).symmetry,
            "comparison": gi.compare(alanine, alanine),
            "results": [report, repo.stats(), repo.verify(), *repo.duplicates(), *repo.rejects()],
        }
        found |= {
            "reaction": gi.Graph.from_reaction("CO>>C=O"),
            "closest": repo.closest("C[C@H](N)C(=O)O.Cl"),
            "registered": repo.register("CCO"),
            "registration": repo.registration("GI-000001"),
        }
    return found | {"tree": found["symmetry"].tree}


def main():
    folder = Path(__file__).resolve().with_name(gi.__version__) / "chunked"
    folder.mkdir(parents=True, exist_ok=True)
    texts = files()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for name, content in texts.items():
            Path(name).write_text(content)
        address = new_postgres_database()
        expected = fill("index.db", list(texts))
        assert fill(address, list(texts)) == expected
        with closing(sqlite3.connect("index.db")) as connection:
            dumps = {"sqlite": list(connection.iterdump()), "postgres": postgres_dump(address)}
        os.chdir(folder)
    for engine, lines in dumps.items():
        Path(f"{engine}.sql.xz").write_bytes(lzma.compress("\n".join(lines).encode()))
    Path("files.json.xz").write_bytes(lzma.compress(json.dumps(texts).encode()))
    Path("summary.json").write_text(json.dumps(expected, indent=1) + "\n")
    Path("../objects.pickle").write_bytes(pickle.dumps(objects()))


if __name__ == "__main__":
    main()
