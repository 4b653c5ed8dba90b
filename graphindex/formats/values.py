"""The one reader of values: what a caller or a request gives in place of a file.

A *value* is a Graph, the text of one structure, an RDKit Mol or reaction, a NetworkX or igraph
graph, or an adjacency matrix. A *column* is many. Nothing here opens a file or a connection.
"""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np

from graphindex import chem
from graphindex.chem.read.workspace import WORKSPACE, molecule
from graphindex.errors import InputError
from graphindex.formats import registry
from graphindex.formats.base import NO_LIMITS, Item, Layout, Limits, ReadOptions, shown
from graphindex.formats.frames import is_frame
from graphindex.formats.input.detection import scan_text
from graphindex.formats.molecules.columns import is_structure
from graphindex.formats.molecules.structures import USUAL, parse_structure
from graphindex.formats.parsing import parse
from graphindex.formats.text import Text
from graphindex.model.graph import Graph, Origin
from graphindex.model.packs import FlatGraphs, Pack

BATCH_VALUES = 4096
_SMALL_MATRIX = 64  # rows; a batch of such matrices is read as one array
INCHIKEY = re.compile(r"(?:InChIKey=)?([A-Z]{14}-[A-Z]{8}[SN][A-Z](?:-[A-Z])?)")

_ONE_WORD = re.compile("[!-~]+").fullmatch
_SIGNS = {
    "rxn": re.compile(r"\s*\$RXN\b").match,
    "sdf": re.compile(r"(?m)^M  END").search,
    "inchi": re.compile(r"\s*InChI=").match,
    "json": re.compile(r'\s*\{\s*"').match,
    "graph6": re.compile(r"\s*(?:>>\w+6<<|[:&])").match,
}
_GRAPH6 = re.compile("[?-~]{2,}").fullmatch
_WORD_OR_SMILES = re.compile(r"(?:[A-Za-z\\\]]|\[[^\]]*(?:\]|$))*").fullmatch
# By the library that defines a value's class, so that none has to be imported.
_ADAPTERS = {
    "rdkit": (Graph.from_rdkit, "GetNumAtoms"),
    "networkx": (Graph.from_networkx, "is_multigraph"),
    "igraph": (Graph.from_igraph, "get_edgelist"),
    "numpy": (Graph.from_scipy, "diagonal"),
    "scipy": (Graph.from_scipy, "tocoo"),
}


