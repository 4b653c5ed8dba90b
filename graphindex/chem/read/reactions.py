"""Reactions from each notation. The molecules' readers read the mixture, and roles are added."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace

import numpy as np

from graphindex.chem.loosen._bonding import component_roots
from graphindex.chem.read._arrows import split_reactions
from graphindex.chem.read._links import with_links
from graphindex.chem.read.atom_maps import linked, with_hydrogens_as_vertices
from graphindex.chem.read.chiral_flag import as_flagged
from graphindex.chem.read.mixtures import TEMPLATE, Mixture, Part, mixture_of
from graphindex.chem.read.notations import NOTATIONS, from_smiles, pack_smiles, read_with_rdkit
from graphindex.chem.rules.hydrogens import with_unlinked_hydrogens_counted
from graphindex.errors import InputError
from graphindex.model._columns import FIRST_SLOT, GROUP
from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph, Origin
from graphindex.model.packs import FlatGraphs
from graphindex.model.reaction import AGENT, PRODUCT, ROLE_NAMES
from graphindex.model.unions import disjoint_union, side_by_side

_ARROW = re.compile("(?<!-)>")  # -> is a dative bond


def pack_reactions(texts: list[bytes], atom_maps: bool) -> FlatGraphs:
    """The reaction SMILES, each one word, that the compiled reader can read."""
    mixtures, starts, maps = split_reactions(texts)
    flat = pack_smiles(mixtures)
    assert flat.atoms is not None and flat.ids is not None
    sizes = np.diff(flat.vertex_starts)
    places = flat.ids + np.repeat(starts[:, 0], sizes)
    roles = np.add(*(places >= np.repeat(starts[:, r], sizes) for r in (AGENT, PRODUCT)), dtype="i")
    flat = replace(flat, atoms=np.column_stack([flat.atoms, roles]))
    if not atom_maps:
        return flat
    numbers = maps.take(places)
    try:
        ends, edge_starts = with_links(
            flat.vertex_starts, flat.edge_starts, flat.ends, roles, numbers
        )
    except InputError:  # the slower reader finds the one at fault
        return pack_reactions([b""] * len(texts), False)
    flat = replace(flat, ends=ends, edge_starts=edge_starts)
    # A mapped hydrogen that was counted on its neighbour leaves its reaction to the slower reader.
    if np.count_nonzero(numbers) == np.count_nonzero(maps[: starts[-1, -1]]):
        return flat
    written = np.diff(np.searchsorted(np.flatnonzero(maps), starts[:, ::3])).ravel()
    chosen = np.diff(np.searchsorted(np.flatnonzero(numbers), flat.vertex_starts)) == written
    return FlatGraphs.of_union(disjoint_union(flat, chosen), len(texts))


def read_reaction(origin: Origin, atom_maps: bool = False, chiral_flag: bool = False) -> Graph:
    """A reaction in one of the notations of ``mixtures.py``."""
    mixture = mixture_of(origin)
    molecules = [_molecule(part, origin) for part in mixture.parts]
    flagged = list(map(as_flagged, molecules)) if chiral_flag else molecules
    whole = side_by_side(
        [
            replace(molecule, ids=np.asarray(molecule.ids) + part.first)
            for molecule, part in zip(flagged, mixture.parts, strict=True)
        ]
    )
    assert whole.atoms is not None
    notation = origin.notation + "+atom_maps" * atom_maps + "+chiral_flag" * (flagged != molecules)
    reaction = replace(
        whole,
        atoms=np.column_stack([whole.atoms, mixture.roles[np.asarray(whole.ids)]]),
        marks=_with_groups_by_component(whole),
        origin=Origin(notation, origin.text),
    )
    return _mapped(reaction, mixture) if atom_maps else reaction


def _molecule(part: Part, whole: Origin) -> Graph:
    try:
        if part.mol is not None:
            return read_with_rdkit(part.origin, part.mol)
        return NOTATIONS[part.origin.notation](part.origin.text)
    except InputError as error:
        if "is a query" in str(error):
            raise InputError(TEMPLATE) from None
        cause = f"{part.place}: {error}" if part.place else _cause_in_smiles(whole.text)
        raise InputError(cause or str(error)) from None


def _cause_in_smiles(text: str) -> str | None:
    """The error of the first role that has one on its own."""
    from rdkit import Chem, rdBase

    roles = _ARROW.split(text.split()[0])
    if len(roles) != len(ROLE_NAMES):
        return None
    for name, role in zip(ROLE_NAMES, roles, strict=True):
        [smiles], *_ = split_reactions([f"{role}>>".encode()])
        try:
            _ = smiles and from_smiles(smiles.decode())
        except InputError as error:
            with rdBase.BlockLogs(), suppress(RuntimeError, ValueError):
                is_query = "is a query" in str(error) or Chem.MolFromSmiles(smiles, False) is None
                if is_query and Chem.MolFromSmarts(smiles) is not None:
                    return TEMPLATE
            return f"in the {name}, {error}"
    return None


def _with_groups_by_component(mixture: Graph) -> Ints:
    """Notations differ in whether a group can reach beyond one molecule, so here none does."""
    marks = mixture.marks.copy()
    if (groups := marks[:, GROUP]).any():
        pairs = np.column_stack([component_roots(mixture)[marks[:, FIRST_SLOT]], groups])
        numbers = np.unique(pairs, axis=0, return_inverse=True)[1].ravel() + 1
        marks[:, GROUP] = np.sign(groups) * numbers
    return marks


def _mapped(reaction: Graph, mixture: Mixture) -> Graph:
    maps, roles = mixture.maps, mixture.roles
    counted = np.setdiff1d(np.flatnonzero(maps), reaction.vertices).tolist()
    if shared := [atom for atom in counted if np.ptp(roles[maps == maps[atom]])]:
        mol = mixture.mol()
        holders = {atom: mol.GetAtomWithIdx(atom).GetNeighbors()[0].GetIdx() for atom in shared}
        reaction = with_hydrogens_as_vertices(reaction, holders)
    # In [H][H:1], the hydrogen that was counted is now the vertex, and the other is counted.
    mapped = with_unlinked_hydrogens_counted(linked(reaction, maps[np.asarray(reaction.ids)]))
    return replace(mapped, origin=reaction.origin)
