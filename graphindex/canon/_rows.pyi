from graphindex.arrays import Ints
from graphindex.graph import Graph
from graphindex.packed import PackedGraphs

class Rows:
    @staticmethod
    def of_graph(graph: Graph) -> Rows: ...
    @staticmethod
    def of_coloured(n: int, colours: Ints, ends: Ints) -> Rows: ...
    @staticmethod
    def of_pack(packed: PackedGraphs) -> Rows: ...
