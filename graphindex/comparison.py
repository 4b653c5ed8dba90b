"""Whether two graphs are the same, and if not, how nearly."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from graphindex.canon import ignore_words
from graphindex.canon.ignore import GRAPH_WORDS, MOLECULE_WORDS
from graphindex.canonical import canonize
from graphindex.model.graph import Graph


@dataclass(frozen=True)
class Comparison:
    """What ``compare`` found. It is true if the two are the same."""

    same: bool
    ignore: tuple[str, ...] | None  # the fewest words that make them so; None if none do
    mapping: dict[Any, Any] | None = field(hash=False)  # first's ids to second's, under ``ignore``

    def __bool__(self) -> bool:
        return self.same


def compare(first: Graph, second: Graph) -> Comparison:
    """Compare two graphs exactly, and then with more and more ignored.

    >>> compare(Graph.from_smiles("CO"), Graph.from_smiles("OC"))
    Comparison(same=True, ignore=(), mapping={0: 1, 1: 0})
    >>> compare(Graph.from_smiles("C/C=C/C"), Graph.from_smiles("C/C=C\\\\C")).ignore
    ('stereo',)
    """
    molecules = getattr(first, "is_molecule", False) and getattr(second, "is_molecule", False)
    words = MOLECULE_WORDS if molecules else GRAPH_WORDS
    choices = [choice for size in range(len(words) + 1) for choice in combinations(words, size)]
    # Of equally few words, prefer those that imply no others.
    for choice in sorted(choices, key=lambda choice: (len(choice), len(ignore_words(choice)))):
        a, b = canonize(first, choice), canonize(second, choice)
        if a.key == b.key:
            ids = {vertex: id_ for id_, vertex in b.labeling.items()}
            images = {id_: ids[a.labeling[id_]] for id_ in first.vertices if id_ in a.labeling}
            return Comparison(not choice, choice, images)
    return Comparison(False, None, None)
