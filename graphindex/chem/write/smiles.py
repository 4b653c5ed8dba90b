"""SMILES in a Kekule form, with a CXSMILES part for what plain SMILES cannot say."""

from __future__ import annotations

from itertools import count

from rdkit import Chem

from graphindex.chem.read.shapes import ORDERS
from graphindex.chem.rules.elements import SYMBOLS, VALENCES
from graphindex.chem.write.base import DOUBLE, SINGLE, Mark, Writer
from graphindex.model._columns import AXIAL, OCTAHEDRAL, PLANAR, SQUARE_PLANAR, TRIGONAL_BIPYRAMIDAL
from graphindex.model.graph import Graph

_BONDS = {SINGLE: "", DOUBLE: "=", Chem.BondType.TRIPLE: "#", Chem.BondType.QUADRUPLE: "$"}
_CLASSES = {SQUARE_PLANAR: "@SP", TRIGONAL_BIPYRAMIDAL: "@TB", OCTAHEDRAL: "@OH"}
_BARE = {"B", "C", "N", "O", "P", "S", "F", "Cl", "Br", "I"}


class SmilesWriter(Writer):
    notation, title = "smiles", "SMILES"

    def __init__(self, graph: Graph) -> None:
        super().__init__(graph)
        self.parent: dict[int, int | None] = {}  # in the order of the text
        stack: list[tuple[int, int | None]] = [(a, None) for a in reversed(range(len(self.atoms)))]
        while stack:
            atom, parent = stack.pop()
            if atom not in self.parent:
                self.parent[atom] = parent
                stack += [(other, atom) for other in reversed(self.neighbours[atom])]
        self.place = {atom: place for place, atom in enumerate(self.parent)}
        self.rises: dict[tuple[int, int], bool] = {}  # whether a slashed bond's head is above
        self.maps: dict[int, int] = {}  # atom map numbers, for a reaction
        self._choose_slashes()

    def text(self) -> tuple[str, list[int]]:
        tags = {self.anchor(mark): tag for mark in self.marks if (tag := self._tag(mark))}
        pieces: list[str] = []
        bonds: list[set[int]] = []  # CXSMILES counts a ring bond where it closes
        rings: dict[tuple[int, int], int] = {}
        branches: list[int] = []  # the atoms with a bracket open
        for atom, parent in self.parent.items():
            if parent is None:
                pieces.append("." if pieces else "")
            else:
                if branches and branches[-1] == parent:
                    branches.pop()
                    pieces.append(")")
                if atom != max(self._children(parent), key=self.place.__getitem__):
                    branches.append(parent)
                    pieces.append("(")
                pieces.append(self._bond(parent, atom))
                bonds.append({parent, atom})
            pieces.append(self._atom(atom, tags.get(atom, "")))
            taken = set(rings.values())
            for other in self.neighbours[atom]:
                if (other, atom) in rings:
                    pieces.append(_ring(rings.pop((other, atom))))
                    bonds.append({other, atom})
                elif other != parent and self.parent[other] != atom:
                    rings[atom, other] = next(number for number in count(1) if number not in taken)
                    taken.add(rings[atom, other])
                    pieces.append(self._bond(atom, other) + _ring(rings[atom, other]))
        extension = ",".join(self._extension(bonds))
        return "".join(pieces) + f" |{extension}|" * bool(extension), list(self.parent)

    def _children(self, atom: int) -> list[int]:
        return [other for other in self.neighbours[atom] if self.parent[other] == atom]

    def _tag(self, mark: Mark) -> str:
        if mark.kind in _CLASSES:
            return f"{_CLASSES[mark.kind]}{self.spelling[mark] % len(ORDERS[mark.kind]) + 1}"
        if mark.kind == PLANAR or len(self.axis(mark)) == 2:
            return ""
        return "@@" if self.spelling[mark] % 2 else "@"

    def _atom(self, atom: int, tag: str) -> str:
        element, isotope, hydrogens, charge = self.atoms[atom]
        symbol, types = SYMBOLS[element], [self.bond_type(atom, o) for o in self.neighbours[atom]]
        number = f":{self.maps[atom]}" if self.maps.get(atom) else ""
        is_plain = not (isotope or charge or tag or number)
        if symbol in _BARE and is_plain and set(types) <= _BONDS.keys():
            valence = sum(map(int, types))
            if next((v - valence for v in VALENCES[symbol] if v >= valence), None) == hydrogens:
                return symbol
        hydrogen_text = "H" * bool(hydrogens) + str(hydrogens) * (hydrogens > 1)
        charge_text = {0: "", 1: "+", -1: "-"}.get(charge, f"{charge:+}")
        return f"[{isotope or ''}{symbol}{tag}{hydrogen_text}{charge_text}{number}]"

    def _bond(self, tail: int, head: int) -> str:
        if (tail, head) in self.rises:
            return "/" if self.rises[tail, head] else "\\"
        return _BONDS.get(self.bond_type(tail, head), "->" if (tail, head) in self.bonds else "<-")

    def _extension(self, bonds: list[set[int]]) -> list[str]:
        parts = []
        for mark in self.marks:
            if mark.kind == AXIAL and len(self.axis(mark)) == 2:
                wedges = [
                    f"w{way}:{self.place[end]}.{bonds.index({end, ligand})}"
                    for end in mark.centres
                    for ligand in self.drawn_ligands(mark, end)
                    if self.bond_type(end, ligand) == SINGLE
                    for way in "UD"
                ]
                parts += [wedges[self.spelling[mark] % len(wedges)]] if wedges else []
        if self.unstated:
            parts.append("ctu:" + ",".join(str(bonds.index(set(b))) for b in sorted(self.unstated)))
        for number, (group, anchors) in enumerate(self.groups().items(), 1):
            places = ",".join(str(self.place[anchor]) for anchor in anchors)
            parts.append(f"{'&' if group > 0 else 'o'}{number}:{places}")
        return parts

    def _choose_slashes(self) -> None:
        """Slash one bond at each end of each marked double bond, then make the slashes agree."""
        marks = {end: mark for mark in self.marks if mark.kind == PLANAR for end in mark.centres}
        slashed: set[frozenset[int]] = set()

        def cost(end: int, ligand: int) -> tuple[bool, bool]:
            is_unsaturated = any(
                self.bond_type(ligand, o) == DOUBLE for o in self.neighbours[ligand]
            )
            return frozenset((end, ligand)) not in slashed, is_unsaturated and ligand not in marks

        for end, mark in marks.items():
            usable = [a for a in self.drawn_ligands(mark, end) if self.bond_type(end, a) == SINGLE]
            if usable:
                slashed.add(frozenset((end, min((cost(end, a), a) for a in usable)[1])))
        waiting, done = list(marks.values()), set()
        while waiting:
            if (mark := waiting.pop()) in done:
                continue
            done.add(mark)
            sides = {
                (end, ligand): bool(side)
                for end in mark.centres
                for side, ligand in enumerate(self.drawn_ligands(mark, end))
                if frozenset((end, ligand)) in slashed
            }
            flip = any(self.rises.get(bond, side) != side for bond, side in sides.items())
            for (end, ligand), side in sides.items():
                self.rises[end, ligand], self.rises[ligand, end] = side != flip, side == flip
                waiting += [marks[ligand]] if ligand in marks else []


def _ring(number: int) -> str:
    return str(number) if number < 10 else f"%{number}" if number < 100 else f"%({number})"
