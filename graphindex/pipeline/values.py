"""Keys of Python objects: a column of SMILES, Graphs and their like."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.formats import objects
from graphindex.formats.molecules.structures import parse_structure
from graphindex.model.graph import Graph
from graphindex.pipeline.pool import Workforce
from graphindex.pipeline.tasks import Keying, Outcome

_BARE_SMILES = re.compile(r"(?!InChI=)[!-~]+").fullmatch


def batches(values: Iterable[Any]) -> Iterator[list[Any]]:
    """A column or other iterable, in lists."""
    if isinstance(values, str | bytes) or hasattr(values, "columns"):
        raise InputError(f"expected a list or a column, not one {type(values).__name__}")
    if not isinstance(values, Iterable):
        raise InputError(f"expected a list or a column, not {type(values).__name__}")
    rest = iter(values)
    return iter(lambda: list(islice(rest, objects.FORMAT.chunk_records)), [])


def key_values(
    scheme: Scheme, values: list[Any], words: tuple[str, ...], timeout: float | None = None
) -> Outcome:
    """The keys of Graphs and SMILES, made in this process unless there is a time limit."""
    return Workforce(1, timeout).result(Keying(scheme, objects.pack_values, values, words))


def as_cell(value: Any) -> Any:
    """A table's cell, read as in a CSV file: a name after a SMILES could be half of a remark."""
    try:
        if isinstance(value, str):
            return value if _BARE_SMILES(value) else parse_structure(value.strip())
        return Graph.from_rdkit(value) if hasattr(value, "GetNumAtoms") else value
    except InputError:
        return None
