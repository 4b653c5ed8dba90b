"""The passes over the text of SD and SMILES files that are too slow in Python."""

from cpython.unicode cimport PyUnicode_DecodeASCII, PyUnicode_DecodeUTF8
from libc.string cimport memchr, memcmp


def split_sd(bytes block, Py_ssize_t line):
    """Cut whole lines, of which the first is number ``line``, at each ``$$$$``.

    Returns the records that are not blank; their lines; the indices of those in which several
    lines end like a counts line; and the text after the last ``$$$$``, with its line.
    """
    cdef const unsigned char[::1] text = block
    cdef Py_ssize_t first = 0, first_line = line, start = 0, end, length, versions = 0
    cdef bint is_blank = True
    records, lines, crowded = [], [], []
    while start < text.shape[0]:
        end = line_end(text, start)
        length = end - start
        while length and is_space(text[start + length - 1]):
            length -= 1
        line += 1
        if length == 4 and not memcmp(&text[start], b"$$$$", 4):
            if versions > 1:
                crowded.append(len(records))
            if not is_blank:
                records.append(block[first : start - 1])
                lines.append(first_line)
            first, first_line, versions, is_blank = end + 1, line, 0, True
        elif length:
            is_blank = False
            versions += length > 10 and text[start + length - 5] in b"Vv"
        start = end + 1
    return records, lines, crowded, block[first:], first_line


def titles(list records):
    """The first line of each record, without white space around it."""
    cdef bytes record
    cdef const char* start
    cdef const char* end
    found = []
    for record in records:
        start = record
        end = <const char*>memchr(start, c"\n", len(record))
        found.append(
            PyUnicode_DecodeUTF8(start, end - start if end else len(record), "replace").strip()
        )
    return found


def split_first_words(list lines):
    """The first word of each line, and the rest without white space around it."""
    cdef bytes line
    cdef const char* text
    cdef Py_ssize_t end, size
    cdef str word, rest
    words, rests = [], []
    for line in lines:
        text, size, end = line, len(line), 0
        while text[end] > c" " and <unsigned char>text[end] < 128:  # stops at the closing zero
            end += 1
        if end == size or end and text[end] in b" \t":
            word = PyUnicode_DecodeASCII(text, end, NULL)
            end += end < size
            rest = PyUnicode_DecodeUTF8(text + end, size - end, "replace")
        else:
            word, rest = (line.decode(errors="replace").split(None, 1) + ["", ""])[:2]
        words.append(word)
        rests.append(rest.strip())
    return words, rests


cdef inline Py_ssize_t line_end(const unsigned char[::1] text, Py_ssize_t start) noexcept:
    cdef const unsigned char* first = &text[start]
    cdef const unsigned char* end = <const unsigned char*>memchr(first, 10, text.shape[0] - start)
    return start + (end - first) if end else text.shape[0]


cdef inline bint is_space(unsigned char letter) noexcept:
    return letter == c" " or c"\t" <= letter <= c"\r"
