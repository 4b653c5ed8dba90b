"""The compiled reader of plain molfiles: elements, bond orders, charges, isotopes and radicals.

Invariant: its result is the one that ``rdkit_molfiles`` would give. A file with any other field or
line is left to RDKit.
"""

cimport cython
from libc.string cimport memchr, memcmp, strlen, strncmp

from graphindex.chem.read._centres cimport mark_clear_centres
from graphindex.chem.read._valence cimport element_of, resolve_valences
from graphindex.chem.rules._rules cimport Reader
from graphindex.chem.rules._structure cimport (
    DRAWN, HASH, IMPLICIT, NONE, PLAIN, UNPAIRED, UNSTATED, WEDGE, Structure,
    add_atom, are_bonded, attach, open_bond,
)
from graphindex.model._columns cimport CHARGE, ELEMENT, HYDROGENS, ISOTOPE

from graphindex.chem.rules.elements import ROUNDED_WEIGHTS

cdef enum:
    BAD = -10000  # no field of three columns holds it
    NO_VALENCE = 15  # how V2000 states a valence of zero

cdef enum:
    UPRIGHT, LEVEL, SLANTED

cdef int[119] rounded_weights = ROUNDED_WEIGHTS

cdef struct Line:
    int start, length

cdef struct Scanner:  # for the free format of V3000
    const unsigned char* next  # into a bytes object, whose closing zero nothing consumes
    bint good                  # until something expected is missing


@cython.final
cdef class MolfileReader(Reader):
    def fill(self, bytes molfile):
        """Fill the rules' structure. Returns the centres that RDKit must read, or None for all."""
        return self.read(molfile)

    def is_projection(self, bytes molfile):
        """Whether any atom that could be read is drawn as in a Fischer or Haworth projection."""
        self.s.clear(0)
        self.read(molfile)
        return self.s.flat and any([is_projected(self.s, atom) for atom in range(self.s.n)])

    cdef bint append(self, bytes molfile) except -1:
        unclear = self.read(molfile)
        if unclear is None or unclear:
            return False
        self.rules.apply()
        return True

    cdef list read(self, bytes molfile):
        cdef const unsigned char[::1] text = molfile
        cdef Line line = Line(-1, 0)
        cdef int index, end
        cdef bint solid = False, has_parity = False
        if not 0 < text.shape[0] < 1 << 24 or memchr(&text[0], 0, text.shape[0]):
            return None
        for index in range(4):
            line = next_line(text, line)
            solid |= index == 1 and (has(text, line, 20, b"3D") or has(text, line, 20, b"3d"))
        if has(text, line, 34, b"V2000") and not field(text, line, 6):
            end = read_v2000(self.s, text, line, &has_parity)
        elif has(text, line, 34, b"V3000") and has(text, line, 0, b"  0  0"):
            end = read_v3000(self.s, text, line, &has_parity)
        else:
            return None
        self.rules.reserve()
        if not end or has_another_end(text, end):
            return None
        if not resolve_valences(self.s, self.rules.matching):
            return None
        return mark_clear_centres(self.s, solid, has_parity)


cdef bint is_projected(Structure s, int atom) except -1 nogil:
    """Whether a CH group has a heteroatom at a right angle to its chain, and no wedge says more.

    Fischer's chain runs up and down. In Haworth's ring, a bond of the front edge runs across.
    """
    cdef int half = s.first[atom], other, way, heavy = 0
    cdef int[3] carbons = [0, 0, 0], heteroatoms = [0, 0, 0]  # by the way that their bond runs
    cdef double across, up
    while half != NONE:
        other = s.tip[half]
        if s.order[half >> 1] != 1 or (s.style[half >> 1] != PLAIN and not half & 1):
            return False
        across = abs(s.places[other, 0] - s.places[atom, 0])
        up = abs(s.places[other, 1] - s.places[atom, 1])
        way = UPRIGHT if across < 0.03 * up else LEVEL if up < 0.03 * across else SLANTED
        carbons[way] += s.atoms[other, ELEMENT] == 6
        heteroatoms[way] += s.atoms[other, ELEMENT] > 6
        heavy += s.atoms[other, ELEMENT] != 1
        half = s.after[half]
    return s.atoms[atom, ELEMENT] == 6 and heavy == 3 and (
        (carbons[UPRIGHT] == 2 and heteroatoms[LEVEL] == 1)
        or (carbons[LEVEL] == 1 and carbons[SLANTED] == 1 and heteroatoms[UPRIGHT] == 1)
    )


