"""The columns of ``--add``."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from graphindex.canon import Scheme
from graphindex.errors import InputError
from graphindex.kinds import Words
from graphindex.model.cells import column_names
from graphindex.model.packs import Pack
from graphindex.representatives import canonical_smiles, parent_smiles
from graphindex.tables.graph_columns import canonical_lines, group_figures

ADDABLE = ("key", "copies", "parent", "canonical", "vertices", "edges", "order", "orbits")
INTEGERS = ("copies", "vertices", "edges", "order", "orbits", "match_count")

Derive = Callable[[Scheme, Pack], Sequence[Any]]


def added_names(given: str | Iterable[str]) -> tuple[str, ...]:
    """The columns asked for, as a list or with commas."""
    names = tuple(name.lower() for part in _listed(given) for name in column_names(part) if name)
    for name in names:
        if name not in ADDABLE:
            raise InputError(f"cannot add {name!r}: choose from {', '.join(ADDABLE)}")
    return tuple(dict.fromkeys(names))


def _listed(given: str | Iterable[str]) -> Iterable[str]:
    return [given] if isinstance(given, str) else given


def derivations(names: Iterable[str]) -> dict[str, Derive]:
    """What workers must work out for these columns, but for the key. Some columns share one."""
    steps: dict[str, Derive] = {
        "parent": parent_smiles,
        "canonical": canonical_forms,
        "vertices": _sizes,
        "edges": _sizes,
        "order": group_figures,
        "orbits": group_figures,
    }
    return {_STEP_OF.get(name, name): steps[name] for name in names if name in steps}


_STEP_OF = {"edges": "vertices", "orbits": "order"}


def added_column(name: str, derived: dict[str, Sequence[Any]]) -> Sequence[Any]:
    """A column, from the results of ``derivations`` and the digests under "key"."""
    if name == "key":
        return [digest.hex() if digest else None for digest in derived["key"]]
    if name == "copies":  # counted once all rows are known
        return derived["key"]
    if name not in (*_STEP_OF, *_STEP_OF.values()):
        return derived[name]
    at = int(name in _STEP_OF)
    column = [pair and pair[at] for pair in derived[_STEP_OF.get(name, name)]]
    if max(filter(None, column), default=0) < 2**63:
        return column
    # No table has a type for these, and ``str`` refuses a very long integer.
    return [number if (number or 0) < 2**63 else str(Decimal(number)) for number in column]


def keys_under(words: Words, scheme: Scheme, pack: Pack) -> list[bytes | None]:
    """A derivation, for a task whose own keys are made with other words."""
    return scheme.rows(pack, words).keys


def derive_all(steps: list[Derive], scheme: Scheme, pack: Pack) -> list[Any]:
    """The results of several derivations, record by record."""
    if len(steps) == 1:
        return list(steps[0](scheme, pack))
    return list(zip(*(step(scheme, pack) for step in steps), strict=True))


def by_step(steps: Iterable[str], derived: list[Any]) -> dict[str, Sequence[Any]]:
    """What ``derive_all`` gave, by the name of each derivation."""
    names = list(steps)
    return dict(
        zip(names, [derived] if len(names) == 1 else zip(*derived, strict=True), strict=False)
    )


def canonical_forms(scheme: Scheme, pack: Pack, prefers_sparse6: bool = False) -> list[str | None]:
    """Each record's canonical form on one line, where a notation can hold it."""
    lines = canonical_lines(scheme, pack, prefers_sparse6)
    if lines.count(None) == len(pack.errors):
        return lines
    return [line or text for line, text in zip(lines, canonical_smiles(scheme, pack), strict=True)]


def _sizes(scheme: Scheme, pack: Pack) -> list[tuple[int, int] | None]:
    sizes: list[Any] = [None] * len(pack)
    if flat := pack.flat:
        counts = (np.diff(starts).tolist() for starts in (flat.vertex_starts, flat.edge_starts))
        sizes = list(zip(*counts, strict=True))
    for index, graph in pack.graphs.items():
        sizes[index] = len(graph.ids), len(graph.ends)
    for index in pack.errors:
        sizes[index] = None
    return sizes


def with_copies(
    columns: dict[str, Sequence[Any]], counts: Counter[bytes | None]
) -> dict[str, Sequence[Any]]:
    """The columns, with a count in place of each key under "copies"."""
    if "copies" not in columns:
        return columns
    return columns | {"copies": [counts[key] if key else None for key in columns["copies"]]}
