"""Keys of reactions, metal compounds and polymers, which must never change.

Run this file to add the keys of inputs and choices that have none yet. It never rewrites one.
"""

import json
from pathlib import Path

import pytest

import graphindex as gi

GOLDEN = Path(__file__).with_name("cases") / "golden-reactions.jsonl"
DIGITS = 12
# Ignore words. "maps" stands for atom_maps=True, and "traces" for the other scheme.
CHOICES = [
    *("", "traces", "maps", "agents", "stoichiometry", "direction", "metals", "frame", "stereo"),
    *("isotopes", "charges", "prototropy", "tautomers", "salts", "vertex-labels"),
    *("metals,parent", "metals,stoichiometry", "frame,metals", "frame,parent,prototropy"),
    *("maps,direction,stoichiometry", "maps,charges,prototropy", "traces,direction,frame"),
    "stereo,isotopes,charges,prototropy,agents,stoichiometry",
]


def stored():
    return [json.loads(line) for line in GOLDEN.read_text().splitlines()]


def options(choice):
    words = choice.split(",")
    return {
        "ignore": [word for word in words if word not in ("maps", "traces")],
        "scheme": "dvicl-traces-1" if "traces" in words else "dvicl-1",
        "atom_maps": "maps" in words,
    }


def single_key(text, choice):
    return gi.key(text, **options(choice))[:DIGITS]


@pytest.mark.parametrize("choice", CHOICES)
def test_keys_one_at_a_time_and_in_bulk(choice):
    for is_reaction in False, True:  # a pack holds only one kind in bulk
        rows = [row for row in stored() if (">" in row["input"]) == is_reaction]
        texts, expected = [row["input"] for row in rows], [row["keys"][choice] for row in rows]
        assert [single_key(text, choice) for text in texts] == expected
        assert [key[:DIGITS] for key in gi.keys(texts, **options(choice))] == expected


if __name__ == "__main__":
    rows = stored()
    for row in rows:
        row["keys"] = {one: single_key(row["input"], one) for one in CHOICES} | row["keys"]
    GOLDEN.write_text("".join(json.dumps(row, separators=(",", ":")) + "\n" for row in rows))
