"""Dropping the marks and groups that say nothing about a molecule.

A *unit* is one mark, or all the tetrahedral marks of one small cage. It is *silent* if every other
arrangement of it gives the same molecule, with its centres held as a set and all else as it is.
A silent unit goes only if it is still silent with the other silent ones erased: each mark of
cis,trans-1,3,5-trimethylcyclohexane's cis pair is silent, yet the pair is not.

An AND or OR group goes, leaving its marks absolute, if its mirror image is the same molecule.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from graphindex.canon._cages import cages
from graphindex.canon._canonizer import Canonizer
from graphindex.canon._marks import AMBIGUOUS, MOVABLE
from graphindex.canon._view import GraphView
from graphindex.canon.labeling import canonical_labeling
from graphindex.kinds import kind_of
from graphindex.model._columns import (
    FIRST_SLOT,
    GROUP,
    KIND,
    MARK_WIDTH,
    MOBILE_HYDROGENS,
    TETRAHEDRAL,
)
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph
from graphindex.model.molecule import (
    GEOMETRIES,
    made_absolute,
    mark_row,
    mirrored,
    permuted,
    slots_of,
)

Marks = list[list[int]]
HELD = 1 << 20  # added to a column of an atom, it makes a label that no other atom has


def drop_silent(workspace: Canonizer, graph: Graph) -> Graph:
    """``graph`` without its silent marks and needless groups."""
    if not len(graph.marks):
        return graph
    bonded = kind_of(graph).without_links(graph)
    molecule, marks = _Molecule(workspace, bonded), bonded.marks.tolist()
    doubtful = list(molecule.doubtful_units(marks))
    while True:
        if silent := molecule.droppable(doubtful, marks):
            doubtful = [unit for unit in doubtful if unit not in silent]
            marks = _without(marks, silent)
        elif (group := molecule.needless_group(marks)) is not None:
            marks = made_absolute(marks, [group])
            doubtful = [made_absolute(unit, [group]) for unit in doubtful]
        else:
            break
    if bonded.marks is not graph.marks:  # its vertices are numbered otherwise
        pairs = zip(bonded.marks.tolist(), graph.marks[:, FIRST_SLOT:].tolist(), strict=True)
        ours = {(kind, *slots): own for (kind, _, *slots), own in pairs}
        marks = [[kind, group, *ours[kind, *slots]] for kind, group, *slots in marks]
    return replace(graph, marks=frozen_ints(marks, MARK_WIDTH))


class _Molecule:
    """One skeleton, to be tried with different marks."""

    def __init__(self, workspace: Canonizer, graph: Graph) -> None:
        assert graph.atoms is not None
        self._workspace, self._graph, self._atoms = workspace, graph, graph.atoms
        self._doubts = workspace.doubts(GraphView.of_graph(graph))
        self._fixed = {
            (TETRAHEDRAL, mark[FIRST_SLOT])
            for mark, doubt in zip(graph.marks.tolist(), self._doubts, strict=True)
            if mark[KIND] == TETRAHEDRAL and not doubt
        }

    def doubtful_units(self, marks: Marks) -> Iterator[Marks]:
        """The units that refinement alone cannot show to be real."""
        doubts = self._doubts
        if not any(doubts):
            return
        cage_of = cages(GraphView.of_graph(self._graph))
        units: dict[int, list[int]] = {}
        for index, mark in enumerate(marks):
            unit = cage_of[mark[FIRST_SLOT]] if mark[KIND] == TETRAHEDRAL else -1 - index
            units.setdefault(unit, []).append(index)
        for members in units.values():
            least = min(doubts[index] for index in members)
            if least == AMBIGUOUS or (least == MOVABLE and len(members) > 1):
                yield [marks[index] for index in members]

    def droppable(self, units: list[Marks], marks: Marks) -> list[Marks]:
        silent = [unit for unit in units if self._is_silent(unit, _without(marks, [unit]))]
        if len(silent) < 2:
            return silent
        rest = _without(marks, silent)
        return [unit for unit in silent if self._is_silent(unit, rest)]

    def _is_silent(self, unit: Marks, rest: Marks) -> bool:
        # The unit's own groups are held too, or a racemate would equal the unmarked molecule.
        groups = sorted({mark[GROUP] for mark in unit} - {0})
        held = [unit, *([mark for mark in unit + rest if mark[GROUP] == g] for g in groups)]
        unit, rest = made_absolute(unit, groups), made_absolute(rest, groups)
        if len(unit) > 1:
            others: Iterable[Marks] = [list(map(mirrored, unit))]
        else:
            kind, slots = unit[0][KIND], slots_of(unit[0])
            others = ([mark_row(kind, permuted(slots, p))] for p in GEOMETRIES[kind].rearrangements)
        as_written = self._certificate(unit + rest, held)
        return all(self._certificate(other + rest, held) == as_written for other in others)

    def needless_group(self, marks: Marks) -> int | None:
        """One at a time, as two groups can each be needless only thanks to the other."""
        needless = []
        # No isomorphism can invert a centre whose ligands are each the only one of their kind.
        real = {mark[GROUP] for mark in marks if (mark[KIND], mark[FIRST_SLOT]) in self._fixed}
        for group in {mark[GROUP] for mark in marks} - real - {0}:
            inverted = [mirrored(mark) if mark[GROUP] == group else mark for mark in marks]
            as_written = self._certificate(made_absolute(marks, [group]))
            if as_written == self._certificate(made_absolute(inverted, [group])):
                needless.append((as_written, group))
        return min(needless)[1] if needless else None

    def _certificate(self, marks: Marks, held: Iterable[Marks] = ()) -> bytes:
        atoms = self._atoms.copy()
        for index, members in enumerate(held):
            for mark in members:
                for centre in slots_of(mark)[: GEOMETRIES[mark[KIND]].centres]:
                    atoms[centre, MOBILE_HYDROGENS] += HELD * (2 * index or 1)
        graph = Graph(
            self._graph.ids, self._graph.ends, atoms=atoms, marks=frozen_ints(marks, MARK_WIDTH)
        )
        return canonical_labeling(self._workspace, graph)[1]


def _without(marks: Marks, units: list[Marks]) -> Marks:
    gone = {tuple(mark) for unit in units for mark in unit}
    return [mark for mark in marks if tuple(mark) not in gone]
