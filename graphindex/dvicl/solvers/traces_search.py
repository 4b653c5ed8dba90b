"""One search by Traces: how a graph is encoded for it, and how its output is read.

The encoding decides its canonical form, and so is part of the scheme.
"""

import re
from itertools import pairwise
from math import log10
from typing import NamedTuple

import numpy as np

from graphindex.dvicl.solvers import dreadnaut
from graphindex.dvicl.solvers._traces import (
    path_text,
    places_on_path,
    read_cycles,
    sparse6,
    structural_cells,
)
from graphindex.errors import InputError
from graphindex.model.arrays import Ints, frozen_ints, inverse

_SEARCH = (
    b"At V=0 +a +c -d -m l=0"  # Traces, quiet but for generators, with lines of any length
    b' (%s) f=[%s] x "@\\n" ->>\n'  # the graph; its colours; search; echo a mark; flush
)
# dreadnaut prints a labeling only with the whole graph, which takes half as long as a search.
# So the graph is replaced by a directed path, which is renumbered by the labeling and printed.
_RENUMBER = b'+d g %s. r& t "@" ->>\n'
_ORDER = re.compile(rb"grpsize=([\d.]+)(?:e(\d+))?;")
_MOST_EDGES_FOR_A_KEPT_CHILD = 1 << 20  # a child never frees memory


class Search(NamedTuple):
    new_to_old: Ints  # canonical
    generators: list[Ints]  # as cycles, which may include some of vertices that were added
    log10_order: float
    stopped_early: bool


def search(colours: Ints, ends: Ints) -> Search:
    """Search a graph whose edges (low, high) rise by high. The labeling is by rising colour.

    Traces stops early where the vertices that it has not yet told apart form only paths and
    cycles. It then cannot tell a hexagon from two triangles, and its labeling
    is not canonical. Whether it stops early is the same in any numbering; if so, it is asked again
    in a way that leaves no cycles.
    """
    given = _not_implied(colours, ends)
    found = _ask(given, ends)
    if found.stopped_early:
        found = _ask_with_spokes(given, ends)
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


def _ask_with_spokes(colours: Ints, ends: Ints) -> Search:
    """Searches with the vertices in breadth-first order, and answers in the numbering given.

    The numbering cannot change the canonical graph, but it changes the time: with spokes, Traces
    does not finish on a long chain of rings whose vertices are numbered at random.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    size = len(colours)
    matrix = csr_array((np.ones(len(ends), dtype=np.int8), ends.T), shape=(size, size))
    order = reverse_cuthill_mckee(matrix)[::-1]
    found = _ask(*_with_spokes(*reordered(colours, ends, order)))
    back = np.concatenate([order, np.arange(size, 2 * size + 1)])
    back = np.concatenate([back, ~back[::-1]])  # also for ~p, the last point of a cycle
    generators = [frozen_ints(back[cycles]) for cycles in found.generators]
    return found._replace(new_to_old=frozen_ints(back[found.new_to_old]), generators=generators)


def reordered(colours: Ints, ends: Ints, new_to_old: Ints) -> tuple[Ints, Ints]:
    """A graph in another numbering, with its edges as ``search`` needs them."""
    pairs = np.sort(inverse(new_to_old)[ends], axis=1)
    return colours[new_to_old], frozen_ints(pairs[np.argsort(pairs[:, 1])], 2)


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
        generators, log10_order, stopped_early = _read_report(child)
        child.send(_RENUMBER % path_text(size))
        new_to_old = frozen_ints(places_on_path(child.read_until(b"@"), size))
    return Search(new_to_old, generators, log10_order, stopped_early)


def _read_report(child: dreadnaut.Child) -> tuple[list[Ints], float, bool]:
    """Reads each generator while Traces seeks the next, as they may come to megabytes."""
    generators, stopped_early, rest = [], False, b""
    while (line := child.read_until(b"\n")) != b"@":
        if line.startswith(b"Gen"):
            generators.append(read_cycles(line.partition(b":")[2]))
            stopped_early |= line.startswith(b"Gen #")  # the search's own have a letter there
        else:
            rest += line + b" "
    if not (order := _ORDER.search(rest)):
        raise InputError(f"Traces failed ({rest[-200:].decode(errors='replace').strip()})")
    return generators, log10(float(order[1])) + int(order[2] or 0), stopped_early


def _partition(colours: Ints) -> bytes:
    """The vertices of each colour, in runs, as in ``0:1 4:4|2:3``."""
    cells: list[list[bytes]] = [[] for _ in range(colours.max() + 1)]
    starts = np.flatnonzero(np.diff(colours, prepend=-1))
    runs = pairwise([*starts.tolist(), len(colours)])
    for colour, (start, stop) in zip(colours[starts].tolist(), runs, strict=True):
        cells[colour].append(b"%d:%d" % (start, stop - 1))
    return b"|".join(map(b" ".join, cells))
