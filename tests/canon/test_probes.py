"""A library that answers differently stops the process before it makes a key."""

import json
import subprocess
import sys
from pathlib import Path

import igraph
import pytest
from molecule_samples import key
from rdkit import Chem

from graphindex import chem
from graphindex.canon.probes import PROBES, digest_of

DRIFTS = {
    "nauty": """
from pynauty import nautywrap
real = nautywrap.graph_canonlab
nautywrap.graph_canonlab = lambda g: real(g)[::-1]
gi.canonize(gi.Graph.from_edges([(v, (v + 1) % 5) for v in range(5)]))
""",
    "bliss": """
import igraph
real = igraph.Graph.canonical_permutation
igraph.Graph.canonical_permutation = lambda g, sh, color: real(g, sh=sh, color=color)[::-1]
gi.canonize(gi.Graph.from_edges([(v, (v + 1) % 65) for v in range(65)]))
""",
    "Traces": """
from graphindex.dvicl.solvers import traces_search
real = traces_search.places_on_path
traces_search.places_on_path = lambda text, size: real(text, size)[::-1]
gi.canonize(gi.Graph.from_edges([(v, (v + 1) % 65) for v in range(65)]), scheme="dvicl-traces-1")
""",
    "the SMILES reader": """
from types import SimpleNamespace
from graphindex.chem.read.workspace import WORKSPACE
real = WORKSPACE.smiles
WORKSPACE.smiles = SimpleNamespace(read=lambda text: real.read(text.replace(b"[S@]", b"[S@@]")))
gi.canonize(gi.Graph.from_smiles("CCO"))
""",
    "RDKit": """
from rdkit import Chem
real = Chem.Atom.GetTotalNumHs
Chem.Atom.GetTotalNumHs = lambda atom: 0 if atom.GetSymbol() == "Si" else real(atom)
gi.canonize(gi.Graph.from_rdkit(Chem.MolFromSmiles("CCO")))
""",
}


@pytest.mark.parametrize("part", PROBES)
def test_the_installed_libraries_agree(part):
    assert digest_of(PROBES[part]) == PROBES[part].digest


@pytest.mark.parametrize("library", PROBES)
def test_a_drifting_library_is_refused(library):
    code = "import graphindex as gi" + DRIFTS[library]
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert f"SchemeError: {library}, as installed here" in done.stderr


@pytest.mark.parametrize("heuristic", ["fl", "f", "fs", "fm", "flm", "fsm"])
def test_only_one_splitting_heuristic_of_bliss_passes(heuristic, monkeypatch):
    """python-igraph 1.0 cannot choose one, so this replays what bliss answers in 0.11.9."""
    recorded = json.loads(Path(__file__).with_name("bliss_labelings.json").read_text())
    answers = iter(recorded[heuristic])
    monkeypatch.setattr(igraph.Graph, "canonical_permutation", lambda *_, **__: next(answers))
    assert (digest_of(PROBES["bliss"]) == PROBES["bliss"].digest) == (heuristic == "fl")


def test_a_wedge_beside_two_bonds_in_line():
    text = (Path(__file__).parents[1] / "cases" / "t-shaped.mol").read_text()
    assert key(chem.from_molblock(text)) == key("F[C@@H](Cl)Br")


def test_an_rdkit_that_inverts_such_a_centre_is_refused(monkeypatch):
    """As those before 2025.09.3 do."""
    real = Chem.MolFromMolBlock

    def inverting(*arguments):
        mol = real(*arguments)
        places = mol.GetConformer().GetPositions()
        if len(places) == 4 and places[2] @ places[3] < -0.99 * 1.5**2:
            mol.GetAtomWithIdx(0).InvertChirality()
        return mol

    monkeypatch.setattr(Chem, "MolFromMolBlock", inverting)
    assert digest_of(PROBES["RDKit"]) != PROBES["RDKit"].digest
