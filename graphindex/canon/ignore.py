"""The words of ``--ignore``, and the order of their steps."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from graphindex.errors import InputError
from graphindex.model._columns import FIRST_SLOT
from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph, ids_at
from graphindex.model.molecule import NO_MARKS
from graphindex.model.packs import FlatGraphs, owners_of
from graphindex.model.unions import disjoint_union

MOLECULE_WORDS = (
    *("stereo", "isotopes", "counterions", "charges", "prototropy"),
    *("tautomers", "salts"),
)
GRAPH_WORDS = ("vertex-labels", "edge-labels", "direction")
WORDS = MOLECULE_WORDS + GRAPH_WORDS  # in the order their steps run
_STANDS_FOR = {"parent": ("counterions", "charges"), "salts": ("tautomers", "salts")}


def ignore_words(ignore: str | Iterable[str]) -> tuple[str, ...]:
    """The one spelling of a choice of words, given as a list or with commas.

    >>> ignore_words("parent, Stereo")
    ('stereo', 'counterions', 'charges')
    """
    if not ignore:
        return ()
    parts = [ignore] if isinstance(ignore, str) else ignore
    given = {word.strip().lower() for part in parts for word in part.split(",")} - {""}
    words = {meant for word in given for meant in _STANDS_FOR.get(word, [word])}
    if unknown := sorted(words.difference(WORDS)):
        raise InputError(f"cannot ignore {unknown[0]!r}: choose from parent, {', '.join(WORDS)}")
    return tuple(word for word in WORDS if word in words)


def loosen(graph: Graph, words: tuple[str, ...], loosener: Loosener) -> Graph:
    """``graph``, which has no silent marks, after the steps of those words that concern it."""
    if not graph.is_molecule:
        return replace(
            graph,
            vertex_column=None if "vertex-labels" in words else graph.vertex_column,
            edge_column=None if "edge-labels" in words else graph.edge_column,
            directed=graph.directed and "direction" not in words,
        )
    if set(words).isdisjoint([*MOLECULE_WORDS, "vertex-labels"]):
        return graph
    # With positions for its ids, a molecule is a union of one.
    loose = loosener.union(replace(graph, ids=np.arange(len(graph.ids)), origin=None), words)
    return replace(loose, ids=ids_at(graph, np.asarray(loose.ids, dtype=np.int32)))


@dataclass(frozen=True)
class Loosener:
    """Takes molecules through the steps. Its fields are what those need of a scheme."""

    keys_of: Callable[[FlatGraphs], list[bytes | None]]
    order_of: Callable[[Graph], Ints]
    doubtful: Callable[[FlatGraphs], list[int]]  # which may have silent marks
    drop_silent: Callable[[Graph], Graph]

    def pack(self, flat: FlatGraphs, words: tuple[str, ...]) -> FlatGraphs:
        """A pack of molecules as they were read, after the steps."""
        union = disjoint_union(flat, flat.present > 0)
        if "stereo" not in words:
            union = self._without_silent_marks(union, flat)
        return FlatGraphs.of_union(self.union(union, words), len(flat))

    def union(self, union: Graph, words: tuple[str, ...]) -> Graph:
        """A union of molecules that have no silent marks, after the steps."""
        from graphindex.chem.loosen import counterions, isotopes, salts

        if "stereo" in words:
            union = replace(union, marks=NO_MARKS)
        if "isotopes" in words:
            union = isotopes.without_isotopes(union)
        protons = partial(self._without_proton_sites, words=words)
        if "counterions" in words:
            union = counterions.without_counterions(union, self.keys_of, self.order_of, protons)
        else:
            union = protons(union)
        if "tautomers" in words:
            union = salts.without_tautomers(union)
        if "salts" in words:
            union = salts.without_salts(union, self.keys_of)
        return Graph(union.ids, union.ends) if "vertex-labels" in words else union

    def _without_proton_sites(self, union: Graph, words: tuple[str, ...]) -> Graph:
        from graphindex.chem.loosen import charges, components, prototropy

        if "charges" in words:
            union = charges.without_charges(union, self.order_of)
        if "prototropy" in words:
            # A mark holds its hydrogen, so one that the steps so far made silent must go first.
            if len(union.marks) and not {"isotopes", "counterions", "charges"}.isdisjoint(words):
                union = self._without_silent_marks(union, FlatGraphs.of_union(union))
            neutral = partial(charges.neutral_atoms, order_of=self.order_of)
            union = prototropy.without_prototropy(
                union, components.atoms_of if "charges" in words else neutral
            )
        return union

    def _without_silent_marks(self, union: Graph, flat: FlatGraphs) -> Graph:
        """``flat`` has the same molecules as ``union``."""
        if not (doubtful := self.doubtful(flat)):
            return union
        owners = owners_of(union)
        kept = [union.marks[~np.isin(owners[union.marks[:, FIRST_SLOT]], doubtful)]]
        for index, first in zip(doubtful, np.searchsorted(owners, doubtful).tolist(), strict=True):
            marks = self.drop_silent(flat.graph(index)).marks.copy()
            marks[:, FIRST_SLOT:][marks[:, FIRST_SLOT:] >= 0] += first
            kept.append(marks)
        return replace(union, marks=np.concatenate(kept))
