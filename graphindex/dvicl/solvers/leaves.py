"""Which solver gets a leaf: nauty numbers a small one, and the scheme's main solver does the rest.

Each takes a simple graph whose colours rise with the vertex number, and so does its new numbering.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import Protocol

from graphindex.dvicl.solvers import bliss, hub_branches, nauty
from graphindex.dvicl.solvers.forms import split_form
from graphindex.model.arrays import Ints

REMEMBERED_LEAVES = 1 << 16
REMEMBERED_FORM_BYTES = 512


class Solver(Protocol):
    """A main solver's module."""

    def require(self) -> None: ...

    def labeling(self, colours: Ints, ends: Ints) -> Ints: ...

    def group(self, colours: Ints, ends: Ints) -> tuple[int, list[Ints]]: ...

    def order(self, colours: Ints, ends: Ints) -> int: ...


SOLVERS: dict[str, Solver] = {"bliss": bliss, "Traces": hub_branches}


class LeafSolver:
    """Gives the kernel a leaf's ``new_to_old``. It caches only the solvers' results.

    ``before_use`` is told a solver's name before that solver is called.
    """

    def __init__(
        self, small_leaf: int, solver: str, before_use: Callable[[str], None] = lambda _: None
    ) -> None:
        SOLVERS[solver].require()  # now, and not at the first large leaf of a long file
        self._small_leaf, self._solver, self._before_use = small_leaf, solver, before_use
        self._remembered = lru_cache(REMEMBERED_LEAVES)(self._solve)

    def __call__(self, form: bytes) -> bytes:
        return self._remembered(form) if len(form) <= REMEMBERED_FORM_BYTES else self._solve(form)

    def _solve(self, form: bytes) -> bytes:
        if memoryview(form).cast("i")[0] > self._small_leaf:
            self._before_use(self._solver)
            return SOLVERS[self._solver].labeling(*split_form(form)).tobytes()
        self._before_use("nauty")
        return nauty.labeling(form)
