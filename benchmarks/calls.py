"""Single calls and columns from Python, beside chematic, RDKit and pynauty."""

import os
import sqlite3
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

import graphindex as gi
from benchmarks.graphs import key_of, network
from benchmarks.measure import Bench, Row, cpu_medians, race, slower
from benchmarks.molecules import compounds, smiles_file

_SIZE = 10  # of the small graphs


@cache
def _smiles(data: Path) -> list[str]:
    """Every fiftieth compound, if all three libraries read it."""
    import chematic

    texts = [line.split()[0] for line in compounds(data)[::50]]
    return [t for t, key in zip(texts, gi.keys(texts), strict=True) if key and _reads(chematic, t)]


def _reads(chematic: Any, text: str) -> bool:
    try:
        return bool(chematic.from_smiles(text).smiles)
    except ValueError:
        return False


def _each(
    work: str,
    items: Sequence[Any],
    ours: Callable[[Any], object],
    name: str,
    theirs: Callable[[Any], object],
    target: str,
) -> Row:
    """Two loops over the same items, and the time of each for one item."""
    times = cpu_medians(lambda: list(map(ours, items)), lambda: list(map(theirs, items)))
    return slower(work, times[0] / len(items), name, times[1] / len(items), target)


def _molecules(bench: Bench) -> Iterator[Row]:
    import chematic
    from rdkit import Chem, RDLogger

    RDLogger.DisableLog("rdApp.*")
    texts = _smiles(bench.data)

    def by_chematic(text: str) -> object:
        return chematic.from_smiles(text).smiles

    def loosely(text: str) -> str:
        return gi.key(text, "parent,prototropy")

    yield _each("`key` of one SMILES", texts, gi.key, "chematic", by_chematic, "0.5x")
    some = texts[::2]
    yield _each("the same, `parent,prototropy`", some, loosely, "RDKit", Chem.CanonSmiles, "0.4x")
    ours, theirs = cpu_medians(lambda: gi.keys(texts), lambda: list(map(by_chematic, texts)))
    yield slower("`keys`, a SMILES", ours / len(texts), "chematic", theirs / len(texts), "")
    mols = [mol for mol in map(Chem.MolFromSmiles, some) if mol]
    ours, theirs = cpu_medians(lambda: gi.keys(mols), lambda: list(map(Chem.MolToSmiles, mols)))
    yield slower("`keys`, an RDKit Mol", ours / len(mols), "MolToSmiles", theirs / len(mols), "2x")


def _small_graphs(bench: Bench) -> Iterator[Row]:
    """Random graphs, in which each pair is an edge with the same chance."""
    import pynauty

    def built(edges: list[tuple[int, int]]) -> Any:
        adjacency: dict[int, list[int]] = {}
        for tail, head in edges:
            adjacency.setdefault(tail, []).append(head)
        return pynauty.Graph(_SIZE, adjacency_dict=adjacency)

    def group_of(edges: list[tuple[int, int]]) -> object:
        group = gi.canonize(gi.Graph.from_edges(edges, _SIZE)).symmetry
        return group.order, group.orbit_ids()

    for chance in 0.2, 0.5:
        upper = np.triu(np.random.default_rng(0).random((3000, _SIZE, _SIZE)) < chance, 1)
        lists = [list(map(tuple, np.argwhere(matrix).tolist())) for matrix in upper]
        yield _each(
            f"an edge list of {_SIZE} vertices to its key, density {chance}",
            lists,
            lambda edges: gi.key(gi.Graph.from_edges(edges, _SIZE)),
            "pynauty's certificate",
            lambda edges: pynauty.certificate(built(edges)),
            "1x",
        )
        yield _each(
            "its order and orbits",
            lists,
            group_of,
            "pynauty's autgrp",
            lambda edges: pynauty.autgrp(built(edges)),
            "2x",
        )
        stack = (upper | upper.transpose(0, 2, 1)).astype(np.uint8)
        ours, theirs = cpu_medians(
            lambda stack=stack: gi.keys(stack),
            lambda lists=lists: [pynauty.certificate(built(edges)) for edges in lists],
        )
        work = f"`keys` of an (N, {_SIZE}, {_SIZE}) array, a graph"
        yield slower(work, ours / len(stack), "a loop of certificate", theirs / len(stack), "0.25x")


