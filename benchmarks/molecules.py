"""Compound files, beside RDKit's canonical SMILES."""

import csv
import gzip
import random
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from functools import cache
from pathlib import Path

import graphindex as gi
from benchmarks.measure import Bench, Row, best, duration, faster, peer

# Each is put before every compound, to make ten times as many distinct ones.
_PREFIXES = ["", *(f"[{number}He]." for number in range(3, 12))]


@cache
def _compounds(data: Path) -> list[str]:
    """HIV, chembl_20_chiral and znp.50k, as lines of a SMILES file."""
    with gzip.open(data / "molecules/HIV.csv.gz", "rt") as rows:
        lines = [f"{row['smiles']} HIV{n}" for n, row in enumerate(csv.DictReader(rows), 1)]
    for name in "chembl_20_chiral", "znp.50k":
        with gzip.open(data / f"molecules/{name}.smi.gz", "rt") as more:
            lines += [" ".join(line.split()) for line in more]
    return lines


def smiles_file(bench: Bench, copies: int = 1) -> Path:
    path = bench.folder / f"compounds-{copies}.smi"
    if not path.exists():
        lines = _compounds(bench.data)
        path.write_text("".join(f"{p}{line}\n" for p in _PREFIXES[:copies] for line in lines))
    return path


def sd_file(bench: Bench) -> Path:
    """Every tenth compound, drawn by RDKit."""
    from rdkit import Chem, RDLogger

    RDLogger.DisableLog("rdApp.*")
    path = bench.folder / "compounds.sdf"
    if not path.exists():
        with Chem.SDWriter(str(path)) as writer:
            for molecule in filter(None, map(Chem.MolFromSmiles, _compounds(bench.data)[::10])):
                writer.write(molecule)
    return path


def _repeated(bench: Bench, name: str) -> Path:
    """Fifty copies of a small file, so that start-up does not decide."""
    path = bench.folder / name
    path.write_bytes(gzip.decompress((bench.data / f"molecules/{name}.gz").read_bytes()) * 50)
    return path


def key(bench: Bench) -> Iterator[Row]:
    path, count = smiles_file(bench), len(_compounds(bench.data))
    ours, theirs = bench.race(["graphindex", "key", path], peer("rdkit_key", path))
    yield faster(f"`key`, {count:,} SMILES", ours, "RDKit canonical SMILES", theirs, "10x")
    for path, what in [
        (sd_file(bench), "a tenth of them"),
        (_repeated(bench, "pubchem.200.sdf"), "PubChem compounds"),
        (_repeated(bench, "organometallic_structures_pubchem.sdf"), "organometallics"),
    ]:
        ours, theirs = bench.race(["graphindex", "key", path], peer("rdkit_key_sdf", path))
        yield faster(f"`key`, {what} as SDF", ours, "RDKit canonical SMILES", theirs, "1x")


def ingest(bench: Bench) -> Iterator[Row]:
    path, lines = smiles_file(bench), _compounds(bench.data)
    theirs, ours = bench.race(
        peer("rdkit_ingest", path, "fresh.db"), ["graphindex", "ingest", path, "--db", "fresh.db"]
    )
    yield faster("`ingest` of those SMILES", ours, "RDKit and SQLite inserts", theirs, "5x")
    size = sum(part.stat().st_size for part in bench.folder.glob("fresh.db*"))
    beyond = (size - path.stat().st_size) / len(lines)
    yield Row("index size, beyond the text", f"{beyond:.0f} bytes a molecule", "", "", "300")
    query = lines[-1].split()[0]
    lookup = best(lambda: bench.run("graphindex", "lookup", query, "--db", "fresh.db"))
    yield Row("`lookup` of one SMILES", duration(lookup), "", "", "0.6 s")
    yield Row(
        "`--help`", duration(best(lambda: bench.run("graphindex", "--help"))), "", "", "0.2 s"
    )


def lookup(bench: Bench) -> Iterator[Row]:
    from rdkit import Chem

    path = smiles_file(bench, 10)
    extra = bench.folder / "extra.smi"
    extra.write_text("".join(f"[Ne].{line}\n" for line in _compounds(bench.data)))
    bench.run("graphindex", "ingest", path, extra, "--db", "million.db", all_cores=True)
    stored = [line.split()[0] for line in path.read_text().splitlines()]
    sample = random.Random(0).sample(stored, 50_000)
    queries = [text for text, key in zip(sample, gi.keys(sample), strict=True) if key]

    # The peer's table is as large, though only the rows that are asked for are canonical.
    with closing(sqlite3.connect(bench.folder / "peer.db")) as connection:
        keys = [*set(stored).difference(queries), *map(Chem.CanonSmiles, queries)]
        with connection:
            connection.execute("CREATE TABLE records (key TEXT, name TEXT)")
            connection.executemany("INSERT INTO records VALUES (?, 'name')", zip(keys))
            connection.execute("CREATE INDEX by_key ON records (key)")
        select = "SELECT name FROM records WHERE key = ?"
        theirs = best(
            lambda: [connection.execute(select, [Chem.CanonSmiles(q)]).fetchall() for q in queries],
            2,
        )
    with gi.Repository(bench.folder / "million.db") as repo:
        assert all(repo.lookup_many(queries))
        ours = best(lambda: repo.lookup_many(queries), 3)
        work = f"`lookup_many` among {repo.stats().entries:,} entries, a query"
    yield faster(work, ours / len(queries), "RDKit and a SELECT", theirs / len(queries), "5x")


def jobs(bench: Bench) -> Iterator[Row]:
    from rdkit import Chem, RDLogger

    RDLogger.DisableLog("rdApp.*")
    # InChI always goes through RDKit.
    molecules = filter(None, map(Chem.MolFromSmiles, _compounds(bench.data)[::5]))
    inchis = "".join(f"{inchi}\n" for inchi in filter(None, map(Chem.MolToInchi, molecules)))
    (bench.folder / "compounds.inchi").write_text(inchis * 2)
    command = "graphindex", "ingest", "compounds.inchi", "--db", "fresh.db", "--jobs"
    one, two = bench.race([*command, 1], [*command, 2], all_cores=True)
    yield faster("`ingest --jobs 2`, input parsed by RDKit", two, "`--jobs 1`", one, "1.7x")


SECTIONS = [key, ingest, lookup, jobs]
