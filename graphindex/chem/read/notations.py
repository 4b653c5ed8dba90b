"""Molecules from each notation. What cannot be read raises InputError, and prints nothing."""

from __future__ import annotations

import base64
from collections.abc import Callable
from typing import Any

from graphindex.chem.read.workspace import WORKSPACE, molecule
from graphindex.chem.rules._rules import Reader
from graphindex.errors import InputError
from graphindex.model.graph import Graph, Origin
from graphindex.model.packs import FlatGraphs


def pack_smiles(texts: list[bytes]) -> FlatGraphs:
    """The lines that the compiled reader can read. Pass the others to ``from_smiles``.

    >>> pack_smiles([b"CCO ethanol", b"C1CC"]).present.tolist()
    [1, 0]
    """
    return _packed(WORKSPACE.smiles, texts)


def pack_molblocks(texts: list[bytes]) -> FlatGraphs:
    """Likewise for molfiles, which SD fields may follow. ``from_molblock`` takes the others."""
    return _packed(WORKSPACE.molfiles, texts)


def is_projection(molfile: bytes) -> bool:
    """Whether a molfile looks like a Fischer or Haworth projection, whose stereo is not read."""
    return WORKSPACE.molfiles.is_projection(molfile)


def _packed(reader: Reader, texts: list[bytes]) -> FlatGraphs:
    present, starts, (ids, ends, atoms, marks) = reader.pack(texts)
    return FlatGraphs(present, starts[0], starts[1], ends, atoms, ids, starts[2], marks)


def from_smiles(text: str) -> Graph:
    """A molecule from SMILES or CXSMILES. What follows it after white space is a name.

    >>> from_smiles("[H]OC").vertices
    [1, 2]
    """
    if not isinstance(text, str):
        raise InputError(f"a SMILES is text, not {type(text).__name__}")
    origin = Origin("smiles", text.strip())
    arrays = WORKSPACE.smiles.read(origin.text.encode(errors="replace"))
    return molecule(arrays, origin) if arrays else read_with_rdkit(origin)


def from_molblock(text: str) -> Graph:
    """A molecule from a V2000 or V3000 molfile.

    >>> from graphindex.chem import to_molblock
    >>> from_molblock(to_molblock(from_smiles("CCO")))
    <Graph: molecule, 3 vertices, 2 edges>
    """
    origin, rules = Origin("molblock", text), WORKSPACE.rules
    centres = WORKSPACE.molfiles.fill(text.encode(errors="replace").replace(b"\r\n", b"\n"))
    if centres is None:
        return read_with_rdkit(origin)
    if centres:
        from graphindex.chem.read import rdkit_structures

        rdkit_structures.mark_centres(origin, rules.structure, centres)
    return molecule(rules.finish(), origin)


def from_inchi(text: str) -> Graph:
    """The structure that the InChI library makes of an InChI: one tautomer, its metals unbonded.

    >>> from_inchi("InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3")
    <Graph: molecule, 3 vertices, 2 edges>
    """
    return read_with_rdkit(Origin("inchi", text.strip()))


def from_rdkit(mol: Any) -> Graph:
    """A molecule from an RDKit Mol, which is left as it is.

    >>> from rdkit import Chem
    >>> from_rdkit(Chem.MolFromSmiles("CCO"))
    <Graph: molecule, 3 vertices, 2 edges>
    """
    from graphindex.chem.read import rdkit_structures

    origin = rdkit_structures.origin_of(mol)
    data = base64.b64decode(origin.text)
    arrays = WORKSPACE.mols.read(data) if rdkit_structures.is_plain(mol, data) else None
    return molecule(arrays, origin) if arrays else read_with_rdkit(origin)


def read_with_rdkit(origin: Origin, parsed: Any = None) -> Graph:
    """Read any notation through RDKit, unless it is ``parsed``. Only this rejects a molecule."""
    from graphindex.chem.read import rdkit_structures

    rdkit_structures.fill(WORKSPACE.rules.structure, origin, parsed)
    return molecule(WORKSPACE.rules.finish(), origin)


NOTATIONS: dict[str, Callable[[str], Graph]] = {
    "smiles": from_smiles,
    "molblock": from_molblock,
    "inchi": from_inchi,
    "rdkit": lambda text: read_with_rdkit(Origin("rdkit", text)),
}
