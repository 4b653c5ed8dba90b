"""What a table of molecules looks like: its delimiter, its header, and which column is which."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass

from graphindex.errors import InputError
from graphindex.formats.base import ReadOptions, shown
from graphindex.formats.rows import SPACES, Row, sample_rows, stated_delimiter
from graphindex.formats.text import Text

_ATOM = r"(?:Cl|Br|[BCNOPSFIbcnops*]|\[[^][\s]++\])"
_SMILES = re.compile(rf"({_ATOM}(?:{_ATOM}|[-=#$:/\\().%~<>\d])*+)(?:\s+\|.*\|)?")

# A header's letters and digits, in lower case. An earlier pattern is the better column.
_STRUCTURE_HEADERS = (
    "cxsmiles|smiles(?:string|code)?",
    ".*iso(?:meric)?_?smiles|smilesisomeric",
    "(?:(?:rdkit|std|standard|canonical|can)+|structure|mol)smiles|smi|smilescanonical",
    ".*smiles.*",
    "(?:std|standard|structure|iupac)?inchi(?:string|code)?",
    "structure|mol|molecule|compound|drug|ligand",
)
_ANY_SMILES, _VAGUE = 3, 5
_NAME_HEADERS = (
    "name|title",
    "(?:compound|molecule|mol|chemical|substance|drug|product|pref|preferred|common)name",
    "id|identifier|idnumber",
    "(?:compound|molecule|mol|cmpd|catalog|zinc|(?:molecule)?chembl|(?:pubchem)?c)id",
    ".*name|compound|molecule|drug",
)


@dataclass(frozen=True)
class Table:
    """The outcome of a look at the first rows."""

    delimiter: str
    columns: list[str]
    structure: int
    rivals: list[int]  # columns with as good a claim to hold the structures
    has_header: bool
    lines_before: int  # the header and the titles above it
    rows: int  # in the sample
    structures: int  # among them
    weight: int  # their length in all
    is_convincing: bool


def is_structure(cell: str) -> bool:
    """Whether a cell has the shape of a SMILES or an InChI. Ids such as ``C12`` do not.

    >>> [is_structure(cell) for cell in ("c1ccccc1O", "NSC12", "no", "InChI=1S/CH4/h1H4")]
    [True, False, False, True]
    """
    found = _SMILES.fullmatch(cell)
    if not found:
        return cell.startswith("InChI=")
    bare = re.sub(r"\[[^]]*\]|Cl|Br", "C", found[1])
    rings = Counter(re.findall(r"%\(\d+\)|%\d\d|\d", bare))
    if not rings:
        return not re.search("[bcnops]", bare)
    is_id = re.fullmatch(r"\D+\d+", bare)
    return not is_id and not any(count % 2 for count in rings.values())


def survey(text: Text, options: ReadOptions) -> Table | None:
    """The reading of the first rows that finds the most structures, if any finds one."""
    stated = stated_delimiter(text, options)
    sample = text.head[:20_000]
    alone = {".csv": ",", ".xlsx": ",", ".tsv": "\t"}.get(text.suffix, SPACES)
    present = [mark for mark in "\t,; |" if mark.encode() in sample]
    delimiters = [stated] if stated else dict.fromkeys([*present, alone])
    tables = [_read_as(sample_rows(text, mark), mark, text, options) for mark in delimiters]
    return max(
        filter(None, tables),
        key=lambda table: (
            table.weight,
            table.has_header,
            table.delimiter != SPACES and len(table.columns) > 1,
            table.delimiter == alone,
        ),
        default=None,
    )


def name_column(table: Table, options: ReadOptions) -> int | None:
    """The column that names the records."""
    others = [column for column in range(len(table.columns)) if column != table.structure]
    if options.name_column is not None:
        found = _wanted(table.columns, options.name_column)
        if found is None:
            raise InputError(
                f"--name-column {options.name_column!r} is none of {shown(table.columns)}"
            )
        return found
    if not table.has_header:
        return others[0] if others else None
    ranked = [(rank, c) for c in others if (rank := name_rank(table.columns[c])) is not None]
    return min(ranked)[1] if ranked else None


def name_rank(header: str) -> int | None:
    """How surely a column or field of this name holds records' names: the lower, the surer."""
    rank = _rank(header, _NAME_HEADERS)
    is_id = re.search(r"(?:[\W_][iI][dD]|[a-z]I[dD])$", header)
    return len(_NAME_HEADERS) if rank is None and is_id else rank


