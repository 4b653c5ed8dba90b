"""A reaction SMILES as the SMILES of one mixture, whose atoms are in the same order."""

from libc.string cimport memset

import numpy as np

cdef enum:
    RING_NUMBERS = 1000
    LARGEST_MAP = 100_000_000

cdef bint[256] is_bare_atom  # by its first letter
for letter in bytearray(b"BCNOPSFIbcnops*"):
    is_bare_atom[letter] = True


def split_reactions(list texts):
    """Take the arrows, the grouping and the atom maps out of some reaction SMILES.

    Returns the mixtures, with b"" for a text that is no three whole roles of SMILES; for each text,
    the numbers of its first reactant, agent and product atoms and of the atom after its last,
    counted over all texts; and each atom's map number, or 0.
    """
    cdef Py_ssize_t index, length, size = sum(map(len, texts))
    cdef int[:, ::1] starts = np.zeros((len(texts), 4), np.intc)
    cdef int[::1] maps = np.zeros(size + 1, np.intc)
    cdef unsigned char[::1] mixture = bytearray(max(map(len, texts), default=0) + 1)
    cdef bytes text
    mixtures = []
    for index, text in enumerate(texts):
        starts[index, 0] = starts[index - 1, 3] if index else 0
        length = split(text, len(text), &mixture[0], &starts[index, 0], &maps[0])
        if not length:
            starts[index, 3] = starts[index, 0]
        mixtures.append((&mixture[0])[:length])
    return mixtures, np.asarray(starts), np.asarray(maps)


cdef Py_ssize_t split(
    const unsigned char* text, Py_ssize_t size, unsigned char* out, int* starts, int* maps
) noexcept nogil:
    """Fill in the rest of ``starts``. Returns the length of the mixture. ``text`` ends in a zero."""
    cdef Py_ssize_t at = 0, length = 0
    cdef int atom = starts[0], role = 0, depth = 0, unclosed = 0, number
    cdef bint grouped = False, needs_dot = False
    cdef unsigned char letter, previous = c"."
    cdef unsigned char[RING_NUMBERS] is_open
    memset(is_open, 0, RING_NUMBERS)
    while at < size:
        letter = text[at]
        at += 1
        if letter == c">" and previous != c"-":  # -> is a dative bond
            if role == 2 or depth or grouped or unclosed:
                return 0
            role += 1
            starts[role], needs_dot, previous = atom, length > 0, c"."
            continue
        if letter == c"(" and previous == c"." and not (depth or grouped):
            grouped = True
            continue
        if letter == c")" and grouped and not depth:
            if at < size and text[at] not in b".>":
                return 0
            grouped = False
            continue
        if needs_dot:
            out[length], needs_dot = c".", False
            length += 1
        # Inside a branch or a ring, ~ cannot join two ions, and is a query for any bond.
        out[length] = previous = c"." if letter == c"~" and not (depth or unclosed) else letter
        length += 1
        depth += (letter == c"(") - (letter == c")")
        if is_bare_atom[letter] or letter == c"[":
            if letter == c"[" and is_atomic_number(text + at):
                return 0
            maps[atom] = 0
            while letter == c"[" and at < size and out[length - 1] != c"]":
                if text[at] == c":" and is_digit(text[at + 1]):
                    at += 1
                    maps[atom] = read_number(text, &at, LARGEST_MAP)
                    if text[at] != c"]":
                        return 0
                out[length] = text[at]
                length, at = length + 1, at + 1
            atom += 1
        elif is_digit(letter) or letter == c"%":
            number = letter - c"0" if letter != c"%" else copy_ring_number(text, &at, out, &length)
            is_open[number] ^= 1
            unclosed += 1 if is_open[number] else -1
    starts[3] = atom
    return length if role == 2 and not grouped else 0


cdef inline bint is_digit(unsigned char letter) noexcept nogil:
    return c"0" <= letter <= c"9"


cdef inline bint is_atomic_number(const unsigned char* text) noexcept nogil:
    """As in [#6]. RDKit would read that as a carbon without hydrogens, but it is SMARTS."""
    while is_digit(text[0]):
        text += 1
    return text[0] == c"#"


cdef inline int read_number(const unsigned char* text, Py_ssize_t* at, int limit) noexcept nogil:
    """It takes no further digit once it has reached ``limit``."""
    cdef int number = 0
    while is_digit(text[at[0]]) and number < limit:
        number = 10 * number + text[at[0]] - c"0"
        at[0] += 1
    return number


cdef int copy_ring_number(
    const unsigned char* text, Py_ssize_t* at, unsigned char* out, Py_ssize_t* length
) noexcept nogil:
    """What follows a percent sign: two digits, or a number in round brackets."""
    cdef Py_ssize_t start = at[0]
    cdef int number = 0
    if text[start] == c"(":
        at[0] += 1
        number = read_number(text, at, LARGEST_MAP)
        at[0] += text[at[0]] == c")"
    elif is_digit(text[start]) and is_digit(text[start + 1]):
        number, at[0] = 10 * (text[start] - c"0") + text[start + 1] - c"0", start + 2
    while start < at[0]:
        out[length[0]] = text[start]
        length[0], start = length[0] + 1, start + 1
    return number % RING_NUMBERS
