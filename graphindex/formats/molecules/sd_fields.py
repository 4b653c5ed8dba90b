"""The data fields that follow a molfile in an SD record."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from graphindex.formats.molecules.columns import distinct_names, name_rank
from graphindex.formats.molecules.table import as_text

# A line that opens a field even where the empty line before it is missing.
_PLAIN_HEADER = r">[ \d]*<.*>"
# Only an empty line ends a value. One of spaces does so before a header, or at the very end.
_SPACES_THAT_END = r"[^\S\n]++(?>\n[^\S\n]++){0,9}+(?:\n>(?: |.*<|DT\d)|\Z)"
_FIELD = re.compile(rf"^>(.*)((?:\n(?!{_PLAIN_HEADER}|{_SPACES_THAT_END}).+)*)", re.MULTILINE)
# A header may hold a registry number in round brackets, before or after the name.
_NUMBER_BEFORE = re.compile(r"[^<(]*\([^()]*\)(?=[^<]*+<.*>)")
_NUMBER_AFTER = re.compile(r">[^<>(]*+\([^()]*+\)[^<>()]*+$")


def read_fields(data: str) -> dict[str, str]:
    """The values in the text after ``M  END``, by name.

    >>> read_fields("\\n> DT13 55\\n7\\n\\n> <A> (x>y)\\none\\n \\ntwo\\n")
    {'DT13': '7', 'A': 'one\\n \\ntwo'}
    """
    fields = _FIELD.findall(data)
    values = {_field_name(header): value[1:] for header, value in fields}
    if len(values) == len(fields):
        return values
    names = distinct_names([_field_name(header) for header, _ in fields])
    return {name: value[1:] for name, (_, value) in zip(names, fields, strict=True)}


@lru_cache(maxsize=1024)
def _field_name(header: str) -> str:
    """What stands in angle brackets, which may hold more of them; else the field's number."""
    if "(" in header:
        before = _NUMBER_BEFORE.match(header)
        header = _NUMBER_AFTER.sub(">", header[before.end() if before else 0 :])
    if name := header.partition("<")[2].rpartition(">")[0]:
        return name
    number = re.search(r"\bDT\d+\b", header)
    return number[0] if number else "field"


def has_field(records: str, name: str) -> bool:
    """Whether the text of some records has a field of this name, in any case."""
    return name.lower() in (_field_name(header).lower() for header, _ in _FIELD.findall(records))


def record_name(title: str, fields: Mapping[str, str], wanted: str | None) -> str:
    """The field ``wanted``, else the title, else the field that is likeliest to hold a name."""
    if wanted:
        named = (value for key, value in fields.items() if key.lower() == wanted.lower())
        return next(named, title).strip()
    key = None if title else _likeliest_name(tuple(fields))
    return title if key is None else fields[key].strip()


@lru_cache(maxsize=64)
def _likeliest_name(keys: tuple[str, ...]) -> str | None:
    ranked = [(rank, key) for key in keys if (rank := name_rank(key)) is not None]
    return min(ranked)[1] if ranked else None


def field_text(name: Any, value: Any) -> str:
    """One field as it is written, with the empty line that ends it."""
    lines = as_text(value).splitlines()
    # An empty line would end the value, and so might one of spaces where a ">" follows.
    has_angle = any(line.startswith(">") for line in lines)
    lines = [line for line in lines if (line.strip() if has_angle else line)]
    # These openings would end the record or the field.
    safe = [re.sub(rf"^(?=\$\$\$\$|{_PLAIN_HEADER})", " ", line) for line in lines]
    return "\n".join([f">  <{' '.join(str(name).splitlines())}>", *safe, "", ""])
