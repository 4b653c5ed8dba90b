"""Finds a column's value in a record, whose name is a column too but is no property."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from graphindex.formats.base import Layout

_IDENTIFIER = re.compile(
    r"(?i)id$|(?:cat(?:alog(?:ue)?)?|item|part|product|reg(?:istry)?|compound|cmpd|cas)"
    r"\W*_?(?:no|nr|num|number|code|rn|#)\W*$|^(?:cas|sku|code)$"
).search
_WORD = re.compile(r"(?i)(?:ac|liqu|sol|val|lip|o|hybr|flu|gr)id$").search


def name_headings(layout: Layout) -> set[str]:
    """What the column of names is called: as the header has it, or "name" if no other can be."""
    name, columns = layout.settings.get("name"), layout.settings.get("columns")
    if isinstance(name, int) and columns:
        return {columns[name], *{"name"}.difference(columns)}
    if layout.settings or not layout.is_file:  # any record may have a property of that name
        return set()
    # Lines of a structure and a name.
    return {"name", *map(str.strip, layout.header.strip().rpartition("\n")[2].split(None, 1)[1:])}


def cells_of(
    columns: Sequence[str], properties: Mapping[str, Any], name: str, headings: set[str]
) -> list[Any]:
    """A record's value in each column; None where it has none."""
    return [properties.get(column, name if column in headings else None) for column in columns]


def name_hint(layout: Layout) -> list[str]:
    """A notice for a table without names, if one of its headings looks like an identifier's.

    >>> name_hint(Layout("csv", {"columns": ["smiles", "Cat No"], "structure": 0, "name": None}))
    ["to name the records by 'Cat No', pass --name-column 'Cat No'"]
    """
    if "structure" not in layout.settings or layout.settings["name"] is not None:
        return []
    found = [name for name in layout.settings["columns"] if _IDENTIFIER(name) and not _WORD(name)]
    return [f"to name the records by {name!r}, pass --name-column {name!r}" for name in found[:1]]
