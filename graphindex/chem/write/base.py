"""The base class of both writers. RDKit's own would lose allenes, cumulenes and some ring stereo.

A writer spells each mark in one of a few ways, and reads its text back. Where a mark comes back
wrong it tries the next spelling, so it needs no second copy of the readers' conventions, and it
returns no text that would get another key.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from typing import Any, ClassVar, NamedTuple

from rdkit import Chem, rdBase

from graphindex.chem.read.notations import NOTATIONS
from graphindex.chem.read.rdkit_parsers import parse
from graphindex.chem.read.rdkit_valences import kekulized
from graphindex.errors import InputError
from graphindex.model._columns import CHARGE, GROUP, HYDROGEN, HYDROGENS, KIND, LONE_PAIR, PLANAR
from graphindex.model.graph import Graph
from graphindex.model.molecule import GEOMETRIES, Slots, slots_of

SINGLE, DOUBLE = Chem.BondType.SINGLE, Chem.BondType.DOUBLE
_MOST_SPELLINGS = 31


class Mark(NamedTuple):
    kind: int
    group: int
    slots: Slots

    @property
    def centres(self) -> Slots:
        return self.slots[: GEOMETRIES[self.kind].centres]

    def ligands(self, centre: int) -> Slots:
        """The ligands of one of its centres."""
        if len(self.centres) == 1:
            return self.slots[1:]
        return self.slots[2:4] if centre == self.slots[0] else self.slots[4:]


class Writer(ABC):
    """Atoms are the graph's positions, then the hydrogens that a mark or a charge needs shown."""

    notation: ClassVar[str]
    title: ClassVar[str]

    def __init__(self, graph: Graph) -> None:
        assert graph.atoms is not None and graph.origin is not None
        self.graph = graph
        raw = parse(graph.origin)
        mol, ids = kekulized(raw), graph.vertices
        # Rows of element, isotope, hydrogens and charge.
        self.atoms: list[list[int]] = [row[: CHARGE + 1] for row in graph.atoms.tolist()]
        for row, index in zip(self.atoms, ids, strict=True):
            row[CHARGE] = mol.GetAtomWithIdx(index).GetFormalCharge()
        position = {index: place for place, index in enumerate(ids)}
        self.bonds: dict[tuple[int, int], Any] = {}  # by tail and head
        self.neighbours: list[list[int]] = [[] for _ in ids]
        self.shown_hydrogen: dict[int, int] = {}  # by the atom that it is on
        for index in range(mol.GetNumBonds()):
            bond = mol.GetBondWithIdx(index)
            tail, head = bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()
            if tail in position and head in position:
                kind = bond.GetBondType()
                # Sanitizing makes some single bonds dative, and one to a ring's dummy double.
                was_single = raw.GetBondWithIdx(index).GetBondType() == SINGLE and kind != DOUBLE
                is_single = was_single or kind == Chem.BondType.AROMATIC
                self._join(position[tail], position[head], SINGLE if is_single else kind)
            else:
                holder, hydrogen = (tail, head) if tail in position else (head, tail)
                if charge := mol.GetAtomWithIdx(hydrogen).GetFormalCharge():
                    self._show_hydrogen(position[holder], charge)
        self.marks = [Mark(row[KIND], row[GROUP], slots_of(row)) for row in graph.marks.tolist()]
        self.spelling: Counter[Mark] = Counter()
        self.unstated: set[tuple[int, int]] = set()  # double bonds that must not seem marked
        for mark in self.marks:
            for centre in mark.centres:
                if HYDROGEN in mark.ligands(centre) and self.shows_hydrogen(mark, centre):
                    self._show_hydrogen(centre)

    @abstractmethod
    def text(self) -> tuple[str, list[int]]:
        """The text as spelled now, and the atoms in its order."""

    def shows_hydrogen(self, mark: Mark, centre: int) -> bool:
        return mark.kind == PLANAR and LONE_PAIR in mark.ligands(centre)

    def checked_text(self) -> str:
        """A text that reads back with the same atoms and marks."""
        for _ in range(_MOST_SPELLINGS):
            with rdBase.BlockLogs():
                text, order = self.text()
            found = self._marks_read_back(text, order)
            wrong = [mark for mark in self.marks if found.pop(_least(mark), None) is None]
            if not wrong and not found:
                return text
            self.spelling.update(wrong)
            marked = {frozenset(mark.centres) for mark in self.marks}
            for extra in found.values():
                if extra.kind == PLANAR and frozenset(extra.centres) not in marked:
                    self.unstated.add((extra.slots[0], self.axis(extra)[1]))
        raise InputError(f"{self.title} cannot hold this molecule's stereo")

    def bond_type(self, atom: int, other: int) -> Any:
        return self.bonds.get((atom, other)) or self.bonds.get((other, atom))

    def axis(self, mark: Mark) -> list[int]:
        """The atoms from one centre of a mark to the other."""
        path, behind = [mark.slots[0]], self.drawn_ligands(mark, mark.slots[0])
        while path[-1] != mark.centres[-1]:
            path.append(next(a for a in self.neighbours[path[-1]] if a not in behind))
            behind = [path[-2]]
        return path

    def drawn_ligands(self, mark: Mark, centre: int) -> list[int]:
        """A centre's ligands as atoms; negative for those that are not written."""
        hydrogen = self.shown_hydrogen.get(centre, HYDROGEN)
        return [hydrogen if ligand == HYDROGEN else ligand for ligand in mark.ligands(centre)]

    def anchor(self, mark: Mark) -> int:
        """The atom that stands for a mark: its centre, an allene's middle, an axis' first end."""
        path = self.axis(mark)
        return path[(len(path) - 1) // 2]

    def groups(self) -> dict[int, list[int]]:
        """The anchors in each AND and OR group."""
        groups: dict[int, list[int]] = {}
        for mark in self.marks:
            if mark.group:
                groups.setdefault(mark.group, []).append(self.anchor(mark))
        return groups

    def _join(self, tail: int, head: int, bond_type: Any) -> None:
        self.bonds[tail, head] = bond_type
        self.neighbours[tail].append(head)
        self.neighbours[head].append(tail)

    def _show_hydrogen(self, centre: int, charge: int = 0) -> None:
        if charge or centre not in self.shown_hydrogen:
            self.shown_hydrogen[centre] = len(self.atoms)
            self.atoms[centre][HYDROGENS] -= 1
            self.atoms.append([1, 0, 0, charge])
            self.neighbours.append([])
            self._join(centre, len(self.atoms) - 1, SINGLE)

    def _marks_read_back(self, text: str, order: list[int]) -> dict[tuple[object, ...], Mark]:
        try:
            read = NOTATIONS[self.notation](text)
        except InputError as error:
            raise InputError(f"{self.title} cannot hold this molecule: {error}") from None
        assert read.atoms is not None and self.graph.atoms is not None
        ours = [order[index] for index in read.vertices]
        if sorted(ours) != list(range(len(self.graph.ids))) or (
            (read.atoms != self.graph.atoms[ours]).any()
        ):
            raise InputError(f"{self.title} cannot hold this molecule's atoms")
        marks = [
            Mark(row[KIND], row[GROUP], tuple(ours[s] if s >= 0 else s for s in slots_of(row)))
            for row in read.marks.tolist()
        ]
        return {_least(mark): mark for mark in marks}


def _least(mark: Mark) -> tuple[object, ...]:
    sign = (mark.group > 0) - (mark.group < 0)
    return mark.kind, sign, GEOMETRIES[mark.kind].least_rotation(mark.slots)
