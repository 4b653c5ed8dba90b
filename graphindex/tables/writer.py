"""Blocks as one file: CSV, TSV, Excel, Parquet, JSON Lines, or SD with new fields."""

from __future__ import annotations

import base64
import csv
import json
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from types import NoneType, SimpleNamespace
from typing import IO, Any

from graphindex.errors import InputError
from graphindex.formats import registry
from graphindex.formats.molecules.sd_fields import field_text
from graphindex.formats.molecules.table import as_text
from graphindex.formats.text import split_name
from graphindex.formats.writing.output import PathName, open_compressed, refuse_overwriting, staged
from graphindex.model.numbers import readings
from graphindex.pipeline.file_keys import OnNotice
from graphindex.pipeline.spool import Spool
from graphindex.results import as_json
from graphindex.tables.added import INTEGERS
from graphindex.tables.blocks import Block

TABLE_FORMATS = ("csv", "tsv", "excel", "parquet")

_FORMULA = re.compile(r"(?!@\d+:\d+$)\s*[-+=@]+[^-+=@]").match  # but not a record's id
_MAY_HOLD_FORMULAS = re.compile(r"\n[^\S\n]*[-+=@]").search


@dataclass(frozen=True)
class _Table:
    """All the rows, now that every column is known."""

    blocks: Callable[[], Iterator[Block]]
    own: list[str]
    added: dict[str, str]  # each column's heading, which differs from all the others
    first: Block

    @property
    def headings(self) -> list[str]:
        return [*self.own, *self.added.values()]

    def columns(self) -> Iterator[list[Sequence[Any]]]:
        for block in filter(len, self.blocks()):
            empty = [None] * len(block)
            own = [block.own.get(name, empty) for name in self.own]
            yield own + [block.added.get(name, empty) for name in self.added]


def output_format(output: PathName) -> str | None:
    """The format that an output's name shows. One without a suffix, such as ``-``, gets CSV."""
    suffix = split_name(os.fspath(output))[1]
    return registry.name_for_suffix(suffix) if suffix else "csv"


def write_table(
    blocks: Iterable[Block],
    output: PathName,
    inputs: Iterable[PathName] = (),
    *,
    added: Iterable[str] = (),
    finish: Callable[[Block], Block] = lambda block: block,
    format: str | None = None,
    notice: OnNotice = None,
) -> None:
    """Writes the rows whole or not at all. They wait on disk until every column is known.

    ``added`` names our columns, which even a table without rows has. ``finish`` may change each
    block once all have been seen.
    """
    output, format = os.fspath(output), format or output_format(output)
    if format not in _WRITERS or output.endswith("/"):
        raise InputError(
            f"{output}: a table is written as .csv, .tsv, .xlsx, .parquet or .jsonl, or from an SD "
            "file as .sdf"
        )
    refuse_overwriting(output, inputs)
    with staged(output) as draft, Spool[Block]() as spool:
        own: dict[str, None] = {}
        ours, first = dict.fromkeys(added), None
        for block in blocks:
            if format == "sdf" and not _is_from(block, "sdf"):
                raise InputError(f"{output}: only an SD file is written as SD; name it .csv")
            is_copied = format == "sdf" or (format == "jsonl" and _is_from(block, "json", "jsonl"))
            spool.add(block if is_copied else replace(block, texts=()))
            own |= dict.fromkeys(block.own)
            ours |= dict.fromkeys(block.added)
            first = first or replace(block, own={}, added={}, texts=[b""])
        headings = free_headings(ours, own, notice)
        table = _Table(lambda: map(finish, spool), list(own), headings, first or Block({}))
        with open_compressed(draft) as stream:
            _WRITERS[format](table, stream)


def free_headings(ours: Iterable[str], own: Iterable[str], notice: OnNotice) -> dict[str, str]:
    """A heading for each of our columns that none of the user's has, in any letter case.

    A tab in one of our names ends its heading; what follows only tells two of them apart.
    """
    taken, headings = {str(name).casefold() for name in own}, {}
    for name in ours:
        heading = wanted = name.partition("\t")[0]
        number = 1
        while heading.casefold() in taken:
            number += 1
            heading = f"{wanted} ({number})"
        if heading != wanted and notice:
            notice(f"there is a column {wanted!r} already, so the new one is {heading!r}")
        taken.add(heading.casefold())
        headings[name] = heading
    return headings


def _is_from(block: Block, *formats: str) -> bool:
    return block.layout is not None and block.layout.format in formats


def _as_texts(column: Sequence[Any]) -> Sequence[str]:
    kinds = set(map(type, column))
    if kinds <= {str}:
        return column
    if kinds <= {int, NoneType}:  # few distinct values, as in counts
        return list(map({cell: as_text(cell) for cell in set(column)}.__getitem__, column))
    return list(map(as_text, column))


def _inert(column: Sequence[str]) -> Sequence[str]:
    """The cells, with an apostrophe before any that a spreadsheet would take for a formula."""
    if not _MAY_HOLD_FORMULAS("\n" + "\n".join(column)):
        return column
    return [f"'{cell}" if _FORMULA(cell) and not readings(cell) else cell for cell in column]


