"""Records side by side."""

from __future__ import annotations

import json
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from graphindex.render.markup import Markup, shortened, tag

if TYPE_CHECKING:
    from graphindex.results import Record, Reject

LONGEST_CELL = 300


def place(row: Record | Reject) -> str:
    """Its source, and its line there."""
    return row.source if row.line is None else f"{row.source}:{row.line}"


def comparison_table(records: Sequence[Record], spellings: Sequence[str] = ()) -> Markup:
    """A column for each record. Properties that disagree come first, and are marked."""
    rows = [
        tag("tr", tag("td"), *(tag("th", _text(record.name), scope="col") for record in records)),
        _row("record", [f"{record.id} in {place(record)}" for record in records], "place"),
    ]
    if any(spellings):
        rows.append(_row("written as", [_text(text) for text in spellings], "spelling"))
    differing, others = [], []
    for name in dict.fromkeys(name for record in records for name in record.properties):
        values = [record.properties.get(name) for record in records]
        texts = [_text(value) for value in values]
        if len({_whole_text(value) for value in values} - {""}) > 1:
            differing.append(_row(name, texts, "differs"))
        else:
            others.append(_row(name, texts, "agrees"))
    return tag("table", *rows, *differing, *others)


def _row(name: str, cells: list[str], kind: str) -> Markup:
    heading = tag("th", _text(name), scope="row")
    return tag("tr", heading, *(tag("td", cell) for cell in cells), class_=kind)


def _text(value: Any) -> str:
    return shortened(_whole_text(value), LONGEST_CELL)


def _whole_text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return json.dumps(value, ensure_ascii=False, sort_keys=True, default=str)
