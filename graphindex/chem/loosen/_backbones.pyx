"""The blocks of a linear polymer's backbone."""

import numpy as np

from graphindex.chem.loosen._bonding cimport Bonding
from graphindex.chem.rules._structure cimport NONE, Structure


def find_blocks(Bonding bonding, const int[::1] heads, const int[::1] tails):
    """Cut the path from each head to its tail at its bridges, and number the pieces in that order.

    Returns each atom's block, which is -1 for the heads, the tails and other components; and for
    each block the atom at which the path enters it and the one at which it leaves.
    """
    cdef Structure s = bonding.skeleton
    cdef int[::1] block, via, queue, entries, exits, is_entry
    block, via, queue, entries, exits, is_entry = np.full((6, s.n), NONE, np.intc)
    cdef int polymer, atom, half, done, reached, before, count = 0
    for polymer in range(heads.shape[0]):
        queue[0], done, reached = heads[polymer], 0, 1
        while done < reached:
            half = s.first[queue[done]]
            done += 1
            while half != NONE:
                atom = s.tip[half]
                if via[atom] == NONE and atom != heads[polymer]:
                    via[atom], queue[reached] = half, atom
                    reached += 1
                half = s.after[half]
        atom = tails[polymer]
        while atom != heads[polymer]:
            is_entry[atom] = not s.in_ring[via[atom] >> 1]
            atom = s.tip[via[atom] ^ 1]
        for done in range(1, reached):
            atom = queue[done]
            before = s.tip[via[atom] ^ 1]
            if is_entry[atom] != True:
                block[atom] = block[before]
                continue
            if before != heads[polymer]:
                exits[block[before]] = before
            if atom != tails[polymer]:
                block[atom], entries[count] = count, atom
                count += 1
    return np.asarray(block), np.asarray(entries[:count]), np.asarray(exits[:count])
