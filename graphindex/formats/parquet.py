"""Parquet: a table of molecules or of edges, read a part of a row group at a time.

A molecule's record is its row as a JSON object, and the layout keeps the columns' types, so that a
copy has them too. A table of edges is read as the CSV that it turns into.
"""

from __future__ import annotations

import base64
import json
import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from io import BytesIO
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any

from graphindex.errors import InputError
from graphindex.formats.base import (
    Item,
    Layout,
    Limits,
    ReadOptions,
    Records,
    Scan,
    UnknownFormatError,
)
from graphindex.formats.compression import check_expansion
from graphindex.formats.format import Cells, Copying, Format, FromBytes
from graphindex.formats.graphs import edge_list
from graphindex.formats.molecules import columns, table
from graphindex.formats.molecules.structures import parse_structures
from graphindex.formats.tables import arrow
from graphindex.formats.tables.rows import SAMPLE_ROWS, write_cells
from graphindex.formats.text import Text
from graphindex.formats.writing.output import open_compressed
from graphindex.model.packs import Pack

_DAMAGED = "the Parquet file is cut short or damaged"
_GROUP_ROWS = 32_768  # of a file that we write
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=arrow.as_text).encode

Row = tuple[Any, ...]


def _batches(file: Any, size: int, limits: Limits) -> Iterator[list[Row]]:
    declared = unpacked = 0
    with arrow.converting(_DAMAGED):
        for number in range(file.num_row_groups):
            group_bytes = file.metadata.row_group(number).total_byte_size
            declared += group_bytes
            check_expansion(limits, declared, size)
            # Every row may repeat one long value, which the group holds only once.
            rows = min(max(2**28 // max(group_bytes, 1), 64), table.CHUNK_RECORDS)
            for batch in file.iter_batches(rows, [number], use_threads=False):
                unpacked += batch.nbytes + len(batch)
                check_expansion(limits, unpacked, size)
                yield list(zip(*map(arrow.values_of, batch.columns), strict=True))


def _cell(value: Any) -> str:
    if value is None or isinstance(value, str | bytes):
        return arrow.as_text(value) if isinstance(value, bytes) else value or ""
    return _encode(value)


def _as_csv(names: list[str], rows: Iterable[Row], options: ReadOptions) -> Text:
    stream = BytesIO()

    def cells() -> Iterator[Iterable[str]]:
        yield names
        for row in rows:
            options.limits.check("record_bytes", stream.tell(), "a record has {} bytes or more")
            yield map(_cell, row)

    write_cells(",", cells(), stream, quotes_all=True)
    stream.seek(0)
    return Text(stream, "", options)


def _scan(stream: IO[bytes], options: ReadOptions) -> Scan:
    options = replace(options, header=True, delimiter=",", encoding=None)
    size = stream.seek(0, os.SEEK_END)
    with arrow.converting(_DAMAGED):
        file = arrow.parquet.ParquetFile(stream)
        schema = file.schema_arrow
        names = columns.distinct_names(schema.names)
    rows = chain.from_iterable(_batches(file, size, options.limits))
    sample = list(islice(rows, SAMPLE_ROWS))
    rows = chain(sample, rows)
    shortened = [tuple(_cell(value)[:2000].replace("\n", " ") for value in row) for row in sample]
    text = _as_csv(names, shortened, options)
    found = columns.survey(text, options, columns.TableDefaults(","))
    if found is None or not (found.is_convincing or options.smiles_column) or not found.has_header:
        if not edge_list.FORMAT.recognition.evidence(text, options):
            raise UnknownFormatError(
                "found no column of SMILES and no list of edges; name it with --smiles-column"
            )
        return edge_list.scan(_as_csv(names, rows, options), options)
    structure, name, notice = table.chosen_columns(found, options)
    settings = {
        "columns": names,
        "structure": structure,
        "name": name,
        "schema": base64.b64encode(schema.serialize()).decode(),
    }
    return Scan(Layout("parquet", settings), _records(names, rows), [notice])


def _records(names: list[str], rows: Iterator[Row]) -> Iterator[Records]:
    number = 1  # a row's number stands for its line
    while batch := list(islice(rows, 256)):
        objects = (
            {k: v for k, v in zip(names, row, strict=True) if v is not None} for row in batch
        )
        yield Records(
            [_encode(one).encode() for one in objects], range(number, number + len(batch))
        )
        number += len(batch)


def _row(text: bytes) -> dict[str, Any]:
    try:
        row = json.loads(text)
    except (ValueError, RecursionError):
        row = None
    return row if isinstance(row, dict) else {}  # which is rejected for want of a structure


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    names, structure, name = map(layout.settings.__getitem__, ("columns", "structure", "name"))
    rows = list(map(_row, texts))
    titles = ["" if name is None else _cell(row.get(names[name])).strip() for row in rows]
    structures = [_cell(row.pop(names[structure], None)).strip() for row in rows]
    for row in rows if name is not None else ():
        row.pop(names[name], None)
    pack = parse_structures(structures, titles, limits)
    pack.properties = rows if any(rows) else None
    return pack


def _write_rows(schema: Any, rows: Iterator[Iterable[Any]], stream: IO[bytes]) -> None:
    with (
        arrow.converting("the rows cannot be written as Parquet"),
        arrow.parquet.ParquetWriter(stream, schema) as writer,
    ):
        while group := list(islice(rows, _GROUP_ROWS)):
            parts = zip(zip(*group, strict=True), schema.types, strict=True)
            arrays = [arrow.column_of(list(values), kind) for values, kind in parts]
            writer.write_table(arrow.pa.Table.from_arrays(arrays, schema=schema))


def _copy(layout: Layout, texts: Iterator[bytes], path: Path) -> None:
    schema = arrow.pa.ipc.read_schema(
        arrow.pa.py_buffer(base64.b64decode(layout.settings["schema"]))
    )
    rows = (map(_row(text).get, layout.settings["columns"]) for text in texts)
    with open_compressed(path) as stream:
        _write_rows(schema, rows, stream)


def _to_cells(layout: Layout, texts: Iterator[bytes]) -> Cells:
    names = layout.settings["columns"]
    rows = ([_cell(row.get(name)) for name in names] for row in map(_row, texts))
    return Cells([names], names, rows)


def _from_cells(names: list[str], rows: Iterator[list[str]], stream: IO[bytes]) -> None:
    """Every column is text, and an empty cell is null."""
    if not names:
        raise InputError("Parquet holds a graph only as edges under one header row; write CSV")

    def padded(row: list[str]) -> list[str | None]:
        if any(row[len(names) :]):
            raise InputError(f"a row has more than {len(names)} cells; write CSV")
        return [cell or None for cell in [*row, *[""] * len(names)][: len(names)]]

    schema = arrow.pa.schema([(name, arrow.pa.string()) for name in names])
    _write_rows(schema, map(padded, rows), stream)


def _write(items: Iterable[Item], stream: IO[bytes]) -> None:
    rows = table.rows_of(items, "Parquet")
    _from_cells(next(rows), rows, stream)


FORMAT = Format(
    FromBytes(_scan),
    _parse,
    _write,
    table.CHUNK_RECORDS,
    copying=Copying(
        kind=lambda layout: (layout.settings["schema"], layout.settings["structure"]),
        kin=("csv", "tsv", "excel"),
        write=_copy,
        to_cells=_to_cells,
        from_cells=lambda cells, stream: _from_cells(cells.names, cells.rows, stream),
        is_binary_table=True,
    ),
)
