"""How values are spelled in columns: without loss, and the same way on both engines."""

import json
import re
import zlib
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from graphindex import formats
from graphindex.errors import InputError
from graphindex.formats import OBJECTS, Layout
from graphindex.store.errors import DamagedError

MAX_ROW_BYTES = 500_000_000  # Postgres sends a value in hex, and no message may pass a gigabyte
_COMPRESSED_FROM = 256
_COMPRESSED = b"\0"

# Postgres refuses NUL in text, and UTF-8 has no surrogates. U+FFFF, no character, is the escape.
_UNSTORABLE = re.compile("[\0\ud800-\udfff\uffff]")
_ESCAPE = re.compile("\uffff([0-9a-f]{4})")


def escaped(text: str) -> str:
    """``text`` as a text column can hold it."""
    return _UNSTORABLE.sub(lambda match: f"\uffff{ord(match[0]):04x}", text)


def all_escaped(texts: list[str]) -> list[str]:
    """``escaped`` of each, at the price of one search when none needs it."""
    return list(map(escaped, texts)) if _UNSTORABLE.search("".join(texts)) else texts


def unescaped(text: str) -> str:
    """The inverse of ``escaped``."""
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "\uffff" in text else text


def deflated(texts: list[bytes]) -> list[bytes]:
    """Records' texts as they are stored: as written if short, else a NUL and a zlib stream."""
    return [
        text
        if len(text) < _COMPRESSED_FROM and text[:1] != _COMPRESSED
        else _COMPRESSED + zlib.compress(text, 3)
        for text in texts
    ]


def inflated(stored: bytes) -> bytes:
    """The inverse of ``deflated``, for one text."""
    try:
        return zlib.decompress(stored[1:]) if stored[:1] == _COMPRESSED else stored
    except zlib.error:
        raise DamagedError("the index is damaged (a record's text cannot be unpacked)") from None


def salvaged(stored: bytes) -> tuple[bytes, bool]:
    """``inflated`` and True, or the damaged bytes as they are and False."""
    try:
        return inflated(stored), True
    except DamagedError:
        return stored, False


def _as_json(value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray) and value.dtype.kind in "biufUO":
        return value.tolist()
    return dict(value) if isinstance(value, Mapping) else str(value)


_encode = json.JSONEncoder(separators=(",", ":"), default=_as_json).encode


def dump_properties(properties: Mapping[str, Any] | None) -> str | None:
    """ASCII JSON, with NaN allowed. A value that JSON has no type for is kept as its text."""
    if properties is not None and not isinstance(properties, dict | Mapping):
        raise InputError(f"properties must be a dict, not {type(properties).__name__}")
    try:
        return _encode(properties) if properties else None
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"the properties cannot be stored: {error}") from None


def load_properties(stored: str | None) -> dict[str, Any]:
    """The inverse of ``dump_properties``."""
    try:
        properties = json.loads(stored) if stored else {}
    except (ValueError, TypeError):
        properties = None
    if not isinstance(properties, dict):
        raise DamagedError("the index is damaged (a record's properties are not JSON)")
    return properties


def dump_layout(layout: Layout) -> str | None:
    """A source's layout as JSON; equal layouts give equal texts. That of objects is NULL."""
    return json.dumps(asdict(layout), sort_keys=True) if layout.is_file else None


def load_layout(stored: str | None) -> Layout:
    """The inverse of ``dump_layout``."""
    try:
        return OBJECTS if stored is None else Layout(**json.loads(stored))
    except (ValueError, TypeError):
        raise DamagedError("the index is damaged (a source's layout cannot be read)") from None


def readable(stored: bytes, layout: str | None) -> str:
    """A stored text as a person would see it, given its source's stored layout."""
    try:
        return formats.readable(load_layout(layout), inflated(stored))
    except InputError as error:
        raise DamagedError(f"the index is damaged ({error})") from None
