"""nauty, through pynauty: the quickest on small leaves."""

from array import array
from types import SimpleNamespace

MOST_VERTICES = 64  # of a leaf whose group nauty is asked for


def labeling(form: bytes) -> bytes:
    """The canonical ``new_to_old`` of a leaf's form, as C ints."""
    from pynauty import nautywrap

    return array("i", nautywrap.graph_canonlab(_graph(form))).tobytes()


def order_and_orbits(form: bytes) -> tuple[int, list[int]] | None:
    """The group's order and the least vertex in each one's orbit, unless leaf or order is large."""
    from pynauty import nautywrap

    if memoryview(form).cast("i")[0] > MOST_VERTICES:
        return None
    _, digits, exponent, least, _ = nautywrap.graph_autgrp(_graph(form))
    # nauty multiplies whole numbers in a double, and starts to round at 10^10.
    return None if exponent else (int(digits), least)


def _graph(form: bytes) -> SimpleNamespace:
    numbers = memoryview(form).cast("i").tolist()
    colours, flat_ends = numbers[2 : 2 + numbers[0]], numbers[2 + numbers[0] :]
    cells: list[list[int]] = [[] for _ in range(colours[-1] + 1)]
    for vertex, colour in enumerate(colours):
        cells[colour].append(vertex)
    adjacency: dict[int, list[int]] = {vertex: [] for vertex in range(len(colours))}
    for low, high in zip(flat_ends[::2], flat_ends[1::2], strict=True):
        adjacency[low].append(high)
    # pynauty.Graph would check all this again, and drops a one-cell colouring, which then leaks.
    return SimpleNamespace(
        number_of_vertices=len(colours),
        directed=False,
        adjacency_dict=adjacency,
        vertex_coloring=cells,
    )
