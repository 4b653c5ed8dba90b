"""The scheme: everything that decides a key. A change to any of it needs a new name."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from typing import TypeVar

import numpy as np

from graphindex.canon import probes
from graphindex.canon._canonizer import Canonizer
from graphindex.canon._digest import Hasher
from graphindex.canon._view import GraphView
from graphindex.canon.certificate import encode_labeling
from graphindex.canon.labeling import canonical_labeling
from graphindex.canon.silent import drop_silent
from graphindex.dvicl.solvers.leaves import LeafSolver
from graphindex.dvicl.stored import Outline, encode_tree
from graphindex.errors import InputError
from graphindex.kinds import KINDS, Kind, Tools, Words, ignore_words, kind_of
from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph, ids_at
from graphindex.model.packs import FlatGraphs, Pack

Result = TypeVar("Result")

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
    solver: str = "bliss"  # finds the leaves' groups; a pickle from 1.0.0 names none

    def tree(self) -> bytes:
        """The stored AutoTree."""
        return encode_tree(*self.outline, self.solver)

    def labeling(self) -> bytes:
        """The stored labeling: the graph's vertex ids in canonical order."""
        return encode_labeling(ids_at(self.graph, self.new_to_old))


@dataclass
class Rows:
    """A pack, canonized: lists by index in the pack, with None where a record has an error."""

    keys: list[bytes | None]
    errors: dict[int, str] = field(default_factory=dict)
    # These three are filled only for storing.
    certificates: list[bytes | None] = field(default_factory=list)
    trees: list[bytes | None] = field(default_factory=list)
    labelings: list[bytes | None] = field(default_factory=list)

    @staticmethod
    def empty(count: int, stored: bool) -> Rows:
        """Rows that are yet to be filled."""
        nothing: list[bytes | None] = [None] * count
        return Rows(nothing, {}, *(nothing.copy() for _ in range(3 * stored)))


