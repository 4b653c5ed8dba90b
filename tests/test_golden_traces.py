"""Keys, labelings and trees that must never change within the scheme dvicl-traces-1."""

import json
from hashlib import sha256
from pathlib import Path

import pytest
from hard_graphs import TRACES
from test_golden import READERS, stored

import graphindex as gi
from graphindex.canon import scheme_named

ROWS = Path(__file__).with_name("cases").joinpath("golden-traces.jsonl").read_text().splitlines()


@pytest.mark.parametrize("number", range(len(ROWS)))
def test_large_leaves(number):
    row = json.loads(ROWS[number])
    form = scheme_named(TRACES).form(gi.Graph.from_edges(**row["input"]))
    assert form.key.hex() == row["key"]
    assert sha256(form.labeling() + form.tree()).hexdigest() == row["stored"]


def test_a_molecule_has_its_certificate_of_dvicl_1_under_another_name():
    for row in [row for row in stored() if row["as"] == "smiles" and len(row["input"]) < 64][::5]:
        graph, ignore = READERS["smiles"](row["input"]), row.get("ignore", ())
        named = b"dvicl-traces-1\0" + scheme_named().form(graph, ignore).certificate
        assert gi.canonize(graph, ignore, TRACES).key == sha256(named).hexdigest()
