"""Atom maps as links: edges between the atoms of different roles that share a number."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from graphindex.chem.read._links import with_links
from graphindex.model._columns import CHARGE, ELEMENT, FIRST_SLOT, HYDROGEN, HYDROGENS, KIND
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph
from graphindex.model.molecule import GEOMETRIES
from graphindex.model.reaction import ROLE, are_links

# By a mark's number of centres: the slots of each centre's ligands.
_LIGANDS = {1: {0: slice(1, None)}, 2: {0: slice(2, 4), 1: slice(4, 6)}}


def linked(reaction: Graph, numbers: Ints) -> Graph:
    """A reaction with its links. An atom with the number 0 is not mapped."""
    assert reaction.atoms is not None
    atoms, bonds = (frozen_ints([0, len(rows)]) for rows in (numbers, reaction.ends))
    ends, _ = with_links(atoms, bonds, reaction.ends, reaction.atoms[:, ROLE], numbers)
    return replace(reaction, ends=frozen_ints(ends, 2))


def with_hydrogens_as_vertices(graph: Graph, holders: dict[int, int]) -> Graph:
    """Some counted hydrogens as vertices, which can be linked. ``holders`` has their atoms' ids."""
    assert graph.atoms is not None
    ids, marks = np.asarray(graph.ids), graph.marks.copy()
    old, new = np.searchsorted(ids, list(holders.values())), len(ids) + np.arange(len(holders))
    atoms = np.concatenate([graph.atoms, np.zeros_like(graph.atoms[old])])
    np.subtract.at(atoms[:, HYDROGENS], old, 1)
    atoms[new, ELEMENT], atoms[new, CHARGE], atoms[new, ROLE] = 1, *atoms[old][:, [CHARGE, ROLE]].T
    for holder, hydrogen in zip(old.tolist(), new.tolist(), strict=True):
        for kind, slots in zip(marks[:, KIND], marks[:, FIRST_SLOT:], strict=True):
            for centre, ligands in _LIGANDS[GEOMETRIES[kind].centres].items():
                if slots[centre] == holder and HYDROGEN in slots[ligands]:
                    slots[ligands][np.argmax(slots[ligands] == HYDROGEN)] = hydrogen
    ends = frozen_ints(np.concatenate([graph.ends, np.column_stack([old, new])]), 2)
    return replace(graph, ids=np.append(ids, list(holders)), ends=ends, atoms=atoms, marks=marks)


def numbers_of_links(graph: Graph) -> list[int]:
    """Map numbers that give a reaction's links, counted in the order of its atoms."""
    assert graph.atoms is not None
    links, least = graph.ends[are_links(graph.atoms, graph.ends)], np.arange(len(graph.ids))
    for _ in range(2):  # any two atoms of one number are at most two links apart
        np.minimum.at(least, links, least[links[:, ::-1]])
    numbers = np.zeros(len(least), dtype=np.int64)
    numbers[links] = np.unique(least[links], return_inverse=True)[1].reshape(-1, 2) + 1
    return list(numbers.tolist())