def _index(bench: Bench) -> Iterator[Row]:
    texts, path = _smiles(bench.data), bench.folder / "calls.db"
    bench.run("graphindex", "ingest", smiles_file(bench), "--db", path, all_cores=True)
    select = "SELECT r.name FROM entries e JOIN records r ON r.entry = e.id WHERE e.key = ?"
    with gi.Repository(path) as repo, closing(sqlite3.connect(path)) as connection:
        assert all(map(repo.lookup, texts))
        ours, theirs = cpu_medians(
            lambda: list(map(repo.lookup, texts)),
            lambda: [
                connection.execute(select, [bytes.fromhex(str(key))]).fetchall()
                for key in gi.keys(texts)
            ],
        )
    beside = "`keys` in bulk and a bare SELECT"
    yield slower("`lookup` of one SMILES", ours / len(texts), beside, theirs / len(texts), "3x")

    (bench.folder / "one.smi").write_text(f"{texts[1]}\n")
    commands = ["graphindex", "lookup", texts[1], "--db", path], ["graphindex", "key", "one.smi"]
    ours, theirs = bench.race(*commands, runs=7)
    yield slower("the command `lookup` of one SMILES", ours, "`key` of one", theirs, "1.3x")


def _additions(bench: Bench) -> Iterator[Row]:
    """Nearly all are new. Making the index and the commit are in the time."""
    texts = [line.split()[0] for line in compounds(bench.data)[::2]]
    texts = [text for text, key in zip(texts, gi.keys(texts), strict=True) if key]

    def add_together() -> None:
        with gi.Repository(bench.folder / "fresh.db") as repo, repo.transaction():
            for text in texts:
                repo.add(text)

    def add_apart() -> None:
        with gi.Repository(bench.folder / "fresh.db") as repo:
            for text in texts[:200]:
                repo.add(text)

    together, apart = race(add_together, add_apart, runs=3, before=bench.clear)
    rates = f"{len(texts) / together:,.0f} a second", f"one each: {200 / apart:,.0f} a second"
    yield Row(f"`add` of {len(texts):,} SMILES in one transaction", *rates, "", "10,000")


def _cores(bench: Bench) -> Iterator[Row]:
    texts = [line.split()[0] for line in compounds(bench.data)]

    def in_threads() -> None:
        with ThreadPoolExecutor(2) as threads:
            list(threads.map(gi.keys, [texts[::2], texts[1::2]]))

    one_core = os.sched_getaffinity(0)
    os.sched_setaffinity(0, bench.cores)
    one, jobs, threads = race(
        lambda: gi.keys(texts), lambda: gi.keys(texts, jobs=2), in_threads, runs=5
    )
    loop = [sys.executable, "-S", "-c", "for _ in range(10**7): pass"]
    apart, together = race(
        lambda: [subprocess.run(loop) for _ in range(2)],
        lambda: [child.wait() for child in [subprocess.Popen(loop) for _ in range(2)]],
        runs=5,
    )
    os.sched_setaffinity(0, one_core)
    yield slower(f"`keys` of {len(texts):,} SMILES, `jobs=2`", jobs, "one job", one, "0.6x")
    yield slower("the same, a half in each of two threads", threads, "one thread", one, "")
    yield slower("the machine's limit: two empty loops at once", together, "in turn", apart, "")


def _large_group(bench: Bench) -> Iterator[Row]:
    graph = network(bench, "web-NotreDame")

    def group() -> object:
        symmetry = gi.canonize(graph).symmetry
        return symmetry.order, symmetry.orbit_ids()

    ours, key = cpu_medians(group, lambda: key_of(graph), runs=3)
    yield slower("order and orbits of web-NotreDame", ours, "its key", key, "1.5x")


def calls(bench: Bench) -> Iterator[Row]:
    for part in _molecules, _small_graphs, _index, _additions, _cores, _large_group:
        yield from part(bench)


SECTIONS = [calls]
