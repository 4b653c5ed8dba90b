"""Chemical formats that graphindex does not read, and how to convert each."""

import re
from typing import NamedTuple

from graphindex.formats.base import UnknownFormatError


class _Unread(NamedTuple):
    name: str
    suffixes: str  # the first is Open Babel's name for it
    opening: bytes
    advice: str = "convert it with Open Babel: obabel FILE.{} -O FILE.sdf"


_XML = rb"(?s)\s*(?=<).{0,2000}?"
_UNREAD = (
    _Unread("ChemDraw XML (CDXML)", ".cdxml", _XML + rb"<(?:!DOCTYPE )?CDXML\b"),
    _Unread("ChemDraw (CDX)", ".cdx", rb"VjCD0100"),
    _Unread("Tripos MOL2", ".mol2 .ml2", rb"(?>\s|#.*)*+@<TRIPOS>"),
    _Unread("Marvin (MRV)", ".mrv", _XML + rb"<MDocument\b"),
    _Unread("CML", ".cml", _XML + rb"<cml\b"),
    _Unread(
        "XYZ",
        ".xyz",
        rb"\s*+\d++[ \t]*+\n.*\n(?:[ \t]*+[A-Z][a-z]?(?:[ \t]++-?\d++\.\d++){3}[ \t]*+\n){2}",
        "it has no bonds, which Open Babel can guess: obabel FILE.{} -O FILE.sdf",
    ),
    _Unread(
        "PDB",
        ".pdb .ent",
        rb"(?:[A-Z][A-Z\d ]{5}.*\n){0,5000}?(?:ATOM  |HETATM)[ \d]{5} .{18}(?:[ \d-]{4}\.\d{3}){3}",
        "it has no bond orders, which Open Babel can guess: obabel FILE.{} -O FILE.sdf",
    ),
    _Unread(
        "HELM",
        ".helm",
        rb"\s*(?:PEPTIDE|RNA|CHEM|BLOB)\d+\{",
        "convert each line with RDKit: Chem.MolToSmiles(Chem.MolFromHELM(line))",
    ),
)
FOREIGN_SUFFIXES = {".xls", ".ods", *(suffix for one in _UNREAD for suffix in one.suffixes.split())}


def refuse_unread_formats(suffix: str, start: bytes) -> None:
    """Raise if a file's suffix or first bytes are those of such a format."""
    by_content = (one for one in _UNREAD if re.match(one.opening, start))
    by_name = (one for one in _UNREAD if suffix in one.suffixes.split())
    if found := next(by_name, None) or next(by_content, None):
        advice = found.advice.format(found.suffixes.split()[0][1:])
        raise UnknownFormatError(f"graphindex does not read {found.name} files; {advice}")
