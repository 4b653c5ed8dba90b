"""The words that concern a reaction's roles, and the way a molecule's steps reach its parts."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphindex.chem.loosen.charges import OrderOf
from graphindex.chem.loosen.components import (
    Components,
    KeysOf,
    Step,
    atoms_of,
    keeping,
    without_repeats,
)
from graphindex.chem.loosen.parts import positions_of, regrouped
from graphindex.chem.rules.hydrogens import (
    have_links,
    with_hydrogens_counted,
    with_unlinked_hydrogens_counted,
)
from graphindex.model._columns import CHARGE, ELEMENT, HYDROGENS, ISOTOPE
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph, induced
from graphindex.model.packs import FlatGraphs, owners_of
from graphindex.model.reaction import AGENT, PRODUCT, ROLE, ROLE_NAMES, are_links
from graphindex.model.unions import Mask


def on_each_role(union: Graph, step: Step) -> Graph:
    """The reactions after a step that sees each role as one molecule."""
    return _on_parts(union, _roles(union), step)


def on_each_component(union: Graph, step: Step) -> Graph:
    """The reactions after a step that sees each component as one molecule."""
    return _on_parts(union, Components(molecules_of(union)).of_atom, step)


def in_canonical_order(union: Graph, order_of: OrderOf) -> Graph:
    """The reactions with links, renumbered canonically.

    Links can tell apart atoms that are equal in their molecule. A step that picks one of those
    must then not depend on how the reaction was written.
    """
    owners = owners_of(union)
    linked = np.unique(owners[union.ends[are_links(atoms_of(union), union.ends), 0]]).tolist()
    if not linked:
        return union
    flat, order = FlatGraphs.of_union(union), np.arange(len(owners))
    for index in linked:
        first, last = flat.vertex_starts[index : index + 2]
        order[first:last] = first + order_of(flat.graph(index))
    union = induced(union, frozen_ints(order))
    return replace(union, ends=np.unique(np.sort(union.ends), axis=0))


def without_agents(union: Graph) -> Graph:
    """No agents, unless a reaction has nothing else."""
    return with_unlinked_hydrogens_counted(_without(union, atoms_of(union)[:, ROLE] == AGENT))


def without_protons(union: Graph) -> Graph:
    """No free protons, unless a reaction has nothing else."""
    rows = atoms_of(union)[:, [ELEMENT, ISOTOPE, HYDROGENS, CHARGE]]
    is_proton = (rows == (1, 0, 0, 1)).all(axis=1)
    is_proton[molecules_of(union).ends] = False
    return _without(union, is_proton)


def without_stoichiometry(union: Graph, keys_of: KeysOf) -> Graph:
    """Each component once in its role. One with links is no repeat, as its atoms go elsewhere."""
    molecules, is_linked = molecules_of(union), have_links(union)
    if is_linked.any():
        whole = Components(molecules)
        is_linked = (whole.total(is_linked) > 0)[whole.of_atom]
    # Of equal components the first stays, so in each role those with links go first.
    roles = with_hydrogens_counted(regrouped(molecules, 2 * _roles(union) + ~is_linked))
    positions = positions_of(roles)
    components = Components(replace(roles, ids=_roles(union)[positions] << 32))
    first = without_repeats(components, np.ones(len(components.first), dtype=np.bool_), keys_of)
    kept = is_linked.copy()
    kept[positions[first[components.of_atom]]] = True
    return keeping(union, kept)


def without_direction(union: Graph, keys_of: KeysOf) -> Graph:
    """Each reaction in the direction that has the lesser key."""
    atoms = atoms_of(union).copy()
    atoms[:, ROLE] = PRODUCT - atoms[:, ROLE]
    forward, backward = (
        keys_of(FlatGraphs.of_union(one)) for one in (union, replace(union, atoms=atoms))
    )
    stays = np.array([a is None or a <= b for a, b in zip(forward, backward, strict=True)])
    stays = stays.take(owners_of(union))
    atoms[stays] = atoms_of(union)[stays]
    return replace(union, atoms=atoms)


def _roles(union: Graph) -> NDArray[np.int64]:
    """For each atom, a number for its reaction and its role."""
    return np.asarray(owners_of(union) * len(ROLE_NAMES) + atoms_of(union)[:, ROLE])


def molecules_of(union: Graph) -> Graph:
    """The same atoms and bonds, without roles and links."""
    atoms = atoms_of(union)
    bonds = union.ends.compress(~are_links(atoms, union.ends), axis=0)
    return replace(union, ends=bonds, atoms=np.ascontiguousarray(atoms[:, :ROLE]))


def _without(union: Graph, unwanted: Mask) -> Graph:
    owners = owners_of(union)
    return keeping(union, ~unwanted | (np.bincount(owners, ~unwanted).take(owners) == 0))


def _on_parts(union: Graph, parts: NDArray[Any], step: Step) -> Graph:
    atoms, loose = atoms_of(union), step(regrouped(molecules_of(union), parts))
    positions = positions_of(loose)
    # An atom that the step added has the position of an earlier one, whose links are not its own.
    new = np.full(len(atoms), -1, dtype=np.int32)
    kept, firsts = np.unique(positions, return_index=True)
    new[kept] = firsts
    links = new[union.ends[are_links(atoms, union.ends)]]
    return Graph(
        np.asarray(union.ids)[positions],
        frozen_ints(np.concatenate([loose.ends, links[(links >= 0).all(axis=1)]]), 2),
        atoms=np.column_stack([atoms_of(loose), atoms[positions, ROLE]]),
        marks=loose.marks,
    )
