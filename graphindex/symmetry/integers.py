"""Integers too long for Python to print.

``str`` refuses more than 4,300 digits unless a limit is lifted for the whole interpreter.
"""

from __future__ import annotations

import decimal
from decimal import Decimal

_SHORT_BITS = 2000  # under the lowest limit that can be set, 640 digits
_EXACT = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX)


class _LongInt(int):
    def __repr__(self) -> str:
        return str(_as_decimal(self))

    def __format__(self, specification: str) -> str:
        if specification.endswith(tuple("boxX")):
            return super().__format__(specification)
        return format(_as_decimal(self), specification.removesuffix("d"))


def printable(number: int) -> int:
    """``number``, as an int that ``print``, ``str`` and f-strings take at any length.

    >>> len(str(printable(10**5000))), f"{printable(7 * 10**5000):.1e}"
    (5001, '7.0e+5000')
    """
    return number if number.bit_length() <= _SHORT_BITS else _LongInt(number)


def brief(number: int) -> str:
    """``number`` for people: in full while that fits a line, else rounded.

    >>> brief(248832), brief(2**200)
    ('248,832', 'about 1.607e+60')
    """
    return f"{number:,}" if number < 10**30 else f"about {_as_decimal(number):.3e}"


def _as_decimal(number: int) -> Decimal:
    """By halves, since ``Decimal(number)`` takes quadratic time."""
    if number.bit_length() <= _SHORT_BITS:
        return Decimal(number)
    half = number.bit_length() // 2
    high, low = _as_decimal(number >> half), _as_decimal(number & (1 << half) - 1)
    return _EXACT.fma(high, _EXACT.power(2, half), low)
