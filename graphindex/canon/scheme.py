"""The scheme: everything that decides a key. A change to any of it needs a new name."""

from __future__ import annotations

import threading
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from hashlib import sha256

import numpy as np

from graphindex.arrays import Ints
from graphindex.canon import probes
from graphindex.canon._canonizer import Canonizer
from graphindex.canon._rows import Rows
from graphindex.canon.certificate import encode_labeling
from graphindex.canon.ignore import ignore_words, loosen
from graphindex.canon.labeling import canonical_labeling
from graphindex.canon.silent import drop_silent
from graphindex.dvicl.solvers import LeafSolver
from graphindex.dvicl.stored import Outline, encode_tree
from graphindex.graph import Graph, ids_at
from graphindex.packed import PackedGraphs

# A workspace keeps its largest size, so a graph with more vertices and edges gets its own.
LARGEST_SHARED_WORKSPACE = 1 << 16


@dataclass(frozen=True, eq=False)
class Form:
    """A graph, canonized."""

    key: bytes
    certificate: bytes
    graph: Graph  # what was numbered: the input after any ignore words, without silent marks
    new_to_old: Ints  # canonical vertex i is position new_to_old[i] of that graph
    outline: Outline

    def tree(self) -> bytes:
        """The stored AutoTree."""
        return encode_tree(*self.outline)

    def labeling(self) -> bytes:
        """The stored labeling: the graph's vertex ids in canonical order."""
        return encode_labeling(ids_at(self.graph, self.new_to_old))


@dataclass(frozen=True, eq=False)
class Forms:
    """A pack, canonized: lists by index in the pack, with None where it has no graph."""

    keys: list[bytes | None]
    certificates: list[bytes | None]  # these three only if they were asked for
    trees: list[bytes | None]
    labelings: list[bytes | None]


@dataclass(frozen=True)
class Scheme:
    """Makes keys."""

    name: str
    small_leaf: int  # the most vertices of a leaf that goes to nauty; larger ones go to bliss

    def key(self, certificate: bytes) -> bytes:
        """SHA-256 over the name, a zero byte and the certificate."""
        digest = sha256(self._key_prefix)
        digest.update(certificate)
        return digest.digest()

    @property
    def _key_prefix(self) -> bytes:
        return self.name.encode() + b"\0"

    def form(self, graph: Graph, ignore: str | Iterable[str] = ()) -> Form:
        """Canonize one graph."""
        if graph.is_molecule:
            probes.check_molecules()
        workspace = self._workspace(len(graph.ids) + len(graph.ends))
        graph = drop_silent(workspace, graph)
        if words := ignore_words(ignore):
            graph = drop_silent(workspace, loosen(graph, words, self._certificate))
        new_to_old, certificate = canonical_labeling(workspace, graph)
        return Form(self.key(certificate), certificate, graph, new_to_old, workspace.outline())

    def forms(
        self, packed: PackedGraphs, ignore: str | Iterable[str] = (), stored: bool = False
    ) -> Forms:
        """Canonize a pack. ``stored`` asks for more than the keys."""
        words = ignore_words(ignore) if packed.atoms is not None else ()
        if packed.atoms is not None:
            probes.check_molecules()
        workspace = self._workspace(0)
        in_bulk = np.zeros_like(packed.present) if words else packed.present
        keys, certificates, outlines, labelings, left = workspace.pack(
            Rows.of_pack(packed), in_bulk, self._key_prefix, stored
        )
        trees: list[bytes | None] = [None] * len(packed)
        if stored:
            trees = [each and (encode_tree(*each) if each[1] else each[0]) for each in outlines]
        for index in np.flatnonzero(packed.present).tolist() if words else left:
            form = self.form(packed.graph(index), words)
            keys[index] = form.key
            if stored:
                certificates[index] = form.certificate
                trees[index], labelings[index] = form.tree(), form.labeling()
        return Forms(keys, certificates, trees, labelings)

    def check(self) -> None:
        """Raise SchemeError unless everything installed here gives the scheme's answers."""
        for part in probes.PROBES:
            probes.check(part)

    def _certificate(self, graph: Graph) -> bytes:
        return self.form(graph).certificate

    def _workspace(self, size: int) -> Canonizer:
        if size > LARGEST_SHARED_WORKSPACE:
            return Canonizer(_leaf_solver(self.small_leaf))
        if self.small_leaf not in _this_thread.workspaces:
            _this_thread.workspaces[self.small_leaf] = Canonizer(_leaf_solver(self.small_leaf))
        return _this_thread.workspaces[self.small_leaf]


class _PerThread(threading.local):
    def __init__(self) -> None:
        self.workspaces: dict[int, Canonizer] = {}


_this_thread = _PerThread()


@cache
def _leaf_solver(small_leaf: int) -> LeafSolver:
    return LeafSolver(small_leaf, before_use=probes.check)


SCHEME = Scheme("dvicl-1", small_leaf=64)


def without_silent_marks(graph: Graph) -> Graph:
    """The exact graph: what a record's labeling maps onto its entry."""
    return drop_silent(SCHEME._workspace(0), graph) if len(graph.marks) else graph
