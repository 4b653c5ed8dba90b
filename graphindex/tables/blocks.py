"""A block: consecutive rows of a table, column by column."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any

from graphindex.canon import Scheme
from graphindex.formats import Layout
from graphindex.formats.molecules.columns import distinct_names
from graphindex.formats.tables.rows import cells
from graphindex.kinds import kind_of
from graphindex.model.packs import Pack
from graphindex.pipeline.file_keys import KeyedChunk

Columns = dict[str, Sequence[Any]]  # None is an empty cell


@dataclass
class Block:
    """Some rows, with the user's own columns and ours."""

    own: Columns
    added: Columns = field(default_factory=dict)
    layout: Layout | None = None  # of their file
    texts: Sequence[bytes] = ()  # as written there, if they are to be copied
    changed: frozenset[str] = frozenset()  # own columns whose values are no longer the file's
    newline: bytes = b"\n"
    mark: bytes = b""  # a byte-order mark

    def __len__(self) -> int:
        return max(map(len, [*self.own.values(), *self.added.values(), self.texts]))


def is_table(layout: Layout) -> bool:
    """Whether each record is a row of named cells."""
    return "structure" in layout.settings


def needs_spellings(layout: Layout) -> bool:
    """Whether ``block_of`` needs each record's ``spellings``."""
    return not is_table(layout) and layout.format != "graph6"


def spellings(scheme: Scheme, pack: Pack) -> list[str | None]:
    """Each record's structure on one line, where it has such a notation."""
    if pack.smiles and all(pack.smiles):
        return list(pack.smiles)
    graphs = (None if index in pack.errors else pack.graph(index) for index in range(len(pack)))
    return [kind_of(graph).spelling(graph) if graph else None for graph in graphs]


def block_of(keyed: KeyedChunk, structures: Sequence[str | None] = ()) -> Block:
    """A chunk's own columns. Unless it is a table, its task must have kept the properties."""
    source, texts, outcome = keyed.source, keyed.chunk.texts, keyed.outcome
    if is_table(source.layout):
        own = _cells(source.layout, texts)
    elif source.layout.format == "graph6":
        lines = b"\n".join(texts).decode(errors="replace").split("\n")
        if any(outcome.names):
            own = {"graph6": [line.split()[0] for line in lines], "name": outcome.names}
        else:
            own = {"graph6": lines}
    else:
        names = outcome.names if source.layout.format == "smiles" else keyed.names
        own = columns_of(structures, names, outcome.properties)
    return Block(own, {}, source.layout, texts, newline=source.newline, mark=source.mark)


def columns_of(
    structures: Sequence[str | None], names: Sequence[str], properties: Sequence[dict[str, Any]]
) -> Columns:
    """The columns of records that were no rows of a table."""
    given = list({name: None for some in properties for name in some})
    ours = {"smiles": structures, "name": names}
    ours = {name: column for name, column in ours.items() if any(column)}
    headings = distinct_names([*map(str, given), *ours])[len(given) :]
    columns: Columns = dict(zip(headings, ours.values(), strict=True))
    return columns | {str(name): [some.get(name) for some in properties] for name in given}


def _cells(layout: Layout, texts: list[bytes]) -> Columns:
    names = layout.settings["columns"]
    if (delimiter := layout.settings.get("delimiter")) is None:  # Parquet, whose rows are JSON
        rows = json.loads(b"[%b]" % b",".join(texts))
        return {name: [row.get(name) for row in rows] for name in names}
    rows = [cells(text.decode(errors="replace"), delimiter) for text in texts]
    found = list(zip_longest(names, *rows, fillvalue=""))
    headings = distinct_names([column[0] for column in found])
    return {name: column[1:] for name, column in zip(headings, found, strict=True) if any(column)}
