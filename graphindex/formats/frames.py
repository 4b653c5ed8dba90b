"""Data frames of pandas, Polars and Arrow, each read as its Parquet file would be."""

from __future__ import annotations

import io
from dataclasses import dataclass, field
from typing import Any

from graphindex.errors import InputError

FRAME_NAME = "frame"


def is_frame(value: Any) -> bool:
    """Whether it is a table of several columns, eager or lazy."""
    kind = type(value)
    return hasattr(kind, "columns") or hasattr(kind, "read_next_batch")


@dataclass(frozen=True, eq=False)
class Frame:
    """A frame where a path is expected. Its "path" is only its name."""

    data: Any = field(repr=False)
    name: str = FRAME_NAME

    def __fspath__(self) -> str:
        return self.name

    def table(self) -> Any:
        """The frame as an Arrow table."""
        from graphindex.formats.tables import arrow

        data = self.data.collect() if hasattr(type(self.data), "collect") else self.data
        with arrow.converting(f"{self.name}: the frame cannot be read"):
            if hasattr(data, "iloc"):
                return arrow.pa.Table.from_pandas(_with_plain_columns(data, arrow.pa))
            if hasattr(data, "__arrow_c_stream__"):
                return arrow.pa.table(data.to_arrow() if hasattr(data, "lazy") else data)
        raise InputError(
            f"{self.name}: a {type(data).__name__} is no pandas, Polars or Arrow frame"
        )

    def parquet(self) -> bytes:
        """The bytes of its Parquet file."""
        from graphindex.formats.tables import arrow

        stream, table = io.BytesIO(), self.table()
        with arrow.converting(f"{self.name}: the frame cannot be read"):
            # Without dictionaries or compression, so that it never looks like a hostile file.
            arrow.parquet.write_table(table, stream, compression="none", use_dictionary=False)
        return stream.getvalue()


def _with_plain_columns(frame: Any, pa: Any) -> Any:
    """pandas lets a column hold any objects. Those that Arrow refuses become text."""
    frame = frame.rename(columns=str)
    if frame.index.names == [None] and frame.index.dtype.kind in "iu":  # left over from a filter
        frame = frame.reset_index(drop=True)
    for at, kind in enumerate(frame.dtypes):
        try:
            if kind.kind == "O":
                pa.array(frame.iloc[:, at], from_pandas=True)
        except (pa.ArrowException, OverflowError):
            frame.isetitem(at, frame.iloc[:, at].map(_as_text, na_action="ignore"))
    return frame


def _as_text(cell: Any) -> str | None:
    from graphindex import chem

    try:
        return chem.to_smiles(chem.from_rdkit(cell)) if hasattr(cell, "GetNumAtoms") else str(cell)
    except InputError:
        return None  # its row is rejected, as it has no structure
