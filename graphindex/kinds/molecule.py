"""Molecules: atoms, bonds without orders, and stereo marks. The kernel takes them as they are.

Each step takes a union of molecules (``model/unions.py``). The chemistry is in ``chem/loosen``,
which is imported only when a word is used.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from graphindex.errors import InputError
from graphindex.kinds.kind import Kind, Tools, Word, Words
from graphindex.model._columns import ELEMENT, FIRST_SLOT
from graphindex.model.graph import Graph, ids_at
from graphindex.model.molecule import NO_MARKS
from graphindex.model.packs import FlatGraphs, owners_of
from graphindex.model.unions import disjoint_union


def _stereo(union: Graph, words: Words, tools: Tools) -> Graph:
    return replace(union, marks=NO_MARKS)


def _isotopes(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.isotopes import without_isotopes

    return without_isotopes(union)


def _frame(union: Graph, words: Words, tools: Tools) -> Graph:
    """The steps that look at bonds see a polymer's canonical unit, and each runs this again."""
    if "frame" not in words:
        return union
    from graphindex.chem.loosen.frame import without_frame

    return without_frame(union, tools.keys_of, in_ratio="counterions" not in words)


def metal_bonds_cut(union: Graph, words: Words) -> Graph:
    """The step of ``metals``, which leaves real ions if a later step moves protons."""
    from graphindex.chem.loosen.metals import without_metal_bonds

    as_ions = not {"counterions", "charges", "prototropy", "salts"}.isdisjoint(words)
    return without_metal_bonds(union, as_ions)


def _metals(union: Graph, words: Words, tools: Tools) -> Graph:
    return _frame(metal_bonds_cut(union, words), words, tools)


def _counterions(union: Graph, words: Words, tools: Tools) -> Graph:
    """Components are compared after the steps that move protons, so this one runs those."""
    from graphindex.chem.loosen.counterions import without_counterions

    def move_protons(part: Graph) -> Graph:
        part = _charges(part, words, tools) if "charges" in words else part
        return _prototropy(part, words, tools) if "prototropy" in words else part

    return without_counterions(union, tools.keys_of, tools.order_of, move_protons)


