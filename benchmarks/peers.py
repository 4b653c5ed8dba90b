"""What people run today, each as a whole command: ``python peers.py FUNCTION ARGUMENT...``."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import Any


def _canonical_smiles(lines: Iterable[str]) -> Iterator[tuple[str, str, str]]:
    from rdkit import Chem, RDLogger

    RDLogger.DisableLog("rdApp.*")
    for line in lines:
        smiles, _, name = line.strip().partition(" ")
        if molecule := Chem.MolFromSmiles(smiles):
            yield Chem.MolToSmiles(molecule), name, smiles


def rdkit_key(path: str) -> None:
    with open(path) as lines:
        sys.stdout.writelines(f"{key}\t{name}\n" for key, name, _ in _canonical_smiles(lines))


def rdkit_key_sdf(path: str) -> None:
    from rdkit import Chem, RDLogger

    RDLogger.DisableLog("rdApp.*")
    for molecule in filter(None, Chem.ForwardSDMolSupplier(path)):
        sys.stdout.write(f"{Chem.MolToSmiles(molecule)}\t{molecule.GetProp('_Name')}\n")


def rdkit_ingest(path: str, database: str) -> None:
    import sqlite3

    with sqlite3.connect(database) as connection, open(path) as lines:
        connection.execute("CREATE TABLE records (key TEXT, name TEXT, smiles TEXT)")
        connection.execute("CREATE INDEX by_key ON records (key)")
        connection.executemany("INSERT INTO records VALUES (?, ?, ?)", _canonical_smiles(lines))


def _igraph(path: str) -> Any:
    import igraph

    with open(path) as lines:
        size = int(next(lines).split()[2])
        return igraph.Graph(size, [(int(a) - 1, int(b) - 1) for _, a, b in map(str.split, lines)])


def bliss(path: str) -> None:
    """Prints the seconds that canonical labeling of a DIMACS file takes, without reading it."""
    graph = _igraph(path)
    start = time.perf_counter()
    graph.canonical_permutation(sh="fl")
    print(time.perf_counter() - start)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
