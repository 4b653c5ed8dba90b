"""The compiled SMILES reader.

Invariant: its result is the one that RDKit would give. It never rejects. It leaves invalid and
rare input to RDKit: dative bonds, CXSMILES, marks other than @, @@ and slashes.
"""

cimport cython
from cpython.object cimport PyObject
from libc.string cimport memcpy, strcspn

import numpy as np

from graphindex.chem.rules._rules cimport Reader, Rules
from graphindex.chem.rules._structure cimport (
    AROMATIC, DOWN, IMPLICIT, IS_AROMATIC, NONE, PLAIN, UP, Structure,
    add_atom, are_bonded, attach, open_bond, slash,
)
from graphindex.chem.read._valence cimport element_of, resolve_valences
from graphindex.model._columns cimport (
    CHARGE, ELEMENT, FIRST_SLOT, GROUP, HYDROGENS, ISOTOPE, KIND, LONE_PAIR, MARK_WIDTH,
    TETRAHEDRAL, UNUSED,
)

cdef extern from "Python.h" nogil:
    const char* letters_of "PyBytes_AS_STRING"(PyObject* data)
    Py_ssize_t size_of "PyBytes_GET_SIZE"(PyObject* data)

cdef enum:
    UNWRITTEN = 0  # the order of a bond without a symbol, or with a slash
    RING_NUMBERS = 100
    # Until a mark's ligands are known, its last slots hold these.
    CLOCKWISE = MARK_WIDTH - 1
    OPENS = MARK_WIDTH - 2
    DIGITS = MARK_WIDTH - 3

cdef int[256] bare_elements = [NONE] * 256  # by the first letter of an atom without brackets
cdef bint[256] opens_bond                    # as a symbol or a ring number
for letter in bytearray(b"CcNnOoSsPpFIB*"):
    bare_elements[letter] = element_of(capital(letter), 0)
for letter in bytearray(b"0123456789%-=#/\\"):
    opens_bond[letter] = True


