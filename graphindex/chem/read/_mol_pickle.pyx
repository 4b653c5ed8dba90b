"""The compiled reader of RDKit's serialized molecules, from ``Mol.ToBinary``.

Invariant: its result is the one that ``rdkit_structures.fill`` would give. It never rejects. It
takes only the layouts that it was tested with, and only everyday atoms, bonds and stereo tags. It
stops after the bonds, so its caller must rule out groups and labels.
"""

cimport cython

from graphindex.chem.read._valence cimport resolve_valences
from graphindex.chem.rules._rules cimport Reader
from graphindex.chem.rules._structure cimport (
    AROMATIC, IMPLICIT, IS_AROMATIC, NONE, PLAIN, add_atom, attach, open_bond
)
from graphindex.model._columns cimport (
    CHARGE, ELEMENT, FIRST_SLOT, GROUP, HYDROGENS, ISOTOPE, KIND, LONE_PAIR, MARK_WIDTH, PLANAR,
    TETRAHEDRAL, UNUSED,
)

cdef enum:
    MAJOR_VERSION = 16
    LAST_MINOR_VERSION = 4
    MOST = 255  # atoms or bonds; with more, an index takes four bytes
    BEGIN_ATOMS = 1
    BEGIN_BONDS = 11

cdef enum:  # the flags of an atom or a bond
    HAS_STEREO = 2
    HAS_DIRECTION = 4
    HAS_TYPE = 8
    NO_IMPLICIT = 32
    CONJUGATED = 32
    AROMATIC_FLAG = 64

cdef enum:  # the fields of an atom. Each is there if its bit is set.
    MASS, FORMAL_CHARGE, CHIRAL_TAG, HYBRIDIZATION, EXPLICIT_H, VALENCE, IMPLICIT_H, RADICALS
    MASS_NUMBER, FIELD_COUNT

cdef enum:  # RDKit's own codes
    CLOCKWISE = 1
    ANTICLOCKWISE = 2
    AROMATIC_BOND = 12
    DOWN_RIGHT = 3
    UP_RIGHT = 4

cdef enum:
    NO_STEREO, ANY_STEREO, STEREO_Z, STEREO_E, CIS, TRANS


