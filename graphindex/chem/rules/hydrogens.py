"""Hydrogens that were vertices, and are counted on their neighbours once the reason has gone."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from graphindex.model._columns import ELEMENT, FIRST_SLOT, HYDROGEN, HYDROGENS, ISOTOPE
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph, induced
from graphindex.model.reaction import are_links
from graphindex.model.unions import Mask


def with_hydrogens_counted(graph: Graph, chosen: Mask | bool = True) -> Graph:
    """Each chosen plain hydrogen with one edge is counted on its neighbour."""
    assert graph.atoms is not None
    folds = (graph.atoms[:, ELEMENT] == 1) & chosen
    if not np.count_nonzero(folds):
        return graph
    folds &= (graph.atoms[:, ISOTOPE] == 0) & (graph.atoms[:, HYDROGENS] == 0)
    folds &= np.bincount(graph.ends.ravel(), minlength=len(folds)) == 1
    if not folds.any():
        return graph
    low, high = np.sort(graph.ends[folds.take(graph.ends).any(axis=1)]).T
    holders = np.where(folds[high], low, high)
    folds[holders] = False
    atoms, marks = graph.atoms.copy(), graph.marks.copy()
    np.add.at(atoms[:, HYDROGENS], holders, 1)
    slots = marks[:, FIRST_SLOT:]
    slots[folds.take(slots, mode="clip") & (slots >= 0)] = HYDROGEN
    return induced(replace(graph, atoms=atoms, marks=marks), frozen_ints(np.flatnonzero(~folds)))


def with_unlinked_hydrogens_counted(reaction: Graph) -> Graph:
    """A plain hydrogen with one bond is a vertex of a reaction only for the sake of its link."""
    return with_hydrogens_counted(reaction, ~have_links(reaction))


def without_links_of_hydrogens(reaction: Graph) -> Graph:
    """The reaction as if none of its hydrogens had a map number."""
    assert reaction.atoms is not None
    is_hydrogen = reaction.atoms[:, ELEMENT] == 1
    if not np.count_nonzero(is_hydrogen):
        return reaction
    goes = are_links(reaction.atoms, reaction.ends) & is_hydrogen.take(reaction.ends).any(axis=1)
    return with_hydrogens_counted(replace(reaction, ends=reaction.ends[~goes]))


def have_links(reaction: Graph) -> Mask:
    """Which of a reaction's atoms have a link."""
    assert reaction.atoms is not None
    is_linked = np.zeros(len(reaction.ids), dtype=np.bool_)
    is_linked[reaction.ends[are_links(reaction.atoms, reaction.ends)]] = True
    return is_linked
