"""The passes over the text of SD and SMILES files that are too slow in Python."""

from cpython.unicode cimport Py_UNICODE_ISSPACE, PyUnicode_DecodeUTF8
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
    cdef str text
    cdef Py_ssize_t start, end, size
    words, rests = [], []
    for line in lines:
        text = PyUnicode_DecodeUTF8(line, len(line), "replace")
        start, size = 0, len(text)
        while size and Py_UNICODE_ISSPACE(text[size - 1]):
            size -= 1
        while start < size and Py_UNICODE_ISSPACE(text[start]):
            start += 1
        end = start
        while end < size and (32 < <unsigned int>text[end] < 127 or not Py_UNICODE_ISSPACE(text[end])):
            end += 1
        words.append(text[start:end])
        while end < size and Py_UNICODE_ISSPACE(text[end]):
            end += 1
        rests.append(text[end:size])
    return words, rests


cdef inline Py_ssize_t line_end(const unsigned char[::1] text, Py_ssize_t start) noexcept:
    cdef const unsigned char* first = &text[start]
    cdef const unsigned char* end = <const unsigned char*>memchr(first, 10, text.shape[0] - start)
    return start + (end - first) if end else text.shape[0]


cdef inline bint is_space(unsigned char letter) noexcept:
    return letter == c" " or c"\t" <= letter <= c"\r"
