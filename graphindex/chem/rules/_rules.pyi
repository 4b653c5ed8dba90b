from graphindex.chem.rules._structure import Structure
from graphindex.model.arrays import Ints

class Rules:
    structure: Structure
    def finish(self) -> tuple[Ints, Ints, Ints, Ints]: ...
