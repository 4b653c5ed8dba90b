"""The charge of a ligand that has left its metal."""

from graphindex.chem.loosen._bonding cimport Bonding


def closed_shell_charges(Bonding bonding, list roots):
    """For the components that begin at ``roots``: their charge if each open valence is an anion."""
    charges = []
    for root in roots:
        bonding.pair(root, 0)
        charges.append(bonding.evident_charge - bonding.open_valences)
    return charges
