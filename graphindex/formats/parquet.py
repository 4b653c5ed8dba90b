"""Parquet: a table of molecules or of edges, read a part of a row group at a time.

A molecule's record is its row as a JSON object, and the layout keeps the columns' types, so that a
copy has them too. A table of edges is read as the CSV that it turns into.
"""

from __future__ import annotations

import base64
import json
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from io import BytesIO
from itertools import chain, islice
from pathlib import Path
from typing import IO, Any, NamedTuple

from graphindex.errors import InputError
from graphindex.formats.base import (
    Item,
    Layout,
    Limits,
    ReadOptions,
    Records,
    Scan,
    UnknownFormatError,
    shown,
)
from graphindex.formats.compression import check_expansion, compressing
from graphindex.formats.format import Cells, Copying, Evidence, Format, FromBytes
from graphindex.formats.graphs import edge_list, first_row, matrix, node_link
from graphindex.formats.molecules import columns, table
from graphindex.formats.molecules.molfiles import END
from graphindex.formats.molecules.structures import SMILES_KINDS, parse_structures
from graphindex.formats.tables import arrow
from graphindex.formats.tables.rows import SAMPLE_ROWS, write_cells
from graphindex.formats.text import Text, split_name
from graphindex.model.packs import Pack

_DAMAGED = "the Parquet file is cut short or damaged"
_GROUP_ROWS = 32_768  # of a file that we write
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=arrow.as_text).encode

Row = tuple[Any, ...]
Partition = dict[str, tuple[Any, bool]]  # for each key, its value and whether it is of integers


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


class Table(NamedTuple):
    """An open file, with a column for each value of its Hive partition."""

    schema: Any
    names: list[str]
    rows: Iterator[Row]

    @staticmethod
    def of(stream: IO[bytes], options: ReadOptions, partition: Partition) -> Table:
        """The table in a stream."""
        size = stream.seek(0, os.SEEK_END)
        with arrow.converting(_DAMAGED):
            file = arrow.parquet.ParquetFile(stream)
            schema = file.schema_arrow
            added = {key: value for key, value in partition.items() if key not in schema.names}
            for key, (_, is_integer) in added.items():
                schema = schema.append(arrow.pa.field(key, "int64" if is_integer else "string"))
            names = columns.distinct_names(schema.names)
        rows = chain.from_iterable(_batches(file, size, options.limits))
        values = tuple(value for value, _ in added.values())
        return Table(schema, names, (row + values for row in rows) if values else rows)

    @property
    def pandas_index(self) -> list[str]:
        """The columns that were a frame's index. pandas writes them last."""
        with arrow.converting(_DAMAGED):
            listed = (self.schema.pandas_metadata or {}).get("index_columns", [])
        return [name for name in listed if name in self.names]

    def with_ends_first(self) -> Table:
        """The table with pandas' index first, where that holds the ends of edges."""
        index = [name for name in self.pandas_index if "__index_level_" not in name]
        others = [name for name in self.names if name not in index]
        if not index or first_row.named_ends(self.names, []) or first_row.twin_ends(others, [[]]):
            return self
        if len(index) == 1 and others[1:] and others[1].lower() not in first_row.WEIGHTS:
            return self
        order = [self.names.index(name) for name in (*index, *others)]
        rows = (tuple(row[column] for column in order) for row in self.rows)
        return Table(self.schema, [*index, *others], rows)


def typed_partitions(partitions: list[dict[str, str | None]]) -> list[Partition]:
    """The partitions of one table. A key whose values are all integers is a column of integers."""
    integers = {key: True for partition in partitions for key in partition}
    for key, value in (item for partition in partitions for item in partition.items()):
        integers[key] &= value is None or bool(re.fullmatch(r"0|-?[1-9][0-9]{0,17}", value))
    return [
        {k: (int(v) if v and integers[k] else v, integers[k]) for k, v in partition.items()}
        for partition in partitions
    ]


def _write_csv(names: list[str], rows: Iterable[Row], limits: Limits, stream: IO[bytes]) -> None:
    def cells() -> Iterator[Iterable[str]]:
        yield names
        for row in rows:
            limits.check("record_bytes", stream.tell(), "a record has {} bytes or more")
            yield map(_cell, row)

    write_cells(",", cells(), stream, quotes_all=True)


def _as_csv(names: list[str], rows: Iterable[Row], options: ReadOptions) -> Text:
    _write_csv(names, rows, options.limits, stream := BytesIO())
    stream.seek(0)
    return Text(stream, "", _for_csv(options))


def _for_csv(options: ReadOptions) -> ReadOptions:
    return replace(options, header=True, delimiter=",", encoding=None)


def as_text(stream: IO[bytes], options: ReadOptions, most_rows: int | None) -> Text:
    """A file's table as CSV."""
    _, names, rows = Table.of(stream, options, {})
    return _as_csv(names, islice(rows, most_rows), options)


def _sampled(source: Table, options: ReadOptions) -> tuple[Table, Text]:
    """The table again, and its first rows as CSV with long cells cut short."""
    sample = list(islice(source.rows, SAMPLE_ROWS))
    short = [tuple(_shortened(_cell(value)) for value in row) for row in sample]
    return source._replace(rows=chain(sample, source.rows)), _as_csv(source.names, short, options)


def _shortened(cell: str) -> str:
    return cell[:2000].replace("\n", " ") + END * (END in cell)  # which shows a molfile


