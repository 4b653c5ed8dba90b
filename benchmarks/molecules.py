"""Compound files, beside RDKit's canonical SMILES, InChIKey and RegistrationHash."""

import csv
import gzip
import random
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from functools import cache
from pathlib import Path

import graphindex as gi
from benchmarks.measure import Bench, Row, best, duration, faster, peer, slower

# Each is put before every compound, to make ten times as many distinct ones.
_PREFIXES = ["", *(f"[{number}He]." for number in range(3, 12))]
_COPIES = 3  # make 300,000 SMILES
_SAMPLE_STEP = 20  # the further peers get every twentieth of those


@cache
def compounds(data: Path) -> list[str]:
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
        lines = compounds(bench.data)
        path.write_text("".join(f"{p}{line}\n" for p in _PREFIXES[:copies] for line in lines))
    return path


def sd_file(bench: Bench) -> Path:
    """Every tenth compound, drawn by RDKit."""
    from rdkit import Chem, RDLogger

    RDLogger.DisableLog("rdApp.*")
    path = bench.folder / "compounds.sdf"
    if not path.exists():
        with Chem.SDWriter(str(path)) as writer:
            for molecule in filter(None, map(Chem.MolFromSmiles, compounds(bench.data)[::10])):
                writer.write(molecule)
    return path


def _repeated(bench: Bench, name: str, copies: int = 50) -> Path:
    """Copies of a small file, end to end."""
    path = bench.folder / f"{copies}-{name}"
    path.write_bytes(gzip.decompress((bench.data / f"molecules/{name}.gz").read_bytes()) * copies)
    return path


def _rdkit_seconds(bench: Bench, path: Path) -> float:
    """RDKit's canonical SMILES of a large file, which take so long that they are made once."""
    noted = path.with_suffix(".seconds")
    if not noted.exists():
        noted.write_text(str(bench.race(peer("rdkit_key", path), runs=1)[0]))
    return float(noted.read_text())


def _beside_sample(
    bench: Bench, work: str, ours: float, name: str, *command: str, all_cores: bool = False
) -> Row:
    """Our time for a molecule of the large file, beside a peer's for one of a sample of it."""
    lines = smiles_file(bench, _COPIES).read_text().splitlines(keepends=True)
    sample = lines[::_SAMPLE_STEP]
    (bench.folder / "sample.smi").write_text("".join(sample))
    (theirs,) = bench.race(
        peer(command[0], "sample.smi", *command[1:]), runs=1, all_cores=all_cores
    )
    beside = f"{name}, on {len(sample):,} of them"
    return faster(f"{work}, a molecule", ours / len(lines), beside, theirs / len(sample), "")


def key(bench: Bench) -> Iterator[Row]:
    path, count = smiles_file(bench, _COPIES), _COPIES * len(compounds(bench.data))
    command = ["graphindex", "key", path]
    (ours,), theirs = bench.race(command), _rdkit_seconds(bench, path)
    yield faster(f"`key`, {count:,} SMILES", ours, "RDKit canonical SMILES", theirs, "30x")
    yield _beside_sample(bench, "`key`", ours, "InChIKey", "inchi_key")
    yield _beside_sample(bench, "`key`", ours, "chematic's canonical SMILES", "chematic_key")


def key_sdf(bench: Bench) -> Iterator[Row]:
    for path, what, target in [
        (sd_file(bench), "compounds drawn by RDKit", "8x"),
        (_repeated(bench, "pubchem.200.sdf"), "PubChem compounds", "8x"),
        (_repeated(bench, "pubchem.200.sdf", 250), "PubChem compounds", "8x"),
        (_repeated(bench, "organometallic_structures_pubchem.sdf"), "organometallics", "1.2x"),
    ]:
        ours, theirs = bench.race(["graphindex", "key", path], peer("rdkit_key_sdf", path))
        work = f"`key`, an SD file of {path.read_bytes().count(b'$$$$'):,} {what}"
        yield faster(work, ours, "RDKit canonical SMILES", theirs, target)


def ingest(bench: Bench) -> Iterator[Row]:
    path, count = smiles_file(bench, _COPIES), _COPIES * len(compounds(bench.data))
    (ours,) = bench.race(["graphindex", "ingest", path, "--db", "fresh.db"])
    verify = best(lambda: bench.run("graphindex", "verify", "--db", "fresh.db"), 2)
    theirs = _rdkit_seconds(bench, path)
    yield faster(f"`ingest`, {count:,} SMILES", ours, "RDKit canonical SMILES", theirs, "12x")
    yield slower("`verify` of that index", verify, "its ingest", ours, "3x")
    for name, function in [
        ("RDKit canonical SMILES and SQLite inserts", "rdkit_ingest"),
        ("RDKit's RegistrationHash and SQLite inserts", "registration_hash_ingest"),
    ]:
        yield _beside_sample(bench, "`ingest`", ours, name, function, "fresh.db")

    path, lines = smiles_file(bench), compounds(bench.data)
    bench.race(["graphindex", "ingest", path, "--db", "fresh.db"], runs=1)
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
    extra.write_text("".join(f"[Ne].{line}\n" for line in compounds(bench.data)))
    bench.run("graphindex", "ingest", path, extra, "--db", "million.db", all_cores=True)
    stored = [line.split()[0] for line in path.read_text().splitlines()]
    sample = random.Random(0).sample(stored, 20_000)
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
    command = ["graphindex", "key", smiles_file(bench, _COPIES)]
    one, two = bench.race([*command, "--jobs", 1], [*command, "--jobs", 2], all_cores=True)
    yield faster("`key --jobs 2`", two, "`--jobs 1`", one, "1.7x")
    threads = f"RDKit's multithreaded supplier on {len(bench.cores)} cores"
    yield _beside_sample(bench, "`key --jobs 2`", two, threads, "rdkit_key_threads", all_cores=True)
    path = sd_file(bench)
    ours, theirs = bench.race(
        ["graphindex", "key", path], peer("rdkit_key_threads", path), runs=2, all_cores=True
    )
    work = f"`key` of RDKit's SD file on {len(bench.cores)} cores"
    yield faster(work, ours, "RDKit's multithreaded supplier", theirs, "")


SECTIONS = [key, key_sdf, ingest, lookup, jobs]