@dataclass(frozen=True)
class Scheme:
    """Makes keys. It is a plain value, which the public API or an index passes down."""

    name: str
    small_leaf: int  # the most vertices of a leaf that nauty numbers
    solver: str = "bliss"  # numbers the larger leaves, and finds the group of every leaf

    @property
    def probes(self) -> tuple[str, ...]:
        """The libraries whose answers go into its keys."""
        return "nauty", self.solver, "the SMILES reader", "RDKit"

    def key(self, certificate: bytes) -> bytes:
        """SHA-256 over the name, a zero byte and the certificate."""
        return _hasher(self.name)(certificate)

    def key_of(self, graph: Graph, words: Words = ()) -> bytes:
        """The key of ``form``, at less cost."""
        workspace, graph, certificate = self._begin(graph, words)
        if certificate is None:
            certificate = canonical_labeling(workspace, drop_silent(workspace, graph))[1]
        return self.key(certificate)

    def form(self, graph: Graph, ignore: str | Iterable[str] = ()) -> Form:
        """Canonize one graph."""
        workspace, graph, certificate = self._begin(graph, ignore_words(ignore))
        if certificate is None:
            graph = drop_silent(workspace, graph)
            new_to_old, certificate = canonical_labeling(workspace, graph)
        else:
            new_to_old = workspace.numbering()
        outline = workspace.outline()
        return Form(self.key(certificate), certificate, graph, new_to_old, outline, self.solver)

    def _begin(self, graph: Graph, words: Words) -> tuple[Canonizer, Graph, bytes | None]:
        """The graph after the words, and its certificate if the steps for a pack can make it."""
        kind, size = _checked_kind(graph), len(graph.ids) + len(graph.ends)
        workspace = self._workspace(size)
        if words:
            graph = kind.loosen(drop_silent(workspace, graph), words, self._tools)
        if size > LARGEST_SHARED_WORKSPACE or kind.without_links(graph) is not graph:
            return workspace, graph, None
        return workspace, graph, workspace.certificate(GraphView.of_graph(graph))

    def each_outline(self, pack: Pack, work: Callable[[Outline], Result]) -> list[Result | None]:
        """What ``work`` makes of each record's outline; None where a record has an error."""
        results: list[Result | None] = [None] * len(pack)
        if (flat := pack.flat) and _checked_kind(flat).without_links(flat) is flat:
            with suppress(InputError):  # as in ``_flat_rows``
                view = GraphView.of_flat(flat)
                results = self._workspace(0).each_outline(view, flat.present, work)
        for index in {*pack.graphs, *pack.errors}:
            results[index] = None
        for index in [index for index, result in enumerate(results) if result is None]:
            with suppress(InputError):
                results[index] = work(self.form(pack.graph(index)).outline)
        return results

    def numberings(self, flat: FlatGraphs) -> Ints:
        """The canonical ``old_to_new`` of each of some flat graphs without marks, end to end."""
        return self._workspace(0).numberings(GraphView.of_flat(flat))

    def rows(self, pack: Pack, ignore: str | Iterable[str] = (), stored: bool = False) -> Rows:
        """Canonize a pack. ``stored`` asks for more than the keys."""
        words = ignore_words(ignore)
        rows, singles = Rows.empty(len(pack), stored), dict(pack.graphs)
        if pack.flat is not None and pack.flat.present.any():
            rows, left = self._flat_rows(pack.flat, words, stored)
            singles |= {index: pack.flat.graph(index) for index in left}
        for kind in (kind for kind in KINDS if kind.loosens_in_bulk and words and not stored):
            ours = [index for index, graph in pack.graphs.items() if kind_of(graph) is kind]
            if len(ours) > 1:
                flat = FlatGraphs.of_molecules([singles[index] for index in ours])
                for index, key in zip(ours, self._flat_rows(flat, words)[0].keys, strict=True):
                    if key is not None:
                        rows.keys[index] = key
                        del singles[index]
        rows.errors = dict(pack.errors)
        for index, graph in singles.items():
            try:
                if stored:
                    form = self.form(graph, words)
                    rows.keys[index], rows.certificates[index] = form.key, form.certificate
                    rows.trees[index], rows.labelings[index] = form.tree(), form.labeling()
                else:
                    rows.keys[index] = self.key_of(graph, words)
            except InputError as error:
                rows.errors[index] = str(error)
        for index in rows.errors:
            rows.keys[index] = None
        return rows

    def _flat_rows(
        self, flat: FlatGraphs, words: tuple[str, ...], stored: bool = False
    ) -> tuple[Rows, list[int]]:
        """What can be done in bulk, and the indices that are left to ``form``."""
        try:
            kind = _checked_kind(flat)
            if words:
                flat = kind.loosen_pack(flat, words, self._tools)
            workspace, work = self._workspace(0), (GraphView.of_flat(flat), flat.present)
            # Links can hide that a mark is silent.
            bonded = kind.without_links(flat)
            hidden = [] if bonded is flat else workspace.doubtful(GraphView.of_flat(bonded))
            if not stored:
                keys, left = workspace.keys(*work, _hasher(self.name))
                for index in {*left, *hidden}:
                    keys[index] = self.key_of(flat.graph(index))
                return Rows(keys), []
            keys, certificates, outlines, labelings, left = workspace.rows(
                *work, _hasher(self.name)
            )
            trees = [o and (encode_tree(*o, self.solver) if o[1] else o[0]) for o in outlines]
            return Rows(keys, {}, certificates, trees, labelings), sorted({*left, *hidden})
        except InputError:  # a leaf solver failed, which is to cost one record and not the pack
            return Rows.empty(len(flat), stored), np.flatnonzero(flat.present).tolist()

    def without_silent_marks(self, graph: Graph) -> Graph:
        """The exact graph: what a record's labeling maps onto its entry."""
        return drop_silent(self._workspace(0), graph)

    def check(self) -> None:
        """Raise SchemeError unless everything installed here gives the scheme's answers."""
        for part in self.probes:
            probes.check(part)

    @property
    def _tools(self) -> Tools:
        return Tools(self._keys, self._order, self._doubtful, self.without_silent_marks)

    def _keys(self, flat: FlatGraphs) -> list[bytes | None]:
        rows = self.rows(Pack([""] * len(flat), flat))
        for cause in rows.errors.values():
            raise InputError(cause)
        return rows.keys

    def _order(self, graph: Graph) -> Ints:
        return self.form(graph).new_to_old

    def _doubtful(self, flat: FlatGraphs) -> list[int]:
        return self._workspace(0).doubtful(GraphView.of_flat(kind_of(flat).without_links(flat)))

    def _workspace(self, size: int) -> Canonizer:
        solve_leaf = _leaf_solver(self.small_leaf, self.solver)
        if size > LARGEST_SHARED_WORKSPACE:
            return Canonizer(solve_leaf)
        if solve_leaf not in _this_thread.workspaces:
            _this_thread.workspaces[solve_leaf] = Canonizer(solve_leaf)
        return _this_thread.workspaces[solve_leaf]


def _checked_kind(structure: Graph | FlatGraphs) -> Kind:
    """Its kind, once the readers that it can have come from have passed their probes."""
    kind = kind_of(structure)
    for reader in kind.readers():
        probes.check(reader)
    return kind


class _PerThread(threading.local):
    def __init__(self) -> None:
        self.workspaces: dict[LeafSolver, Canonizer] = {}


_this_thread = _PerThread()


@cache
def _hasher(name: str) -> Hasher:
    return Hasher(name.encode() + b"\0")


@cache
def _leaf_solver(small_leaf: int, solver: str) -> LeafSolver:
    return LeafSolver(small_leaf, solver, before_use=probes.check)
