"""Questions about data sets, answered from files with no index left behind."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from itertools import combinations
from pathlib import Path
from typing import TYPE_CHECKING, Any

from graphindex import canon
from graphindex.errors import InputError
from graphindex.formats.writing.output import refuse_overwriting
from graphindex.model.cells import check_question, column_names
from graphindex.pipeline.file_keys import File, FileKeyer, OnNotice, PathName, as_paths
from graphindex.pipeline.spool import Spool
from graphindex.results import (
    Conflict,
    KeyedRecord,
    ListedOverlap,
    NameConflict,
    OnProgress,
    Overlap,
    Stats,
)

if TYPE_CHECKING:
    from graphindex.repository import Repository


def conflicts(
    files: Any,
    on: str | Iterable[str] = (),
    *,
    tolerance: float = 0,
    decimal: str | None = None,
    names: bool = False,
    most_records: int | None = None,
    ignore: str | Iterable[str] = (),
    scheme: str | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    progress: OnProgress = None,
    notice: OnNotice = None,
    **options: Any,
) -> Iterator[Conflict | NameConflict]:
    """The groups of equal records in some files that disagree, as ``Repository.conflicts``.

    Args:
        files: A file, folder, archive or frame, or a list of them.
        on, tolerance, decimal, names, most_records: As for ``Repository.conflicts``.
        ignore, scheme, jobs, timeout, progress, notice, **options: As for ``key_files``.

    Raises:
        InputError: If a file cannot be read, or no record has a value in one of the columns.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "a.csv").write_text("smiles,toxic\\nCCO,0\\nOCC,1\\n")
    ...     [conflict.values for conflict in conflicts(folder, "toxic")]
    [{'toxic': ['0', '1']}]
    """
    columns, words = column_names(on, tolerance), canon.ignore_words(ignore)
    check_question(columns, names)
    work = {"jobs": jobs, "timeout": timeout, "progress": progress, "notice": notice}
    with ExitStack() as stack:
        repo = stack.enter_context(temporary_index(files, scheme, ignore=words, **work, **options))
        found = repo.conflicts(
            columns,
            words,
            tolerance=tolerance,
            names=names,
            decimal=decimal,
            most_records=most_records,
        )
        return _closing_after(found, stack.pop_all())


def _closing_after(results: Iterator[Any], stack: ExitStack) -> Iterator[Any]:
    with stack:
        yield from results


def report(
    files: Any,
    output: PathName,
    *,
    on: str | Iterable[str] = (),
    tolerance: float = 0,
    decimal: str | None = None,
    top: int = 1000,
    ignore: str | Iterable[str] = (),
    scheme: str | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    progress: OnProgress = None,
    notice: OnNotice = None,
    **options: Any,
) -> Stats:
    """Writes the page of ``Repository.report`` for some files, and returns their totals.

    Args:
        files: A file, folder, archive or frame, or a list of them.
        output, on, tolerance, decimal, top: As for ``Repository.report``.
        ignore, scheme, jobs, timeout, progress, notice, **options: As for ``key_files``.

    Raises:
        InputError: If a file cannot be read, ``output`` is an input, or no record has a value in
            one of the columns.
    """
    paths, words = as_paths(files), canon.ignore_words(ignore)
    refuse_overwriting(os.fspath(output), paths)
    shown = [Path(path).name or os.fspath(path) for path in paths]
    title = ", ".join(shown[:3]) + (f" and {len(shown) - 3:,} more" if len(shown) > 3 else "")
    work = {"jobs": jobs, "timeout": timeout, "progress": progress, "notice": notice}
    with temporary_index(paths, scheme, ignore=words, **work, **options) as repo:
        return repo.report(
            output, words, on=on, tolerance=tolerance, decimal=decimal, top=top, title=title
        )


@contextmanager
def temporary_index(files: Any, scheme: str | None, **ingest: Any) -> Iterator["Repository"]:
    """The files in an index on disk, so that their records need not fit in memory."""
    from graphindex.repository import Repository

    with Repository(":memory:", scheme=scheme) as repo:
        paths = [File(path) if isinstance(path, str) else path for path in as_paths(files)]
        done = repo.ingest(paths, **ingest)
        if done.rejected and not done.records:
            raise InputError("no record could be read")
        yield repo


def overlap(
    files: Iterable[Any],
    *,
    records: bool = False,
    ignore: str | Iterable[str] = (),
    scheme: str | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    progress: OnProgress = None,
    notice: OnNotice = None,
    **options: Any,
) -> list[Overlap]:
    """How many distinct structures each pair of files shares, even if none.

    Args:
        files: Two or more files, folders or archives. Each counts as one data set.
        records: Whether to answer with ListedOverlaps, which have the shared records.
        ignore, scheme, jobs, timeout, progress, notice, **options: As for ``key_files``.

    Raises:
        InputError: If there are fewer than two files, or one cannot be read.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     train, test = pathlib.Path(folder, "train.smi"), pathlib.Path(folder, "test.smi")
    ...     _ = train.write_text("CCO\\nN\\n"), test.write_text("OCC\\nS\\n")
    ...     [pair.entries for pair in overlap([train, test])]
    [1]
    """
    paths = as_paths(files)
    names = [os.fspath(path) for path in paths]
    if len(paths) < 2:
        raise InputError("overlap takes two or more files")
    keyer = FileKeyer.of(ignore, scheme, jobs, timeout, progress, notice, options)
    with ExitStack() as stack:
        key_sets: list[set[bytes | None]] = [set() for _ in paths]
        spools = [stack.enter_context(Spool[list[KeyedRecord]]()) for _ in paths]
        for path, keys, kept in zip(paths, key_sets, spools, strict=True):
            for keyed in keyer.chunks([path]):
                keys.update(keyed.keys)
                if records:
                    kept.add(list(keyed.records()))
        pairs: list[Overlap] = []
        for a, b in combinations(range(len(paths)), 2):
            shared = {key.hex() for key in key_sets[a] & key_sets[b] if key}
            if records:
                listed = _records_of(shared, spools[a], spools[b])
                pairs.append(ListedOverlap(names[a], names[b], len(shared), listed))
            else:
                pairs.append(Overlap(names[a], names[b], len(shared)))
    return pairs


def _records_of(keys: set[str], *spools: Spool[list[KeyedRecord]]) -> list[KeyedRecord]:
    by_key: dict[str, list[KeyedRecord]] = {}
    for record in (record for kept in spools for chunk in kept for record in chunk):
        if record.key in keys:
            by_key.setdefault(record.key, []).append(record)
    return [record for group in by_key.values() for record in group]
