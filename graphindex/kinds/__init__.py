"""The kinds of structure. Each owns the rules that do not hold for the others."""

from collections.abc import Iterable

from graphindex.errors import InputError
from graphindex.kinds.graph import GRAPH
from graphindex.kinds.kind import Kind, Tools, Word, Words
from graphindex.kinds.molecule import MOLECULE
from graphindex.kinds.reaction import REACTION
from graphindex.model.graph import Graph
from graphindex.model.packs import FlatGraphs
from graphindex.model.reaction import has_roles

__all__ = ["GRAPH", "KINDS", "MOLECULE", "REACTION", "WORDS", "Kind", "Tools", "Word", "Words"]

KINDS = (MOLECULE, GRAPH, REACTION)
# An index stores a choice of words in this order, so a new word must leave it as it is.
WORDS = {word.name: word for kind in KINDS for word in kind.words}
_SHORTHANDS = {"parent": ("counterions", "charges")}
_IMPLIED = {"salts": ("tautomers", "salts")}
_SLIGHTEST_FIRST = (
    "agents",
    "parent",
    "counterions",
    "charges",
    "salts",
    "prototropy",
    "tautomers",
)


def kind_of(structure: Graph | FlatGraphs) -> Kind:
    """The kind of a graph, or of all the graphs in a pack's flat arrays."""
    if structure.atoms is None:
        return GRAPH
    return REACTION if has_roles(structure.atoms) else MOLECULE


def kind_of_certificate(certificate: bytes) -> Kind:
    """The kind of a stored entry, without decoding it."""
    return next((kind for kind in KINDS if certificate[0] == kind.tag), GRAPH)


def ignore_words(ignore: str | Iterable[str]) -> Words:
    """The one spelling of a choice of words, given as a list or with commas.

    >>> ignore_words("parent, Stereo")
    ('stereo', 'counterions', 'charges')
    """
    if not ignore:
        return ()
    meanings = _SHORTHANDS | _IMPLIED
    words = {meant for word in _given(ignore) for meant in meanings.get(word, [word])}
    if unknown := sorted(words.difference(WORDS)):
        choices = ", ".join([*_SHORTHANDS, *WORDS])
        raise InputError(f"cannot ignore {unknown[0]!r}: choose from {choices}")
    return tuple(word for word in WORDS if word in words)


def with_shorthands(words: Words) -> Words:
    """The words as a user would write them, with those for the slightest differences first.

    >>> with_shorthands(ignore_words("stereo,prototropy,charges,counterions"))
    ('parent', 'prototropy', 'stereo')
    """
    for shorthand, meant in _SHORTHANDS.items():
        if set(meant) <= set(words):
            words = (shorthand, *(word for word in words if word not in meant))
    first = [word for word in _SLIGHTEST_FIRST if word in words]
    return (*first, *(word for word in words if word not in first))


def advice_on(ignore: str | Iterable[str]) -> list[str]:
    """A line for each given word that has a better successor."""
    given = [WORDS[word] for word in sorted(_given(ignore)) if word in WORDS]
    return [
        f"--ignore {word.name} is an older, less exact rule; --ignore {word.successor} is better"
        for word in given
        if word.successor
    ]


def _given(ignore: str | Iterable[str]) -> set[str]:
    parts = [ignore] if isinstance(ignore, str) else ignore
    return {word.strip().lower() for part in parts for word in part.split(",")} - {""}
