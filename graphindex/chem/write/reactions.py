"""Reaction SMILES, for a reaction that was not read from one."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from graphindex.chem.loosen.components import atoms_of
from graphindex.chem.loosen.roles import molecules_of
from graphindex.chem.read.atom_maps import numbers_of_links
from graphindex.chem.read.mixtures import mixture_of
from graphindex.chem.read.rdkit_structures import origin_of
from graphindex.chem.rules.hydrogens import have_links
from graphindex.chem.write.from_graph import rdkit_smiles, unmarked_mol
from graphindex.chem.write.smiles import SmilesWriter
from graphindex.errors import InputError
from graphindex.model._columns import ELEMENT, ISOTOPE
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph, Origin, induced
from graphindex.model.reaction import ROLE, ROLE_NAMES


def reaction_smiles(reaction: Graph, origin: Origin) -> str:
    """With the bond orders and the atom maps of its text."""
    reaction = induced(reaction, frozen_ints(np.argsort(reaction.vertices)))
    mixture = mixture_of(origin)
    mol, atoms = mixture.mol(), atoms_of(reaction).copy()
    # The writer reads its text back without maps, so only a mass keeps a mapped hydrogen a vertex.
    is_hydrogen = atoms[:, ELEMENT] == 1
    mass = int(atoms[is_hydrogen, ISOTOPE].max(initial=3)) + 1
    for place in np.flatnonzero(is_hydrogen & (atoms[:, ISOTOPE] == 0) & have_links(reaction)):
        atoms[place, ISOTOPE] = mass
        mol.GetAtomWithIdx(reaction.vertices[place]).SetIsotope(mass)
    text = _written(replace(reaction, atoms=atoms), mol, mixture.maps[reaction.vertices].tolist())
    return re.sub(rf"\[{mass}H(?![a-z])", "[H", text)


def as_mixture(reaction: Graph) -> tuple[Graph, dict[int, int], dict[int, int]]:
    """Its molecules as one that can be drawn, and by id each atom's role and its links' number."""
    assert reaction.origin is not None
    mixture = replace(molecules_of(reaction), origin=origin_of(mixture_of(reaction.origin).mol()))
    roles, maps = atoms_of(reaction)[:, ROLE].tolist(), numbers_of_links(reaction)
    ids = reaction.vertices
    return mixture, dict(zip(ids, roles, strict=True)), dict(zip(ids, maps, strict=True))


def reaction_candidates(reaction: Graph) -> Iterator[str]:
    """Spellings that depend only on its rows, as ``smiles_candidates`` gives for a molecule."""
    order = frozen_ints(np.argsort(atoms_of(reaction)[:, ROLE], kind="stable"))
    reaction = replace(induced(reaction, order), ids=np.arange(len(order)))
    maps, mixture = numbers_of_links(reaction), molecules_of(reaction)

    def spelled(role: int) -> str:
        part = induced(mixture, frozen_ints(np.flatnonzero(atoms_of(reaction)[:, ROLE] == role)))
        mol = unmarked_mol(part)
        for index, vertex in enumerate(part.vertices):
            mol.GetAtomWithIdx(index).SetAtomMapNum(maps[vertex])
        return rdkit_smiles(mol, part.marks.tolist())

    with suppress(RuntimeError, ValueError):
        yield ">".join(map(spelled, range(len(ROLE_NAMES))))
    with suppress(InputError):
        yield _written(reaction, unmarked_mol(mixture), maps)


def _written(reaction: Graph, mol: Any, maps: list[int]) -> str:
    """The atoms are in the order of their roles, and their ids are their indices in ``mol``."""
    writer = SmilesWriter(replace(molecules_of(reaction), origin=origin_of(mol)))
    writer.checked_text()
    writer.maps = dict(enumerate(maps))
    mixture, space, extension = writer.text()[0].partition(" ")
    roles: list[list[str]] = [[] for _ in ROLE_NAMES]
    firsts = [atom for atom, parent in writer.parent.items() if parent is None]
    for atom, component in zip(firsts, mixture.split("."), strict=True):
        roles[atoms_of(reaction)[atom, ROLE]].append(component)
    return ">".join(map(".".join, roles)) + space + extension
