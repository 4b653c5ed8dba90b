"""Files of a folder or archive that belong together, and become one source."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import IO, Any, NamedTuple
from urllib.parse import unquote

from graphindex.errors import InputError
from graphindex.formats.base import ReadOptions
from graphindex.formats.compression import unpacking
from graphindex.formats.format import Format
from graphindex.formats.input.files import File, naming
from graphindex.formats.text import split_name

Write = Callable[[IO[bytes]], None]

_NODES = re.compile(r"(?i)nodes?|vertices|vertex")
_EDGES = re.compile(r"(?i)edges?|links?|relationships?|relations?|rels?")
_TABLES = (".csv", ".tsv", ".tab", ".txt", ".parquet")
_BESIDE_OGB = ("split", "mapping", "processed")
# As Spark, Dask, Arrow and Polars name the parts of a table, or Hugging Face those of a split.
_PARQUET_PART = re.compile(
    r"part[-._]?\d.*|(?:[\da-f]{32}-\d+|0{5}[\da-f]{3})\..*|(.*)-\d+-of-\d+\b.*"
)
PARQUET_MARKERS = ("_metadata", "_common_metadata", "_SUCCESS")


class Dataset(NamedTuple):
    """Several files, and how to write the one file that stands for them."""

    name: str
    members: list[File]
    write: Write
    format: Format
    skipped: Mapping[str, str] = {}  # files that belong to it but are not read, and why


def datasets(files: list[File], options: ReadOptions) -> Iterator[Dataset]:
    """The collections, and the tables of nodes and edges, among some files."""
    found = list(collections(files, options))
    yield from found
    taken = {member.name for dataset in found for member in dataset.members}
    folders: dict[str, list[File]] = {}
    for file in files:
        if file.name not in taken and split_name(file.name + file.suffix)[1] in _TABLES:
            folders.setdefault(_folder(file.name), []).append(file)
    for folder, tables in folders.items():
        if len(tables) > 1 and options.format in (None, "tables", "neo4j", "csv", "tsv"):
            yield from _graphs_in_tables(folder, tables, options)


def collections(files: list[File], options: ReadOptions) -> Iterator[Dataset]:
    """The TU and OGB collections among some files."""
    by_name = {file.name: file for file in files}

    def writer(write: Callable[..., None], members: dict[str, str]) -> tuple[list[File], Write]:
        parts = {part: by_name.pop(member) for part, member in members.items()}
        return [*parts.values()], lambda out: write(_texts(parts, options), out)

    if any("_graph_indicator.txt" in name for name in by_name):
        from graphindex.formats.graphs import tu

        for name, members in tu.collections(list(by_name)).items():
            yield Dataset(name, *writer(tu.write_records, members), tu.FORMAT)
    if any("num-edge-list.csv" in name for name in by_name):
        from graphindex.formats.graphs import ogb

        for name, members in ogb.collections(list(by_name)).items():
            parts, write = writer(partial(ogb.write_records, options.limits), members)
            beside = tuple(f"{name.removesuffix('raw')}{folder}/" for folder in _BESIDE_OGB)
            others = [other for other in by_name if other.replace("\\", "/").startswith(beside)]
            skipped = dict.fromkeys(others, "only the folder raw of an OGB data set is read")
            yield Dataset(name, [*parts, *map(by_name.pop, others)], write, ogb.FORMAT, skipped)


def _folder(name: str) -> str:
    return re.sub(r"[/\\]?[^/\\]*$", "", name, count=1) or "."


def _texts(parts: Mapping[str, File], options: ReadOptions) -> dict[str, bytes]:
    return {part: _text(file, options) for part, file in parts.items()}


def _text(file: File, options: ReadOptions, is_whole: bool = True) -> bytes:
    """A file's text or its start. That of a Parquet file is its table as CSV."""
    with naming(file.name), unpacking(), file.open() as stream:
        if file.name.endswith(".parquet"):
            from graphindex.formats import parquet

            text = parquet.as_text(stream, options, None if is_whole else 0)
        else:
            text = file.text(stream, options)
        return text.whole() if is_whole else text.head[: 2**16]


