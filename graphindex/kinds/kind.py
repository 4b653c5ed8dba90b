"""What a kind of structure provides, and what its ignore words are made of."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph
from graphindex.model.packs import FlatGraphs

Words = tuple[str, ...]
Structure = TypeVar("Structure", Graph, FlatGraphs)


class Tools(NamedTuple):
    """What a step may ask of the scheme."""

    keys_of: Callable[[FlatGraphs], list[bytes | None]]
    order_of: Callable[[Graph], Ints]  # the canonical ``new_to_old``
    doubtful: Callable[[FlatGraphs], list[int]]  # which graphs may have silent marks
    drop_silent: Callable[[Graph], Graph]


@dataclass(frozen=True)
class Word:
    """An ignore word, and the step that removes what it says does not count."""

    name: str
    step: Callable[[Graph, Words, Tools], Graph]  # it is also told the other words in use
    match: str = ""  # what to call a record that needs this word to match; by default the word
    runs: Words = ()  # later words whose steps this one runs itself
    successor: str = ""  # a better word for the same purpose
    concerns: Callable[[Graph], bool] = lambda graph: True  # false if the step would do nothing


class Kind:
    """One kind of structure. The defaults suit a kind with no rules of its own."""

    name: str
    tag: int  # set in the first byte of a certificate, so that two kinds never share a key
    words: tuple[Word, ...]  # in the order in which their steps run
    loosest: Words = ()  # the last tier of ``closest``; ``split`` keeps such relatives together
    has_inchikeys = False
    loosens_in_bulk = False  # whether single graphs gain from being loosened as one pack

    def words_to_try(self, *graphs: Graph) -> Words:
        """The words that ``compare`` tries on these."""
        current = (word for word in self.words if not word.successor)
        return tuple(word.name for word in current if any(map(word.concerns, graphs)))

    def differing_roles(
        self, first: Graph, second: Graph, key_of: Callable[[Graph], str]
    ) -> tuple[str, ...]:
        """The named parts in which two unequal structures differ, if the kind has such parts."""
        return ()

    def tiers(self, graph: Graph | FlatGraphs) -> dict[Words, list[int] | None]:
        """The looser keys that ``closest`` tries, nearest first.

        With each are the indices of the graphs that it concerns, or None for all.
        """
        return {self.loosest: None} if self.loosest else {}

    def readers(self) -> tuple[str, ...]:
        """The probes of the readers that such a structure can have come from in this process."""
        return ()

    def encode(self, graph: Graph) -> tuple[Ints, Ints]:
        """Colours and edges for the kernel, of a graph that it cannot take as it is."""
        raise NotImplementedError

    def without_links(self, structure: Structure) -> Structure:
        """Only the molecules, as links must not decide whether a mark is silent.

        Vertices may go, but the marks keep their order.
        """
        return structure

    def loosen(self, graph: Graph, words: Words, tools: Tools) -> Graph:
        """``graph``, which has no silent marks, after the steps of the words that concern it."""
        skipped: set[str] = set()
        for word in self.words:
            if word.name in words and word.name not in skipped:
                graph = word.step(graph, words, tools)
                skipped.update(word.runs)
        return graph

    def loosen_pack(self, flat: FlatGraphs, words: Words, tools: Tools) -> FlatGraphs:
        """As ``loosen``, for flat graphs as they were read."""
        return flat

    def inchikey(self, graph: Graph) -> str | None:
        """The standard InChIKey, if it has one."""
        return None

    def spelling(self, graph: Graph) -> str | None:
        """The structure on one line, if the graph itself remembers a notation."""
        return None

    def smiles_candidates(self, graph: Graph, is_parent: bool) -> Iterator[str]:
        """SMILES that depend only on the graph's rows. The caller must compare keys."""
        return iter(())

    def __repr__(self) -> str:
        return f"<Kind: {self.name}>"
