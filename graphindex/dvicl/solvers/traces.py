"""Traces, through dreadnaut: large leaves, and the groups of all.

Traces draws random numbers, which dreadnaut seeds from the clock. The canonical graph is always
the same, but the generators are not, nor which of the equivalent labelings comes out. A stabilizer
chain settles both, and makes the order exact, of which Traces prints 13 digits.
"""

import re
from collections import OrderedDict
from hashlib import sha256
from itertools import pairwise
from math import log10
from time import perf_counter
from typing import NamedTuple

import numpy as np

from graphindex.dvicl.solvers._chain import Chain
from graphindex.dvicl.solvers._traces import read_cycles, sparse6, structural_cells
from graphindex.dvicl.solvers.forms import renumbered
from graphindex.errors import InputError
from graphindex.model.arrays import Ints, frozen_ints

# After a labeling dreadnaut prints the whole graph. Past this many edges a new child is quicker
# than reading on, and the old one's memory is given back.
_MOST_EDGES_FOR_A_KEPT_CHILD = 10_000
_SLOW_SEARCH = 0.05  # seconds; a quicker one is not worth remembering
_REMEMBERED_SEARCHES = 256

_GENERATOR = re.compile(rb"^Gen[^:]*:(.*)", re.MULTILINE)
_ORDER = re.compile(rb"grpsize=([\d.]+)(?:e(\d+))?;")


class _Search(NamedTuple):
    """What one run of Traces found."""

    generators: list[bytes]  # as cycles
    log10_order: float
    new_to_old: Ints  # the identity, if no labeling was asked for


# By the digest of the canonical graph, whose group is asked for next if it is to be stored.
_slow_searches: OrderedDict[bytes, _Search] = OrderedDict()


def require() -> None:
    """Raise SchemeError, saying what to install, unless the right release of Traces is here."""
    from graphindex.dvicl.solvers import dreadnaut

    dreadnaut.program()


def labeling(colours: Ints, ends: Ints) -> Ints:
    """The least canonical ``new_to_old``, by rising colour."""
    start = perf_counter()
    search = _search(colours, ends, canonical=True)
    if perf_counter() - start > _SLOW_SEARCH:
        _slow_searches[_digest(colours, ends, search.new_to_old)] = search
        if len(_slow_searches) > _REMEMBERED_SEARCHES:
            _slow_searches.popitem(last=False)
    return _chain(search).least(search.new_to_old)


def group(colours: Ints, ends: Ints) -> tuple[int, list[Ints]]:
    """The exact order of the automorphism group, and permutations that generate it."""
    identity = np.arange(len(colours), dtype=np.int32)
    search = _slow_searches.pop(_digest(colours, ends, identity), None) if _slow_searches else None
    chain = _chain(search or _search(colours, ends, canonical=False))
    return chain.order, chain.generators()


def _search(colours: Ints, ends: Ints, canonical: bool) -> _Search:
    from graphindex.dvicl.solvers import dreadnaut

    # Traces, quiet but for generators; lines of any length; the graph; its colours; the run;
    # the labeling. A quoted mark is echoed after each of the last two.
    commands = b'At V=0 +a -m l=0 (%s) f=[%s] %s x "@" %s "@" ->>\n' % (
        sparse6(len(colours), ends),
        _partition(_not_implied(colours, ends)),
        *((b"+c", b"b") if canonical else (b"-c", b"")),
    )
    keep = len(ends) <= _MOST_EDGES_FOR_A_KEPT_CHILD
    with dreadnaut.borrowed(keep) as child:
        child.send(commands)
        report = child.read_until(b"@")
        if not (size := _ORDER.search(report)):
            raise InputError(f"Traces failed ({report[-200:].decode(errors='replace').strip()})")
        new_to_old = np.arange(len(colours), dtype=np.int32)
        if canonical:
            new_to_old = np.fromstring(child.read_until(b"\n"), dtype=np.int32, sep=" ")
            new_to_old = new_to_old[np.argsort(colours[new_to_old], kind="stable")]
        if keep:
            child.read_until(b"@")
    log10_order = log10(float(size[1])) + int(size[2] or 0)
    return _Search(_GENERATOR.findall(report), log10_order, new_to_old)


def _not_implied(colours: Ints, ends: Ints) -> Ints:
    """What the colours add to the structure: each one's rank among those of its structural cell.

    Traces chooses where to branch by the order of the cells, and is tuned to the order that its
    own refinement gives. Given ours, it takes exponential time on Miyazaki's graphs.
    """
    if not colours.any():
        return colours
    size = len(colours)
    cells = structural_cells(size, ends).astype(np.int64) * size
    pairs = np.unique(cells + colours)
    return frozen_ints(np.searchsorted(pairs, cells + colours) - np.searchsorted(pairs, cells))


def _partition(colours: Ints) -> bytes:
    """The vertices of each colour, as in ``0 2|1 3``."""
    vertices = list(map(str, np.argsort(colours, kind="stable").tolist()))
    bounds = pairwise([0, *np.bincount(colours).cumsum().tolist()])
    return "|".join(" ".join(vertices[start:stop]) for start, stop in bounds).encode()


def _chain(search: _Search) -> Chain:
    """The group, on the vertices as the search has numbered them."""
    chain, old_to_new = Chain(len(search.new_to_old)), frozen_ints(np.argsort(search.new_to_old))
    for cycles in search.generators:
        chain.add(read_cycles(cycles, old_to_new))
    if not chain.complete(search.log10_order):
        raise InputError(
            "Traces failed (its generators do not give the group order that it states)"
        )
    return chain


def _digest(colours: Ints, ends: Ints, new_to_old: Ints) -> bytes:
    return sha256(renumbered(colours, ends, new_to_old)).digest()
