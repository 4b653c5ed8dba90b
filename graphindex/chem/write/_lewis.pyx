"""A Lewis structure for a molecule's graph: an order for each bond and a charge for each atom.

The graph has only hydrogen counts and each component's net charge. ``_bonding.pyx`` gives the most
double bonds that those allow. Charges then go, one at a time, where a chemist would draw them.
The result depends only on the graph and its numbering.
"""

cimport cython

import numpy as np

from graphindex.chem.loosen._bonding cimport (
    BORON, CARBON, NITROGEN, OXYGEN, Bonding, is_hetero, is_metal, usual_valence
)
from graphindex.chem.rules._structure cimport DATIVE, NONE, Structure
from graphindex.model._columns cimport CHARGE, ELEMENT, FIRST_SLOT, HYDROGENS, KIND, PLANAR

from graphindex.chem.rules.elements import SYMBOLS, UNBOUNDED, VALENCES

_LIMITED_VALENCE = {SYMBOLS.index(symbol) for symbol in VALENCES.keys() - UNBOUNDED}

cdef enum:
    ANION = -1
    CATION = 1

cdef enum:  # places for a charge, from the worst to the best
    NO_SITE, POOR_SITE, ON_CARBON, ON_OXIDE_NITROGEN, ON_HETEROATOM


def lewis_structure(int[:, ::1] atoms, const int[:, ::1] ends, const int[:, ::1] marks):
    """Each bond's order and each atom's charge. A DATIVE bond goes to its end that is a metal."""
    cdef _Lewis lewis = _Lewis(Bonding(atoms, ends, marks))
    cdef int root, mark
    for mark in range(marks.shape[0]):
        if marks[mark, KIND] == PLANAR:
            lewis.raise_order(marks[mark, FIRST_SLOT], marks[mark, FIRST_SLOT + 1])
    for root in range(atoms.shape[0]):
        if lewis.skeleton.component[root] == root:
            lewis.solve(root)
    return np.array(lewis.skeleton.order[: ends.shape[0]]), np.asarray(lewis.charges)


