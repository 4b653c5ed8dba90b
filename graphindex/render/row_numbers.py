"""Finds the columns that only number a file's rows. Duplicates always differ there."""

import re
from collections.abc import Sequence
from itertools import pairwise

from graphindex.results import Record

_HEADING = re.compile(
    r"(?i)|#|column 1|unnamed: 0|(?:row[ _]?)?(?:row|num(?:ber)?|no\.?|index|idx)"
)
_DIGITS = re.compile("[0-9]{1,18}").fullmatch
_FEWEST_ROWS = 4  # with fewer, a column of classes could be taken for one


def row_number_columns(records: Sequence[Record]) -> set[str]:
    """Of the first records of one source: the columns that count up with the rows.

    Under a heading such as "index", distinct whole numbers are enough, as rows get shuffled.
    """
    found = set()
    for column in records[0].properties if records else ():
        texts = [str(record.properties.get(column)) for record in records]
        if not all(map(_DIGITS, texts)) or len(set(texts)) < len(texts):
            continue
        numbers = list(map(int, texts))
        offsets = [number - one.position for number, one in zip(numbers, records, strict=True)]
        in_step = sum(before == after for before, after in pairwise(offsets))
        counts_up = numbers == sorted(numbers) and in_step >= 0.9 * (len(records) - 1)
        if _HEADING.fullmatch(column) or (counts_up and len(records) >= _FEWEST_ROWS):
            found.add(column)
    return found
