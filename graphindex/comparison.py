"""Whether two graphs are the same, and if not, how nearly."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import combinations
from typing import Any

from graphindex.canonical import canonize
from graphindex.formats.values import ValueReader
from graphindex.kinds import GRAPH, kind_of


@dataclass(frozen=True)
class Comparison:
    """What ``compare`` found. It is true if the two are the same."""

    same: bool
    ignore: tuple[str, ...] | None  # the fewest words that make them so; None if none do
    mapping: dict[Any, Any] | None = field(hash=False)  # first's ids to second's, under ``ignore``
    # Of two reactions: which of "reactants", "agents" and "products" differ, or else "atom maps".
    roles: tuple[str, ...] = field(default=(), repr=False)

    def __bool__(self) -> bool:
        return self.same


def compare(
    first: Any, second: Any, scheme: str | None = None, *, format: str | None = None
) -> Comparison:
    """Compare two graphs exactly, and then with more and more ignored.

    Args:
        first, second, format: As ``value`` and ``format`` for ``key``.
        scheme: The scheme that canonizes them, as in ``canonize``.

    Raises:
        InputError: One of the two cannot be read, or the scheme is unknown.
        SchemeError: A library that the scheme needs is missing, or is another release.

    >>> compare("CO", "OC")
    Comparison(same=True, ignore=(), mapping={0: 1, 1: 0})
    >>> compare("C/C=C/C", "C/C=C\\\\C").ignore
    ('stereo',)
    >>> compare("CC(C)=O", "CC(O)=C").ignore
    ('prototropy',)
    >>> compare("CC=C>[Pd]>CCC", "CC=C>[Pt]>CCC").roles
    ('agents',)
    """
    first, second = map(ValueReader(format).graph, (first, second))
    kind = kind_of(first) if kind_of(first) is kind_of(second) else GRAPH
    words, roles = kind.words_to_try(first, second), tuple[str, ...]()
    for choice in (one for size in range(len(words) + 1) for one in combinations(words, size)):
        a, b = canonize(first, choice, scheme), canonize(second, choice, scheme)
        if a.key == b.key:
            ids = {vertex: id_ for id_, vertex in b.labeling.items()}
            images = {id_: ids[a.labeling[id_]] for id_ in first.vertices if id_ in a.labeling}
            given = set(second.vertices)  # a step can add a vertex, such as a hydride
            mapping = {id_: image for id_, image in images.items() if image in given}
            return Comparison(not choice, choice, mapping, roles)
        if not choice:
            roles = kind.differing_roles(first, second, lambda one: canonize(one, (), scheme).key)
    return Comparison(False, None, None, roles)
