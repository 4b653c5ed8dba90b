"""Standard InChIKeys, as RDKit gives them. They find records, but never decide what is the same."""

from __future__ import annotations

from contextlib import suppress

from rdkit import Chem, rdBase
from rdkit.Chem import rdinchi

from graphindex.chem.write.notations import to_rdkit
from graphindex.errors import InputError
from graphindex.model.graph import Graph


def inchikey_of_inchi(inchi: str) -> str | None:
    """The key of a standard InChI.

    >>> inchikey_of_inchi("InChI=1S/CH4/h1H4")
    'VNWKTOKETHGBQD-UHFFFAOYSA-N'
    """
    if not inchi.startswith("InChI=1S/") or not inchi.isascii():
        return None
    with rdBase.BlockLogs():
        return str(rdinchi.InchiToInchiKey(inchi.split()[0]) or "") or None


def inchikey_of(molecule: Graph) -> str | None:
    """The key that a user gets who gives the molecule's own text to RDKit."""
    if molecule.origin is None:
        return None
    notation, text = molecule.origin
    if key := inchikey_of_inchi(text):
        return key
    read = {"smiles": Chem.MolFromSmiles, "molblock": Chem.MolFromMolBlock}.get(notation)
    with rdBase.BlockLogs(), suppress(InputError, ValueError, RuntimeError):
        mol = (read and read(text)) or to_rdkit(molecule)
        return str(rdinchi.MolToInchiKey(mol)) or None
    return None
