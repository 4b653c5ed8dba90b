from graphindex.chem.rules._rules import Reader

class MolfileReader(Reader):
    def fill(self, molfile: bytes) -> list[int] | None: ...
