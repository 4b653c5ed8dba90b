"""What the formats for molecules and reactions share."""

from __future__ import annotations

import re

from graphindex import chem
from graphindex.chem import Conventions
from graphindex.errors import InputError
from graphindex.formats.base import NO_LIMITS, Limits, shown
from graphindex.formats.molecules.columns import without_spaces_in_reaction
from graphindex.formats.molecules.molfiles import END, read_molfile
from graphindex.model.graph import Graph
from graphindex.model.packs import Pack

SMILES_KINDS = ("molecule", "reaction")
USUAL = Conventions()


def parse_structures(
    structures: list[str], names: list[str], conventions: Conventions, limits: Limits
) -> Pack:
    """The structures of some cells: flat where the compiled reader is sure of them."""
    longest = min(limits.vertices, limits.edges)  # a SMILES has fewer of either than characters
    pack = conventions.pack(structures, names, longest)
    return pack.completed(lambda index: parse_structure(structures[index], conventions, limits))


def parse_structure(
    text: str, conventions: Conventions = USUAL, limits: Limits = NO_LIMITS
) -> Graph:
    """A cell that holds a SMILES, an InChI, a molfile or a reaction, and nothing else."""
    if not text:
        raise InputError("there is no SMILES")
    if text.startswith("InChI="):
        return chem.from_inchi(text.partition("AuxInfo=")[0].strip())
    if END in text:
        text = text.replace("\r\n", "\n")
        is_rxn = text.startswith("$RXN")
        return conventions.reaction(text) if is_rxn else read_molfile(text, conventions, limits)
    text = without_spaces_in_reaction(text)
    # A toolkit would take what follows a space for a name, and read a smaller molecule.
    if not re.fullmatch(r"\S++(?:\s++\|.*\|)?", text):
        raise InputError(f"the SMILES {shown(text)} has white space in it")
    return conventions.smiles(text)


def was_misread(text: bytes) -> bool:
    """Whether a record may hold what was misread: a ``+0`` isotope, a hydrogen bond, A >> B."""
    is_spaced = text.count(b">") > 1 and re.search(rb"\s>|>\s|\s[+.]\s", text)
    return bool(is_spaced or re.search(rb"/i[^/]*\+0|[|,]H:\d", text))
