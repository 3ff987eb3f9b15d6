"""Exact numbers: FLINT's rationals, Gaussian rationals on top of them, and both as text.

Digits go in and out through FLINT, which has no 4,300-digit limit as Python's `int` has.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpq, fmpz

from ledin.errors import InputError, quoted

ZERO, ONE = fmpq(0), fmpq(1)
MAX_DIGITS = 100


@dataclass(frozen=True)
class Gaussian:
    """real + imag·i with imag ≠ 0. A result whose imaginary part vanishes is a plain rational."""

    real: fmpq
    imag: fmpq

    def __add__(self, other: Number | int) -> Number:
        real, imag = parts(other)
        return from_parts(self.real + real, self.imag + imag)

    def __mul__(self, other: Number | int) -> Number:
        real, imag = parts(other)
        return from_parts(self.real * real - self.imag * imag, self.real * imag + self.imag * real)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> Number:
        return Gaussian(-self.real, -self.imag)

    def __sub__(self, other: Number | int) -> Number:
        return self + -other

    def __rsub__(self, other: Number | int) -> Number:
        return -self + other

    def __truediv__(self, other: Number) -> Number:
        return self * (ONE / other)

    def __rtruediv__(self, other: Number | int) -> Number:
        norm = self.real**2 + self.imag**2
        return Gaussian(self.real / norm, -self.imag / norm) * other

    def __pow__(self, exponent: int) -> Number:
        if exponent <= 0:
            return ONE / self**-exponent if exponent else ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def __str__(self) -> str:
        size = "" if abs(self.imag) == 1 else abs(self.imag)
        sign = "-" if self.imag < 0 else "+" if self.real else ""
        return f"{self.real or ''}{sign}{size}i"


Number: TypeAlias = fmpq | Gaussian


def parts(value: Number | int) -> tuple[fmpq, fmpq]:
    """The real and the imaginary part."""
    return (value.real, value.imag) if isinstance(value, Gaussian) else (fmpq(value), ZERO)


def from_parts(real: fmpq, imag: fmpq = ZERO) -> Number:
    return Gaussian(real, imag) if imag else real


def dot(left: Iterable[Number], right: Iterable[Number]) -> Number:
    total: Number = ZERO
    for a, b in zip(left, right, strict=True):
        total = total + a * b
    return total


def as_ratio(value: Number) -> str:
    """The stored spelling of a number: lowest terms, the slash always present.

    >>> as_ratio(fmpq(50)), as_ratio(Gaussian(fmpq(1, 2), fmpq(-3)))
    ('50/1', '1/2-3/1i')
    """
    if isinstance(value, Gaussian):
        return f"{as_ratio(value.real)}{'+' if value.imag > 0 else ''}{as_ratio(value.imag)}i"
    return f"{value.p}/{value.q}"


MINUS_SIGNS = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014\ufe63\uff0d", "-"))
_PART = re.compile(
    r"(?P<sign>[+-]?)(?:(?P<whole>[0-9]*)(?:\.(?P<decimals>[0-9]*))?(?:e(?P<exponent>[+-]?[0-9]{1,9}))?)"
    r"(?P<early>(?:(?<=[0-9])\*)?i)?(?:/(?P<divisor>[0-9]+))?(?P<late>\*?i)?"
)


def parse_number(text: str) -> Number:
    """Read an integer, a fraction, a decimal or a Gaussian rational exactly as it is typed.

    >>> [str(parse_number(text)) for text in ("0.1", "−2/6", "1e3", "1 + 2i", "-i/2")]
    ['1/10', '-1/3', '1000', '1+2i', '-1/2i']
    """
    if len(text) > 10 * MAX_DIGITS:
        raise _too_long(text)
    compact = re.sub(r"\s*([-+/*])\s*", r"\1", text.translate(MINUS_SIGNS).strip().lower())
    values = [_part(piece, text) for piece in re.split(r"(?<=[^e])(?=[+-])", compact)]
    if len({imaginary for imaginary, _ in values}) < len(values):
        raise _not_a_number(text)
    return from_parts(dict(values).get(False, ZERO), dict(values).get(True, ZERO))


def _part(piece: str, text: str) -> tuple[bool, fmpq]:
    """Whether one signed piece of `text` is imaginary, and its size."""
    match = _PART.fullmatch(piece)
    if not match or (match["early"] and match["late"]):
        raise _not_a_number(text)
    digits = match["whole"] + (match["decimals"] or "")
    if not digits and not (match["early"] and match["decimals"] is None and not match["exponent"]):
        raise _not_a_number(text)
    exponent = int(match["exponent"] or 0) - len(match["decimals"] or "")
    divisor = fmpz(match["divisor"] or 1)
    if not divisor:
        raise InputError(f"{quoted(text)} divides by zero")
    if abs(exponent) > 10 * MAX_DIGITS:
        raise _too_long(text)
    value = fmpq(fmpz(digits or 1), divisor) * fmpq(10) ** exponent
    if max(value.p, value.q) >= 10**MAX_DIGITS:
        raise _too_long(text)
    return bool(match["early"] or match["late"]), -value if match["sign"] == "-" else value


def parse_integer(text: str) -> int:
    value = parse_number(text)
    if isinstance(value, Gaussian) or value.q != 1:
        raise InputError(f"{quoted(text)} is not a whole number")
    return int(value.p)


def _not_a_number(text: str) -> InputError:
    return InputError(f"{quoted(text)} is not a number: write it like 3, -2/3, 0.5 or 1+2i")


def _too_long(text: str) -> InputError:
    return InputError(f"{quoted(text)} is past the limit of {MAX_DIGITS} digits for a parameter")
