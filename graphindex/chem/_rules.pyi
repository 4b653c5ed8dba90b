from graphindex.arrays import Ints
from graphindex.chem._structure import Structure

class Rules:
    structure: Structure
    def finish(self) -> tuple[Ints, Ints, Ints, Ints]: ...
