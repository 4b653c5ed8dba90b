"""Outputs of records that are not simply copied: combined or canonical ones, and exports."""

from __future__ import annotations

import os
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from graphindex import formats
from graphindex.canon import Scheme, decode_certificate
from graphindex.errors import InputError
from graphindex.formats import NO_LIMITS, Item, Layout
from graphindex.formats.headings import name_headings
from graphindex.formats.parsing import item_at
from graphindex.formats.text import split_name
from graphindex.formats.values import batches
from graphindex.formats.writing.conversions import fits
from graphindex.formats.writing.output import open_compressed, refuse_overwriting, staged
from graphindex.kinds import Words
from graphindex.model.packs import Pack
from graphindex.pipeline.file_keys import PathName
from graphindex.tables import added
from graphindex.tables.blocks import Block, block_of, columns_of, is_table, spellings
from graphindex.tables.frames import Rows, positions_of
from graphindex.tables.selection import Kept, picked
from graphindex.tables.writer import TABLE_FORMATS, free_headings, output_format, write_table

_WITH_PROPERTIES = ("sdf", "jsonl", "graphml")
_CANONICAL = ".g6, .s6 (any undirected graph), .d6, .smi, or with labels .jsonl or .graphml"


def write_combined(
    kept: Iterator[Kept],
    columns: Iterable[str],
    scheme: Scheme,
    output: PathName,
    inputs: list[PathName],
) -> None:
    """Writes the records that ``dedup --aggregate`` keeps, with their new cells."""
    format = output_format(output)
    if format not in (*TABLE_FORMATS, *_WITH_PROPERTIES) or os.path.isdir(output):
        raise InputError(
            f"{os.fspath(output)}: --aggregate writes one file of .csv, .tsv, .xlsx, .parquet, "
            ".sdf, .jsonl or .graphml"
        )
    if format in TABLE_FORMATS:
        write_table((_block(one, columns, scheme) for one in kept), output, inputs)
    else:
        formats.export((item for one in kept for item in _items(one)), output, None, inputs)


def kept_frame(frame: Rows, kept: Iterator[Kept], columns: Iterable[str], scheme: Scheme) -> Any:
    """The rows of a frame that ``dedup`` keeps, with their new cells."""
    positions, changed = list[int](), defaultdict[str, list[Any]](list)
    for one in kept:
        positions += positions_of(one.keyed, one.indices)
        own = _block(one, columns, scheme).own if columns else {}
        for heading in dict.fromkeys(_heading(c, own, one.keyed.source.layout) for c in columns):
            changed[heading] += own.get(heading, [None] * len(one.indices))
    return frame.taken(positions, changed)


def _heading(column: str, own: Collection[str], layout: Layout) -> str:
    """The column of names may be asked for as "name", whatever its heading."""
    is_name = column not in own and column in name_headings(layout)
    return next(iter(name_headings(layout) & set(own)), column) if is_name else column


def _block(kept: Kept, columns: Iterable[str], scheme: Scheme) -> Block:
    keyed, indices, cells = kept
    layout, structures = keyed.source.layout, []
    if not is_table(layout):
        structures = spellings(scheme, formats.parse(layout, keyed.chunk.texts, NO_LIMITS))
    block = block_of(keyed, structures)
    own = {name: picked(column, indices) for name, column in block.own.items()}
    for row, at in enumerate(indices):
        for column, cell in cells[at].items():
            own.setdefault(_heading(column, own, layout), [None] * len(indices))[row] = cell
    return replace(block, own=dict(own), texts=(), changed=frozenset(columns))


def _items(kept: Kept) -> Iterator[Item]:
    keyed, indices, cells = kept
    layout = keyed.source.layout
    pack = formats.parse(layout, picked(keyed.chunk.texts, indices), NO_LIMITS)
    for row, at in enumerate(indices):
        item = item_at(pack, row)
        names = (
            cell for column, cell in cells.get(at, {}).items() if column in name_headings(layout)
        )
        others = {
            c: cell for c, cell in cells.get(at, {}).items() if c not in name_headings(layout)
        }
        yield Item(str(next(names, item.name)), item.graph, item.properties | others)


