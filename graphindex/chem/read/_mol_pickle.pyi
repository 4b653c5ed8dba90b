from graphindex.chem.rules._rules import Reader
from graphindex.model.arrays import Ints

class MolReader(Reader):
    def read(self, data: bytes) -> tuple[Ints, Ints, Ints, Ints] | None: ...
