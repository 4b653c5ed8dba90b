"""A molfile's chiral flag of 0 and the CXSMILES flag ``r``, read as a racemate."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from graphindex.chem.loosen._bonding import component_roots
from graphindex.model._columns import FIRST_SLOT, GROUP, KIND, PLANAR
from graphindex.model.graph import Graph, Origin

_V3000_FLAG = re.compile(r"\nM  V30 +COUNTS(?: +\d+){4} +(\d+)")
_RELATIVE = re.compile(r"[|,]r(?::(\d{1,9}(?:,\d{1,9})*))?(?=[|,])")


def has_chiral_flag(molfile: str) -> bool:
    """Whether a molfile says that it shows one enantiomer."""
    counts = "".join(molfile.split("\n", 4)[3:4])
    found = _V3000_FLAG.search(molfile) if "V3000" in counts.upper() else None
    return bool((found[1] if found else counts[12:15]).strip("0 \r"))


def as_flagged(graph: Graph) -> Graph:
    """A molecule as it was read, with the marks that its flag makes relative in one AND group.

    Marks that the text puts in a group of its own, ABS too, stay as they are.
    """
    assert graph.origin is not None
    notation, text = graph.origin
    marks = graph.marks.copy()
    chosen = (marks[:, KIND] != PLANAR) & (marks[:, GROUP] == 0)
    if notation == "smiles" and (found := _RELATIVE.search(_extension(text))):
        if found[1]:
            fragments = np.unique(component_roots(graph), return_inverse=True)[1]
            chosen &= np.isin(fragments[marks[:, FIRST_SLOT]], list(map(int, found[1].split(","))))
    elif notation != "molblock" or has_chiral_flag(text):
        return graph
    if chosen.any() and re.search(r"STEABS|[|,]a:\d", text):
        chosen &= ~np.isin(np.asarray(graph.ids)[marks[:, FIRST_SLOT]], _absolute(graph.origin))
    if not chosen.any():
        return graph
    marks[chosen, GROUP] = np.abs(marks[:, GROUP]).max() + 1
    return replace(graph, marks=marks, origin=Origin(f"{notation}+chiral_flag", text))


def _extension(smiles: str) -> str:
    """The CXSMILES part, without its atoms' labels."""
    found = re.match(r"\S+\s+(\|[^|]*\|)", smiles)
    return re.sub(r"\$[^$]*\$", "", found[1]) if found else ""


def _absolute(origin: Origin) -> list[int]:
    from rdkit import Chem

    from graphindex.chem.read.rdkit_parsers import parse

    mol = parse(origin)
    return [
        atom.GetIdx()
        for group in mol.GetStereoGroups()
        if group.GetGroupType() == Chem.StereoGroupType.STEREO_ABSOLUTE
        for atom in group.GetAtoms()
    ]
