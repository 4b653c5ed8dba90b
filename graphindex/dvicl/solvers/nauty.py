"""nauty, through pynauty: the quickest on small leaves."""

from array import array
from types import SimpleNamespace


def labeling(form: bytes) -> bytes:
    """The canonical ``new_to_old`` of a leaf's form, as C ints."""
    from pynauty import nautywrap

    numbers = memoryview(form).cast("i").tolist()
    colours, flat_ends = numbers[2 : 2 + numbers[0]], numbers[2 + numbers[0] :]
    cells: list[list[int]] = [[] for _ in range(colours[-1] + 1)]
    for vertex, colour in enumerate(colours):
        cells[colour].append(vertex)
    adjacency: dict[int, list[int]] = {vertex: [] for vertex in range(len(colours))}
    for low, high in zip(flat_ends[::2], flat_ends[1::2], strict=True):
        adjacency[low].append(high)
    # pynauty.Graph would check all this again, and drops a one-cell colouring, which then leaks.
    graph = SimpleNamespace(
        number_of_vertices=len(colours),
        directed=False,
        adjacency_dict=adjacency,
        vertex_coloring=cells,
    )
    return array("i", nautywrap.graph_canonlab(graph)).tobytes()
