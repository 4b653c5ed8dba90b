"""Results for a frame, as a frame of the same library."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from graphindex.errors import InputError
from graphindex.formats.frames import Frame
from graphindex.pipeline.file_keys import KeyedChunk, OnNotice, PathName
from graphindex.tables.added import INTEGERS
from graphindex.tables.blocks import is_table
from graphindex.tables.writer import arrow_column, arrow_type, free_headings


class Rows:
    """A frame that is read once, and then given back with other rows or more columns."""

    def __init__(self, frame: Any) -> None:
        self._is_lazy = hasattr(type(frame), "collect")
        data = frame.collect() if self._is_lazy else frame
        is_kept = hasattr(data, "iloc") or hasattr(data, "lazy")  # pandas or Polars
        self.data = data if is_kept else Frame(data).table()

    def with_columns(self, columns: dict[str, list[Any]], notice: OnNotice) -> Any:
        """The frame, with our columns after its own."""
        data = self.data
        for name, heading in free_headings(columns, _names(data), notice).items():
            data = _with_column(data, heading, columns[name], name in INTEGERS)
        return self._as_given(data)

    def taken(self, positions: Sequence[int], changed: dict[str, list[Any]] | None = None) -> Any:
        """Some of the rows, with new cells in the ``changed`` columns."""
        rows = np.array(positions, dtype=np.int64)
        data = self.data[rows] if hasattr(self.data, "lazy") else self.data.take(rows)
        for heading, cells in (changed or {}).items():
            data = _with_column(data, heading, cells)
        return self._as_given(data)

    def _as_given(self, data: Any) -> Any:
        return data.lazy() if self._is_lazy else data


def positions_of(keyed: KeyedChunk, indices: Iterable[int]) -> list[int]:
    """The rows of the frame that some of a chunk's records are."""
    check_rows(keyed)
    return [keyed.chunk.first + at for at in indices]


def check_rows(keyed: KeyedChunk) -> None:
    """Refuses to give back a frame whose records are not its rows."""
    layout = keyed.source.layout
    if not (is_table(layout) or layout.format == "jsonl"):  # as a column edge_index is read
        raise InputError(
            "the frame's rows are edges, not structures; name an output for its graphs"
        )


def warn_of_rejects(count: int, rejects: PathName | None, notice: OnNotice) -> None:
    """Rows that cannot be read must not vanish from a frame in silence."""
    if count and rejects is None and notice is None:
        warnings.warn(f"rows that cannot be read are left out: {count:,}", stacklevel=3)


def _names(data: Any) -> list[Any]:
    return list(getattr(data, "column_names", None) or data.columns)


def _with_column(data: Any, heading: str, cells: list[Any], is_integer: bool = False) -> Any:
    """A column of that heading is replaced where it stands."""
    from graphindex.formats.tables.arrow import pa

    array = arrow_column(cells, arrow_type(set(map(type, cells)), pa, is_integer))
    if hasattr(data, "iloc"):
        import pandas as pd

        label = {str(name): name for name in data.columns}.get(heading, heading)
        data = data.copy(deep=False)
        data[label] = array.to_pandas(types_mapper={pa.int64(): pd.Int64Dtype()}.get).array
        return data
    if hasattr(data, "lazy"):
        import polars as pl

        return data.with_columns(pl.Series(heading, array))
    if heading in data.column_names:
        return data.set_column(data.column_names.index(heading), heading, array)
    return data.append_column(heading, array)
