"""The steps behind ``--ignore``. Each sees only a Graph's arrays, and keeps the ids it keeps."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from itertools import chain

import numpy as np

from graphindex.chem.read.notations import from_smiles
from graphindex.chem.read.workspace import WORKSPACE
from graphindex.chem.rules._structure import PLAIN
from graphindex.model._columns import (
    ATOM_WIDTH,
    CHARGE,
    ELEMENT,
    FIRST_SLOT,
    GROUP,
    HYDROGEN,
    HYDROGENS,
    ISOTOPE,
    KIND,
    LONE_PAIR,
    MARK_WIDTH,
    MOBILE_HYDROGENS,
    PLANAR,
    TETRAHEDRAL,
    VALENCE,
)
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph, induced
from graphindex.model.molecule import GEOMETRIES, NO_MARKS

_CARRIERS = (7, 8, 16, 34)  # N, O, S and Se, whose hydrogens move
_LABEL_STEP = 64  # more than the valence of any atom with a mark

# Counter-ions and solvents, in any state of protonation and with any marks; a lone atom also with
# any charge. Keys depend on this list.
SALTS = {
    "hydrogen": "[H+]", "lithium": "[Li+]", "sodium": "[Na+]", "potassium": "[K+]",
    "rubidium": "[Rb+]", "caesium": "[Cs+]", "magnesium": "[Mg+2]", "calcium": "[Ca+2]",
    "strontium": "[Sr+2]", "barium": "[Ba+2]", "aluminium": "[Al+3]", "zinc": "[Zn+2]",
    "silver": "[Ag+]", "ammonium": "N", "fluoride": "F", "chloride": "Cl", "bromide": "Br",
    "iodide": "I", "nitrate": "O[N+](=O)[O-]", "sulfate": "OS(=O)(=O)O",
    "phosphate": "OP(=O)(O)O", "carbonate": "OC(=O)O", "perchlorate": "O[Cl+3]([O-])([O-])[O-]",
    "tetrafluoroborate": "F[B-](F)(F)F", "hexafluorophosphate": "F[P-](F)(F)(F)(F)F",
    "formate": "OC=O", "acetate": "CC(=O)O", "trifluoroacetate": "OC(=O)C(F)(F)F",
    "oxalate": "OC(=O)C(=O)O", "lactate": "CC(O)C(=O)O", "succinate": "OC(=O)CCC(=O)O",
    "maleate and fumarate": "OC(=O)C=CC(=O)O", "malate": "OC(=O)CC(O)C(=O)O",
    "tartrate": "OC(=O)C(O)C(O)C(=O)O", "citrate": "OC(=O)CC(O)(CC(=O)O)C(=O)O",
    "benzoate": "OC(=O)c1ccccc1", "mesylate": "CS(=O)(=O)O", "methyl sulfate": "COS(=O)(=O)O",
    "triflate": "OS(=O)(=O)C(F)(F)F", "besylate": "OS(=O)(=O)c1ccccc1",
    "tosylate": "Cc1ccc(cc1)S(=O)(=O)O",
    "pamoate": "OC(=O)c1cc2ccccc2c(Cc2c(O)c(cc3ccccc23)C(=O)O)c1O",
    "water": "O", "methanol": "CO", "ethanol": "CCO", "isopropanol": "CC(C)O",
    "acetone": "CC(C)=O", "acetonitrile": "CC#N", "dimethyl sulfoxide": "CS(C)=O",
    "dimethylformamide": "CN(C)C=O", "ethyl acetate": "CCOC(C)=O", "diethyl ether": "CCOCC",
    "tetrahydrofuran": "C1CCOC1", "dioxane": "C1COCCO1", "dichloromethane": "ClCCl",
    "chloroform": "ClC(Cl)Cl",
}  # fmt: skip


def without_stereo(graph: Graph) -> Graph:
    """No marks.

    >>> len(without_stereo(from_smiles("C[C@H](N)O")).marks)
    0
    """
    return replace(graph, marks=NO_MARKS, origin=None)


def without_isotopes(graph: Graph) -> Graph:
    """No mass numbers, so deuterium and tritium fold like any hydrogen. R-group numbers stay.

    >>> without_isotopes(from_smiles("[2H]O[2H]")).vertices
    [1]
    """
    atoms, marks = _atoms(graph), graph.marks.copy()
    atoms[atoms[:, ELEMENT] != 0, ISOTOPE] = 0
    degrees = np.bincount(graph.ends.ravel(), minlength=len(atoms))
    folds = (atoms[:, ELEMENT] == 1) & (atoms[:, HYDROGENS] == 0) & (degrees == 1)
    for low, high in np.sort(graph.ends[folds[graph.ends].any(axis=1)]).tolist():
        holder = low if folds[high] else high
        folds[holder] = False
        atoms[holder, HYDROGENS] += 1
    slots = marks[:, FIRST_SLOT:]
    slots[np.isin(slots, np.flatnonzero(folds))] = HYDROGEN
    return induced(_with(graph, atoms, marks), frozen_ints(np.flatnonzero(~folds)))


def without_tautomers(graph: Graph) -> Graph:
    """Hydrogens on N, O, S and Se counted by component; double-bond marks only between carbons.

    >>> without_tautomers(from_smiles("NCO")).vertex_labels[0].mobile_hydrogens
    3
    """
    atoms, components = _atoms(graph), _components(graph)
    carries = np.isin(atoms[:, ELEMENT], _CARRIERS)
    mobile = np.bincount(components, atoms[:, HYDROGENS] * carries).astype(np.int32)
    atoms[:, MOBILE_HYDROGENS] += mobile[components]
    atoms[carries, HYDROGENS] = 0
    between_carbons = (
        atoms[graph.marks[:, FIRST_SLOT : FIRST_SLOT + 2].clip(0), ELEMENT] == 6
    ).all(1)
    return _with(graph, atoms, graph.marks[(graph.marks[:, KIND] != PLANAR) | between_carbons])


def without_salts(graph: Graph, certificate_of: Callable[[Graph], bytes]) -> Graph:
    """No protonation, counter-ions, solvents or repeated components. Follows ``without_tautomers``.

    ``certificate_of`` is equal for two components exactly when they are the same.

    >>> from graphindex.canon import scheme_named
    >>> salt = without_tautomers(from_smiles("C[NH3+].[Cl-].O"))
    >>> without_salts(salt, lambda part: scheme_named().form(part).certificate).vertices
    [0, 1]
    """
    graph = _without_protons(graph)
    components = _components(graph)
    if not components.any():
        return graph
    by_component = np.argsort(components, kind="stable")
    members = np.split(by_component, np.flatnonzero(np.diff(components[by_component])) + 1)
    parts = [induced(replace(graph, ids=range(len(components))), frozen_ints(m)) for m in members]
    largest = max(map(len, members))
    parts = [part for part in parts if not _is_listed(part, certificate_of)] or [
        part for part in parts if len(part.ids) == largest
    ]
    # Once a repeat has gone, a group may no longer be shared, and more components may be repeats.
    while len(parts) > 1 and len(distinct := _distinct(parts, certificate_of)) < len(parts):
        parts = distinct
    return induced(graph, frozen_ints(sorted(chain.from_iterable(p.vertices for p in parts))))


def _distinct(parts: list[Graph], certificate_of: Callable[[Graph], bytes]) -> list[Graph]:
    """The first of each component. One in a shared group repeats only its like in that group."""
    uses = Counter(group for part in parts for group in set(part.marks[:, GROUP].tolist()) - {0})
    shared = [group for group, count in uses.items() if count > 1]
    distinct: dict[bytes, Graph] = {}
    for part in parts:
        atoms, marks = _atoms(part), part.marks.copy()
        for mark in marks:
            if mark[GROUP] in shared:
                # The group cannot turn over for one component alone, so it becomes a label.
                centres = mark[FIRST_SLOT : FIRST_SLOT + GEOMETRIES[mark[KIND]].centres]
                atoms[centres, VALENCE] += _LABEL_STEP * (1 + shared.index(mark[GROUP]))
                mark[GROUP] = 0
        distinct.setdefault(certificate_of(_with(part, atoms, marks)), part)
    return list(distinct.values())


def _without_protons(graph: Graph) -> Graph:
    atoms, marks = _atoms(graph), graph.marks.copy()
    atoms[:, MOBILE_HYDROGENS] -= atoms[:, CHARGE]
    atoms[:, CHARGE] = 0
    protonated = (
        (marks[:, KIND] == TETRAHEDRAL)
        & np.isin(atoms[marks[:, FIRST_SLOT], ELEMENT], _CARRIERS)
        & (marks[:, FIRST_SLOT:] == HYDROGEN).any(axis=1)
    )
    if protonated.any():
        # Such a centre keeps its mark only if it would count with a lone pair for its hydrogen.
        rows = [[*atom[: CHARGE + 1], 0] for atom in atoms.tolist()]
        for mark in marks[protonated].tolist():
            rows[mark[FIRST_SLOT]][-1] = mark[GROUP]
        rules = WORKSPACE.rules
        rules.structure.load(rows, [[*ends, 1, PLAIN] for ends in graph.ends.tolist()], None)
        for kind, group, *slots in marks[protonated].tolist():
            rules.structure.add_mark(
                [kind, group, *(LONE_PAIR if s == HYDROGEN else s for s in slots)]
            )
        marks = np.concatenate([marks[~protonated], rules.finish()[3]])
    return _with(graph, atoms, marks)


def _is_listed(part: Graph, certificate_of: Callable[[Graph], bytes]) -> bool:
    return any(
        len(part.ids) == 1 or certificate_of(salt) == certificate_of(without_stereo(part))
        for salt in _salts_by_formula().get(_formula(part), ())
    )


@cache
def _salts_by_formula() -> dict[bytes, list[Graph]]:
    salts: dict[bytes, list[Graph]] = {}
    for smiles in SALTS.values():
        salt = _without_protons(without_tautomers(from_smiles(smiles)))
        salts.setdefault(_formula(salt), []).append(salt)
    return salts


def _formula(graph: Graph) -> bytes:
    """The nuclei, other than plain hydrogens."""
    return repr(sorted(_atoms(graph)[:, [ELEMENT, ISOTOPE]].tolist())).encode()


def _components(graph: Graph) -> Ints:
    """Each atom's component, named by its first atom."""
    structure = WORKSPACE.rules.structure
    structure.load([[0] * 5] * len(graph.ids), [[*e, 1, PLAIN] for e in graph.ends.tolist()], None)
    return structure.components()


def _atoms(graph: Graph) -> Ints:
    assert graph.atoms is not None
    return graph.atoms.copy()


def _with(graph: Graph, atoms: Ints, marks: Ints) -> Graph:
    frozen_atoms, frozen_marks = frozen_ints(atoms, ATOM_WIDTH), frozen_ints(marks, MARK_WIDTH)
    return Graph(graph.ids, graph.ends, atoms=frozen_atoms, marks=frozen_marks)
