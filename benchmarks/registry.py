"""Bulk registration, beside the ingest of the same file."""

from collections.abc import Iterator

from benchmarks.measure import Bench, Row, slower
from benchmarks.molecules import smiles_file


def register(bench: Bench) -> Iterator[Row]:
    path = smiles_file(bench)
    commands = (["graphindex", name, path, "--db", "fresh.db"] for name in ("register", "ingest"))
    ours, ingest = bench.race(*commands, runs=2)
    count = len(path.read_text().splitlines())
    yield slower(f"`register`, {count:,} SMILES, with related ids", ours, "`ingest`", ingest, "4x")


SECTIONS = [register]
