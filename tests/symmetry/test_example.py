import re
import subprocess
import sys
from pathlib import Path

import networkx as nx
from nested_graphs import bliss_group, orbit_of

import graphindex as gi

EXAMPLE = Path(__file__).parents[2] / "examples" / "seed_sets.py"


def test_the_seed_set_example_counts_what_bliss_finds():
    output = subprocess.check_output([sys.executable, EXAMPLE], text=True)
    seeds = set(re.search("seeds: (.*)", output)[1].split())
    expected = orbit_of(seeds, bliss_group(gi.Graph.from_networkx(nx.les_miserables_graph()))[1])
    assert len(expected) > 1 and f"equally good seed sets: {len(expected):,}\n" in output
    offers = re.findall("replace (.*) with (.*)", output)
    assert offers and all(
        seeds - {*old.split()} | {*new.split()} in expected for old, new in offers
    )
