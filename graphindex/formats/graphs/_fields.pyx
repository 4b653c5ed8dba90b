"""Splits lines into fields, with no Python object for a number.

A field becomes a code. A number below 2**31 that is written plainly (no sign, no leading zero) is
its own code. Any other field has the code ``~i``, where ``words[i]`` is its text; ``words[0]`` is
empty, and stands for a missing field too. So two fields are equal exactly when their codes are.
"""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint8_t

cdef enum:
    MOST_FIELDS = 256
    NOT_A_NUMBER = -1
    MISSING = -1


cdef inline bint is_padding(uint8_t byte, uint8_t delimiter) noexcept nogil:
    return byte == b" " or (byte == b"\t" and delimiter != b"\t")


cdef inline int64_t number(const uint8_t[::1] data, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef int64_t value = 0
    cdef Py_ssize_t place
    if not 0 < end - start <= 10 or (data[start] == b"0" and end - start > 1):
        return NOT_A_NUMBER
    for place in range(start, end):
        if not b"0" <= data[place] <= b"9":
            return NOT_A_NUMBER
        value = 10 * value + (data[place] - 48)
    return value if value <= 0x7FFFFFFF else NOT_A_NUMBER


def read_fields(bytes text, Py_ssize_t place, uint8_t delimiter, bytes skipped, uint8_t tag,
                int least):
    """A row of codes for each line from ``place`` on, and the words.

    The delimiter " " is any run of spaces and tabs; with it, a field that opens with ``{`` runs to
    the end of the line and one that opens with ``#`` is a comment. A field may be in double quotes.
    Blank lines, and those that open with a byte of ``skipped``, are passed over. If ``tag`` is not
    0, the others must open with it. A line with under ``least`` fields raises
    ``ValueError(offset)``.
    """
    cdef const uint8_t[::1] data = text
    cdef Py_ssize_t size = len(text), row = 0, line, start, end
    cdef Py_ssize_t most_rows = text.count(b"\n", place) + 1
    table = np.empty((most_rows, least), np.int32)
    cdef int32_t[:, ::1] codes = table
    cdef uint8_t[::1] is_skipped = np.zeros(256, np.uint8)
    cdef dict index_of = {b"": 0}
    cdef bint spaces = delimiter == b" ", quoted
    cdef int column, filled
    cdef int64_t code
    for byte in skipped:
        is_skipped[byte] = True

    while place < size:
        line = place
        while place < size and is_padding(data[place], delimiter):
            place += 1
        column = filled = 0
        if place < size and data[place] != b"\n" and not is_skipped[data[place]]:
            if tag:
                if data[place] != tag:
                    raise ValueError(line)
                place += 1
            while True:
                while place < size and is_padding(data[place], delimiter):
                    place += 1
                if place == size or data[place] == b"\n" or (spaces and data[place] == b"#"):
                    break
                start = place
                quoted = data[place] == b'"'
                if quoted or (spaces and data[place] == b"{"):
                    place += 1
                    while place < size and data[place] != b"\n":
                        if quoted and data[place] == b'"':
                            if place + 1 == size or data[place + 1] != b'"':
                                break
                            place += 1
                        place += 1
                while place < size and data[place] != b"\n" and data[place] != delimiter:
                    if spaces and data[place] == b"\t":
                        break
                    place += 1
                end = place
                while end > start and is_padding(data[end - 1], delimiter):
                    end -= 1
                if quoted and end - start > 1 and data[end - 1] == b'"':
                    start, end = start + 1, end - 1
                if end > start:
                    code = number(data, start, end)
                    if code == NOT_A_NUMBER:
                        word = text[start:end].replace(b'""', b'"') if quoted else text[start:end]
                        code = ~<int64_t> index_of.setdefault(word, len(index_of))
                    if column >= codes.shape[1]:
                        # One long line must not make a table far larger than the text.
                        if column >= MOST_FIELDS or column * most_rows > 4 * size + 1_000_000:
                            raise ValueError(line)
                        wider = np.empty((most_rows, column + 1), np.int32)
                        wider[: row + 1] = MISSING
                        wider[: row + 1, : codes.shape[1]] = table[: row + 1]
                        table = wider
                        codes = table
                    while filled < column:
                        codes[row, filled] = MISSING
                        filled += 1
                    codes[row, column] = code
                    filled += 1
                column += 1
                if place < size and data[place] == delimiter:
                    place += 1
            if filled or tag:
                if filled < least:
                    raise ValueError(line)
                for column in range(filled, codes.shape[1]):
                    codes[row, column] = MISSING
                row += 1
        while place < size and data[place] != b"\n":
            place += 1
        place += 1
    return table[:row], list(index_of)