@cython.final
cdef class SmilesReader(Reader):
    cdef unsigned char[::1] text  # ends in a zero, which no rule consumes
    cdef int[::1] branches
    cdef int at
    cdef bint slashed
    cdef int[RING_NUMBERS] open_rings

    def __init__(self, Rules rules):
        Reader.__init__(self, rules)
        self.text = bytearray(0)

    def read(self, bytes line not None):
        """The ids, ends, atoms and marks of one molecule, or None."""
        self.rules.restart()
        return self.rules.take() if self.append_freely(<PyObject*>line) else None

    cdef bint append_freely(self, PyObject* data) except -1 nogil:
        cdef const unsigned char* line = <const unsigned char*>letters_of(data)
        cdef Py_ssize_t size = size_of(data), length = strcspn(<const char*>line, b" \t"), index = length
        if length < size and not line[length]:
            return False
        while index < size and line[index] <= c" ":
            index += 1
        if index < size and line[index] == c"|":
            return False
        self.s.clear(length)
        self.rules.reserve()
        if self.text.shape[0] < self.s.capacity + 2:
            with gil:
                self.text = bytearray(self.s.capacity + 2)
                self.branches = np.empty(self.s.capacity, np.intc)
        memcpy(&self.text[0], line, length)
        self.text[length] = 0
        if not self.parse(length) or not self.place_ligands():
            return False
        if has_dummy_in_aromatic_ring(self.s) or (self.slashed and has_clashing_slashes(self.s)):
            return False
        if not resolve_valences(self.s, self.rules.matching):
            return False
        self.rules.apply()
        return True

    cdef bint parse(self, int length) except -1 nogil:
        """Read atoms and bonds. Each turn takes an optional bond, an atom and what follows it."""
        cdef int previous = NONE, depth = 0, unclosed = 0, atom, order, style, number, mark, start
        for number in range(RING_NUMBERS):
            self.open_rings[number] = NONE
        self.at, self.slashed = 0, False
        while True:
            order, style = UNWRITTEN, PLAIN
            if previous != NONE and opens_bond[self.text[self.at]]:
                self.read_bond(&order, &style)
            mark = self.s.mark_count
            atom = self.read_bracket() if self.accept(c"[") else self.read_bare()
            if atom == NONE:
                return False
            if previous != NONE:
                self.close_bond(open_bond(self.s, previous, order, style), atom)
            start = self.s.degree[atom]
            while opens_bond[self.text[self.at]]:
                number = self.read_ring_bond(&order, &style)
                if number == NONE:
                    break
                unclosed += 1 if self.open_rings[number] == NONE else -1
                if not self.join_ring(number, atom, order, style):
                    return False
            if mark < self.s.mark_count:
                self.s.marks[mark, OPENS] = previous == NONE
                self.s.marks[mark, DIGITS] = self.s.degree[atom] - start
            previous = atom
            while depth and self.accept(c")"):
                depth -= 1
                previous = self.branches[depth]
            if self.accept(c"("):
                self.branches[depth] = previous
                depth += 1
            elif self.at == length:
                return not depth and not unclosed
            elif not depth and self.accept(c"."):
                previous = NONE

    cdef inline bint accept(self, unsigned char letter) except -1 nogil:
        if self.text[self.at] != letter:
            return False
        self.at += 1
        return True

    cdef inline int read_number(self, int digits) except -2 nogil:
        """A number of at most so many digits, without a leading zero; NONE if there is none."""
        cdef int number = 0, start = self.at
        if self.accept(c"0"):
            return 0
        while self.at < start + digits and c"0" <= self.text[self.at] <= c"9":
            number = 10 * number + self.text[self.at] - c"0"
            self.at += 1
        return number if self.at > start else NONE

    cdef inline int read_bond(self, int* order, int* style) except -1 nogil:
        cdef unsigned char letter = self.text[self.at]
        order[0] = 1 if letter == c"-" else 2 if letter == c"=" else 3 if letter == c"#" else 0
        style[0] = UP if letter == c"/" else DOWN if letter == c"\\" else PLAIN
        self.slashed |= style[0] != PLAIN
        self.at += order[0] != UNWRITTEN or style[0] != PLAIN
        return 0

    cdef inline int read_ring_bond(self, int* order, int* style) except -2 nogil:
        """The number of a ring bond; NONE, with nothing consumed, if none is next."""
        cdef int start = self.at, number
        self.read_bond(order, style)
        if not self.accept(c"%"):
            number = self.read_number(1)
        else:
            number = self.read_number(2)
            if number < 10:
                number = NONE
        if number == NONE:
            self.at = start
        return number

    cdef inline int close_bond(self, int bond, int head) except -1 nogil:
        cdef int tail = self.s.tip[2 * bond + 1]
        attach(self.s, 2 * bond + 1, head)
        if self.s.order[bond] == UNWRITTEN:
            self.s.order[bond] = 1
            if self.s.atoms[head, IS_AROMATIC] and self.s.atoms[tail, IS_AROMATIC]:
                self.s.order[bond] = AROMATIC
        return 0

    cdef bint join_ring(self, int number, int atom, int order, int style) except -1 nogil:
        cdef int bond = self.open_rings[number], tail
        if bond == NONE:
            self.open_rings[number] = open_bond(self.s, atom, order, style)
            return True
        self.open_rings[number] = NONE
        tail = self.s.tip[2 * bond + 1]
        if style != PLAIN:
            style = UP + DOWN - style  # it was written from the head
        if self.s.order[bond] == UNWRITTEN and self.s.style[bond] == PLAIN:
            self.s.order[bond], self.s.style[bond] = order, style
        elif (order or style) and (order != self.s.order[bond] or style != self.s.style[bond]):
            return False
        if tail == atom or are_bonded(self.s, atom, tail):
            return False
        self.close_bond(bond, atom)
        return True

    cdef inline int read_bare(self) except -2 nogil:
        cdef unsigned char letter = self.text[self.at]
        cdef int element = bare_elements[letter], atom
        if element == NONE:
            return NONE
        self.at += 1
        if self.text[self.at] == c"l" and letter == c"C":
            element, self.at = 17, self.at + 1
        elif self.text[self.at] == c"r" and letter == c"B":
            element, self.at = 35, self.at + 1
        atom = add_atom(self.s, element, IMPLICIT)
        self.s.atoms[atom, IS_AROMATIC] = letter >= c"a"
        return atom

    cdef int read_bracket(self) except -2 nogil:
        cdef int isotope = self.read_number(3), element = 0, atom, count, sign
        cdef unsigned char letter = self.text[self.at], second = self.text[self.at + 1]
        if not self.accept(c"*"):
            if not c"a" <= second <= c"z":
                second = 0
            element = element_of(capital(letter), second)
            if not element or (letter >= c"a" and element not in (6, 7, 8, 15, 16, 34, 52)):
                return NONE
            self.at += 2 if second else 1
        atom = add_atom(self.s, element, 0)
        self.s.atoms[atom, ISOTOPE] = max(isotope, 0)
        self.s.atoms[atom, IS_AROMATIC] = letter >= c"a"
        if self.accept(c"@"):
            self.s.marks[self.s.mark_count, FIRST_SLOT] = atom
            self.s.marks[self.s.mark_count, CLOCKWISE] = self.accept(c"@")
            self.s.mark_count += 1
        if self.accept(c"H"):
            count = self.read_number(1)
            self.s.atoms[atom, HYDROGENS] = 1 if count == NONE else count
        sign = 1 if self.accept(c"+") else -1 if self.accept(c"-") else 0
        if sign:
            count = self.read_number(1)
            self.s.atoms[atom, CHARGE] = sign * (1 if count == NONE else count)
        if self.accept(c":"):
            count = self.read_number(6)
            if count == NONE:
                return NONE
            if not element and isotope <= 0:
                self.s.atoms[atom, ISOTOPE] = count
        return atom if self.accept(c"]") else NONE

    cdef bint place_ligands(self) except -1 nogil:
        """Finish the row of each @ and @@, now that its atom has all its bonds."""
        cdef int mark, atom, hydrogens, half, slot, gap
        cdef bint clockwise, saturated
        cdef int[4] ligands
        for mark in range(self.s.mark_count):
            atom, clockwise = self.s.marks[mark, FIRST_SLOT], self.s.marks[mark, CLOCKWISE]
            hydrogens = self.s.atoms[atom, HYDROGENS]
            if not 3 <= self.s.degree[atom] <= 4 - hydrogens or self.s.atoms[atom, ELEMENT] == 1:
                return False
            gap = 0 if hydrogens and self.s.marks[mark, OPENS] else 1  # the site with no atom
            if self.s.degree[atom] == 4:
                gap = NONE
            half, saturated = self.s.first[atom], True
            for slot in range(4):
                ligands[slot] = LONE_PAIR
                if slot != gap:
                    ligands[slot] = self.s.tip[half]
                    saturated &= self.s.order[half >> 1] == 1
                    half = self.s.after[half]
            # RDKit puts a lone pair after a single ring digit, unless the atom has a double bond.
            if gap == 1 and not hydrogens and saturated and self.s.marks[mark, DIGITS] == 1:
                clockwise = not clockwise
            self.s.marks[mark, KIND], self.s.marks[mark, GROUP] = TETRAHEDRAL, 0
            for slot in range(4):
                self.s.marks[mark, FIRST_SLOT + 1 + slot] = ligands[slot ^ (clockwise and slot < 2)]
            self.s.marks[mark, OPENS] = self.s.marks[mark, CLOCKWISE] = UNUSED
        return True


cdef inline unsigned char capital(unsigned char letter) noexcept nogil:
    return letter - 32 if c"a" <= letter <= c"z" else letter


cdef bint has_dummy_in_aromatic_ring(Structure s) except -1 nogil:
    """Whether there may be one. RDKit lets such a dummy take a double bond."""
    cdef int atom
    cdef bint linking = False, aromatic = False
    for atom in range(s.n):
        linking |= s.atoms[atom, ELEMENT] == 0 and s.degree[atom] > 1
        aromatic |= s.atoms[atom, IS_AROMATIC]
    return linking and aromatic


cdef bint has_clashing_slashes(Structure s) except -1 nogil:
    """Whether two ligands are on one side of a double bond. RDKit's order of bonds then decides."""
    cdef int axis, half, side
    for axis in range(2 * s.m):
        if s.order[axis >> 1] == 2 or s.order[axis >> 1] == AROMATIC:
            half, side = s.first[s.tip[axis]], 0
            while half != NONE:
                side += slash(s, half)
                half = s.after[half]
            if abs(side) > 1:
                return True
    return False
