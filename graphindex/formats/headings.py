"""Finds a column's value in a record, whose name is a column too but is no property."""

from collections.abc import Mapping, Sequence
from typing import Any

from graphindex.formats.base import Layout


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
