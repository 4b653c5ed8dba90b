"""Lines of numbers and words, as arrays: the bulk of edge lists, DIMACS and Matrix Market."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import shown
from graphindex.formats.graphs._fields import read_fields
from graphindex.formats.graphs.attributes import Values
from graphindex.model.arrays import Ints, frozen_ints

MISSING = -1
_INTEGER = re.compile(r"[-+]?\d{1,4000}", re.ASCII)
_REAL = re.compile(r"[-+]?(?:(?:\d++\.?\d*+|\.\d++)(?:e[-+]?\d++)?|inf|infinity|nan)", re.A | re.I)


def typed(word: str) -> int | float | str | None:
    """A label from a format without types: a number if it reads as one.

    >>> [typed(word) for word in ("2", "2.50", "C", "")]
    [2, 2.5, 'C', None]
    """
    if _INTEGER.fullmatch(word):
        return int(word)
    return float(word) if _REAL.fullmatch(word) else word or None


def folded(name: str) -> str:
    """A name without its case and its Unicode normalization."""
    return unicodedata.normalize("NFKC", name).casefold()


def vertex_id(word: str) -> int | str:
    """An id from a format without types: an integer if that is how it would be written."""
    return int(word) if re.fullmatch(r"0|-?[1-9][0-9]{0,99}", word) else word


def vertex_ids(words: Iterable[str]) -> dict[str, int | str]:
    """The id of each distinct word: integers if all are, and otherwise text."""
    ids = {word: vertex_id(word) for word in dict.fromkeys(words)}
    return ids if all(isinstance(one, int) for one in ids.values()) else {w: w for w in ids}


@dataclass(frozen=True)
class Fields:
    """A row of codes for each line: a plain number is itself, and ``~i`` stands for word i."""

    codes: Ints
    words: list[bytes]

    @staticmethod
    def read(
        text: bytes,
        expected: str,
        least: int = 2,
        start: int = 0,
        delimiter: str = " ",
        skipped: bytes = b"",
        tag: bytes = b"\0",
    ) -> Fields:
        """The lines from the offset ``start`` on. ``expected`` says what one looks like."""
        try:
            return Fields(*read_fields(text, start, ord(delimiter), skipped, ord(tag), least))
        except ValueError as error:
            (offset,) = error.args
            number = text.count(b"\n", 0, offset) + 1
            line = text[offset : offset + 100].partition(b"\n")[0]
            raise InputError(f"line {number} is {shown(line)}, not {expected}") from None

    @property
    def width(self) -> int:
        """How many fields the longest line has."""
        return int(self.codes.shape[1])

    def word(self, code: int) -> str:
        """The text of a field."""
        return str(code) if code >= 0 else self.words[~code].decode(errors="replace")

    def code(self, word: str) -> int:
        """The code of a text, which no field has if the text does not occur."""
        if isinstance(number := vertex_id(word), int) and 0 <= number < 2**31:
            return number
        return ~[*self.words, word.encode()].index(word.encode())

    def values(self, column: int, convert: Callable[[str], Any] = typed) -> Values:
        """One column, as an attribute."""
        distinct, codes = np.unique(self.codes[:, column], return_inverse=True)
        return Values((convert(self.word(code)) for code in distinct.tolist()), codes)

    def positions(self, columns: int, size: int) -> Ints:
        """The first columns, which hold vertices numbered from 1 to ``size``, counted from 0."""
        numbers = self.codes[:, :columns]
        if numbers.size and numbers.min() < 0:  # such as 02, which is not written plainly
            spelt = [typed(word.decode(errors="replace")) for word in self.words]
            plain = [
                n if type(n) is int and 1 <= n <= min(size, 2**31 - 1) else ~i
                for i, n in enumerate(spelt)
            ]
            numbers = np.where(numbers < 0, np.array(plain)[np.maximum(~numbers, 0)], numbers)
        if numbers.size and not 1 <= numbers.min() <= numbers.max() <= size:
            wrong = self.word(int(numbers[(numbers < 1) | (numbers > size)][0]))
            raise InputError(f"{shown(wrong)} is not one of the vertices 1 to {size:,}")
        return frozen_ints(numbers - 1, columns)
