"""Whether two graphs are the same, and if not, how nearly."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import chain, combinations
from typing import Any

from graphindex.canon import ignore_words
from graphindex.canon.ignore import GRAPH_WORDS
from graphindex.canonical import canonize
from graphindex.model.graph import Graph

# For molecules, every choice from the first words is tried before any from the second.
_MOLECULE_WORDS = (
    ("stereo", "isotopes", "tautomers", "salts"),
    ("stereo", "isotopes", "counterions", "charges", "prototropy"),
)


@dataclass(frozen=True)
class Comparison:
    """What ``compare`` found. It is true if the two are the same."""

    same: bool
    ignore: tuple[str, ...] | None  # the fewest words that make them so; None if none do
    mapping: dict[Any, Any] | None = field(hash=False)  # first's ids to second's, under ``ignore``

    def __bool__(self) -> bool:
        return self.same


def compare(first: Graph, second: Graph, scheme: str | None = None) -> Comparison:
    """Compare two graphs exactly, and then with more and more ignored.

    Args:
        first: A graph or molecule.
        second: Another.
        scheme: The scheme that canonizes them, as in ``canonize``.

    Raises:
        InputError: One of the two is not a Graph, or the scheme is unknown.
        SchemeError: A library that the scheme needs is missing, or is another release.

    >>> compare(Graph.from_smiles("CO"), Graph.from_smiles("OC"))
    Comparison(same=True, ignore=(), mapping={0: 1, 1: 0})
    >>> compare(Graph.from_smiles("C/C=C/C"), Graph.from_smiles("C/C=C\\\\C")).ignore
    ('stereo',)
    >>> compare(Graph.from_smiles("CC(C)=O"), Graph.from_smiles("CC(O)=C")).ignore
    ('prototropy',)
    """
    molecules = getattr(first, "is_molecule", False) and getattr(second, "is_molecule", False)
    rounds = _MOLECULE_WORDS if molecules else [GRAPH_WORDS]
    for choice in dict.fromkeys(chain.from_iterable(map(_choices, rounds))):
        a, b = canonize(first, choice, scheme), canonize(second, choice, scheme)
        if a.key == b.key:
            ids = {vertex: id_ for id_, vertex in b.labeling.items()}
            images = {id_: ids[a.labeling[id_]] for id_ in first.vertices if id_ in a.labeling}
            return Comparison(not choice, choice, images)
    return Comparison(False, None, None)


def _choices(words: tuple[str, ...]) -> list[tuple[str, ...]]:
    """The fewest words first, and of equally few those that imply no others."""
    choices = [choice for size in range(len(words) + 1) for choice in combinations(words, size)]
    return sorted(choices, key=lambda choice: (len(choice), len(ignore_words(choice))))
