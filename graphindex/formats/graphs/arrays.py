"""Adjacency matrices as NumPy (``.npy``) and SciPy (``.npz``) save them. No pickle is loaded."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from io import BytesIO
from pathlib import Path
from typing import IO, Any

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.base import Layout, Limits, ReadOptions, Scan
from graphindex.formats.compression import BLOCK_BYTES, check_expansion, compressing
from graphindex.formats.format import Copying, Format, FromBytes
from graphindex.formats.graphs import attributes
from graphindex.formats.graphs.attributes import Attributed, Reader, Values
from graphindex.formats.text import split_name
from graphindex.model.adapters import incidence_entries
from graphindex.model.arrays import frozen_ints
from graphindex.model.graph import Graph
from graphindex.model.numbering import matrix_edges


def from_matrix(matrix: Any, layout: Layout, limits: Limits) -> Attributed:
    """A record from a dense or sparse matrix, as ``Graph.from_scipy`` or ``from_incidence``."""
    rows, columns = matrix.shape
    if rows != columns or layout.settings.get("bipartite"):
        limits.check("vertices", rows + columns, "the graph has {} vertices")
        _, _, ends, values = incidence_entries(matrix)
        limits.check_graph(rows + columns, len(ends))
        return attributes.bipartite(range(rows + columns), rows, ends, _weights(values))
    size, ends, values, directed = matrix_edges(matrix, layout.settings["directed"])
    limits.check_graph(size, len(ends))
    return Attributed(Graph(range(size), frozen_ints(ends, 2), directed), edge=_weights(values))


def _weights(entries: Any) -> dict[str, Values]:
    distinct, codes = np.unique(entries, return_inverse=True)
    weights = [int(value) if value % 1 == 0 else value for value in distinct.tolist()]
    return {"weight": Values(weights, codes)}


@contextmanager
def _reading(kind: str) -> Iterator[None]:
    with warnings.catch_warnings(action="ignore"):
        try:
            yield
        except InputError:
            raise
        except Exception as error:  # neither library has a class for a damaged file
            raise InputError(f"the {kind} file is damaged ({str(error)[:200]})") from None


def _array(content: bytes) -> Any:
    """The array where it lies, so that a shape which the header makes up costs nothing."""
    npy, stream = np.lib.format, BytesIO(content)
    is_first_version = npy.read_magic(stream) == (1, 0)
    read_header = npy.read_array_header_1_0 if is_first_version else npy.read_array_header_2_0
    shape, is_fortran, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError("the array holds Python objects as a pickle, which is never loaded")
    if math.prod(shape) * dtype.itemsize != len(content) - stream.tell():
        raise InputError(f"the file's size is not that of one array of the shape {shape}")
    flat = np.frombuffer(content, dtype, offset=stream.tell())
    return flat.reshape(shape, order="F" if is_fortran else "C")


def _entries(array: Any) -> Any:
    """The array in a type that SciPy takes."""
    if array.dtype.kind not in "biuf":
        raise InputError(f"entries of the type {array.dtype} cannot be edge labels")
    return array.astype(float if array.dtype.kind == "f" else array.dtype.newbyteorder("="))


def _check_shape(shape: tuple[int, ...]) -> None:
    if len(shape) != 2:
        raise InputError(f"a matrix has two dimensions, not the shape {shape}")


def _read_dense(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    with _reading(".npy"):
        array = _array(text)
    _check_shape(array.shape)
    entries = _entries(array)
    if _may_be_edges(entries) and not layout.settings.get("bipartite"):
        raise InputError(
            f"the array of the shape {array.shape} seems to be a list of edges (see "
            "Graph.from_edges and from_edge_index); if it is a matrix, pass --bipartite"
        )
    return from_matrix(entries, layout, limits)


def _may_be_edges(array: Any) -> bool:
    """Whether an array is two columns or rows of vertex numbers, and perhaps one of weights."""
    rows, columns = array.shape
    # Three rows of whole numbers are more often a matrix, such as the checks of a code.
    is_in_rows = rows == 2 or (rows == 3 and np.any(array[2] != array[2].round()))
    if rows == columns or not (is_in_rows or columns in (2, 3)):
        return False
    ends = array[:, :2] if columns in (2, 3) else array[:2]
    return bool(ends.max(initial=0) > 1 and np.all(ends == ends.round()))


def _read_sparse(text: bytes, layout: Layout, limits: Limits) -> Attributed:
    from zipfile import ZipFile

    from scipy import sparse

    with _reading(".npz"), ZipFile(BytesIO(text)) as archive:
        size = sum(entry.file_size for entry in archive.infolist())
        check_expansion(limits, size, len(text))
        limits.check("record_bytes", size, "the arrays have {} bytes")
        parts = {name: _array(archive.read(name)) for name in archive.namelist()}
        shape = tuple(parts["shape.npy"].tolist())
        _check_shape(shape)
        limits.check_graph(max(shape), _entries(parts["data.npy"]).size)
        matrix = sparse.load_npz(BytesIO(text))
        # SciPy's compiled code trusts the indices.
        if hasattr(matrix, "indptr"):
            matrix.check_format(full_check=True)
            if np.any(matrix.indptr[1:] < matrix.indptr[:-1]):
                raise ValueError("the rows' starts are not in order")
        if np.any(np.abs(getattr(matrix, "offsets", np.zeros(0)).astype(float)) > max(shape)):
            raise ValueError("a diagonal lies outside the matrix")
        matrix.data = _entries(matrix.data)
    return from_matrix(matrix, layout, limits)


def _write_as_is(layout: Layout, texts: Iterator[bytes], path: Path) -> None:
    with compressing(str(path), split_name(path.name)[2]) as stream:
        stream.writelines(texts)


def _format(name: str, read: Reader) -> Format:
    def scan(stream: IO[bytes], options: ReadOptions) -> Scan:
        content = BytesIO()
        while block := stream.read(BLOCK_BYTES):
            size = content.tell() + len(block)
            options.limits.check("record_bytes", size, "a record has {} bytes or more")
            content.write(block)
        layout = attributes.layout_for(name, options, whole_file=True)
        kind = "a matrix"
        return attributes.scan_whole_file(read, layout, content.getvalue(), options, kind)

    return Format(
        FromBytes(scan),
        attributes.parse_with(read),
        copying=Copying(write=_write_as_is),
        has_rows_and_columns=True,
        readable=lambda text: b"",
    )


DENSE, SPARSE = _format("npy", _read_dense), _format("npz", _read_sparse)
