from graphindex.model.arrays import Ints
from graphindex.model.graph import Graph
from graphindex.model.packs import FlatGraphs

class GraphView:
    @staticmethod
    def of_graph(graph: Graph) -> GraphView: ...
    @staticmethod
    def of_coloured(n: int, colours: Ints, ends: Ints) -> GraphView: ...
    @staticmethod
    def of_flat(flat: FlatGraphs) -> GraphView: ...
