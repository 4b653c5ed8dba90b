"""Labels and vertex ids as bytes.

Invariant: two values have equal bytes exactly when Python calls them equal (``1 == 1.0 == True``,
``1 != "1"``), except that a list equals the tuple of its items. The bytes are part of the
certificate, so they never change within a scheme.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Iterable, Mapping, Set
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from graphindex.errors import InputError
from graphindex.model.arrays import Ints, frozen_ints, inverse

MAX_NESTING = 100


def varint(number: int) -> bytes:
    """``number`` in groups of seven bits, lowest first; the top bit says that more follow."""
    out = bytearray()
    while number >= 0x80:
        out.append(number & 0x7F | 0x80)
        number >>= 7
    out.append(number)
    return bytes(out)


def read_varint(data: bytes, offset: int) -> tuple[int, int]:
    """The number at ``offset``, and the offset after it."""
    number = 0
    for shift in range(0, 70, 7):
        byte = data[offset]
        offset += 1
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            return number, offset
    raise ValueError("a number runs on past 64 bits")


def encode_value(value: Any, depth: int = 0) -> bytes:
    """A type tag, a length and the content."""
    tag, content = _tag_and_content(value, depth)
    return tag + varint(len(content)) + content


def _tag_and_content(value: Any, depth: int) -> tuple[bytes, bytes]:
    # A time stays, to be refused: ``tolist`` would make some a bare count, without its unit.
    if isinstance(value, np.generic | np.ndarray) and value.dtype.kind not in "mM":
        value = value.tolist()
    if value is None:
        return b"0", b""
    if isinstance(value, str):
        return b"s", value.encode("utf-8", "surrogatepass")
    if isinstance(value, int | float | Decimal | Fraction):
        return _number(value)
    if isinstance(value, bytes | bytearray):
        return b"b", bytes(value)
    if depth >= MAX_NESTING:
        raise InputError(f"a label is nested more than {MAX_NESTING} deep")
    if isinstance(value, tuple | list):
        return b"t", b"".join(encode_value(item, depth + 1) for item in value)
    if isinstance(value, Set):
        return b"u", b"".join(sorted(encode_value(item, depth + 1) for item in value))
    if isinstance(value, Mapping):
        return b"m", b"".join(sorted(encode_value(item, depth + 1) for item in value.items()))
    raise InputError(
        f"{value!r} cannot be a label or a stored vertex id: use None, numbers, text, bytes, "
        "or sequences, sets and dicts of those"
    )


def _number(value: int | float | Decimal | Fraction) -> tuple[bytes, bytes]:
    try:
        numerator, denominator = value.as_integer_ratio()
    except OverflowError:
        return b"f", struct.pack(">d", math.copysign(math.inf, value))
    except ValueError:
        raise InputError("NaN cannot be a label, as it does not equal itself") from None
    if denominator == 1:
        return b"i", numerator.to_bytes(numerator.bit_length() // 8 + 1, "big", signed=True)
    if abs(numerator) < 2**53 * denominator and numerator / denominator == value:
        return b"f", struct.pack(">d", numerator / denominator)
    return b"q", encode_value(numerator) + encode_value(denominator)


def decode_values(data: bytes) -> list[Any]:
    """The values whose bytes, end to end, are ``data``."""
    values = []
    offset = 0
    while offset < len(data):
        length, start = read_varint(data, offset + 1)
        if start + length > len(data):
            raise ValueError("a label is cut short")
        values.append(_DECODERS[data[offset : offset + 1]](data[start : start + length]))
        offset = start + length
    return values


class _DictLabel(dict[Any, Any]):
    """A dict that can be in a set, as when edges with different labels are merged."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))


_DECODERS: dict[bytes, Any] = {
    b"0": lambda content: None,
    b"s": lambda content: content.decode("utf-8", "surrogatepass"),
    b"i": lambda content: int.from_bytes(content, "big", signed=True),
    b"f": lambda content: struct.unpack(">d", content)[0],
    b"q": lambda content: Fraction(*decode_values(content)),
    b"b": bytes,
    b"t": lambda content: tuple(decode_values(content)),
    b"u": lambda content: frozenset(decode_values(content)),
    b"m": lambda content: _DictLabel(decode_values(content)),
}

_NO_LABEL = encode_value(None)


@dataclass(frozen=True, eq=False)
class LabelColumn:
    """A label for each vertex or edge: item ``i`` has the label ``table[codes[i]]``.

    The table is encoded, sorted and holds only labels in use, so codes do not depend on
    numbering. A missing label is None, and a column of nothing but None is no column.
    """

    table: tuple[bytes, ...]
    codes: Ints

    @staticmethod
    def of(values: Iterable[Any]) -> LabelColumn | None:
        """The column of ``values``, in order."""
        if isinstance(values, np.ndarray) and values.ndim == 1 and values.dtype != object:
            distinct, codes = np.unique(values, return_inverse=True)
            return LabelColumn._sorted([encode_value(value) for value in distinct], codes)
        seen: dict[bytes, int] = {}
        listed = [seen.setdefault(encode_value(value), len(seen)) for value in values]
        return LabelColumn._sorted(list(seen), np.array(listed, dtype=np.int32))

    @staticmethod
    def _sorted(table: list[bytes], codes: Any) -> LabelColumn | None:
        if table in ([], [_NO_LABEL]):
            return None
        new_to_old = sorted(range(len(table)), key=table.__getitem__)
        return LabelColumn(
            tuple(table[old] for old in new_to_old), frozen_ints(inverse(new_to_old)[codes])
        )

    def take(self, items: Any) -> LabelColumn | None:
        """The column of the items that an index array or a mask picks."""
        used, codes = np.unique(self.codes[items], return_inverse=True)
        return LabelColumn._sorted([self.table[code] for code in used.tolist()], codes)

    def merged(self, merged_into: Any, count: int) -> LabelColumn | None:
        """The column of ``count`` groups of items: each has its one label, or the set of them."""
        groups: list[set[int]] = [set() for _ in range(count)]
        for group, code in zip(merged_into.tolist(), self.codes.tolist(), strict=True):
            groups[group].add(code)
        distinct = decode_values(b"".join(self.table))
        return LabelColumn.of(
            distinct[min(codes)] if len(codes) == 1 else {distinct[code] for code in codes}
            for codes in groups
        )

    def values(self) -> list[Any]:
        """Each item's label."""
        distinct = decode_values(b"".join(self.table))
        return [distinct[code] for code in self.codes.tolist()]
