"""Keys that must never change within a scheme.

Under a new scheme, run this file to write the keys anew. With ``--check`` it only compares, and
needs no pytest.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import graphindex as gi
from graphindex import chem

GOLDEN = Path(__file__).with_name("cases") / "golden.jsonl"
READERS = {"edges": lambda arguments: gi.Graph.from_edges(**arguments), **chem.NOTATIONS}


def stored():
    return [json.loads(line) for line in GOLDEN.read_text().splitlines()]


def computed():
    return [
        row | {"key": gi.canonize(READERS[row["as"]](row["input"]), row.get("ignore", ())).key}
        for row in stored()
    ]


def test_keys():
    assert [now for now, then in zip(computed(), stored(), strict=True) if now != then] == []


def test_bulk_keys():
    rows = [row for row in stored() if row["as"] == "smiles" and "ignore" not in row]
    assert gi.keys([row["input"] for row in rows]) == [row["key"] for row in rows]


def test_keys_under_other_hash_seeds():
    for seed in "0", "1", "4242":
        environment = os.environ | {"PYTHONHASHSEED": seed}
        subprocess.run([sys.executable, __file__, "--check"], env=environment, check=True)


if __name__ == "__main__":
    if sys.argv[1:] == ["--check"]:
        test_keys()
        test_bulk_keys()
        print(f"{len(stored())} golden keys hold")
    else:
        lines = [json.dumps(row, separators=(",", ":")) + "\n" for row in computed()]
        GOLDEN.write_text("".join(lines))
