"""The values in a file of queries that are no structures, such as CAS numbers."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from typing import Any

from graphindex.errors import InputError
from graphindex.formats import registry
from graphindex.formats.base import ReadOptions
from graphindex.formats.compression import unpacking
from graphindex.formats.format import FromBytes
from graphindex.formats.input.files import File, naming
from graphindex.formats.input.finder import Finder
from graphindex.formats.molecules.sd_fields import read_fields
from graphindex.formats.tables.rows import cells, sample_rows, split_rows, stated_delimiter
from graphindex.formats.text import Text


def column_values(path: str | os.PathLike[str], column: str, options: ReadOptions) -> list[Any]:
    """A table's column or an SD file's field of that name; of any other text, each line."""
    name = os.fspath(path)
    with ExitStack() as stack, naming(name), unpacking():
        files = Finder(options, stack).in_path(name)
        return [value for file in files for value in _values(file, column, options)]


def _values(file: File, column: str, options: ReadOptions) -> Iterator[Any]:
    with file.open() as stream:
        if file.format and isinstance(file.format.scan, FromBytes):
            from graphindex.formats.tables import arrow

            with arrow.converting("it is no Parquet file, or is damaged"):
                table = arrow.parquet.read_table(stream)
            yield from arrow.values_of(table[_position(table.column_names, column)])
            return
        text = file.text(stream, options)
        if registry.name_for_suffix(text.suffix) == "sdf":
            for record in registry.load("sdf").scan(text, options).records:  # type: ignore[operator]
                yield from (_field(one.decode(), column) for one in record.texts)
            return
        yield from _cells(text, column, options)


def _field(record: str, column: str) -> str | None:
    fields = {"name": record.partition("\n")[0]} | read_fields(record.partition("\nM  END")[2])
    with suppress(InputError):
        return list(fields.values())[_position(list(fields), column)]
    return None


def _cells(text: Text, column: str, options: ReadOptions) -> Iterator[str]:
    stated = stated_delimiter(text, options)
    for delimiter in [stated] if stated else "\t,;|":
        for row in sample_rows(text, delimiter)[:10] if options.header is not False else ():
            if column.casefold() in (cell.casefold() for cell in row.cells):
                at = _position(row.cells, column)
                text.take_lines(row.last_line - text.line + 1)
                for rows in split_rows(text.blocks(), text.line, delimiter):
                    found = (cells(one.decode(), delimiter) for one in rows.texts)
                    yield from ("".join(one[at : at + 1]) for one in found)
                return
    # Names hold commas, so only a header makes a table of a text.
    is_csv = text.suffix in (".csv", ".tsv")
    delimiter = stated or ("," if text.suffix == ".csv" else "\t")
    sample = sample_rows(text, delimiter)
    if sample and all(len(row.cells) > 1 for row in sample) and (is_csv or delimiter == "\t"):
        _position(sample[0].cells, column)  # which raises, and lists the columns
    for lines in text.lines():
        for line in map(bytes.decode, lines.texts):
            yield ",".join(cells(line, delimiter)) if is_csv else line.strip()


def _position(names: list[str], column: str) -> int:
    for spell in str, str.casefold:
        if spell(column) in (spelled := list(map(spell, names))):
            return spelled.index(spell(column))
    raise InputError(f"it has no column {column!r}, but {', '.join(map(repr, names[:30]))}")
