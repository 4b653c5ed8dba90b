from graphindex.chem.loosen._bonding import Bonding
from graphindex.model.arrays import Ints

def find_systems(bonding: Bonding) -> Ints: ...
