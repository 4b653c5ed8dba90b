"""Probes: fixed inputs whose certificates show that a library still gives the scheme's answers.

A process checks each part once, before it first relies on it.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable
from functools import cache
from hashlib import sha256
from itertools import combinations
from typing import NamedTuple

from graphindex.canon._canonizer import Canonizer
from graphindex.canon.labeling import canonical_labeling
from graphindex.dvicl.solvers.leaves import LeafSolver
from graphindex.errors import InputError, SchemeError
from graphindex.model.graph import Graph


class Probe(NamedTuple):
    graphs: Callable[[], list[Graph]]
    small_leaf: int
    solver: str
    digest: str  # of the certificates, end to end


def _leaves() -> list[Graph]:
    """Cubic graphs, which only a solver can number: each a cycle and its chords."""
    graphs = []
    for chords, labels in [
        ([-5, -2, -4, 2, 5, -2, 2, 5, -2, -5, 4, 2], None),
        ([2, 6, -2] * 4, None),
        ([5, 7, -7, 7, -7, -5] * 3, [0, 1] * 9),
    ]:
        size = len(chords)
        steps = [(v, (v + step) % size) for v in range(size) for step in (1, chords[v])]
        edges = sorted({(min(edge), max(edge)) for edge in steps})
        graphs.append(Graph.from_edges(edges, vertex_labels=labels))
    return graphs


def _leaves_for_bliss() -> list[Graph]:
    """Also the 9 by 9 rook's graph, whose numbering shows which cell bliss chooses to split.

    python-igraph 1.0 ignores the heuristic that is asked for, and uses igraph's default.
    """
    pairs = combinations(range(81), 2)
    rook = Graph.from_edges([(a, b) for a, b in pairs if a // 9 == b // 9 or a % 9 == b % 9])
    return [*_leaves(), rook]


# Hydrogen counts that come from a table of valences, and marks whose sense is a convention.
_SMILES = ("CS(C)C.CP(C)(C)C.BN", "Cc1cnc[nH]1", "O=N(=O)/C=C/[C@H](F)I", "[S@](C)(=O)CC")
_ATOMS = "F[Si].F[Se].F[As].F[Te].F[Na].F[Fe].F[N+].F[O-].F[B-].F[S+].F[C-]"

# Drawings of one centre that the compiled reader leaves to RDKit: for each ligand its direction in
# degrees and its bond's wedge code. RDKit before 2025.09.3 inverts some with bonds nearly in line.
_DRAWINGS = (
    ((164, 6), (228, 0), (46, 0)),
    ((0, 0), (183, 0), (90, 1)),
    ((0, 1), (177, 0), (60, 0)),
    ((0, 1), (40, 0), (80, 0)),
    ((0, 1), (10, 6), (120, 0), (240, 0)),
    ((0, 1), (90, 6), (180, 6), (270, 0)),
)


def _molfile(ligands: tuple[tuple[int, int], ...]) -> str:
    places = [0j, *(cmath.rect(1.5, math.radians(angle)) for angle, _ in ligands)]
    atoms = zip(places, ["C", "F", "Cl", "Br", "I"], strict=False)
    lines = [
        f"\n\n\n{len(places):3}{len(ligands):3}  0  0  0  0  0  0  0  0999 V2000",
        *(f"{at.real:10.4f}{at.imag:10.4f}    0.0000 {symbol:3} 0  0" for at, symbol in atoms),
        *(f"  1{atom:3}  1{wedge:3}" for atom, (_, wedge) in enumerate(ligands, 2)),
    ]
    return "\n".join([*lines, "M  END\n"])


def _read_directly() -> list[Graph]:
    return list(map(Graph.from_smiles, _SMILES))


def _read_by_rdkit() -> list[Graph]:
    from rdkit import Chem

    from graphindex.chem import from_molblock

    molecules = [Chem.MolFromSmiles(text) for text in _SMILES]
    # A molfile leaves these atoms' hydrogens to the reader, as a SMILES in brackets does not.
    unbracketed = Chem.MolFromSmiles(_ATOMS, sanitize=False)
    for atom in unbracketed.GetAtoms():
        atom.SetNoImplicit(False)
    drawn = [from_molblock(_molfile(ligands)) for ligands in _DRAWINGS]
    return [*map(Graph.from_rdkit, [*molecules, unbracketed]), *drawn]


PROBES = {
    "nauty": Probe(_leaves, 64, "bliss", "d83a17d8959d3314"),
    "bliss": Probe(_leaves_for_bliss, 0, "bliss", "86a90e2d3eccfa8d"),
    "Traces": Probe(_leaves, 0, "Traces", "f6d0f3049b13ffba"),
    "the SMILES reader": Probe(_read_directly, 64, "bliss", "0a03a1811b213576"),
    "RDKit": Probe(_read_by_rdkit, 64, "bliss", "5eae4f858ae31e04"),
}


def digest_of(probe: Probe) -> str:
    """What this process makes of a probe."""
    workspace = Canonizer(LeafSolver(probe.small_leaf, probe.solver))
    certificates = [canonical_labeling(workspace, graph)[1] for graph in probe.graphs()]
    return sha256(b"".join(certificates)).hexdigest()[:16]


@cache
def check(part: str) -> None:
    """Raise SchemeError unless ``part`` gives the scheme's answers."""
    try:
        agrees = digest_of(PROBES[part]) == PROBES[part].digest
    except InputError:
        agrees = False
    if not agrees:
        raise SchemeError(
            f"{part}, as installed here, gives other answers than keys are made with: "
            "install the versions that this release of graphindex declares"
        )
