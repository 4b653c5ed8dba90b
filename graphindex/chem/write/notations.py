"""Molecules and reactions as text that reads back to the same key, or an InputError."""

from __future__ import annotations

import re
from typing import Any

from graphindex.chem.read.mixtures import mixture_of
from graphindex.errors import InputError
from graphindex.model.graph import Graph, Origin

_AS_SMILES = ("smiles", "reaction", "reaction+atom_maps")


def to_smiles(graph: Graph) -> str:
    """A SMILES, with a CXSMILES part where the stereo needs one.

    >>> from graphindex.chem import from_inchi
    >>> to_smiles(from_inchi("InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3"))
    'CCO'
    """
    notation, text = _origin(graph)
    if notation in _AS_SMILES and (found := re.match(r"(\S+)(?:\s+(\|.*?\|))?", text)):
        return " ".join(filter(None, found.groups()))
    if graph.is_reaction:
        from graphindex.chem.write.reactions import reaction_smiles

        return reaction_smiles(graph, _origin(graph))
    from graphindex.chem.write.smiles import SmilesWriter

    return SmilesWriter(graph).checked_text()


def to_molblock(graph: Graph, name: str = "") -> str:
    """A molfile: V2000, or V3000 where the molecule needs it.

    >>> to_molblock(Graph.from_smiles("CCO"), "ethanol").split()[0]
    'ethanol'
    """
    notation, text = _origin(graph)
    if graph.is_reaction:
        raise InputError("a molfile cannot hold a reaction")
    if notation != "molblock":
        from graphindex.chem.write.molfile import MolfileWriter

        text = MolfileWriter(graph).checked_text()
    return " ".join(name.splitlines()) + "\n" + text.partition("\n")[2]


def to_rdkit(graph: Graph) -> Any:
    """A sanitized RDKit Mol for drawing, whose atom indices are the vertex ids.

    >>> to_rdkit(Graph.from_smiles("[H]OC")).GetNumAtoms()
    3
    """
    from graphindex.chem.read import rdkit_parsers

    origin = _origin(graph)
    mol = mixture_of(origin).mol() if graph.is_reaction else rdkit_parsers.parse(origin)
    return rdkit_parsers.sanitized(mol)


def _origin(graph: Graph) -> Origin:
    if graph.origin is None:
        raise InputError("only a molecule as it was read has the bond orders to write or draw it")
    return graph.origin
