"""graph6, sparse6 and digraph6: a graph on each line, in any mixture."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import IO

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Item, Layout, Limits, ReadOptions, Scan, shown
from graphindex.formats.format import Copying, Evidence, Format, Recognition
from graphindex.formats.graphs._graph6 import pack_graph6, sparse6_edges, vertex_count
from graphindex.formats.text import Text, split_lines
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph, simplified
from graphindex.model.packs import FlatGraphs, Pack

_BIAS = 63
_HEADER = re.compile(rb">>(?:graph6|sparse6|digraph6)<<")
_LINE = re.compile(rb"\s*+(?:%s)?([:&;]?)(\S*+)\s*(.*)" % _HEADER.pattern, re.DOTALL)
_NOT_A_RECORD = rb"(?=[\s#]|$)[^\S\n]*+(?:#.*)?"
_ALPHABET = bytes(range(_BIAS, _BIAS + 64))
_MOST_WRITTEN = 100_000  # vertices; their line has nearly a thousand million characters


def _evidence(text: Text, options: ReadOptions) -> Evidence:
    """Whether at least half of the first lines are well formed."""
    lines = [one for one in text.head.split(b"\n", 50)[:-1] if one.strip() and one[:1] != b"#"]
    good = 0
    for line in lines:
        try:
            good += not _split(line)[3]
        except InputError:
            continue
    return Evidence.WELL_FORMED if 0 < len(lines) <= 2 * good else Evidence.NONE


def _scan(text: Text, options: ReadOptions) -> Scan:
    settings = {"undirected": True} if options.directed is False else {}
    header = _HEADER.match(text.head)
    layout = Layout("graph6", settings, header=header[0].decode() if header else "")
    # NetworkX opens each graph with a header, but nauty reads one only at the start of a file.
    blocks = (_HEADER.sub(b"", block) if b">>" in block else block for block in text.blocks())
    return Scan(layout, (split_lines(block, text.line, _NOT_A_RECORD) for block in blocks))


def _parse(layout: Layout, texts: list[bytes], limits: Limits) -> Pack:
    most = (min(limit, 2**31) for limit in (limits.vertices, limits.edges))
    pack = Pack([""] * len(texts), FlatGraphs(*pack_graph6(texts, *most)))

    def unpacked(index: int) -> Graph:
        kind, size, code, name = _split(texts[index])
        pack.names[index] = name.decode(errors="replace").strip()
        graph = _decode(kind, size, code, limits)
        return replace(graph, directed=False) if layout.settings.get("undirected") else graph

    return pack.completed(unpacked)


def _split(line: bytes) -> tuple[bytes, int, bytes, bytes]:
    """A well-formed line's opening sign, vertex count, code and name."""
    kind, code, name = _LINE.match(line).groups()  # type: ignore[union-attr]
    if kind == b";":
        raise InputError("incremental sparse6 is not read; convert the file with nauty's copyg")
    if foreign := code.translate(None, _ALPHABET):
        raise InputError(f"{shown(foreign[:1])} is not a character of graph6")
    size, start = vertex_count(code)
    if start < 0:
        raise InputError("the line ends before its vertex count does")
    needed = ((size * size if kind else size * (size - 1) // 2) + 5) // 6
    if kind != b":" and len(code) - start != needed:
        raise InputError(
            f"{size:,} vertices take {needed:,} characters after their count, "
            f"but the line has {len(code) - start:,}"
        )
    return kind, size, code, name


def _decode(kind: bytes, size: int, code: bytes, limits: Limits) -> Graph:
    body = code[vertex_count(code)[1] :]
    if kind == b":":
        count = sparse6_edges(body, size, np.empty((0, 2), np.int32))
        limits.check_graph(size, count)
        ends = np.empty((count, 2), np.int32)
        sparse6_edges(body, size, ends)
        return Graph(range(size), frozen_ints(ends, 2))
    sixes = np.frombuffer(body, np.uint8) - np.uint8(_BIAS)
    limits.check_graph(size, int(np.bitwise_count(sixes).sum()))
    if not kind:
        return FlatGraphs(*pack_graph6([code], size, 2**31)).graph(0)
    places = np.flatnonzero(np.unpackbits(sixes[:, None], axis=1)[:, 2:].ravel()[: size * size])
    return Graph(range(size), frozen_ints(np.column_stack(divmod(places, size or 1)), 2), True)


def _write(items: Iterable[Item], stream: IO[bytes]) -> None:
    for item in items:
        graph, size = item.graph, len(item.graph.ids)
        obstacles = {
            "direction": graph.directed,
            "labels": graph.vertex_column or graph.edge_column,
            "loops or repeated edges": len(simplified(graph).ends) < len(graph.ends),
            f"more than {_MOST_WRITTEN:,} vertices": size > _MOST_WRITTEN,
        }
        for obstacle, is_there in obstacles.items():
            if is_there:
                raise InputError(f"graph6 cannot hold {obstacle}; export to JSON Lines")
        tails, heads = np.sort(graph.ends, axis=1).astype(np.int64).T
        places = heads * (heads - 1) // 2 + tails
        sixes = np.full((size * (size - 1) // 2 + 5) // 6, _BIAS, np.uint8)
        np.add.at(sixes, places // 6, (32 >> places % 6).astype(np.uint8))
        count = [size] if size < 63 else [63, size >> 12, size >> 6 & 63, size & 63]
        stream.write(bytes(six + _BIAS for six in count) + sixes.tobytes() + b"\n")


FORMAT = Format(
    _scan,
    _parse,
    _write,
    chunk_records=16384,
    recognition=Recognition(
        evidence=_evidence,
        if_passed_over="every line could also be graph6; if it is, pass --format graph6",
    ),
    copying=Copying(kin=("sparse6", "digraph6")),
)
RELATIVES = replace(FORMAT, write=None)