@dataclass(frozen=True)
class ValueReader:
    """Reads values into a pack, or one into its Graph."""

    format: str | None = None  # of the texts; by default each shows its own
    limits: Limits = NO_LIMITS
    takes_names: bool = True  # whether a name may follow a SMILES, as in a file of SMILES
    guesses_graph6: bool = False  # whether a mere word that is no SMILES is tried as graph6
    conventions: chem.Conventions = USUAL

    @staticmethod
    def taking(options: dict[str, Any]) -> ValueReader:
        """The reader for those reading options that apply to values, which it removes."""
        chosen = chem.Conventions._make(bool(options.pop(name, False)) for name in USUAL._fields)
        return ValueReader(options.pop("format", None), conventions=chosen)

    def __post_init__(self) -> None:
        if self.format is not None:
            name = {"auto": None, "molfile": "sdf"}.get(self.format, self.format)
            object.__setattr__(self, "format", name and registry.format_name(name))

    def __call__(self, values: Sequence[Any]) -> Pack:
        texts = [value if isinstance(value, str) else "" for value in values]
        pack = Pack([""] * len(values), smiles=texts)
        if _are_small_matrices(values):
            pack = Pack(pack.names, FlatGraphs.of_matrices(np.array(values)))
        elif len(values) > 1:  # flat arrays cost one text more than they save
            lines = self._lines(texts)
            if self.format == "graph6" and all(lines):
                return parse(Layout("graph6"), lines, self.limits)
            if self.format in (None, "smiles") and any(lines):
                pack.flat, pack.notation = self.conventions.flat(lines)
        return pack.completed(lambda index: self.graph(values[index]))

    def _lines(self, texts: list[str]) -> list[bytes]:
        """Each text that a compiled reader may take, or else nothing."""
        longest = min(self.limits.vertices, self.limits.edges)  # no text has more than characters
        return [t.encode() if len(t) <= longest and _ONE_WORD(t) else b"" for t in texts]

    def graph(self, value: Any) -> Graph:
        """One value's graph, or an InputError."""
        value = value.graph if isinstance(value, Item) else value
        if isinstance(value, Graph):
            return value
        if isinstance(value, bytes):
            value = value.decode(errors="replace")
        if isinstance(value, str):
            line = self._lines([value])[0] if self.format in (None, "smiles") else b""
            if line and (arrays := WORKSPACE.smiles.read(line)):
                return molecule(arrays, Origin("smiles", line.decode()))
            graph = self._from_text(value)
            self.limits.check_graph(len(graph.ids), len(graph.ends))
            return graph
        if _is_rdkit_reaction(value):
            return self.conventions.reaction(value)
        if adapter := _adapter_of(value):
            return adapter(value)  # type: ignore[no-any-return]
        if is_missing(value):
            raise InputError("the value is missing")
        raise InputError(
            f"a value of the type {type(value).__name__} is no structure: give a Graph, a SMILES, "
            "an InChI, a molfile, an RDKit Mol, or a NetworkX or igraph graph"
        )

    def _from_text(self, text: str) -> Graph:
        if not (line := text.strip()):
            raise InputError("the text is empty")
        format = self.format or format_of(text)
        if format not in (None, "smiles", "inchi"):
            return self._only_record(text, str(format))
        if "\n" in line.partition("AuxInfo=")[0].strip() or "\r" in line:
            raise InputError("the text has several lines, but is no molfile; give them as a list")
        if format == "inchi":
            return _from_inchi(line)
        if INCHIKEY.fullmatch(line):
            raise InputError(f"{line!r} is an InChIKey, from which no structure can be recovered")
        try:
            if self.takes_names:
                return self.conventions.smiles(line)
            return parse_structure(line, self.conventions)
        except InputError as error:
            if format or not is_graph6(line.split()[0]):
                raise
            if not self.guesses_graph6:
                raise InputError(f"{error}; if it is graph6, give that as the format") from None
        if chem.pack_smiles([f"[{line}]".encode(errors="replace")]).present[0]:  # such as Cu
            raise InputError(f"write the atom as [{line}]; or for a graph, set format to graph6")
        return self._only_record(line, "graph6")

    def _only_record(self, text: str, format: str) -> Graph:
        options = ReadOptions(format=format, limits=self.limits, **self.conventions._asdict())
        lines = Text(io.BytesIO(text.encode(errors="backslashreplace")), "value", options)
        if not callable((known := registry.load(format)).scan):
            raise InputError(f"{format} is a format of files, not of texts")
        scan = scan_text(lines, options, known)
        texts = [one for records in scan.records for one in records.texts]
        if len(texts) != 1:
            raise InputError(f"a value is one structure, not {len(texts)}; give them as a list")
        return parse(scan.layout, texts, self.limits).graph(0)


@lru_cache
def reader_for(format: str | None) -> ValueReader:
    """The usual reader for a format. Making one takes a tenth as long as keying a molecule."""
    return ValueReader(format)


def _are_small_matrices(values: Sequence[Any]) -> bool:
    """Whether all are square arrays of numbers, of one size and type."""
    if not values or type(first := values[0]) is not np.ndarray or first.ndim != 2:
        return False
    (rows, columns), dtype = first.shape, first.dtype
    alike = (type(v) is np.ndarray and v.shape == (rows, rows) and v.dtype == dtype for v in values)
    return columns <= _SMALL_MATRIX and dtype.kind in "biuf" and all(alike)


