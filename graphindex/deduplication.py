"""Keys and deduplication without an index."""

import os
from collections.abc import Iterable
from contextlib import closing
from typing import Any

from graphindex import canon, formats
from graphindex.errors import InputError
from graphindex.keying.files import FileKeyer, OnNotice, PathName
from graphindex.keying.pool import Workforce
from graphindex.keying.values import as_cell, batches, key_values
from graphindex.results import Deduplication, OnProgress

__all__ = ["Deduplication", "dedup", "keys"]


def keys(
    column: Iterable[Any], ignore: str | Iterable[str] = (), scheme: str | None = None
) -> list[str | None]:
    """A key for each SMILES, InChI, RDKit Mol or Graph; None for a missing or unreadable row.

    >>> ethanol, again, bad, missing = keys(["CCO", "OCC", "C(", None])
    >>> ethanol == again, bad, missing
    (True, None, None)
    """
    chosen, words = canon.scheme_named(scheme), canon.ignore_words(ignore)
    return [
        key.hex() if key else None
        for values in batches(column)
        for key in key_values(chosen, list(map(as_cell, values)), words).keys
    ]


def dedup(
    files: PathName | Iterable[PathName],
    output: PathName,
    *,
    ignore: str | Iterable[str] = (),
    jobs: int | None = None,
    timeout: float | None = None,
    progress: OnProgress = None,
    notice: OnNotice = None,
    **options: Any,
) -> Deduplication:
    """Copies the first record of each class to ``output``, as it was written."""
    paths = [files] if isinstance(files, str | os.PathLike) else list(files)
    keyer = FileKeyer(
        canon.scheme_named(),
        formats.read_options(**options),
        canon.ignore_words(ignore),
        Workforce(jobs, timeout),
        progress,
        notice,
    )
    seen: set[bytes | None] = {None}  # so that rejected rows are left out
    rows = rejected = 0
    with formats.CopyWriter(output, paths) as writer, closing(keyer.chunks(paths)) as chunks:
        for keyed in chunks:
            kept = []
            for key, text in zip(keyed.keys, keyed.chunk.texts, strict=True):
                if key not in seen:
                    seen.add(key)
                    kept.append(text)
            writer.write(keyed.source, kept)
            rows += len(keyed.keys)
            rejected += len(keyed.errors)
        if rejected and rejected == rows:
            raise InputError("no record could be read, so nothing was written")
    records, new = rows - rejected, len(seen) - 1
    return Deduplication(records, new, records - new, rejected)