@cython.final
cdef class _Lewis:
    cdef Bonding b
    cdef Structure skeleton
    cdef int[::1] charges
    cdef int root, metal
    cdef int unplaced  # the part of the component's charge that no atom has yet

    def __init__(self, Bonding bonding):
        self.b, self.skeleton = bonding, bonding.skeleton
        self.charges = np.zeros(self.skeleton.n, np.intc)

    cdef int solve(self, int root) except -1:
        cdef int atom = root, most_bonds = -1, node, mate
        self.root, self.metal, self.unplaced = root, NONE, self.b.atoms[root, CHARGE]
        while atom != NONE:
            self.b.evident_charge = 0
            self.b.count_nodes(atom)
            self.add_charge(atom, self.b.evident_charge)
            if self.element(atom) == 1 and self.ligands(atom) > 1:
                self.add_charge(atom, ANION)  # a bridging hydride
            if is_metal(self.element(atom)) and self.skeleton.degree[atom] > most_bonds:
                self.metal, most_bonds = atom, self.skeleton.degree[atom]
            atom = self.b.following[atom]
        self.b.pair(root, 0)
        if self.metal == NONE:
            self.place_charges()
        else:
            self.complete_ligands()
        for node in range(self.b.graph.n):
            mate = self.b.matching.mate[node]
            if mate > node:
                self.raise_order(self.b.atom_of[node], self.b.atom_of[mate])
        atom = root
        while atom != NONE:
            self.respell_oxides(atom)
            self.respell_donor(atom)
            atom = self.b.following[atom]
        return self.add_charge(root if self.metal == NONE else self.metal, self.unplaced)

    cdef int place_charges(self) except -1:
        """Place the net charge, and turn pairs of open valences into zwitterions."""
        cdef int sign, site
        while self.unplaced or self.b.open_valences > 1:
            sign = ANION if self.unplaced < 0 else CATION
            site = self.best_site(sign, NO_SITE if self.unplaced else ON_OXIDE_NITROGEN)
            if site == NONE and abs(self.unplaced) > 1 and self.place_two(sign):
                continue
            if site == NONE and self.unplaced:
                site = self.radical_site(sign)
            if site == NONE:
                break
            self.place(site, sign, 1)
        return 0

    cdef bint place_two(self, int sign) except -1:
        """Two like charges can take the place of a double bond, as in paraquat."""
        cdef int atom = self.root, second
        while atom != NONE:
            if self.merit(atom, sign) >= ON_HETEROATOM:
                self.place(atom, sign, 1)
                second = self.best_site(sign, ON_OXIDE_NITROGEN)
                if second != NONE:
                    self.place(second, sign, 1)
                    return True
                self.place(atom, sign, -1)
            atom = self.b.following[atom]
        return False

    cdef int complete_ligands(self) except -1:
        """Close each open valence by a further bond to a metal, or else by a charge."""
        cdef int atom = self.root, half, site, before = self.b.open_valences + 1
        for _ in range(-self.b.atoms[self.root, CHARGE]):  # as on two O of chromate
            site = self.best_site(ANION, ON_OXIDE_NITROGEN)
            if site != NONE:
                self.place(site, ANION, 1)
        while atom != NONE and self.b.open_valences:
            half = self.half_to_metal(atom)
            if half != NONE and self.b.is_open[atom] and self.may_raise(atom, half):
                self.skeleton.order[half >> 1] += 1
                self.b.quaternary[atom] -= 1
                self.b.pair(self.root, 0)
            else:
                atom = self.b.following[atom]
        while 0 < self.b.open_valences < before:
            before, site = self.b.open_valences, self.best_site(CATION, ON_OXIDE_NITROGEN)
            if site != NONE and (self.unplaced > 0 or self.half_to_metal(site) != NONE):
                self.place(site, CATION, 1)
            elif self.best_site(ANION, NO_SITE) != NONE:
                self.place(self.best_site(ANION, NO_SITE), ANION, 1)
        return 0

    cdef bint may_raise(self, int atom, int half) except -1:
        """Whether a ligand's bond to a metal can have a higher order. Sn=O can, and Sn=C cannot."""
        if self.b.expanded[atom] or self.skeleton.order[half >> 1] > 2:
            return False
        if self.element(self.skeleton.tip[half]) in _LIMITED_VALENCE:
            return is_hetero(self.element(atom))
        return True

    cdef int best_site(self, int sign, int better_than) except -2:
        """The best atom on which a charge would close an open valence, or NONE."""
        cdef int atom = self.root, best = NONE, merit
        while atom != NONE:
            if self.b.borders_open(atom) if self.gains_bond(atom, sign) else self.b.is_open[atom]:
                merit = self.merit(atom, sign)
                if merit > better_than:
                    best, better_than = atom, merit
            atom = self.b.following[atom]
        return best

    cdef int radical_site(self, int sign) except -2:
        """The best atom for a charge that closes no open valence: an open one, if there is any."""
        cdef int atom = self.root, best = NONE
        cdef tuple rank, most = (False, NO_SITE)
        while atom != NONE:
            rank = (self.b.is_open[atom], self.merit(atom, sign))
            if rank[1] and rank > most:
                best, most = atom, rank
            atom = self.b.following[atom]
        return best

    cdef int merit(self, int atom, int sign) except -1:
        cdef int element = self.element(atom), degree = self.skeleton.degree[atom]
        if self.charges[atom] * sign < 0 or not usual_valence(element):
            return NO_SITE
        if self.gains_bond(atom, sign):
            if self.charges[atom]:
                return NO_SITE
            if sign == ANION or not (is_hetero(element) or element == 15):
                return POOR_SITE
            return ON_HETEROATOM + self.onium_merit(atom)
        if not self.b.node_count[atom]:
            return NO_SITE
        if self.b.expanded[atom] and sign == CATION:
            return ON_OXIDE_NITROGEN if element == NITROGEN and degree == 3 else ON_HETEROATOM
        if self.b.expanded[atom] or self.charges[atom]:
            return POOR_SITE
        if not is_hetero(element):
            return ON_CARBON
        if element == NITROGEN:
            return POOR_SITE if self.b.node_count[atom] > 1 else ON_HETEROATOM + 1
        if degree and self.b.expanded[self.skeleton.tip[self.skeleton.first[atom]]]:
            return ON_HETEROATOM  # an O of a nitro or sulfonyl group
        return ON_HETEROATOM + 2 + (element == OXYGEN)

    cdef int onium_merit(self, int atom) except -1:
        """A metal's ligand comes first, then N, a pyridine, an azole, and an atom with hydrogen."""
        cdef int half = self.skeleton.first[atom], ring = 0
        while half != NONE:
            if self.skeleton.in_ring[half >> 1] and self.b.node_count[self.skeleton.tip[half]]:
                ring = max(ring, 1 if self.skeleton.in_ring_under(half >> 1, 6) else 2)
            half = self.skeleton.after[half]
        return (
            16 * (self.half_to_metal(atom) != NONE)
            + 8 * (self.element(atom) == NITROGEN)
            + 2 * ring
            + (self.b.atoms[atom, HYDROGENS] > 0)
        )

    cdef bint gains_bond(self, int atom, int sign) except -1:
        """Whether a charge lets an atom take one more bond, as in pyridinium, and not one less."""
        if self.b.expanded[atom] or self.element(atom) in (CARBON, 14):
            return False
        return (sign == ANION) == (self.element(atom) == BORON)

    cdef int place(self, int atom, int sign, int times) except -1:
        self.b.quaternary[atom] += times if self.gains_bond(atom, sign) else -times
        self.add_charge(atom, sign * times)
        return self.b.pair(self.root, 0)

    cdef int respell_oxides(self, int atom) except -1:
        """Write S=O without charges, and nitro, azide and perchlorate with them, as RDKit does."""
        cdef int half = self.skeleton.first[atom], element = self.element(atom), other
        cdef int valence = self.b.atoms[atom, HYDROGENS]
        ends = []  # the atoms at the end of a multiple bond, each as its element and half-bond
        while half != NONE:
            other = self.skeleton.tip[half]
            valence += self.skeleton.order[half >> 1]
            if self.skeleton.order[half >> 1] > 1 and self.skeleton.degree[other] == 1:
                ends.append((self.element(other), half))
            if element in (16, 34, 52) and self.element(other) == OXYGEN:
                if self.charges[atom] == CATION and self.charges[other] == ANION:
                    self.separate_charges(half, -1)
            half = self.skeleton.after[half]
        if element == NITROGEN and valence == 5 and ends:
            self.separate_charges(max(ends)[1], 1)
        elif element in (17, 35, 53) and valence == 7:
            for _, half in ends:
                self.separate_charges(half, 1)
        return 0

    cdef int separate_charges(self, int half, int times) except -1:
        self.skeleton.order[half >> 1] -= times
        self.charges[self.skeleton.tip[half ^ 1]] += times
        self.charges[self.skeleton.tip[half]] -= times
        return 0

    cdef int respell_donor(self, int atom) except -1:
        """Write a cation's bond to a metal as dative, or else give the metal the opposite charge."""
        cdef int other, half = self.half_to_metal(atom) if self.metal != NONE else NONE
        if half != NONE and self.charges[atom] > 0 and self.skeleton.order[half >> 1] == 1:
            other = self.skeleton.tip[half]
            if self.b.held[atom] or self.element(other) in _LIMITED_VALENCE:
                self.add_charge(other, ANION)  # a dative bond can have no slash, and adds valence
            else:
                self.skeleton.order[half >> 1] = DATIVE
                self.add_charge(atom, ANION)
        return 0

    cdef inline int element(self, int atom) except -1:
        return self.b.atoms[atom, ELEMENT]

    cdef inline int ligands(self, int atom) except -1:
        return self.skeleton.degree[atom] + self.b.atoms[atom, HYDROGENS]

    cdef int add_charge(self, int atom, int charge) except -1:
        self.charges[atom] += charge
        self.unplaced -= charge
        return 0

    cdef int raise_order(self, int atom, int other) except -1:
        """Of the bond between two atoms, if there is one."""
        cdef int half = self.skeleton.first[atom]
        while half != NONE:
            self.skeleton.order[half >> 1] += self.skeleton.tip[half] == other
            half = self.skeleton.after[half]
        return 0

    cdef int half_to_metal(self, int atom) except -2:
        cdef int half = self.skeleton.first[atom]
        while half != NONE and not is_metal(self.element(self.skeleton.tip[half])):
            half = self.skeleton.after[half]
        return half
