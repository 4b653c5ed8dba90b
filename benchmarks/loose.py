"""The ignore words for molecules, beside RDKit's plain canonical SMILES."""

from collections.abc import Iterator
from functools import partial

import graphindex as gi
from benchmarks.measure import Bench, Row, best, duration, faster, peer
from benchmarks.molecules import smiles_file

WORDS = "stereo", "isotopes", "counterions", "charges", "parent", "prototropy", "tautomers", "salts"
LARGE = {
    "a peptide of 100 residues": "N[C@@H](CO)C(=O)N[C@@H](Cc1c[nH]cn1)C(=O)" * 50 + "O",
    "a polyphenol of 40 rings": "C" + "c1c(O)cc(O)c(c1O)" * 40 + "C",
}


def loose(bench: Bench) -> Iterator[Row]:
    path = smiles_file(bench)
    (theirs,) = bench.race(peer("rdkit_key", path), runs=1)
    choices = [*WORDS, "parent,prototropy"]
    commands = (["graphindex", "key", path, "--ignore", words] for words in choices)
    for words, ours in zip(choices, bench.race(*commands, runs=2), strict=True):
        target = "5x" if words in WORDS else ""
        yield faster(f"`key --ignore {words}`", ours, "RDKit canonical SMILES", theirs, target)
    for name, text in LARGE.items():
        seconds = best(partial(gi.canonize, gi.Graph.from_smiles(text), "prototropy"))
        yield Row(f"`prototropy`, {name}", duration(seconds), "", "", "milliseconds")
    for unit in "CC(=O)", "CC(=O)C=C":
        chains = (gi.Graph.from_smiles(unit * count + "C") for count in (800, 8000))
        short, long = (best(partial(gi.canonize, chain, "prototropy")) for chain in chains)
        name = f"`prototropy`, `{unit}` 8,000 times"
        yield Row(
            name, duration(long), f"800 times: {duration(short)}", f"{long / short:.1f}x", "10x"
        )


SECTIONS = [loose]
