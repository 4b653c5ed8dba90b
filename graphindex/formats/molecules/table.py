"""CSV and TSV: a structure in one column, perhaps a name in another, and properties in the rest."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import IO, Any

from graphindex import chem
from graphindex.errors import InputError
from graphindex.formats.base import Item, Layout, Limits, ReadOptions, Scan, shown
from graphindex.formats.format import Cells, Evidence, Format, Recognition, Trust
from graphindex.formats.molecules import columns
from graphindex.formats.molecules.columns import TableDefaults
from graphindex.formats.molecules.structures import SMILES_KINDS, parse_structures, was_misread
from graphindex.formats.tables.rows import COPYING, SPACES, cells, split_rows, write_cells
from graphindex.formats.text import Text
from graphindex.model.packs import Pack

CHUNK_RECORDS = 4096
_NOT_A_RECORD = rb"[^\S\n]*+(?:(?:#|AuxInfo=).*)?"


def _evidence(defaults: TableDefaults, text: Text, options: ReadOptions) -> Evidence:
    table = columns.survey(text, options, defaults)
    if options.smiles_column or (table and table.is_convincing and table.has_header):
        return Evidence.DECLARED
    if not table or not table.is_convincing:
        return Evidence.NONE
    return Evidence.COMPLETE if table.structures >= len(table.sample) else Evidence.LIKELY


def chosen_columns(table: columns.Table, options: ReadOptions) -> tuple[int, int | None, str]:
    """The column of structures, that of names, and a notice that says which they are."""
    names, structure = table.columns, table.structure
    if table.rivals:
        listed = " and ".join(shown(names[column]) for column in sorted([structure, *table.rivals]))
        how = "" if table.has_header else ", by its number"
        raise InputError(f"{listed} hold structures; choose one with --smiles-column{how}")
    name = columns.name_column(table, options)
    notice = (
        f"structures from {shown(names[structure])} (--smiles-column), "
        f"{'no names' if name is None else f'names from {shown(names[name])}'} (--name-column)"
    )
    if options.smiles_column is None and (others := columns.passed_over_reactions(table)):
        notice += f"; for the reactions pass --smiles-column {shown(others[0])}"
    return structure, name, notice


def scan(defaults: TableDefaults, text: Text, options: ReadOptions) -> Scan:
    """Settle the columns. Lines of a structure and then a name get the simpler SMILES layout."""
    table = columns.survey(text, options, defaults)
    is_chance = table and table.structure > 0 and not table.is_convincing
    if table is None or (is_chance and options.smiles_column is None):
        return Scan(Layout("smiles"), text.lines(_NOT_A_RECORD))
    names, delimiter = table.columns, table.delimiter
    structure, name, chosen = chosen_columns(table, options)
    is_lines = (
        delimiter.isspace()
        and structure == 0
        and (len(names) <= 2 or not table.has_header)
        and (delimiter == SPACES or defaults.delimiter != "\t")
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
    records = (
        text.lines(_NOT_A_RECORD)
        if delimiter == SPACES
        else split_rows(text.blocks(), text.line, delimiter, is_row)
    )
    return Scan(Layout("csv", settings, header=header), records, [f"{found}; {chosen}"])


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    delimiter, names = layout.settings["delimiter"], layout.settings["columns"]
    structure, name = layout.settings["structure"], layout.settings["name"]
    width = len(names)
    rows = [cells(text.decode(errors="replace"), delimiter) for text in texts]
    # An empty cell is no property, so a row may end early.
    records = [{key: cell for key, cell in zip(names, row, strict=False) if cell} for row in rows]
    errors = {}
    for index, row in enumerate(rows):
        if len(row) <= width or not any(row[width:]):
            continue
        # The structure's cell may hold a piece of a name, or only a piece of an InChI.
        if structure > 0 or (delimiter in ",;" and row[0].startswith("InChI=")):
            errors[index] = f"the row has {len(row)} cells, not {width}; is a quote missing?"
            records[index].pop(names[structure], None)
        elif delimiter == SPACES and width > 1:
            records[index][names[-1]] = " ".join(row[width - 1 :])
        else:
            surplus = enumerate(row[width:], width + 1)
            records[index].update((f"column {number}", cell) for number, cell in surplus if cell)
    name_key = "" if name is None else names[name]
    titles = [record.get(name_key, "") for record in records]
    structures = [record.pop(names[structure], "") for record in records]
    for record in records:
        record.pop(name_key, None)
    pack = parse_structures(structures, titles, layout.conventions, limits)
    pack.errors.update(errors)
    pack.properties = records if any(records) else None
    return pack


def as_text(value: Any) -> str:
    """A property, for a format that has only text."""
    if value is None or isinstance(value, str):
        return value or ""
    return json.dumps(value, ensure_ascii=False, default=str)


def _inert(cell: str) -> str:
    """A cell that no spreadsheet takes for a formula."""
    is_formula = cell.lstrip().startswith(("=", "+", "-", "@")) and not columns.is_number(cell)
    return f"'{cell}" if is_formula else cell


def rows_of(items: Iterable[Item]) -> Iterator[list[str]]:
    """A header, and then for each record its SMILES, its name and its properties as text."""
    keys: dict[str, None] = {}
    with tempfile.TemporaryFile("w+") as spool:  # the header needs every record's properties
        for item in items:
            smiles = chem.to_smiles(item.graph)
            values = {str(key): as_text(value) for key, value in item.properties.items()}
            keys.update(dict.fromkeys(values))
            print(json.dumps([smiles, item.name, values]), file=spool)
        spool.seek(0)
        yield columns.distinct_names(["smiles", "name", *keys])
        for smiles, name, values in map(json.loads, spool):
            yield [smiles, name, *(values.get(key, "") for key in keys)]


def _write(delimiter: str, items: Iterable[Item], stream: IO[bytes]) -> None:
    rows = ([smiles, *map(_inert, rest)] for smiles, *rest in rows_of(items))
    write_cells(delimiter, rows, stream)


def _from_cells(delimiter: str, table: Cells, stream: IO[bytes]) -> None:
    write_cells(delimiter, chain(table.above, table.rows), stream)


def _write_workbook(table: Cells, stream: IO[bytes]) -> None:
    from graphindex.formats.tables import excel

    excel.write_rows(chain(table.above, table.rows), stream)


def _delimited(delimiter: str) -> Format:
    defaults = TableDefaults(delimiter)
    return Format(
        partial(scan, defaults),
        _parse,
        partial(_write, delimiter),
        CHUNK_RECORDS,
        Recognition(Trust.DELIMITER, partial(_evidence, defaults)),
        replace(COPYING, kin=(*COPYING.kin, "smiles"), from_cells=partial(_from_cells, delimiter)),
        kinds=SMILES_KINDS,
        was_misread=was_misread,
    )


FORMAT, TSV, UNNAMED = map(_delimited, (",", "\t", SPACES))
EXCEL = replace(
    FORMAT, write=None, copying=replace(COPYING, from_cells=_write_workbook, is_binary_table=True)
)
