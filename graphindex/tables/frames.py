"""Results for a frame, as a frame of the same library."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from graphindex.errors import InputError
from graphindex.formats.frames import Frame
from graphindex.pipeline.file_keys import OnNotice
from graphindex.tables.added import INTEGERS
from graphindex.tables.writer import arrow_column, arrow_type, free_headings


class Rows:
    """A frame that is read once, and then given back with other rows or more columns."""

    def __init__(self, frame: Any) -> None:
        self._is_lazy = hasattr(type(frame), "collect")
        data = frame.collect() if self._is_lazy else frame
        is_kept = hasattr(data, "iloc") or hasattr(data, "with_columns")  # pandas or Polars
        self.data = data if is_kept else Frame(data).table()

    def with_columns(self, columns: dict[str, list[Any]], notice: OnNotice) -> Any:
        """The frame, with our columns after its own."""
        from graphindex.formats.tables.arrow import pa

        data = self.data
        names = getattr(data, "column_names", None) or data.columns
        for name, heading in free_headings(columns, names, notice).items():
            if len(cells := columns[name]) != len(data):
                raise InputError("the frame is one graph, so its rows cannot be annotated")
            array = arrow_column(cells, arrow_type(set(map(type, cells)), pa, name in INTEGERS))
            if hasattr(data, "iloc"):
                import pandas as pd

                series = array.to_pandas(types_mapper={pa.int64(): pd.Int64Dtype()}.get)
                data = data.assign(**{heading: series.array})
            elif hasattr(data, "with_columns"):
                import polars as pl

                data = data.with_columns(pl.Series(heading, array))
            else:
                data = data.append_column(heading, array)
        return self._as_given(data)

    def taken(self, positions: Sequence[int]) -> Any:
        """Some of the rows."""
        import numpy as np

        rows = np.array(positions, dtype=np.int64)
        return self._as_given(
            self.data[rows] if hasattr(self.data, "lazy") else self.data.take(rows)
        )

    def _as_given(self, data: Any) -> Any:
        return data.lazy() if self._is_lazy else data