def distinct_names(names: list[str]) -> list[str]:
    """Column names without blanks or repeats, so that no cell is lost.

    >>> distinct_names(["IC50", "", "IC50"])
    ['IC50', 'column 2', 'IC50 (2)']
    """
    taken: dict[str, None] = {}
    uses: Counter[str] = Counter()
    for number, given in enumerate(names, 1):
        name = stem = given or f"column {number}"
        while name in taken:
            uses[stem] += 1
            name = f"{stem} ({uses[stem] + 1})"
        taken[name] = None
    return list(taken)


def is_number(cell: str) -> bool:
    """Whether a cell is a plain number, with a decimal point or comma."""
    return bool(re.fullmatch(r"[-+]?(?:\d++[.,]?\d*+|[.,]\d++)(?:[eE][-+]?\d+)?", cell))


def _rank(header: str, patterns: tuple[str, ...]) -> int | None:
    letters = re.sub(r"[^a-z0-9]", "", header[:100].lower())
    return next((rank for rank, p in enumerate(patterns) if re.fullmatch(p, letters)), None)


def _wanted(header: list[str], wanted: str) -> int | None:
    """The column with that name, in any case, or with that number from 1."""
    wanted = str(wanted).strip()
    if wanted in header:
        return header.index(wanted)
    folded = [cell.casefold() for cell in header]
    if wanted.casefold() in folded:
        return folded.index(wanted.casefold())
    return int(wanted) - 1 if wanted.isdecimal() and 0 < int(wanted) <= len(header) else None


def _read_as(rows: list[Row], delimiter: str, text: Text, options: ReadOptions) -> Table | None:
    if delimiter == SPACES:
        rows = [row for row in rows if not row[1][0].startswith(("#", "AuxInfo="))]
    found: dict[int, dict[int, str]] = {}  # column -> row -> structure
    for index, (_, cells) in enumerate(rows):
        for column, cell in enumerate(cells[:2000]):
            if is_structure(cell):
                found.setdefault(column, {})[index] = cell
    weights = Counter({column: sum(map(len, seen.values())) for column, seen in found.items()})
    is_smiles_file = delimiter.isspace() and text.suffix not in (".tsv", ".tab", ".txt", "")
    if is_smiles_file and 2 * len(found.get(0, ())) > len(rows):
        weights = Counter({0: weights[0]})  # whatever the names look like
    best = max(weights, key=weights.__getitem__, default=None)
    wanted = options.smiles_column
    if wanted is not None and str(wanted).isdecimal():
        best = int(wanted) - 1
        if not 0 <= best < max((len(cells) for _, cells in rows), default=0):
            return None
    first_data = min(found.get(best, ()), default=len(rows)) if best is not None else len(rows)

    header, claims = _header(rows, first_data, best, set(found), delimiter, wanted)
    if header is None:
        if best is None or (wanted is not None and not str(wanted).isdecimal()):
            return None
        claims = [best]
        if wanted is None:
            claims += [c for c in weights if c != best and 2 * weights[c] > weights[best] > 20]
        start = next((i for i, row in enumerate(rows) if not row[1][0].startswith("#")), 0)
        start = min(start, first_data)
        width = Counter(len(cells) for _, cells in rows[start:]).most_common(1)[0][0]
        names = [""] * max(width, best + 1)
        lines_before = rows[start][0] - text.line
    else:
        start, names = header + 1, rows[header][1]
        if claims[0] not in found and all(len(r[1]) == len(names) + 1 for r in rows[start:]):
            shift = claims[0] + 1 in found  # R writes no header above its row names
            names, claims = [""] * shift + names, [claim + shift for claim in claims]
        lines_before = rows[header][0] - text.line + 1 + "".join(names).count("\n")
    structures = list(found.get(claims[0], {}).values())
    # Short cells of a table may be anything: yes and no, or vertices named by letters.
    is_trivial = len(names) > 1 and (
        all(len(cell) <= 2 for cell in structures)
        and (
            claims[0] > 0 or all(len(r[1][1]) <= 2 and r[1][1].isalpha() for r in rows if r[1][1:])
        )
    )
    is_named = (
        header is not None and _rank(names[claims[0]], _STRUCTURE_HEADERS[:_VAGUE]) is not None
    )
    return Table(
        delimiter,
        distinct_names(names),
        structure=claims[0],
        rivals=claims[1:],
        has_header=header is not None,
        lines_before=lines_before,
        rows=len(rows) - start,
        structures=len(structures),
        weight=sum(map(len, structures)),
        is_convincing=is_named or (3 * len(structures) >= len(rows) - start and not is_trivial),
    )


