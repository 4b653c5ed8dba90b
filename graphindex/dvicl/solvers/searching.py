"""One search by Traces: how a graph is put to it, and what it answers.

The way a graph is put decides its canonical form, and so is part of the scheme.
"""

import io
import re
from itertools import pairwise
from math import log10
from typing import NamedTuple

import numpy as np

from graphindex.dvicl.solvers import dreadnaut
from graphindex.dvicl.solvers._traces import sparse6, structural_cells
from graphindex.errors import InputError
from graphindex.model.arrays import Ints, frozen_ints

_SEARCH = (
    b"At V=0 +a +c -d -m l=0"  # Traces, quiet but for generators, with lines of any length
    b' (%s) f=[%s] x "@" ->>\n'  # the graph; its colours; search; echo a mark; flush
)
# dreadnaut prints a labeling only with the whole graph, which takes half as long as a search.
# So the graph gives way to a directed path, which is renumbered by the labeling and printed.
_RENUMBER = b'+d g %s. r& t "@" ->>\n'
_ORDER = re.compile(rb"grpsize=([\d.]+)(?:e(\d+))?;")
_MOST_EDGES_FOR_A_KEPT_CHILD = 1 << 20  # a child never gives memory back


class Search(NamedTuple):
    new_to_old: Ints  # canonical
    generators: list[bytes]  # as cycles, which may include some of vertices that were added
    log10_order: float
    stopped_early: bool


def search(colours: Ints, ends: Ints) -> Search:
    """Search a graph whose edges (low, high) rise by high. The labeling is by rising colour.

    Traces stops early where the vertices that it has not yet told apart form only paths and
    cycles. It then takes a hexagon for two triangles when it compares such ends, and its labeling
    is not canonical. Whether it stops early is the same in any numbering; if so, it is asked again
    in a way that leaves no cycles.
    """
    given = _not_implied(colours, ends)
    found = _ask(given, ends)
    if found.stopped_early:
        found = _ask(*_with_spokes(given, ends))
    new_to_old = found.new_to_old[found.new_to_old < len(colours)]
    return found._replace(new_to_old=new_to_old[np.argsort(colours[new_to_old], kind="stable")])


def _not_implied(colours: Ints, ends: Ints) -> Ints:
    """What the colours add to the structure: each one's rank among those of its structural cell.

    Traces chooses where to branch by the order of the cells, and is tuned to the order that its
    own refinement gives. Given ours, it does not finish on Miyazaki's graphs.
    """
    if not colours.any():
        return colours
    size = len(colours)
    cells = structural_cells(size, ends).astype(np.int64) * size
    pairs = np.sort(cells + colours)
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]
    return frozen_ints(np.searchsorted(pairs, cells + colours) - np.searchsorted(pairs, cells))


def _with_spokes(colours: Ints, ends: Ints) -> tuple[Ints, Ints]:
    """Joins each vertex to a new centre through a new neighbour. A cycle now has degree three."""
    size, next_colour = len(colours), colours.max() + 1
    old, new = np.arange(2 * size).reshape(2, size)
    spokes = np.column_stack([old, new]), np.column_stack([new, np.full(size, 2 * size)])
    return (
        frozen_ints(np.concatenate([colours, np.full(size, next_colour), [next_colour + 1]])),
        frozen_ints(np.vstack([ends, *spokes]), 2),
    )


def _ask(colours: Ints, ends: Ints) -> Search:
    size = len(colours)
    with dreadnaut.borrowed(keep=len(ends) <= _MOST_EDGES_FOR_A_KEPT_CHILD) as child:
        child.send(_SEARCH % (sparse6(size, ends), _partition(colours)))
        path = ";".join(map(str, [*range(1, size), size - 1])).encode()
        report = child.read_until(b"@")
        # The order comes last, after what may be megabytes of generators.
        if not (order := _ORDER.search(report, report.rfind(b"grpsize="))):
            raise InputError(f"Traces failed ({report[-200:].decode(errors='replace').strip()})")
        child.send(_RENUMBER % path)
        renumbered_path = child.read_until(b"@")
    new_to_old = frozen_ints(np.argsort(_follow(renumbered_path)))
    log10_order = log10(float(order[1])) + int(order[2] or 0)
    generators = [line.partition(b":")[2] for line in io.BytesIO(report) if line.startswith(b"Gen")]
    # The generators that the search itself finds have a letter after "Gen".
    return Search(new_to_old, generators, log10_order, b"Gen #" in report)


def _follow(path: bytes) -> list[int]:
    """The vertices of a path in order, from lines such as ``0 : 2;``. The last has a loop."""
    heads = np.fromstring(path.translate(None, b":;"), dtype=np.int32, sep=" ")[1::2]
    vertices, after = [int(np.bincount(heads, minlength=len(heads)).argmin())], heads.tolist()
    for _ in range(len(after) - 1):
        vertices.append(after[vertices[-1]])
    return vertices


def _partition(colours: Ints) -> bytes:
    """The vertices of each colour, as in ``0 2|1 3``."""
    vertices = list(map(str, np.argsort(colours, kind="stable").tolist()))
    bounds = pairwise([0, *np.bincount(colours).cumsum().tolist()])
    return "|".join(" ".join(vertices[start:stop]) for start, stop in bounds).encode()
