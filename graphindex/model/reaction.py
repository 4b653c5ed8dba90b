"""How a Graph holds a reaction: as its molecules side by side, with one more column for each atom.

That column is the atom's role. No bond joins two roles, so an edge that does is a *link*: it says
that an atom map gives its two atoms one number.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphindex.model._columns import ATOM_WIDTH
from graphindex.model.arrays import Ints

ROLE = ATOM_WIDTH
ROLE_NAMES = ("reactants", "agents", "products")
REACTANT, AGENT, PRODUCT = range(len(ROLE_NAMES))


class ReactionAtom(NamedTuple):
    """A reaction's vertex label: the fields of an Atom, and then its role."""

    element: int
    isotope: int
    hydrogens: int
    charge: int
    valence: int
    mobile_hydrogens: int
    role: int  # an index into ROLE_NAMES


def has_roles(atoms: Ints | None) -> bool:
    """Whether these are the atoms of a reaction."""
    return atoms is not None and atoms.shape[1] > ROLE


def are_links(atoms: Ints, ends: Ints) -> NDArray[np.bool_]:
    """Which of a reaction's edges are links."""
    roles = atoms[:, ROLE].astype(np.int8).take(ends)
    return np.asarray(roles[:, 0] != roles[:, 1])
