"""Linear polymers as sequences of blocks, from which any repeat unit can be put together.

The bridges on the path between the two ``*`` atoms cut a backbone into *blocks*, each with its side
groups. A bridge that a mark spans, such as a marked double bond, is not cut.
"""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphindex.chem.loosen._backbones import find_blocks
from graphindex.chem.loosen._bonding import Bonding, component_roots
from graphindex.chem.loosen.components import atoms_of, centres_of
from graphindex.model._columns import CHARGE, ELEMENT, FIRST_SLOT, HYDROGENS, ISOTOPE, VALENCE
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph
from graphindex.model.molecule import NO_MARKS
from graphindex.model.packs import owners_of

Array = NDArray[Any]

# The R-group numbers of a unit's two ends. No input has these, so a unit equals no other molecule.
# They differ, or a mark in a symmetric unit would be silent, though it states the tacticity.
HEAD, TAIL = -1, -2
_BEFORE, _AFTER = -4, -5  # in a block's marks: the ligands in the blocks on either side


class Backbones:
    """The polymers of a union. Their blocks are numbered on from one polymer to the next."""

    def __init__(self, union: Graph) -> None:
        atoms = atoms_of(union)
        bonding = Bonding(atoms.copy(), union.ends, NO_MARKS)
        roots = component_roots(union)
        self.union = union
        self.heads, self.tails = _ends_of_polymers(union, roots)
        self.has_atom = np.isin(roots, roots[self.heads])
        block, entries, exits = _uncut_at_marks(
            *find_blocks(bonding, self.heads, self.tails), union.marks
        )
        owners = owners_of(union)
        self._polymer = np.searchsorted(owners[self.heads], owners[entries])
        self.starts = np.searchsorted(self._polymer, np.arange(len(self.heads) + 1))

        self._members = _ByBlock(np.arange(len(block)), block, len(entries))
        place = np.zeros(len(block), dtype=np.int32)  # of each atom in its block
        place[self._members.rows] = _ranges(np.zeros_like(entries), self._members.counts)
        self._entries, self._exits = place[entries], place[exits]
        first, second = block.take(union.ends).T
        self._bonds = _ByBlock(
            place.take(union.ends), np.where(first == second, first, -1), len(entries)
        )
        marks, block_of_mark = union.marks.copy(), block[union.marks[:, FIRST_SLOT]]
        slots, own = marks[:, FIRST_SLOT:], block_of_mark[:, np.newaxis]
        block[self.tails] = len(entries)  # after every block, as a head is before
        theirs, is_atom = block.take(slots, mode="clip"), slots >= 0
        slots[is_atom] = np.select(
            [theirs < own, theirs > own], [_BEFORE, _AFTER], place.take(slots, mode="clip")
        )[is_atom]
        self._marks = _ByBlock(marks, block_of_mark, len(entries))

    def spellings(self) -> list[tuple[object, ...]]:
        """For each block, a value that is equal only for blocks that were written alike."""
        atoms = atoms_of(self.union)[self._members.rows]
        atoms[:, CHARGE] = 0
        columns = (
            _pieces(atoms, self._members.bounds),
            _pieces(self._bonds.rows, self._bonds.bounds),
            _pieces(self._marks.rows, self._marks.bounds),
        )
        return list(zip(*columns, self._entries.tolist(), self._exits.tolist(), strict=True))

    def units(self, blocks: Array, lengths: Array, is_reversed: Array, charges: Array) -> Graph:
        """A union of repeat units, each of so many of the blocks. Its ids are positions here."""
        unit, sizes = np.repeat(np.arange(len(lengths)), lengths), self._members.counts[blocks]
        firsts = np.cumsum(sizes) - sizes + 2 * unit + 1
        last = np.cumsum(lengths) - 1
        first = last - lengths + 1
        heads, tails = firsts[first] - 1, firsts[last] + sizes[last]
        sources = np.empty(tails[-1] + 1, dtype=np.int64)
        sources[_ranges(firsts, sizes)] = self._members.of(blocks)[0]
        sources[heads] = self.heads[self._polymer[blocks[first]]]
        sources[tails] = self.tails[self._polymer[blocks[first]]]
        owners = np.repeat(np.arange(len(lengths)), tails - heads + 1)

        atoms = atoms_of(self.union)[sources]
        atoms[:, CHARGE] = charges[owners]
        atoms[heads, ISOTOPE] = np.where(is_reversed, TAIL, HEAD)
        atoms[tails, ISOTOPE] = np.where(is_reversed, HEAD, TAIL)
        atoms[heads, VALENCE] = atoms[tails, VALENCE] = 1

        entries, exits = firsts + self._entries[blocks], firsts + self._exits[blocks]
        before, after = np.roll(exits, 1), np.roll(entries, -1)
        before[first], after[last] = heads, tails
        bonds, at = self._bonds.of(blocks)
        bridges = np.column_stack([np.append(before, tails), np.append(entries, exits[last])])
        ends = np.concatenate([bonds + firsts[at, np.newaxis], bridges])
        marks, at = self._marks.of(blocks)
        slots, at = marks[:, FIRST_SLOT:], at[:, np.newaxis]
        slots[:] = np.select(
            [slots >= 0, slots == _BEFORE, slots == _AFTER],
            [slots + firsts[at], before[at], after[at]],
            slots,
        )
        return Graph(owners << 32 | sources, frozen_ints(ends, 2), atoms=atoms, marks=marks)


