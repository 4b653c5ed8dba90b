"""The keys of one value, and of a column."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from graphindex import canon
from graphindex.chem import Conventions
from graphindex.errors import InputError
from graphindex.formats.values import ValueReader, batches, warn_of_doubts
from graphindex.pipeline.pool import Workforce
from graphindex.pipeline.tasks import Keying

_words = lru_cache(canon.ignore_words)


@lru_cache
def _reader(format: str | None, atom_maps: bool) -> ValueReader:
    return ValueReader(format, takes_names=False, conventions=Conventions(atom_maps))


def key(
    value: Any,
    ignore: str | Iterable[str] = (),
    scheme: str | None = None,
    *,
    format: str | None = None,
    timeout: float | None = None,
    atom_maps: bool = False,
) -> str:
    """The key of one structure: 64 hex digits, equal exactly for equal structures.

    Args:
        value: A Graph; a SMILES, CXSMILES, InChI or molfile; an RDKit Mol; a reaction as SMILES,
            RXN text or from RDKit; a NetworkX or igraph graph, without its attributes; or an
            adjacency matrix from NumPy or SciPy.
        ignore: Words such as "stereo", as a list or with commas.
        scheme: The name of the scheme; by default "dvicl-1".
        format: That of a text which could be something else, such as "graph6" for ``CF``.
        timeout: The most seconds that it may take. It is then canonized in another process.
        atom_maps: Whether a reaction's atom mapping counts. Its numbers never do.

    Raises:
        InputError: If it cannot be read or runs out of time, or a word or scheme is unknown.

    >>> key("OCC") == key("InChI=1S/C2H6O/c1-2-3/h3H,2H2,1H3") != key("COC")
    True
    """
    chosen, reader = canon.scheme_named(scheme), _reader(format, atom_maps)
    words = _words(ignore) if isinstance(ignore, str) else canon.ignore_words(ignore)
    if timeout is None:
        return chosen.key_of(reader.graph(value), words).hex()
    outcome = Workforce(1, timeout).result(Keying(chosen, reader, [value], words))
    if digest := outcome.keys[0]:
        return digest.hex()
    raise InputError(outcome.errors[0])


def keys(
    column: Iterable[Any],
    ignore: str | Iterable[str] = (),
    scheme: str | None = None,
    *,
    format: str | None = None,
    jobs: int | None = 1,
    timeout: float | None = None,
    atom_maps: bool = False,
) -> list[str | None]:
    """A key for each value of a column; None for a missing or unreadable one.

    A value of a type that can be no structure also draws a warning. Other threads can run while
    SMILES are read and while structures are canonized.

    Args:
        column: A list or other iterable, a NumPy or Arrow array, or a pandas or Polars series. An
            array of the shape (N, n, n) is a column of adjacency matrices.
        ignore, scheme, format, atom_maps: As for ``key``.
        jobs: How many processes to use; None is one for each core.
        timeout: The seconds after which a value gets None.

    Raises:
        InputError: If ``column`` is one value or a whole frame, or a word or scheme is unknown.

    >>> ethanol, again, bad, missing = keys(["CCO", "OCC", "C(", None])
    >>> ethanol == again, bad, missing
    (True, None, None)
    """
    chosen, words = canon.scheme_named(scheme), canon.ignore_words(ignore)
    reader, found = _reader(format, atom_maps), list[str | None]()
    tasks = ((some, Keying(chosen, reader, some, words)) for some in batches(column))
    for values, outcome in Workforce(jobs, timeout).run(tasks):
        warn_of_doubts(values, outcome.errors, reader)
        found += [digest.hex() if digest else None for digest in outcome.keys]
    return found
