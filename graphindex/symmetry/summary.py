"""A group's figures as plain values, for JSON."""

from collections.abc import Callable
from itertools import islice
from typing import Any

from graphindex.symmetry.group import Symmetry
from graphindex.symmetry.names import in_order


def summary(
    group: Symmetry, most_orbits: int | None, spelled: Callable[[int], str] = str
) -> dict[str, Any]:
    """The totals, the AutoTree's figures and the largest orbits. ``order`` is text, for its length.

    >>> import graphindex as gi
    >>> figures = summary(gi.canonize(gi.Graph.from_smiles("CC(C)O")).symmetry, 1)
    >>> figures["order"], figures["largest_orbits"]
    ('2', [[0, 2]])
    """
    orbits = group.orbits()
    sizes = orbits.sizes
    largest = (orbits[index] for index in (-sizes).argsort(kind="stable"))
    return {
        "vertices": int(sizes.sum()),
        "order": spelled(group.order),
        "log10_order": group.log10_order,
        "orbits": len(orbits),
        "singleton_orbits": int((sizes == 1).sum()),
        "entropy": group.entropy(),
        "tree": {key: value for key, value in vars(group.tree).items() if not key.startswith("_")},
        "largest_orbits": list(map(in_order, islice(largest, most_orbits))),
    }
