"""Questions about data sets, answered from files with no index left behind."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import combinations
from pathlib import Path
from typing import Any

from graphindex import canon
from graphindex.errors import InputError
from graphindex.formats.headings import cells_of, name_headings
from graphindex.formats.molecules.table import as_text
from graphindex.formats.writing.output import refuse_overwriting
from graphindex.model.cells import check_question, column_names, missing_column
from graphindex.pipeline.file_keys import FileKeyer, KeyedChunk, OnNotice, PathName, as_paths
from graphindex.pipeline.spool import Spool
from graphindex.references import temporary_index
from graphindex.results import (
    Conflict,
    KeyedRecord,
    ListedOverlap,
    NameConflict,
    OnProgress,
    Overlap,
    Stats,
)
from graphindex.tables.selection import picked

_MOST_PARTS = 100  # each pair is counted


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


def overlap(
    files: Any,
    *,
    by: str | None = None,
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
        by: A column whose values name the data sets instead, such as "split". One file is enough.
        records: Whether to answer with ListedOverlaps, which have the shared records.
        ignore, scheme, jobs, timeout, progress, notice, **options: As for ``key_files``.

    Raises:
        InputError: If there are fewer than two data sets, or a file cannot be read.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     train, test = pathlib.Path(folder, "train.smi"), pathlib.Path(folder, "test.smi")
    ...     _ = train.write_text("CCO\\nN\\n"), test.write_text("OCC\\nS\\n")
    ...     [pair.entries for pair in overlap([train, test])]
    [1]
    """
    paths = as_paths(files)
    if by is None and len(paths) < 2:
        raise InputError("overlap takes two or more files, or a column to group by (--by)")
    keyer = FileKeyer.of(ignore, scheme, jobs, timeout, progress, notice, options)
    names: dict[object, str] = {} if by else {at: os.fspath(one) for at, one in enumerate(paths)}
    with ExitStack() as stack:
        key_sets: dict[object, set[bytes | None]] = defaultdict(set)
        spools: dict[object, Spool[list[KeyedRecord]]] = defaultdict(
            lambda: stack.enter_context(Spool())
        )
        whole_files = (
            (at, keyed, list(range(len(keyed.keys))))
            for at, path in enumerate(paths)
            for keyed in keyer.chunks([path])
        )
        for part, keyed, indices in _by_column(keyer, paths, by) if by else whole_files:
            names.setdefault(part, str(part))
            if by and len(names) > _MOST_PARTS:
                raise InputError(
                    f"the column {by!r} has more than {_MOST_PARTS} values, so it is no split"
                )
            key_sets[part].update(picked(keyed.keys, indices))
            if records:
                spools[part].add(picked(list(keyed.records()), indices))
        if len(names) < 2:
            raise InputError(
                f"the column {by!r} has only one value, so there is nothing to compare"
            )
        pairs: list[Overlap] = []
        for a, b in combinations(names, 2):
            shared = {key.hex() for key in key_sets[a] & key_sets[b] if key}
            if records:
                listed = _records_of(shared, spools[a], spools[b])
                pairs.append(ListedOverlap(names[a], names[b], len(shared), listed))
            else:
                pairs.append(Overlap(names[a], names[b], len(shared)))
    return pairs


def _by_column(
    keyer: FileKeyer, paths: list[PathName], column: str
) -> Iterator[tuple[object, KeyedChunk, list[int]]]:
    """The indices in each chunk that have each value of a column."""
    known, filled, empty = dict[str, None](), 0, 0
    for keyed in keyer.chunks(paths, dict):
        headings, outcome, parts = (
            name_headings(keyed.source.layout),
            keyed.outcome,
            defaultdict(list),
        )
        for at, (name, properties) in enumerate(
            zip(outcome.names, outcome.properties, strict=True)
        ):
            parts[as_text(cells_of([column], properties, name, headings)[0]).strip()].append(at)
        known |= dict.fromkeys(outcome.properties[0])
        empty, filled = empty + len(parts.pop("", ())), filled + len(parts)
        yield from ((part, keyed, indices) for part, indices in parts.items())
    if not filled:
        raise missing_column(column, known)
    if empty and keyer.notice:
        keyer.notice(f"rows with no value in {column!r} were not compared: {empty:,}")


def _records_of(keys: set[str], *spools: Spool[list[KeyedRecord]]) -> list[KeyedRecord]:
    by_key: dict[str, list[KeyedRecord]] = {}
    for record in (record for kept in spools for chunk in kept for record in chunk):
        if record.key in keys:
            by_key.setdefault(record.key, []).append(record)
    return [record for group in by_key.values() for record in group]
