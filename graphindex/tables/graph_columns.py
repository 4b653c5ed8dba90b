"""The columns that come from a graph's canonical form and its group."""

from contextlib import suppress
from functools import cache

import numpy as np

from graphindex.canon import Scheme, decode_certificate
from graphindex.dvicl.stored import Outline
from graphindex.errors import InputError
from graphindex.kinds import GRAPH, kind_of
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph, simplified
from graphindex.model.packs import Pack
from graphindex.tables._graph6_lines import graph6_lines

_ALWAYS_GRAPH6 = 1000  # vertices; a larger graph gets sparse6, unless it is dense
_MOST_IN_DIGRAPH6 = 10_000  # vertices; their line has 17 million characters
_BIAS = 63


def group_figures(scheme: Scheme, pack: Pack) -> list[tuple[int, int] | None]:
    """Each record's exact group order and number of orbits."""
    from graphindex.symmetry.totals import totals_of

    @cache  # small graphs have few distinct outlines
    def figures(outline: Outline) -> tuple[int, int]:
        return totals_of(outline, scheme.solver).figures

    return scheme.each_outline(pack, figures)


def canonical_lines(scheme: Scheme, pack: Pack, prefers_sparse6: bool = False) -> list[str | None]:
    """Each record's canonical form as graph6, sparse6 or digraph6, where one can hold it."""
    lines: list[str | None] = [None] * len(pack)
    left = {index for index, graph in pack.graphs.items() if kind_of(graph) is GRAPH}
    if (flat := pack.flat) and kind_of(flat) is GRAPH:
        is_small = np.diff(flat.vertex_starts) <= _ALWAYS_GRAPH6
        chosen = (flat.present > 0) & is_small & (not prefers_sparse6)
        chosen[[*pack.graphs, *pack.errors]] = False
        try:
            arrays = flat.vertex_starts, flat.edge_starts, flat.ends, scheme.numberings(flat)
            lines = graph6_lines(chosen.view(np.uint8), *arrays)
        except InputError:  # a leaf solver failed, which is to cost one record and not the pack
            chosen[:] = False
        left.update(np.flatnonzero(flat.present > chosen).tolist())
    for index in left:
        with suppress(InputError):
            graph = pack.graph(index)
            if not (graph.vertex_column or graph.edge_column):
                form = decode_certificate(scheme.form(graph).certificate)
                lines[index] = _line(form, prefers_sparse6)
    return lines


def _line(graph: Graph, prefers_sparse6: bool) -> str | None:
    size, count = len(graph.ids), len(graph.ends)
    if graph.directed:
        return _digraph6(graph)
    suits_graph6 = not prefers_sparse6 and (size <= _ALWAYS_GRAPH6 or 50 * count > size**2)
    if suits_graph6 and len(simplified(graph).ends) == count:
        starts = frozen_ints([0, size]), frozen_ints([0, count])
        return graph6_lines(np.ones(1, np.uint8), *starts, graph.ends, frozen_ints(range(size)))[0]
    import networkx as nx

    return str(nx.to_sparse6_bytes(graph.to_networkx(), header=False).decode().strip())


def _digraph6(graph: Graph) -> str | None:
    """It holds loops, but no repeated arcs."""
    size = len(graph.ids)
    places = np.unique(graph.ends[:, 0].astype(np.int64) * size + graph.ends[:, 1])
    if len(places) < len(graph.ends) or size > _MOST_IN_DIGRAPH6:
        return None
    sixes = np.full((size * size + 5) // 6, _BIAS, np.uint8)
    np.add.at(sixes, places // 6, (32 >> places % 6).astype(np.uint8))
    count = [size] if size < 63 else [63, size >> 12, size >> 6 & 63, size & 63]
    return (b"&" + bytes(six + _BIAS for six in count) + sixes.tobytes()).decode()
