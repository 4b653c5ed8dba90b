"""From the text of a query to its graph. Nothing here opens a file or a connection."""

import io
import re
import time
from dataclasses import dataclass
from typing import Literal

from graphindex import chem, formats
from graphindex.errors import InputError
from graphindex.formats import Limits, ReadOptions, registry
from graphindex.formats.base import shown
from graphindex.formats.input.detection import scan_text
from graphindex.formats.molecules.structures import parse_structure
from graphindex.formats.text import Text
from graphindex.model.graph import Graph
from graphindex.model.packs import Pack

Notation = Literal["auto", "smiles", "inchi", "molfile", "graph6", "json"]

LATE = "was not reached before the batch ran out of time"

_ONE_WORD = re.compile("[!-~]+").fullmatch
_SIGNS: dict[Notation, str] = {
    "molfile": r"(?m)^M  END",
    "inchi": r"^\s*InChI=",
    "json": r'^\s*\{\s*"',
    "graph6": r"^\s*(?:>>\w+6<<|[:&])",
}


def notation_of(query: str) -> Notation:
    """The notation that a text announces. SMILES and plain graph6 have no sign.

    >>> notation_of("InChI=1S/CH4/h1H4"), notation_of(":Fa@x^"), notation_of("CCO")
    ('inchi', 'graph6', 'auto')
    """
    return next((name for name, sign in _SIGNS.items() if re.search(sign, query)), "auto")


@dataclass(frozen=True)
class QueryReader:
    """Reads the queries of one request."""

    notation: Notation
    limits: Limits
    deadline: float = float("inf")  # by ``time.time``, which all processes share

    def __call__(self, queries: list[str]) -> Pack:
        names = [""] * len(queries)
        if time.time() > self.deadline:
            return Pack(names, errors=dict.fromkeys(range(len(queries)), LATE))
        flat = None
        if self.notation in ("auto", "smiles"):
            longest = min(self.limits.vertices, self.limits.edges)
            flat = chem.pack_smiles(
                [q.encode() if len(q) <= longest and _ONE_WORD(q) else b"" for q in queries]
            )
        return Pack(names, flat, smiles=queries).completed(lambda at: self.graph(queries[at]))

    def graph(self, query: str) -> Graph:
        """One query's graph, or an InputError."""
        if not query.strip():
            raise InputError("the query is empty")
        notation = notation_of(query) if self.notation == "auto" else self.notation
        if notation in ("molfile", "graph6", "json"):
            return self._only_record(query, "sdf" if notation == "molfile" else notation)
        line = query.strip()
        if "\n" in line or "\r" in line:
            raise InputError(
                "the query has several lines, but is no molfile; send a list as a batch"
            )
        if notation == "inchi":
            graph = _from_inchi(line)
        elif notation == "smiles":
            graph = chem.from_smiles(line)
        else:
            graph = self._smiles_or_graph6(line)
        self.limits.check_graph(len(graph.ids), len(graph.ends))
        return graph

    def _smiles_or_graph6(self, line: str) -> Graph:
        try:
            return chem.from_smiles(line)
        except InputError as error:
            try:
                graph = self._only_record(line, "graph6")
            except InputError:
                raise error from None
            if not len(graph.ids):  # "?" stands for a missing value more often than for a graph
                raise
        if chem.pack_smiles([f"[{line}]".encode(errors="replace")]).present[0]:  # such as Cu
            raise InputError(f"write the atom as [{line}]; or for a graph, set format to graph6")
        return graph

    def _only_record(self, query: str, format: str) -> Graph:
        options = ReadOptions(limits=self.limits)
        text = Text(io.BytesIO(query.encode(errors="backslashreplace")), "query", options)
        scan = scan_text(text, options, registry.load(format))
        texts = [one for records in scan.records for one in records.texts]
        if len(texts) != 1:
            raise InputError(f"a query is one structure, not {len(texts)}; send a list as a batch")
        return formats.parse(scan.layout, texts, self.limits).graph(0)


def _from_inchi(line: str) -> Graph:
    if not line.startswith("InChI="):
        raise InputError(f"{shown(line)} does not start with InChI=")
    # The InChI library would stop at the space, and read a molecule without its charge.
    if " " in line.partition("AuxInfo=")[0].strip():
        raise InputError("the InChI has a space in it; in a URL, write + as %2B")
    return parse_structure(line)
