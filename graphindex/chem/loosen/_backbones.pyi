from graphindex.chem.loosen._bonding import Bonding
from graphindex.model.arrays import Ints

def find_blocks(bonding: Bonding, heads: Ints, tails: Ints) -> tuple[Ints, Ints, Ints]: ...
