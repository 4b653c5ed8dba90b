"""Graphviz's DOT language: each ``graph`` or ``digraph`` is a record."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import pairwise, product
from typing import Any, NamedTuple

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Scan, shown
from graphindex.formats.compression import check_expansion
from graphindex.formats.format import Copying, Format
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Edge
from graphindex.formats.graphs.fields import typed
from graphindex.formats.text import Text

_TOKEN = re.compile(
    r"(?>[ \t\n\f\v]|//[^\n]*|\#[^\n]*|/\*.*?(?:\*/|\Z))*+"
    r'(?:"(?P<string>(?>[^"\\]++|\\.)*+)"'
    r"|(?P<id>[A-Za-z_\x80-\U0010ffff][\w\x80-\U0010ffff]*+|-?(?:\.\d++|\d++(?:\.\d*+)?)(?![\w.]))"
    r'|(?P<sign>--|->|[\w.]++|".*|.)|\Z)',
    re.DOTALL | re.ASCII,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_UNESCAPED = {'\\"': '"', "\\\n": ""}
_BYTES_OF_A_VALUE = 100  # roughly, in memory


class _Token(NamedTuple):
    kind: str  # "id", "string", "end", or the keyword or sign itself
    text: str
    start: int


def _tokens(text: str) -> Iterator[_Token]:
    place = 0
    while (found := _TOKEN.match(text, place)) and (kind := found.lastgroup):
        word, start, place = found[kind], found.start(kind), found.end()
        if kind == "string":
            word = re.sub(r"(?s)\\.", lambda pair: _UNESCAPED.get(pair[0], pair[0]), word)
        elif word == "<":  # an HTML string runs to the matching bracket
            depth = 1
            for bracket in re.compile(r"[<>]|\Z").finditer(text, place):
                depth += 1 if bracket[0] == "<" else -1
                if not depth:
                    break
            kind, word, place = "id", text[place : bracket.start()], bracket.end()
        elif kind == "sign" or word.lower() in _KEYWORDS:
            kind = word.lower() if len(word) < 3 or kind == "id" else "other"
        yield _Token(kind, word, start)
    yield _Token("end", "", len(text))


@dataclass
class _Scope:
    """A graph or subgraph: its vertices, and the attributes that it sets."""

    parent: _Scope | None = None
    members: dict[str, None] = field(default_factory=dict)
    own: dict[str, dict[str, Any]] = field(default_factory=dict)  # by "graph", "node" or "edge"
    subgraphs: dict[str, _Scope] = field(default_factory=dict)

    def defaults(self, kind: str) -> dict[str, Any]:
        return (self.parent.defaults(kind) if self.parent else {}) | self.own.get(kind, {})


class _Parser:
    """Reads one graph, by the grammar of Graphviz's manual."""

    def __init__(self, text: str, limits: Limits) -> None:
        self.text, self.limits = text, limits
        self.tokens = _tokens(text)
        self.next = next(self.tokens)
        self.vertices: dict[str, dict[str, Any]] = {}
        self.edges: list[Edge] = []
        self.known: dict[object, dict[str, Any]] = {}  # edges that a later statement can mean again
        self.values = 0
        self.is_strict = self.skip("strict")
        self.directed = self.take("'graph' or 'digraph'", "graph", "digraph").lower() == "digraph"
        self.name = self.identifier() if self.next.kind != "{" else ""
        self.root = _Scope()
        self.block(self.root, 1)
        self.skip(";")
        self.take("the end of the graph", "end")

    def skip(self, *kinds: str) -> bool:
        if is_there := self.next.kind in kinds:
            self.next = next(self.tokens, self.next)
        return is_there

    def take(self, expected: str, *kinds: str) -> str:
        token = self.next
        if not self.skip(*kinds):
            found = "the end of the text" if token.kind == "end" else shown(token.text)
            line = self.text.count("\n", 0, token.start) + 1
            raise InputError(f"line {line} has {found} where {expected} should be")
        return token.text

    def identifier(self) -> str:
        is_quoted, parts = self.next.kind == "string", [self.take("a name", "id", "string")]
        while is_quoted and self.skip("+"):
            parts.append(self.take("a quoted string", "string"))
        return "".join(parts)

    def attributes(self) -> dict[str, Any]:
        found = {}
        while self.skip("["):
            while not self.skip("]"):
                name = self.identifier()
                found[name] = _value(self.identifier()) if self.skip("=") else "true"
                self.skip(",", ";")
        return found

    def block(self, scope: _Scope, depth: int) -> None:
        self.limits.check_nesting(depth)
        self.take("'{'", "{")
        while not self.skip("}"):
            kind = self.next.kind
            if self.skip("graph", "node", "edge"):
                scope.own.setdefault(kind, {}).update(self.attributes())
            elif not self.skip(";"):
                self.statement(scope, depth)

    def statement(self, scope: _Scope, depth: int) -> None:
        first = None if self.next.kind in ("subgraph", "{") else self.identifier()
        if first is not None and self.skip("="):
            scope.own.setdefault("graph", {})[first] = _value(self.identifier())
            return
        ends = [self.end(scope, depth, first)]
        while self.next.kind in ("--", "->"):
            sign = "->" if self.directed else "--"
            self.take(repr(sign), sign)
            ends.append(self.end(scope, depth, None))
        stated = self.attributes()
        for name in ends[0] if len(ends) == 1 and first is not None else ():
            self.spend(len(stated))
            self.vertices[name].update(stated)
        for tails, heads in pairwise(ends):
            data = scope.defaults("edge") | stated
            self.spend(len(tails) * len(heads) * (1 + len(data)))
            for tail, head in product(tails, heads):
                self.add_edge(tail, head, data, stated)

    def end(self, scope: _Scope, depth: int, first: str | None) -> list[str] | dict[str, None]:
        """The vertices at one end of an edge: a subgraph's, or a list of them."""
        if first is None and self.next.kind in ("subgraph", "{"):
            inner = _Scope(scope)
            if self.skip("subgraph") and self.next.kind != "{":
                inner = scope.subgraphs.setdefault(self.identifier(), inner)
            self.block(inner, depth + 1)
            self.spend(len(inner.members))
            scope.members |= inner.members
            return inner.members
        names: list[str] = []
        while not names or self.skip(","):
            names.append(name := self.identifier() if names or first is None else first)
            while self.skip(":"):
                self.identifier()  # a port, which is only a place in the drawing
            if name not in self.vertices:
                self.vertices[name] = scope.defaults("node")
                self.spend(len(self.vertices[name]))
            scope.members[name] = None
        return names

    def add_edge(self, tail: str, head: str, data: dict[str, Any], stated: dict[str, Any]) -> None:
        data = dict(data)
        if self.is_strict or "key" in stated:
            pair = (tail, head) if self.directed else frozenset((tail, head))
            earlier = self.known.setdefault((pair, self.is_strict or stated["key"]), data)
            if earlier is not data:
                earlier.update(stated)
                return
        self.edges.append((tail, head, self.directed, data))

    def spend(self, values: int) -> None:
        """A short text can ask for all edges between two long lists, or for many defaults."""
        self.values += values
        check_expansion(self.limits, self.values * _BYTES_OF_A_VALUE, len(self.text))


