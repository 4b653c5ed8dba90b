"""The columns that come from a graph's canonical form and its group."""

from graphindex.canon import Scheme, decode_certificate
from graphindex.kinds import GRAPH, kind_of
from graphindex.model.graph import Graph, simplified
from graphindex.model.packs import Pack


def group_figures(scheme: Scheme, pack: Pack) -> list[tuple[int, int] | None]:
    """Each record's exact group order and number of orbits."""
    from graphindex.symmetry import Symmetry

    def figures(graph: Graph) -> tuple[int, int]:
        form = scheme.form(graph)
        group = Symmetry(form.tree(), form.new_to_old, lambda: form.graph, solver=scheme.solver)
        return int(group.order), len(group.orbits())

    return [None if at in pack.errors else figures(pack.graph(at)) for at in range(len(pack))]


def canonical_lines(scheme: Scheme, pack: Pack) -> list[str | None]:
    """Each record's canonical form as graph6, sparse6 or digraph6, where one can hold it."""
    import networkx as nx

    def line(graph: Graph) -> str | None:
        if (
            kind_of(graph) is not GRAPH
            or graph.vertex_column
            or graph.edge_column
            or graph.directed
        ):
            return None
        is_simple = len(simplified(graph).ends) == len(graph.ends)
        write = nx.to_graph6_bytes if is_simple else nx.to_sparse6_bytes
        return str(write(graph.to_networkx(), header=False).decode().strip())

    certificates = scheme.rows(pack, stored=True).certificates
    return [line(decode_certificate(one)) if one else None for one in certificates]
