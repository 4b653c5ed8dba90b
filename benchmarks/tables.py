"""``annotate`` and ``parents``, beside RDKit, the ChEMBL pipeline and nauty."""

import random
from collections.abc import Iterator
from functools import partial

import graphindex as gi
from benchmarks.measure import Bench, Row, faster, peer, race, slower
from benchmarks.molecules import smiles_file
from benchmarks.scaling import generated_file

_INDEXED, _ROWS = 1_000_000, 20_000
_LOOSEST = "parent,prototropy,stereo,isotopes"


def annotate(bench: Bench) -> Iterator[Row]:
    """Half of the public compounds are in the index. A tenth of the rows are made salts."""
    compounds = [line.split() for line in smiles_file(bench).read_text().splitlines()]
    stock, chance = bench.folder / "stock.smi", random.Random(0)
    stock.write_text("".join(" ".join(line) + "\n" for line in compounds[::2]))
    filler = generated_file(bench, _INDEXED - len(compounds[::2]))
    ingest = "graphindex", "ingest", stock, filler, "--ignore", _LOOSEST, "--db", "stock.db"
    bench.run(*ingest, all_cores=True)
    for count in _ROWS, 10 * _ROWS:
        drawn = (chance.choice(compounds)[0] + ".Cl" * (at % 10 == 0) for at in range(count))
        rows = "".join(f"{text} V{at}\n" for at, text in enumerate(drawn))
        (bench.folder / f"vendor-{count}.smi").write_text(rows)
    small, large = (
        ["graphindex", "annotate", f"vendor-{count}.smi", "--against", "stock.db", "-o", "out.csv"]
        for count in (_ROWS, 10 * _ROWS)
    )
    for command, count, runs in (small, _ROWS, 3), (large, 10 * _ROWS, 1):
        ours, theirs = bench.race(command, peer("rdkit_key", f"vendor-{count}.smi"), runs=runs)
        work = f"`annotate` of {count:,} rows against an index of a million"
        yield faster(work, ours, "RDKit canonical SMILES", theirs, "3x")
    less, more = (bench.peak_bytes(*command) / 1e6 for command in (small, large))
    beside, ratio = f"a tenth: {less:.0f} MB", f"{more / less:.2f}x"
    yield Row(f"its peak memory for {10 * _ROWS:,} rows", f"{more:.0f} MB", beside, ratio, "flat")


def parents(bench: Bench) -> Iterator[Row]:
    from chembl_structure_pipeline import standardizer
    from rdkit import Chem, RDLogger

    RDLogger.DisableLog("rdApp.*")
    texts = [line.split()[0] for line in smiles_file(bench).read_text().splitlines()[::100]]

    def chembl() -> None:
        for molecule in filter(None, map(Chem.MolFromSmiles, texts)):
            Chem.MolToSmiles(standardizer.get_parent_mol(standardizer.standardize_mol(molecule))[0])

    ours, theirs = race(partial(gi.parents, texts), chembl, runs=3)
    yield faster(f"`gi.parents` of {len(texts):,} SMILES", ours, "ChEMBL pipeline", theirs, "3x")


def graph_columns(bench: Bench) -> Iterator[Row]:
    (bench.folder / "nine.g6").write_text(bench.run("nauty-geng", "-q", 9))
    peers = {"order,orbits": ["nauty-countg", "-q", "--ao"], "canonical": ["nauty-labelg", "-q"]}
    for columns, command in peers.items():
        annotate = ["graphindex", "annotate", "nine.g6", "--add", columns, "-o", "out.csv"]
        ours, theirs = bench.race(annotate, [*command, "nine.g6"], runs=5)
        work = f"`annotate --add {columns}`, all graphs on 9 vertices"
        yield slower(work, ours, f"`{command[0]}`", theirs, "3x")


SECTIONS = [annotate, parents, graph_columns]