def _molecules(sample: Text, options: ReadOptions) -> columns.Table | None:
    found = columns.survey(sample, options, columns.TableDefaults(","))
    is_found = found and found.has_header and (found.is_convincing or options.smiles_column)
    return found if is_found else None


def _as_matrix(source: Table, options: ReadOptions) -> tuple[Table, Text | None]:
    """The table again, and its text if that would be a matrix as a CSV file."""
    names, index = source.names, source.pandas_index
    top = list(islice(source.rows, max(len(names) + 1, SAMPLE_ROWS)))
    source = source._replace(rows=chain(top, source.rows))
    order = sorted(range(len(names)), key=lambda column: names[column] not in index)
    header = ["" if names[column] in index else names[column] for column in order]

    def text(rows: Iterable[Row]) -> Text:
        return _as_csv(header, (tuple(row[at] for at in order) for row in rows), options)

    is_numbers = all(isinstance(row[at], int | float) for row in top[:1] for at in order[1:])
    if not is_numbers or options.format == "edgelist" or len(index) > 1:
        return source, None
    is_matrix = matrix.FORMAT.recognition.evidence(text(top), options) >= Evidence.LIKELY
    return source, text(source.rows) if is_matrix else None


def _joined(parts: Iterator[Table]) -> Table:
    """The parts of a table as one."""
    first = next(parts)

    def rows() -> Iterator[Row]:
        for part in chain([first], parts):
            if part.names != first.names:
                raise InputError(f"a part has the columns {shown(part.names)}, unlike the first")
            yield from part.rows

    return first._replace(rows=rows())


def hold_edges(parts: Iterator[Table], options: ReadOptions) -> bool:
    """Whether the rows of these parts are edges, so that no part is a graph by itself."""
    options = _for_csv(options)
    for part in parts:
        part, sample = _sampled(part.with_ends_first(), options)
        if next(part.rows, None):
            if _molecules(sample, options) or "edge_index" in part.names:
                return False
            return bool(edge_list.FORMAT.recognition.evidence(sample, options))
    return False


def write_edges(parts: Iterator[Table], options: ReadOptions, stream: IO[bytes]) -> None:
    """Write the parts of a table of edges as one CSV file, which ``EDGES`` reads."""
    _, names, rows = _joined(parts).with_ends_first()
    _write_csv(names, rows, options.limits, stream)


def in_partition(partition: Partition) -> Format:
    """The format of a file in a Hive partition."""
    return replace(FORMAT, scan=FromBytes(partial(_scan, partition)))


def _scan(partition: Partition, stream: IO[bytes], options: ReadOptions) -> Scan:
    options = _for_csv(options)
    source, sample = _sampled(Table.of(stream, options, partition), options)
    schema, names, rows = source
    if (found := _molecules(sample, options)) is None:
        if "edge_index" in names:
            return node_link.scan_objects(_records(names, rows), options)
        if (
            len(names) > 2
            and edge_list.FORMAT.recognition.evidence(sample, options) < Evidence.HEADED
        ):
            source, text = _as_matrix(source, options)
            if text:
                return matrix.scan(text, options)
        (_, names, rows), sample = _sampled(source.with_ends_first(), options)
        if not edge_list.FORMAT.recognition.evidence(sample, options):
            raise UnknownFormatError(
                "found no column of SMILES and no list of edges; name it with --smiles-column"
            )
        if options.format != "edgelist":
            edge_list.FORMAT.recognition.check_guess(sample, options)
        return edge_list.scan(_as_csv(names, rows, options), options)
    structure, name, notice = table.chosen_columns(found, options)
    settings = {
        "columns": names,
        "structure": structure,
        "name": name,
        "schema": base64.b64encode(schema.serialize()).decode(),
    }
    if partition:  # files of two partitions may have the same bytes, and must still be two sources
        settings["partition"] = [value for value, _ in partition.values()]
    return Scan(
        Layout("parquet", settings).with_conventions(options), _records(names, rows), [notice]
    )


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
    return row if isinstance(row, dict) else {}  # which is rejected, as it has no structure


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    names, structure, name = map(layout.settings.__getitem__, ("columns", "structure", "name"))
    rows = list(map(_row, texts))
    titles = ["" if name is None else _cell(row.get(names[name])).strip() for row in rows]
    structures = [_cell(row.pop(names[structure], None)).strip() for row in rows]
    for row in rows if name is not None else ():
        row.pop(names[name], None)
    pack = parse_structures(structures, titles, layout.conventions, limits)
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
    with compressing(str(path), split_name(path.name)[2]) as stream:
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
    rows = table.rows_of(items)
    _from_cells(next(rows), rows, stream)


FORMAT = Format(
    FromBytes(partial(_scan, {})),
    _parse,
    _write,
    table.CHUNK_RECORDS,
    kinds=SMILES_KINDS,
    copying=Copying(
        kind=lambda layout: (layout.settings["schema"], layout.settings["structure"]),
        kin=("csv", "tsv", "excel"),
        write=_copy,
        to_cells=_to_cells,
        from_cells=lambda cells, stream: _from_cells(cells.names, cells.rows, stream),
        is_binary_table=True,
    ),
)
EDGES = replace(
    edge_list.FORMAT, scan=lambda text, options: edge_list.scan(text, _for_csv(options))
)
