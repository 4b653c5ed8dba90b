"""What was pasted into the page, as queries. A worker runs this, as the text is untrusted."""

import io
import re
from dataclasses import dataclass, field

from graphindex.errors import InputError
from graphindex.formats import ReadOptions
from graphindex.formats.molecules import columns
from graphindex.formats.molecules.table import chosen_columns
from graphindex.formats.tables.rows import SPACES, cells, split_rows
from graphindex.formats.text import Text
from graphindex.formats.values import format_of
from graphindex.serve import limits


@dataclass
class Paste:
    """The queries, and what to show of each."""

    queries: list[str]
    headings: list[str]
    rows: list[list[str]]
    query_column: int = 0
    label_column: int = 0
    remark: str = ""  # how it was read
    errors: dict[int, str] = field(default_factory=dict)  # by row
    is_sd_file: bool = False


def read_paste(text: str, column: str | None = None, are_values: bool = False) -> Paste:
    """An SD file's records, one RXN file or JSON object, the rows of a table, or else lines.

    ``are_values`` says that the queries are no structures, so that only ``column`` makes a table.

    >>> read_paste("CCO ethanol\\n\\nCCN\\n").queries
    ['CCO ethanol', 'CCN']
    >>> read_paste("name\\tSMILES\\nacetic acid\\tCC(=O)O\\n").rows
    [['acetic acid', 'CC(=O)O']]
    """
    notation = None if are_values else format_of(text)
    if notation == "sdf":
        records = _checked(re.split(r"(?m)^\$\$\$\$.*\n?", text))
        titles = [[record.partition("\n")[0].strip() or "(no name)"] for record in records]
        return Paste(records, ["title"], titles, remark="Read as an SD file.", is_sd_file=True)
    if notation == "rxn" or (notation == "json" and not re.search(r"\} *+\n\s*+\{", text)):
        return Paste([text], ["query"], [[text]])
    if notation != "json" and (column or not are_values) and (table := _as_table(text, column)):
        return table
    lines = [line.strip() for line in _checked(text.splitlines())]
    return Paste(
        lines, ["query"], [[line] for line in lines], remark="Read as a query on each line."
    )


def _checked(parts: list[str]) -> list[str]:
    parts = [part for part in parts if part.strip()]
    if len(parts) > limits.PASTED:
        raise InputError(
            f"these are {len(parts):,} structures, and the page takes {limits.PASTED:,} at a "
            "time; upload them as a file"
        )
    return parts


def _as_table(pasted: str, column: str | None) -> Paste | None:
    options = ReadOptions(smiles_column=column, encoding="utf-8")
    text = Text(io.BytesIO(pasted.encode(errors="replace")), "pasted", options)
    table = columns.survey(text, options, columns.TableDefaults("\t"))
    if not (table and (column or _is_table(table))):
        return None
    structure, name, _ = chosen_columns(table, options)
    delimiter, headings = table.delimiter, table.columns
    text.take_lines(table.lines_before)
    batches = split_rows(text.blocks(), text.line, delimiter)
    lines = _checked([row.decode() for batch in batches for row in batch.texts])
    rows, errors, width = [cells(line, delimiter) for line in lines], {}, len(headings)
    for at, row in enumerate(rows):
        if any(row[width:]) and (structure or row[0].startswith("InChI=")):
            errors[at] = f"the row has {len(row)} cells, not {width}; is a quote missing?"
        rows[at] = [*row, *[""] * width][:width]
        if any(row[width:]):
            rows[at][-1] = delimiter.join(row[width - 1 :])
    header = f"a header on line {table.lines_before}" if table.has_header else "no header"
    return Paste(
        [[*cells(line, delimiter), *[""] * width][structure] for line in lines],
        headings,
        rows,
        structure,
        structure if name is None else name,
        f"Read as a table with {header}, and the queries in “{headings[structure]}”.",
        errors,
    )


def _is_table(table: columns.Table) -> bool:
    """A list of names and SMILES may have spaces and commas too, but not in the same places."""
    if not table.is_convincing or table.has_header:
        return table.is_convincing
    if table.delimiter == SPACES:
        return table.structure > 0
    is_even = len(set(map(len, table.sample))) == 1
    return len(table.columns) > 1 and (table.delimiter == "\t" or is_even)