def _value(word: str) -> Any:
    return None if word == "\\N" else typed(word)  # which stands for the node's own name


def _read(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    parser = _Parser(text.decode(errors="replace"), limits)
    vertices = list(parser.vertices.items())
    return replace(
        attributes.assemble(vertices, parser.edges, parser.directed, layout),
        name=parser.name,
        properties={k: v for k, v in parser.root.own.get("graph", {}).items() if v is not None},
        labels_are_names=attributes.are_names(vertices),
    )


def _graphs(text: str) -> list[str]:
    """The text, cut before each graph but the first. A keyword inside braces is an attribute's."""
    starts, depth, is_open = [0], 0, True
    for token in _tokens(text):
        if token.kind in ("strict", "digraph") or (token.kind == "graph" and depth <= 0):
            if not is_open:
                starts.append(token.start)
            depth, is_open = 0, True
        elif token.kind in ("{", "}"):
            depth, is_open = depth + (1 if token.kind == "{" else -1), False
    return [text[start:end] for start, end in pairwise([*starts, len(text)])]


def _scan(text: Text, options: ReadOptions) -> Scan:
    return attributes.scan_pieces("dot", _read, _graphs(text.whole().decode()), options)


FORMAT = Format(_scan, attributes.parse_with(_read), copying=Copying(joins_whole_files=True))
