"""Records side by side."""

from __future__ import annotations

import json
from collections.abc import Collection, Sequence
from pathlib import PurePath
from typing import TYPE_CHECKING, Any

from graphindex.model.cells import disagree
from graphindex.render.markup import Markup, shortened, tag

if TYPE_CHECKING:
    from graphindex.results import Record, Reject

_LONGEST_CELL = 300


def place(row: Record | Reject) -> Markup:
    """A cell with its file's name and its line there. Pointing at it gives the whole path."""
    line = "" if row.line is None else f":{row.line}"
    return tag("td", PurePath(row.source).name, line, title=row.source)


def comparison_table(
    records: Sequence[Record],
    spellings: Sequence[str] = (),
    conflicting: Collection[str] = (),
    agreeing: Collection[str] = (),
) -> Markup:
    """A column for each record. Properties that disagree come first, and are marked.

    Those in ``conflicting`` lead, and those in ``agreeing`` never count as disagreeing.
    """
    rows = [
        tag("tr", tag("td"), *(tag("th", _text(record.name), scope="col") for record in records)),
        _row("record", [record.id for record in records], "place"),
        tag("tr", tag("th", "source", scope="row"), *map(place, records), class_="place"),
    ]
    if any(spellings):
        rows.append(_row("written as", [_text(text) for text in spellings], "spelling"))
    conflicts, differing, others = [], [], []
    for name in dict.fromkeys(name for record in records for name in record.properties):
        values = [record.properties.get(name) for record in records]
        texts = [_text(value) for value in values]
        if name in conflicting:
            conflicts.append(_row(name, texts, "differs conflicts"))
        elif name not in agreeing and disagree(values):
            differing.append(_row(name, texts, "differs"))
        else:
            others.append(_row(name, texts, "agrees"))
    return tag("table", *rows, *conflicts, *differing, *others)


def reject_row(reject: Reject) -> Markup:
    """Its place, name, reason and text."""
    cells = (tag("td", _text(text)) for text in (reject.name, reject.reason, reject.text.strip()))
    return tag("tr", place(reject), *cells, class_="item")


def _row(name: str, cells: list[str], kind: str) -> Markup:
    heading = tag("th", _text(name), scope="row")
    return tag("tr", heading, *(tag("td", cell) for cell in cells), class_=kind)


def _text(value: Any) -> str:
    return shortened(_whole_text(value), _LONGEST_CELL)


def _whole_text(value: Any) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    return json.dumps(value, ensure_ascii=False, sort_keys=True, default=str)
