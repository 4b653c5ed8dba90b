"""Canonization without an index."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from graphindex.canon import Form, decode_certificate, scheme_named
from graphindex.model.graph import Graph, ids_at

if TYPE_CHECKING:
    from graphindex.symmetry import Symmetry


class Canonical:
    """What ``canonize`` found out about a graph."""

    def __init__(self, form: Form) -> None:
        self._form = form

    @property
    def key(self) -> str:
        """64 hex digits, equal exactly for isomorphic graphs."""
        return self._form.key.hex()

    @cached_property
    def graph(self) -> Graph:
        """The canonical graph. Its vertices count from 0."""
        return decode_certificate(self._form.certificate)

    @cached_property
    def labeling(self) -> dict[Any, int]:
        """The canonical graph's vertex for each of the input's vertex ids."""
        ids = self._form.graph.vertices
        return {ids[old]: new for new, old in enumerate(self._form.new_to_old.tolist())}

    @cached_property
    def symmetry(self) -> Symmetry:
        """The automorphism group, in the input's vertex ids."""
        from graphindex.symmetry import Symmetry

        ids = ids_at(self._form.graph, self._form.new_to_old)
        graph = partial(decode_certificate, self._form.certificate)
        return Symmetry(self._form.outline, ids, graph, solver=self._form.solver)

    def __repr__(self) -> str:
        return f"<Canonical: {self.key[:12]}>"


def canonize(
    graph: Any,
    ignore: str | Iterable[str] = (),
    scheme: str | None = None,
    *,
    format: str | None = None,
) -> Canonical:
    """A graph's key, canonical form and symmetry.

    Args:
        graph, format: As ``value`` and ``format`` for ``key``.
        ignore: Words for what does not count, such as "stereo".
        scheme: "dvicl-1", the default, or "dvicl-traces-1", which is quicker on hard graphs.
            Only keys of the same scheme can be compared.

    Raises:
        InputError: ``graph`` cannot be read, a word or the scheme is unknown, or Traces crashed.
        SchemeError: A library that the scheme needs is missing, or is another release.

    >>> canonize("OCC").key == canonize("C(C)O").key
    True
    >>> canonize(Graph.from_edges([(0, 1), (1, 2), (2, 0)])).symmetry.order
    6
    """
    if not isinstance(graph, Graph):
        from graphindex.formats.values import ValueReader

        graph = ValueReader(format).graph(graph)
    return Canonical(scheme_named(scheme).form(graph, ignore))
