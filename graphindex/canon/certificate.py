"""Graphs and labelings as stored bytes, and back. ``_certificate.pyx`` gives the format."""

from __future__ import annotations

import struct
from collections.abc import Hashable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import Any

import numpy as np

from graphindex.canon._canonizer import Canonizer
from graphindex.canon._certificate import read_arrays, read_flat
from graphindex.canon._view import GraphView
from graphindex.errors import InputError
from graphindex.model._columns import MARK_WIDTH
from graphindex.model.arrays import Ints, frozen_ints
from graphindex.model.graph import Graph, ids_at
from graphindex.model.labels import LabelColumn, decode_values, encode_value, read_varint, varint
from graphindex.model.molecule import NO_MARKS
from graphindex.model.packs import FlatGraphs, Pack

Ids = Sequence[Hashable] | np.ndarray[Any, Any]

# The first byte of a labeling says how the ids after it are written: as values, or as unsigned
# little-endian numbers of so many bytes, which can be used as they are.
VALUE_IDS = b"\0"
ID_WIDTHS = (1, 2, 4, 8)


def write_graph(workspace: Canonizer, graph: Graph, new_to_old: Ints) -> bytes:
    """The bytes of ``graph`` in the numbering given, with its label tables after them."""
    if graph.edge_column:
        by_code = np.argsort(graph.edge_column.codes)
        column = replace(graph.edge_column, codes=graph.edge_column.codes[by_code])
        graph = replace(graph, ends=graph.ends[by_code], edge_column=column)
    parts = [workspace.write(GraphView.of_graph(graph), new_to_old)]
    for labels in graph.vertex_column, graph.edge_column:
        if labels:
            table = b"".join(labels.table)
            parts += varint(len(table)), table
    return b"".join(parts)


def decode_certificate(certificate: bytes) -> Graph:
    """The canonical graph, whose vertex ids count from 0."""
    with _damage("certificate"):
        arrays, offset = read_arrays(certificate)
        size, directed, ends, vertex_codes, edge_codes, atoms, marks = arrays
        vertex_column, offset = _read_column(certificate, offset, vertex_codes)
        edge_column, offset = _read_column(certificate, offset, edge_codes)
        if offset != len(certificate):
            raise ValueError("it has the wrong length")
    return Graph(
        range(size),
        frozen_ints(ends, 2),
        directed,
        vertex_column,
        edge_column,
        None if atoms is None else frozen_ints(atoms, atoms.shape[1]),
        NO_MARKS if marks is None else frozen_ints(marks, MARK_WIDTH),
    )


def pack_certificates(certificates: list[bytes]) -> Pack:
    """The canonical graphs of some stored entries."""
    pack = Pack([""] * len(certificates), FlatGraphs(*read_flat(certificates)))
    return pack.completed(lambda index: decode_certificate(certificates[index]))


def _read_column(data: bytes, offset: int, codes: Ints | None) -> tuple[LabelColumn | None, int]:
    if codes is None:
        return None, offset
    length, start = read_varint(data, offset)
    table = tuple(map(encode_value, decode_values(data[start : start + length])))
    if codes.max() >= len(table):
        raise ValueError("a label is missing")
    return LabelColumn(table, frozen_ints(codes)), start + length


def encode_labeling(ids: Ids) -> bytes:
    """Vertex ids, in canonical order."""
    if not isinstance(ids, np.ndarray) and all(isinstance(id_, int | np.integer) for id_ in ids):
        ids = np.array(ids, dtype=object)
    if isinstance(ids, np.ndarray) and len(ids) <= 256:
        with suppress(ValueError, TypeError):  # unless each id fits in a byte
            return b"\1" + bytes(ids.tolist())
    if isinstance(ids, np.ndarray) and ids.min(initial=0) >= 0 and ids.max(initial=0) < 2**63:
        width = next(width for width in ID_WIDTHS if int(ids.max(initial=0)) < 256**width)
        return bytes([width]) + ids.astype(f"<u{width}").tobytes()
    return VALUE_IDS + b"".join(map(encode_value, ids))


def decode_labeling(labeling: bytes) -> Ids:
    """The ids that ``encode_labeling`` was given: an array where they are plain numbers."""
    with _damage("labeling"):
        if labeling[0] in ID_WIDTHS:
            return np.frombuffer(labeling[1:], f"<u{labeling[0]}").astype(np.int64)
        if labeling.startswith(VALUE_IDS):
            return decode_values(labeling[1:])
        raise ValueError("its first byte is unknown")


def serialize(graph: Graph) -> bytes:
    """A Graph as it was given, ids and all: the source of a record that has no text."""
    identity = np.arange(len(graph.ids), dtype=np.int32)
    ids = encode_labeling(ids_at(graph, identity))
    return varint(len(ids)) + ids + write_graph(Canonizer(None), graph, identity)


def deserialize(data: bytes) -> Graph:
    """The Graph that ``serialize`` was given, though its edges may be in another order."""
    with _damage("stored graph"):
        length, start = read_varint(data, 0)
        ids = decode_labeling(data[start : start + length])
        graph = decode_certificate(data[start + length :])
        if len(ids) != len(graph.ids):
            raise ValueError("its ids do not fit its vertices")
    return replace(graph, ids=ids)


@contextmanager
def _damage(what: str) -> Iterator[None]:
    try:
        yield
    except (ValueError, LookupError, TypeError, ArithmeticError, struct.error) as error:
        raise InputError(f"the {what} is damaged: {error}") from None
