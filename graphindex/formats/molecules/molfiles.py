"""One molfile, wherever it stands: in an SD file, in an RD file or in a table's cell."""

import re

from graphindex.chem import Conventions
from graphindex.errors import InputError
from graphindex.formats.base import Limits
from graphindex.model.graph import Graph

_ATOM_LINE = r"(?=.{0,9}[.,])[-+\d.,eE ]{30}"
# A comment or a field's text may end in V2000 too, but no table of atoms follows it.
BARE_COUNTS = r"[ \d]{30,}+[Vv][23]000[^\S\n]*$"
COUNTS_OF_TABLE = rf"[ \d]{{6}}.*[Vv][23]000[^\S\n]*(?=\n(?:M  V30|{_ATOM_LINE}))"
_COUNTS = rf"(?:{COUNTS_OF_TABLE}|{BARE_COUNTS})"
_HEADER = re.compile(rf"((?:.*\n)*?){_COUNTS}", re.MULTILINE)
_HEADER_IN_PLACE = re.compile(rf"(?:.*\n){{3}}{_COUNTS}", re.MULTILINE)
END = "\nM  END"


def split_at_end(record: str) -> tuple[str, str]:
    """A record above its line ``M  END``, and from there on."""
    if header := _HEADER_IN_PLACE.match(record):
        end = record.find(END, header.end())
    else:
        record = _aligned(record)
        end = record.find(END)
    return (record, "") if end < 0 else (record[:end], record[end:])


def _aligned(record: str) -> str:
    """The record with three lines above its counts, where blank ones were added or trimmed."""
    found = _HEADER.match(record, 0, 2000)
    if not found:
        return record
    header = found[1].split("\n")[:-1]
    if any(line.strip() for line in header[:-3]):
        return record
    return "\n".join([*["", "", "", *header][-3:], record[found.end(1) :]])


def read_molfile(text: str, conventions: Conventions, limits: Limits) -> Graph:
    """The molecule of a molfile, which SD fields may follow."""
    molblock, rest = split_at_end(text)
    if not rest:
        raise InputError("the molfile is cut short: it has no END line")
    # Those that state their version were parted already, unless they are a field's value.
    is_crowded = rest.count(END) > 1 + rest.count("V2000") + rest.count("V3000")
    if is_crowded and re.search(f"\n{_ATOM_LINE}", rest):
        raise InputError("two molfiles run together; put a line $$$$ between them")
    if counts := re.search(r"M  V30 COUNTS +(\d{1,18}) +(\d{1,18})", molblock):
        atoms, bonds = map(int, counts.groups())
        limits.check_graph(atoms, bonds)
        if atoms + bonds > molblock.count("\n"):
            raise InputError(
                f"the molfile declares {atoms:,} atoms and {bonds:,} bonds, but has fewer"
            )
    return conventions.read("molblock", f"{molblock}{END}\n")
