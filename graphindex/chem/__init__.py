"""Molecules as Graphs, and back.

A reader fills a ``Structure`` with a molecule as it was written, and ``_rules`` turns that into
the rows of a Graph. Compiled readers take everyday SMILES and molfiles; ``toolkit`` has RDKit read
the rest, and is imported only then.
"""

from graphindex.chem.ignoring import (
    without_isotopes,
    without_salts,
    without_stereo,
    without_tautomers,
)
from graphindex.chem.reading import (
    NOTATIONS,
    from_inchi,
    from_molblock,
    from_rdkit,
    from_smiles,
    pack_smiles,
)
from graphindex.chem.writing import to_molblock, to_rdkit, to_smiles

__all__ = [
    "NOTATIONS",
    "from_inchi",
    "from_molblock",
    "from_rdkit",
    "from_smiles",
    "pack_smiles",
    "to_molblock",
    "to_rdkit",
    "to_smiles",
    "without_isotopes",
    "without_salts",
    "without_stereo",
    "without_tautomers",
]
