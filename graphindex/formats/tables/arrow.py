"""Arrow's typed columns as JSON values and back, without loss, for Parquet files."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from graphindex.errors import InputError
from graphindex.formats.base import UnknownFormatError

try:
    import pyarrow as pa
    from pyarrow import parquet
except ImportError:
    raise UnknownFormatError("Parquet needs pyarrow: pip install 'graphindex[parquet]'") from None

__all__ = ["as_text", "column_of", "converting", "pa", "parquet", "values_of"]


@contextmanager
def converting(what: str) -> Iterator[None]:
    """Turn what Arrow raises into an InputError, which opens with ``what``."""
    try:
        yield
    except InputError:
        raise
    except (pa.ArrowException, OSError, ValueError, OverflowError) as error:
        raise InputError(f"{what} ({' '.join(str(error).split())[:200]})") from None


def _plain(kind: Any) -> Any:
    """The type that holds the same values in a form that JSON has, bytes aside."""
    types = pa.types
    if isinstance(kind, pa.BaseExtensionType):
        return _plain(kind.storage_type)
    if types.is_dictionary(kind):
        return _plain(kind.value_type)
    if types.is_timestamp(kind) or types.is_date(kind) or types.is_decimal(kind):
        return pa.string()
    if types.is_temporal(kind):  # a time of day or a duration, as its number of units
        return pa.int32() if kind.bit_width == 32 else pa.int64()
    if types.is_float16(kind):
        return pa.float32()
    if types.is_struct(kind):
        return pa.struct([field.with_type(_plain(field.type)) for field in kind])
    if types.is_map(kind):
        return pa.map_(_plain(kind.key_type), _plain(kind.item_type))
    return pa.large_list(_plain(kind.value_type)) if hasattr(kind, "value_type") else kind


def values_of(column: Any) -> list[Any]:
    """A column's values. JSON takes them if ``as_text`` is its ``default``."""
    values: list[Any] = column.cast(_plain(column.type)).to_pylist()
    return values


def as_text(value: bytes) -> str:
    """Bytes, a character for each."""
    return value.decode("latin-1")


def column_of(values: list[Any], kind: Any) -> Any:
    """The column whose values, by way of JSON, these are."""
    if isinstance(kind, pa.BaseExtensionType):
        return pa.ExtensionArray.from_storage(kind, column_of(values, kind.storage_type))
    if pa.types.is_dictionary(kind):
        return column_of(values, kind.value_type).dictionary_encode().cast(kind)
    if pa.types.is_nested(kind) or "binary" in str(kind):
        return pa.array([_restored(value, kind) for value in values], kind)
    return pa.array(values, _plain(kind)).cast(kind)


def _restored(value: Any, kind: Any) -> Any:
    if value is None:
        return None
    if isinstance(kind, pa.BaseExtensionType):
        return _restored(value, kind.storage_type)
    if pa.types.is_dictionary(kind):
        return _restored(value, kind.value_type)
    if pa.types.is_struct(kind):
        return {field.name: _restored(value[field.name], field.type) for field in kind}
    if pa.types.is_map(kind):
        return [(_restored(k, kind.key_type), _restored(v, kind.item_type)) for k, v in value]
    if pa.types.is_nested(kind):
        return [_restored(one, kind.value_type) for one in value]
    if "binary" in str(kind):
        return value.encode("latin-1")
    return value if _plain(kind) == kind else pa.scalar(value, _plain(kind)).cast(kind)
