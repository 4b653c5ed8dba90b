"""gSpan: ``t # NAME`` opens each graph, with lines ``v ID LABEL`` and ``e ID ID LABEL``."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Records, Scan, shown
from graphindex.formats.format import Format
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Edge
from graphindex.formats.graphs.fields import typed, vertex_id
from graphindex.formats.text import Text

_START = re.compile(rb"(?m)^(?=[ \t]*t[ \t])")
_NOT_A_RECORD = re.compile(rb"(?>\s|#.*|t[ \t]+#[ \t]*-1\b)*+")  # "t # -1" ends a file
_NOTE = re.compile(r"#|x\b|-+$|(?i:support|where)\b")  # what miners print after a pattern


def _scan(text: Text, options: ReadOptions) -> Scan:
    layout = attributes.layout_for("gspan", options)
    return attributes.scan_with_notice(_read, layout, _records(text), options)


def _records(text: Text) -> Iterator[Records]:
    unfinished: list[bytes] = []
    line = text.line

    def numbered(pieces: list[bytes]) -> Records:
        nonlocal line
        texts, lines = [], []
        for piece in pieces:
            if not _NOT_A_RECORD.fullmatch(piece):
                texts.append(piece[:-1])
                lines.append(line)
            line += piece.count(b"\n")
        return Records(texts, lines)

    for block in text.blocks():
        continued, *pieces = _START.split(block)
        text.check_record(sum(map(len, unfinished[1:])))
        unfinished.append(continued)
        if pieces:
            yield numbered([b"".join(unfinished), *pieces[:-1]])
            unfinished = pieces[-1:]
    yield numbered([b"".join(unfinished)])


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    title, *lines = text.decode(errors="replace").split("\n")
    heading = title.replace("#", " ", 1).split()
    if heading[:1] != ["t"]:
        raise InputError(f"a graph opens with 't # NAME', not {shown(title)}")
    vertices: list[tuple[Any, dict[str, Any]]] = []
    edges: list[Edge] = []
    for line in lines:
        match line.split():
            case ["v", vertex, *label]:
                vertices.append((vertex_id(vertex), _data(label)))
            case ["e" | "u" | "d" as kind, tail, head, *label]:
                edges.append((vertex_id(tail), vertex_id(head), kind == "d", _data(label)))
            case [first, *_] if not _NOTE.match(first):
                raise InputError(f"{shown(line)} is neither a vertex nor an edge")
    return replace(
        attributes.assemble(vertices, edges, False, layout),
        name="".join(heading[1:2]),
        properties={"note": " ".join(heading[2:])} if heading[2:] else {},
    )


def _data(label: list[str]) -> dict[str, Any]:
    return {"label": typed(" ".join(label))} if label else {}


FORMAT = Format(_scan, attributes.parse_with(_read))
