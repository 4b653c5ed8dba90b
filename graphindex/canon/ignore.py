"""The words of ``--ignore``. Each is one step from a Graph to a Graph."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from graphindex.errors import InputError
from graphindex.model.graph import Graph

Step = Callable[[Graph], Graph]

MOLECULE_WORDS = ("stereo", "isotopes", "tautomers", "salts")
GRAPH_WORDS = ("vertex-labels", "edge-labels", "direction")
WORDS = MOLECULE_WORDS + GRAPH_WORDS  # in the order their steps run


def ignore_words(ignore: str | Iterable[str]) -> tuple[str, ...]:
    """The one spelling of a choice of words, given as a list or with commas.

    >>> ignore_words("salts, Stereo")
    ('stereo', 'tautomers', 'salts')
    """
    if not ignore:
        return ()
    parts = [ignore] if isinstance(ignore, str) else ignore
    words = {word.strip().lower() for part in parts for word in part.split(",")} - {""}
    if unknown := sorted(words.difference(WORDS)):
        raise InputError(f"cannot ignore {unknown[0]!r}: choose from {', '.join(WORDS)}")
    if "salts" in words:
        words.add("tautomers")
    return tuple(word for word in WORDS if word in words)


def loosen(graph: Graph, words: tuple[str, ...], certificate_of: Callable[[Graph], bytes]) -> Graph:
    """``graph`` after the steps of ``words``. A word that does not concern it changes nothing."""
    steps = _molecule_steps(certificate_of) if graph.is_molecule else _GRAPH_STEPS
    for word in words:
        if word in steps:
            graph = steps[word](graph)
    return graph


def _molecule_steps(certificate_of: Callable[[Graph], bytes]) -> dict[str, Step]:
    from graphindex import chem

    return {
        "stereo": chem.without_stereo,
        "isotopes": chem.without_isotopes,
        "tautomers": chem.without_tautomers,
        "salts": lambda graph: chem.without_salts(graph, certificate_of),
        "vertex-labels": lambda graph: Graph(graph.ids, graph.ends),
    }


_GRAPH_STEPS: dict[str, Step] = {
    "vertex-labels": lambda graph: replace(graph, vertex_column=None),
    "edge-labels": lambda graph: replace(graph, edge_column=None),
    "direction": lambda graph: replace(graph, directed=False),
}
