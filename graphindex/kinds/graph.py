"""Graphs, with any direction, loops, repeated edges and labels."""

from dataclasses import replace

from graphindex.kinds.graph_encoding import encode
from graphindex.kinds.kind import Kind, Word
from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph


class _Graphs(Kind):
    name = "graph"
    tag = 0
    words = (
        Word("vertex-labels", lambda graph, *_: replace(graph, vertex_column=None)),
        Word("edge-labels", lambda graph, *_: replace(graph, edge_column=None)),
        Word("direction", lambda graph, *_: replace(graph, directed=False)),
    )

    def encode(self, graph: Graph) -> tuple[Ints, Ints]:
        return encode(graph)


GRAPH = _Graphs()
