from graphindex.chem.loosen._bonding import Bonding
from graphindex.model.arrays import Ints

def neutralize(bonding: Bonding, ranks: Ints) -> list[int]: ...