def _write_delimited(delimiter: str, table: _Table, stream: IO[bytes]) -> None:
    first, newline = table.first, table.first.newline.decode()
    if delimiter == "," and first.layout and first.layout.settings.get("delimiter") == ";":
        delimiter = ";"  # as the spreadsheet that wrote the input expects
    stream.write(first.mark)
    needs_quotes = re.compile(f'[{delimiter}"\r\n]').search
    header: list[Sequence[Any]] = [[heading] for heading in table.headings]
    for columns in chain([header], table.columns()):
        cells = [_inert(_as_texts(column)) for column in columns]
        if len(cells) > 1 and not any(needs_quotes("".join(column)) for column in cells):
            text = newline.join(map(delimiter.join, zip(*cells, strict=True))) + newline
        else:
            lines: list[str] = []
            sink = SimpleNamespace(write=lines.append)
            csv.writer(sink, delimiter=delimiter).writerows(zip(*cells, strict=True))
            text = "".join([line.removesuffix("\r\n") + newline for line in lines])
        stream.write(text.encode(errors="replace"))


def _write_excel(table: _Table, stream: IO[bytes]) -> None:
    from graphindex.formats.tables import excel

    blocks = (zip(*map(_as_texts, columns), strict=True) for columns in table.columns())
    excel.write_rows(map(list, chain([table.headings], chain.from_iterable(blocks))), stream)


def _write_parquet(table: _Table, stream: IO[bytes]) -> None:
    from graphindex.formats.tables import arrow

    kinds: list[set[type]] = [set() for _ in table.headings]
    for columns in table.columns():
        for seen, column in zip(kinds, columns, strict=True):
            seen.update(map(type, column))
    declared = _declared_types(table, arrow.pa)
    names = [*table.own, *table.added]
    types = [
        arrow_type(seen, arrow.pa, at >= len(table.own) and name in INTEGERS)
        if at >= len(table.own) or name not in declared
        else declared[name]
        for at, (name, seen) in enumerate(zip(names, kinds, strict=True))
    ]
    schema = arrow.pa.schema(zip(table.headings, types, strict=True))
    with (
        arrow.converting("the rows cannot be written as Parquet"),
        arrow.parquet.ParquetWriter(stream, schema) as writer,
    ):
        for columns in table.columns():
            arrays = list(map(arrow_column, columns, types))
            writer.write_table(arrow.pa.Table.from_arrays(arrays, schema=schema))


def _declared_types(table: _Table, pa: Any) -> dict[str, Any]:
    """The types of the columns that all come unchanged from Parquet files of one schema."""
    schemas, changed = set(), set[str]()
    for block in table.blocks():
        schemas.add(block.layout and block.layout.settings.get("schema"))
        changed |= block.changed
    if len(schemas) != 1 or None in schemas or table.first.layout is None:
        return {}
    settings = table.first.layout.settings
    schema = pa.ipc.read_schema(pa.py_buffer(base64.b64decode(settings["schema"])))
    pairs = zip(settings["columns"], schema.types, strict=True)
    return {name: kind for name, kind in pairs if name not in changed}


def arrow_type(kinds: set[type], pa: Any, is_integer: bool = False) -> Any:
    """The type of a column whose values have these types. Text holds any mixture."""
    kinds = kinds - {type(None)} or {int if is_integer else str}
    if kinds <= {int, float}:
        return pa.int64() if kinds == {int} else pa.float64()
    return pa.bool_() if kinds == {bool} else pa.string()


def arrow_column(column: Sequence[Any], kind: Any) -> Any:
    """The values as an Arrow array, with empty cells as nulls."""
    from graphindex.formats.tables import arrow

    if kind == arrow.pa.string():
        column = [None if cell is None else as_text(cell) for cell in column]
    return arrow.column_of(list(column), kind)


def _write_jsonl(table: _Table, stream: IO[bytes]) -> None:
    for block, columns in zip(filter(len, table.blocks()), table.columns(), strict=True):
        rows = [dict(zip(table.headings, row, strict=True)) for row in zip(*columns, strict=True)]
        for at, text in enumerate(block.texts):  # a graph's own object, and only then our columns
            with suppress(ValueError, TypeError, RecursionError):
                written = dict(json.loads(text))
                ours = {name: rows[at][name] for name in table.added.values()}
                rows[at] = written | {
                    new: ours[old] for old, new in free_headings(ours, written, None).items()
                }
        lines = [json.dumps(as_json(row), ensure_ascii=False) + "\n" for row in rows]
        stream.write("".join(lines).encode(errors="backslashreplace"))


def _write_sd(table: _Table, stream: IO[bytes]) -> None:
    for block in table.blocks():
        for at, text in enumerate(block.texts):
            record = text.decode()
            fields = {heading: block.added[name][at] for name, heading in table.added.items()}
            record = record.rstrip("\n")
            parts = [record, "\n" if record.rstrip().endswith("M  END") else "\n\n"]
            parts += [field_text(name, cell) for name, cell in fields.items() if cell is not None]
            written = "".join([*parts, "$$$$\n"]).encode(errors="replace")
            stream.write(written.replace(b"\n", block.newline))


_WRITERS: dict[str | None, Callable[[_Table, IO[bytes]], None]] = {
    "csv": partial(_write_delimited, ","),
    "tsv": partial(_write_delimited, "\t"),
    "excel": _write_excel,
    "parquet": _write_parquet,
    "jsonl": _write_jsonl,
    "sdf": _write_sd,
}
