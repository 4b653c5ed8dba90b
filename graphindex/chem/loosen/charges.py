"""The word ``charges``. ``_charges.pyx`` moves the protons."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from graphindex.chem.loosen._charges import neutralize
from graphindex.chem.loosen.components import Components, atoms_of, bonding_of, keeping
from graphindex.chem.read.workspace import WORKSPACE
from graphindex.chem.rules._structure import PLAIN
from graphindex.model._columns import (
    CHARGE,
    ELEMENT,
    FIRST_SLOT,
    GROUP,
    HYDROGEN,
    HYDROGENS,
    ISOTOPE,
    KIND,
    LONE_PAIR,
    PLANAR,
    TETRAHEDRAL,
)
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph, induced
from graphindex.model.molecule import renumbered_marks
from graphindex.model.packs import FlatGraphs, owners_of
from graphindex.model.unions import Mask

OrderOf = Callable[[Graph], Ints]  # one molecule's positions, in canonical order


def without_charges(union: Graph, order_of: OrderOf) -> Graph:
    """Each component as near to neutral as protons can bring it, and no free protons."""
    union = _without_free_protons(union)
    atoms = neutral_atoms(union, order_of)
    is_unchanged = atoms.tobytes() == atoms_of(union).tobytes()
    return union if is_unchanged else _with_marks_fitted(union, atoms)


def neutral_atoms(union: Graph, order_of: OrderOf) -> Ints:
    """Its atoms' rows, once each cation has lost a proton if it can and each anion gained one."""
    atoms, ranks = atoms_of(union).copy(), np.zeros(len(union.ids), dtype=np.int32)
    if tied := neutralize(bonding_of(atoms, union.ends, union.marks), ranks):
        # Sites that look alike may yet differ, so only the canonical order may choose.
        owners = owners_of(union)
        is_tied = np.isin(owners, owners[tied])
        again = keeping(union, is_tied)
        flat, chosen = FlatGraphs.of_union(again), np.unique(owners[tied]).tolist()
        ranks = frozen_ints(np.concatenate([np.argsort(order_of(flat.graph(i))) for i in chosen]))
        settled = atoms_of(again).copy()
        neutralize(bonding_of(settled, again.ends, again.marks), ranks)
        atoms[is_tied] = settled
    return atoms


def _without_free_protons(union: Graph) -> Graph:
    atoms = atoms_of(union)
    is_proton = atoms[:, ELEMENT] == 1
    if not np.count_nonzero(is_proton):
        return union
    is_proton &= (atoms[:, CHARGE] == 1) & (atoms[:, HYDROGENS] == 0) & (atoms[:, ISOTOPE] == 0)
    is_proton[union.ends] = False
    owners = owners_of(union)
    return keeping(union, ~is_proton | (np.bincount(owners, ~is_proton).take(owners) == 0))


def _with_marks_fitted(union: Graph, atoms: Ints) -> Graph:
    """``union`` with new hydrogen counts. A proton that left a centre leaves a lone pair."""
    gained, marks = atoms[:, HYDROGENS] - atoms_of(union)[:, HYDROGENS], union.marks.copy()
    if not len(marks) or not np.count_nonzero(gained):
        return replace(union, atoms=atoms)
    is_planar, first = marks[:, KIND] == PLANAR, gained.take(marks[:, FIRST_SLOT])
    for end in 0, 1:
        change = gained.take(marks[:, FIRST_SLOT + end], mode="clip")[:, np.newaxis]
        ligands = marks[:, FIRST_SLOT + 2 + 2 * end : FIRST_SLOT + 4 + 2 * end]
        ligands[is_planar[:, np.newaxis] & (change < 0) & (ligands == HYDROGEN)] = LONE_PAIR
        ligands[is_planar[:, np.newaxis] & (change > 0) & (ligands == LONE_PAIR)] = HYDROGEN
    is_tetrahedral = marks[:, KIND] == TETRAHEDRAL
    slots = marks[:, FIRST_SLOT:]
    slots[(is_tetrahedral & (first > 0))[:, np.newaxis] & (slots == LONE_PAIR)] = HYDROGEN
    union = replace(union, atoms=atoms, marks=marks)
    return without_protons_in_marks(union, is_tetrahedral & (first < 0))


def without_protons_in_marks(union: Graph, protonated: Mask) -> Graph:
    """Each such mark gets a lone pair for its hydrogen, and stays only if it then counts."""
    if not protonated.any():
        return union
    components = Components(replace(union, marks=union.marks[protonated]))
    chosen = components.of_atom[components.union.marks[:, FIRST_SLOT]]
    positions = frozen_ints(np.flatnonzero(np.isin(components.of_atom, chosen)))
    part = induced(components.union, positions)
    rows = [[*atom[: CHARGE + 1], 0] for atom in atoms_of(part).tolist()]
    for mark in part.marks.tolist():
        rows[mark[FIRST_SLOT]][-1] = mark[GROUP]
    rules = WORKSPACE.rules
    rules.structure.load(rows, [[*ends, 1, PLAIN] for ends in part.ends.tolist()], None)
    for kind, group, *slots in part.marks.tolist():
        rules.structure.add_mark([kind, group, *(LONE_PAIR if s == HYDROGEN else s for s in slots)])
    counted = renumbered_marks(rules.finish()[3], positions)
    return replace(union, marks=np.concatenate([union.marks[~protonated], counted]))
