"""Reactions: molecules whose atoms have roles, and perhaps links (``model/reaction.py``).

The steps for molecules reach each component, or each role, through ``chem/loosen/roles.py``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from graphindex.kinds.kind import Structure, Tools, Word, Words
from graphindex.kinds.molecule import MOLECULE, Molecules, metal_bonds_cut
from graphindex.model._columns import CHARGE, ELEMENT, HYDROGENS, ISOTOPE, VALENCE
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph, induced
from graphindex.model.molecule import NO_MARKS
from graphindex.model.packs import FlatGraphs
from graphindex.model.reaction import AGENT, ROLE, ROLE_NAMES, are_links
from graphindex.model.unions import disjoint_union

_OF_MOLECULES = {word.name: word for word in MOLECULE.words}


def _for_each_component(
    name: str, makes_choices: bool = False, drops_protons: bool = False
) -> Word:
    """A word for molecules. ``makes_choices`` if its step may pick one of several equal atoms."""
    word = _OF_MOLECULES[name]

    def step(union: Graph, words: Words, tools: Tools) -> Graph:
        from graphindex.chem.loosen import roles
        from graphindex.chem.rules.hydrogens import without_links_of_hydrogens

        if name != "frame":  # the others count or move hydrogens, which a link would hold in place
            union = without_links_of_hydrogens(union)
        union = roles.without_protons(union) if drops_protons else union
        union = roles.in_canonical_order(union, tools.order_of) if makes_choices else union
        return roles.on_each_component(union, lambda parts: word.step(parts, words, tools))

    return replace(word, step=step)


_FRAME = _for_each_component("frame", makes_choices=True)


def _agents(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.roles import without_agents

    return without_agents(union)


def _metals(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.metals import are_metals
    from graphindex.chem.loosen.roles import on_each_role

    union = on_each_role(union, lambda roles: metal_bonds_cut(roles, words))
    if "stoichiometry" in words:  # a role's net charge depends on how often each ion is written
        assert union.atoms is not None
        is_metal = are_metals(union.atoms)
        union.atoms[is_metal, CHARGE] = union.atoms[is_metal, VALENCE] = 0
    return _FRAME.step(union, words, tools) if "frame" in words else union


def _skeleton(union: Graph, words: Words, tools: Tools) -> Graph:
    assert union.atoms is not None
    atoms = union.atoms.copy()
    atoms[:, :ROLE] = 0
    return replace(union, atoms=atoms, marks=NO_MARKS)


def _stoichiometry(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.roles import without_stoichiometry

    return without_stoichiometry(union, tools.keys_of)


def _direction(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.roles import without_direction

    return without_direction(union, tools.keys_of)


def _with_hydrogens_counted(structure: Structure) -> Structure:
    """A hydrogen that is a vertex only for its link would tell equal ligands apart, as that did."""
    from graphindex.chem.rules.hydrogens import with_hydrogens_counted

    if not isinstance(structure, FlatGraphs):
        return with_hydrogens_counted(structure)
    assert structure.atoms is not None
    hydrogens = structure.atoms[structure.atoms[:, ELEMENT] == 1]
    if hydrogens[:, [ISOTOPE, HYDROGENS]].any(axis=1).all():
        return structure
    union = disjoint_union(structure, structure.present > 0)
    return FlatGraphs.of_union(with_hydrogens_counted(union), len(structure))


def _has_agents(reaction: Graph) -> bool:
    return reaction.atoms is not None and AGENT in reaction.atoms[:, ROLE]


class _Reactions(Molecules):
    name = "reaction"
    tag = 24
    # ``counterions`` is left out, as it would strip reactants.
    words = (
        Word("agents", _agents, concerns=_has_agents),
        _OF_MOLECULES["stereo"],
        _for_each_component("isotopes"),
        _FRAME,
        replace(_OF_MOLECULES["metals"], step=_metals),
        _for_each_component("charges", makes_choices=True, drops_protons=True),
        _for_each_component("prototropy", makes_choices=True),
        _for_each_component("tautomers"),
        _for_each_component("salts", drops_protons=True),
        Word("vertex-labels", _skeleton),
        Word("stoichiometry", _stoichiometry),
        Word("direction", _direction),
    )
    loosest = ("stereo", "isotopes", "charges", "prototropy", "agents", "stoichiometry")
    has_inchikeys = False

    def without_links(self, structure: Structure) -> Structure:
        assert structure.atoms is not None
        ends = structure.ends
        if isinstance(structure, FlatGraphs):
            firsts = np.repeat(structure.vertex_starts[:-1], np.diff(structure.edge_starts))
            ends = ends + np.column_stack([firsts, firsts])  # broadcasting takes longer
        is_link = are_links(structure.atoms, ends)
        if not is_link.any():
            return structure
        bonds = np.flatnonzero(~is_link)
        structure = replace(structure, ends=structure.ends.take(bonds, axis=0))
        if isinstance(structure, FlatGraphs):
            starts = np.searchsorted(bonds, structure.edge_starts)
            structure = replace(structure, edge_starts=frozen_ints(starts))
        return _with_hydrogens_counted(structure)

    def differing_roles(
        self, first: Graph, second: Graph, key_of: Callable[[Graph], str]
    ) -> tuple[str, ...]:
        def key_of_role(reaction: Graph, role: int) -> str:
            assert reaction.atoms is not None
            return key_of(
                induced(reaction, frozen_ints(np.nonzero(reaction.atoms[:, ROLE] == role)))
            )

        return tuple(
            name
            for role, name in enumerate(ROLE_NAMES)
            if key_of_role(first, role) != key_of_role(second, role)
        ) or ("atom maps",)

    def inchikey(self, graph: Graph) -> None:
        return None

    def smiles_candidates(self, graph: Graph, is_parent: bool) -> Iterator[str]:
        from graphindex.chem.write.reactions import reaction_candidates

        return reaction_candidates(graph)


REACTION = _Reactions()
