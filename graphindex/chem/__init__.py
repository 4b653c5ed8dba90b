"""Molecules and reactions as Graphs, and back.

A reader (``read``) fills a Structure with a molecule as it was written, and ``rules`` turns that
into the rows of a Graph. Compiled readers take everyday SMILES and molfiles. RDKit reads the rest,
and is imported only then. ``loosen`` has the steps behind the ignore words.
"""

from graphindex.chem.read.chiral_flag import has_chiral_flag
from graphindex.chem.read.conventions import NOTATIONS, Conventions
from graphindex.chem.read.notations import (
    from_inchi,
    from_molblock,
    from_rdkit,
    from_smiles,
    is_projection,
    pack_molblocks,
    pack_smiles,
)
from graphindex.chem.write.notations import to_molblock, to_rdkit, to_smiles

__all__ = [
    "NOTATIONS",
    "Conventions",
    "from_inchi",
    "from_molblock",
    "from_rdkit",
    "from_smiles",
    "has_chiral_flag",
    "is_projection",
    "pack_molblocks",
    "pack_smiles",
    "to_molblock",
    "to_rdkit",
    "to_smiles",
]
