from graphindex.model.arrays import Ints

def with_links(
    vertex_starts: Ints, edge_starts: Ints, bonds: Ints, roles: Ints, numbers: Ints
) -> tuple[Ints, Ints]: ...
