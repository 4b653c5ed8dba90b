"""A table with more columns: what other data has of each row, and what each structure is."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing, nullcontext, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from graphindex import canon
from graphindex.errors import InputError
from graphindex.formats import Layout
from graphindex.formats.frames import Frame, is_frame
from graphindex.formats.values import ValueReader, batches, warn_of_doubts
from graphindex.model.cells import column_names
from graphindex.pipeline.file_keys import FileKeyer, KeyedChunk, OnNotice, PathName, as_paths
from graphindex.pipeline.pool import Workforce
from graphindex.pipeline.tasks import Keying, reader_of
from graphindex.references import indexes_and_files, temporary_index
from graphindex.representatives import parent_smiles
from graphindex.results import Annotation, OnProgress
from graphindex.tables import added, blocks
from graphindex.tables.blocks import Block, Columns
from graphindex.tables.frames import Rows, check_rows
from graphindex.tables.writer import output_format, write_table

if TYPE_CHECKING:
    from graphindex.repository import Repository
    from graphindex.tables.matches import Matcher


def annotate(
    files: Any,
    output: PathName | None = None,
    *,
    against: Any = (),
    bring: str | Iterable[str] = (),
    add: str | Iterable[str] = (),
    ignore: str | Iterable[str] = (),
    scheme: str | None = None,
    jobs: int | None = None,
    timeout: float | None = None,
    progress: OnProgress = None,
    notice: OnNotice = None,
    **options: Any,
) -> Any:
    """Writes every row, in order, with its own columns and some more.

    A row that cannot be read stays, with its cause in the column ``error``.

    Args:
        files: A file, folder, archive or frame, or a list of them.
        output: A .csv, .tsv, .xlsx, .parquet or .jsonl file, or for an SD file an .sdf; "-" is CSV
            on standard output. It appears whole or not at all. A frame needs none.
        against: Files, frames or indexes. Each row's nearest record there, as ``closest`` finds it,
            gives the columns match, match_name, match_id and match_count.
        bring: Columns of that record to add too.
        add: Some of key, copies, parent, canonical, vertices, edges, order and orbits.
        ignore: The words for key and copies, and the most that a match may differ in.
        scheme, jobs, timeout, progress, notice, **options: As for ``key_files``.

    Returns:
        An Annotation with the totals; without ``output``, a frame of the same library.

    Raises:
        InputError: If a file cannot be read, ``output`` is an input, or a column is unknown.
        StoreError: If an index cannot be read.

    >>> import pyarrow as pa
    >>> ours = pa.table({"smiles": ["CCN.Cl"], "shelf": ["B2"]})
    >>> theirs = annotate(pa.table({"smiles": ["NCC", "O"]}), against=ours, bring="shelf")
    >>> theirs.select(["match", "shelf"]).to_pydict()
    {'match': ['salt form', 'none'], 'shelf': ['B2', None]}
    """
    names, brought = added.added_names(add), column_names(bring) if bring else ()
    if output is None and not is_frame(files):
        raise InputError("name an output; only a frame is given back as a frame")
    frame = Rows(files) if output is None else None
    paths: list[PathName] = [Frame(frame.data)] if frame else as_paths(files)
    with ExitStack() as stack:
        indexes, known_files, scheme = indexes_and_files(against, scheme, stack)
        if not (names or indexes or known_files):
            raise InputError("there is nothing to add: pass --against or --add")
        if brought and not (indexes or known_files):
            raise InputError("--bring takes its columns from --against")
        keyer = FileKeyer.of(ignore, scheme, jobs, timeout, progress, notice, options)
        inputs = [*paths, *known_files, *(file for repo in indexes for file in repo._files())]
        annotator, headings = _Annotator(keyer, names), [*names, "error"]
        if indexes or known_files:
            from graphindex.tables import matches  # which loads the store

            headings = [*matches.headings(brought), *headings]

        def rows() -> Iterator[Block]:
            if known_files:
                work = {"jobs": jobs, "timeout": timeout, "progress": progress, "notice": notice}
                indexes.append(_indexed(known_files, scheme, work, options, stack))
            if indexes:
                work_here: dict[str, Any] = {
                    "workforce": keyer.workforce,
                    "progress": partial(nullcontext, progress),
                    "notice": notice,
                }
                lookups = [replace(repo._lookup(), **work_here) for repo in indexes]
                annotator.matcher = matches.Matcher(lookups, keyer.words, brought)
            spelled = output is not None and output_format(output) != "sdf"
            yield from annotator.blocks(paths, with_own=output is not None, with_structures=spelled)

        if frame is None:
            assert output is not None
            with closing(rows()) as found:  # type: ignore[type-var]
                write_table(
                    found, output, inputs, added=headings, finish=annotator.finish, notice=notice
                )
            return annotator.totals
        finished = list(map(annotator.finish, list(rows())))
    columns = {n: [cell for one in finished for cell in one.added[n]] for n in headings}
    return frame.with_columns(columns, notice)


def _indexed(
    files: list[PathName],
    scheme: str | None,
    work: dict[str, Any],
    options: dict[str, Any],
    stack: ExitStack,
) -> "Repository":
    """The flags that name a column are meant for the input, unless they fit these files too."""
    general = {name: value for name, value in options.items() if not name.endswith("_column")}
    if any(options[name] for name in options.keys() - general) and all(map(os.path.isfile, files)):
        with suppress(InputError):
            return stack.enter_context(temporary_index(files, scheme, **work, **options))
    return stack.enter_context(temporary_index(files, scheme, **work, **general))


@dataclass
class _Annotator:
    """Turns chunks into blocks, and counts what it finds."""

    keyer: FileKeyer
    names: tuple[str, ...]  # of --add
    matcher: "Matcher | None" = None
    copies: Counter[bytes | None] = field(default_factory=Counter)
    verdicts: Counter[str] = field(default_factory=Counter)

    @property
    def totals(self) -> Annotation:
        exact, none, unreadable, unasked = map(
            self.verdicts.__getitem__, ("exact", "none", "unreadable", "")
        )
        rows = self.verdicts.total()
        return Annotation(rows, exact, rows - exact - none - unreadable - unasked, none, unreadable)

    def blocks(
        self, paths: list[PathName], with_own: bool, with_structures: bool
    ) -> Iterator[Block]:
        keyer, steps = self.keyer, added.derivations(self.names)
        wants_keys = bool({"key", "copies"}.intersection(self.names))
        if self.matcher:  # it needs the exact keys first
            if wants_keys and keyer.words:
                steps["key"] = partial(added.keys_under, keyer.words)
            keyer, steps["match"] = replace(keyer, words=()), self.matcher.question.other_keys

        def steps_for(layout: Layout) -> dict[str, added.Derive]:
            is_spelled = with_structures and blocks.needs_spellings(layout)
            return steps | {"spelling": blocks.spellings} if is_spelled else steps

        def adapted(task: Keying, layout: Layout) -> Keying:
            ours = list(steps_for(layout).values())
            return replace(
                task,
                keep_properties=dict if with_own and blocks.needs_spellings(layout) else None,
                derive=partial(added.derive_all, ours) if ours else None,
                needs_keys=wants_keys or bool(self.matcher),
            )

        with closing(keyer.chunks(paths, adapt=adapted)) as chunks:
            for keyed in chunks:
                derived = added.by_step(steps_for(keyed.source.layout), keyed.outcome.derived)
                if with_own:
                    block = blocks.block_of(keyed, derived.get("spelling", ()))
                else:  # the frame keeps its own columns
                    check_rows(keyed)
                    block = Block({})
                yield replace(block, added=self._columns(keyed, {"key": keyed.keys, **derived}))

    def finish(self, block: Block) -> Block:
        return replace(block, added=added.with_copies(block.added, self.copies))

    def _columns(self, keyed: KeyedChunk, derived: dict[str, Any]) -> Columns:
        errors, columns = dict(keyed.outcome.errors), Columns()
        if self.matcher:
            read = reader_of(keyed.source.layout, self.keyer.options.limits)
            outcome = replace(keyed.outcome, derived=list(derived["match"]))
            columns, errors = self.matcher.columns(keyed.chunk.texts, outcome, read)
            self.verdicts.update(columns["match"])
        else:
            self.verdicts.update({"unreadable": len(errors), "": len(keyed.keys) - len(errors)})
        if "copies" in self.names:
            self.copies.update(derived["key"])
        columns |= {name: added.added_column(name, derived) for name in self.names}
        causes = [None] * len(keyed.keys)
        return columns | {"error": list(map(errors.get, range(len(causes)))) if errors else causes}


def parents(
    column: Iterable[Any],
    *,
    format: str | None = None,
    jobs: int | None = 1,
    timeout: float | None = None,
) -> list[str | None]:
    """The neutral parent of each molecule of a column, as a SMILES; None where there is none.

    Molecules that are equal under the ignore word "parent" get the same text, which has that key.

    Args:
        column, format, jobs, timeout: As for ``keys``.

    Raises:
        InputError: If ``column`` is one value or a whole frame.

    >>> parents(["CC(=O)[O-].[Na+]", "OC(C)=O", "C[N+](C)(C)C.[Cl-]", None])
    ['CC(=O)O', 'CC(=O)O', 'C[N+](C)(C)C', None]
    """
    reader, found = ValueReader(format, takes_names=False), list[str | None]()
    task = partial(Keying, canon.scheme_named(), reader, derive=parent_smiles, needs_keys=False)
    for values, outcome in Workforce(jobs, timeout).run(
        (one, task(one)) for one in batches(column)
    ):
        warn_of_doubts(values, outcome.errors, reader)
        found += outcome.derived
    return found
