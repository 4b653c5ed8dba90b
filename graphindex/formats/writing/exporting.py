"""Records, written in a format of the user's choice."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator

from graphindex.errors import InputError
from graphindex.formats import registry
from graphindex.formats.base import Item, shown
from graphindex.formats.text import split_name
from graphindex.formats.writing.output import PathName, open_compressed, refuse_overwriting, staged
from graphindex.kinds import kind_of

_WRITABLE = "smiles (.smi), sdf, csv, tsv, parquet, graph6 (.g6), graphml and jsonl"
_ALWAYS_INSTALLED = ("smiles", "sdf", "csv", "graphml", "jsonl")


def export(
    items: Iterable[Item],
    output: PathName,
    format: str | None = None,
    inputs: Iterable[PathName] = (),
) -> int:
    """Write ``items`` so that they read back with the same keys, and return how many there were.

    Args:
        items: The records, such as ``read`` and ``Repository.items`` give.
        output: The file, whose name shows its format and compression; ``-`` is standard output.
        format: The format's name, where the file's does not show it.
        inputs: Paths that ``output`` must not replace.

    Raises:
        InputError: The format cannot hold one of the graphs, or ``output`` is among ``inputs``.
            Nothing is written then.
    """
    output = os.fspath(output)
    name = format or registry.name_for_suffix(split_name(output)[1])
    chosen = registry.load(name) if name else None
    if chosen is None or chosen.write is None:
        problem = f"{name} is only read" if name else "the name shows no format (--format)"
        raise InputError(f"{output}: {problem}; export writes {_WRITABLE}")
    refuse_overwriting(output, inputs)
    count = 0
    current: Item | None = None  # the record being written, to name in a refusal

    def counted() -> Iterator[Item]:
        nonlocal count, current
        for current in items:
            if (kind := kind_of(current.graph).name) not in chosen.kinds:
                raise InputError(f"{name} cannot hold a {kind}; {_formats_for(kind)} can")
            count += 1
            yield current
            current = None

    with staged(output) as draft, open_compressed(draft) as stream:
        try:
            chosen.write(counted(), stream)
        except (InputError, ValueError) as error:
            is_too_long = "integer string conversion" in str(error)  # Python's own limit
            if current is None or not (is_too_long or isinstance(error, InputError)):
                raise
            cause = "it has an integer of too many digits to be read back" if is_too_long else error
            raise InputError(f"{output}: cannot write {shown(current.name)}: {cause}") from None
    return count


def _formats_for(kind: str) -> str:
    formats = {name: registry.load(name) for name in _ALWAYS_INSTALLED}
    return ", ".join(name for name, format in formats.items() if kind in format.kinds)
