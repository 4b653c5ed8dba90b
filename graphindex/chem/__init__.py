"""Molecules as Graphs, and back.

A reader (``read``) fills a Structure with a molecule as it was written, and ``rules`` turns that
into the rows of a Graph. Compiled readers take everyday SMILES and molfiles. RDKit reads the rest,
and is imported only then. ``loosen`` has the steps behind the ignore words.
"""

from graphindex.chem.read.notations import (
    NOTATIONS,
    from_inchi,
    from_molblock,
    from_rdkit,
    from_smiles,
    pack_molblocks,
    pack_smiles,
)
from graphindex.chem.write.notations import to_molblock, to_rdkit, to_smiles

__all__ = [
    "NOTATIONS",
    "from_inchi",
    "from_molblock",
    "from_rdkit",
    "from_smiles",
    "pack_molblocks",
    "pack_smiles",
    "to_molblock",
    "to_rdkit",
    "to_smiles",
]
