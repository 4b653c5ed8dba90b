"""Symmetric subgraph matching on the AutoTree (SSM-AT): the orbit of one vertex set.

A match is one choice for each run and each leaf that the set meets. The choices are independent
and no two combinations give the same set. So the count is a product, and the list an odometer.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import combinations, pairwise
from typing import TypeVar

import numpy as np

from graphindex.symmetry.clustering import normalized
from graphindex.symmetry.factors import Factors, Runs, Shape
from graphindex.symmetry.segments import Array, distinct, stretches

Digit = TypeVar("Digit")


@dataclass(frozen=True)
class _Placement:
    """The ways to put the parts of a set on the members of a run."""

    where: slice  # of the set
    member: Array  # for each of those vertices
    size: int
    length: int
    alike: list[int]  # how many parts there are of each kind, in the order of the members

    def _draws(self) -> Iterator[tuple[int, int]]:
        free = self.length
        for parts in self.alike:
            yield free, parts
            free -= parts

    def count(self) -> int:
        return math.prod(math.comb(free, parts) for free, parts in self._draws())

    def shifts(self) -> Iterator[Array]:
        draws = [partial(combinations, range(free), parts) for free, parts in self._draws()]
        for _, (first, *later) in _odometer(draws):
            members = np.array(first)
            for ranks in later:  # among the members that are still free
                free_before = np.sort(members) - np.arange(len(members))
                members = np.append(members, np.searchsorted(free_before, ranks, "right") + ranks)
            yield (members[self.member] - self.member) * self.size


@dataclass(frozen=True)
class _LeafImage:
    """The images of a set's part under the group of a leaf."""

    where: slice
    part: Array
    shape: Shape

    def count(self) -> int:
        if len(self.part) == 1:
            classes = self.shape.firsts[self.shape.leaf.widths > 0]
            return int((self.shape.least[classes] == self.shape.least[self.part]).sum())
        return self.shape.count_images(self.part) if self.shape.generators else 1

    def shifts(self) -> Iterator[Array]:
        seen, queue = {self.part.tobytes()}, [self.part]
        for part in queue:
            yield part - self.part
            for generator in self.shape.generators:
                if (name := np.sort(generator[part]).tobytes()) not in seen:
                    seen.add(name)
                    queue.append(generator[part])


class Matches:
    """The sets that automorphisms take ``positions`` to."""

    def __init__(self, factors: Factors, positions: Array) -> None:
        self._positions = normalized(factors, distinct(positions))
        self._choices: list[_Placement | _LeafImage] = [
            _LeafImage(where, part, factors.shapes[factors.shape_of[leaf]])
            for leaf, where, part in self._parts(factors.leaves)
        ]
        for runs in factors.runs:
            for run, where, part in self._parts(runs):
                size, length = int(runs.size[run]), int(runs.length[run])
                member, in_member = np.divmod(part, size)
                bounds = pairwise([*stretches(member)[0].tolist(), len(part)])
                kinds = Counter(in_member[first:stop].tobytes() for first, stop in bounds)
                self._choices.append(_Placement(where, member, size, length, [*kinds.values()]))

    def _parts(self, runs: Runs) -> Iterator[tuple[int, slice, Array]]:
        inside, run = runs.locate(self._positions)
        for first, count in zip(*stretches(run), strict=True):
            where = slice(inside[first], inside[first] + count)
            yield run[first], where, self._positions[where] - runs.start[run[first]]

    def count(self) -> int:
        """How many there are."""
        return math.prod(choice.count() for choice in self._choices)

    def __iter__(self) -> Iterator[Array]:
        positions = self._positions.copy()
        applied: list[Array | int] = [0] * len(self._choices)
        for changed, shifts in _odometer([choice.shifts for choice in self._choices]):
            for index in range(changed, len(shifts)):
                positions[self._choices[index].where] += shifts[index] - applied[index]
                applied[index] = shifts[index]
            yield positions.copy()


def _odometer(wheels: Sequence[Callable[[], Iterator[Digit]]]) -> Iterator[tuple[int, list[Digit]]]:
    """Like ``itertools.product``, but no wheel is ever listed. Says which was first to change."""
    turning = [wheel() for wheel in wheels]
    digits = [next(wheel) for wheel in turning]
    yield 0, digits
    index = len(wheels) - 1
    while index >= 0:
        digit = next(turning[index], None)
        if digit is None:
            turning[index] = wheels[index]()
            digits[index] = next(turning[index])
            index -= 1
        else:
            digits[index] = digit
            yield index, digits
            index = len(wheels) - 1
