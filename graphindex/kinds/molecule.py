"""Molecules: atoms, bonds without orders, and stereo marks. The kernel takes them as they are.

Each step takes a union of molecules (``model/unions.py``). The chemistry is in ``chem/loosen``,
which is imported only when a word is used.
"""

from __future__ import annotations

import sys
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from graphindex.errors import InputError
from graphindex.kinds.kind import Kind, Tools, Word, Words
from graphindex.model._columns import FIRST_SLOT
from graphindex.model.graph import Graph, ids_at
from graphindex.model.molecule import NO_MARKS
from graphindex.model.packs import FlatGraphs, owners_of
from graphindex.model.unions import disjoint_union


def _stereo(union: Graph, words: Words, tools: Tools) -> Graph:
    return replace(union, marks=NO_MARKS)


def _isotopes(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.isotopes import without_isotopes

    return without_isotopes(union)


def _counterions(union: Graph, words: Words, tools: Tools) -> Graph:
    """Components are compared after the steps that move protons, so this one runs those."""
    from graphindex.chem.loosen.counterions import without_counterions

    def move_protons(part: Graph) -> Graph:
        part = _charges(part, words, tools) if "charges" in words else part
        return _prototropy(part, words, tools) if "prototropy" in words else part

    return without_counterions(union, tools.keys_of, tools.order_of, move_protons)


def _charges(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.charges import without_charges

    return without_charges(union, tools.order_of)


def _prototropy(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen import charges, components, prototropy

    # A mark holds its hydrogen, so one that the steps so far made silent must go first.
    if len(union.marks) and not {"isotopes", "counterions", "charges"}.isdisjoint(words):
        union = _without_silent_marks(union, FlatGraphs.of_union(union), tools)
    neutral = partial(charges.neutral_atoms, order_of=tools.order_of)
    return prototropy.without_prototropy(
        union, components.atoms_of if "charges" in words else neutral
    )


def _tautomers(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.salts import without_tautomers

    return without_tautomers(union)


def _salts(union: Graph, words: Words, tools: Tools) -> Graph:
    from graphindex.chem.loosen.salts import without_salts

    return without_salts(union, tools.keys_of)


def _skeleton(union: Graph, words: Words, tools: Tools) -> Graph:
    return Graph(union.ids, union.ends)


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
        Word("stereo", _stereo, "stereoisomer"),
        Word("isotopes", _isotopes, "isotopologue"),
        Word("counterions", _counterions, "salt form", runs=("charges", "prototropy")),
        Word("charges", _charges, "salt form"),
        Word("prototropy", _prototropy, "tautomer"),
        Word("tautomers", _tautomers, "tautomer", successor="prototropy"),
        Word("salts", _salts, "salt form", successor="parent"),
        Word("vertex-labels", _skeleton),
    )
    loosest = ("stereo", "isotopes", "counterions", "charges", "prototropy")
    has_inchikeys = loosens_in_bulk = True

    @property
    def current_words(self) -> Words:
        return tuple(word for word in super().current_words if word != "vertex-labels")

    def readers(self) -> tuple[str, ...]:
        return ("the SMILES reader", "RDKit")[: 1 + ("rdkit.Chem" in sys.modules)]

    def loosen(self, graph: Graph, words: Words, tools: Tools) -> Graph:
        if not any(word.name in words for word in self.words):
            return graph
        # With positions for its ids, a molecule is a union of one.
        union = replace(graph, ids=np.arange(len(graph.ids)), origin=None)
        loose = super().loosen(union, words, tools)
        return replace(loose, ids=ids_at(graph, np.asarray(loose.ids, dtype=np.int32)))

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

        if graph.origin and graph.origin.notation in ("smiles", "inchi"):
            return graph.origin.text
        with suppress(InputError):
            return to_smiles(graph)
        return None


MOLECULE = Molecules()
