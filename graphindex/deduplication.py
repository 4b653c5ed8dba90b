"""Keys and deduplication without an index."""

import os
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, closing
from functools import partial
from typing import Any

from graphindex import canon, formats
from graphindex.errors import InputError
from graphindex.formats.frames import Frame, is_frame
from graphindex.model.cells import column_names
from graphindex.model.numbers import check_decimal
from graphindex.pipeline.file_keys import FileKeyer, OnNotice, PathName, as_paths
from graphindex.references import indexes_and_files
from graphindex.results import KeyedRecord, OnProgress
from graphindex.tables.aggregation import rules_of
from graphindex.tables.selection import Present, Selection, picked, saving_rejects
from graphindex.value_keys import key as key
from graphindex.value_keys import keys as keys


def key_files(
    files: Any,
    *,
    ignore: str | Iterable[str] = (),
    scheme: str | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    progress: OnProgress = None,
    notice: OnNotice = None,
    **options: Any,
) -> Iterator[KeyedRecord]:
    """Each record of some files with its key, in order and at bulk speed.

    Args:
        files: A file, folder, archive or frame, or a list of them.
        ignore: Words such as "stereo", as a list or with commas.
        scheme: The name of the scheme; by default "dvicl-1".
        jobs: How many processes to use; by default one for each core.
        timeout: The seconds after which a record is rejected.
        progress: Is called with a Progress now and then.
        notice: Is called with each remark on a file, and with each rejected row's place and cause.
        **options: Those of ``read``.

    Raises:
        InputError: If a file cannot be read, or none of the rows can.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "a.smi").write_text("CCO ethanol\\n")
    ...     [(record.name, record.key == keys(["OCC"])[0]) for record in key_files(folder)]
    [('ethanol', True)]
    """
    keyer = FileKeyer.of(ignore, scheme, jobs, timeout, progress, notice, options)
    return (record for keyed in keyer.chunks(as_paths(files)) for record in keyed.records())


def dedup(
    files: Any,
    output: PathName | None = None,
    *,
    against: Any = (),
    drop_conflicts: str | Iterable[str] = (),
    aggregate: str | Iterable[str] | Mapping[str, str] = (),
    canonical: bool = False,
    rejects: PathName | None = None,
    tolerance: float = 0,
    decimal: str | None = None,
    ignore: str | Iterable[str] = (),
    scheme: str | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    progress: OnProgress = None,
    notice: OnNotice = None,
    **options: Any,
) -> Any:
    """Copies the first record of each structure to ``output``, as it was written.

    Args:
        files: A file, folder, archive or frame, or a list of them.
        output: A file, folder or zip, or "-" for standard output. It appears whole or not at all.
            A frame needs none.
        against: Files or indexes whose structures are left out. An index supplies the scheme.
        drop_conflicts: Columns. A group of equal records that disagree in one is left out whole.
        aggregate: A rule for each column in which the kept record stands for its group: mean,
            median, min, max, majority, first (that is filled) or list. As a dict, or as
            ``COLUMN=RULE,...``. Where a tie or a value such as ``>10`` leaves no one answer, the
            cell lists all the values, with a notice or else a warning.
        canonical: Whether to write the canonical forms: as graph6, sparse6, digraph6 or SMILES, or
            to a .jsonl or .graphml file.
        rejects: A file for the rows that cannot be read.
        tolerance, decimal: As for ``Repository.conflicts``.
        ignore, scheme, jobs, timeout, progress, notice, **options: As for ``key_files``.

    Returns:
        A Deduplication with the totals; without ``output``, a frame of the same library.

    Raises:
        InputError: If a file cannot be read, ``output`` is an input or cannot hold the records, or
            no record has a value in one of the columns.
        StoreError: If an index cannot be read.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "a.smi").write_text("CCO\\nOCC\\nN\\n")
    ...     dedup(f"{folder}/a.smi", f"{folder}/b.smi")
    Deduplication(records=3, new=2, duplicates=1, rejected=0, conflicting=0)
    """
    words, rules = canon.ignore_words(ignore), rules_of(aggregate)
    columns, is_copy = column_names(drop_conflicts, tolerance), not (rules or canonical)
    if output is None and (canonical or not is_frame(files)):
        raise InputError("name an output; only the rows of a frame are given back as a frame")
    if output is None or not is_copy:  # a plain copy starts sooner without these
        from graphindex.tables import frames, outputs
    frame = frames.Rows(files) if output is None else None
    paths: list[PathName] = [Frame(frame.data)] if frame else as_paths(files)
    if rejects and output and os.path.realpath(rejects) == os.path.realpath(output):
        raise InputError("the rejects need another file than the output")
    if canonical and rules:
        raise InputError("--canonical writes no columns, so --aggregate has nothing to combine")
    with ExitStack() as stack:
        indexes, known_files, scheme = indexes_and_files(against, scheme, stack)
        inputs = [*paths, *known_files, *(file for repo in indexes for file in repo._files())]
        for repo in indexes:
            for record in repo.loosen(words, jobs=jobs, timeout=timeout, progress=progress):
                raise InputError(f"{record.name} ({record.id}) in {repo} ran out of time")
        present: list[Present] = [partial(one._lookup().present, words=words) for one in indexes]
        keyer = FileKeyer.of(words, scheme, jobs, timeout, progress, notice, options)
        selection = Selection(present, columns, tolerance, check_decimal(decimal), rules, notice)
        if output is not None and is_copy:
            writer = stack.enter_context(formats.CopyWriter(output, inputs, notice))
        derive = outputs.canonical_forms_for(output) if canonical and output else None
        chunks = stack.enter_context(
            closing(keyer.chunks(paths, selection.keep_properties, derive))
        )
        kept = selection.kept(saving_rejects(chunks, rejects, inputs, stack))
        selection.exclude(stack.enter_context(closing(keyer.chunks(known_files))))
        if output is None:
            assert frame is not None
            rows = outputs.kept_frame(frame, kept, rules, keyer.scheme)
            frames.warn_of_rejects(selection.totals.rejected, rejects, notice)
            return rows
        if is_copy:
            for keyed, indices, _ in kept:
                writer.write(keyed.source, picked(keyed.chunk.texts, indices))
        elif canonical:
            outputs.write_canonical(kept, keyer.scheme, output, inputs)
        else:
            outputs.write_combined(kept, rules, keyer.scheme, output, inputs)
    return selection.totals
