"""One state of protonation for all: each cation loses a proton if it can, and each anion gains one.

Invariant: a proton and its charge go together, so nothing is oxidized or reduced. A component with
no metal, and no charge or radical on any atom, is left as it is.
"""

cimport cython
from libc.stdint cimport uint64_t

import numpy as np

from graphindex.chem.loosen._bonding cimport (
    BORON, CARBON, NITROGEN, OXYGEN, Bonding, is_fused, is_hetero, is_metal, usual_valence
)
from graphindex.chem.rules._structure cimport NONE, Structure
from graphindex.model._columns cimport CHARGE, ELEMENT, HYDROGENS, ISOTOPE

cdef enum:
    GAIN = 1
    LOSE = -1
    RADIUS = 6  # how many bonds away the surroundings of two sites are compared

# A charge may be spread over several sites. The later in these lists is chosen, since that gives
# the form that is usually drawn.
cdef enum:
    NO_SITE, NITRILE, CARBANION, NITRO, ESTER_ENOLATE, ACTIVE_METHYLENE, ACID, THIOACID, ENOLATE
    HYDROXAMATE
    AMIDE  # and more for each acyl or sulfonyl group
    OXIME = 50
    RING_ENOLATE = 51
    PHENOLATE = 60

cdef enum:
    ALPHA_CARBON = 1
    PHOSPHONIUM, HYDROXYL, ANILINE, AZOLIUM
    IMINIUM  # and more for each hydrogen
    PYRIDINIUM = 10
    PROTONATED_AMIDE, NITRILIUM


def neutralize(Bonding bonding, const int[::1] ranks):
    """Change hydrogens and charges in place. The lowest rank decides between sites that look alike.

    Returns the first atoms of the components where it did.
    """
    cdef _Protons protons = _Protons(bonding, ranks)
    cdef int root
    return [
        root
        for root in range(bonding.skeleton.n)
        if bonding.skeleton.component[root] == root and protons.neutralize_component(root)
    ]


