"""Questions about data sets, answered from files with no index left behind."""

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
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
    files: PathName | Iterable[PathName],
    on: str | Iterable[str] = (),
    *,
    tolerance: float = 0,
    names: bool = False,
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
        files: A file, folder or archive, or a list of them.
        on, tolerance, names: As for ``Repository.conflicts``.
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
    with ExitStack() as stack:
        repo = _throwaway(stack, files, words, scheme, jobs, timeout, progress, notice, options)
        found = repo.conflicts(columns, words, tolerance=tolerance, names=names)
        return _closing_after(found, stack.pop_all())


def _closing_after(results: Iterator[Any], stack: ExitStack) -> Iterator[Any]:
    with stack:
        yield from results


def report(
    files: PathName | Iterable[PathName],
    output: PathName,
    *,
    on: str | Iterable[str] = (),
    tolerance: float = 0,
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
        files: A file, folder or archive, or a list of them.
        output, on, tolerance, top: As for ``Repository.report``.
        ignore, scheme, jobs, timeout, progress, notice, **options: As for ``key_files``.

    Raises:
        InputError: If a file cannot be read, ``output`` is an input, or no record has a value in
            one of the columns.
    """
    paths, words = as_paths(files), canon.ignore_words(ignore)
    refuse_overwriting(os.fspath(output), paths)
    shown = [Path(path).name or os.fspath(path) for path in paths]
    title = ", ".join(shown[:3]) + (f" and {len(shown) - 3:,} more" if len(shown) > 3 else "")
    with ExitStack() as stack:
        repo = _throwaway(stack, paths, words, scheme, jobs, timeout, progress, notice, options)
        return repo.report(output, words, on=on, tolerance=tolerance, top=top, title=title)


def _throwaway(
    stack: ExitStack,
    files: PathName | Iterable[PathName],
    words: tuple[str, ...],
    scheme: str | None,
    jobs: int | None,
    timeout: float | None,
    progress: OnProgress,
    notice: OnNotice,
    options: dict[str, Any],
) -> "Repository":
    """The files in a temporary index on disk, so that their records need not fit in memory."""
    from graphindex.repository import Repository

    repo = stack.enter_context(Repository(":memory:", scheme=scheme))
    paths = [File(os.fspath(path)) for path in as_paths(files)]
    done = repo.ingest(
        paths, ignore=words, jobs=jobs, timeout=timeout, progress=progress, notice=notice, **options
    )
    if done.rejected and not done.records:
        raise InputError("no record could be read")
    return repo


def overlap(
    files: Iterable[PathName],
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
    paths = [os.fspath(path) for path in as_paths(files)]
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
                pairs.append(ListedOverlap(paths[a], paths[b], len(shared), listed))
            else:
                pairs.append(Overlap(paths[a], paths[b], len(shared)))
    return pairs


def _records_of(keys: set[str], *spools: Spool[list[KeyedRecord]]) -> list[KeyedRecord]:
    by_key: dict[str, list[KeyedRecord]] = {}
    for record in (record for kept in spools for chunk in kept for record in chunk):
        if record.key in keys:
            by_key.setdefault(record.key, []).append(record)
    return [record for group in by_key.values() for record in group]