@cython.final
cdef class MolReader(Reader):
    cdef bytes data
    cdef Py_ssize_t at
    cdef int[MOST] tags, hydrogens, slashed  # by atom
    cdef int[MOST] stereo                    # by bond
    cdef int[MOST][2] named                  # by bond: the ligands that are cis or trans

    def read(self, bytes data not None):
        """The ids, ends, atoms and marks of one molecule, or None."""
        self.rules.restart()
        self.data, self.at = data, 8
        try:
            return self.rules.take() if self.parse() else None
        except IndexError:
            return None

    cdef long take(self, int width) except -1:
        """A little-endian number."""
        cdef long number = 0
        cdef int place
        if self.at + width > len(self.data):
            raise IndexError
        for place in range(width):
            number |= <long>(<const unsigned char*>self.data)[self.at + place] << 8 * place
        self.at += width
        return number

    cdef bint parse(self) except -1:
        cdef int index
        if self.take(4) != MAJOR_VERSION or self.take(4) > LAST_MINOR_VERSION:
            return False
        self.take(4)
        cdef long n = self.take(4), m = self.take(4)
        self.take(1)
        if not 0 < n <= MOST or m > MOST or self.take(1) != BEGIN_ATOMS:
            return False
        self.s.clear(n + m)
        self.rules.reserve()
        for index in range(n):
            if not self.read_atom():
                return False
        if self.take(1) != BEGIN_BONDS:
            return False
        for index in range(m):
            if not self.read_bond():
                return False
        if self.has_untagged_stereo() or not resolve_valences(self.s, self.rules.matching):
            return False
        for index in range(n):
            # The Mol's own counts differ if it was edited, or was never sanitized.
            if self.s.atoms[index, HYDROGENS] != self.hydrogens[index]:
                return False
            if self.tags[index] and not self.mark_centre(index):
                return False
        for index in range(m):
            if self.stereo[index] > ANY_STEREO and not self.mark_bond(index):
                return False
        self.rules.apply()
        return True

    cdef bint read_atom(self) except -1:
        cdef long[FIELD_COUNT] fields
        cdef int field, element = self.take(1), flags = self.take(1)
        cdef long given = self.take(4)
        cdef bint aromatic = flags & AROMATIC_FLAG
        if flags & ~(AROMATIC_FLAG | NO_IMPLICIT) or given >> FIELD_COUNT or given & 1 << MASS:
            return False
        for field in range(FIELD_COUNT):
            fields[field] = self.take(4 if field == MASS_NUMBER else 1) if given >> field & 1 else 0
        cdef int charge = <signed char>fields[FORMAL_CHARGE]
        cdef int total = fields[EXPLICIT_H] + fields[IMPLICIT_H]
        if not 0 < element < 104 or abs(charge) > 8 or total > 8 or fields[MASS_NUMBER] > 999:
            return False
        if aromatic and (fields[RADICALS] or element not in (6, 7, 8, 15, 16, 34, 52)):
            return False
        cdef int hydrogens = fields[EXPLICIT_H]
        if not flags & NO_IMPLICIT:
            if aromatic and element in (7, 15):
                hydrogens = total  # as in ``rdkit_parsers._serialized``
            elif hydrogens or (aromatic and charge):
                return False
            else:
                hydrogens = IMPLICIT
            if fields[RADICALS]:
                return False
        cdef int atom = add_atom(self.s, element, hydrogens)
        self.s.atoms[atom, ISOTOPE], self.s.atoms[atom, CHARGE] = fields[MASS_NUMBER], charge
        self.s.atoms[atom, IS_AROMATIC] = aromatic != 0
        self.tags[atom], self.hydrogens[atom], self.slashed[atom] = fields[CHIRAL_TAG], total, False
        return True

    cdef bint read_bond(self) except -1:
        cdef int tail = self.take(1), head = self.take(1), flags = self.take(1), bond = self.s.m
        cdef int order = self.take(1) if flags & HAS_TYPE else 1, count = 0, end
        if flags & ~(AROMATIC_FLAG | CONJUGATED | HAS_TYPE | HAS_DIRECTION | HAS_STEREO):
            return False
        if max(tail, head) >= self.s.n or (order == AROMATIC_BOND) != (flags & AROMATIC_FLAG != 0):
            return False
        if order == AROMATIC_BOND:
            if not (self.s.atoms[tail, IS_AROMATIC] and self.s.atoms[head, IS_AROMATIC]):
                return False
            order = AROMATIC
        elif not 1 <= order <= 3:
            return False
        for end in range(2):  # RDKit respells a halogen's double bonds, and may change charges
            if order == 2 and self.s.atoms[head if end else tail, ELEMENT] in (17, 35, 53):
                return False
        if flags & HAS_DIRECTION and DOWN_RIGHT <= self.take(1) <= UP_RIGHT:
            self.slashed[tail] = self.slashed[head] = True
        self.stereo[bond] = NO_STEREO
        if flags & HAS_STEREO:
            self.stereo[bond] = self.take(1)
            count = self.take(1)
            if order != 2 or self.stereo[bond] > TRANS or count > 2:
                return False
            for end in range(2):
                self.named[bond][end] = self.take(1) if end < count else NONE
        attach(self.s, 2 * open_bond(self.s, tail, order, PLAIN) + 1, head)
        return True

    cdef bint has_untagged_stereo(self) except -1:
        """Whether slashes or wedges might say what no tag does, as they do of an allene."""
        cdef int half, atom
        for half in range(2 * self.s.m):
            atom = self.s.tip[half]
            if self.s.order[half >> 1] in (2, AROMATIC) and not self.stereo[half >> 1]:
                if self.slashed[atom] and self.slashed[self.s.tip[half ^ 1]]:
                    return True
        for atom in range(self.s.n):
            half = self.s.first[atom]
            if self.s.degree[atom] == 2 and self.s.order[half >> 1] == 2:
                if self.s.order[self.s.after[half] >> 1] == 2:
                    return True
        return False

    cdef int new_mark(self, int kind, int centre) except -1:
        cdef int slot, mark = self.s.mark_count
        for slot in range(FIRST_SLOT, MARK_WIDTH):
            self.s.marks[mark, slot] = UNUSED
        self.s.marks[mark, KIND], self.s.marks[mark, GROUP] = kind, 0
        self.s.marks[mark, FIRST_SLOT] = centre
        self.s.mark_count += 1
        return mark

    cdef bint mark_centre(self, int atom) except -1:
        """RDKit lists ligands by bond, and those without one last."""
        cdef int slot, half = self.s.first[atom], clockwise = self.tags[atom] == CLOCKWISE
        if self.tags[atom] > ANTICLOCKWISE or self.s.atoms[atom, ELEMENT] == 1:
            return False
        if not 3 <= self.s.degree[atom] <= 4 - self.s.atoms[atom, HYDROGENS]:
            return False
        cdef int mark = self.new_mark(TETRAHEDRAL, atom)
        for slot in range(4):
            self.s.marks[mark, FIRST_SLOT + 1 + (slot ^ (clockwise and slot < 2))] = (
                LONE_PAIR if half == NONE else self.s.tip[half]
            )
            half = NONE if half == NONE else self.s.after[half]
        return True

    cdef bint mark_bond(self, int bond) except -1:
        cdef int end, atom, half, other, slot, mark = self.new_mark(PLANAR, NONE)
        cdef bint found, is_trans = self.stereo[bond] in (STEREO_E, TRANS)
        for end in range(2):
            atom = self.s.marks[mark, FIRST_SLOT + end] = self.s.tip[2 * bond + 1 - end]
            half, other, found = self.s.first[atom], LONE_PAIR, False
            while half != NONE:
                if half >> 1 != bond and self.s.tip[half] == self.named[bond][end]:
                    found = True
                elif half >> 1 != bond:
                    other = self.s.tip[half]
                half = self.s.after[half]
            if not found or self.s.degree[atom] > 3:
                return False
            slot = FIRST_SLOT + 2 + 2 * end + (is_trans and end == 0)
            self.s.marks[mark, slot], self.s.marks[mark, slot ^ 1] = self.named[bond][end], other
        return self.s.order[bond] == 2
