"""Finds a column's value in a record, whose name is a column too but is no property."""

from collections.abc import Mapping, Sequence
from typing import Any

from graphindex.formats.base import Layout


def name_headings(layout: Layout) -> set[str]:
    """What the column of names may be called: "name", or as the file's header has it."""
    name, columns = layout.settings.get("name"), layout.settings.get("columns")
    if isinstance(name, int) and columns:
        return {"name", columns[name]}
    if layout.settings:
        return {"name"}
    # Lines of a structure and a name.
    return {"name", *map(str.strip, layout.header.strip().rpartition("\n")[2].split(None, 1)[1:])}


def cells_of(
    columns: Sequence[str], properties: Mapping[str, Any], name: str, headings: set[str]
) -> list[Any]:
    """A record's value in each column; None where it has none."""
    return [properties.get(column, name if column in headings else None) for column in columns]
