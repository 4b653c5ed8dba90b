"""What the formats for molecules share."""

from __future__ import annotations

import re

from graphindex import chem
from graphindex.errors import InputError
from graphindex.formats.base import Limits, shown
from graphindex.model.graph import Graph
from graphindex.model.packs import Pack


def parse_structures(structures: list[str], names: list[str], limits: Limits) -> Pack:
    """Molecules from SMILES or InChI: flat where the compiled reader is sure of them."""
    longest = min(limits.vertices, limits.edges)  # a SMILES has fewer of either than characters
    plain, together = structures, "".join(structures)
    if not _is_one_word(together) or len(together) > longest:
        plain = [text if _is_one_word(text) and len(text) <= longest else "" for text in plain]
    flat = chem.pack_smiles(list(map(str.encode, plain)))
    pack = Pack(names, flat, smiles=structures)
    return pack.completed(lambda index: parse_structure(structures[index]))


def _is_one_word(text: str) -> bool:
    """The compiled reader would take what follows white space for a name."""
    return text.isascii() and " " not in text and "\t" not in text


def parse_structure(text: str) -> Graph:
    """A molecule from a cell that holds a SMILES or an InChI, and nothing else."""
    if not text:
        raise InputError("there is no SMILES")
    if text.startswith("InChI="):
        return chem.from_inchi(text.partition("AuxInfo=")[0].strip())
    # A toolkit would take what follows a space for a name, and read a smaller molecule.
    if not re.fullmatch(r"\S++(?:\s++\|.*\|)?", text):
        raise InputError(f"the SMILES {shown(text)} has white space in it")
    return chem.from_smiles(text)


def was_misread(text: bytes) -> bool:
    """Whether a record may hold what 1.0.0 misread: an InChI's ``+0`` isotope, a hydrogen bond."""
    return bool(re.search(rb"/i[^/]*\+0|[|,]H:\d", text))


def require_molecule(graph: Graph, format_name: str) -> Graph:
    """``graph``, if a format for molecules can hold it."""
    if not graph.is_molecule:
        raise InputError(f"{format_name} holds only molecules; export graphs to JSON Lines")
    return graph
