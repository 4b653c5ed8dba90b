"""Keys under each ignore word, which must never change once the word is released.

Run this file to add the keys of words that have none yet. It never rewrites one.
"""

import json
from pathlib import Path

import pytest

import graphindex as gi

GOLDEN = Path(__file__).with_name("cases") / "golden-loose.jsonl"
DIGITS = 12
CHOICES = [
    *("stereo", "isotopes", "tautomers", "salts", "vertex-labels", "edge-labels", "direction"),
    *("stereo,isotopes", "isotopes,tautomers", "stereo,isotopes,salts", "salts,vertex-labels"),
    "vertex-labels,edge-labels,direction",
    *("counterions", "charges", "prototropy", "parent", "parent,prototropy"),
    *("stereo,isotopes,parent,prototropy", "parent,prototropy,salts"),
]


def stored():
    return [json.loads(line) for line in GOLDEN.read_text().splitlines()]


def graph_of(given):
    return gi.Graph.from_smiles(given) if isinstance(given, str) else gi.Graph.from_edges(**given)


def single_key(given, words):
    return gi.canonize(graph_of(given), words).key[:DIGITS]


@pytest.mark.parametrize("words", CHOICES)
def test_keys_one_at_a_time_and_in_bulk(words):
    inputs, expected = zip(*[(row["input"], row["keys"][words]) for row in stored()], strict=True)
    assert tuple(single_key(given, words) for given in inputs) == expected
    column = [given if isinstance(given, str) else graph_of(given) for given in inputs]
    assert tuple(key[:DIGITS] for key in gi.keys(column, words)) == expected


if __name__ == "__main__":
    rows = stored()
    for row in rows:
        row["keys"] = {words: single_key(row["input"], words) for words in CHOICES} | row["keys"]
    GOLDEN.write_text("".join(json.dumps(row, separators=(",", ":")) + "\n" for row in rows))
