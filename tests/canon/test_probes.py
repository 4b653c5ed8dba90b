"""A library that answers differently stops the process before it makes a key."""

import subprocess
import sys

import pytest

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


@pytest.mark.parametrize("library", DRIFTS)
def test_a_drifting_library_is_refused(library):
    code = "import graphindex as gi" + DRIFTS[library]
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert f"SchemeError: {library}, as installed here" in done.stderr
