"""CSV and TSV: a structure in one column, perhaps a name in another, and properties in the rest."""

from __future__ import annotations

import csv
import io
import json
import tempfile
from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from typing import IO, Any

from graphindex import chem
from graphindex.errors import InputError
from graphindex.formats import columns
from graphindex.formats.base import Format, Item, Layout, Limits, Parsed, ReadOptions, Scan, shown
from graphindex.formats.molecules import parse_structures, require_molecule
from graphindex.formats.rows import SPACES, cells, sample_rows, split_rows
from graphindex.formats.text import Text

CHUNK_RECORDS = 4096
_NOT_A_RECORD = rb"[^\S\n]*+(?:(?:#|AuxInfo=).*)?"


def scan(text: Text, options: ReadOptions) -> Scan:
    """Settle the columns. Lines of a structure and then a name get the simpler SMILES layout."""
    table = columns.survey(text, options)
    if table is None:
        if options.smiles_column is not None:
            first = max((sample_rows(text, mark)[:1] for mark in ",\t;"), key=_width)
            raise InputError(
                f"--smiles-column {options.smiles_column!r} is not a column; the first row has "
                f"{', '.join(shown(cell) for _, row in first for cell in row[:30])}"
            )
        return Scan(Layout("smiles"), text.lines(_NOT_A_RECORD))
    names, structure, delimiter = table.columns, table.structure, table.delimiter
    if table.rivals:
        listed = " and ".join(shown(names[column]) for column in sorted([structure, *table.rivals]))
        how = "" if table.has_header else ", by its number"
        raise InputError(f"{listed} hold structures; choose one with --smiles-column{how}")
    name = columns.name_column(table, options)
    is_lines = (
        delimiter.isspace()
        and structure == 0
        and (len(names) <= 2 or not table.has_header)
        and (delimiter == SPACES or text.suffix not in (".tsv", ".tab"))
        and (name is not None or delimiter == SPACES or len(names) == 1)
        and options.name_column is None
        and not any(line.startswith(b'"') for line in text.head[:2000].split(b"\n"))
    )
    header = text.take_lines(table.lines_before)
    found = f"the header ends on line {text.line - 1}" if table.has_header else "no header"
    if is_lines:
        notices = [found] if table.has_header else []
        return Scan(Layout("smiles", header=header), text.lines(_NOT_A_RECORD), notices)

    def is_row(line: bytes) -> bool:
        row = cells(line.decode(), delimiter)
        return len(row) == len(names) and columns.is_structure(row[structure])

    settings = {"delimiter": delimiter, "columns": names, "structure": structure, "name": name}
    notice = (
        f"{found}; structures from {shown(names[structure])} (--smiles-column), "
        f"{'no names' if name is None else f'names from {shown(names[name])}'} (--name-column)"
    )
    records = (
        text.lines(_NOT_A_RECORD)
        if delimiter == SPACES
        else split_rows(text.blocks(), text.line, delimiter, is_row)
    )
    return Scan(Layout("csv", settings, header=header), records, [notice])


def _width(rows: list[tuple[int, list[str]]]) -> int:
    return sum(len(row) for _, row in rows)


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Parsed:
    delimiter, names = layout.settings["delimiter"], layout.settings["columns"]
    structure, name = layout.settings["structure"], layout.settings["name"]
    width = len(names)
    others = [(column, names[column]) for column in range(width) if column not in (structure, name)]
    rows = [cells(text.decode(errors="replace"), delimiter) for text in texts]
    errors, surplus = {}, {}
    for index in [index for index, row in enumerate(rows) if len(row) != width]:
        row = rows[index]
        row += [""] * (width - len(row))
        if not any(row[width:]):
            continue
        if delimiter == SPACES and structure == 0 and width > 1:
            row[width - 1 :] = [" ".join(row[width - 1 :])]
        elif structure == 0:
            surplus[index] = {f"column {n}": cell for n, cell in enumerate(row[width:], width + 1)}
        else:  # the structure's column may have moved, and hold a piece of a name
            errors[index] = f"the row has {len(row)} cells, not {width}; is a quote missing?"
            row[structure] = ""
    titles = [""] * len(rows) if name is None else [row[name] for row in rows]
    parsed = parse_structures([row[structure] for row in rows], titles, limits)
    parsed.errors.update(errors)
    if others or surplus:
        parsed.properties = [{key: row[column] for column, key in others} for row in rows]
        for index, more in surplus.items():
            parsed.properties[index].update(more)
    return parsed


def as_text(value: Any) -> str:
    """A property, for a format that has only text."""
    if value is None or isinstance(value, str):
        return value or ""
    return json.dumps(value, ensure_ascii=False, default=str)


def _inert(cell: str) -> str:
    """A cell that no spreadsheet takes for a formula."""
    is_formula = cell.lstrip().startswith(("=", "+", "-", "@")) and not columns.is_number(cell)
    return f"'{cell}" if is_formula else cell


def _write(delimiter: str, items: Iterable[Item], stream: IO[bytes]) -> None:
    keys: dict[str, None] = {}
    with tempfile.TemporaryFile("w+") as spool:  # the header needs every record's properties
        for item in items:
            smiles = chem.to_smiles(require_molecule(item.graph, "CSV"))
            values = {str(key): as_text(value) for key, value in item.properties.items()}
            keys.update(dict.fromkeys(values))
            print(json.dumps([smiles, item.name, values]), file=spool)
        spool.seek(0)
        out = io.TextIOWrapper(stream, "utf-8", "replace", newline="")
        writer = csv.writer(out, delimiter=delimiter)
        writer.writerow(map(_inert, columns.distinct_names(["smiles", "name", *keys])))
        for smiles, name, values in map(json.loads, spool):
            writer.writerow([smiles, _inert(name), *(_inert(values.get(key, "")) for key in keys)])
        out.detach()


FORMAT = Format(scan, _parse, partial(_write, ","), chunk_records=CHUNK_RECORDS)
TSV = replace(FORMAT, write=partial(_write, "\t"))
