from graphindex.chem.rules._rules import Reader
from graphindex.model.arrays import Ints

class SmilesReader(Reader):
    def read(self, line: bytes) -> tuple[Ints, Ints, Ints, Ints] | None: ...
