"""What people run today, each as a whole command: ``python peers.py FUNCTION ARGUMENT...``."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any


def _keyed(path: str, key_of: Callable[[Any], str]) -> Iterator[tuple[str, str, str]]:
    from rdkit import Chem, RDLogger

    RDLogger.DisableLog("rdApp.*")
    with open(path) as lines:
        for line in lines:
            smiles, _, name = line.strip().partition(" ")
            if molecule := Chem.MolFromSmiles(smiles):
                yield key_of(molecule), name, smiles


def _print_keys(path: str, key_of: Callable[[Any], str]) -> None:
    sys.stdout.writelines(f"{key}\t{name}\n" for key, name, _ in _keyed(path, key_of))


def _insert_keys(path: str, database: str, key_of: Callable[[Any], str]) -> None:
    import sqlite3

    with sqlite3.connect(database) as connection:
        connection.execute("CREATE TABLE records (key TEXT, name TEXT, smiles TEXT)")
        connection.execute("CREATE INDEX by_key ON records (key)")
        connection.executemany("INSERT INTO records VALUES (?, ?, ?)", _keyed(path, key_of))


def rdkit_key(path: str) -> None:
    from rdkit import Chem

    _print_keys(path, Chem.MolToSmiles)


def rdkit_key_reactions(path: str) -> None:
    """Each role's components as sorted canonical SMILES, without atom maps."""
    from rdkit import Chem, RDLogger

    def canonical(smiles: str) -> str:
        molecule = Chem.MolFromSmiles(smiles)
        for index in range(molecule.GetNumAtoms() if ":" in smiles else 0):
            molecule.GetAtomWithIdx(index).SetAtomMapNum(0)
        return str(Chem.MolToSmiles(molecule))

    RDLogger.DisableLog("rdApp.*")
    with open(path) as lines:
        for line in lines:
            reaction, _, name = line.strip().partition(" ")
            roles = (sorted(canonical(c) for c in r.split(".") if c) for r in reaction.split(">"))
            sys.stdout.write(f"{'>'.join(map('.'.join, roles))}\t{name}\n")


def chematic_key(path: str) -> None:
    import chematic

    with open(path) as lines:
        for line in lines:
            smiles, _, name = line.strip().partition(" ")
            with suppress(ValueError):
                sys.stdout.write(f"{chematic.from_smiles(smiles).smiles}\t{name}\n")


def rdkit_key_sdf(path: str) -> None:
    from rdkit import Chem, RDLogger

    RDLogger.DisableLog("rdApp.*")
    for molecule in filter(None, Chem.ForwardSDMolSupplier(path)):
        sys.stdout.write(f"{Chem.MolToSmiles(molecule)}\t{molecule.GetProp('_Name')}\n")


def rdkit_key_threads(path: str) -> None:
    """RDKit's multithreaded suppliers, with a parser for each core that the process may use."""
    from rdkit import Chem, RDLogger

    RDLogger.DisableLog("rdApp.*")
    threads = len(os.sched_getaffinity(0))
    if path.endswith(".sdf"):
        supplier = Chem.MultithreadedSDMolSupplier(path, numWriterThreads=threads)
    else:
        supplier = Chem.MultithreadedSmilesMolSupplier(
            path, titleLine=False, numWriterThreads=threads
        )
    for molecule in filter(None, supplier):
        sys.stdout.write(f"{Chem.MolToSmiles(molecule)}\t{molecule.GetProp('_Name')}\n")


def inchi_key(path: str) -> None:
    from rdkit import Chem

    _print_keys(path, Chem.MolToInchiKey)


def rdkit_ingest(path: str, database: str) -> None:
    from rdkit import Chem

    _insert_keys(path, database, Chem.MolToSmiles)


def registration_hash_ingest(path: str, database: str) -> None:
    from rdkit.Chem.RegistrationHash import GetMolHash, GetMolLayers

    _insert_keys(path, database, lambda molecule: GetMolHash(GetMolLayers(molecule)))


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
