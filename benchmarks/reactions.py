"""Reactions, metal compounds and polymers, beside RDKit's canonical SMILES."""

import csv
import gzip
from collections.abc import Iterator
from itertools import cycle, islice
from pathlib import Path

from benchmarks.measure import Bench, Row, faster, peer

ROWS = 50_000  # a smaller set is repeated to this size; neither side caches between rows


def _column(path: Path, heading: str) -> list[str]:
    with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as rows:
        return [row[heading] for row in csv.DictReader(rows)]


def _file(bench: Bench, name: str, texts: list[str]) -> Path:
    path = bench.folder / f"{name}.smi"
    rows = enumerate(islice(cycle(texts), max(ROWS, len(texts))))
    path.write_text("".join(f"{text} {name}{number}\n" for number, text in rows))
    return path


def reactions(bench: Bench) -> Iterator[Row]:
    plain = _column(bench.data / "reactions/uspto-50k.csv.gz", "rxn")
    mapped = _column(bench.data / "reactions/uspto-mapped.csv.gz", "reactants>reagents>production")
    catalysts = (bench.data / "metals/same.tsv").read_text().split()
    units = (bench.data / "polymers/PI1070.smi").read_text().split()[::2]
    units += _column(bench.data / "polymers/o2.csv", "SMILES")
    for name, texts, theirs, choices, target in [
        ("USPTO", plain, "rdkit_key_reactions", [""], "15x"),
        ("mapped USPTO", mapped, "rdkit_key_reactions", ["", " --atom-maps"], "15x"),
        ("catalysts", catalysts, "rdkit_key", [" --ignore metals"], "5x"),
        ("polymers", units, "rdkit_key", [" --ignore frame"], "5x"),
    ]:
        path = _file(bench, name.replace(" ", "-"), texts)
        (beside,) = bench.race(peer(theirs, path), runs=1)
        commands = (["graphindex", "key", path, *flags.split()] for flags in choices)
        for flags, ours in zip(choices, bench.race(*commands), strict=True):
            yield faster(f"`key{flags}`, {name}", ours, "RDKit canonical SMILES", beside, target)


SECTIONS = [reactions]