@cython.final
cdef class _Protons:
    cdef Bonding b
    cdef Structure skeleton
    cdef const int[::1] ranks
    cdef int[::1] tried  # by atom: a value of ``clock``
    cdef uint64_t[:, ::1] surroundings
    cdef int root, charge, clock
    cdef bint hashed, tied, has_metal

    def __init__(self, Bonding bonding, const int[::1] ranks):
        self.b, self.skeleton, self.ranks = bonding, bonding.skeleton, ranks
        self.tried = np.zeros(self.skeleton.n, np.intc)
        self.surroundings = np.empty((self.skeleton.n, 2), np.uint64)

    cdef bint neutralize_component(self, int root) except -1:
        """Neutralize one component. True if ranks decided anything."""
        cdef int atom = root, element, spread
        self.root, self.charge = root, self.b.atoms[root, CHARGE]
        self.hashed = self.tied = self.has_metal = False
        while atom != NONE:
            element = self.b.atoms[atom, ELEMENT]
            self.has_metal |= is_metal(element)
            while self.is_onium(atom):
                self.b.atoms[atom, HYDROGENS] -= 1
                self.charge -= 1
            atom = self.b.following[atom]
        self.b.pair(root, 0)
        while True:
            # Of k open valences, (k + spread) / 2 are cations. A metal's charge is unknown.
            spread = 0 if self.has_metal else self.charge - self.b.evident_charge
            if not (
                (spread >= 0 and self.close_one(LOSE, spread))
                or self.close_one(GAIN, spread)
                or (spread < 0 and self.close_one(LOSE, spread))
                or self.close_two(spread)
                or (spread > 0 and self.closes(self.acid_anion(), GAIN))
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

    cdef bint close_one(self, int way, int spread) except -1:
        """Remove one open valence, if the charges allow for it."""
        cdef int before = self.b.open_valences
        if not before or (before - way * spread < 2 and not self.has_metal):
            return False
        return self.closes(self.best_site(way, True, NONE), way)

    cdef bint closes(self, int site, int way) except -1:
        """Shift a proton if that leaves fewer open valences, so that the loop ends."""
        cdef int before = self.b.open_valences
        if site == NONE:
            return False
        self.shift(site, way)
        if self.b.open_valences < before:
            return True
        self.shift(site, -way)
        return False

    cdef bint close_two(self, int spread) except -1:
        """Two like charges can look like a double bond, as in hydroquinone's dianion."""
        cdef int first, second, before = self.b.open_valences, way = GAIN if spread < 0 else LOSE
        if abs(spread) < before + 2:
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
                if self.b.open_valences == before + 1 and self.closes(second, way):
                    return True
            self.shift(first, -way)

    cdef int acid_anion(self) except -2:
        """A carboxylate's or sulfonate's O: an anion, even where the net charge is positive."""
        cdef int site = self.best_site(GAIN, True, NONE), holder
        if site == NONE or self.basicity(site, True) != ACID:
            return NONE
        holder = self.skeleton.tip[self.skeleton.first[site]]
        return site if self.count_ends(holder, site) > self.b.expanded[holder] else NONE

    cdef int best_site(self, int way, bint at_open, int excluded) except -2:
        """The best atom to gain or lose a proton: at an open valence, or else anywhere untried."""
        cdef int atom = self.root, best = NONE, most = 0, merit
        cdef bint tied = False
        while atom != NONE:
            merit = 0
            if atom != excluded and (at_open or self.tried[atom] != self.clock):
                merit = self.basicity(atom, at_open) if way == GAIN else self.acidity(atom, at_open)
            if merit > most:
                best, most, tied = atom, merit, False
            elif merit == most and merit and not self.are_twins(atom, best):
                self.hash_surroundings()
                if self.surroundings[atom, 0] == self.surroundings[best, 0]:
                    tied = True
                    best = atom if self.ranks[atom] < self.ranks[best] else best
                elif self.surroundings[atom, 0] < self.surroundings[best, 0]:
                    best, tied = atom, False
            atom = self.b.following[atom]
        self.tied |= tied
        return best

    cdef int basicity(self, int atom, bint at_open) except -1 nogil:
        """How well an atom would take a proton."""
        cdef int element = self.b.atoms[atom, ELEMENT], half = self.skeleton.first[atom], other
        cdef int acyls = 0, plain = 0, nodes = self.b.node_count[atom]
        if not element or element == BORON or self.b.expanded[atom] or not nodes:
            return NO_SITE
        if at_open and not self.b.is_open[atom]:
            return NO_SITE
        if is_hetero(element) and nodes > 1:
            return NITRILE if at_open else NO_SITE
        if not is_hetero(element) and not at_open:
            return NO_SITE
        if is_hetero(element) and element != NITROGEN and half != NONE:
            return self.basicity_of_end(atom, self.skeleton.tip[half])
        while half != NONE:
            other = self.skeleton.tip[half]
            acyls += (1 + self.b.expanded[other]) * self.count_ends(other, atom)
            plain += self.b.node_count[other] == 1 and self.count_ends(other, atom) == 0
            half = self.skeleton.after[half]
        if element == NITROGEN:
            # Among equals, a pyridine stays one, and a tetrazole is 1H.
            other = 2 * (self.ring_size(atom) < 6) + (self.b.count_heteros(atom, False) < 2)
            return AMIDE + 4 * acyls + other
        return CARBANION if plain else ACTIVE_METHYLENE

    cdef int basicity_of_end(self, int atom, int holder) except -1 nogil:
        cdef int half = self.skeleton.first[holder], fused = 0
        cdef bint has_other_end = self.count_ends(holder, atom) > 0
        if self.b.atoms[holder, ELEMENT] == NITROGEN:
            return OXIME if not self.b.expanded[holder] else NITRO if has_other_end else HYDROXAMATE
        if self.b.expanded[holder] or has_other_end:
            return ACID if self.b.atoms[atom, ELEMENT] == OXYGEN else THIOACID
        if self.b.count_heteros(holder, False) > 1:
            return ESTER_ENOLATE
        if not self.ring_size(holder):
            return ENOLATE
        if not self.closes_benzene(holder, holder, NONE, 6):
            return RING_ENOLATE
        while half != NONE:  # the carbonyl groups of a quinone lie next to its other rings
            fused += is_fused(self.skeleton, self.skeleton.tip[half])
            half = self.skeleton.after[half]
        return PHENOLATE - fused

    cdef bint closes_benzene(self, int start, int atom, int before, int steps) except -1 nogil:
        cdef int half = self.skeleton.first[atom], other
        if self.b.atoms[atom, ELEMENT] != CARBON or not self.b.node_count[atom] or not steps:
            return atom == start and not steps
        while half != NONE:
            other = self.skeleton.tip[half]
            if other != before and self.closes_benzene(start, other, atom, steps - 1):
                return True
            half = self.skeleton.after[half]
        return False

    cdef int acidity(self, int atom, bint at_open) except -1 nogil:
        """How readily an atom would give up a proton."""
        cdef int element = self.b.atoms[atom, ELEMENT], half = self.skeleton.first[atom], other
        if not self.b.atoms[atom, HYDROGENS]:
            return NO_SITE
        if element == CARBON:
            return ALPHA_CARBON if at_open and self.is_acidic_carbon(atom) else NO_SITE
        if element == NITROGEN and self.ligands(atom) == 2 and half != NONE and at_open:
            other = self.skeleton.tip[half]
            if self.b.node_count[other] == 2 and self.b.is_open[other] and not self.b.held[atom]:
                return NO_SITE if self.b.expanded[other] else NITRILIUM
        if self.b.expanded[atom]:
            return PHOSPHONIUM if at_open and self.b.is_open[atom] != 0 else NO_SITE
        if not is_hetero(element) or self.ligands(atom) != usual_valence(element):
            return NO_SITE
        if at_open and not self.b.borders_open(atom):
            return NO_SITE
        if element != NITROGEN:
            other = self.skeleton.tip[half] if half != NONE else atom
            return PROTONATED_AMIDE if self.is_amide_carbon(other) else HYDROXYL
        if self.ring_size(atom):
            return PYRIDINIUM if self.ring_size(atom) > 5 else AZOLIUM
        while half != NONE:
            other = self.skeleton.tip[half]
            if self.b.is_open[other] and not self.ring_size(other):
                return IMINIUM + self.b.atoms[atom, HYDROGENS]
            half = self.skeleton.after[half]
        return ANILINE

    cdef bint is_acidic_carbon(self, int atom) except -1 nogil:
        """Between a cation and a ketone, imine or enol: a tautomer loses a proton, so it must."""
        cdef int half = self.skeleton.first[atom], beyond, other
        if self.has_metal or self.b.marked[atom] or self.ligands(atom) != 4:
            return False
        while half != NONE:
            other = self.skeleton.tip[half]
            beyond = self.skeleton.first[other] if self.b.node_count[other] == 1 else NONE
            while beyond != NONE:
                other = self.skeleton.tip[beyond]
                if is_hetero(self.b.atoms[other, ELEMENT]):
                    if self.b.node_count[other] == 1 or self.b.atoms[other, HYDROGENS]:
                        return self.b.borders_open(atom)
                beyond = self.skeleton.after[beyond]
            half = self.skeleton.after[half]
        return False

    cdef bint is_amide_carbon(self, int atom) except -1 nogil:
        """An open carbon with a second heteroatom, in a chain or in a saturated ring."""
        cdef int half = self.skeleton.first[atom], other
        cdef bint aromatic = self.ring_size(atom) > 0
        while half != NONE:
            other = self.skeleton.tip[half]
            aromatic &= self.ligands(other) < 4
            half = self.skeleton.after[half]
        return not aromatic and self.b.is_open[atom] and self.b.count_heteros(atom, False) > 1

    cdef int ring_size(self, int atom) except -1 nogil:
        """0 outside rings, 5 in one of at most five atoms, else 6."""
        cdef int half = self.skeleton.first[atom], size = 0
        while half != NONE and size != 5:
            if self.skeleton.in_ring[half >> 1]:
                size = 5 if self.skeleton.in_ring_under(half >> 1, 6) else 6
            half = self.skeleton.after[half]
        return size

    cdef int count_ends(self, int atom, int excluded) except -1 nogil:
        """How many bare heteroatoms end at an atom, as the O of a carbonyl group does."""
        cdef int half = self.skeleton.first[atom], count = 0, other
        while half != NONE:
            other = self.skeleton.tip[half]
            if other != excluded:
                count += self.ligands(other) == 1 and self.b.node_count[other] == 1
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

    cdef int hash_surroundings(self) except -1 nogil:
        """Hash each atom's surroundings without hydrogens, so alike in any state of protonation."""
        cdef int step, atom, half
        cdef uint64_t total
        for step in range(0 if self.hashed else RADIUS + 1):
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
        self.hashed = True
        return 0