def _from_inchi(line: str) -> Graph:
    if not line.startswith("InChI="):
        raise InputError(f"{shown(line)} does not start with InChI=")
    # The InChI library would stop at the space, and read a molecule without its charge.
    if " " in line.partition("AuxInfo=")[0].strip():
        raise InputError("the InChI has a space in it; in a URL, write + as %2B")
    return parse_structure(line)


def format_of(text: str) -> str | None:
    """The format that a text shows beyond doubt. A SMILES has no such sign.

    >>> [format_of(text) for text in ("InChI=1S/CH4/h1H4", ":Fa@x^", "IheA@GUAo", "DDT", "CCO")]
    ['inchi', 'graph6', 'graph6', None, None]
    """
    if signed := next((name for name, sign in _SIGNS.items() if sign(text)), None):
        return signed
    word = text.strip()
    return "graph6" if is_graph6(word) and not _WORD_OR_SMILES(word) else None


def is_graph6(word: str) -> bool:
    """Whether a word has the characters of graph6, and as many as its first one calls for."""
    with suppress(InputError):
        return bool(_GRAPH6(word)) and not parse(Layout("graph6"), [word.encode()]).errors
    return False


def is_only_graph6_word(text: str) -> bool:
    """Whether mere letters are graph6 and no SMILES. Such a text is more likely a name.

    >>> [is_only_graph6_word(text) for text in ("EDTA", "CO", "IheA@GUAo")]
    [True, False, False]
    """
    return text.isalpha() and is_graph6(text) and not is_structure(text)


def _adapter_of(value: Any) -> Any:
    for kind in type(value).__mro__:
        adapter, sign = _ADAPTERS.get(kind.__module__.partition(".")[0], (None, ""))
        if adapter and hasattr(value, sign) and getattr(value, "ndim", 2) == 2:
            return adapter
    return None


def _is_rdkit_reaction(value: Any) -> bool:
    return hasattr(type(value), "GetNumReactantTemplates")


def is_value(value: Any) -> bool:
    """Whether something is of a type that can hold one structure."""
    is_plain = isinstance(value, str | bytes | Graph | Item)
    return is_plain or _adapter_of(value) is not None or _is_rdkit_reaction(value)


def is_missing(value: Any) -> bool:
    """Whether it is None, or what NumPy or pandas puts in an empty cell."""
    if isinstance(value, float | np.floating):
        return bool(np.isnan(value))
    return value is None or type(value).__name__ in ("NAType", "NaTType", "MaskedConstant")


def values_of(column: Any) -> Iterator[Any]:
    """The values of a list or other iterable, a NumPy or Arrow array, or a series."""
    if is_frame(column):
        raise InputError("expected a list or a column, not a whole frame")
    if is_value(column) or isinstance(column, Mapping) or not isinstance(column, Iterable):
        raise InputError(f"expected a list or a column, not one {type(column).__name__}")
    if hasattr(column, "to_pylist"):  # Arrow's own iterator gives wrappers
        starts = range(0, len(column), BATCH_VALUES)  # type: ignore[arg-type]
        return (v for at in starts for v in column.slice(at, BATCH_VALUES).to_pylist())  # type: ignore[attr-defined]
    return iter(column)


def batches(column: Any) -> Iterator[list[Any]]:
    """``values_of``, in lists."""
    rest = values_of(column)
    return iter(lambda: list(islice(rest, BATCH_VALUES)), [])


def warn_of_doubts(values: Sequence[Any], unread: Iterable[int], reader: ValueReader) -> None:
    """Warns where a None in place of an answer would hide a mistake, and not just a bad row."""
    failed = [values[index] for index in unread]
    strange = {type(one).__name__ for one in failed if not (is_value(one) or is_missing(one))}
    for name in sorted(strange):
        warnings.warn(f"a value of the type {name} is no structure, and gets None", stacklevel=3)
    if reader.format is None and any(isinstance(one, str) and is_graph6(one) for one in failed):
        texts = (value for value in values if isinstance(value, str))
        if all(map(is_graph6, texts)):
            warnings.warn("the column looks like graph6; pass format='graph6'", stacklevel=3)
