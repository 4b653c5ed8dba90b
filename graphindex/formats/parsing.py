"""From records' texts to graphs, whatever the format."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields
from itertools import chain
from typing import Any

from graphindex.errors import InputError
from graphindex.formats import registry
from graphindex.formats.base import Item, Layout, Limits, ReadOptions
from graphindex.formats.input.sources import Source, open_sources
from graphindex.formats.text import split_name
from graphindex.model.graph import Graph, simplified
from graphindex.model.numbering import MAX_VERTICES
from graphindex.model.packs import Pack

_DEFAULT_LIMITS = Limits()
_MOST_HELD_ERRORS = 10_000


def parse(layout: Layout, texts: list[bytes], limits: Limits = _DEFAULT_LIMITS) -> Pack:
    """The graph or the error of each text."""
    too_long = {}
    if max(map(len, texts), default=0) > limits.record_bytes:
        too_long = {i: len(text) for i, text in enumerate(texts) if len(text) > limits.record_bytes}
        texts = [b"" if index in too_long else text for index, text in enumerate(texts)]
    pack = registry.of_layout(layout).parse(layout, texts, limits)

    def finished(graph: Graph, size: int = 0) -> Graph:
        limits.check("record_bytes", size, "the record has {} bytes")
        limits.check_graph(len(graph.ids), len(graph.ends))
        return simplified(graph) if layout.simple else graph

    small = min(limits.vertices, limits.edges, limits.isolated_vertices, MAX_VERTICES)
    for index in list(pack.graphs):
        if layout.simple or max(len(pack.graphs[index].ids), len(pack.graphs[index].ends)) > small:
            pack.attempt(index, finished, pack.graphs.pop(index))
    for index, size in too_long.items():
        pack.graphs.pop(index, None)
        pack.attempt(index, finished, None, size)
    return pack


def readable(layout: Layout, text: bytes) -> str:
    """A record's text as a person would see it."""
    return registry.of_layout(layout).readable(text).decode(errors="replace")


def parse_one(layout: Layout, text: bytes, limits: Limits = _DEFAULT_LIMITS) -> Item:
    """A stored record, read again."""
    return item_at(parse(layout, [text], limits), 0)


def default_names(
    names: list[str], source: str, layout: Layout, positions: Iterable[int]
) -> list[str]:
    """``names``, with one made up from source and position wherever there is none.

    >>> default_names(["prism", ""], "data/cubic.g6.gz", Layout("graph6"), [2, 3])
    ['prism', 'cubic:3']
    """
    if all(names):
        return names
    stem = split_name(source)[0] if layout.is_file else source
    if layout.is_whole_file:
        return [name or stem for name in names]
    return [name or f"{stem}:{at}" for name, at in zip(names, positions, strict=True)]


def read(path: str | os.PathLike[str], simple: bool = False, **options: Any) -> Iterator[Item]:
    """The records of a file, folder or archive, each with ``name``, ``graph`` and ``properties``.

    A bad record is skipped with a warning that names its line and cause.

    Args:
        path: A file, folder or archive, or ``-`` for standard input.
        simple: Drop direction, loops and repeated edges.
        **options: ``format``, ``directed``, ``vertex_label``, ``edge_label``, ``smiles_column``,
            ``name_column``, ``encoding``, ``delimiter``, ``header``, ``bipartite`` and ``limits``
            (a dict), as the flags of those names.

    Raises:
        InputError: The file cannot be read, fits two readings, or has only bad records.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = pathlib.Path(folder, "small.g6").write_text("Bw\\nCF\\n")
    ...     [(item.name, item.graph) for item in read(folder)]
    [('small:1', <Graph: 3 vertices, 3 edges>), ('small:2', <Graph: 4 vertices, 3 edges>)]
    """
    settled = read_options(simple=simple, **options)
    sources = open_sources(path, settled)
    outcomes = chain.from_iterable(_outcomes(source, settled.limits) for source in sources)
    errors: list[InputError] = []  # held back until a record shows that the file is readable
    has_items = False
    for outcome in outcomes:
        if isinstance(outcome, InputError):
            errors.append(outcome)
        else:
            has_items = True
        if errors and (has_items or len(errors) > _MOST_HELD_ERRORS):
            for error in errors[not has_items :]:
                warnings.warn(f"skipped {error}", stacklevel=2)
            del errors[not has_items :]
        if isinstance(outcome, Item):
            yield outcome
    if errors:
        raise errors[0] if len(errors) == 1 else InputError(f"no record could be read; {errors[0]}")


def read_options(**options: Any) -> ReadOptions:
    """Options as Python callers give them: one label may be a string, and limits a dict."""
    for key in ("vertex_label", "edge_label"):
        if (names := options.get(key)) is not None:
            options[key] = (names,) if isinstance(names, str) else tuple(names)
            if options[key] == ("none",):
                options[key] = ()
    if isinstance(options.get("limits"), Mapping):
        options["limits"] = _checked(Limits, options["limits"], "limit")
    settled: ReadOptions = _checked(ReadOptions, options, "option")
    return settled


def _checked(kind: Any, values: Mapping[str, Any], what: str) -> Any:
    known = [field.name for field in fields(kind)]
    for name in values:
        if name not in known:
            raise InputError(f"there is no {what} {name!r}; there are {', '.join(known)}")
    return kind(**{name: value for name, value in values.items() if value is not None})


def item_at(pack: Pack, index: int) -> Item:
    """One record of a pack. Raises that record's error."""
    properties = pack.properties[index] if pack.properties else {}
    return Item(pack.names[index], pack.graph(index), properties)


def _outcomes(source: Source, limits: Limits) -> Iterator[Item | InputError]:
    for chunk in source.chunks():
        pack = parse(source.layout, chunk.texts, limits)
        pack.names = default_names(pack.names, source.name, source.layout, chunk.positions)
        for index, line in enumerate(chunk.lines):
            if index in pack.errors:
                place = source.name if source.layout.is_whole_file else f"{source.name}:{line}"
                yield InputError(f"{place}: {pack.errors[index]}")
            else:
                yield item_at(pack, index)