cdef bint has_another_end(const unsigned char[::1] text, int at) noexcept nogil:
    """Whether a second molfile may be among the fields that follow the first."""
    cdef Line line = Line(at, 0)
    while line.start + line.length < text.shape[0]:
        line = next_line(text, line)
        if has(text, line, 0, b"M  END"):
            return True
    return False


cdef int read_v2000(
    Structure s, const unsigned char[::1] text, Line line, bint* has_parity
) except -1:
    """Returns a place in the line ``M  END``, or 0 to leave the molfile to RDKit."""
    cdef int atoms = field(text, line, 0), bonds = field(text, line, 3), index, column, superseded
    cdef int listed = 0  # bit c is set once a line has superseded the atom block's column c
    s.clear(max(atoms + bonds, 0))
    if atoms < 1 or bonds < 0:
        return 0
    for index in range(atoms):
        line = next_line(text, line)
        if not read_atom(s, text, line, has_parity):
            return 0
    for index in range(bonds):
        line = next_line(text, line)
        if not read_bond(s, text, line):
            return 0
    while True:
        line = next_line(text, line)
        if has(text, line, 0, b"M  CHG"):
            column = superseded = CHARGE
        elif has(text, line, 0, b"M  RAD"):
            column, superseded = UNPAIRED, CHARGE
        elif has(text, line, 0, b"M  ISO"):
            column = superseded = ISOTOPE
        else:
            return line.start if has(text, line, 0, b"M  END") else 0
        for index in range(0 if listed >> superseded & 1 else atoms):
            s.atoms[index, superseded] = 0
        listed |= 1 << superseded
        if not read_values(s, text, line, column):
            return 0


