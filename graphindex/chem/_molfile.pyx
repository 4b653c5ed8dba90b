"""The compiled reader of plain V2000 molfiles: elements, bond orders, charges and isotopes.

The law: what it reads, it reads as RDKit would. Any other field or line is left to RDKit, and so
is the meaning of a wedge or of a conformer at a centre.
"""

from graphindex.chem._rules cimport Rules
from graphindex.chem._structure cimport (
    DRAWN, HASH, IMPLICIT, NONE, PLAIN, UNSTATED, WEDGE, Structure,
    add_atom, are_bonded, attach, open_bond,
)
from graphindex.chem._valence cimport element_of, settle
from graphindex.molecule cimport CHARGE, ELEMENT, HYDROGENS, ISOTOPE

cdef enum:
    BAD = -10000  # no field of three columns holds it

cdef struct Line:
    int start, length


def read_plain(Rules rules, const unsigned char[::1] text):
    """Fill ``rules.structure``. Returns the atoms that may be marked centres, or None."""
    cdef Structure s = rules.structure
    cdef Line line = Line(-1, 0)
    cdef int index, atoms, bonds
    cdef bint solid = False, charges_listed = False
    if text.shape[0] > 1 << 24:
        return None
    for index in range(4):
        line = next_line(text, line)
        solid |= index == 1 and (has(text, line, 20, b"3D") or has(text, line, 20, b"3d"))
    atoms, bonds = field(text, line, 0), field(text, line, 3)
    if atoms < 1 or bonds < 0 or field(text, line, 6) or not has(text, line, 34, b"V2000"):
        return None
    s.clear(atoms + bonds)
    rules.reserve()
    for index in range(atoms + bonds):
        line = next_line(text, line)
        if not (read_atom(s, text, line) if index < atoms else read_bond(s, text, line)):
            return None
    while True:
        line = next_line(text, line)
        if has(text, line, 0, b"M  END"):
            break
        if has(text, line, 0, b"M  CHG"):
            for index in range(0 if charges_listed else atoms):
                s.atoms[index, CHARGE] = 0
            charges_listed = True
            index = CHARGE
        elif has(text, line, 0, b"M  ISO"):
            index = ISOTOPE
        else:
            return None
        if not read_values(s, text, line, index):
            return None
    if not settle(s, rules.matching):
        return None
    return centres(s, solid or not s.flat)


cdef list centres(Structure s, bint solid):
    """Where a wedge starts, and in three dimensions wherever there can be a configuration."""
    cdef int atom, half, ring_bonds, hydrogens, element
    cdef bint wedged, wavy, placed = s.n == 1
    found = []
    for atom in range(s.n):
        half, element, hydrogens = s.first[atom], s.atoms[atom, ELEMENT], s.atoms[atom, HYDROGENS]
        ring_bonds, wedged, wavy = 0, False, False
        placed |= s.places[atom, 0] != 0 or s.places[atom, 1] != 0
        while half != NONE:
            ring_bonds += s.in_ring[half >> 1]
            hydrogens += s.atoms[s.tip[half], ELEMENT] == 1 and not s.atoms[s.tip[half], ISOTOPE]
            if not half & 1 and s.order[half >> 1] == 1:
                wedged |= s.style[half >> 1] in (WEDGE, HASH)
                wavy |= s.style[half >> 1] == UNSTATED
            half = s.after[half]
        if s.degree[atom] + s.atoms[atom, HYDROGENS] < 4:
            if wedged or solid and s.degree[atom] > 1 and is_pyramid(s, atom, ring_bonds):
                return None
        elif not wavy and (wedged or solid and (hydrogens < 2 or element > 10)):
            found.append(atom)
    return found if placed else None


cdef inline bint is_pyramid(Structure s, int atom, int ring_bonds):
    if s.atoms[atom, ELEMENT] == 7:
        return ring_bonds == 3
    return s.atoms[atom, ELEMENT] > 10 and s.degree[atom] + s.atoms[atom, HYDROGENS] == 3


cdef bint read_atom(Structure s, const unsigned char[::1] text, Line line) except -1 nogil:
    cdef int element, atom, column, code
    if line.length < 34 or text[line.start + 33] != c" ":
        return False
    code = text[line.start + 32]
    element = element_of(text[line.start + 31], 0 if code == c" " else code)
    code = field(text, line, 36)
    if not element or not 0 <= code <= 7 or code == 4 or field(text, line, 39) == BAD:
        return False
    if line.length > 35 and not has(text, line, 34, b" 0") or not is_zero_from(text, line, 42):
        return False
    atom = add_atom(s, element, IMPLICIT)
    s.atoms[atom, CHARGE] = 4 - code if code else 0
    for column in range(3):
        if not read_coordinate(text, line.start + 10 * column, &s.places[atom, column]):
            return False
    s.flat &= abs(s.places[atom, 2]) < 1e-3
    return line.length != 35


cdef bint read_bond(Structure s, const unsigned char[::1] text, Line line) except -1 nogil:
    cdef int tail = field(text, line, 0) - 1, head = field(text, line, 3) - 1
    cdef int order = field(text, line, 6), code = field(text, line, 9), style
    if not (0 <= tail < s.n and 0 <= head < s.n and is_zero_from(text, line, 12)):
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
        s.atoms[atom, column] = value
    return True


cdef inline Line next_line(const unsigned char[::1] text, Line line) noexcept nogil:
    """The line after ``line``; an empty one past the end."""
    cdef int start = line.start + line.length + 1, end = start
    while end < text.shape[0] and text[end] != c"\n":
        end += 1
    return Line(start, end - start)


cdef inline bint has(
    const unsigned char[::1] text, Line line, int column, const char* word
) noexcept nogil:
    while word[0] and column < line.length and text[line.start + column] == word[0]:
        column += 1
        word += 1
    return not word[0]


cdef inline bint is_zero_from(const unsigned char[::1] text, Line line, int column) noexcept nogil:
    while column < line.length and text[line.start + column] in b" 0":
        column += 1
    return column >= line.length


cdef inline int field(const unsigned char[::1] text, Line line, int column) noexcept nogil:
    """The integer set right in three columns; 0 if they are blank or past the end."""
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