def _header(
    rows: list[Row],
    first_data: int,
    best: int | None,
    filled: set[int],
    delimiter: str,
    wanted: str | None,
) -> tuple[int | None, list[int]]:
    """The header's index, and the columns that it names for structures.

    ``best`` is the column that looks most like structures, first in the row ``first_data``, and
    ``filled`` are all that have one. A row above is a header only on evidence: it may be a bad
    record, which must be reported.
    """
    if wanted is not None and not str(wanted).isdecimal():
        for index, (_, cells) in enumerate(rows):
            if (column := _wanted(cells, wanted)) is not None:
                return index, [column]
        return None, []
    candidates = []
    for index, (_, cells) in enumerate(rows[:first_data]):
        ranks = {}
        for column, cell in enumerate(cells[:2000]):
            rank = _rank(cell, _STRUCTURE_HEADERS)
            if rank is None or (wanted is not None and column != best):
                continue
            if rank == _ANY_SMILES and (delimiter == SPACES or len(cells) == 1):
                is_sure = any(name_rank(other) is not None for other in cells)
                if not (is_sure or (len(cells) == 1 and re.match("(?i)smiles", cell))):
                    continue
            is_plain = rank < _ANY_SMILES and delimiter != SPACES
            if column in filled or is_plain or (not filled and rank < _VAGUE):
                ranks[column] = rank
        if ranks:
            top = min(ranks.values())
            claims = [column for column, rank in ranks.items() if rank == top]
            candidates.append((sum(map(bool, cells)) > 1, -top, index, claims))
    if candidates:
        _, top, index, claims = max(candidates)
        return index, claims if -top >= _ANY_SMILES else claims[:1]
    if best is not None:
        for index, (_, cells) in enumerate(rows[:first_data]):
            below = [row for _, row in rows[first_data:]]
            if best < len(cells) and _reads_as_header(cells, best, below, delimiter):
                return index, [best]
    return None, []


def _reads_as_header(cells: list[str], structure: int, below: list[list[str]], mark: str) -> bool:
    """Whether a row with no known word for structures still heads the rows below."""
    if not re.fullmatch(r"[^\W\d][\w .()-]*", cells[structure]) or _SMILES.fullmatch(
        cells[structure]
    ):
        return False
    for column, cell in enumerate(cells):
        values = [row[column] for row in below if column < len(row) and row[column]]
        if column == structure or not cell or not values:
            continue
        heads_numbers = not is_number(cell) and all(map(is_number, values))
        if name_rank(cell) is not None or (heads_numbers and mark != SPACES):
            return True
    return False