class _ByBlock:
    """Rows, sorted by their blocks. Those of the block -1 are left out."""

    def __init__(self, rows: Array, blocks: Array, count: int) -> None:
        kept = np.flatnonzero(blocks >= 0)
        self.rows = rows.take(kept[np.argsort(blocks[kept], kind="stable")], axis=0)
        self.counts = np.bincount(blocks[kept], minlength=count)
        self.bounds = np.concatenate([[0], np.cumsum(self.counts)])

    def of(self, blocks: Array) -> tuple[Array, Array]:
        """The rows of these blocks, and for each row the index of its block among them."""
        counts = self.counts[blocks]
        rows = self.rows.take(_ranges(self.bounds[blocks], counts), axis=0)
        return rows, np.repeat(np.arange(len(blocks)), counts)


def are_stars(atoms: Ints) -> Array:
    """Which of these rows are dummy atoms without an R-group number."""
    return np.asarray((atoms[:, ELEMENT] == 0) & (atoms[:, ISOTOPE] <= 0))


def _ends_of_polymers(union: Graph, roots: Ints) -> tuple[Ints, Ints]:
    """The first and the second ``*`` of each molecule that is a linear polymer."""
    atoms, owners = atoms_of(union), owners_of(union)
    stars = np.flatnonzero(are_stars(atoms))
    stars = stars[np.bincount(owners[stars]).take(owners[stars]) == 2].reshape(-1, 2)
    ligands = np.bincount(union.ends.ravel(), minlength=len(atoms))[stars]
    heads, tails = stars.T
    fits = ((ligands == 1) & (atoms[stars, HYDROGENS] == 0)).all(axis=1)
    fits &= (roots[heads] == roots[tails]) & (atoms[heads, VALENCE] == atoms[tails, VALENCE])
    fits &= np.bincount(roots)[roots[heads]] > 2
    return frozen_ints(heads[fits]), frozen_ints(tails[fits])


def _uncut_at_marks(block: Ints, entries: Ints, exits: Ints, marks: Ints) -> tuple[Array, ...]:
    """The blocks again, with those joined that one mark spans."""
    low, high = np.sort(block[centres_of(marks)], axis=1).T
    low, high = low[low >= 0], high[low >= 0]
    begins = np.ones(len(entries) + 1, dtype=np.bool_)
    begins[_ranges(low + 1, high - low)] = False
    numbers = np.cumsum(begins) - 1
    return np.where(block < 0, -1, numbers[block]), entries[begins[:-1]], exits[begins[1:]]


def _ranges(starts: Array, counts: Array) -> Array:
    """The ranges with these starts and lengths, end to end."""
    shifts = np.repeat(starts - np.cumsum(counts) + counts, counts)
    return np.asarray(np.arange(len(shifts)) + shifts)


def _pieces(rows: Array, bounds: Array) -> list[bytes]:
    data = rows.tobytes()
    return [data[a:b] for a, b in pairwise((bounds * rows.itemsize * rows.shape[1]).tolist())]