def canonical_forms_for(output: PathName) -> Callable[[Scheme, Pack], list[str | None]]:
    """What the tasks must derive for ``write_canonical``."""
    return partial(added.canonical_forms, prefers_sparse6=output_format(output) == "sparse6")


def write_canonical(
    kept: Iterator[Kept], scheme: Scheme, output: PathName, inputs: list[PathName]
) -> None:
    """Writes the canonical forms of the kept records."""
    output = os.fspath(output)
    format = formats.registry.name_for_suffix(split_name(output)[1])
    if format in ("jsonl", "graphml"):
        items = (item for one in kept for item in _items(one))
        forms = (
            replace(one, graph=decode_certificate(scheme.form(one.graph).certificate))
            for one in items
        )
        formats.export(forms, output, None, inputs)
        return
    if format not in (None, "graph6", "sparse6", "digraph6", "smiles"):
        raise InputError(f"{output}: --canonical writes {_CANONICAL}; for a table, use annotate")
    refuse_overwriting(output, inputs)
    with staged(output) as draft, open_compressed(draft) as stream:
        for keyed, indices, _ in kept:
            lines, names = (
                picked(one, indices) for one in (keyed.outcome.derived, keyed.outcome.names)
            )
            if None in lines or (lines and not fits(lines[0].encode(), format)):
                at = indices[lines.index(None) if None in lines else 0]
                raise InputError(
                    f"{keyed.place(at)}: its canonical form does not fit; write {_CANONICAL}"
                )
            if any(names):
                lines = [
                    " ".join([line, *name.split()]) for line, name in zip(lines, names, strict=True)
                ]
            text = "".join([f"{line}\n" for line in lines])
            if (
                output == "-" and keyed.source.is_pipe and not sys.stdout.isatty()
            ):  # it may never end
                print(text, end="", flush=True)
            else:
                stream.write(text.encode(errors="replace"))


def export(
    items: Iterable[Item],
    output: PathName,
    format: str | None,
    inputs: list[Any],
    scheme: Scheme,
    add: str | Iterable[str],
    words: Words,
    everything: Callable[[], Iterable[Item]],
) -> int:
    """``formats.export`` with the columns of ``--add``. Copies are counted in ``everything``."""
    names, stated = added.added_names(add), format
    format = formats.registry.format_name(format) if format else output_format(output)
    if words and not {"key", "copies"}.intersection(names):
        raise InputError("--ignore concerns only the added columns key and copies")
    if not names and format != "excel":
        return formats.export(items, output, stated, inputs)
    if format not in (*TABLE_FORMATS, *_WITH_PROPERTIES):
        raise InputError(f"{os.fspath(output)}: that format has no room for columns; write .csv")
    count, copies = 0, Counter[bytes | None]()
    for some in batches(everything() if "copies" in names else ()):
        copies.update(scheme.rows(Pack.of([item.graph for item in some]), words).keys)

    def annotated() -> Iterator[tuple[list[Item], Pack, dict[str, Sequence[Any]]]]:
        nonlocal count
        for some in batches(items):
            count += len(some)
            pack = Pack.of([item.graph for item in some])
            derived = {name: step(scheme, pack) for name, step in added.derivations(names).items()}
            if {"key", "copies"}.intersection(names):
                derived["key"] = scheme.rows(pack, words).keys
            columns = {name: added.added_column(name, derived) for name in names}
            yield some, pack, added.with_copies(columns, copies)

    def blocks() -> Iterator[Block]:
        for some, pack, columns in annotated():
            titles, properties = [one.name for one in some], [one.properties for one in some]
            yield Block(columns_of(spellings(scheme, pack), titles, properties), columns)

    def enlarged() -> Iterator[Item]:
        for some, _, columns in annotated():
            for at, item in enumerate(some):
                headings = free_headings(columns, item.properties, None).items()
                cells = {
                    new: columns[old][at] for old, new in headings if columns[old][at] is not None
                }
                yield replace(item, properties=item.properties | cells)

    if format in TABLE_FORMATS:
        write_table(blocks(), output, inputs, added=names, format=format)
    else:
        formats.export(enlarged(), output, format, inputs)
    return count