def _charges(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.charges import without_charges

    return _frame(without_charges(union, tools.order_of), words, tools)


def _prototropy(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen import charges, components, prototropy

    # A mark holds its hydrogen, so one that the steps so far made silent must go first.
    if len(union.marks) and not {"isotopes", "metals", "counterions", "charges"}.isdisjoint(words):
        union = _without_silent_marks(union, FlatGraphs.of_union(union), tools)
    neutral = partial(charges.neutral_atoms, order_of=tools.order_of)
    neutral_atoms = components.atoms_of if "charges" in words else neutral
    return _frame(prototropy.without_prototropy(union, neutral_atoms), words, tools)


def _tautomers(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.salts import without_tautomers

    return without_tautomers(union)


def _salts(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.salts import without_salts

    return without_salts(union, tools.keys_of)


def _skeleton(union: Graph, words: Words, tools: Tools) -> Graph:
    return Graph(union.ids, union.ends)


def _with_metals(structure: Graph | FlatGraphs) -> list[int]:
    """The indices of the molecules that have a metal atom."""
    from graphindex.chem.loosen.metals import are_metals

    assert structure.atoms is not None
    starts = structure.vertex_starts if isinstance(structure, FlatGraphs) else [0]
    metals = np.flatnonzero(are_metals(structure.atoms))
    return list(np.unique(np.searchsorted(starts, metals, side="right") - 1).tolist())


def _has_dummies(graph: Graph) -> bool:
    return graph.atoms is not None and 0 in graph.atoms[:, ELEMENT]


def _without_silent_marks(union: Graph, flat: FlatGraphs, tools: Tools) -> Graph:
    """``flat`` has the same molecules as ``union``."""
    if not (doubtful := tools.doubtful(flat)):
        return union
    owners = owners_of(union)
    kept = [union.marks[~np.isin(owners[union.marks[:, FIRST_SLOT]], doubtful)]]
    for index, first in zip(doubtful, np.searchsorted(owners, doubtful).tolist(), strict=True):
        marks = tools.drop_silent(flat.graph(index)).marks.copy()
        marks[:, FIRST_SLOT:][marks[:, FIRST_SLOT:] >= 0] += first
        kept.append(marks)
    return replace(union, marks=np.concatenate(kept))


class Molecules(Kind):
    """The kind of molecules."""

    name = "molecule"
    tag = 8
    words: tuple[Word, ...] = (
        Word("stereo", _stereo, "stereoisomer", concerns=lambda graph: len(graph.marks) > 0),
        Word("isotopes", _isotopes, "isotopologue"),
        Word("frame", _frame, "polymer frame", concerns=_has_dummies),
        Word("metals", _metals, "metal bonding", concerns=lambda graph: bool(_with_metals(graph))),
        Word("counterions", _counterions, "salt form", runs=("charges", "prototropy")),
        Word("charges", _charges, "salt form"),
        Word("prototropy", _prototropy, "tautomer"),
        Word("tautomers", _tautomers, "tautomer", successor="prototropy"),
        Word("salts", _salts, "salt form", successor="parent"),
        Word("vertex-labels", _skeleton),
    )
    loosest: Words = ("stereo", "isotopes", "counterions", "charges", "prototropy")
    has_inchikeys = loosens_in_bulk = True

    def words_to_try(self, *graphs: Graph) -> Words:
        words = (word for word in super().words_to_try(*graphs) if word != "vertex-labels")
        return tuple(sorted(words, key="metals".__eq__))  # a salt is first a matter of counter-ions

    def tiers(self, graph: Graph | FlatGraphs) -> dict[Words, list[int] | None]:
        indices = _with_metals(graph)
        return ({("metals",): indices} if indices else {}) | super().tiers(graph)

    def readers(self) -> tuple[str, ...]:
        return ("the SMILES reader", "RDKit")[: 1 + ("rdkit.Chem" in sys.modules)]

    def loosen(self, graph: Graph, words: Words, tools: Tools) -> Graph:
        if not any(word.name in words for word in self.words):
            return graph
        # With positions for its ids, a molecule is a union of one.
        union = replace(graph, ids=np.arange(len(graph.ids)), origin=None)
        loose = super().loosen(union, words, tools)
        if loose.ids is union.ids:
            return replace(loose, ids=graph.ids)
        positions = np.asarray(loose.ids, dtype=np.int32)
        ids = ids_at(graph, positions)
        if len(set(positions.tolist())) < len(positions):  # a step added atoms, which need ids
            ids, is_new = np.array(ids), np.ones(len(positions), dtype=np.bool_)
            is_new[np.unique(positions, return_index=True)[1]] = False
            ids[is_new] = max(graph.vertices) + 1 + np.arange(is_new.sum())
        return replace(loose, ids=ids)

    def loosen_pack(self, flat: FlatGraphs, words: Words, tools: Tools) -> FlatGraphs:
        union = disjoint_union(flat, flat.present > 0)
        if "stereo" not in words:
            union = _without_silent_marks(union, flat, tools)
        return FlatGraphs.of_union(super().loosen(union, words, tools), len(flat))

    def inchikey(self, graph: Graph) -> str | None:
        from graphindex.chem.inchikeys import inchikey_of

        return inchikey_of(graph)

    def spelling(self, graph: Graph) -> str | None:
        from graphindex.chem import to_smiles

        if graph.origin and graph.origin.notation in ("smiles", "inchi", "reaction"):
            return graph.origin.text
        with suppress(InputError):
            return to_smiles(graph)
        return None

    def smiles_candidates(self, graph: Graph, is_parent: bool) -> Iterator[str]:
        from graphindex.chem.write import from_graph, parents  # these import RDKit

        return (parents.parent_candidates if is_parent else from_graph.smiles_candidates)(graph)


MOLECULE = Molecules()
