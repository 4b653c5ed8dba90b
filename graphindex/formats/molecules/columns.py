"""What a table of molecules looks like: its delimiter, its header, and which column is which."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from graphindex.errors import InputError
from graphindex.formats.base import ReadOptions, UnknownFormatError, shown
from graphindex.formats.tables.rows import SPACES, Row, sample_rows, stated_delimiter
from graphindex.formats.text import Text

_ATOM = r"(?:Cl|Br|[BCNOPSFIbcnops*]|\[[^][\s]++\])"
_SMILES = re.compile(rf"({_ATOM}(?>{_ATOM}|[-=#$:/\\().%~<>\d])*+)(?:\s+\|.*\|)?")
_ROLE = rf"(?>{_ATOM}|->|[-=#$:/\\().%~<\d]| ++[+.] ++)*+"
_REACTION = re.compile(
    rf"(?!> *+>\s*+(?:$|\|))({_ROLE} *+> *+{_ROLE} *+>(?: ++(?!\|))?{_ROLE})(?:\s++\|.*\|)?"
)
_SPACED = re.compile(r"\S++(?>(?: ++[+.] ++|(?<=>) ++(?!\|)| ++(?=>))\S++)++")
_INCHI = re.compile(r"InChI=(?>(?![a-z]{3})\S)++(?:\s++AuxInfo=.*)?", re.DOTALL)  # no words in it

# A header's letters and digits, in lower case. An earlier pattern is the better column.
_STRUCTURE_HEADERS = (
    "cxsmiles",
    "(?!.*(?:non|not|no)iso).*iso(?:meric)?smiles|smilesisomeric",
    "smiles(?:string|code)?",
    "(?:(?:rdkit|std|standard|canonical|can)+|structure|mol)smiles|smi|smilescanonical",
    ".*smiles.*",
    "(?:std|standard|structure|iupac)?inchi(?:string|code)?",
    "structure|mol|molecule|compound|drug|ligand",
    ".*(?:reactions?|rxns?)|rsmi|reactants?(?:re)?agents?product(?:s|ion)?",
    ".*(?:mol(?:file|block)|rxn(?:file|block)|ctab|sdf).*",
)
_HEADS_GRAPH6 = re.compile(  # as ``annotate`` writes it; graph6 and graph7 may be two vertices
    rb'(?i)(?!.*(?:smiles|inchi|graph(?!6\b)\d))(?:.*[,;\t])?"?graph6"?[,;\t\n]'
).match
_PLAIN_SMILES, _ANY_SMILES, _VAGUE, _REACTIONS = 2, 4, 6, 7
_NAME_HEADERS = (
    "name|title",
    "(?:compound|molecule|mol|chemical|substance|drug|product|pref|preferred|common)name",
    "id|identifier|idnumber",
    "(?:compound|molecule|mol|cmpd|catalog|zinc|(?:molecule)?chembl|(?:pubchem)?c)id",
    ".*name|compound|molecule|drug",
)


class TableDefaults(NamedTuple):
    """What is usual in the files of one format, and so decides where the rows leave a doubt."""

    delimiter: str = SPACES
    structure_first: bool = False


@dataclass(frozen=True)
class Table:
    """The outcome of a look at the first rows."""

    delimiter: str
    columns: list[str]
    structure: int
    rivals: list[int]  # columns with as good a claim to hold the structures
    has_header: bool
    lines_before: int  # the header and the titles above it
    sample: list[list[str]]  # the first records
    structures: int  # how many of them have one
    weight: int  # their length in all
    is_convincing: bool


def is_structure(cell: str) -> bool:
    """Whether a cell has the shape of a SMILES, a reaction or an InChI. Ids such as ``C12`` do not.

    >>> [is_structure(cell) for cell in ("c1ccccc1O", "NSC12", "no", "InChI=1S/CH4/h1H4")]
    [True, False, False, True]
    """
    found = _SMILES.fullmatch(cell) or (">" in cell and _REACTION.fullmatch(cell))
    if not found:
        return bool(_INCHI.fullmatch(cell))
    bare = re.sub(r"\[[^]]*\]|Cl|Br", "C", found[1])
    rings = Counter(re.findall(r"%\(\d+\)|%\d\d|\d", bare))
    if not rings:
        return not re.search("[bcnops]", bare)
    is_id = re.fullmatch(r"\D+\d+", bare)
    return not is_id and not any(count % 2 for count in rings.values())


def without_spaces_in_reaction(text: str) -> str:
    """A text that opens with ``A + B >> C`` as one that opens with ``A.B>>C``.

    >>> [without_spaces_in_reaction(text) for text in ("CO + O >> C=O one", "CO >> 10 g")]
    ['CO.O>>C=O one', 'CO >> 10 g']
    """
    found = _SPACED.match(text) if ">" in text else None
    if not (found and _is_reaction(found[0]) and is_structure(found[0])):
        return text
    return found[0].replace(" + ", ".").replace(" ", "") + text[found.end() :]


def _is_reaction(cell: str) -> bool:
    return ">" in cell and bool(_REACTION.fullmatch(cell))


def _reaction_columns(table: Table) -> set[int]:
    return {at for row in table.sample for at, cell in enumerate(row) if _is_reaction(cell)}


def passed_over_reactions(table: Table) -> list[str]:
    """The headings of the columns of reactions, if another was chosen."""
    found = _reaction_columns(table)
    if table.structure in found:
        return []
    return [name for at, name in enumerate(table.columns) if at in found]


def survey(text: Text, options: ReadOptions, defaults: TableDefaults) -> Table | None:
    """The reading of the first rows that finds the most structures, if any finds one."""
    if options.smiles_column is None and _HEADS_GRAPH6(text.head):  # CF is a SMILES too
        raise InputError(
            "graph6 is not read from a table; save that column as a .g6 file, a graph on each line"
        )
    table = _survey(text, options, defaults, is_structure)
    if table and table.rivals and _reaction_columns(table):  # beside its reactants or products
        reactions = _survey(text, options, defaults, _is_reaction)
        if reactions and reactions.structures and reactions.is_convincing:
            return reactions
    if not (table and table.is_convincing and table.structures) and b"\nM  END" in text.head:
        return _survey(text, options, defaults, lambda cell: "\nM  END" in cell) or table
    return table


def _survey(
    text: Text, options: ReadOptions, defaults: TableDefaults, test: Callable[[str], bool]
) -> Table | None:
    stated = stated_delimiter(text, options)
    sample = text.head[:20_000]
    present = [mark for mark in "\t,; |" if mark.encode() in sample]
    delimiters = [stated] if stated else dict.fromkeys([*present, defaults.delimiter])
    tables = [
        _read_as(sample_rows(text, mark), mark, defaults, options, test) for mark in delimiters
    ]
    if options.smiles_column is not None and not any(tables):
        firsts = (row.cells for mark in delimiters for row in sample_rows(text, mark)[:1])
        raise UnknownFormatError(
            f"--smiles-column {options.smiles_column!r} is not a column; the first row has "
            f"{', '.join(map(shown, max(firsts, key=len, default=[])[:30])) or 'none'}"
        )
    return max(
        filter(None, tables),
        key=lambda table: (
            table.weight,
            table.has_header,
            table.delimiter != SPACES and len(table.columns) > 1,
            table.delimiter == defaults.delimiter,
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

    def is_sparse(column: int) -> bool:
        return 2 * sum(any(row[column : column + 1]) for row in table.sample) < len(table.sample)

    return min((is_sparse(c), rank, c) for rank, c in ranked)[2] if ranked else None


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


def _read_as(
    rows: list[Row],
    delimiter: str,
    defaults: TableDefaults,
    options: ReadOptions,
    test: Callable[[str], bool],
) -> Table | None:
    if delimiter == SPACES:
        rows = [row for row in rows if not row.cells[0].startswith(("#", "AuxInfo="))]
    sample = _Sample([row.cells for row in rows], delimiter, defaults.structure_first, test)
    wanted = options.smiles_column
    if wanted is None:
        header, claims = sample.named_header() or sample.unnamed_header(sample.best())
    elif str(wanted).isdecimal():
        column = int(wanted) - 1
        is_there = 0 <= column < max(map(len, sample.rows), default=0)
        header, claims = sample.named_header(column) or sample.unnamed_header([column] * is_there)
    else:
        places = ((index, _wanted(cells, wanted)) for index, cells in enumerate(sample.rows))
        header, claims = next(((i, [c]) for i, c in places if c is not None), (None, []))
    if options.header is False:
        header = None
    elif options.header and header is None and rows:
        header = 0
        if wanted is None:
            claims = _Sample(sample.rows[1:], delimiter, defaults.structure_first, test).best()
        claims = [claim for claim in claims if claim < len(sample.rows[0])]
    if not claims:
        return None
    if header is None:
        start = next((i for i, cells in enumerate(sample.rows) if not cells[0].startswith("#")), 0)
        start = min(start, sample.first_data(claims[0]))
        width = Counter(map(len, sample.rows[start:])).most_common(1)[0][0]
        names, lines_before = [""] * max(width, max(claims) + 1), rows[start].first_line - 1
    else:
        start, names, lines_before = header + 1, sample.rows[header], rows[header].last_line
        is_short = all(len(cells) == len(names) + 1 for cells in sample.rows[start:])
        if is_short and claims[0] not in sample.found and claims[0] + 1 in sample.found:
            names, claims = ["", *names], [claim + 1 for claim in claims]  # R's row names
    structures = sample.found.get(claims[0], {}).values()
    is_named = _rank(names[claims[0]], _STRUCTURE_HEADERS[:_VAGUE]) is not None
    is_filled = 3 * len(structures) >= len(rows) - start and not sample.is_chance(claims[0])
    return Table(
        delimiter,
        distinct_names(names),
        structure=claims[0],
        rivals=claims[1:],
        has_header=header is not None,
        lines_before=lines_before,
        sample=sample.rows[start:],
        structures=len(structures),
        weight=sum(map(len, structures)),
        is_convincing=is_named or is_filled,
    )


class _Sample:
    """The first rows under one delimiter.

    A header comes as its index, or None, and the columns with the best claim to the structures. A
    row is one only on evidence: it may as well be a bad record, which must be reported.
    """

    def __init__(
        self,
        rows: list[list[str]],
        delimiter: str,
        is_smiles_file: bool,
        test: Callable[[str], bool],
    ) -> None:
        self.rows, self.delimiter = rows, delimiter
        self.found: dict[int, dict[int, str]] = {}  # column -> row -> structure
        for index, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                # A bar after a reaction with spaces opens its CXSMILES part.
                if test(cell) and not (delimiter == "|" and _SPACED.match(cell)):
                    self.found.setdefault(column, {})[index] = cell
        self.opens_with_structure = (
            is_smiles_file and delimiter.isspace() and 3 * len(self.found.get(0, ())) > len(rows)
        )

    def best(self) -> list[int]:
        """The column that looks most like structures, then any that come close."""
        if self.opens_with_structure:
            return [0]  # whatever the names look like
        weights = Counter({c: sum(map(len, seen.values())) for c, seen in self.found.items()})
        ranked = weights.most_common()
        return [
            c for n, (c, weight) in enumerate(ranked) if not n or 2 * weight > ranked[0][1] > 20
        ]

    def first_data(self, column: int) -> int:
        """The first row with a structure in that column, or one past the last."""
        return min(self.found.get(column, ()), default=len(self.rows))

    def is_chance(self, column: int) -> bool:
        """Whether a column's structures may be mere flags, or vertices named by letters."""
        beside = [cells[1] for cells in self.rows if len(cells) > 1]
        if not beside or any(len(cell) > 2 for cell in self.found.get(column, {}).values()):
            return False
        return column > 0 or all(len(cell) <= 2 and cell.isalpha() for cell in beside)

    def named_header(self, only: int | None = None) -> tuple[int, list[int]] | None:
        """A row above the data with a known heading for structures, perhaps in a given column."""
        first_data = self.first_data(next(iter(self.best()), 0) if only is None else only)
        candidates = []
        for index, cells in enumerate(self.rows[: first_data + 1]):
            ranks = {
                column: rank
                for column in range(len(cells))
                if (rank := self._heading_rank(cells, column)) is not None
                and only in (None, column)
                and (index < first_data or (rank <= _PLAIN_SMILES and column in self.found))
            }
            # A column with more stereo is the better one only if it is as well filled.
            filled = {c: len(self.found.get(c, ())) for c in ranks if ranks[c] <= _PLAIN_SMILES}
            if _PLAIN_SMILES in ranks.values():
                most = max(filled.values())
                ranks = {c: rank for c, rank in ranks.items() if filled.get(c, most) == most}
            if ranks:
                top = min(ranks.values())
                claims = [column for column, rank in ranks.items() if rank == top]
                claims = claims if top >= _ANY_SMILES else claims[:1]
                candidates.append((sum(map(bool, cells)) > 1, -top, index, claims))
        return max(candidates)[2:] if candidates else None

    def _heading_rank(self, cells: list[str], column: int) -> int | None:
        rank = _rank(cells[column], _STRUCTURE_HEADERS)
        if rank is None:
            return None
        if rank >= _REACTIONS:  # such a column may as well hold names, or flags such as N
            seen = self.found.get(column, {}).values()
            return rank if any(">" in cell or "\n" in cell for cell in seen) else None
        if rank == _ANY_SMILES and (self.delimiter == SPACES or len(cells) == 1):
            # Here a bad record such as "not_a_smiles" is likelier than an unusual heading.
            is_alone = len(cells) == 1 and cells[0].lower().startswith("smiles")
            if not is_alone and all(name_rank(cell) is None for cell in cells[:100]):
                return None
        is_plain = rank < _ANY_SMILES and self.delimiter != SPACES
        is_borne_out = column in self.found or (not self.found and rank < _VAGUE)
        return rank if is_plain or is_borne_out else None

    def unnamed_header(self, claims: list[int]) -> tuple[int | None, list[int]]:
        """A row above the data whose other cells show it to be a header."""
        first_data = self.first_data(claims[0]) if claims else 0
        for index, cells in enumerate(self.rows[:first_data]):
            if max(claims) < len(cells) and self._heads(cells, claims[0], self.rows[first_data:]):
                return index, claims
        return None, claims

    def _heads(self, cells: list[str], structure: int, below: list[list[str]]) -> bool:
        heading = cells[structure]
        if not re.fullmatch(r"[^\W\d][\w .()-]*", heading) or _SMILES.fullmatch(heading):
            return False
        for column, cell in enumerate(cells):
            values = [row[column] for row in below if column < len(row) and row[column]]
            if column == structure or not cell or not values:
                continue
            heads_numbers = not is_number(cell) and all(map(is_number, values))
            if name_rank(cell) is not None or (heads_numbers and self.delimiter != SPACES):
                return True
        return False
