"""Exact numbers: FLINT's rationals, Gaussian rationals on top of them, and their stored spelling.

Digits go in and out through FLINT, which has no 4,300-digit limit as Python's `int` has.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

from flint import fmpq

ZERO, ONE = fmpq(0), fmpq(1)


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
    return f"{value.p.str()}/{value.q.str()}"
