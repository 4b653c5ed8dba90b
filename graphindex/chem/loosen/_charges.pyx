"""One state of protonation for all: each cation loses a proton if it can, and each anion gains one.

The law: a proton and its charge go together, so nothing is oxidized or reduced. A component with no
charge on any atom is left as it is.
"""

cimport cython
from libc.stdint cimport uint64_t

import numpy as np

from graphindex.chem.loosen._bonding cimport (
    BORON, CARBON, NITROGEN, OXYGEN, Bonding, is_hetero, usual_valence
)
from graphindex.chem.rules._structure cimport NONE, Structure
from graphindex.model._columns cimport CHARGE, ELEMENT, HYDROGENS, ISOTOPE

cdef enum:
    GAIN = 1
    LOSE = -1
    SIGHT = 6  # how many bonds away the surroundings of two sites are compared


def neutralize(Bonding bonding, const int[::1] ranks):
    """Change hydrogens and charges in place. The lowest rank decides between sites that look alike.

    Returns the first atoms of the components where it did.
    """
    cdef _Protons protons = _Protons(bonding, ranks)
    cdef int root
    return [
        root
        for root in range(bonding.skeleton.n)
        if bonding.skeleton.component[root] == root and protons.settle(root)
    ]


@cython.final
cdef class _Protons:
    cdef Bonding b
    cdef Structure skeleton
    cdef const int[::1] ranks
    cdef int[::1] tried  # by atom: a value of ``clock``
    cdef uint64_t[:, ::1] surroundings
    cdef int root, charge, clock
    cdef bint surveyed, tied

    def __init__(self, Bonding bonding, const int[::1] ranks):
        self.b, self.skeleton, self.ranks = bonding, bonding.skeleton, ranks
        self.tried = np.zeros(self.skeleton.n, np.intc)
        self.surroundings = np.empty((self.skeleton.n, 2), np.uint64)

    cdef bint settle(self, int root) except -1:
        """Neutralize one component. True if ranks decided anything."""
        cdef int atom = root, element, spread
        cdef bint has_metal = False
        self.root, self.charge = root, self.b.atoms[root, CHARGE]
        self.surveyed = self.tied = False
        while atom != NONE:
            element = self.b.atoms[atom, ELEMENT]
            has_metal |= is_metal(element)
            while self.is_onium(atom):
                self.b.atoms[atom, HYDROGENS] -= 1
                self.charge -= 1
            atom = self.b.following[atom]
        self.b.pair(root, 0)
        while True:
            # Of k open valences with this charge, (k + spread) / 2 are cations. A metal's is unknown.
            spread = 0 if has_metal else self.charge - self.b.evident_charge
            if not (
                (spread >= 0 and self.close_one(LOSE, spread, has_metal))
                or self.close_one(GAIN, spread, has_metal)
                or (spread < 0 and self.close_one(LOSE, spread, has_metal))
                or self.close_two(spread)
            ):
                break
        atom = root
        while atom != NONE:
            self.b.atoms[atom, CHARGE] = self.charge
            atom = self.b.following[atom]
        return self.tied

    cdef bint is_onium(self, int atom) except -1 nogil:
        """Whether an atom has a hydrogen too many, as in ammonium. An ammine ligand has not."""
        cdef int element = self.b.atoms[atom, ELEMENT], half = self.skeleton.first[atom], other
        if not self.b.atoms[atom, HYDROGENS] or (element != NITROGEN and element != OXYGEN):
            return False
        while half != NONE:
            other = self.b.atoms[self.skeleton.tip[half], ELEMENT]
            if other == BORON or is_metal(other):
                return False
            half = self.skeleton.after[half]
        return self.ligands(atom) + self.b.held[atom] > usual_valence(element)

    cdef inline int ligands(self, int atom) except -1 nogil:
        return self.skeleton.degree[atom] + self.b.atoms[atom, HYDROGENS]

    cdef int shift(self, int atom, int protons) except -1:
        self.b.atoms[atom, HYDROGENS] += protons
        self.charge += protons
        return self.b.pair(self.root, 0)

    cdef bint close_one(self, int way, int spread, bint has_metal) except -1:
        """Be rid of one open valence, if the charges allow for it."""
        cdef int site
        if not self.b.open_valences or (self.b.open_valences - way * spread < 2 and not has_metal):
            return False
        site = self.best_site(way, True, NONE)
        if site != NONE:
            self.shift(site, way)
        return site != NONE

    cdef bint close_two(self, int spread) except -1:
        """Two like charges can pass for a double bond: hydroquinone's dianion looks like quinone."""
        cdef int first, second, way = GAIN if spread < 0 else LOSE
        if abs(spread) < self.b.open_valences + 2:
            return False
        self.clock += 1
        while True:
            first = self.best_site(way, False, NONE)
            if first == NONE:
                return False
            self.tried[first] = self.clock
            self.shift(first, way)
            second = self.best_site(way, True, first)
            if second != NONE and self.b.atoms[second, ELEMENT] != CARBON:
                self.shift(second, way)
                return True
            self.shift(first, -way)

    cdef int best_site(self, int way, bint at_open, int but) except -2:
        """Where a proton best comes or goes: at an open valence, or else anywhere untried."""
        cdef int atom = self.root, best = NONE, most = 0, merit
        cdef bint tied = False
        while atom != NONE:
            merit = 0
            if atom != but and (at_open or self.tried[atom] != self.clock):
                merit = self.basicity(atom, at_open) if way == GAIN else self.acidity(atom, at_open)
            if merit > most:
                best, most, tied = atom, merit, False
            elif merit == most and merit and not self.are_twins(atom, best):
                self.survey()
                if self.surroundings[atom, 0] == self.surroundings[best, 0]:
                    tied = True
                    best = atom if self.ranks[atom] < self.ranks[best] else best
                elif self.surroundings[atom, 0] < self.surroundings[best, 0]:
                    best, tied = atom, False
            atom = self.b.following[atom]
        self.tied |= tied
        return best

    cdef int basicity(self, int atom, bint at_open) except -1 nogil:
        """Higher for the site that gives the form usually drawn; 0 if the atom is no site."""
        cdef int element = self.b.atoms[atom, ELEMENT], half = self.skeleton.first[atom], other
        cdef int merit = 10
        if not element or self.b.expanded[atom] or not self.b.node_count[atom]:
            return 0
        if element == BORON or (at_open and not self.b.is_open[atom]):
            return 0
        if not at_open and (not is_hetero(element) or self.b.node_count[atom] > 1):
            return 0
        if not is_hetero(element):
            return 1
        if element == NITROGEN:  # an amide or a sulfonamide, if it can be one
            while half != NONE:
                other = self.skeleton.tip[half]
                merit += (1 + self.b.expanded[other]) * self.count_ends(other, atom)
                half = self.skeleton.after[half]
            return merit
        if half == NONE:
            return 2
        other = self.skeleton.tip[half]
        if self.b.atoms[other, ELEMENT] == NITROGEN:  # an oxime; nitro; a hydroxamic acid
            return 30 if not self.b.expanded[other] else 2 if self.count_ends(other, atom) else 8
        if self.b.expanded[other] or self.b.count_heteros(other, False) > 1:  # an acid; a thioacid
            return 4 if element == OXYGEN else 5
        return 40 if self.ring_size(other) else 6  # a phenol; an open enol

    cdef int acidity(self, int atom, bint at_open) except -1 nogil:
        """Higher for the site that gives the form usually drawn; 0 if the atom is no site."""
        cdef int element = self.b.atoms[atom, ELEMENT], half = self.skeleton.first[atom], size
        if not self.b.atoms[atom, HYDROGENS] or element == CARBON:
            return 0
        if self.b.expanded[atom]:  # phosphonium
            return self.b.is_open[atom] if at_open else 0
        if not is_hetero(element) or self.ligands(atom) != usual_valence(element):
            return 0
        if at_open and not self.b.borders_open(atom):
            return 0
        if element != NITROGEN:
            return 2
        size = self.ring_size(atom)
        if size:  # pyridinium before an amidinium, and that before pyrrole
            return 10 if size > 5 else 5
        while half != NONE:
            if self.b.is_open[self.skeleton.tip[half]] and not self.ring_size(self.skeleton.tip[half]):
                return 6 + self.b.atoms[atom, HYDROGENS]
            half = self.skeleton.after[half]
        return 3

    cdef int ring_size(self, int atom) except -1 nogil:
        """0 outside rings, 5 in one of at most five atoms, else 6."""
        cdef int half = self.skeleton.first[atom], size = 0
        while half != NONE and size != 5:
            if self.skeleton.in_ring[half >> 1]:
                size = 5 if self.skeleton.in_ring_under(half >> 1, 6) else 6
            half = self.skeleton.after[half]
        return size

    cdef int count_ends(self, int atom, int but) except -1 nogil:
        """How many bare heteroatoms end at an atom, as the O of a carbonyl group does."""
        cdef int half = self.skeleton.first[atom], count = 0, other
        while half != NONE:
            other = self.skeleton.tip[half]
            count += other != but and self.ligands(other) == 1 and self.b.node_count[other] == 1
            half = self.skeleton.after[half]
        return count

    cdef bint are_twins(self, int atom, int other) except -1 nogil:
        """Whether two atoms are equal ends on one atom that can have no mark, as in carboxylate."""
        cdef int column, centre
        if self.skeleton.degree[atom] != 1 or self.skeleton.degree[other] != 1:
            return False
        for column in range(HYDROGENS + 1):
            if self.b.atoms[atom, column] != self.b.atoms[other, column]:
                return False
        centre = self.skeleton.tip[self.skeleton.first[atom]]
        return centre == self.skeleton.tip[self.skeleton.first[other]] and self.ligands(centre) < 5

    cdef int survey(self) except -1 nogil:
        """Hash each atom's surroundings without hydrogens, so alike in any state of protonation."""
        cdef int step, atom, half
        cdef uint64_t total
        for step in range(0 if self.surveyed else SIGHT + 1):
            atom = self.root
            while atom != NONE:
                total = self.b.atoms[atom, ELEMENT] + (<uint64_t>self.b.atoms[atom, ISOTOPE] << 8)
                half = self.skeleton.first[atom] if step else NONE
                while half != NONE:
                    total += self.surroundings[self.skeleton.tip[half], ~step & 1]
                    half = self.skeleton.after[half]
                total *= 0x9E3779B97F4A7C15ULL
                self.surroundings[atom, step & 1] = total ^ total >> 29
                atom = self.b.following[atom]
        self.surveyed = True
        return 0


cdef inline bint is_metal(int element) noexcept nogil:
    return element > 2 and not usual_valence(element)