cdef int read_v3000(
    Structure s, const unsigned char[::1] text, Line line, bint* has_parity
) except -1:
    """Returns what ``read_v2000`` does."""
    cdef Scanner scanner = Scanner(&text[min(line.start + line.length, text.shape[0] - 1)], True)
    cdef Scanner* at = &scanner
    cdef int atoms, bonds, index
    s.clear(text.shape[0] // 14 + 1)  # no atom or bond has a shorter line
    expect(at, b"\nM  V30 BEGIN CTAB\nM  V30 COUNTS")
    atoms = integer(at)
    bonds = integer(at)
    expect(at, b" 0 0")
    integer(at)  # the chiral flag
    expect(at, b"\nM  V30 BEGIN ATOM")
    for index in range(atoms):
        expect(at, b"\nM  V30")
        if integer(at) != index + 1 or not at.good or not scan_atom(s, at, has_parity):
            return 0
    expect(at, b"\nM  V30 END ATOM")
    if bonds:
        expect(at, b"\nM  V30 BEGIN BOND")
        for index in range(bonds):
            expect(at, b"\nM  V30")
            if integer(at) != index + 1 or not at.good or not scan_bond(s, at):
                return 0
        expect(at, b"\nM  V30 END BOND")
    expect(at, b"\nM  V30 END CTAB\nM  END")
    return at.next - &text[0] - len(b"M  END") if at.good and atoms > 0 and bonds >= 0 else 0


cdef bint scan_atom(Structure s, Scanner* at, bint* has_parity) except -1 nogil:
    cdef int atom, column, element
    expect(at, b" ")
    if not at.next[0] or not at.next[1]:
        return False
    element = element_of(at.next[0], 0 if at.next[1] == c" " else at.next[1])
    at.next += 1 if at.next[1] == c" " else 2
    atom = add_atom(s, element, IMPLICIT)
    for column in range(3):
        expect(at, b" ")
        s.places[atom, column] = decimal(at)
    s.flat &= abs(s.places[atom, 2]) < 1e-3
    expect(at, b" 0")
    while True:
        if accept(at, b" CHG="):
            s.atoms[atom, CHARGE] = whole(at)
        elif accept(at, b" MASS="):
            s.atoms[atom, ISOTOPE] = whole(at)
        elif accept(at, b" CFG=1") or accept(at, b" CFG=2"):
            has_parity[0] = True
        elif not accept(at, b" CFG=3"):
            return element and abs(s.atoms[atom, CHARGE]) < 10 and 0 <= s.atoms[atom, ISOTOPE] < 999


cdef bint scan_bond(Structure s, Scanner* at) except -1 nogil:
    cdef int order = integer(at), tail = integer(at) - 1, head = integer(at) - 1, code = 0
    if accept(at, b" CFG="):
        code = whole(at)
        code = 1 if code == 1 else 6 if code == 3 else BAD if code != 2 else 5 - order
    return at.good and add_bond(s, tail, head, order, code)


cdef inline bint accept(Scanner* at, const char* word) noexcept nogil:
    cdef int length = strlen(word)
    if strncmp(<const char*>at.next, word, length):
        return False
    at.next += length
    return True


cdef inline void expect(Scanner* at, const char* word) noexcept nogil:
    at.good &= accept(at, word)


cdef inline double decimal(Scanner* at) noexcept nogil:
    cdef double value = 0, scale = -1 if accept(at, b"-") else 1
    cdef int digits = 0
    cdef bint is_fraction = False
    while c"0" <= at.next[0] <= c"9" or (at.next[0] == c"." and not is_fraction):
        if at.next[0] == c".":
            is_fraction = True
        else:
            value, digits = 10 * value + at.next[0] - c"0", digits + 1
            scale *= 10 if is_fraction else 1
        at.next += 1
    at.good &= 0 < digits < 20
    return value / scale


cdef inline int whole(Scanner* at) noexcept nogil:
    cdef int value = 0, digits = 0, sign = -1 if accept(at, b"-") else 1
    while c"0" <= at.next[0] <= c"9" and digits < 8:
        value, digits = 10 * value + at.next[0] - c"0", digits + 1
        at.next += 1
    at.good &= digits > 0
    return sign * value


cdef inline int integer(Scanner* at) noexcept nogil:
    expect(at, b" ")
    return whole(at)


cdef inline bint read_atom(
    Structure s, const unsigned char[::1] text, Line line, bint* has_parity
) except -1 nogil:
    cdef int atom, column, letter
    if line.length < 34 or line.length == 35 or text[line.start + 33] != c" ":
        return False
    letter = text[line.start + 32]
    atom = add_atom(s, element_of(text[line.start + 31], 0 if letter == c" " else letter), IMPLICIT)
    for column in range(3):
        if not read_coordinate(text, line.start + 10 * column, &s.places[atom, column]):
            return False
    s.flat &= abs(s.places[atom, 2]) < 1e-3
    if not s.atoms[atom, ELEMENT]:
        return False
    return is_zero_from(text, line, 34) or read_atom_fields(s, text, line, has_parity)


cdef bint read_atom_fields(
    Structure s, const unsigned char[::1] text, Line line, bint* has_parity
) except -1 nogil:
    """The last atom's mass difference, charge, parity and valence. An atom map is ignored."""
    cdef int atom = s.n - 1, difference = field(text, line, 33), code = field(text, line, 36)
    cdef int parity = field(text, line, 39), valence = field(text, line, 48), column
    if difference == BAD or parity == BAD or not 0 <= code <= 7 or code == 4:
        return False
    for column in range(42, line.length, 3):
        if field(text, line, column) < 0 or (field(text, line, column) and column not in (48, 60)):
            return False
    if difference:
        s.atoms[atom, ISOTOPE] = rounded_weights[s.atoms[atom, ELEMENT]] + difference
    if valence:  # each bond's order is subtracted later
        s.atoms[atom, HYDROGENS] = 0 if valence == NO_VALENCE else valence
    s.atoms[atom, CHARGE] = 4 - code if code else 0
    has_parity[0] |= parity != 0 and parity != 3
    return s.atoms[atom, ISOTOPE] >= 0 and valence <= NO_VALENCE


cdef inline bint read_bond(Structure s, const unsigned char[::1] text, Line line) except -1 nogil:
    cdef int tail = field(text, line, 0) - 1, head = field(text, line, 3) - 1
    cdef int order = field(text, line, 6), code = field(text, line, 9)
    return is_zero_from(text, line, 12) and add_bond(s, tail, head, order, code)


cdef bint add_bond(Structure s, int tail, int head, int order, int code) except -1 nogil:
    """``code`` is the bond's stereo field in V2000."""
    cdef int style, half
    if not (0 <= tail < s.n and 0 <= head < s.n):
        return False
    if order == 1 and code in (0, 1, 4, 6):
        style = WEDGE if code == 1 else HASH if code == 6 else UNSTATED if code == 4 else PLAIN
    elif order == 2 and code in (0, 3):
        style = UNSTATED if code else DRAWN
    elif order == 3 and code == 0:
        style = PLAIN
    else:
        return False
    if tail == head or are_bonded(s, tail, head):
        return False
    attach(s, 2 * open_bond(s, tail, order, style) + 1, head)
    for half in range(2 * s.m - 2, 2 * s.m):
        if s.atoms[s.tip[half], HYDROGENS] > 0:
            s.atoms[s.tip[half], HYDROGENS] = max(s.atoms[s.tip[half], HYDROGENS] - order, 0)
    return True


cdef bint read_values(
    Structure s, const unsigned char[::1] text, Line line, int column
) except -1 nogil:
    cdef int count = field(text, line, 6), start, atom, value
    if count < 1 or line.length < 9 + 8 * count:
        return False
    for start in range(9, 9 + 8 * count, 8):
        atom, value = field(text, line, start + 1) - 1, field(text, line, start + 5)
        if not (has(text, line, start, b" ") and has(text, line, start + 4, b" ")):
            return False
        if not (0 <= atom < s.n and (-9 <= value <= 9 if column == CHARGE else value > 0)):
            return False
        if column == UNPAIRED:
            if value > 3:
                return False
            value = 1 if value == 2 else 2  # a doublet, or a singlet or triplet
        s.atoms[atom, column] = value
    return True


cdef inline Line next_line(const unsigned char[::1] text, Line line) noexcept nogil:
    """The line after ``line``; an empty one past the end."""
    cdef int start = line.start + line.length + 1
    if start >= text.shape[0]:
        return Line(start, 0)
    cdef const unsigned char* first = &text[start]
    cdef const unsigned char* end = <const unsigned char*>memchr(first, 10, text.shape[0] - start)
    return Line(start, end - first if end else text.shape[0] - start)


cdef inline bint has(
    const unsigned char[::1] text, Line line, int column, const char* word
) noexcept nogil:
    while word[0] and column < line.length and text[line.start + column] == word[0]:
        column += 1
        word += 1
    return not word[0]


cdef inline bint is_zero_from(const unsigned char[::1] text, Line line, int column) noexcept nogil:
    cdef const char* usual = b"  0  0  0  0  0  0  0  0  0  0  0  0  0"  # compared all at once
    cdef int size = line.length - column
    if 0 < size <= 36 and not memcmp(&text[line.start + column], usual + column % 3, size):
        return True
    while column < line.length and text[line.start + column] in b" 0":
        column += 1
    return column >= line.length


cdef inline int field(const unsigned char[::1] text, Line line, int column) noexcept nogil:
    """The right-aligned integer in three columns; 0 if they are blank or past the end."""
    cdef int at = line.start + column, end = at + 3, value = 0, sign = 1
    if column + 3 > line.length:
        return 0 if is_zero_from(text, line, column) else BAD
    while at < end and text[at] == c" ":
        at += 1
    if at < end - 1 and text[at] == c"-":
        at, sign = at + 1, -1
    while at < end and c"0" <= text[at] <= c"9":
        at, value = at + 1, 10 * value + text[at] - c"0"
    return sign * value if at == end else BAD


cdef inline bint read_coordinate(const unsigned char[::1] text, int at, double* out) noexcept nogil:
    """A number in ten columns, with four decimals."""
    cdef int point = at + 5, digits = 0, sign = 1
    while at < point and text[at] == c" ":
        at += 1
    if text[at] == c"-":
        at, sign = at + 1, -1
    while at < point + 5 and (text[at] == c"." if at == point else c"0" <= text[at] <= c"9"):
        if at != point:
            digits = 10 * digits + text[at] - c"0"
        at += 1
    out[0] = sign * digits / 10000.0
    return at == point + 5 and text[point] == c"."