def _graphs_in_tables(folder: str, files: list[File], options: ReadOptions) -> Iterator[Dataset]:
    """All of Neo4j's tables are one graph. Gephi's come in pairs, which their names show."""
    from graphindex.formats.graphs import node_tables

    stems = {file.name: split_name(file.name)[0] for file in files}
    headers = {}
    for file in files:
        try:
            is_named = _NODES.search(stems[file.name]) or _EDGES.search(stems[file.name])
            if is_named or not file.name.endswith(".parquet"):
                headers[file.name] = node_tables.Header.of(_text(file, options, is_whole=False))
        except InputError:
            continue  # reading the file on its own reports it
    files = [file for file in files if file.name in headers]

    def dataset(name: str, tables: list[list[File]]) -> Dataset:
        def write(stream: IO[bytes]) -> None:
            texts = {
                _copy_name(table[-1]): b"\n".join(_text(file, options) for file in table)
                for table in tables
            }
            node_tables.write_record(texts, stream)

        return Dataset(
            name, [file for table in tables for file in table], write, node_tables.FORMAT
        )

    neo4j = [file for file in files if headers[file.name].is_neo4j]
    if any(headers[file.name].ends for file in neo4j):
        # A header may be a file of its own: people_header.csv is that of people*.csv.
        tables = [[file] for file in neo4j]
        prefixes = [re.split(r"(?i)[-_.]?header", stems[file.name]) for file in neo4j]
        for file in [file for file in files if file not in neo4j]:
            fitting = [
                (len(prefix), at)
                for at, (prefix, *rest) in enumerate(prefixes)
                if rest and prefix and stems[file.name].startswith(prefix)
            ]
            if fitting:
                tables[max(fitting)[1]].append(file)
        yield dataset(folder, tables)
        return
    edges = [file for file in files if headers[file.name].ends]
    nodes = [
        file
        for file in files
        if not headers[file.name].ends
        and not re.search("(?i)smiles|inchi", " ".join(headers[file.name].names))
    ]
    by_stem = {_EDGES.sub("\0", stems[file.name]).lower(): file for file in edges}
    pairs = [
        (file, by_stem.pop(stem), stem.replace("\0", "").strip(" _-.[]()"))
        for file in nodes
        if "\0" in (stem := _NODES.sub("\0", stems[file.name]).lower()) and stem in by_stem
    ]
    gephi = [f for f in nodes if [n.lower() for n in headers[f.name].names[:2]] == ["id", "label"]]
    if not pairs and len(gephi) == len(edges) == 1:
        pairs = [(gephi[0], edges[0], "")]
    for node_table, edge_table, stem in pairs:
        yield dataset(f"{folder}/{stem}" if stem else folder, [[node_table], [edge_table]])


def _copy_name(file: File) -> str:
    stem, suffix, _ = split_name(file.name + file.suffix)
    return stem + suffix.replace(".parquet", ".csv")


def parquet_datasets(
    root: str, files: list[File], names: set[str], options: ReadOptions
) -> Iterator[Dataset | File]:
    """``files``, with the parts of each Parquet table of edges joined.

    Other parts stay apart, and get the values of their Hive partition as columns.

    Args:
        root: The path that the user gave. Only folders below it can name a partition.
        files: The readable files in a folder or archive.
        names: The names of all its files.
        options: How to read them.
    """
    groups: dict[tuple[str, str], list[tuple[File, dict[str, str | None]]]] = {}
    for file in files:
        if not file.format or not file.format.copying.is_binary_table:
            yield file
            continue
        folder, partition = _folder(file.name), dict[str, str | None]()
        while len(folder) > len(root) and (found := re.search(r"([^/\\=]+)=([^/\\]*)$", folder)):
            value = None if found[2] == "__HIVE_DEFAULT_PARTITION__" else unquote(found[2])
            folder, partition = _folder(folder), {unquote(found[1]): value} | partition
        part = _PARQUET_PART.fullmatch(re.split(r"[/\\]", file.name)[-1])
        is_marked = any(f"{folder}/{marker}" in names for marker in PARQUET_MARKERS)
        if part or partition or is_marked or folder.endswith(".parquet"):
            groups.setdefault((folder, (part and part[1]) or ""), []).append((file, partition))
        else:
            yield file
    for (folder, split), parts in groups.items():
        from graphindex.formats import parquet

        partitions = parquet.typed_partitions([partition for _, partition in parts])
        members = [file for file, _ in parts]
        tables = partial(_tables, members, partitions, options)
        with naming(folder):
            holds_edges = (len(parts) > 1 or any(partitions)) and parquet.hold_edges(
                tables(), options
            )
        if holds_edges:
            write = partial(parquet.write_edges, tables(), options)
            yield Dataset(f"{folder}/{split}" if split else folder, members, write, parquet.EDGES)
        else:
            for file, values in zip(members, partitions, strict=True):
                yield replace(file, format=parquet.in_partition(values))


def _tables(files: list[File], partitions: list[Any], options: ReadOptions) -> Iterator[Any]:
    from graphindex.formats import parquet

    for file, partition in zip(files, partitions, strict=True):
        with naming(file.name), unpacking(), file.open() as stream:
            yield parquet.Table.of(stream, options, partition)
